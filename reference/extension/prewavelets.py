"""Prewavelets from the dual polyphase matrix (Lawton, Lee and Shen 1996, section 3)."""

from collections.abc import Sequence
from itertools import product

from ..algebra.coefficients import from_coefficients, interleaved, powers_of
from ..algebra.determinants import laurent_determinant
from ..algebra.fields import RATIONALS, Element
from ..algebra.matrix import LaurentMatrix
from ..errors import InputError, whole_number
from ..splines import PiecewisePolynomial
from .circle import zero_on_circle
from .general import general_extension, span
from .given import one_variable
from .paraunitary import without_parts_along
from .reduction import Row

MAX_DILATION = 64

# f(x) = sign f(total - x)
Mirror = tuple[int, int]


def dual_polyphase(functions: Sequence[PiecewisePolynomial], dilation: int = 2) -> LaurentMatrix:
    """The r x (dilation r) polyphase matrix of the taps dilation <phi_i, phi_j(dilation . - k)>."""
    dilation = whole_number("the dilation", dilation, 2, MAX_DILATION)
    return inner_products(functions, dilation).polyphase(dilation)


def inner_products(functions: Sequence[PiecewisePolynomial], dilation: int) -> LaurentMatrix:
    """The symbol of dilation <phi_i, phi_j(dilation . - k)>. At dilation 1 it is the Gram symbol."""
    if not isinstance(functions, Sequence) or not functions:
        raise InputError("give the scaling functions as a list of PiecewisePolynomial")
    if not all(isinstance(each, PiecewisePolynomial) for each in functions):
        raise InputError("each scaling function must be a PiecewisePolynomial")
    low, high = min(f.breaks[0] for f in functions), max(f.breaks[-1] for f in functions)
    blocks = {}
    for k in range(int((dilation * low - high).floor()), int((dilation * high - low).ceil()) + 1):
        fine = [each.dilated(dilation, k) for each in functions]
        blocks[k] = [[dilation * each.inner(other) for other in fine] for each in functions]
    return from_coefficients(RATIONALS, blocks)


def prewavelets(dual: LaurentMatrix, symmetric: bool = True) -> LaurentMatrix:
    """The masks, one a row, of a Riesz basis of the wavelet space, from the dual polyphase matrix.

    They are the shortest there are. If `symmetric` and the scaling functions have symmetry, they are instead
    the shortest that are symmetric or antisymmetric, where those make a basis. Each starts at a tap from 0 to
    dilation - 1, and its first nonzero coefficient outside the coset 0 is 1.
    """
    dual = one_variable(dual, 0)
    size, width = dual.shape
    if width % size or width == size:
        raise InputError(f"a dual polyphase matrix is r x (dilation r), not {size} x {width}")
    dilation = width // size
    rows: list[Row] = list(general_extension(dual.adjoint()).q.rows[size:])
    rows.sort(key=span)
    if symmetric and (mirrors := _mirrors(interleaved(dual, dilation), dilation)):
        rows = _symmetrised(dual, rows, mirrors) or rows
    return interleaved(LaurentMatrix(_normalised(row, size) for row in rows), dilation)


def _mirrors(symbol: LaurentMatrix, dilation: int) -> list[Mirror] | None:
    """Of the scaling functions. Entry (i, j) mirrors about dilation total_i - total_j, by sign_i sign_j."""
    size = range(symbol.shape[0])
    totals = [sum(k for (k,) in symbol[i, i].box()) // (dilation - 1) for i in size]
    signs: dict[tuple[int, int], int] = {}
    for i, j in product(size, repeat=2):
        image = symbol[i, j].reflected().shifted((dilation * totals[i] - totals[j],))
        fitting = [sign for sign in (1, -1) if not (symbol[i, j] - image * sign).terms]
        if not fitting:
            return None
        if len(fitting) == 1:
            signs[i, j] = signs[j, i] = fitting[0]
    own: dict[int, int] = {}
    while len(own) < len(size):
        linked = ((j, own[i] * sign) for (i, j), sign in signs.items() if i in own and j not in own)
        own.update([next(linked, (min(set(size) - set(own)), 1))])
    agree = all(own[i] * own[j] == sign for (i, j), sign in signs.items())
    return [(totals[i], own[i]) for i in size] if agree else None


def _symmetrised(dual: LaurentMatrix, rows: Sequence[Row], mirrors: Sequence[Mirror]) -> list[Row] | None:
    """The shortest even and odd parts of the rows that stay independent on the circle, if enough do."""
    dilation, parts = dual.shape[1] // dual.shape[0], []
    for mask in interleaved(LaurentMatrix(rows), dilation).rows:
        # The mask of psi(-x). Reflecting about a half-integer instead moves it by a multiple of the dilation.
        image = [x.reflected().shifted((-t,)) * sign for x, (t, sign) in zip(mask, mirrors, strict=True)]
        steps = (powers_of(mask)[0] - powers_of(image)[0]) // dilation
        for step, sign in product((steps, steps + 1), (1, -1)):
            part = [a + b.shifted((dilation * step,)) * sign for a, b in zip(mask, image, strict=True)]
            if any(entry.terms for entry in part):
                parts.append((len(powers_of(part)), -sign, part))
    parts.sort(key=lambda each: each[:2])
    # Even and odd parts lose their independence at the points that the reflection fixes, z = 1 and z = -1.
    chosen: list[Row] = []
    bases: tuple[list[list[Element]], ...] = ([], [])
    for *_, part in parts:
        row = LaurentMatrix([part]).polyphase(dilation).rows[0]
        values = [entry.at_one() for entry in row], [entry.modulated().at_one() for entry in row]
        rests = [without_parts_along(dual.field, *each) for each in zip(values, bases, strict=True)]
        if not any(all(dual.field.certain_zeros(rest)) for rest in rests):
            chosen.append(row)
            for basis, rest in zip(bases, rests, strict=True):
                basis.append(rest)
    is_basis = len(chosen) == len(rows) and not zero_on_circle(
        laurent_determinant(LaurentMatrix([*dual.rows, *chosen]))
    )
    return chosen if is_basis else None


def _normalised(row: Row, size: int) -> Row:
    places = sorted((j < size, k, j) for j, entry in enumerate(row) for k in entry.terms)
    scale, first = 1 / row[places[0][2]][places[0][1]], powers_of(row)[0]
    return [entry.shifted((-first,)) * scale for entry in row]
