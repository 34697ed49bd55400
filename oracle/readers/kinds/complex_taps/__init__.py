"""Finds filters with complex taps: lists of complex numbers, and pairs of lists that hold their parts."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from .....reference.spec import Spec
from ....model.table import Filter, Form, Table
from ...labels import names_taps
from ...location import Location
from ..offer import Offer
from ..reader import KindReader, Taken
from .evidence import are_dual, shows_a_filter, signs_in
from .lists import complex_lists


class _Reader(KindReader):
    kind = "complex"

    def accepts(self, claimed: Spec) -> bool:
        """Under any name, since no other reader can take an imaginary part."""
        return True

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterable[Taken]:
        if not (lists := complex_lists(offers, place)):
            return ()
        from .banks import banks_of

        return banks_of(lists, offers, place)

    def filter_in_document(self, name: str, entry: Any, place: Location) -> Filter:
        from .banks import filter_in_document

        return filter_in_document(name, entry, place)

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        from ....model.forms.complex_taps import ComplexTaps

        return ComplexTaps()

    def signs(self, text: str) -> Iterable[range]:
        return signs_in(text)

    def is_meant(self, table: Table, speaks_of_wavelets: bool) -> bool:
        from ....model.forms.complex_taps import floats_of

        is_named = speaks_of_wavelets and any(each.band or names_taps(each.name) for each in table.filters)
        lists = list(map(floats_of, table.filters))
        return (
            is_named or any(map(shows_a_filter, lists)) or any(are_dual(*x) for x in combinations(lists, 2))
        )


READER = _Reader()
