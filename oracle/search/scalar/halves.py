"""Papers and codecs often store a symmetric filter from its centre outwards, which is no lost tap."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...model.results import Result, Verdict
from ...model.table import Filter, Table
from ...readers.likeness import are_filters, is_likely_a_filter
from ...readers.terms import negated
from ..lead import Lead
from ..shape import Shape
from .case import Case
from .existence import MAX_PROVED_TAPS

FEWEST_TAPS = 3  # 1, 2 is as likely to be 1, 2, 1 with a tap lost
MOST_GAIN = 3.5  # squared, over the energy. A half-band filter has about 2
LARGEST_RIPPLE = 0.25  # of the central tap, from two places away. An ideal half-band filter has 0.21


def as_halves(case: Case, lead: Lead, search: Callable[[Case], Lead]) -> Lead | None:
    """An undecided lead, if the lists are halves: their owner may mirror them, but nothing shows it."""
    if not may_be_halves(case.shapes):
        return None
    result = case.preview(lead)
    if sum(bool(fault.index) for fault in result.faults) < 2 and (
        result.match or result.max_error is not None
    ):
        return None
    cases = [Case.of(each, case.context) for each in mirrored(case.table, case.shapes)]
    wholes = [each.preview(search(each)) for each in cases]
    likely = [each for each in wholes if each.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)]
    if max(len(shape.core) for shape in case.shapes) > FEWEST_TAPS:
        likely += filter(_has_one_slip, wholes)
    if likely:
        return Lead(reason=_reason(likely[0]))
    if result.match or any(fault.index for fault in result.faults) or result.verdict is not Verdict.FAULTY:
        return None
    return _as_halves_of_no_bank(case, [each.table for each in cases])


def _as_halves_of_no_bank(case: Case, wholes: Sequence[Table]) -> Lead | None:
    """Johnston's filters make no exact bank, and the half of a lone lowpass shows none."""
    if any(are_filters([each.taps]) for each in case.table.filters):
        return None
    outer = (abs(x.values[i]) for x in case.shapes for i in x.core if abs(i - x.peaks[0]) > 1)
    if max(outer, default=0) > LARGEST_RIPPLE:
        return None
    for whole in wholes:
        if all(is_likely_a_filter(each.taps, MOST_GAIN) for each in whole.filters):
            lengths = " and ".join(str(len(each.taps)) for each in whole.filters)
            return Lead(
                reason="its layout is in doubt: the largest tap is at one end, so it may be half of a "
                f"symmetric filter. Mirrored, it has {lengths} taps, and is in no known bank. Give them all"
            )
    return None


def _has_one_slip(whole: Result) -> bool:
    """True if one number is wrong. Mirroring reports it on both sides."""
    wrong = {(fault.found.lstrip("-"), fault.expected.lstrip("-")) for fault in whole.faults}
    return len(wrong) == 1 and all(fault.index for fault in whole.faults)


def may_be_halves(shapes: Sequence[Shape]) -> bool:
    """Whether each list has its largest tap at one end."""
    is_fit = FEWEST_TAPS <= max(len(shape.core) for shape in shapes) <= MAX_PROVED_TAPS // 2
    return is_fit and all(shape.peaks[0] in (shape.core[0], shape.core[-1]) for shape in shapes)


def mirrored(table: Table, shapes: Sequence[Shape]) -> list[Table]:
    """The whole filters: with one central tap, and with two."""
    pairs = list(zip(table.filters, shapes, strict=True))
    return [
        replace(table, filters=tuple(_whole(*pair, is_one) for pair in pairs)) for is_one in (True, False)
    ]


def _whole(half: Filter, shape: Shape, has_one_centre: bool) -> Filter:
    """Centred on the index 0. A highpass with two central taps is antisymmetric."""
    outwards = half.taps[shape.core.start : shape.core.stop][:: 1 if shape.peaks[0] == shape.core[0] else -1]
    inwards = outwards[has_one_centre:][::-1]
    if shape.is_said_highpass and not has_one_centre:
        inwards = tuple(map(negated, inwards))
    return replace(half, taps=(*inwards, *outwards), offset=-len(inwards))


def _reason(whole: Result) -> str:
    bank = whole.match.spec if whole.match else "a valid bank"
    state = f"would be {whole.verdict}"
    if whole.faults:
        state = f"has {whole.faults[-1].found} for {whole.faults[-1].expected}"
    return (
        f"these are the taps on one side of the centre: mirrored, this is {bank}, and {state}. Give them all"
    )
