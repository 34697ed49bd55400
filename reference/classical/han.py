"""Han's orthogonal filters (2017), with S sum rules and P linear-phase moments.

The moments sum h_k (k - c)^j vanish for 0 < j < P. Where the centre c is a tap, the equations are solved
exactly. Where it is an unknown too, a root is enclosed.
"""

from functools import cache
from itertools import product
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from .. import two_channel
from ..algebra.balls import is_accurate, precision, raising_precision
from ..algebra.equations import orthonormality, sum_rules
from ..algebra.fields import Balls
from ..algebra.krawczyk import column, enclose_root, newton
from ..algebra.laurent import Laurent
from ..algebra.number_field import Algebraic, NumberField
from ..algebra.quadratic import Quadratics
from ..bank import FilterBank
from .han_designs import HAN_DESIGNS, HanDesign


def han(order: int, moments: int, bits: int) -> FilterBank:
    """The filter with `order` sum rules, `moments` linear-phase moments and the sum 2."""
    design = HAN_DESIGNS[order, moments]
    if design.solution is None:
        method = "krawczyk"
        lowpass = raising_precision(
            lambda working_bits: _enclosure(order, design, bits, working_bits),
            bits + 64,
            f"prove that han{order}.{moments} exists",
        )
    else:
        method, taps = "exact", real_solutions(order, moments, design.taps, design.centre)[design.solution]
        lowpass = Laurent.from_list(taps[0].field, taps)
    statement = (
        f"a solution of the equations for {order} sum rules and {moments} linear-phase moments (Han 2017)"
    )
    facts = two_channel.witness(
        method, statement, (order, order), orthogonal=True, scaling_moments=moments - 1
    )
    return two_channel.complete(lowpass).witnessed(facts)


@cache
def real_solutions(order: int, moments: int, length: int, centre: int) -> list[list[Algebraic]]:
    """All of them, by the rising variance of k under the weights h_k^2."""
    ring = fmpz_mpoly_ctx.get(("h", length), "lex")
    h = ring.gens()[::-1]

    def combined(weights: list[int]) -> fmpz_mpoly:
        return sum((x * weight for x, weight in zip(h, weights, strict=True)), ring.constant(0))

    equations = [combined([1] * length) - 2]
    equations += [combined([(-1) ** k * k**j for k in range(length)]) for j in range(order)]
    equations += [combined([(k - centre) ** j for k in range(length)]) for j in range(1, moments)]
    # The lag 0 follows from the others and the two sums.
    for lag in range(2, length, 2):
        equations.append(sum((a * b for a, b in zip(h, h[lag:], strict=False)), ring.constant(0)))
    ideal: Any = fmpz_mpoly_vec(equations, ring)  # FLINT's stubs omit an option, and the multiplicities
    basis = ideal.buchberger_naive().autoreduction(groebner=True)
    # It has a polynomial in the first tap, and for each other tap y an element c y + q(first tap).
    first, *others = sorted(basis, key=lambda each: each.monoms()[0])
    assert [each.monoms()[0] for each in others] == [x.monoms()[0] for x in h[1:]]
    polynomial, solutions = _in_first_tap(first), []
    counted: Any = polynomial.numer().complex_roots()
    for root, _ in counted:
        if root.imag.is_zero():
            field = NumberField(polynomial.coeffs(), complex(root))
            rest = (Algebraic(field, -_in_first_tap(x) / x.leading_coefficient()) for x in others)
            solutions.append([field.generator, *rest])
    return sorted(solutions, key=_variance)


def _in_first_tap(element: fmpz_mpoly) -> fmpq_poly:
    """The terms that hold no other."""
    terms = (fmpq_poly([c]).left_shift(powers[-1]) for powers, c in element.terms() if not any(powers[:-1]))
    return sum(terms, fmpq_poly())


def _variance(taps: list[Algebraic]) -> float:
    weights = [float(x.field.enclose(x, 64)) ** 2 / 2 for x in taps]
    mean = sum(k * weight for k, weight in enumerate(weights))
    return sum((k - mean) ** 2 * weight for k, weight in enumerate(weights))


def _with_free_centre(order: int, length: int) -> Quadratics:
    """The square system for five linear-phase moments.

    With the moments m_j about 0, the centre is m_1 / m_0. The second and fourth central moments vanish by
    orthogonality and the sum rules, and then the third does if m_1 m_2 = m_0 m_3.
    """
    unknowns = {(0, k, 0): k for k in range(length)}
    third = [(i * j**2 - j**3, i, j) for i, j in product(range(length), repeat=2)]
    return Quadratics([*orthonormality(unknowns, 2), *sum_rules(unknowns, 1, 2, order), third])


def _enclosure(order: int, design: HanDesign, bits: int, working_bits: int) -> Laurent | None:
    """The root that Newton's method reaches from the ideal halfband lowpass about the design's centre."""
    system = _with_free_centre(order, design.taps)
    with precision(64):  # which is fixed, so that the choice is too
        ideal = column([arb(fmpq(k - design.centre, 2)).sinc_pi() for k in range(design.taps)])
        rough = newton(system, ideal, arb(2) ** -24)
    guess = None if rough is None else newton(system, rough, arb(2) ** -(working_bits // 2))
    box = None if guess is None else enclose_root(system, guess)
    # The equations leave the sign of the sum open.
    if box is None or not sum(taps := box.entries(), arb(0)) > 0:
        return None
    return Laurent.from_list(Balls(working_bits), taps) if all(is_accurate(x, bits) for x in taps) else None
