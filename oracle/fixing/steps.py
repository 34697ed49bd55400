"""The next step in the repair of one bank. Nothing here is trusted: what is written is certified again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

from flint import fmpq

from ...reference.algebra.rounding import decimal_text, floor_log, to_multiple, without_trailing_zeros
from ..bands import is_highpass
from ..diagnose.slips import printed_denominator
from ..measure.taps import ABSENT, Tap
from ..readers.literals import parse_literal
from ..readers.terms import negated
from ..results import Fault, Result, Verdict
from ..table import Filter, Number, Source, Table
from ..tolerance import COARSEST, accuracy_of, power_of_ten

DOUBLE_DIGITS = 17
# Enough to tell which slip in a formula gives the right tap.
FORMULA_DIGITS = 40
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
    if fault := next(filter(_is_of_arrangement, result.faults), None):
        return _rearranged(table, fault, examine)
    places = {id(tap): (each, i) for each in table.filters for i, tap in enumerate(each.taps)}
    off = [
        (compared.name, index, tap)
        for compared in result.taps
        for tap, index in zip(compared.taps, compared.indices, strict=True)
        if tap.found is not ABSENT and not tap.is_within and id(tap.found) in places
    ]
    blamed = {(fault.filter, fault.index) for fault in result.faults}
    named = [tap for name, index, tap in off if (name, index) in blamed]
    if not named and result.match is None:
        raise CannotRepairError(f"{result.reason}; it has no match, and no tap is to blame")
    if not named and result.verdict is Verdict.UNDECIDED:
        raise CannotRepairError(result.reason)
    wrong = named or [tap for _, _, tap in off]
    doubted = wrong if named or 2 * len(wrong) < len(places) else []
    style = _Precision.of(table, [tap.found for tap in doubted], digits)
    return [Edit(*places[id(tap.found)], style.written(tap, places[id(tap.found)][0])) for tap in wrong]


@dataclass(frozen=True)
class _Precision:
    """How many digits the taps that are not in doubt have. A slip may have added or dropped one."""

    trusted: dict[int, Number]  # by identity
    digits: int | None

    @classmethod
    def of(cls, table: Table, doubted: Sequence[Number], digits: int | None) -> "_Precision":
        ids = set(map(id, doubted))
        taps = [tap for each in table.filters for tap in each.taps]
        trusted = tuple(tap for tap in taps if id(tap) not in ids and tap.value) or tuple(taps)
        return cls({id(tap): tap for tap in trusted}, digits)

    def written(self, tap: Tap, found: Filter) -> Number:
        own = tuple(each for each in found.taps if id(each) in self.trusted) if found.stands_alone else ()
        others = replace(found, taps=own or tuple(self.trusted.values()), stands_alone=False)
        accuracy, exact = (
            accuracy_of(Table("", Source(""), (others,)), self.digits).for_filter(others),
            tap.exact,
        )
        if not exact:
            return parse_literal("0")
        is_exact_table = tap.found.fraction or (accuracy.has_fractions and tap.found.value.q == 1)
        if (
            is_exact_table
            and not tap.radius
            and not tap.found.formula
            and exact.height_bits() < 4 * accuracy.bits
        ):
            over = printed_denominator(tap.found)
            is_kept = over > 1 and (exact * over).q == 1
            return parse_literal(f"{exact * over}/{over}" if is_kept else str(exact))
        decimals = [each for each in others.taps if each.place is not None]
        if accuracy.place is None or accuracy.closed_slack is not None:
            return parse_literal(
                decimal_text(exact, FORMULA_DIGITS if accuracy.has_formulas else DOUBLE_DIGITS)
            )
        leading, sizes = floor_log(exact, 10), [floor_log(each.value, 10) for each in decimals]
        # A tap that is larger or smaller than all the others may have had more digits, or a finer place.
        has_fixed_place = any(
            each.digits < accuracy.digits and each.place == accuracy.place for each in decimals
        )
        place = accuracy.place - (
            0 if has_fixed_place or accuracy.place == 0 else max(min(sizes) - leading, 0)
        )
        place = max(place, min(leading, max(sizes)) + 1 - accuracy.digits)
        if accuracy.fixed is not None:
            place = min(place, floor_log(accuracy.fixed, 10))
        is_coarse = power_of_ten(place) > COARSEST * max(abs(each.value) for each in decimals)
        if is_coarse and not tap.radius and (exact / power_of_ten(place - 6)).q == 1:
            return parse_literal(without_trailing_zeros(plain_text(exact, place - 6)))
        return parse_literal(plain_text(exact, place))


def plain_text(value: fmpq, place: int) -> str:
    """Rounded to this power of ten, and without an exponent."""
    place = min(place, 0)
    steps = (to_multiple(value, power_of_ten(place)) / power_of_ten(place)).p
    figures = str(abs(steps)).zfill(1 - place)
    return "-" * (steps < 0) + (f"{figures[:place]}.{figures[place:]}" if place else figures)


def _lengths(table: Table, faults: Sequence[Fault]) -> Iterator[Edit]:
    filters = {each.name: each for each in table.filters if each.frame is None}
    for fault in faults:
        if fault.filter in filters and len(fault.index) == 1:
            if fault.found == "nothing":
                yield Edit(filters[fault.filter], fault.index[0], parse_literal(fault.expected), True)
            elif fault.expected == "nothing":
                yield Edit(filters[fault.filter], fault.index[0], None)


def _is_of_arrangement(fault: Fault) -> bool:
    return fault.kind in ("role", "reversed", "alignment", "gain") or (
        fault.kind == "sign" and not fault.index
    )


def _rearranged(table: Table, fault: Fault, examine: Callable[[Table], Result]) -> list[Edit]:
    """The first change that cures this fault, and if there is one, the first that leaves no other."""
    cures = []
    for changed in _candidates(table, fault):
        filters = tuple(replace(each, taps=changed.get(each.name, each.taps)) for each in table.filters)
        trial = examine(replace(table, filters=filters))
        left = [each for each in trial.faults if _is_of_arrangement(each) or each.kind == "name"]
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
    filters = {each.name: each.taps for each in table.filters if each.frame is None}
    if (taps := filters.get(fault.filter)) is None:
        return
    if fault.kind == "sign":
        yield {fault.filter: _with_signs(taps, (0, 1))}
    elif fault.kind == "reversed":
        yield {fault.filter: taps[::-1]}
    elif fault.kind == "role":
        for other in table.filters:
            is_mislabelled = other.band and (other.band == "hi") != is_highpass(
                [tap.value for tap in other.taps]
            )
            if is_mislabelled and other.name != fault.filter and len(other.taps) == len(taps):
                yield {fault.filter: other.taps, other.name: taps}
        modulated = [_with_signs(each, (parity,)) for each in (taps, taps[::-1]) for parity in (1, 0)]
        yield from ({fault.filter: each} for each in modulated if sum(tap.value for tap in each) > -COARSEST)
    elif fault.kind == "alignment":
        shifts = sorted((each for each in range(-LONGEST_SHIFT, LONGEST_SHIFT + 1) if each), key=abs)
        for names in [*combinations(filters, 1), *combinations(filters, 2)]:
            for chosen in product(shifts, repeat=len(names)):
                moved = {
                    name: _shifted(filters[name], shift) for name, shift in zip(names, chosen, strict=True)
                }
                if all(moved.values()):
                    yield moved


def _with_signs(taps: Taps, parities: Sequence[int]) -> Taps:
    return tuple(negated(tap) if i % 2 in parities and tap.value else tap for i, tap in enumerate(taps))


def _shifted(taps: Taps, shift: int) -> Taps:
    """Into the padding. Empty if there is too little of it."""
    wrapped = taps[:shift] if shift > 0 else taps[shift:]
    return () if any(tap.value for tap in wrapped) else taps[shift:] + taps[:shift]
