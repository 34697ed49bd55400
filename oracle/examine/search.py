"""One table, from its numbers to its result: first the catalogue, then a proof of existence."""

from dataclasses import replace

from ...properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ..identify.existence import Answer, valid_bank_near
from ..identify.lowpasses import Lowpass, lowpasses_of
from ..identify.matching import SEARCH_BITS, Fit, best_fit, names_of
from ..identify.resemblance import Resemblance
from ..identify.target import Target
from ..results import Fault, Result, Verdict
from ..table import Table
from .case import Case
from .comparison import compare
from .unproved import unproved, without_orthonormal_shifts

_OPEN_TO_A_LOOSE_MATCH = (Answer.REFUTED, Answer.UNKNOWN, Answer.TOO_FEW_TAPS, Answer.TOO_COARSE)


def examine(table: Table, digits: int | None = None, sobolev: bool = False) -> Result:
    case = Case.of(table, digits)
    result = _judged(case, sobolev)
    actual = result.match.spec if result.match else "some other bank"
    if case.claimed is None or actual == str(case.claimed):
        return result
    fault = Fault(table.name, (), str(case.claimed), actual, "name")
    reason = f"it is called {case.claimed}, and is {actual}"
    return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault, *result.faults))


def banks_in(table: Table) -> list[Table]:
    """Lists without labels are read as one bank, unless each is the lowpass of another orthogonal one."""
    names = [f"{table.name}[{number}]" for number in range(len(table.filters))]
    if [each.name for each in table.filters] != names:
        return [table]
    parts = [replace(table, name=each.name, filters=(each,)) for each in table.filters]
    seen = set()
    for part in parts:
        fit = best_fit(Case.of(part, None).shapes, None)
        if not fit or fit.resemblance < Resemblance.STRONG or fit.overlays[0].placement.modulated:
            return [table]
        # Haar's filter is also one side of the spline pairs of order 1, whose other side is not orthogonal.
        if not fit.target.is_orthogonal or fit.target.spec in seen:
            return [table]
        seen.add(fit.target.spec)
    return parts


def _judged(case: Case, sobolev: bool) -> Result:
    fit = best_fit(case.shapes, case.claimed)
    # Many slips land near some other valid bank, so a close match overrules the proof that one exists.
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        return _matched(case, fit, sobolev)
    lowpasses = lowpasses_of(list(map(Lowpass.of, case.values, case.tolerances)))
    length = max(len(each.taps) for each in lowpasses)
    bits = max(case.accuracy.bits, bits_needed(length) if sobolev and length <= MAX_SOBOLEV_TAPS else 0)
    existence = valid_bank_near(lowpasses, bits, len(case.values) == 1, case.is_coarse)
    if existence.target is not None:
        is_unique = existence.answer is not Answer.NEARBY
        result = compare(case, Fit.of(existence.target, case.shapes), [], sobolev, is_unique)
    elif (
        fit
        and existence.answer in _OPEN_TO_A_LOOSE_MATCH
        and _is_telling(loose := _matched(case, fit, sobolev))
    ):
        return loose
    else:
        result = unproved(case, existence.answer, lowpasses)
    if existence.answer is Answer.NOT_ORTHONORMAL:
        return without_orthonormal_shifts(result, case.table.filters[0].name)
    return result


def _matched(case: Case, fit: Fit, sobolev: bool) -> Result:
    names = names_of(fit, case.table, case.claimed)
    if names[0] != fit.target.spec:
        fit = Fit.of(Target.named(names[0], SEARCH_BITS), case.shapes)
    if case.accuracy.bits > SEARCH_BITS:
        fit = Fit(Target.named(names[0], case.accuracy.bits), fit.overlays)
    return compare(case, fit, names, sobolev)


def _is_telling(loose: Result) -> bool:
    """A coarse table is given a name only if it could be that bank, rounded."""
    if loose.verdict is not Verdict.UNDECIDED:
        return True
    return loose.max_error is not None and loose.tolerance is not None and loose.max_error <= loose.tolerance
