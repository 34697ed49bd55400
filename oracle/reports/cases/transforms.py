"""One case for each wavelet in each mode."""

from dataclasses import replace

from ...baseline.transforms import WHOLE_RUN, name_of
from ...model.conformance import TransformResult, TransformRun, TransformVerdict
from ..conformance_text import as_text
from .case import CheckResult, against_baseline


def case_of(result: TransformResult, run: TransformRun) -> CheckResult:
    """The check of one wavelet in one mode. What is unsupported is skipped."""
    case = CheckResult(result.wavelet, result.mode, message=f"{result.verdict}: {result.reason}")
    if result.verdict is TransformVerdict.UNSUPPORTED:
        return replace(case, status="skipped")
    if result.passed and not (run.strict and result.warnings):
        return case
    if result.passed:
        case = replace(case, message=f"warning: {result.warnings[0].message}")
    alone = replace(run, results=(result,), findings=(), baseline=None)
    return replace(case, status="failed", details=as_text(alone))


def conformance_cases(run: TransformRun) -> list[CheckResult]:
    """All checks of a run of `conform`, as its baseline leaves them."""
    named = [(name_of(result.wavelet, result.mode), case_of(result, run)) for result in run.results]
    is_idle = not run.passed and all(run.results) and not run.fails_on_warnings
    if findings := run.findings or ("nothing was tested",) * is_idle:
        named.append(
            (WHOLE_RUN, CheckResult(WHOLE_RUN, "findings", "failed", findings[0], "\n".join(findings)))
        )
    return against_baseline(named, run.baseline)
