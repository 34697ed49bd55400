"""Papers and codecs often store a symmetric filter from its centre outwards, which is no lost tap."""

from collections.abc import Callable
from dataclasses import replace

from ...model.results import Result, Verdict
from ...model.table import Filter, Table
from ..lead import Lead
from ..shape import Shape
from .case import Case
from .existence import MAX_PROVED_TAPS

FEWEST_TAPS = 3  # 1, 2 is as likely to be 1, 2, 1 with a tap lost


def as_halves(case: Case, lead: Lead, search: Callable[[Case], Lead]) -> Lead | None:
    """An undecided lead, if the lists are halves: their owner may mirror them, but nothing shows it."""
    longest = max(len(shape.core) for shape in case.shapes)
    if not FEWEST_TAPS <= longest <= MAX_PROVED_TAPS // 2:
        return None
    if not all(shape.peaks[0] in (shape.core[0], shape.core[-1]) for shape in case.shapes):
        return None
    result = case.preview(lead)
    if sum(bool(fault.index) for fault in result.faults) < 2 and (
        result.match or result.max_error is not None
    ):
        return None
    cases = [Case.of(_mirrored(case, has_one_centre), case.context) for has_one_centre in (True, False)]
    wholes = [each.preview(search(each)) for each in cases]
    likely = [each for each in wholes if each.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)]
    if longest > FEWEST_TAPS:
        likely += filter(_has_one_slip, wholes)
    return Lead(reason=_reason(likely[0])) if likely else None


def _has_one_slip(whole: Result) -> bool:
    """True if one number is wrong. Mirroring reports it on both sides."""
    wrong = {(fault.found.lstrip("-"), fault.expected.lstrip("-")) for fault in whole.faults}
    return len(wrong) == 1 and all(fault.index for fault in whole.faults)


def _mirrored(case: Case, has_one_centre: bool) -> Table:
    pairs = zip(case.table.filters, case.shapes, strict=True)
    return replace(case.table, filters=tuple(_whole(*pair, has_one_centre) for pair in pairs))


def _whole(half: Filter, shape: Shape, has_one_centre: bool) -> Filter:
    """Centred on the index 0. A highpass with two central taps is antisymmetric."""
    outwards = half.taps[shape.core.start : shape.core.stop][:: 1 if shape.peaks[0] == shape.core[0] else -1]
    mirrored = outwards[has_one_centre:][::-1]
    if shape.is_said_highpass and not has_one_centre:
        mirrored = tuple(replace(tap, value=-tap.value, formula=None) for tap in mirrored)
    return replace(half, taps=(*mirrored, *outwards), offset=-len(mirrored))


def _reason(whole: Result) -> str:
    bank = whole.match.spec if whole.match else "a valid bank"
    state = f"would be {whole.verdict}"
    if whole.faults:
        state = f"has {whole.faults[-1].found} for {whole.faults[-1].expected}"
    return (
        f"these are the taps on one side of the centre: mirrored, this is {bank}, and {state}. Give them all"
    )
