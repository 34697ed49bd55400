"""What a run of `conform` has reached, and what it has not."""

from collections.abc import Iterator, Sequence
from math import prod

from ...reference.transform.boundary_rows import BOUNDARY
from ...reference.transform.modes import shortest_signal
from ..base.figures import counted
from ..model.conformance import OperationResult, TransformResult, TransformRun, TransformVerdict
from ..transforms.operations import OPERATIONS
from ..transforms.schemes.precision import PRECISIONS

COLUMNS = (
    "operation",
    "cases",
    "faulty in",
    "untested in",
    "longest signal",
    "largest array",
    "deepest level",
)

Results = Sequence[TransformResult]


def longest_signal(results: Results) -> int:
    """Along one axis, over all operations."""
    return max((each.longest_signal for result in results for each in result.operations.values()), default=0)


def deepest_level(results: Results) -> int:
    """Over all operations."""
    return max((each.deepest_level for result in results for each in result.operations.values()), default=0)


def coverage_lines(run: TransformRun) -> Iterator[str]:
    """Sentences on how far the cases went, and on all that was left out."""
    if tested := [result for result in run.results if longest_signal([result])]:
        wavelets = [[x for x in tested if x.wavelet == name] for name in {each.wavelet for each in tested}]
        most = longest_signal(tested), deepest_level(tested)
        least = min(map(longest_signal, wavelets)), min(map(deepest_level, wavelets))
        each = f" Each tested wavelet reached {least[0]} samples and level {least[1]}." * (least != most)
        samples = counted(most[0], "sample")
        yield f"The longest signal had {samples}, and the deepest level was {most[1]}.{each}"
    by_reason: dict[str, list[str]] = {}
    for op, reason in run.untested.items():
        by_reason.setdefault(reason, []).append(op)
    yield from (f"Not tested: {', '.join(ops)} ({reason})." for reason, ops in by_reason.items())
    flat = dict.fromkeys(
        op
        for result in tested
        for op, each in result.operations.items()
        if "axes" in OPERATIONS[op].parameters and each.most_axes
    )
    for op in flat:
        deep = {x.wavelet for x in tested if op in x.operations and x.operations[op].most_axes > 2}
        if count := len({x.wavelet for x in tested} - deep):
            yield f"Not tested: {op} on three axes at once, for {counted(count, 'wavelet')}."
    modes = dict.fromkeys(result.mode for result in tested)
    if BOUNDARY in modes:
        yield f"Not tested: odd lengths in {BOUNDARY}, at any level."
    undefined = [x for x in modes if x != BOUNDARY and (shortest_signal(x) > 1 or run.precision == "integer")]
    if tested and run.min_length > 1:
        yield f"Not tested: signals of fewer than {run.min_length} samples, at any level."
    elif undefined:
        yield f"Not tested: one sample at any level, which is not defined in {', '.join(undefined)}."
    if tested and PRECISIONS[run.precision].is_short:
        yield f"In {run.precision} precision, a slip in a tap shows only if it is well above the rounding."


def coverage_rows(results: Results) -> Iterator[list[str]]:
    """A row of `COLUMNS` for each operation that was compared. Two of them count wavelets in modes."""
    by_op: dict[str, list[OperationResult]] = {}
    for result in results:
        for op, each in result.operations.items():
            by_op.setdefault(op, []).append(each)
    for op, members in by_op.items():
        if cases := sum(each.cases for each in members):
            shape = max((each.largest_shape for each in members), key=prod)
            yield [
                op,
                str(cases),
                str(sum(each.verdict is TransformVerdict.FAULTY for each in members)),
                str(sum(each.is_untested for each in members)),
                str(max(each.longest_signal for each in members) or ""),
                "x".join(map(str, shape)) * (len(shape) > 1),
                str(max(each.deepest_level for each in members) or ""),
            ]
