"""Scope: every bank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import add

from flint import fmpq_mat

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent, Point
from ..reference.bank import FilterBank, Side
from .outcome import Outcome, all_hold, all_zero, is_witnessed, largest_modulus, status_of
from .scope import shift_invariant


@dataclass(frozen=True)
class _Mirror:
    """The relation c_k = sign c_(total - k)."""

    total: Point
    sign: int


@shift_invariant
def symmetry(bank: FilterBank) -> Outcome:
    """The masks make every scaling function and wavelet symmetric or antisymmetric about a point of its own.

    A reflection that exchanges functions does not count, though they too may be symmetric.
    If f_i(x) = s_i f_i(c_i - x), entry (i, j) of a mask mirrors about dilation c_i - c_j with the
    sign s_i s_j. So each entry needs a mirror, and the mirrors must agree on the s and the c.
    """
    answers: list[bool | None] = []
    defects: list[Element] = []
    for side in bank.distinct_sides:
        certain: dict[tuple[int, int], _Mirror] = {}
        for (i, j), entry in _entries(side):
            # A diagonal entry of the lowpass has the sign s_i s_i.
            mirrors, holds, best = _mirrors(bank, entry, (1,) if i == j else (1, -1))
            answers.append(holds)
            defects += best
            if len(mirrors) == 1:
                certain[i, j] = mirrors[0]
        answers.append(_consistent(bank, certain, len(side) * bank.multiplicity))
    holds = all_hold(answers)
    residual = largest_modulus(bank, defects, bank.channels)
    status = status_of(holds, is_witnessed(bank, "symmetry") and residual is not None)
    return Outcome(status, residual)


def _entries(side: Side) -> Iterator[tuple[tuple[int, int], Laurent]]:
    """The nonzero entries of the stacked masks. Row i describes function i, scaling functions first."""
    for i, row in enumerate(row for mask in side for row in mask.rows):
        yield from (((i, j), entry) for j, entry in enumerate(row) if entry.terms)


def _defects(entry: Laurent, mirror: _Mirror) -> list[Element]:
    image = entry.reflected().shifted(mirror.total)
    return list((entry - image if mirror.sign > 0 else entry + image).terms.values())


def _mirrors(
    bank: FilterBank, entry: Laurent, signs: Sequence[int]
) -> tuple[list[_Mirror], bool | None, list[Element]]:
    """The mirrors that are not refuted, whether one holds, and the defects of the most likely."""
    field = bank.field
    nonzero = [k for k, value in entry.terms.items() if field.is_zero(value) is False]
    if not nonzero:
        return [], None, list(entry.terms.values())
    ends = min(nonzero), max(nonzero)
    # A mirror exchanges the first and the last nonzero tap, so these are all if the ends are certain.
    central = [_Mirror(tuple(map(add, *ends)), sign) for sign in signs]
    others = [] if ends == (min(entry.terms), max(entry.terms)) else _through_peak(entry, nonzero, signs)
    tested = {mirror: _defects(entry, mirror) for mirror in dict.fromkeys(central + others)}
    alive = [mirror for mirror, defects in tested.items() if all_zero(bank, defects) is not False]
    if alive:
        return alive, all_zero(bank, tested[alive[0]]), tested[alive[0]]
    return [], False, min((tested[mirror] for mirror in central), key=field.upper_bound)


def _through_peak(entry: Laurent, nonzero: list[Point], signs: Sequence[int]) -> list[_Mirror]:
    """The mirrors that take the largest of these balls to a tap of its own size, as any true one does."""
    with entry.field.working():
        peak = max(nonzero, key=lambda k: entry[k].abs_lower())
        return [
            _Mirror(tuple(map(add, peak, k)), sign)
            for sign in signs
            for image in [sign * entry[peak]]
            for k, value in entry.terms.items()
            if value.overlaps(image)
        ]


def _consistent(bank: FilterBank, mirrors: dict[tuple[int, int], _Mirror], functions: int) -> bool:
    """Whether signs s and centres c exist that explain these mirrors."""
    if not mirrors:
        return True
    # Each wavelet's own sign is free, so only those of the scaling functions need trying.
    signs_fit = any(
        len({(i, mirror.sign * signs[j]) for (i, j), mirror in mirrors.items()} | set(enumerate(signs)))
        == len({i for i, _ in mirrors} | set(range(len(signs))))
        for signs in product((1, -1), repeat=bank.multiplicity)
    )
    rows = [[bank.dilation * (n == i) - (n == j) for n in range(functions)] for i, j in mirrors]
    augmented = [[*row, *mirror.total] for row, mirror in zip(rows, mirrors.values(), strict=True)]
    return signs_fit and fmpq_mat(rows).rank() == fmpq_mat(augmented).rank()
