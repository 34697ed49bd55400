"""What a baseline remembers of a run of `conform`. All but the errors of single taps is in its report."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...reference.errors import InputError
from ..model.changes import BaselineComparison
from ..model.conformance import TransformResult, TransformRun, TransformVerdict
from ..transforms.operations import OPERATIONS, TRANSFORMS
from .banks import record_of
from .identity import Fingerprint
from .records import DECLINED_OF, TAPS_OF, BaselineRecord
from .stored import Baseline

WHOLE_RUN = "run"

Item = Mapping[str, Any]


def name_of(wavelet: str, mode: str) -> str:
    """The name of a wavelet in a mode, as a baseline has it."""
    return f"{wavelet}-{mode}"


def compared(run: TransformRun, document: Callable[[], Item], baseline: Baseline) -> BaselineComparison:
    """How the run differs from the baseline. `document` gives the JSON report of the run."""
    if baseline.updates and not any(result.cases or result.counterexamples for result in run.results):
        raise InputError("; ".join(["nothing was tested, so no baseline is recorded", *run.findings]))
    whole, *entries = _entries(document(), baseline.is_report)
    if not baseline.is_report:
        entries = list(map(_with_taps, entries, run.results))
    return baseline.compare([whole, *entries], lambda report: _entries(report, is_alone=True))


def _entries(report: Item, is_alone: bool) -> list[BaselineRecord]:
    # A coarser precision or fewer digits, or a larger least length, would let more through.
    whole = BaselineRecord(
        WHOLE_RUN,
        "",
        "faulty" if report["findings"] else "conforms",
        pinned={"precision": report["precision"]},
        findings=report["findings"],
        limits={
            "the tolerance of the taps": f"1e{-report['digits']}",
            "the least length": str(report.get("min_length", 1)),
        },
    )
    return [whole, *(_entry(item, is_alone, report.get("strict", False)) for item in report["results"])]


def _entry(item: Item, is_alone: bool, is_strict: bool) -> BaselineRecord:
    """Where the report stands alone, its words on wrong taps take the place of their errors."""
    findings, sizes = [], {}
    operations = item.get("operations", {})  # which a report of the first release lacks
    limits = {f"{DECLINED_OF}{op}": str(each["declined"]) for op, each in operations.items()}
    limits |= {f"{DECLINED_OF}{op} with room": str(each["declined_later"]) for op, each in operations.items()}
    # The first release has one count, for the operations that it knows.
    classic = (each["declined"] for op, each in operations.items() if OPERATIONS[op].is_classic)
    limits["the count of declined cases"] = str(sum(classic if operations else item["unsupported"].values()))
    for example in filter(None, [item["counterexample"], *item["other_counterexamples"]]):
        # The search may vary, and wrong taps are recorded one by one.
        op, is_telling = example["op"], example["failed"] and example["kind"] != "taps"
        signal = f" for {example['signal']}".replace("'", "") if is_telling else ""
        findings.append(f"{op} fails{signal}: {example['kind']}")
        limits[f"the count of failed cases of {op}"] = str(example["failed"])
        if is_telling and "failed_sizes" in example:
            sizes[op] = " ".join(example["failed_sizes"])
        if example["kind"] != "taps" and op in operations:
            sizes[f"{op} with room"] = " ".join(operations[op]["failed_later"])
        if is_telling and example["max_error"] is not None:
            limits[f"the error of {op}{signal}"] = example["max_error"]
    taps, convention = item["taps"], item["convention"]
    if taps and taps["match"] and taps["max_error"] is not None:
        limits["the error of the taps"] = taps["max_error"]
    if taps and taps["verdict"] == "faulty" and is_alone:
        findings.append(f"{taps['reason']}: {item['reason']}")
    pinned = {"convention": convention["description"]} if convention else {}
    for op, each in operations.items():
        has_choice = op in TRANSFORMS and TRANSFORMS[op].conventions and each["deepest_level"] > 1
        if each["convention"] or has_choice:
            pinned[f"convention of {op}"] = each["convention"] or "as PyWavelets"
    findings += [f"warning: {each['code']}" for each in item.get("warnings", ()) if is_strict]
    name = name_of(item["wavelet"], item["mode"])
    return BaselineRecord(
        name, "", item["verdict"], sorted(item["cases"]), pinned, findings, {}, limits, sizes
    )


def _with_taps(entry: BaselineRecord, result: TransformResult) -> BaselineRecord:
    if result.taps is None:
        return entry
    taps = record_of(result.taps, "")
    # A name that claims nothing may come to stand for other filters. Wrong results may hide the true ones.
    is_sound = result.verdict in (TransformVerdict.CONFORMS, TransformVerdict.IMPRECISE)
    if is_sound and result.taps.table and result.taps.table.claims.name is None:
        own = {
            each.name: Fingerprint.of([tap.value for tap in each.taps], each.factor_square, None)
            for each in result.taps.table.filters
        }
        pinned = {TAPS_OF + name: str(each) for name, each in own.items()}
        entry = replace(entry, pinned={**entry.pinned, **pinned}, taps=own)
    if result.verdict is TransformVerdict.CONFORMS:
        return entry
    return replace(entry, findings=[*entry.findings, *taps.findings], errors=taps.errors)
