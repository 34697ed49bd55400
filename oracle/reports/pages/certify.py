"""The page of a certificate."""

from collections import Counter

from ...model.results import Result, Run, Verdict
from .banks import bank_section
from .correction import Corrector
from .rendering import rendered


def as_html(run: Run, correct: Corrector) -> str:
    """The page, with the worst banks first."""
    verdicts = Counter(result.verdict for result in run.results)
    return rendered(
        "certify.html",
        run=run,
        banks=[bank_section(result, result.digits, correct) for result in sorted(run.results, key=_urgency)],
        counts=[(verdict, verdicts[verdict]) for verdict in Verdict],
    )


def _urgency(result: Result) -> tuple[bool, bool, int]:
    return result.verdict is not Verdict.FAULTY, not result.findings, -result.verdict.severity
