"""The report on a repository: what to mend, the most urgent first, and then the sum."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ..base.figures import counted
from ..base.terminal import printable
from ..model.results import Result, Run, Verdict
from ..model.survey import BINARY, Survey
from .diagnostics import RULES, Diagnostic, accuracy_of, diagnostics_of, notices, unreadable

MOST_COPIES = 10
MOST_IGNORED = 5
MOST_IMPRECISE_FILES = 5
MOST_UNREAD_FILES = 5  # for one reason


def as_text(run: Run) -> str:
    blocks = [
        [] if run.baseline is None else list(run.baseline.lines())[:-1],
        *_to_mend(run),
        list(_imprecise(run)),
        list(_ignored(run)),
        list(unread_files(run.survey)),
        [*_advice(run), *summary(run)],
    ]
    return "\n".join("".join(printable(line) + "\n" for line in block) for block in blocks if block)


def summary(run: Run) -> Iterator[str]:
    """What was searched, and the verdicts."""
    if run.survey:
        yield f"{run.survey.account()}."
    verdicts = Counter(result.verdict for result in run.results)
    counts = ", ".join(f"{verdicts[each]} {each}" for each in reversed(Verdict) if verdicts[each])
    files = counted(len({each.source.path for each in run.results}), "file")
    parts = [
        f"{counted(len(run.results), 'table')} in {files}: {counts}" if counts else "no table was judged"
    ]
    for count, noun in (
        (sum(each.damaged for each in run.skipped), "unreadable table"),
        (sum(len(each.findings) for each in run.results), "false claim"),
        (sum(len(each.warnings) for each in run.results), "warning"),
        (len(run.notices), "notice"),
        (len(run.ignored), "ignored table"),
    ):
        parts += [counted(count, noun)] * bool(count)
    word = (
        "PASSED"
        if run.passed
        else f"PASSED under --fail-on {run.fail_on}"
        if run.is_accepted
        else "NOT PASSED"
    )
    yield f"{word}: {'; '.join(parts)}"


def unread_files(survey: Survey | None) -> Iterator[str]:
    """The first few for each reason."""
    if survey is None or not survey.unread:
        return
    yield "Not read:"
    by_reason: dict[str, list[str]] = {}
    for each in survey.unread:
        by_reason.setdefault(each.reason, []).append(each.path)
    binary = by_reason.pop(BINARY, [])[:MOST_UNREAD_FILES]
    for reason, paths in by_reason.items():
        yield from (f"  {path}: {reason}" for path in paths[:MOST_UNREAD_FILES])
        if len(paths) > MOST_UNREAD_FILES:
            yield f"  and {len(paths) - MOST_UNREAD_FILES} more for this reason: --format json lists them all"
    if count := survey.not_read - sum(map(len, by_reason.values())):
        yield f"  {counted(count, 'binary file')}: {', '.join(binary)}" + " and others" * (
            count > len(binary)
        )


def _line(diagnostic: Diagnostic) -> str:
    return f"{diagnostic.place}: {diagnostic.rule}: {diagnostic.message}"


def _to_mend(run: Run) -> Iterator[list[str]]:
    """A block for each rule but `imprecise`. Of a table that stands in several places, one is spelled out."""
    blocks: dict[str, list[str]] = {rule: [] for rule in RULES if rule != "imprecise"}
    groups: dict[Hashable, list[tuple[Result, list[Diagnostic]]]] = {}
    for result in run.results:
        found = list(diagnostics_of(result, run))
        for rule in blocks.keys() & {each.rule for each in found}:
            own = [each for each in found if each.rule == rule]
            groups.setdefault((rule, _signature(result, rule)), []).append((result, own))
    for (_, first), *copies in groups.values():
        blocks[first[0].rule] += [*map(_line, first), *_copies(copies)]
    blocks["unreadable"] += [_line(each) for _, each in unreadable(run)]
    blocks["notice"] += map(_line, notices(run))
    yield from blocks.values()


def _signature(result: Result, rule: str) -> Hashable:
    """The same for copies of a table, also under other names and in other languages."""
    taps = (
        tuple(tuple(x.value for x in each.taps) for each in result.table.filters)
        if result.table
        else id(result)
    )
    if rule == "faulty":
        return taps, tuple((each.index, each.expected, each.kind) for each in result.faults)
    return taps, result.reason, result.findings, tuple(each.code for each in result.warnings)


def _copies(copies: Sequence[tuple[Result, list[Diagnostic]]]) -> Iterator[str]:
    yield from (f"  {own[0].place}: the same, in {result.name}" for result, own in copies[:MOST_COPIES])
    if len(copies) > MOST_COPIES:
        yield f"  and in {len(copies) - MOST_COPIES} more copies: --format json lists them all"


def _imprecise(run: Run) -> Iterator[str]:
    """A line for each of the files with the largest errors."""
    by_file: dict[str, list[Result]] = {}
    results = [each for each in run.results if each.verdict is Verdict.IMPRECISE]
    for result in sorted(results, key=lambda each: each.max_error or 0, reverse=True):
        by_file.setdefault(result.source.path, []).append(result)
    if not results:
        return
    yield f"Imprecise, with last digits that are not right: {counted(len(results), 'table')}"
    for worst, *others in list(by_file.values())[:MOST_IMPRECISE_FILES]:
        place = next(each.place for each in diagnostics_of(worst, run) if each.rule == "imprecise")
        more = f"; {len(others)} more in this file, none worse" * bool(others)
        yield f"  {place}: {worst.name} ({accuracy_of(worst)}){more}"
    if rest := list(by_file.values())[MOST_IMPRECISE_FILES:]:
        yield f"  and {sum(map(len, rest))} in {counted(len(rest), 'more file')}"


def _ignored(run: Run) -> Iterator[str]:
    if run.ignored:
        named = ", ".join(f"{each.name} ({each.source})" for each in run.ignored[:MOST_IGNORED])
        yield f"Ignored: {named}" + " and others: `wavecert tables` lists them" * (
            len(run.ignored) > MOST_IGNORED
        )


def _advice(run: Run) -> Iterable[str]:
    verdicts = {each.verdict for each in run.results}
    if any(fault.index and fault.spot for each in run.results for fault in each.faults):
        yield "`wavecert fix PATH --diff --only faulty` prints a patch for the wrong taps."
    if Verdict.IMPRECISE in verdicts and run.fail_on is not Verdict.FAULTY:
        yield "`wavecert certify FILE` shows each imprecise table, and `--fail-on faulty` lets them pass."
