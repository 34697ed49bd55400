"""Finds the lists whose taps have code or comments between them, as assignments and numbered constants do."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from .numerals import NEGATIVE_BITS, bear_out_their_name, show_a_filter
from .quick_test import LONGEST

LONGEST_GAP = 80  # characters from one tap to the next
FARTHEST_FIRST_TAP = 500  # before the first negative one
FEWEST_TAPS = 4

# Decimals, fractions, and fixed point as C, Verilog and VHDL write it. Indices and small factors are none.
_TAP = re.compile(
    r"""(?=[-0-9.x'])(?:(?<!<)(-)\ ?(?:[0-9]+'s?d)?|'s?d|(?<![\w.]))
    (?:([0-9]{1,4}(?:\.0*)?)f?\ ?/\ ?([0-9]{1,4}(?:\.0*)?)(?![0-9.])
      |(0[xX](?:[01]\.[0-9a-fA-F]++[pP][-+]?[0-9]++|[0-9a-fA-F]{4,8}+)
        |[0-9]*+\.[0-9]{3,}+(?:[eEdD][-+]?[0-9]++)?+|[1-9][0-9]{2,10}+(?=_?[iu][0-9]|[^.\w]|$)))
    |(?:(?<!\w)x"|'s?h)([0-9a-fA-F]{4,8}+)
    |(?:(?<!\w)"|'s?b)([01]{12,32}+)""",
    re.VERBOSE,
)
_NEGATIVE = re.compile(
    rf"-(?<!<-) ?(?:[0-9]*+\.[0-9]{{3}}|[0-9]{{3}}|[0-9]++'|0x[01]\.|[0-9.]++f? ?/ ?[0-9])|0x{NEGATIVE_BITS}"
)
_OF_HARDWARE = {
    **{start: re.compile(start + NEGATIVE_BITS) for start in ('x"', "'h", "'sh")},
    **{start: re.compile(start + "[01]{9}") for start in ('"111', "'b111", "'sb111")},
}
_NO_WORD = re.compile(r"[\s0-9+-]+")


def spaced_filters(text: str, stretches: Sequence[range]) -> Iterator[range]:
    """Those around the negative numbers that stand nearly alone in these stretches, or are bit patterns."""
    found = [_NEGATIVE.search(text, x.start, x.stop) for x in stretches if len(x) < LONGEST_GAP]
    found += [x for start, pattern in _OF_HARDWARE.items() if start in text for x in pattern.finditer(text)]
    done = 0
    for negative in sorted(each.start() for each in found if each):
        if negative >= done:
            chain = _chain(text, max(negative - FARTHEST_FIRST_TAP, done), negative)
            done = chain[-1].end() if chain else negative
            yield from _filters_in(chain, text)


def _chain(text: str, start: int, negative: int) -> list[re.Match[str]]:
    """The taps that follow each other closely, with the one at this place among them."""
    chain: list[re.Match[str]] = []
    while len(chain) < 4 * LONGEST:
        start = chain[-1].end() if chain else start
        found = _TAP.search(text, start, max(start, negative) + 2 * LONGEST_GAP)
        if found is None:
            break
        if chain and found.start() - chain[-1].end() > LONGEST_GAP:
            if found.start() > negative:
                break
            chain = []
        chain.append(found)
    return chain


def _filters_in(chain: Sequence[re.Match[str]], text: str) -> Iterator[range]:
    """The whole chain, and each part of it in which the same words stand between the numbers."""
    if len(chain) < FEWEST_TAPS:
        return
    gaps = [_NO_WORD.sub("", text[one.end() : other.start()]) for one, other in pairwise(chain)]
    parts, first = {(0, len(chain))}, 0
    for _, alike in groupby(gaps):
        last = first + len(list(alike))
        parts.add((first, last + 1))
        first = last
    for part in (
        chain[first:last] for first, last in sorted(parts) if FEWEST_TAPS <= last - first <= LONGEST
    ):
        items = [
            (x[1] or "", x[2] or x[4] or f"0x{x[5] or format(int(x[6], 2), '04x')}", x[3] or "") for x in part
        ]
        if show_a_filter(items) or bear_out_their_name(items, text, part[0].start()):
            yield range(part[0].start(), part[-1].end())
