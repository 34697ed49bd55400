"""Where a text that is not parsed yet may hold a frame."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from math import hypot

from ..reader import are_of_the_size_of_taps
from .sets import STOPPED, is_a_lowpass

REACH = 300  # characters
MOST_PLACES = 100  # of each sort, in one file

# The roots in the framelets of the orders 2 to 4, and their lowpasses. The last framelet has the same sizes.
_ROOTS = ("sqrt", "Sqrt", "SQRT", ".35355", ".21650", ".15309")
_ROOT = re.compile(r"\.|(?i:sqrt)\w?[ ({]*[236](?![0-9])")
_NEXT = r"(?:\.0*)?[fF]?[ ,]+"
_BINOMIAL = re.compile(
    rf"1{_NEXT}(?:2{_NEXT}1|3{_NEXT}3{_NEXT}1|4{_NEXT}6{_NEXT}4)(?![0-9])"
    r"|1\.?0?/4\.?0?[ ,]+1\.?0?/2|1\.?0?/8\.?0?[ ,]+3\.?0?/8|1\.?0?/16\.?0?[ ,]+[14]\.?0?/"
    r"|\.250*[fF]?[ ,]+-?0?\.50*[fF]?[ ,]+-?0?\.25|\.1250*[fF]?[ ,]+-?0?\.375|\.06250*[fF]?[ ,]+-?0?\.25"
)
_BLOCK = re.compile(r"\.[0-9]{6}[-+0-9eE.,;\s\[\]{}]{90,6000}+")
_ROW_END = re.compile(r"[\n;\[\]{}]")
_NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]{1,2})?")


def signs_of_frames(text: str) -> Iterator[range]:
    """A binomial list near a root and a minus sign; a matrix of decimals with the shape of a frame."""
    for word in (each for each in _ROOTS if each in text):
        for found in islice(re.finditer(re.escape(word), text), MOST_PLACES):
            start, stop = max(found.start() - REACH, 0), found.end() + REACH
            is_near = _ROOT.match(text, found.start()) and _BINOMIAL.search(text, start, stop)
            if is_near and text.count("-", start, stop) > 1 and text.count("\n", start, stop) < REACH // 8:
                yield range(start, stop)
    for found in islice(_BLOCK.finditer(text), MOST_PLACES):
        before = max(found.start() - REACH, 0)
        start = before + 1 + max(text[before : found.start()].rfind(each) for each in "\n[{=")
        lines = _ROW_END.split(text[start : found.end()])
        rows = [row for line in lines if len(row := list(map(float, _NUMBER.findall(line)))) > 2]
        is_apt = len(rows) > 2 and are_of_the_size_of_taps([x for row in rows for x in row])
        if is_apt and (_has_the_shape(rows) or _has_the_shape(list(zip(*rows, strict=False)))):
            yield range(start, found.end())


def _has_the_shape(lists: Sequence[Sequence[float]]) -> bool:
    passing = list(islice((x for x in lists if not abs(sum(x)) < STOPPED * hypot(*x)), 3))
    # A square matrix is mostly one of eigenvectors. That of the framelets has a lowpass with a hump.
    lowpasses = (x for x in passing if len(x) > len(lists) or max(map(abs, x)) > 1.5 * abs(x[0]))
    return 0 < len(passing) <= min(2, len(lists) - 1) and any(map(is_a_lowpass, lowpasses))
