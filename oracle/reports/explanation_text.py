"""What `explain` found, for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill

from ..base.figures import counted
from ..base.terminal import printable
from ..model.explanation import ExplainedOutput, Nearest, Reading

WIDTH = 100
MOST_LINES = 6  # of further readings
MOST_NAMES = 8  # on one line
MOST_DIFFERENCES = 8


def as_text(explained: ExplainedOutput) -> str:
    """A heading, the plainest reading with its call, and the others; or else the nearest."""
    lengths = ", ".join(f"{name} ({count})" for name, count in explained.bands.items())
    subject = f"{printable(explained.path)}: " if explained.path else ""
    verdict = "EXPLAINED" if explained.passed else "NOT EXPLAINED"
    lines = [f"{verdict}  {subject}signal ({explained.samples}), {lengths}"]
    if explained.results:
        lines += _fitting(explained.results)
    elif explained.nearest:
        lines += _nearest(explained.nearest)
    return "\n".join(lines) + "\n"


def _fitting(readings: Sequence[Reading]) -> Iterator[str]:
    first, *others = _families(readings)
    yield ""
    yield from _in_full(first)
    for heading, is_same in (
        ("The same numbers also come from:", True),
        ("These fit too, and more digits would tell them from it:", False),
    ):
        families = [family for family in others if (not family[0].group) == is_same]
        if families:
            yield from ("", heading)
            yield from (_wrapped(f"{_names(x)}: {x[0].description}", "  ") for x in families[:MOST_LINES])
        if hidden := sum(map(len, families[MOST_LINES:])):
            yield f"  and {counted(hidden, 'more reading')}, which --format json lists"


def _families(readings: Sequence[Reading]) -> list[list[Reading]]:
    """Readings that one line can name: each of some wavelets in each of some modes, in one convention."""
    by_wavelet: dict[tuple[int, str, str], list[Reading]] = {}
    for each in readings:
        by_wavelet.setdefault((each.group, each.description, each.wavelet), []).append(each)
    families: dict[tuple[int, str, frozenset[str]], list[Reading]] = {}
    for (group, description, _), own in by_wavelet.items():
        families.setdefault((group, description, frozenset(each.mode for each in own)), []).extend(own)
    return list(families.values())


def _in_full(family: Sequence[Reading]) -> Iterator[str]:
    reading = family[0]
    yield _wrapped(_names(family), "")
    yield _wrapped(f"Convention: {reading.description}", "  ")
    if reading.agreement:
        yield _wrapped(f"{_sentence(reading.agreement.reason)}", "  ")
    if reading.call is None:
        yield "  PyWavelets has no such transform."
        return
    yield (
        "  In PyWavelets:"
        if reading.call.reproduces
        else "  PyWavelets does not round its steps. This comes closest:"
    )
    yield from (f"    {line}" for line in reading.call.code.splitlines())


def _nearest(nearest: Nearest) -> Iterator[str]:
    yield from ("", "No reading fits every printed digit. The nearest is:", "")
    yield from _in_full([nearest.reading])
    yield from ("", _wrapped(_sentence(nearest.message), ""))
    shown = nearest.differences[:MOST_DIFFERENCES]
    yield from (f"  {x.band}[{x.index}] is {printable(x.found)}, where it gives {x.expected}" for x in shown)
    if nearest.count > len(shown):
        yield f"  and {nearest.count - len(shown)} more"


def _names(family: Sequence[Reading]) -> str:
    return f"{_either(x.wavelet for x in family)}, in mode {_either(x.mode for x in family)}"


def _either(names: Iterable[str]) -> str:
    *others, last = dict.fromkeys(names)
    if len(others) > MOST_NAMES:
        others, last = others[:MOST_NAMES], f"{len(others) + 1 - MOST_NAMES} more"
    return f"{', '.join(others)} or {last}" if others else last


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _wrapped(text: str, indent: str) -> str:
    return fill(text, WIDTH, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False)
