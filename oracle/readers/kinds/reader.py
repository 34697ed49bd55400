"""What the reader of a kind does. Its module has one, as `READER`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ....reference.catalogue import known_spec
from ....reference.spec import Spec
from ...model.table import Claims, Filter, Form, Source, Table
from ..arrays import read_array
from ..location import Location
from .offer import Offer


class Taken(NamedTuple):
    """Offers that make one table. If `read` raises InputError, the table is listed as damaged.

    If it returns a text, they are listed as skipped for that reason.
    """

    name: str
    offers: Sequence[Offer]
    read: Callable[[], Table | str]


class KindReader:
    """It runs on every input, so it must turn down other numbers fast, and import little until then."""

    kind: str

    def accepts(self, claimed: Spec) -> bool:
        """Whether lists that are said to be this may be of its kind."""
        return claimed.family.kind == self.kind

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterable[Taken]:
        """The tables among the values of one mapping, grid or scope, which come in their own order."""
        return ()

    def joined(self, tables: list[Table], place: Location) -> list[Table]:
        """All tables of a source, with one table in the place of any that are of its kind together."""
        return tables

    def filter_in_document(self, name: str, entry: Any, place: Location) -> Filter:
        """One filter of a `wavecert-bank` document. By default it is a flat list with its offset."""
        found = read_array(name, entry, place, 1)
        assert found.frame
        if len(found.frame.shape) > 1:
            raise place.error(f"the taps of a {self.kind} table are flat lists")
        return Offer(name, entry["taps"], offset=found.frame.offset[0]).as_filter(name, place)

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        """The form whose `stated` keys the document has. One of `build` has none of them."""
        raise place.error(f"a {self.kind} table cannot be read from a document")

    def signs(self, text: str) -> Iterable[range]:
        """Where a text that is not parsed yet shows such a table. It runs on every file of a repository."""
        return ()

    def is_shown_by(self, values: Sequence[float]) -> bool:
        """Whether a list in such a text is a sign of its table, whatever it is called."""
        return False

    def is_meant(self, table: Table, speaks_of_wavelets: bool) -> bool:
        """Whether its table counts in a file that was found by a search, and not named."""
        return True


def are_of_the_size_of_taps(decimals: Sequence[float]) -> bool:
    """Whether they are below 2, but for one that may have slipped by a power of ten or two."""
    return sum(abs(each) > 2 for each in decimals) < 2 and all(abs(each) < 200 for each in decimals)


def claimed_spec(place: Location) -> Spec | None:
    """What the call, or a key beside the values, says that they are."""
    return place.spec or known_spec(place.claims.name if place.claims else None)


def table_of(name: str, filters: Sequence[Filter], form: Form, place: Location) -> Table:
    """A table with the claims of its place, at the first line that one of its filters has."""
    spots = (each.first_spot for each in filters)
    lines = [*(line for each in filters for line in each.lines), *(each.line for each in spots if each)]
    return Table(
        name,
        Source(place.path, min(lines, default=None)),
        tuple(filters),
        place.claims or Claims(),
        form=form,
    )
