"""The largest taps of the filters in common use, by which a text gives a table away in any layout."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from ....reference.algebra.radicals import enclosure
from ....reference.catalogue import bank_for, parse_spec
from ..code.tables.known_filters import MASK_BITS, known_sizes

FEWEST_SHARED = 3  # of the sizes of one filter
LARGEST = 5  # sizes of each filter. A slip or two leave enough of them
LONGEST_FILTER = 30  # taps. The longer ones are slow to build, and are all orthogonal, which shows them
DIGITS = 5
WINDOW = 4000  # characters, in which they must stand together
OVERLAP = 20  # for a number at the end of a piece
SCALES = (1, math.sqrt(2), math.sqrt(0.5))
RATIO_STEPS = 1000
PLAIN_DENOMINATOR = 5 * 2**10  # any data may have 0.60000 and 0.31250
TINY = 1e-6
MULTIWAVELETS = ("ghm", "alpert:order=4")  # in common use. Alpert's higher orders hold this one

# The first five digits of 0.0123456, of 1.23456e-02 and of 0,0123456.
_SPELLINGS = (
    re.compile(r"\.0*+([1-9][0-9]{4})"),
    re.compile(r"\.[0-9]{4}(?<=([1-9]\.[0-9]{4}))"),
    re.compile(r",(?<=[^0-9.]0,)0*+([1-9][0-9]{4})"),
)


def places_of_known_taps(text: str) -> Iterator[range]:
    """The stretches of the text in which several taps of one known filter stand, at a customary scale."""
    spellings = [each for each in _SPELLINGS if each.search(text)]
    if not spellings:
        return
    step, earlier = WINDOW // 2, set[str]()
    for start in range(0, len(text), step):
        own = {key for each in spellings for key in each.findall(text, start, start + step + OVERLAP)}
        own = own & _by_digits().keys() if own else own
        if own and len(keys := own | earlier) >= FEWEST_SHARED:
            taps = {tap: key for key in sorted(keys) for tap in _by_digits()[key]}
            counts = Counter(owner for owner, _ in taps)
            if shared := {key for (owner, _), key in taps.items() if counts[owner] >= FEWEST_SHARED}:
                span = max(start - step, 0), start + step + OVERLAP
                found = (x for each in spellings for x in each.finditer(text, *span))
                yield from (range(*each.span()) for each in found if each[1] in shared)
        earlier = own


def has_known_ratios(sizes: Sequence[float]) -> bool:
    """Whether three of these distinct sizes, in falling order, have the ratios of a known filter."""
    is_short = len(sizes) <= LARGEST
    triples = combinations(sizes[:LARGEST], FEWEST_SHARED)
    # One slip leaves four of the ten triples of five sizes.
    return sum(map(_ratios(is_short).__contains__, map(_ratio_key, triples))) >= (1 if is_short else 4)


@cache
def _by_digits() -> dict[str, set[tuple[int, int]]]:
    """For the first digits of a tap, cut or rounded: the numbers of its scaled filter and of its size."""
    taps: dict[str, set[tuple[int, int]]] = {}
    scaled = (
        [scale * x for x in sizes[:LARGEST]]
        for sizes in (*known_sizes(LONGEST_FILTER), *map(_of_matrices, MULTIWAVELETS))
        for scale in SCALES
    )
    for owner, sizes in enumerate(scaled):
        for rank, size in enumerate(sizes):
            for text in (f"{size:.{DIGITS - 1}e}", f"{size:.10e}"):
                if not _is_plain(size):
                    for key in (text[: DIGITS + 1], text.replace(".", "")[:DIGITS]):
                        taps.setdefault(key, set()).add((owner, rank))
    return taps


def _of_matrices(name: str) -> list[float]:
    """The sizes in the lowpass of a multiwavelet, but for plain ones such as 0.6, 0.3 and 1."""
    mask = bank_for(parse_spec(name), MASK_BITS).distinct_sides[0][0]
    entries = (tap for row in mask.rows for entry in row for tap in entry.terms.values())
    sizes = {abs(float(enclosure(each, MASK_BITS))) for each in entries}
    return sorted((each for each in sizes if not _is_plain(each)), reverse=True)


def _is_plain(size: float) -> bool:
    return abs(size * PLAIN_DENOMINATOR - round(size * PLAIN_DENOMINATOR)) < TINY


@cache
def _ratios(is_short: bool) -> frozenset[tuple[int, int]]:
    """Those of the filters with few sizes, or of all. Rounding may move a ratio into the next step."""
    filters = (sizes for sizes in known_sizes(LONGEST_FILTER) if len(sizes) <= LARGEST + 1 or not is_short)
    keys = (_ratio_key(x) for sizes in filters for x in combinations(sizes[: LARGEST + 1], FEWEST_SHARED))
    return frozenset((a + i, b + j) for a, b in keys for i in (-1, 0, 1) for j in (-1, 0, 1))


def _ratio_key(sizes: Sequence[float]) -> tuple[int, int]:
    return int(RATIO_STEPS * sizes[1] / sizes[0]), int(RATIO_STEPS * sizes[2] / sizes[0])
