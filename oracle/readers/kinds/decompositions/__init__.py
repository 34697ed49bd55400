"""Finds the lists that are cut from the decomposition sequences of a spline wavelet."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from ....model.forms.decompositions import Decomposition
from ....model.table import Filter, Form, Table
from ...location import Location
from ...numbers import shown
from ..offer import Offer
from ..reader import KindReader, Taken, claimed_spec, table_of
from .signs import is_worth_a_look, values_of


def _table(offer: Offer, form: Decomposition, place: Location) -> Table:
    name = offer.label or place.name
    return table_of(name, [offer.as_filter(name, place)], form, place)


class _Reader(KindReader):
    kind = Decomposition.kind

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterator[Taken]:
        for offer in (each for each in offers if is_worth_a_look(each.label, each.floats or ())):
            from .likeness import best_overlay

            if overlay := best_overlay(offer.floats or ()):
                yield Taken(offer.label or place.name, [offer], partial(_table, offer, overlay.form, place))

    def joined(self, tables: list[Table], place: Location) -> list[Table]:
        """It also finds those that were read as the filters of a spline, or as ordinary ones."""
        claimed = claimed_spec(place)
        lists = (each for table in tables if table.form is None for each in table.filters)
        has_own = bool(claimed and claimed.name == "cardinal") or any(
            isinstance(each.form, Decomposition) for each in tables
        )
        if not (has_own or any(is_worth_a_look(each.name, values_of(each)) for each in lists)):
            return tables
        from .reading import with_decompositions

        return with_decompositions(tables, place)

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        from .likeness import ORDERS

        if (order := str(document.get("order"))) not in map(str, ORDERS):
            raise place.error(f'"order" must be from {ORDERS[0]} to {ORDERS[-1]}, not {shown(order)}')
        return Decomposition(int(order))


READER = _Reader()
