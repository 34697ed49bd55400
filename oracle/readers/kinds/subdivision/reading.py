"""Which lists are interpolating masks, or their midpoint weights."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from .....reference.algebra.rounding import SINGLE
from ....model.forms.subdivision import STORAGES, WHOLE, Mask
from ....model.table import Filter, Form, Table
from ...labels import are_two_sides
from ...likeness import Profile
from ...location import Location, try_list
from ..offer import Offer
from ..reader import KindReader, Taken, claimed_spec, table_of
from .likeness import (
    Overlay,
    as_any_mask,
    as_deslauriers_dubuc,
    floats_in,
    has_a_ripple,
    has_a_weight_in_use,
    is_a_half_band,
    is_saturated,
    lacks_its_centre,
    may_be_a_stencil,
    may_be_chance,
    mirrored_repairs,
    order_of,
)

_NAME = re.compile(
    r"mask|subdiv|interp|mid.?point|refine|dubuc|(?:four|six|[468]).?p(?:oin)?t", re.IGNORECASE
)
_SCHEME = re.compile(r"subdiv|dubuc|(?:mid|four|six|[46]).?p(?:oin)?t", re.IGNORECASE)
_MASK = re.compile(r"mask|subdiv|refine|dubuc", re.IGNORECASE)
_MADE_FROM_IT = re.compile(r"hi|hp|wave|detail|pred", re.IGNORECASE)
HALF_BAND = "it is a half-band filter that is not known as a mask, and no equation defines it"
STENCIL = "it is a mask that is cut short or in another order, as the program may mean it to be"
_WORDS = ("ubuc", "UBUC", "ubdiv", "UBDIV")
# One slip leaves an inner weight of four points, and an outer one.
_THEN = r"\.?0?f?[\s,;]+(?:0\.?0?f?[\s,;]+)?"
_INNER_WEIGHT = re.compile(
    rf"9(?<![\w.-]9)(?:\.?0?f? ?/ ?(?:16|32)\b|{_THEN}-1\b)|-1{_THEN}9\b|\.5625|\.28125"
)
_OUTER_WEIGHT = re.compile(r"- ?(?:1(?![0-9])|0?\.0625|0?\.03125)")
REACH = 200  # characters


class _Reader(KindReader):
    kind = Mask.kind

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterator[Taken]:
        is_claimed = claimed_spec(place) is not None
        for offer in offers:
            name = offer.label or place.name
            if offer.floats and not offer.damage:
                form = _form_of(offer, name, is_claimed, place)
                if not (form or is_claimed) and is_a_half_band(offer.floats):
                    form = HALF_BAND
                if form and (is_claimed or not _has_a_partner(offer, offers, place)):
                    yield Taken(name, [offer], partial(_table, name, offer, offer.value, form, place))
            elif not offer.damage and place.layout in (None, "rows") and (rows := _rows_of_masks(offer)):
                for row, form in rows.items():
                    own = f"{name}[{row}]"
                    yield Taken(own, [offer], partial(_table, own, offer, offer.value[row], form, place))

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        if len(filters) > 1 or (storage := document.get("storage", WHOLE)) not in STORAGES:
            raise place.error(f'a mask is one list, and its "storage" is one of {", ".join(STORAGES)}')
        return Mask(storage)

    def signs(self, text: str) -> Iterator[range]:
        """Four points, which take a word beside them."""
        inner = _INNER_WEIGHT.finditer(text) if any(word in text for word in _WORDS) else ()
        return (range(*x.span()) for x in inner if _OUTER_WEIGHT.search(_around(x.start(), text)))

    def is_shown_by(self, values: Sequence[float]) -> bool:
        return has_a_weight_in_use(values) and as_deslauriers_dubuc(values, fewest=6) is not None

    def is_meant(self, table: Table, speaks_of_wavelets: bool) -> bool:
        """The weights of four points are also those of Catmull and Rom, and of many a stencil."""
        overlay = as_deslauriers_dubuc(floats_in(table.filters[0]))
        return (
            speaks_of_wavelets
            or bool(_NAME.search(table.name))
            or (overlay is not None and overlay.points > 4)
        )


def _around(place: int, text: str) -> str:
    return text[max(place - REACH, 0) : place + REACH]


def _form_of(offer: Offer, name: str, is_claimed: bool, place: Location) -> Mask | str | None:
    """How the list holds a mask, or why it is skipped. None if it could be chance, or is another filter."""
    values, is_code = offer.floats or [0.0], offer.is_code
    # A slip may take the one minus sign of three weights. But a program may well store their sizes.
    if not (is_claimed or min(values) < 0 < max(values) or (len(values) == 3 and not is_code)):
        return None
    is_named = bool(_NAME.search(name))
    if overlay := as_deslauriers_dubuc(values, 2 if is_claimed else 4):
        if is_code and not is_claimed and may_be_a_stencil(values, overlay):
            return STENCIL
        is_in_doubt = (
            (lacks_its_centre(values, overlay) and not _is_called_a_lowpass_mask(name))
            or is_saturated(values, overlay)
            or (is_code and _may_be_meant_so(values, overlay, name, place))
        )
        return overlay.form if is_claimed or not is_in_doubt else None
    for each in [values, *(mirrored_repairs(values) if is_named and any(values) else ())]:
        if overlay := as_any_mask(each):
            order, is_whole = order_of(overlay.mask(each)), overlay.form.storage == WHOLE
            is_telling = is_whole and (order > 3 or (order > 1 and (is_named or not is_code)))
            if is_claimed and order > 1:
                return overlay.form
            if (is_telling or (is_named and order > 3)) and not has_a_ripple(
                each, overlay, _unit(offer, place)
            ):
                return overlay.form
    return None


def _may_be_meant_so(values: Sequence[float], overlay: Overlay, name: str, place: Location) -> bool:
    """Whether a program may have its reasons for a list that is one slip from a mask."""
    # A mesh has many short lists of indices, with -1 for none.
    are_whole = all(each % 1 == 0 for each in values)
    is_named = _SCHEME.search(name) if are_whole else _NAME.search(name) or _NAME.search(place.name)
    return not is_named and may_be_chance(values, overlay)


def _is_called_a_lowpass_mask(name: str) -> bool:
    return bool(_MASK.search(name)) and not _MADE_FROM_IT.search(name)


def _unit(offer: Offer, place: Location) -> float:
    """At least what rounding may have cost its largest number."""
    taps = try_list(None, offer.value, place).taps
    digits = max(min(tap.digits, 7 if tap.binary is SINGLE else 15) for tap in taps)
    return float(max(abs(tap.value) for tap in taps)) * 10.0 ** (1 - digits)


def _rows_of_masks(offer: Offer) -> dict[int, Mask]:
    """By their numbers, if they are masks of several orders. The row of two points may be among them."""
    forms = {}
    for number, row in enumerate(offer.rows or ()):
        if (overlay := as_deslauriers_dubuc(row, 2) if any(row) else None) is None:
            return {}
        forms[number] = overlay
    are_distinct = len({each.points for each in forms.values()}) == len(forms) > 1
    return {n: each.form for n, each in forms.items()} if are_distinct else {}


def _has_a_partner(offer: Offer, offers: Sequence[Offer], place: Location) -> bool:
    """Whether it is a filter of a bank, as the mask of four points is in the 13/7 pair."""
    others = [each for each in offers if each is not offer and any(each.floats or ())]
    if offer.role.side or (
        offer.role.band and any(x.role.band and x.role.stem == offer.role.stem for x in others)
    ):
        return bool(others)
    own, *profiles = (Profile.of(try_list(None, each.value, place).taps) for each in (offer, *others))
    return any(
        own.pairs_with(each)
        or (are_two_sides(offer.label or "", other.label or "") and own.may_be_a_damaged_dual_of(each))
        for other, each in zip(others, profiles, strict=True)
    )


def _table(name: str, offer: Offer, items: Any, form: Mask | str, place: Location) -> Table | str:
    if isinstance(form, str):
        return form
    return table_of(name, [offer.as_filter(name, place, items)], form, place)


READER = _Reader()
