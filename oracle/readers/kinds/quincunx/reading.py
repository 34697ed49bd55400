"""Which arrays are the masks of a quincunx bank. The rows of a mask in two variables are no filters."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, product
from typing import Any

from ....model.forms.quincunx import Quincunx
from ....model.table import MAX_FILTERS, Filter, Form, Table
from ...arrays import read_array
from ...location import Location
from ..offer import Offer
from ..reader import KindReader, Taken, claimed_spec, table_of
from .likeness import (
    FEWEST_TAPS,
    MOST_RIPPLE,
    Stencil,
    are_dual,
    as_lowpasses,
    is_highpass,
    leakage,
    stencil_of,
)

MOST_ROWS = 33
ALONE = "it is a mask in two variables without a quincunx dual, and its rows are no filters"
_WORD = re.compile("uincunx|UINCUNX")


class _Reader(KindReader):
    kind = Quincunx.kind

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterator[Taken]:
        arrays = {each: stencil for each in offers if not place.layout and (stencil := _stencil(each))}
        if claimed_spec(place) and arrays:
            yield Taken(place.name, list(arrays), partial(_table, list(arrays), place))
            return
        while arrays:
            first, *following = list(arrays)[:MAX_FILTERS]
            near = {
                x: arrays[x] for x in (first, *following) if x.way == first.way and max(x.shape) <= MOST_ROWS
            }
            if bank := _bank_with(first, near) if first in near else []:
                yield Taken(_name(bank, place), bank, partial(_table, bank, place))
            elif _has_the_symmetries_of_a_square(first):
                yield Taken(first.label or place.name, [first], lambda: ALONE)
            arrays = {x: each for x, each in arrays.items() if x is not first and x not in bank}

    def filter_in_document(self, name: str, entry: Any, place: Location) -> Filter:
        return _filter(name, entry, place)

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        return _form(filters, place)

    def signs(self, text: str) -> Iterator[range]:
        if "uincunx" in text or "UINCUNX" in text:
            yield from (range(*each.span()) for each in _WORD.finditer(text))


def _stencil(offer: Offer) -> Stencil | None:
    """Its numbers, if it is a sound array with two axes."""
    if not isinstance(offer.given, (list, tuple)) or offer.damage or offer.floats:
        return None
    if len(offer.shape) != 2 or not _may_be_a_mask(*offer.shape) or not offer.rows:
        return None
    stencil = stencil_of(offer.rows)
    return stencil if len(stencil) >= FEWEST_TAPS else None


def _may_be_a_mask(rows: int, columns: int) -> bool:
    """A larger square is not judged, but its rows may be no filters either."""
    return min(rows, columns) > 1 and (max(rows, columns) <= MOST_ROWS or (rows == columns and rows % 2 == 1))


def _bank_with(first: Offer, near: Mapping[Offer, Stencil]) -> list[Offer]:
    """The arrays that make a bank with the first: its dual, and those with the sizes of these two."""
    lowpasses = {each: as_lowpasses(stencil) for each, stencil in near.items()}
    for other in [*list(near)[1:], first]:
        pairs = (
            [(lowpasses[first][0],) * 2] if other is first else product(lowpasses[first], lowpasses[other])
        )
        most = 0.5 if other is first else MOST_RIPPLE
        if any(min(map(leakage, pair)) < most and are_dual(*pair) for pair in pairs):
            bands = {x: is_highpass(near[x]) for x in near}
            copies = [x for x in near if x not in (first, other) and _is_a_sibling(x, (first, other), bands)]
            return [x for x in near if x in (first, other, *copies)]
    return []


def _is_a_sibling(offer: Offer, pair: Sequence[Offer], bands: Mapping[Offer, bool]) -> bool:
    """Whether it passes the other band than one of the pair, and has most of its sizes."""

    def sizes(each: Offer) -> list[float]:
        values = sorted((abs(x) for row in each.rows or () for x in row if x), reverse=True)
        return [round(x / values[len(values) // 2], 3) for x in values]

    own = sizes(offer)
    return any(
        bands[offer] != bands[each]
        and abs(len(own) - len(other)) < 2
        and sum(x in other for x in own) >= len(own) - 1
        for each in pair
        for other in [sizes(each)]
    )


def _has_the_symmetries_of_a_square(offer: Offer) -> bool:
    """Whether it has an odd size, and is its own transpose and mirror image, but for one slip.

    A fan filter is such a mask with every other row negated.
    """
    given = offer.rows or []
    if len(given) % 2 == 0 or len(given) != len(given[0]):
        return False
    room = 1e-9 * max(abs(x) for row in given for x in row)
    fan = [[x * (-1) ** n for x in row] for n, row in enumerate(given)]
    return any(
        all(
            sum(abs(x - y) > room for x, y in zip(chain(*rows), chain(*image), strict=True)) <= 2
            for image in (zip(*rows, strict=True), rows[::-1])
        )
        for rows in (given, fan)
    )


def _name(bank: Sequence[Offer], place: Location) -> str:
    return "+".join(str(each.label) for each in bank) if all(each.label for each in bank) else place.name


def _filter(name: str, entry: Any, place: Location) -> Filter:
    found = read_array(name, entry, place, 2)
    if found.frame is None or len(found.frame.shape) != 2 or max(found.frame.shape) > MOST_ROWS:
        raise place.error(f"a quincunx mask is an array of up to {MOST_ROWS} x {MOST_ROWS} numbers")
    return found


def _form(filters: Sequence[Filter], place: Location) -> Quincunx:
    if len(filters) > MAX_FILTERS:
        raise place.error(f"a quincunx bank has up to {MAX_FILTERS} masks, and these are {len(filters)}")
    return Quincunx()


def _table(bank: Sequence[Offer], place: Location) -> Table:
    names = [each.label or place.name for each in bank]
    names = [f"{name}[{n}]" if names.count(name) > 1 else name for n, name in enumerate(names)]
    filters = [
        replace(_filter(name, each.value, place), lines=(each.line,) if each.line else ())
        for name, each in zip(names, bank, strict=True)
    ]
    return table_of(_name(bank, place), filters, _form(filters, place), place)


READER = _Reader()
