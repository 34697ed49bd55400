"""Finds the double-density lowpass in a frame of three channels."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations, product

from flint import arb, fmpq

from ....reference.algebra.balls import midpoint, precision
from ....reference.algebra.radicals import Radical, closed_form, enclosure
from ....reference.frames.double_density import double_density, lowpass
from ....reference.frames.families import DOUBLE_DENSITY, MAX_ZEROS
from ....reference.spec import Spec
from ...kernel.scales import nearest_power
from ...model.forms.frames import Place
from ...model.frames.readings import readings_of
from .draft import Cell, Draft, cell_of, lists_of
from .existence import Near, as_exact
from .projection import Projected

AGREEING = fmpq(1, 1000)  # of the largest tap
SEARCH_BITS = 64
_ZERO = Cell(fmpq(), fmpq(), Radical())


@dataclass(frozen=True)
class NamedLowpass:
    """The draft has the catalogue's taps in place of its own, of which so many were far from them."""

    spec: Spec
    draft: Draft
    poses: list[tuple[int, int, int]]  # as `WithLowpass` has them
    wrong: int


def named_lowpass(draft: Draft) -> NamedLowpass | None:
    """If at least two thirds of the taps are those of one, in the scale that the frame's gain gives it."""
    if draft.reading.decimations not in ((2, 2, 2), (1, 1, 1)):
        return None
    numbers = sorted({draft.lowpass, draft.channels.partner(draft.lowpass)})
    used = [j for j, x in enumerate(draft.cells[numbers[0]]) if x.value]
    length = used[-1] - used[0] + 1
    gains = dict.fromkeys([abs(draft.gain), nearest_power(abs(draft.gain))])
    for moments, gain in product(range(max(length - MAX_ZEROS, 1), (length + 1) // 2), gains):
        square = gain * draft.reading.decimations[0] / 4
        taps = _scaled(length - moments, moments, square, SEARCH_BITS)
        found = [min(_overlays(draft, n, taps)) for n in numbers]
        if all(3 * wrong <= length and length - wrong > 2 for wrong, *_ in found):
            named, poses = replace(draft, moments=0 if draft.channels.has_two_sides else moments), []
            for n, (_, first, turn, sign) in zip(numbers, found, strict=True):
                row = [x if x.value or not x.leeway else Cell(x.value, fmpq(), None) for x in draft.cells[n]]
                forms = lowpass(length - moments, moments, draft.bits).to_list(0, length - 1)
                for k, x in enumerate(_scaled(length - moments, moments, square, draft.bits)):
                    old = row[first + turn * k]
                    # Exact taps that are right stay as they are, and so exact.
                    is_kept = closed_form(forms[k]) is not None and old.form is not None and not old.leeway
                    is_kept = is_kept and abs(old.value - sign * x) < fmpq(1, 2**draft.accuracy.bits)
                    row[first + turn * k] = old if is_kept else Cell(sign * x, fmpq(), None)
                named = named.having(n, row)
                poses.append((draft.index(n, first), turn * draft.reading.directions[n], sign))
            spec = DOUBLE_DENSITY.spec(zeros=length - moments, moments=moments)
            return NamedLowpass(spec, _read_again(named), poses, sum(each[0] for each in found))
    return None


def own_completion(named: NamedLowpass) -> Near | None:
    """The catalogue's frame, if the highpasses are its own. Long ones are too ill-conditioned to fit."""
    draft = named.draft
    if draft.channels.has_two_sides or all(x.form is not None for x in draft.placed.values() if x.value):
        return None
    cells = _own_frame(named, SEARCH_BITS) and _own_frame(named, draft.bits)
    if not cells:
        return None
    rows = [
        [cells.get((n, draft.index(n, j)), _ZERO) for j in range(len(x))] for n, x in enumerate(draft.cells)
    ]
    exact = as_exact(replace(draft, cells=rows, reading=replace(draft.reading, misfit=0)))
    return Near(draft, exact or Projected({place: x.value for place, x in cells.items()}, 0.0, True))


def _own_frame(named: NamedLowpass, bits: int) -> dict[Place, Cell] | None:
    """With the order and the signs of highpasses that put their taps within the leeways, to so many bits."""
    draft, (start, direction, sign) = named.draft, named.poses[0]
    bank = double_density(named.spec.get("zeros"), named.spec.get("moments"), bits)
    scale = cell_of(Radical(draft.gain * draft.reading.decimations[0] / 4).sqrt(), fmpq(), bits)
    low, *rows = (
        {
            start + direction * k: Cell(midpoint(enclosure(x, bits)), fmpq(), closed_form(x)) * scale
            for (k,), x in each[0, 0].terms.items()
        }
        for each in bank.synthesis
    )
    cells = {place: x for place, x in draft.placed.items() if place[0] != draft.lowpass}
    numbers, blur = sorted({n for n, _ in cells}), scale.value / 2 ** (bits - 8)
    for order, signs in product(permutations(rows), product((1, -1), repeat=2)):
        chosen = zip((draft.lowpass, *numbers), (low, *order), (sign, *signs), strict=True)
        taps = {(n, k): x if own > 0 else -x for n, row, own in chosen for k, x in row.items()}
        gaps = (abs(x.value - taps.get(place, _ZERO).value) - x.leeway for place, x in cells.items())
        if taps.keys() <= draft.placed.keys() and max(gaps) <= blur:
            return taps
    return None


def _scaled(zeros: int, moments: int, square: fmpq, bits: int) -> list[fmpq]:
    taps = lowpass(zeros, moments, bits).to_list(0, zeros + moments - 1)
    with precision(bits):
        return [midpoint(enclosure(x, bits) * arb(square).sqrt()) for x in taps]


def _overlays(draft: Draft, number: int, taps: list[fmpq]) -> Iterator[tuple[int, int, int, int]]:
    """The count of wrong taps, the position of the first, the direction and the sign."""
    row = draft.cells[number]
    used, room = [j for j, x in enumerate(row) if x.value], AGREEING * max(map(abs, taps))
    for (first, turn), sign in product(((used[0], 1), (used[-1], -1)), (1, -1)):
        pairs = zip(row[first::turn], taps, strict=False)
        wrong = sum(abs(cell.value - sign * x) > room for cell, x in pairs)
        yield wrong if used[-1] - used[0] + 1 == len(taps) else len(taps), first, turn, sign


def _read_again(draft: Draft) -> Draft:
    """With the gain and the misfit that it has now."""
    reading = draft.reading
    own = [x for x in readings_of(lists_of(draft.table, draft.cells)) if x.decimations == reading.decimations]
    is_same = own and (own[0].starts, own[0].directions) == (reading.starts, reading.directions)
    return replace(draft, reading=own[0]) if is_same else draft
