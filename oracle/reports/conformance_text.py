"""The report for people: the verdict, a line a mode, what is wrong, and then the conventions."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from math import inf, isnan
from typing import Any

import numpy

from ..base.figures import counted, figure
from ..base.terminal import printable
from ..model.conformance import Counterexample, TransformResult, TransformRun, TransformVerdict
from ..model.results import Verdict
from ..transforms.operations import OPERATIONS
from ..transforms.operations.nesting import leaves
from ..transforms.schemes.convention_text import described
from .conformance_coverage import COLUMNS, coverage_lines, coverage_rows

MOST_NAMES = 8
MOST_PROBLEMS = 12
MOST_VALUES = 8
MOST_IN_A_NEST = 48  # of a larger one, a single row is shown
FULL_DIGITS = 13  # what recovering a tap in double precision may leave of it

_NAMES = ("op", "wavelet", "mode", "filters")

Results = Sequence[TransformResult]


def as_text(run: TransformRun) -> str:
    """The whole report, ending in a newline."""
    sections = [
        () if run.baseline is None else [*run.baseline.lines()][:-1],
        headline(run),
        _table(run.results),
        _columns([COLUMNS, *rows] if (rows := [*coverage_rows(run.results)]) else []),
        *_problems(run.results),
        _listed("Warnings", run.results, lambda result: [f"{x.code}: {x.message}" for x in result.warnings]),
        _listed("Conventions", run.results, conventions_of),
        _listed("Taps, as `certify` judges them", run.results, lambda result: [taps_text(result)]),
        _declined(run.results),
    ]
    texts = ("".join(printable(line).rstrip() + "\n" for line in lines) for lines in sections)
    return "\n".join(filter(None, texts))


def headline(run: TransformRun) -> Iterator[str]:
    """The first lines of the report: the verdict with its counts, and what concerns the whole run."""
    results, word = run.results, "PASSED" if run.passed else "NOT PASSED"
    if results:
        verdicts = Counter(result.verdict for result in results)
        counts = ", ".join(
            f"{verdicts[each]} {'conform' if each == 'conforms' and verdicts[each] > 1 else each}"
            for each in TransformVerdict
            if verdicts[each]
        )
        origin = f" of {run.library.name} {run.library.version}".rstrip() if run.library else ""
        wavelets, modes = len({each.wavelet for each in results}), len({each.mode for each in results})
        yield f"{word}: {counted(wavelets, 'wavelet')}{origin} in {counted(modes, 'mode')}: {counts}"
    yield from (f"{'Finding' if results else word}: {finding}" for finding in run.findings)
    if cases := sum((Counter(result.cases) for result in results), Counter[str]()):
        held = ", held to PyWavelets' conventions" * (run.convention == "pywt")
        compared = f"{counted(cases.total(), 'case')} of {', '.join(op for op in OPERATIONS if op in cases)}"
        yield f"Compared {compared} in {run.precision} precision{held}."
        yield from coverage_lines(run)
        if not any(OPERATIONS[op].is_inverse for op in cases):
            yield "The inverse was not tested."
        if declined := sum(sum(result.unsupported.values()) for result in results):
            yield f"It declined {counted(declined, 'case')}: see the end of the report."
        if warned := sum(bool(result.warnings) for result in results):
            yield (
                f"There are warnings on {counted(warned, 'result')}"
                + ", and --strict fails them" * run.strict
                + "."
            )
        rough = {x.wavelet for x in results if x.passed and x.taps is not None and not x.taps.passed}
        if rough:
            yield f"Imprecise taps pass in {counted(len(rough), 'wavelet')}: to fail them, raise --digits."
        if not run.examples:
            yield "No sweep and no search were made: they need --examples above 0."


def _table(results: Results) -> Iterator[str]:
    shown = [each for each in TransformVerdict if any(result.verdict is each for result in results)]
    rows = [["mode", *shown]] if results else []
    for mode, members in grouped(results, lambda result: result.mode).items():
        rows.append([mode, *(str(sum(result.verdict is each for result in members)) for each in shown)])
    return _columns(rows)


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    return ("  ".join(cell.ljust(13) for cell in row) for row in rows)


def _problems(results: Results) -> Iterator[Iterable[str]]:
    """Those that fail alike share an entry, which shows the first of them."""
    failed = sorted(results, key=lambda result: -list(TransformVerdict).index(result.verdict))
    groups = list(grouped([each for each in failed if not each.passed], _failure).values())
    for first, *others in groups[:MOST_PROBLEMS]:
        yield [
            f"{first.wavelet} in {first.mode}: {first.verdict}: {first.reason}",
            *_counterexamples(first),
            *(f"  likewise: {line}" for line in places(others, results)),
        ]
    if rest := [result for group in groups[MOST_PROBLEMS:] for result in group]:
        yield ["More did not pass, and --format json tells why:", *(f"  {x}" for x in places(rest, results))]


def _failure(result: TransformResult) -> str:
    """What results have in common if they fail alike: the first reason, and the operations."""
    return " ".join([result.reason, *(each.op for each in result.counterexamples)])


def _counterexamples(result: TransformResult) -> Iterator[str]:
    """Operations that fail for the same reason share the first one's."""
    alike: dict[str, list[Counterexample]] = {}
    for example in result.counterexamples:
        cause = example.message.removeprefix(f"{example.op}: ").partition(" (seen only")[0]
        alike.setdefault(example.op if cause == example.message else cause, []).append(example)
    for first, *others in alike.values():
        yield from _counterexample(first, result.reason)
        if others:
            yield f"    so do     {', '.join(each.op for each in others)}"


def _counterexample(example: Counterexample, reason: str) -> Iterator[str]:
    if example.message != reason:
        yield f"  also: {example.message}"
    inputs = {key: value for key, value in example.request.items() if key not in _NAMES}
    found, expected = example.found or {}, example.expected or {}
    lines: list[tuple[str, Mapping[str, Any], Mapping[str, Any]]] = [
        (example.op, inputs, {}),
        ("found", found, expected),
        ("expected", expected, found),
    ]
    for label, values, others in lines:
        if values:
            texts = (f"{key} {_values(value, others.get(key))}" for key, value in values.items())
            yield f"    {label:<10}" + ", ".join(texts)
    if len(leaves(example.signal)) > MOST_IN_A_NEST and isinstance(example.signal[0], list):
        yield f"    shape     {'x'.join(map(str, numpy.shape(example.signal)))}"
    if example.max_error is not None and example.bound is not None:
        yield f"    off by    {figure(example.max_error)}, where rounding explains {figure(example.bound)}"


def _values(value: Any, other: Any) -> str:
    """Of a long list, the stretch where it differs most from the other, or else from zeros."""
    if len(leaves(value)) > MOST_IN_A_NEST and (members := _members(value, other)):
        key, pair = max(members.items(), key=lambda each: _gap(*each[1]))
        inner = _values(*pair)
        return f"at [{key}]{inner.removeprefix('at ') if inner.startswith('at ') else ': ' + inner}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_values(*x)}" for key, x in _members(value, other).items()) + "}"
    if not isinstance(value, list):
        return str(value).removesuffix(".0")
    pairs = _paired(value, other)
    focus = max(range(len(pairs)), key=lambda i: _gap(*pairs[i]), default=0)
    start = 0 if focus < MOST_VALUES else min(focus - MOST_VALUES // 2, len(value) - MOST_VALUES)
    shown = [_values(*pair) for pair in pairs[start : start + MOST_VALUES]]
    more = [f"... {len(value)} in all"] * (len(value) > MOST_VALUES)
    return "[" + f"from index {start}: " * bool(start) + ", ".join([*shown, *more]) + "]"


def _members(value: Any, other: Any) -> dict[Any, tuple[Any, Any]]:
    """The lists or dicts in a nest, each with its counterpart. Nothing for a list of numbers."""
    if isinstance(value, dict):
        return {key: (x, other.get(key, 0) if isinstance(other, dict) else 0) for key, x in value.items()}
    return dict(enumerate(_paired(value, other))) if isinstance(value[0], (list, dict)) else {}


def _paired(values: list[Any], other: Any) -> list[tuple[Any, Any]]:
    return list(zip(values, chain(other if isinstance(other, list) else (), repeat(0)), strict=False))


def _gap(value: Any, other: Any) -> float:
    if isinstance(value, dict):
        return max((_gap(*pair) for pair in _members(value, other).values()), default=0)
    if isinstance(value, list):
        return max((_gap(*pair) for pair in _paired(value, other)), default=0)
    if "any" in (value, other) or isinstance(other, (list, dict)):
        return 0
    gap = abs(float(value) - float(other))
    return inf if isnan(gap) else gap


def conventions_of(result: TransformResult) -> list[str]:
    """The one that was found, with any other that was due; then those of single operations."""
    texts = [described(each, result.mode) for each in (result.found_convention, result.convention) if each]
    lines = [f"{texts[0]} (due: {texts[1]})"] if len(texts) > 1 else texts
    by_text: dict[str, list[str]] = {}
    for op, each in result.operations.items():
        if each.convention:
            by_text.setdefault(each.convention, []).append(op)
    return lines + [f"for {', '.join(ops)}, {text}" for text, ops in by_text.items()]


def taps_text(result: TransformResult) -> str | None:
    """What `certify` says of the recovered taps, in one line. None if there are none."""
    if (taps := result.taps) is None:
        return None
    if taps.verdict is Verdict.CERTIFIED:
        is_cut = result.verdict is TransformVerdict.IMPRECISE or (taps.correct_digits or 16) < FULL_DIGITS
        return "certified" + f", to the {taps.correct_digits} decimal places that they have" * is_cut
    if taps.verdict is Verdict.IMPRECISE or result.passed:
        return f"imprecise, and right to {taps.correct_digits} decimal places"
    return f"{taps.verdict}: {taps.reason}"


def _listed(
    title: str, results: Results, texts: Callable[[TransformResult], Iterable[str | None]]
) -> Iterator[str]:
    groups: dict[str, list[TransformResult]] = {}
    for result in results:
        for text in filter(None, texts(result)):
            groups.setdefault(text, []).append(result)
    if groups:
        yield f"{title}:"
    for words, members in groups.items():
        yield from (f"  {words}: {place}" for place in places(members, results))


def _declined(results: Results) -> Iterator[str]:
    if reasons := sum((Counter(result.unsupported) for result in results), Counter[str]()):
        yield f"Unsupported, and so not tested: {counted(reasons.total(), 'case')}"
    yield from (f"  {count}: {why}" for why, count in reasons.most_common(MOST_PROBLEMS))


def places(members: Results, results: Results) -> Iterator[str]:
    """Such as "db2, db4 in every mode": a line for each set of modes."""
    modes_of = grouped(members, lambda result: result.wavelet)
    wavelets_of: dict[tuple[str, ...], list[str]] = {}
    for wavelet, its in modes_of.items():
        wavelets_of.setdefault(tuple(result.mode for result in its), []).append(wavelet)
    every_mode = {result.mode for result in results}
    for modes, wavelets in wavelets_of.items():
        names = ", ".join(wavelets[:MOST_NAMES]) + f" and {len(wavelets) - MOST_NAMES} more" * (
            len(wavelets) > MOST_NAMES
        )
        if len(wavelets) == len({result.wavelet for result in results}) > 1:
            names = "every wavelet"
        missing = sorted(every_mode.difference(modes))
        if len(modes) > 2 and len(missing) < 2:
            yield f"{names} in every mode" + "".join(f" but {mode}" for mode in missing)
        else:
            yield f"{names} in {', '.join(modes)}"


def grouped(
    results: Results, key: Callable[[TransformResult], str | None]
) -> dict[str, list[TransformResult]]:
    """The results by their key, in order. Those whose key is None are left out."""
    groups: dict[str, list[TransformResult]] = {}
    for result in results:
        if (name := key(result)) is not None:
            groups.setdefault(name, []).append(result)
    return groups
