"""Decides what a table is compared with: first the catalogue, then a proof of existence."""

from collections.abc import Sequence
from dataclasses import replace

from ...properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ..bands import is_highpass
from ..identify.existence import Answer, Existence, valid_bank_near
from ..identify.lowpasses import Lowpass, lowpasses_of
from ..identify.matching import SEARCH_BITS, Fit, best_fit
from ..identify.names import names_of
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
    if case.is_coarse and result.verdict is not Verdict.CERTIFIED:
        # That a search fails on so few digits does not refute the name.
        named = _matched(case, Fit.of(Target.named(case.claimed, SEARCH_BITS), case.shapes), sobolev)
        if named.verdict is Verdict.UNDECIDED and named.match and named.match.spec == str(case.claimed):
            return named
    reason = f"it is called {case.claimed}, and is {actual}"
    fault = Fault(table.name, (), actual, str(case.claimed), "name", reason)
    return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault, *result.faults))


def _judged(case: Case, sobolev: bool) -> Result:
    fit = best_fit(case.shapes, case.claimed)
    # Many slips land near some other valid bank, so a close match overrules the proof that one exists.
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        return _matched(case, fit, sobolev)
    filters = _synthesis_first(case)
    lowpasses = lowpasses_of(filters, Resemblance.STRONG)
    # What look like damaged copies of one orthogonal mask may be the two masks of a valid pair.
    if len(lowpasses) == 1 and len(pair := lowpasses_of(filters, Resemblance.TIGHT)) == 2:
        target = _existence(case, pair, sobolev).target
        if (
            target
            and (result := compare(case, Fit.of(target, case.shapes), [], sobolev)).verdict
            is Verdict.CERTIFIED
        ):
            return result
    existence = _existence(case, lowpasses, sobolev)
    if fit and existence.answer in _OPEN_TO_A_LOOSE_MATCH:
        result = _matched(case, fit, sobolev)
        if _is_telling(result):
            return result
    if existence.target is None:
        result = unproved(case, existence.answer, lowpasses)
    else:
        is_unique = existence.answer is not Answer.NEARBY
        result = compare(case, Fit.of(existence.target, case.shapes), [], sobolev, is_unique)
    if existence.answer is Answer.NOT_ORTHONORMAL:
        return without_orthonormal_shifts(result, case.table.filters[0].name)
    return result


def _synthesis_first(case: Case) -> list[Lowpass]:
    """The filters as lowpasses. Those made from the synthesis mask, rec_lo and dec_hi, come first."""
    usual = ("dec", "dec", "rec", "rec") if len(case.values) == 4 else (None,) * len(case.values)
    sides = [each.side or side for each, side in zip(case.table.filters, usual, strict=True)]
    ranks = [
        1 if side is None else 2 * ((side == "dec") != is_highpass(taps))
        for side, taps in zip(sides, case.values, strict=True)
    ]
    return [
        Lowpass.of(case.values[i], case.tolerances[i], case.table.filters[i].factor_square)
        for i in sorted(range(len(ranks)), key=ranks.__getitem__)
    ]


def _existence(case: Case, lowpasses: Sequence[Lowpass], sobolev: bool) -> Existence:
    length = max(len(each.taps) for each in lowpasses)
    bits = max(case.accuracy.bits, bits_needed(length) if sobolev and length <= MAX_SOBOLEV_TAPS else 0)
    return valid_bank_near(lowpasses, bits, len(case.values) == 1, case.is_coarse)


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
