"""The checks of a bank. Their names follow from its table, and so are known before it is certified."""

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import PurePath

from ...model.results import Result, Run, Verdict
from ...model.table import Claims, Skipped, Table
from ..text import as_text
from .case import CheckResult, against_baseline, distinct

_CLAIMS = [each.name for each in fields(Claims) if each.name != "name"]  # a wrong name is a fault
_PROPERTIES = {"orthogonal": "orthogonality", "biorthogonal": "biorthogonality", "symmetric": "symmetry"}


def subjects(banks: Sequence[Table | Result | Skipped]) -> list[str]:
    """A distinct name for each bank, to start the names of its checks."""
    return distinct([each.name for each in banks], [PurePath(each.source.path).name for each in banks])


def checks_of(table: Table | None, has_warnings: bool) -> list[str]:
    """The names of a table's checks: taps, precision, each claim that it makes, and perhaps warnings."""
    claims = (name for name in _CLAIMS if table and getattr(table.claims, name))
    return ["taps", "precision", *claims, *["warnings"] * has_warnings]


def cases_of(result: Result, subject: str, strict: bool) -> list[CheckResult]:
    """Precision is a check of its own, so that to excuse it does not excuse a wrong tap."""
    verdict, is_wrong = result.verdict, result.verdict in (Verdict.FAULTY, Verdict.UNDECIDED)
    checks, failures = checks_of(result.table, strict or bool(result.warnings)), {}
    warned = "; ".join(f"{each.code}: {each.message}" for each in result.warnings)
    if strict and warned:
        failures["warnings"] = warned
    for finding in result.findings:
        is_other = result.table is not None and finding.claim in result.table.claims.other_claims
        claim = "other_claims" if is_other else finding.claim
        failures[claim if claim in checks else "taps"] = finding.message
    if verdict is not Verdict.CERTIFIED:
        failures["taps" if is_wrong else "precision"] = f"{verdict}: {result.reason}"
    details = as_text(Run((result,), digits=result.digits)) if failures else ""
    cases = []
    for check in checks:
        case = CheckResult(subject, check, source=result.source)
        if check in failures:
            case = replace(case, status="failed", message=failures[check], details=details)
        elif check == "warnings" and warned:
            case = replace(case, status="skipped", message=warned)
        elif is_wrong or (check in _CLAIMS and not _is_upheld(check, result)):
            case = replace(case, status="skipped", message=f"not shown, and the bank is {verdict}")
        cases.append(case)
    return cases


def _is_upheld(claim: str, result: Result) -> bool:
    """That no finding refutes a claim does not prove it. Counts of moments are those of the exact bank."""
    if claim in _PROPERTIES:
        return bool(result.properties.get(_PROPERTIES[claim]))
    is_a_count = claim not in ("sobolev_exponent", "holder_exponent", "other_claims")
    return (is_a_count and result.match is not None) or result.verdict is Verdict.CERTIFIED


def unread_cases(skipped: Sequence[Skipped]) -> list[CheckResult]:
    """A check for each list that was not judged. It fails if the list is damaged."""
    return [
        CheckResult(
            subject, "readable", "failed" if each.damaged else "skipped", each.reason, source=each.source
        )
        for each, subject in zip(skipped, subjects(skipped), strict=True)
    ]


def certificate_cases(run: Run) -> list[CheckResult]:
    """All checks of a run of `certify`, as its baseline leaves them."""
    named = [
        (result.name, case if result.fails(run.fail_on, run.strict) else _allowed(case))
        for result, subject in zip(run.results, subjects(run.results), strict=True)
        for case in cases_of(result, subject, run.strict)
    ]
    named += zip((each.name for each in run.skipped), unread_cases(run.skipped), strict=True)
    ignored = [
        CheckResult(subject, "ignored", "skipped", each.reason, source=each.source)
        for each, subject in zip(run.ignored, subjects(run.ignored), strict=True)
    ]
    notices = [
        CheckResult(
            f"notice{i}", "setting", "failed" if run.strict else "skipped", x.message, source=x.source
        )
        for i, x in enumerate(run.notices, 1)
    ]
    return [*against_baseline(named, run.baseline), *ignored, *notices]


def _allowed(case: CheckResult) -> CheckResult:
    return replace(case, status="skipped") if case.status == "failed" else case
