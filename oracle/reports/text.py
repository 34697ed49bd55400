"""The report for people: the verdict, one line a bank, and then what is wrong."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from ...properties import Outcome, Status
from ...reference.algebra.rounding import floor_log
from ...reference.catalogue import parse_spec
from ..base.figures import counted, figure
from ..base.terminal import printable
from ..model.results import Convention, Deviation, Fault, Result, Run, Verdict
from ..verdicts.in_program import remarks_on
from .document import details_of

MOST_FAULTS = 12
MOST_ALIASES = 4
WIDEST_NAME = 48
FEWEST_USEFUL_DIGITS = 5  # with fewer, a tolerance may be too coarse to decide
JUST_UNDER = fmpq(99, 100)  # an error that equals its tolerance is within it
_ASPECTS = ("role", "alignment", "sign", "gain", "scale", "name")
_DETAILS_LEFT_TO_JSON = ("sharp", "first", "last", "dual_first", "dual_last", "lower", "upper", "factor")


def as_text(run: Run) -> str:
    names = Counter(result.name for result in run.results)
    results = [
        replace(result, name=f"{result.name} in {result.source}") if names[result.name] > 1 else result
        for result in run.results
    ]
    lines = [
        *(() if run.baseline is None else run.baseline.lines()),
        *_headline(run),
        "",
        *_table(results, run),
    ]
    if len(results) == 1:
        lines += ["", *_details(results[0], in_full=True)]
    else:
        lines += _problems(results)
    if advice := list(_advice(run)):
        lines += ["", *advice]
    for title, damaged in (
        ("Skipped, and not passed, as unreadable:", True),
        ("Skipped, as no filter:", False),
    ):
        if some := [f"  {x.name} ({x.source}): {x.reason}" for x in run.skipped if x.damaged == damaged]:
            lines += ["", title, *some]
    for title, some in (
        ("Ignored:", [f"  {each.name} ({each.source})" for each in run.ignored]),
        ("Notices:", [f"  {each.source}: {each.message}" for each in run.notices]),
    ):
        lines += ["", title, *some] if some else []
    return "".join(printable(line).rstrip() + "\n" for line in lines)


def _problems(results: Sequence[Result]) -> Iterator[str]:
    """What most needs mending comes first. Mere imprecision gets one line a bank."""
    mild: dict[str, list[tuple[str, str]]] = {}
    for result in sorted(results, key=lambda each: (each.verdict is not Verdict.FAULTY, not each.findings)):
        if (
            result.verdict is Verdict.IMPRECISE
            and result.worst_tap
            and not (result.findings or result.warnings)
        ):
            reason, bracket, figures = result.reason.partition(" (")
            mild.setdefault(reason, []).append((result.name, _worst(result.worst_tap) + bracket + figures))
        elif not result.passed or result.warnings:
            yield from ("", *_details(result, in_full=False))
    for reason, worst in mild.items():
        yield from ("", f"Imprecise: {reason}. The worst tap of each bank:")
        width = min(max(len(name) for name, _ in worst), WIDEST_NAME)
        yield from (f"  {name:<{width}}  {tap}" for name, tap in worst)


def _advice(run: Run) -> Iterator[str]:
    matched = [result for result in run.results if result.match]
    imprecise = [result for result in matched if result.verdict is Verdict.IMPRECISE]
    mendable = [*imprecise, *(result for result in matched if any(fault.index for fault in result.faults))]
    if any(result.source.line for result in mendable):
        yield "`wavecert fix FILE` prints the file with the right taps."
    places = [result.correct_digits or 0 for result in imprecise]
    fewest = max([FEWEST_USEFUL_DIGITS, *_digits_that_show_each_slip(run)])
    if useful := [each for each in places if each >= fewest]:
        which = "the" if len(useful) == len(places) else f"{len(useful)} of the"
        banks = "bank" if len(places) == 1 else "banks"
        yield f"`--digits {min(useful)}` accepts the taps of {which} imprecise {banks}."


def _digits_that_show_each_slip(run: Run) -> Iterator[int]:
    """For each wrong tap, the fewest `--digits` under which it is still wrong."""
    for result in run.results:
        blamed = {(fault.filter, fault.index) for fault in result.faults}
        factor = min(x.factor_square for x in result.table.filters) if result.table else 1
        for each in result.taps:
            for tap, index in zip(each.taps, each.indices, strict=True):
                if tap.is_off and (each.name, index) in blamed:
                    yield -(floor_log((tap.distance - tap.radius) ** 2 * factor * JUST_UNDER, 10) // 2)
        if result.verdict is Verdict.FAULTY and result.min_distance:
            yield 1 - result.min_distance.adjusted()


def place_of(index: Sequence[int]) -> str:
    return ", ".join(map(str, index))


def _worst(tap: Deviation) -> str:
    return f"{tap.filter}[{place_of(tap.index)}] is {tap.found}, and should be {tap.expected}"


def _headline(run: Run) -> Iterator[str]:
    results = run.results
    verdicts = Counter(result.verdict for result in results)
    findings = sum(len(result.findings) for result in results)
    besides = f"; {counted(findings, 'finding')} on what is claimed" if findings else ""
    if unread := sum(each.damaged for each in run.skipped):
        besides += f"; {counted(unread, 'table')} cannot be read"
    if warnings := sum(len(result.warnings) for result in results):
        besides += f"; {counted(warnings, 'warning')}"
    besides += f"; {len(run.ignored)} ignored" * bool(run.ignored)
    besides += f"; accepted under --fail-on {run.fail_on}" * (run.is_accepted and not run.passed)
    if len(results) == 1:
        word = "not passed" if not run.passed and verdicts[Verdict.CERTIFIED] else results[0].verdict
        yield f"{word.upper()}: {results[0].reason}{besides}"
        return
    counts = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in Verdict if verdicts[verdict])
    is_one_source = len({result.source.path for result in results}) == 1
    origin = f" of {run.library.name} {run.library.version}".rstrip() if run.library and is_one_source else ""
    yield f"{'PASSED' if run.passed else 'NOT PASSED'}: {len(results)} banks{origin}: {counts}{besides}"
    roundings = [result.rounding for result in results if result.rounding]
    if loose := [each.max_ulp for each in roundings if not each.correctly_rounded]:
        yield (
            f"Correctly rounded: {len(roundings) - len(loose)}. "
            f"Certified, but up to {figure(max(loose))} ulp off: {len(loose)}."
        )


def _table(results: Sequence[Result], run: Run) -> Iterator[str]:
    rows = [("bank", "verdict", "match", "max error", "digits", "notes")]
    rows += [
        (
            printable(result.name),
            result.verdict.value,
            result.match.spec if result.match else "-",
            "-" if result.max_error is None else figure(result.max_error),
            "-" if result.max_error is None else str(result.correct_digits) if result.max_error else "all",
            "; ".join(
                [*[f"held to {result.digits} digits"] * (result.digits != run.digits), *notes_on(result)]
            ),
        )
        for result in results
    ]
    widths = [min(max(len(row[i]) for row in rows), WIDEST_NAME) for i in range(len(rows[0]))]
    return ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)


def notes_on(result: Result) -> Iterator[str]:
    form = result.table and result.table.form
    if form:
        yield form.title
    if rounding := result.rounding:
        if rounding.format == "exact":
            yield "exact"
        else:
            yield (
                "correctly rounded"
                if rounding.correctly_rounded
                else f"up to {figure(rounding.max_ulp)} ulp off"
            )
    elif result.match is None and result.witness:
        yield "valid, outside the catalogue" if result.verdict is Verdict.CERTIFIED else "near a valid bank"
        if result.verdict is Verdict.CERTIFIED and not result.properties.get("vanishing_moments", True):
            yield "no vanishing moment is proved"
    if (
        (match := result.match)
        and len(match.filters) == 1
        and not form
        and not parse_spec(match.spec).family.blocks
    ):
        is_lowpass = match.convention.role.endswith("lo") or match.convention.role.startswith("p")
        yield "a lowpass alone" if is_lowpass else "a highpass alone"
    elif result.unseen:
        yield f"{result.unseen} side not seen"
    yield from remarks_on(result.table)
    if result.gain:
        yield f"round trip gain {result.gain}"
    if result.faults:
        first, more = result.faults[0], len(result.faults) - 1
        yield (
            kind_of_fault(first)
            + (f" at tap {place_of(first.index)}" if first.index else "")
            + f", and {more} more" * bool(more)
        )
    yield from (f"warning: {warning.code}" for warning in result.warnings)
    yield from (f"false claim: {finding.claim}" for finding in result.findings)
    yield from (
        f"{_spaced(name)} {_enclosure(outcome)}"
        for name, outcome in result.properties.items()
        if name.endswith("exponent") and "lower" in outcome.details
    )


def _details(result: Result, in_full: bool) -> Iterator[str]:
    place = "" if result.name.endswith(f" in {result.source}") else f" ({result.source})"
    yield f"{result.name}{place}" + ("" if in_full else f": {result.verdict}: {result.reason}")
    yield from (f"  finding: {finding.message}" for finding in result.findings)
    yield from (f"  warning: {warning.code}: {warning.message}" for warning in result.warnings)
    filters = list(dict.fromkeys(fault.filter for fault in result.faults))
    # The worst are chosen, and then shown in the order of the table.
    for fault in sorted(result.faults[:MOST_FAULTS], key=lambda x: (filters.index(x.filter), x.index)):
        yield from _fault(fault, result.source.path) if fault.message != result.reason else ()
    if len(result.faults) > MOST_FAULTS:
        yield f"  and {len(result.faults) - MOST_FAULTS} more: --format json lists them all"
    if result.verdict is Verdict.IMPRECISE and (tap := result.worst_tap):
        yield f"  worst tap: {_worst(tap)}"
    if in_full:
        yield from identity_of(result)
        yield from _properties(result)


def kind_of_fault(fault: Fault) -> str:
    """Of a whole filter, a bare "sign" or "name" would not read as a fault."""
    return f"wrong {fault.kind}" if fault.kind in _ASPECTS and not fault.index else fault.kind


def _fault(fault: Fault, path: str) -> Iterator[str]:
    if not fault.index:
        yield f"  {fault.filter}: {fault.kind}: {fault.message}"
        return
    yield f"  {fault.filter}[{place_of(fault.index)}]: {fault.kind}"
    yield f"    found     {fault.found}"
    yield f"    expected  {fault.expected}"
    pairs = enumerate(zip(fault.found, fault.expected, strict=False))
    if "digit" in fault.kind and (column := next((i for i, (a, b) in pairs if a != b), None)):
        yield " " * (14 + column) + "^"
    if fault.spot:
        yield f"    at        {path}:{fault.line}:{fault.column}"


def identity_of(result: Result) -> Iterator[str]:
    if match := result.match:
        aliases = ", ".join(match.aliases[:MOST_ALIASES]) + " and others" * (
            len(match.aliases) > MOST_ALIASES
        )
        yield f"  match: {match.spec}" + (f", also known as {aliases}" if aliases else "")
        yield from (
            "    " + _convention(each, "semi_orthogonality" in result.properties) for each in match.filters
        )
    if result.unseen:
        yield f"  the {result.unseen} side was not seen: the properties hold if it is that of the exact bank"
    if result.witness:
        yield f"  exact bank: {result.witness}"
    if result.tolerance is not None:
        yield f"  tolerance: at most {figure(result.tolerance)}"
    for name, places in result.unchecked.items():
        yield f"  unchecked, being smaller than their tolerance: {name} {list(places)}"


def _convention(convention: Convention, is_prewavelet: bool) -> str:
    name = convention.filter + f" as {convention.role}" * (convention.role != convention.filter)
    scale = "sum"
    if convention.role.endswith("hi") or convention.role.startswith("q"):
        scale = "moduli sum to" if is_prewavelet else "scaled like a lowpass of sum"
    words = [f"{scale} {convention.sum}" + " (fitted)" * convention.fitted] * bool(convention.sum)
    words += ["reversed"] * convention.reversed + ["negated"] * convention.negated
    words += [f"shifted by {convention.shift}"] * any(_as_tuple(convention.shift))
    return f"{name}: {', '.join(words)}" if words else name


def _as_tuple(shift: int | tuple[int, ...]) -> tuple[int, ...]:
    return (shift,) if isinstance(shift, int) else shift


def _properties(result: Result) -> Iterator[str]:
    if result.properties:
        yield f"  {properties_heading(result)}"
    yield from (f"    {name:<23} {status:<11}{facts}" for name, status, facts in property_rows(result))


def properties_heading(result: Result) -> str:
    is_widened = result.verdict is Verdict.IMPRECISE and result.match is not None
    is_widened &= all(mask.solves_the_equations for mask in result.masks)
    return "properties" + ", at the accuracy that the taps have" * is_widened + " (to lack one is no fault)"


def property_rows(result: Result) -> Iterator[tuple[str, str, str]]:
    for name, outcome in result.properties.items():
        if outcome.status is Status.NOT_APPLICABLE:
            continue
        bound = "at most " * (outcome.status is Status.REFUTED)
        facts = [
            value if key == "reason" else f"{_spaced(key)} {bound * key.endswith('order')}{value}"
            for key, value in outcome.details.items()
            if key not in _DETAILS_LEFT_TO_JSON
        ]
        facts += [_enclosure(outcome)] if "lower" in outcome.details else []
        facts += [] if outcome.residual is None else [f"residual {figure(outcome.residual)}"]
        yield _spaced(name), outcome.status.value, ", ".join(facts)


def _enclosure(outcome: Outcome) -> str:
    ends = details_of(outcome)
    return f"at least {ends['lower']}" if ends["upper"] is None else f"in [{ends['lower']}, {ends['upper']}]"


def _spaced(name: str) -> str:
    return name.replace("_", " ").replace("sobolev", "Sobolev")
