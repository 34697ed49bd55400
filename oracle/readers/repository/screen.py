"""Tells from its text, without parsing it, where a file shows signs of a table.

Parsing takes ten times as long as a spell checker does, and few files of a repository hold a filter.
"""

import re
from collections.abc import Iterator, Sequence

from ..kinds.offering import kind_readers
from ..labels import role_of
from .closed_forms import closed_forms
from .landmarks import places_of_known_taps
from .runs import filters_in, stretches_of_numbers
from .spaced import spaced_filters
from .words import follows_a_name_for_taps, names_before

SMALL = 2**13  # characters, which take a few hundredths of a second to parse
FEWEST_NAMED_DECIMALS = 6
REACH = 400  # characters after a name

_LONG_DECIMAL = re.compile(r"\.[0-9]{6}")
_LARGE_DECIMAL = re.compile(r"(?:[2-9]|[0-9]{2})\.[0-9]++(?![eE]-)")
_ANY_LIST = re.compile(
    r"""\.[0-9]{3} | sqrt | SQRT | Sqrt | √
    | [\[{(/=\n]\s{0,80}+(?:0,\s{0,20}+){0,12}+
      (?:-[0-9./]++|[0-9]*+[./][0-9./]++|[1-3])\w?[,;\s]{1,80}+[-+]?\.?[0-9]""",
    re.VERBOSE,
)


def may_hold_a_table(text: str, speaks_of_wavelets: bool) -> bool:
    """Whether it has a sign of one. Less will do in a small file, and in one that speaks of wavelets."""
    is_small = len(text) <= SMALL
    lists = (found.start() + 1 for found in _ANY_LIST.finditer(text)) if speaks_of_wavelets else ()
    if any(is_small or follows_a_name_for_taps(text, start) for start in lists):
        return True
    stretches = stretches_of_numbers(text)
    return any(_signs(text, stretches)) or (is_small and any(_has_named_decimals(x, text) for x in stretches))


def signs_of_tables(text: str) -> Iterator[range]:
    """The stretches of the text that look like wavelet filters."""
    return _signs(text, stretches_of_numbers(text))


def _signs(text: str, stretches: Sequence[range]) -> Iterator[range]:
    yield from places_of_known_taps(text)
    yield from closed_forms(text)
    for reader in kind_readers().values():
        yield from reader.signs(text)
    for stretch in stretches:
        yield from filters_in(stretch, text)
    yield from spaced_filters(text, stretches)


def _has_named_decimals(stretch: range, text: str) -> bool:
    """Matrix taps, and the filters of many bands, show what they are only once they are read together."""
    listed = text[stretch.start : stretch.start + REACH].partition("\n\n")[0]
    if len(_LONG_DECIMAL.findall(listed)) < FEWEST_NAMED_DECIMALS or _LARGE_DECIMAL.search(listed):
        return False
    return any(map(role_of, names_before(text, stretch.start)))
