"""What a baseline remembers of a run of `conform`."""

from dataclasses import replace

from ...reference.errors import InputError
from ..conformance.results import TransformResult, TransformRun, TransformVerdict
from ..conformance.wording import described
from ..figures import figure
from .banks import entry_of
from .comparison import Baseline, Comparison
from .entries import Entry

WHOLE_RUN = "run"


def name_of(result: TransformResult) -> str:
    return f"{result.wavelet}-{result.mode}"


def compared(run: TransformRun, baseline: Baseline) -> Comparison:
    if baseline.updates and not any(result.cases or result.counterexamples for result in run.results):
        raise InputError("; ".join(["nothing was tested, so no baseline is recorded", *run.findings]))
    # A coarser precision or fewer digits would let more through.
    whole = Entry(
        WHOLE_RUN,
        "",
        "faulty" if run.findings else "conforms",
        pinned={"precision": run.precision},
        findings=run.findings,
        limits={"the tolerance of the taps": f"1e{-run.digits}"},
    )
    return baseline.compare([whole, *map(_entry, run.results)])


def _entry(result: TransformResult) -> Entry:
    findings, limits = [], {"the count of declined cases": str(sum(result.unsupported.values()))}
    for example in result.counterexamples:
        # A fault that moves keeps its count, but not its smallest signal. The search may vary,
        # and wrong taps are recorded one by one.
        is_telling = example.failed and example.kind != "taps"
        signal = f" for {example.signal}".replace("'", "") if is_telling else ""
        findings.append(f"{example.op} fails{signal}: {example.kind}")
        limits[f"the count of failed cases of {example.op}"] = str(example.failed)
        if example.max_error is not None and signal:
            limits[f"the error of {example.op}{signal}"] = figure(example.max_error)
    pinned = {"convention": described(result.convention, result.mode)} if result.convention else {}
    entry = Entry(
        name_of(result), "", result.verdict.value, sorted(result.cases), pinned, findings, {}, limits
    )
    if result.taps is None:
        return entry
    taps = entry_of(result.taps, "")
    if "max_error" in taps.limits:
        entry = replace(entry, limits=limits | {"the error of the taps": taps.limits["max_error"]})
    if result.verdict is TransformVerdict.CONFORMS:
        return entry
    return replace(entry, findings=[*findings, *taps.findings], errors=taps.errors)
