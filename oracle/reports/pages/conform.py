"""The page of `conform`: a section for each wavelet, with its modes, its counterexamples and its taps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...model.conformance import TransformResult, TransformRun, TransformVerdict
from ...model.results import Verdict
from ..conformance_coverage import COLUMNS, coverage_rows
from ..conformance_text import conventions_of, grouped, headline, taps_text
from .banks import BankSection, bank_section
from .correction import Corrector
from .counterexamples import ShownExample, shown
from .rendering import rendered

# With more wavelets than this, taps that are certified are only said to be so.
FEW_WAVELETS = 8

_SEVERITY = list(TransformVerdict).index


@dataclass(frozen=True)
class ModeSection:
    result: TransformResult
    conventions: Sequence[str]
    examples: Sequence[ShownExample]
    is_first: bool  # to fail for its reason


@dataclass(frozen=True)
class WaveletSection:
    name: str
    worst: TransformResult
    modes: Sequence[ModeSection]
    taps: str
    bank: BankSection | None


def as_html(run: TransformRun, correct: Corrector) -> str:
    """The page, with the worst wavelets first."""
    groups = sorted(grouped(run.results, lambda result: result.wavelet).values(), key=_urgency)
    firsts = {result.reason: result for group in groups[::-1] for result in group[::-1]}
    wavelets = [_wavelet(group, firsts, len(groups) <= FEW_WAVELETS, correct) for group in groups]
    verdicts = Counter(result.verdict for result in run.results)
    declined = sum((Counter(result.unsupported) for result in run.results), Counter[str]())
    return rendered(
        "conform.html",
        run=run,
        wavelets=wavelets,
        counts=[(verdict, verdicts[verdict]) for verdict in TransformVerdict],
        remarks=list(headline(run))[bool(run.results) + len(run.findings) :],
        declined=declined.most_common(),
        columns=[COLUMNS[0].capitalize(), *([each.capitalize()] for each in COLUMNS[1:])],
        coverage=list(coverage_rows(run.results)),
        severity=_SEVERITY,
    )


def _worst(group: Sequence[TransformResult]) -> TransformResult:
    """A mode that was declined does not speak for those that were tested."""
    tested = [result for result in group if result.verdict is not TransformVerdict.UNSUPPORTED]
    return max(tested or group, key=lambda result: _SEVERITY(result.verdict))


def _urgency(group: Sequence[TransformResult]) -> int:
    worst = _worst(group)
    return (worst.verdict is TransformVerdict.UNSUPPORTED) if worst.passed else -_SEVERITY(worst.verdict)


def _wavelet(
    group: Sequence[TransformResult], firsts: dict[str, TransformResult], in_full: bool, correct: Corrector
) -> WaveletSection:
    worst = _worst(group)
    judged = next((result for result in (worst, *group) if result.taps is not None), worst)
    taps = judged.taps
    bank = (
        None
        if taps is None or (taps.verdict is Verdict.CERTIFIED and not in_full)
        else bank_section(taps, None, correct)
    )
    modes = [_mode(result, firsts[result.reason] is result) for result in group]
    return WaveletSection(worst.wavelet, worst, modes, taps_text(judged) or "", bank)


def _mode(result: TransformResult, is_first: bool) -> ModeSection:
    """Hundreds may fail alike, so only the first gets pictures, and all of its counterexamples."""
    examples = [shown(each, is_first) for each in result.counterexamples[: None if is_first else 1]]
    return ModeSection(result, conventions_of(result), examples, is_first)
