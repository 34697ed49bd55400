"""Lifting ladders: lists of steps, and the constants of the two ladders that codecs spell out."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from .....reference.spec import Spec
from ....model.forms.lifting import Constants, Gain, Steps
from ....model.table import Filter, Form, Table
from ...location import Location
from ..offer import Offer
from ..reader import KindReader, Taken, claimed_spec
from .known import NINE_SEVEN
from .short_lists import is_a_flat_cell, shorts_among


class _Reader(KindReader):
    kind = "lifting"

    def accepts(self, claimed: Spec) -> bool:
        """A ladder may go by the name of its bank."""
        return claimed.family.is_classical or super().accepts(claimed)

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterator[Taken]:
        has_steps = any(map(_may_be_steps, offers))
        if not has_steps and not shorts_among(offers):
            return
        from .constants import constants_among
        from .steps import ladders_of_lists, ladders_of_records, rearranged

        rest = {rearranged(each): each for each in offers}
        claimed = claimed_spec(place)
        finders: list[Callable[[list[Offer]], Iterable[Taken]]] = [
            lambda left: ladders_of_records(left, place),
            lambda left: ladders_of_lists(left, place, bool(claimed and claimed.family.kind)),
            lambda left: constants_among(shorts_among(left), place),
        ]
        for find in finders:
            for taken in list(find(list(rest))):
                yield taken._replace(offers=[rest.pop(each) for each in taken.offers if each in rest])

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        from .documents import form_in

        return form_in(document, filters, place)

    def signs(self, text: str) -> Iterable[range]:
        from .signs import signs_in

        return signs_in(text)

    def is_meant(self, table: Table, speaks_of_wavelets: bool) -> bool:
        """Geometry has the roots of db2's ladder too, and a tracker predicts and updates."""
        if isinstance(form := table.form, Constants):
            has_a_gain = any(isinstance(role, Gain) for each in form.roles for role in each)
            return speaks_of_wavelets or has_a_gain or form.base == NINE_SEVEN.base
        assert isinstance(form, Steps)
        is_called_so = "lift" in f"{table.name} {table.source.path.rpartition('/')[2]}".lower()
        has_indices = all(each.first is not None for each in form.steps)
        return speaks_of_wavelets or is_called_so or has_indices or _has_most_of_nine_seven(table)


def _has_most_of_nine_seven(table: Table) -> bool:
    sizes = [abs(tap.value) for each in table.filters for tap in each.taps if abs(tap.value) < 2]
    return (
        sum(any(abs(float(x) - weight) < 1e-4 for x in sizes) for weight in NINE_SEVEN.weights.values()) > 2
    )


def _may_be_steps(offer: Offer) -> bool:
    """Whether it is called after a step, or is a list of records or of rows that start with a word."""
    if not isinstance(offer.given, (list, tuple)) or not offer.given:
        return "predict" in (offer.label or "").lower()
    row = offer.given[0]
    has_a_word = (
        isinstance(row, (list, tuple)) and bool(row) and isinstance(row[0], str) and row[0][:1].isalpha()
    )
    has_a_word = has_a_word or is_a_flat_cell(offer.given)
    return has_a_word or isinstance(row, Mapping) or "predict" in (offer.label or "").lower()


READER = _Reader()
