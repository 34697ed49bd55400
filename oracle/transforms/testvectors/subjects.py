"""The wavelets and modes that a file has cases for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ....reference.transform.modes import MODES
from ....reference.two_channel import ROLES
from . import definitions
from .expected import spelled

Filters = Sequence[Sequence[float]]


@dataclass(frozen=True)
class Selection:
    """What the caller asked for. `banks` has the four filters by the wavelet's name."""

    banks: Mapping[str, Filters]
    ladders: Sequence[str]
    modes: Sequence[str]


@dataclass(frozen=True)
class Subject:
    """One wavelet in one mode. An integer ladder has no filters."""

    wavelet: str
    mode: str
    filters: Filters = ()

    @property
    def taps(self) -> int:
        return len(self.filters[0])


@dataclass(frozen=True)
class Scheme:
    """Transforms by filters in these modes, with what their files say of filters and tolerances."""

    modes: Mapping[str, str]
    preamble: Sequence[str] = definitions.OF_FILTERS
    passing: Sequence[str] = (*definitions.ABSOLUTE, *definitions.OF_PRECISIONS)

    def subjects(self, selection: Selection) -> Iterator[Subject]:
        """The part of the selection that the scheme is defined on."""
        for (name, filters), mode in product(selection.banks.items(), selection.modes):
            if mode in self.modes:
                yield Subject(name, mode, filters)

    def tables(self, subjects: Sequence[Subject]) -> dict[str, Any]:
        """The keys of a document that define the names in its cases."""
        return {
            "modes": {each.mode: self.modes[each.mode] for each in subjects},
            "filters": {each.wavelet: by_role(each.filters) for each in subjects if each.filters},
        }


DECIMATED = Scheme({mode: definitions.OF_MODES[mode] for mode in MODES})


def by_role(filters: Filters) -> dict[str, list[str]]:
    """The four filters as a document writes them."""
    return dict(zip(ROLES, spelled(filters), strict=True))
