"""Finds a box that passes the kernel's Krawczyk test. Its directions are a right inverse of the Jacobian."""

from collections.abc import Sequence
from dataclasses import replace

from flint import arb, arb_mat, fmpq, fmpz, fmpz_mat

from ...reference.algebra.balls import midpoint, precision
from ...reference.algebra.krawczyk import Slice, column, identity, largest
from ...reference.algebra.quadratic import Quadratics
from ..kernel.krawczyk import Equation, equations_of
from ..model.proposal import BankShape, Box

MAX_STEPS = 12
ATTEMPTS = 3


def box_near(
    shape: BankShape,
    dilation: int,
    start: Sequence[fmpq],
    goal: int,
    spare: int,
    basis: fmpz_mat | None = None,
) -> Box | None:
    """One in which no tap moves by more than 2^-goal. `spare` is about the condition number, in bits.

    With a `basis` whose columns obey the sum rules, the unknowns are `basis` times `start`.
    """
    # Sum rules of the order 1 give the same lag equations as those of any higher order, and cost less.
    least = replace(shape, orders=[min(each, 1) for each in shape.orders])
    lags, rules = equations_of(shape if basis is None else least, dilation)
    return box_of(shape, lags if basis is not None else [*lags, *rules], start, goal, spare, basis)


def box_of(
    shape: BankShape,
    equations: Sequence[Equation],
    start: Sequence[fmpq],
    goal: int,
    spare: int,
    basis: fmpz_mat | None = None,
) -> Box | None:
    """As `box_near`, for any equations of full rank."""
    system = Quadratics(equations)
    if basis is None:
        basis = fmpz_mat([[int(i == j) for j in range(len(start))] for i in range(len(start))])
    if len(system.equations) > len(start):
        return None
    for bits in ((spare + 48) << attempt for attempt in range(ATTEMPTS)):
        with precision(goal + 2 * bits):
            restricted = Slice(system, arb_mat(basis.nrows(), 1), arb_mat(basis))
            if found := _solved(restricted, column(list(map(arb, start))).mid(), goal, bits):
                point, inverse, rounding, radius = found
                (centre,) = _whole(basis, point, radius + rounding)
                return Box(
                    shape, centre, _whole(basis, inverse, rounding), radius + rounding, rounding, radius
                )
    return None


def _solved(
    system: Slice, point: arb_mat, goal: int, inverse_bits: int
) -> tuple[arb_mat, arb_mat, int, int] | None:
    """The centre, the inverse, the bits that it needs after the point, and those of the radius.

    By Newton's method, which keeps its inverse for as long as that serves.
    """
    inverse = None
    for _ in range(MAX_STEPS):
        jacobian = system.jacobian(point).mid()
        if inverse is None or _bits_of(jacobian * inverse - identity(jacobian.nrows())) > -4:
            with precision(inverse_bits):
                inverse = _right_inverse((jacobian * 1).mid())
            if inverse is None or _bits_of(jacobian * inverse - identity(jacobian.nrows())) > -4:
                return None
        # |J| 2^-rounding stays below 1/16, and the quadratic term L (2^reach r)^2 below r/16.
        rounding, reach = max(_bits_of(jacobian), 0) + 4, max(_bits_of(system.basis * inverse), 0) + 1
        radius = max(2 * reach + system.basis.nrows().bit_length() + 5, goal + reach)
        values = system.values(point).mid()
        if largest(values) < arb(2) ** -(radius + 3):
            return point, inverse, rounding, radius
        point = (point - inverse * values).mid()
    return None


def _right_inverse(jacobian: arb_mat) -> arb_mat | None:
    unit = identity(jacobian.nrows())
    try:
        if jacobian.nrows() == jacobian.ncols():
            return jacobian.solve(unit, algorithm="approx").mid()
        normal = (jacobian * jacobian.transpose()).mid()
        return (jacobian.transpose() * normal.solve(unit, algorithm="approx")).mid()
    except ZeroDivisionError:
        return None


def _bits_of(matrix: arb_mat) -> int:
    """The moduli of all entries sum to less than 2 to this power."""
    mantissa, exponent = max(map(arb.abs_upper, matrix.entries())).man_exp()
    return int(mantissa.bit_length() + exponent) + (matrix.nrows() * matrix.ncols()).bit_length()


def _whole(basis: fmpz_mat, matrix: arb_mat, bits: int) -> list[list[fmpz]]:
    """The columns of `basis` times the matrix, after rounding that to so many bits, times 2^bits."""
    scaled = (matrix * arb(2) ** bits).mid().tolist()
    columns: list[list[fmpz]] = (
        (basis * fmpz_mat([[midpoint(x).floor() for x in row] for row in scaled])).transpose().tolist()
    )
    return columns
