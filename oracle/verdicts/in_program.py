"""A table in source code has two values: the one that is written, and the one that its program gets."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from flint import fmpq

from ...reference.algebra.rounding import DOUBLE, BinaryFormat, decimal_text, floor_log, to_multiple
from ..base.figures import figure, upper_bound
from ..kernel.scales import root_bounds
from ..kernel.tolerance import FLOAT_ULPS
from ..model.decimals import power_of_ten
from ..model.results import Caution, Result, Verdict
from ..model.table import Filter, Formula, Number, Table
from ..readers.literals import float_number, parse_literal

# A rounding of less than this share of the tolerance is not looked at.
UNSEEN = fmpq(1, 100)


def as_its_program_gets_it(table: Table, digits: int | None, examine: Callable[[Table], Result]) -> Result:
    """The result for the values that the program gets.

    The table is judged as it is written where the two differ by no more than the rounding of a double, since
    its digits and formulas tell more. They also name a wrong tap better.
    """
    gap, narrowest = _gap(table)
    if narrowest is None or not gap:
        return _with_remarks(examine(table))
    as_run = f"judged as the program gets it, in {narrowest.name} precision"
    if _is_noticeable(table, digits):
        result = examine(_rounded(table))
        if result.verdict is Verdict.FAULTY and (written := examine(table)).verdict is Verdict.FAULTY:
            return _with_remarks(written)
        return _with_remarks(result, as_run)
    written = examine(table)
    has_idle_digits = any(not x.formula and x.digits > narrowest.round_trip_digits for x in _taps(table))
    if written.verdict is not Verdict.CERTIFIED and has_idle_digits:
        result = examine(_rounded(table))
        if result.verdict is Verdict.CERTIFIED:
            return _with_remarks(replace(result, warnings=(*result.warnings, *_idle_slip(written))), as_run)
    if written.max_error is not None and upper_bound(gap) > written.max_error:
        return _with_remarks(
            written, f"as written: {narrowest.name} precision moves it by up to {figure(upper_bound(gap))}"
        )
    return _with_remarks(written)


def remarks_on(table: Table | None) -> list[str]:
    """What the reader of source code has to say of it."""
    programs = (
        (next((tap.program for tap in each.taps if tap.program), None) for each in table.filters)
        if table
        else ()
    )
    return list(dict.fromkeys(remark for each in programs if each for remark in each.declaration.remarks))


def _with_remarks(result: Result, *more: str) -> Result:
    remarks = [*remarks_on(result.table), *more]
    return replace(result, reason="; ".join([result.reason, *remarks])) if remarks else result


def _idle_slip(written: Result) -> list[Caution]:
    fault = next((each for each in written.faults if each.index), None)
    return (
        [
            Caution(
                "slip-below-digits",
                f"the program's precision hides a slip in {fault.filter}: {fault.message}",
            )
        ]
        if fault
        else []
    )


def _taps(table: Table) -> Iterator[Number]:
    return (tap for each in table.filters for tap in each.taps)


def _moved(tap: Number) -> fmpq:
    return abs(tap.value * (tap.program.drift - 1)) if tap.program and tap.program.narrowest else fmpq()


def _gap(table: Table) -> tuple[fmpq, BinaryFormat | None]:
    """How far the two values are apart at most, and the narrowest format that has rounded a tap."""
    formats = {tap.program.narrowest for tap in _taps(table) if tap.program and tap.program.narrowest}
    if not formats:
        return fmpq(), None
    gap = max(root_bounds(each.factor_square)[1] * max(map(_moved, each.taps)) for each in table.filters)
    return gap, min(formats, key=lambda each: each.bits)


def _is_noticeable(table: Table, digits: int | None) -> bool:
    if digits is not None and _gap(table)[0] > UNSEEN * power_of_ten(-digits):
        return True
    for each in table.filters:
        largest = max(abs(tap.value) for tap in each.taps)
        for tap in each.taps:
            if not (tap.program and tap.program.narrowest):
                continue
            own, storage = tap.program.narrowest, tap.program.declaration.storage
            is_full = own.bits >= DOUBLE.bits and (storage is None or own.bits >= storage.bits)
            unit = (
                tap.formula.slack
                if tap.formula
                else fmpq()
                if tap.place is None or tap.fraction
                else power_of_ten(tap.place)
            )
            if _moved(tap) > max(UNSEEN * unit, FLOAT_ULPS * own.ulp(largest) if is_full else 0):
                return True
    return False


def _rounded(table: Table) -> Table:
    """With the values that the program gets, printed to the digits that are written."""
    return replace(table, filters=tuple(map(_rounded_filter, table.filters)))


def _rounded_filter(found: Filter) -> Filter:
    return replace(found, taps=tuple(map(_rounded_tap, found.taps)))


def _rounded_tap(tap: Number) -> Number:
    program = tap.program
    if program is None or not tap.value:
        return tap
    value, binary = tap.value * program.drift, program.declaration.storage or program.narrowest or DOUBLE
    if tap.formula and not tap.formula.is_closed:
        exact = tap.formula.exact * 0 + value
        return replace(
            tap, value=value, binary=binary, formula=Formula(exact, fmpq(), tap.formula.slack, False)
        )
    if tap.place is None or tap.fraction:
        rounded = float_number(value, decimal_text(value, binary.round_trip_digits), binary)
    else:
        printed = to_multiple(value, power_of_ten(tap.place))
        text = (
            tap.text
            if printed == tap.value or not printed
            else parse_literal(decimal_text(printed, floor_log(printed, 10) - tap.place + 1)).text
        )
        rounded = replace(tap, value=value, text=text, binary=binary)
    return replace(rounded, spot=tap.spot, program=program)
