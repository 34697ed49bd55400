"""Tells from its text, without parsing it, where a file shows signs of a table.

Parsing takes ten times as long as a spell checker does, and few files of a repository hold a filter.
"""

import re
from collections.abc import Iterator, Sequence

from ..labels import role_of
from .closed_forms import closed_forms
from .landmarks import places_of_known_taps
from .runs import filters_in, stretches_of_numbers
from .spaced import spaced_filters
from .words import names_before

FEWEST_NAMED_DECIMALS = 6
REACH = 400  # characters after a name

_LONG_DECIMAL = re.compile(r"\.[0-9]{6}")
_LARGE_DECIMAL = re.compile(r"(?:[2-9]|[0-9]{2})\.[0-9]++(?![eE]-)")
_ANY_LIST = re.compile(
    r"""\.[0-9]{3} | sqrt | SQRT | Sqrt | √
    | [\[{(/=\n]\s*+(?:0\s*+,\s*+)*+(?:-[0-9./]++|[0-9]*+[./][0-9./]++|[1-3])\w?[,;\s]++[-+]?\.?[0-9]""",
    re.VERBOSE,
)


def has_numbers(text: str) -> bool:
    """Whether anything in it may be taps. That is enough in a short file that speaks of wavelets."""
    return bool(_ANY_LIST.search(text))


def may_hold_a_table(text: str, is_short: bool) -> bool:
    """Whether it has a sign of one. In a short text, long decimals under a name for taps will do."""
    stretches = stretches_of_numbers(text)
    return any(_signs(text, stretches)) or (is_short and any(_has_named_decimals(x, text) for x in stretches))


def signs_of_tables(text: str) -> Iterator[range]:
    """The stretches of the text that look like wavelet filters."""
    return _signs(text, stretches_of_numbers(text))


def _signs(text: str, stretches: Sequence[range]) -> Iterator[range]:
    yield from places_of_known_taps(text)
    yield from closed_forms(text)
    for stretch in stretches:
        yield from filters_in(stretch, text)
    yield from spaced_filters(text, stretches)


def _has_named_decimals(stretch: range, text: str) -> bool:
    """Matrix taps, and the filters of many bands, show what they are only once they are read together."""
    listed = text[stretch.start : stretch.start + REACH].partition("\n\n")[0]
    if len(_LONG_DECIMAL.findall(listed)) < FEWEST_NAMED_DECIMALS or _LARGE_DECIMAL.search(listed):
        return False
    return any(map(role_of, names_before(text, stretch.start)))
