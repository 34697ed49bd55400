"""The next step in the repair of one bank. Nothing here is trusted: what is written is certified again."""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from itertools import combinations, product

from flint import fmpq

from ....reference.algebra.rounding import decimal_text, floor_log, to_multiple, without_trailing_zeros
from ...kernel.tolerance import COARSEST, Accuracy, accuracy_of
from ...model.bands import is_highpass
from ...model.compared import Tap
from ...model.decimals import power_of_ten
from ...model.proposal import Given
from ...model.results import Fault, Result, Verdict
from ...model.table import Filter, Number, Table
from ...readers.literals import parse_literal
from ...readers.terms import negated
from ...verdicts.slips import printed_denominator

DOUBLE_DIGITS = 17
# Enough to tell which slip in a formula gives the right tap.
FORMULA_DIGITS = 40
# Decimals with so few digits are exact, as 0.25 is, and the right tap may need more.
SHORT_DIGITS = 4
LONGEST_SHIFT = 2

Taps = tuple[Number, ...]


class CannotRepairError(Exception):
    """Its message says why."""


@dataclass(frozen=True)
class Edit:
    """Tap `index` of a filter becomes `new`, or goes if that is None. An insertion comes before it."""

    filter: Filter
    index: int
    new: Number | None
    is_insertion: bool = False


def next_step(
    table: Table, result: Result, digits: int | None, examine: Callable[[Table], Result]
) -> list[Edit]:
    """First the length, then the arrangement, then the taps that stand out, and last all that are off."""
    if wrong_name := next((fault for fault in result.faults if fault.kind == "name"), None):
        raise CannotRepairError(
            f"{wrong_name.message}: correct the name, or take the taps from `wavecert build`"
        )
    if edits := list(_lengths(table, result.faults)):
        return edits
    if fault := next(filter(is_of_arrangement, result.faults), None):
        return _rearranged(table, fault, examine)
    places = _places(table)
    off = [
        (compared.name, index, tap)
        for compared in result.taps
        for tap, index in zip(compared.taps, compared.indices, strict=True)
        if id(tap.found) in places and (not tap.is_within or _lacks_its_suffix(tap.found))
    ]
    blamed = {(fault.filter, fault.index) for fault in result.faults}
    named = [tap for name, index, tap in off if (name, index) in blamed]
    is_given = result.proposal is not None and isinstance(result.proposal.witness, Given)
    if table.against and result.verdict is Verdict.FAULTY and 2 * len(named or off) > len(places):
        raise CannotRepairError(
            "most of its taps differ from the given bank's, so it may be meant as another"
        )
    if not named and result.match is None and not is_given:
        way = " (--nearest moves it to a valid bank)" * (
            result.verdict is Verdict.IMPRECISE and not table.against
        )
        raise CannotRepairError(f"{result.reason}; it has no match, and no tap is to blame{way}")
    if not named and result.verdict is Verdict.UNDECIDED:
        raise CannotRepairError(result.reason)
    return rewritten(table, named or [tap for _, _, tap in off], digits, are_blamed=bool(named))


def rewritten(table: Table, wrong: Sequence[Tap], digits: int | None, are_blamed: bool) -> list[Edit]:
    """The edits that give these taps their exact values, written as the others are."""
    places = _places(table)
    doubted = wrong if are_blamed or 2 * len(wrong) < len(places) else []
    ids = {id(tap.found) for tap in doubted}
    styles = {id(each): _Precision.of(table, each, ids, digits) for each in table.filters}
    return [
        Edit(
            each,
            i,
            None if not tap.exact and _is_doubled_end(table, each, i) else styles[id(each)].written(tap),
        )
        for tap in wrong
        if id(tap.found) in places
        for each, i in [places[id(tap.found)]]
    ]


def _places(table: Table) -> dict[int, tuple[Filter, int]]:
    """The filter and the index of each number, by its identity."""
    return {id(tap): (each, i) for each in table.filters for i, tap in enumerate(each.taps)}


def _lacks_its_suffix(number: Number) -> bool:
    return bool(number.value and number.spot and number.spot.suffix)


def _is_doubled_end(table: Table, found: Filter, index: int) -> bool:
    """Of a filter without padding, which a zero would leave one tap too long."""
    if len(table.filters) > 1 and len({len(each.taps) for each in table.filters}) == 1:
        return False  # the others show how long it is meant to be
    values = [tap.value for tap in found.taps]
    pair = values[:2] if index == 0 else values[index - 1 :]
    return found.frame is None and all(values) and len(pair) == 2 and pair[0] == pair[1]


@dataclass(frozen=True)
class _Precision:
    """How the taps that are not in doubt are written. A slip may have added or dropped a digit."""

    accuracy: Accuracy
    sizes: Sequence[int]  # the powers of ten of the least and the greatest decimal
    has_fixed_place: bool

    @classmethod
    def of(cls, table: Table, found: Filter, doubted: Set[int], digits: int | None) -> "_Precision":
        taps = [tap for each in ([found] if found.stands_alone else table.filters) for tap in each.taps]
        trusted = [tap for tap in taps if id(tap) not in doubted and tap.value] or taps
        others = replace(found, taps=tuple(trusted), stands_alone=False)
        accuracy = accuracy_of(Table(table.name, table.source, (others,)), digits).for_filter(others)
        decimals = [tap for tap in trusted if tap.place is not None]
        sizes = [abs(tap.value) for tap in decimals]
        return cls(
            accuracy,
            [floor_log(pick(sizes), 10) for pick in (min, max)] if sizes else [],
            any(tap.digits < accuracy.digits and tap.place == accuracy.place for tap in decimals),
        )

    def written(self, tap: Tap) -> Number:
        accuracy, exact, found = self.accuracy, tap.exact, tap.found
        if not exact:
            return parse_literal("0")
        is_fraction = found.fraction or (accuracy.has_fractions and found.value.q == 1)
        if is_fraction and not tap.radius and exact.height_bits() < 4 * accuracy.bits:
            over = printed_denominator(found)
            return parse_literal(
                f"{exact * over}/{over}" if over > 1 and (exact * over).q == 1 else str(exact)
            )
        if accuracy.place is None or accuracy.closed_slack is not None:
            if exact.q == 1 and not tap.radius:
                return parse_literal(str(exact))
            return parse_literal(
                decimal_text(exact, FORMULA_DIGITS if accuracy.has_formulas else DOUBLE_DIGITS)
            )
        # A tap that is smaller or larger than all the others may have had a finer place, or more digits.
        leading, (least, greatest) = floor_log(exact, 10), self.sizes
        place = accuracy.place - (
            0 if self.has_fixed_place or not accuracy.place else max(least - leading, 0)
        )
        place = max(place, min(leading, greatest) + 1 - accuracy.digits)
        if accuracy.fixed is not None:
            place = min(place, floor_log(accuracy.fixed, 10))
        is_short = greatest - place < SHORT_DIGITS and not tap.radius
        if is_short and (exact / power_of_ten(place - 2 * SHORT_DIGITS)).q == 1:
            return parse_literal(without_trailing_zeros(plain_text(exact, place - 2 * SHORT_DIGITS)))
        return parse_literal(plain_text(exact, place))


def plain_text(value: fmpq, place: int) -> str:
    """Rounded to this power of ten, and without an exponent."""
    place = min(place, 0)
    steps = (to_multiple(value, power_of_ten(place)) / power_of_ten(place)).p
    figures = str(abs(steps)).zfill(1 - place)
    return "-" * (steps < 0) + (f"{figures[:place]}.{figures[place:]}" if place else figures)


def parts_of_a_tap(found: Filter) -> int:
    """How many numbers one tap of a list has: more than one if it is complex. 0 for any other array."""
    if found.frame is None:
        return 1
    return found.frame.shape[1] if (len(found.frame.offset), len(found.frame.shape)) == (1, 2) else 0


def _lengths(table: Table, faults: Sequence[Fault]) -> Iterator[Edit]:
    """A tap of several parts is inserted as a copy of its neighbour, which the next step corrects."""
    filters = {each.name: each for each in table.filters if parts_of_a_tap(each)}
    for fault in faults:
        if fault.filter in filters and len(fault.index) == 1:
            found = filters[fault.filter]
            width = parts_of_a_tap(found)
            index = fault.index[0] * width
            if fault.found == "nothing":
                new = (
                    parse_literal(fault.expected)
                    if width == 1
                    else found.taps[min(index, len(found.taps) - width)]
                )
                yield Edit(found, index, new, True)
            elif fault.expected == "nothing":
                yield Edit(found, index, None)


def is_of_arrangement(fault: Fault) -> bool:
    """Whether it is about how a whole filter stands in its bank."""
    return fault.kind in ("role", "reversed", "conjugated", "alignment", "gain") or (
        fault.kind == "sign" and not fault.index
    )


def _rearranged(table: Table, fault: Fault, examine: Callable[[Table], Result]) -> list[Edit]:
    """The first change that cures this fault, and if there is one, the first that leaves no other."""
    cures = []
    for changed in _candidates(table, fault):
        filters = tuple(replace(each, taps=changed.get(each.name, each.taps)) for each in table.filters)
        trial = examine(replace(table, filters=filters))
        left = [each for each in trial.faults if is_of_arrangement(each) or each.kind == "name"]
        if not any((each.kind, each.filter) == (fault.kind, fault.filter) for each in left):
            cures.append((len(left), changed))
            if not left:
                break
    if not cures:
        raise CannotRepairError(f"{fault.filter}: {fault.message}")
    changed = min(cures, key=lambda cure: cure[0])[1]
    return [
        Edit(each, i, new)
        for each in table.filters
        for i, (old, new) in enumerate(zip(each.taps, changed.get(each.name, each.taps), strict=True))
        if old.value != new.value
    ]


def _candidates(table: Table, fault: Fault) -> Iterator[dict[str, Taps]]:
    """New taps for some filters, each of its old length."""
    width = parts_of_a_tap(table.filters[0])
    filters = {each.name: each.taps for each in table.filters if parts_of_a_tap(each) == width > 0}
    if (taps := filters.get(fault.filter)) is None:
        return
    if fault.kind in ("sign", "conjugated"):
        yield {fault.filter: _with_signs(taps, (0, 1) if fault.kind == "sign" else (1,))}
    elif fault.kind == "reversed":
        yield {fault.filter: tuple(x for n in range(0, len(taps), width)[::-1] for x in taps[n : n + width])}
    elif fault.kind == "role":
        for other in table.filters:
            is_mislabelled = other.band and (other.band == "hi") != is_highpass(
                [tap.value for tap in other.taps[::width]]
            )
            if is_mislabelled and other.name != fault.filter and len(other.taps) == len(taps):
                yield {fault.filter: other.taps, other.name: taps}
        if width > 1:
            return
        modulated = [_with_signs(each, (parity,)) for each in (taps, taps[::-1]) for parity in (1, 0)]
        yield from ({fault.filter: each} for each in modulated if sum(tap.value for tap in each) > -COARSEST)
    elif fault.kind == "alignment":
        shifts = sorted((each for each in range(-LONGEST_SHIFT, LONGEST_SHIFT + 1) if each), key=abs)
        for names in [*combinations(filters, 1), *combinations(filters, 2)]:
            for chosen in product(shifts, repeat=len(names)):
                moved = {
                    name: _shifted(filters[name], shift * width)
                    for name, shift in zip(names, chosen, strict=True)
                }
                if all(moved.values()):
                    yield moved


def _with_signs(taps: Taps, parities: Sequence[int]) -> Taps:
    return tuple(negated(tap) if i % 2 in parities and tap.value else tap for i, tap in enumerate(taps))


def _shifted(taps: Taps, shift: int) -> Taps:
    """Into the padding. Empty if there is too little of it."""
    wrapped = taps[:shift] if shift > 0 else taps[shift:]
    return () if any(tap.value for tap in wrapped) else taps[shift:] + taps[:shift]
