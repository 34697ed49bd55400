"""Holds a table to the name that is claimed for it."""

from collections.abc import Callable
from dataclasses import replace

from ....reference.catalogue import specs_called
from ....reference.classical.infinite.families import LENGTHS, is_truncation
from ....reference.errors import InputError
from ....reference.spec import Spec
from ...model.results import Fault, Result, Verdict
from .case import Case
from .comparison import matched
from .matching import SEARCH_BITS, Fit
from .target import Target


def under_its_name(case: Case, judge: Callable[[Case], Result]) -> Result:
    """Any meaning of the name will do."""
    name = case.table.claims.name
    meanings = _meanings(name)
    if not meanings:
        return judge(case)
    results = []
    for spec in meanings:
        bank = _cut_to_fit(spec, case)
        claim = replace(case, claimed=bank)
        results.append(judge(claim))
        if _is_called(results[-1], spec):
            return results[-1]
        if case.is_coarse and results[-1].verdict is not Verdict.CERTIFIED:
            # That a search fails on so few digits does not refute the name.
            named = matched(claim, Fit.of(Target.named(bank, SEARCH_BITS), case.shapes))
            if named.verdict is Verdict.UNDECIDED and _is_called(named, spec):
                return named
    result = results[0]
    actual = result.match.spec if result.match else "some other bank"
    expected = " or ".join(map(str, meanings))
    called = expected if expected == str(name).strip().lower() else f"{name}, which means {expected}"
    reason = f"it is called {called}, and is {actual}"
    fault = Fault(case.table.name, (), actual, expected, "name", reason)
    return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault, *result.faults))


def _meanings(name: str | None) -> list[Spec]:
    """A name that we do not know claims nothing."""
    try:
        return [spec for specs in specs_called(name or "") for spec in specs]
    except InputError:
        return []


def _cut_to_fit(spec: Spec, case: Case) -> Spec:
    length = max(len(shape.core) for shape in case.shapes)
    if is_truncation(spec) and length in LENGTHS:
        return spec.family.spec(**{"taps": length} | dict(spec.values))
    return spec


def _is_called(result: Result, spec: Spec) -> bool:
    if result.match is None:
        return False
    return str(spec) in (result.match.spec, *(result.match.aliases if is_truncation(spec) else ()))
