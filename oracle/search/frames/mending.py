"""Locates a single slip in a frame that has no name. The equations outnumber its one unknown."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
from flint import fmpq

from ....reference.algebra.balls import rational
from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import TWO
from ...kernel.scales import nearest_power
from ...model.frames.readings import Reading, readings_of
from ...model.frames.slips import Repair, Slip
from .draft import Cell, Draft, cell_of, lists_of
from .existence import MOST_TAPS, Near, near
from .projection import System, whitened

FINALISTS = 6
CLEAR = 8  # leeways, by which a slip stands out
ALIKE = 30  # leeways, within which a repaired tap is meant as 0, or as a copy of another
FREE = 30  # times the leeway of the others
LOWER, AHEAD = 100, 10  # times by which the repair of a noisy table beats none, and the next
SIMPLE = 10**6  # the largest denominator of a guess
NEWTON_STEPS = 80


def small_slips(draft: Draft) -> Iterator[Near]:
    """The taps that best explain a small residual, against the noise that the leeways allow in it."""
    places = list(draft.placed)
    if len(places) > MOST_TAPS:
        return
    system = System(draft, places)
    (values, unit), jacobian = system.residual(system.start), system.jacobian(system.start)
    damping = 1e-4 + 10 * float(unit / system.size)
    both = whitened(jacobian * system.weights, damping, np.hstack([jacobian, values[:, None]]))[1]
    columns, values = both[:, :-1], both[:, -1]
    moves = np.einsum("i,ij", values, columns) / np.maximum((columns**2).sum(axis=0), 1e-300)
    rests = np.linalg.norm(values[:, None] - columns * moves, axis=0)
    for j in np.argsort(rests)[:FINALISTS].tolist():
        number, k = places[j]
        slip = Slip(
            "value", ((number, (k - draft.reading.starts[number]) * draft.reading.directions[number], 1),)
        )
        guess = draft.placed[places[j]].value - rational(float(moves[j])) * unit
        if rests[j] < np.linalg.norm(values) / 4 and (found := _confirmed(draft, slip, guess, draft.reading)):
            yield found


def gross_slips(draft: Draft, repairs: Sequence[Repair]) -> Iterator[Near]:
    for each in repairs[:FINALISTS]:
        if found := _confirmed(draft, each.slip, rational(each.value), each.reading):
            yield found


def only_one(found: Sequence[Near], before: float) -> Near | None:
    """The repair that fits, if no other does. `before` is the largest move of a tap without any."""
    fitting = [each for each in found if each.worst < 1]
    if fitting:
        first, *others = sorted(fitting, key=_rank)
        is_clear = all(_rank(each) > _rank(first) or _are_alike(first, each) for each in others)
        return first if is_clear else None
    first, *others = sorted(found, key=lambda each: each.worst) or [None]  # type: ignore[list-item]
    if first is None or first.worst * LOWER > before:
        return None
    return first if all(x.worst > AHEAD * first.worst or _are_alike(first, x) for x in others) else None


def _rank(found: Near) -> tuple[float, bool, int]:
    """A filter and its reverse share many equations, so repairs tie. That which restores a copy is meant."""
    draft = found.draft
    sizes = {abs(x.value) for x in draft.placed.values()} | {fmpq()}
    return draft.reading.redundancy, not draft.reading.is_as_given, len(sizes)


def _are_alike(one: Near, other: Near) -> bool:
    ours, theirs = ([x for row in each.draft.cells for x in row if x.value] for each in (one, other))
    return len(ours) == len(theirs) and all(
        abs(x.value - y.value) <= ALIKE * max(x.leeway, y.leeway) for x, y in zip(ours, theirs, strict=True)
    )


def _confirmed(draft: Draft, slip: Slip, guess: fmpq, reading: Reading) -> Near | None:
    """A solution near the repaired table, if the slip is large enough to stand out."""

    def mended(cell: Cell) -> Draft:
        cells = slip.undone(draft.cells, cell)
        rescaled = (slip.places[0][0], cell) if slip.kind == "gain" else None
        own = [x for x in readings_of(lists_of(draft.table, cells)) if x.decimations == reading.decimations]
        fit = replace(reading, gain=own[0].gain, misfit=own[0].misfit) if own and own[0].gain else reading
        return replace(draft, cells=cells, reading=fit, rescaled=rescaled)

    if slip.kind in ("swapped", "extra"):
        return near(mended(Cell(guess, fmpq(), None)))
    number, position, sign = slip.places[0]
    leeway = max(x.leeway for x in draft.cells[number])
    value = _solved(mended(Cell(guess, leeway, None)), draft, slip, guess)
    if slip.kind == "gain":
        leeway /= max(abs(x.value) for x in draft.cells[number])
    old = {"value": sign * draft.cells[number][position % len(draft.cells[number])].value, "gain": fmpq(1)}
    if slip.kind in old and abs(value - old[slip.kind]) <= max(
        CLEAR * leeway * _is_rounded(draft), _dust(draft)
    ):
        return None
    found = []
    for cell in _meant_as(value, leeway, draft, slip):
        if each := near(mended(cell)):
            found.append(each)
            if each.worst < 1:
                break
    return min(found, key=lambda each: each.worst, default=None)


def _is_rounded(draft: Draft) -> bool:
    """Short decimals such as 0.25 may be exact, and then one unit is a slip."""
    return draft.accuracy.digits > 3 or draft.accuracy.fixed is not None


def _dust(draft: Draft) -> fmpq:
    return max(abs(x.value) for x in draft.placed.values()) * TWO ** (16 - draft.bits)


def _meant_as(value: fmpq, leeway: fmpq, draft: Draft, slip: Slip) -> Iterator[Cell]:
    """0, a copy of another tap or a customary gain; a simple number; or else just itself."""
    room, number = max(ALIKE * leeway, _dust(draft)), slip.places[0][0]
    if slip.kind == "gain":
        root = cell_of(Radical(nearest_power(value**2)).sqrt(), leeway, draft.bits)
        others = [root, -root]
    else:
        others = [Cell(fmpq(), leeway, Radical()), *(y for row in draft.cells for x in row for y in (x, -x))]
    nearest = min(others, key=lambda each: abs(each.value - value))
    yield from [nearest] * (abs(nearest.value - value) <= room)
    own = Radical(1 if slip.kind == "gain" else draft.table.filters[number].factor_square).sqrt()
    plain = _simple(value / cell_of(own, fmpq(), draft.bits).value)
    for form in (own * plain, Radical(_simple(value**2)).sqrt() * (1 if value > 0 else -1)):
        cell = cell_of(form, leeway, draft.bits)
        if form and abs(cell.value - value) <= max(_dust(draft), abs(value) * TWO**-64):
            yield cell
    if leeway:
        yield Cell(value, FREE * leeway, None)


def _simple(value: fmpq) -> fmpq:
    return rational(Fraction(int(value.p), int(value.q)).limit_denominator(SIMPLE**2))


def _solved(mended: Draft, draft: Draft, slip: Slip, guess: fmpq) -> fmpq:
    """The value with the least residual, to all digits, by the method of Gauss and Newton."""
    system, number = System(mended, list(mended.placed)), slip.places[0][0]
    if slip.kind == "gain":
        factors = {(number, mended.index(number, j)): x.value for j, x in enumerate(draft.cells[number])}
    else:
        factors = {(n, mended.index(n, j)): fmpq(sign) for n, j, sign in slip.places}
    along = [factors.get(place, fmpq()) for place in system.places]
    direction, value, last = np.array(list(map(float, along))), guess, None
    for _ in range(NEWTON_STEPS):
        point = [
            int((value * c * system.one).floor()) if c else x
            for c, x in zip(along, system.start, strict=True)
        ]
        (values, unit), slope = system.residual(point), np.einsum("ij,j", system.jacobian(point), direction)
        step = rational(float(slope @ values / max(slope @ slope, 1e-300))) * unit
        if not step or (last and abs(step) > last / 4):
            break
        value, last = fmpq(((value - step) * system.one).floor(), system.one), abs(step)
    return value
