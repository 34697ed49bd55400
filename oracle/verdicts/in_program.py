"""A table in source code has two values: the one that is written, and the one that its program gets."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from flint import fmpq

from ...reference.algebra.radicals import Radical
from ...reference.algebra.rounding import DOUBLE, SINGLE, BinaryFormat, decimal_text, floor_log, to_multiple
from ..base.figures import figure, upper_bound
from ..kernel.scales import root_bounds
from ..kernel.tolerance import FLOAT_ULPS, SINGLE_DIGITS
from ..model.decimals import power_of_ten
from ..model.results import Caution, Result, Verdict
from ..model.table import Formula, Number, Table
from ..readers.literals import float_number

# A rounding of less than this share of the tolerance is not looked at.
UNSEEN = fmpq(1, 100)
# With fewer digits, a single would be held to the tolerance of one.
_SINGLE_TOLD_FROM = SINGLE_DIGITS[-1] + 3


def as_its_program_gets_it(table: Table, digits: int | None, examine: Callable[[Table], Result]) -> Result:
    """The result for the values that the program gets.

    The table is judged as it is written where the two differ by no more than the rounding of a double, since
    its digits and formulas tell more. They also name a wrong tap better.
    """
    gap, narrowest = _gap(table)
    if narrowest is None or not gap:
        return _with_remarks(examine(table))
    as_run = f"judged as the program gets it, in {narrowest.name} precision"
    if _is_noticeable(table, gap, digits):
        result = examine(_rounded(table))
        if result.verdict is Verdict.FAULTY and (written := examine(table)).verdict is Verdict.FAULTY:
            return _with_remarks(written)
        return _with_remarks(result, as_run)
    written, moved = examine(table), upper_bound(gap)
    is_outweighed = written.max_error is not None and moved > written.max_error
    if is_outweighed and narrowest.bits < DOUBLE.bits and written.verdict is Verdict.CERTIFIED:
        return _with_remarks(examine(_rounded(table)), as_run)
    has_idle_digits = any(
        not tap.formula and tap.digits > narrowest.round_trip_digits for tap in _taps(table)
    )
    if written.verdict is not Verdict.CERTIFIED and has_idle_digits:
        result = examine(_rounded(table))
        if result.verdict is Verdict.CERTIFIED:
            return _with_remarks(replace(result, warnings=(*result.warnings, *_idle_slip(written))), as_run)
    as_written = f"as written: {narrowest.name} precision moves it by up to {figure(moved)}"
    return _with_remarks(written, *[as_written] * is_outweighed)


def remarks_on(table: Table | None) -> list[str]:
    """What the reader of source code has to say of it."""
    declarations = filter(None, (each.declaration for each in table.filters)) if table else ()
    return list(dict.fromkeys(remark for each in declarations for remark in each.remarks))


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


def _is_noticeable(table: Table, gap: fmpq, digits: int | None) -> bool:
    """Whether a tap moves by more than a hundredth of its tolerance, and more than any double would."""
    if digits is not None and gap > UNSEEN * power_of_ten(-digits):
        return True
    for found in table.filters:
        largest = max(abs(tap.value) for tap in found.taps)
        floors = {
            (x.narrowest, x.declaration.storage) for tap in found.taps if (x := tap.program) and x.narrowest
        }
        floor = min((_usual_error(*each, largest) for each in floors), default=fmpq())
        if any((moved := _moved(tap)) > floor and moved > UNSEEN * _unit(tap) for tap in found.taps):
            return True
    return False


def _usual_error(narrowest: BinaryFormat, storage: BinaryFormat | None, largest: fmpq) -> fmpq:
    """What a few operations cost in a double or a wider type. In a narrower one, every error counts."""
    is_full = narrowest.bits >= max(DOUBLE.bits, storage.bits if storage else 0)
    return FLOAT_ULPS * narrowest.ulp(largest) if is_full else fmpq()


def _unit(tap: Number) -> fmpq:
    if tap.formula:
        return tap.formula.slack
    return fmpq() if tap.place is None or tap.fraction else power_of_ten(tap.place)


def _rounded(table: Table) -> Table:
    """With the values that the program gets, printed to the digits that are written."""
    more = _SINGLE_TOLD_FROM if any(map(_loses_digits_unawares, _taps(table))) else 0
    filters = (replace(each, taps=tuple(_rounded_tap(x, more) for x in each.taps)) for each in table.filters)
    return replace(table, filters=tuple(filters))


def _loses_digits_unawares(tap: Number) -> bool:
    """Whether it is no single as it is printed, and yet becomes one on its way into a wider array."""
    program = tap.program
    if program is None or program.narrowest is not SINGLE or program.declaration.storage in (None, SINGLE):
        return False
    return tap.digits in SINGLE_DIGITS and 2 * _moved(tap) > _unit(tap)


def _rounded_tap(tap: Number, least_digits: int) -> Number:
    program = tap.program
    if program is None or not tap.value:
        return tap
    value, binary = tap.value * program.drift, program.declaration.storage or program.narrowest or DOUBLE
    if tap.formula and not tap.formula.is_closed:
        return replace(
            tap, value=value, binary=binary, formula=Formula(Radical(value), fmpq(), tap.formula.slack, False)
        )
    if tap.place is None or tap.fraction or least_digits:
        text = decimal_text(value, least_digits or binary.round_trip_digits)
        return replace(float_number(value, text, binary), spot=tap.spot, program=program)
    printed = to_multiple(value, power_of_ten(tap.place))
    is_same = printed == tap.value or not printed
    text = tap.text if is_same else decimal_text(printed, floor_log(printed, 10) - tap.place + 1)
    return replace(tap, value=value, text=text, binary=binary)
