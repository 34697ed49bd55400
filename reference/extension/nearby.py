"""Proves that an exact orthonormal bank, with M bands or matrix taps, lies near given numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import sqrt

from flint import arb, arb_mat, ctx, fmpq

from ..algebra.balls import precision
from ..algebra.coefficients import interleaved
from ..algebra.krawczyk import Slice, column, enclose_root
from ..algebra.matrix import LaurentMatrix
from ..algebra.quadratic import ONE, Quadratics, Term
from ..bank import FilterBank, Witness
from ..errors import PrecisionError
from .fitting import combined
from .lattice import Place, matrix_of, orthonormality, paraunitary_near
from .wavelets import masks_of, with_wavelets

REWEIGHTINGS = 6


@dataclass(frozen=True)
class Rough:
    """The stacked masks of a bank, lowpass first, and how far each tap may move. Other taps are zero."""

    taps: Mapping[Place, fmpq]
    leeway: Mapping[Place, fmpq]
    shape: tuple[int, int]
    dilation: int
    is_pair: bool = False  # the second half of the rows is an analysis side

    @property
    def unknowns(self) -> dict[Place, int]:
        return {place: number for number, place in enumerate(self.taps)}


def orthonormal_near(rough: Rough, order: int, bits: int, weights: Sequence[float]) -> FilterBank | None:
    """A bank with sum rules of this order; within the leeway if a few tries find one. Failure proves nothing.

    Matrix taps take the order 0 or 1, and `weights` is then near the row u with u P_e(1) = u on each coset e.
    """
    size, unknowns = rough.shape[1], rough.unknowns
    equations = orthonormality(unknowns, rough.dilation) + sum_rules(unknowns, size, rough.dilation, order)
    system, extra = Quadratics(equations), list(weights) if order and size > 1 else []
    found = least_move(system, rough, extra, bits)
    if found is None:
        return None
    for working in (4 * bits, 12 * bits):
        with precision(working):
            point = system.projected(*found, arb(2) ** (32 - working))
            if point is None:
                return None
            values = point.entries()
            guess = matrix_of(dict(zip(unknowns, values, strict=False)), rough.shape)
            if order > 1:
                masks = _by_enclosed_lowpass(rough, guess, order, bits)
            else:
                masks = _by_lattice(
                    guess, rough.dilation, (values[len(unknowns) :] or [arb(1)]) * order, bits
                )
        if masks is not None:
            method = "krawczyk" if order > 1 else "theorem"
            return orthonormal_bank(masks, rough.dilation, order, method, _STATEMENTS[method])
    return None


_STATEMENTS = {
    "theorem": "a product of paraunitary factors of degree one",
    "krawczyk": "a lowpass enclosed by Krawczyk's test, and its extension times paraunitary factors",
}


def orthonormal_bank(masks: LaurentMatrix, dilation: int, order: int, method: str, why: str) -> FilterBank:
    """The caller answers for it that these rows are orthonormal, and that the lowpass has this order."""
    holds = {"orthogonality", "paraunitarity", *["normalisation"] * bool(order)}
    orders = dict.fromkeys(("approximation_order", "vanishing_moments"), (order, order))
    witness = Witness(method, why, frozenset(holds), orders)
    return FilterBank(masks_of(masks), None, dilation).witnessed(witness)


def sum_rules(unknowns: Mapping[Place, int], size: int, dilation: int, order: int) -> list[list[Term]]:
    """For matrix taps, the entries of u are further unknowns."""
    lowpass = {place: number for place, number in unknowns.items() if place[0] < size}
    if size > 1 and order:
        u = range(len(unknowns), len(unknowns) + size)
        rules: list[list[Term]] = [[(-1, ONE, ONE), *((1, each, each) for each in u)]]
        for coset in range(dilation):
            for j in range(size):
                own = ((1, u[i], n) for (i, k, c), n in lowpass.items() if (k % dilation, c) == (coset, j))
                rules.append([(-1, u[j], ONE), *own])
        return rules
    low, high = min(k for _, k, _ in lowpass), max(k for _, k, _ in lowpass)
    return [
        [
            (fmpq(2 * k - low - high, high - low or 1) ** power * (-1 if k % dilation else 1), number, ONE)
            for (_, k, _), number in lowpass.items()
            if k % dilation in (0, coset)
        ]
        for power in range(order)
        for coset in range(1, dilation)
    ]


def least_move(
    system: Quadratics, rough: Rough, extra: Sequence[float], bits: int
) -> tuple[arb_mat, arb_mat] | None:
    """A near solution whose largest move, in leeways, is small; and the covariance that led there."""
    taps, leeway = list(rough.taps.values()), [rough.leeway[place] for place in rough.taps]
    usual = sorted(leeway)[len(leeway) // 2]
    best: tuple[float, arb_mat, arb_mat] | None = None
    with precision(2 * bits):
        weights = [arb(room / usual).mid() for room in leeway]
        for _ in range(REWEIGHTINGS):
            covariance = arb_mat(len(taps) + len(extra), len(taps) + len(extra))
            for i, weight in enumerate([*weights, *[arb(8)] * len(extra)]):
                covariance[i, i] = weight * weight
            start = column([*map(arb, taps), *map(arb, extra)]).mid()
            point = system.projected(start, covariance, arb(min(leeway)) / 2**20)
            if point is None:
                break
            moves = [float(abs(x - a) / b) for x, a, b in zip(point.entries(), taps, leeway, strict=False)]
            if best is None or max(moves) < best[0]:
                best = max(moves), point, covariance
            if not 0.99 <= max(moves) < 3:
                break
            # Lawson's method: the taps that moved most become stiffer.
            weights = [
                (w / sqrt(0.1 + move / max(moves))).mid() for w, move in zip(weights, moves, strict=True)
            ]
    return best and best[1:]


def enclosed_solution(system: Quadratics, point: arb_mat) -> list[arb] | None:
    """Balls around a solution next to this point, if the equations are independent there."""
    normal = Slice(system, point, system.jacobian(point).transpose().mid())
    box = enclose_root(normal, arb_mat(len(system.equations), 1))
    return None if box is None else normal.lift(box).entries()


def _by_lattice(guess: LaurentMatrix, dilation: int, u: Sequence[arb], bits: int) -> LaurentMatrix | None:
    """With unit rows, the first sum rule says that (u, 0) X(1) = (u, ..., u) / sqrt(dilation)."""
    root, through = arb(dilation).sqrt(), None
    if u:
        unit = [x / sum((y * y for y in u), arb(0)).sqrt() for x in u]
        through = unit + [arb(0)] * (guess.shape[0] - len(u)), [x / root for x in unit] * dilation
    exact = paraunitary_near(guess.polyphase(dilation) * (1 / root), bits, through)
    return exact and interleaved(exact * root, dilation)


def _by_enclosed_lowpass(rough: Rough, guess: LaurentMatrix, order: int, bits: int) -> LaurentMatrix | None:
    dilation, lowpass = (
        rough.dilation,
        {place: n for n, place in enumerate(p for p in rough.taps if not p[0])},
    )
    system = Quadratics(orthonormality(lowpass, dilation) + sum_rules(lowpass, 1, dilation, order))
    taps = enclosed_solution(system, column([guess[0, 0][(k,)] for _, k, _ in lowpass]))
    # The equations make the square of the sum dilation^2, which leaves its sign open.
    if taps is None or not sum(taps, arb(0)) > 0:
        return None
    mask = matrix_of(dict(zip(lowpass, taps, strict=True)), (1, 1))
    if guess.shape[0] == 1:
        return mask
    try:
        complete = with_wavelets(orthonormal_bank(mask, dilation, order, "krawczyk", ""))
    except PrecisionError:
        return None
    basis = LaurentMatrix.stacked(complete.synthesis[1:])
    products = LaurentMatrix(guess.rows[1:]) @ basis.adjoint() * fmpq(1, dilation)
    near = products.map(lambda entry: entry.downsampled(dilation, (0,)))
    kept = {
        (i, k, j): x
        for i, row in enumerate(near.rows)
        for j, entry in enumerate(row)
        for (k,), x in entry.terms.items()
        if abs(x.mid()) > arb(2) ** -(ctx.prec // 2)
    }
    factor = paraunitary_near(matrix_of(kept, near.shape), bits) if kept else None
    return factor and LaurentMatrix.stacked([mask, combined(factor, basis, dilation)])
