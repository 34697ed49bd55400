"""Which transforms give bands of the printed lengths."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from ....reference.errors import InputError
from ...model.printed_output import APPROX, Place, Printed, PrintedOutput, pyramid
from ..schemes.enclosure import Array

LONGEST_FILTER = 102
SPARE = 3  # by how much a padding may exceed the length of the filter

Mask = NDArray[numpy.bool_]  # picks among the values of all bands
Paddings = tuple[int, int]
# Both bands are equally long, unless they share an odd number of samples between them.
_PADDINGS = ((1, 1), (1, 0), (0, 1), (0, 0), *((each, each) for each in range(2, LONGEST_FILTER + SPARE + 1)))


class Layout(NamedTuple):
    """How the lengths of the bands follow from that of the signal."""

    paddings: Paddings = (1, 1)
    doubled: bool = False  # the signal and its mirror image are one period
    undecimated: bool = False

    def length_at(self, size: int, place: Place) -> int:
        """The length of a band, for a signal of this size."""
        if self.undecimated:
            return size
        size *= 1 + self.doubled
        for _ in range(place.level - 1):
            size = (size + self.paddings[APPROX]) // 2
        return (size + self.paddings[place.band]) // 2


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The printed lists, at the places that they are taken to have."""

    signal: Printed
    bands: Mapping[Place, Printed]
    labels: Mapping[Place, Place]  # the place that the label of each claims
    layouts: tuple[Layout, ...]

    @property
    def level(self) -> int:
        return max(place.level for place in self.bands)

    @cached_property
    def values(self) -> Array:
        """Of all bands, one after the other."""
        return numpy.concatenate([band.values for band in self.bands.values()])

    @cached_property
    def units(self) -> Array:
        """Likewise."""
        return numpy.concatenate([band.units for band in self.bands.values()])

    @property
    def exchanged(self) -> bool:
        return any(place != label for place, label in self.labels.items())

    def layouts_for(self, length: int, mode: str) -> list[Layout]:
        """Those that such a filter can have in this mode, one for each way down the levels."""
        if mode == "periodization":
            return [each for each in self.layouts if each.paddings == (1, 1) and not each.doubled]
        plain = [
            x for x in self.layouts if not (x.doubled or x.undecimated) and x.paddings[0] <= length + SPARE
        ]
        usual = [each for each in plain if each.paddings[0] in (1, length - 1)]
        different: dict[tuple[int, ...], Layout] = {}
        for each in sorted(usual, key=lambda each: each.paddings != (length - 1,) * 2) or plain[:1]:
            sizes = (each.length_at(len(self.signal), Place(level, APPROX)) for level in range(1, self.level))
            different.setdefault(tuple(sizes), each)
        return [*different.values(), *(x for x in self.layouts if x.doubled and mode == "symmetric")]


def arrangements(output: PrintedOutput) -> list[Arrangement]:
    """As labelled, and exchanged. If no transform has such lengths, that is an InputError."""
    size, found = len(output.signal), []
    every = [*map(Layout, _PADDINGS), Layout(doubled=True), Layout(undecimated=True)]
    for labels in _orders(output):
        bands = {place: output.bands[label] for place, label in labels.items()}
        layouts = tuple(
            x for x in every if all(x.length_at(size, place) == len(bands[place]) for place in bands)
        )
        if layouts:
            found.append(Arrangement(output.signal, bands, labels, layouts))
    if not found:
        raise InputError(_impossible(output))
    return found


def _orders(output: PrintedOutput) -> Iterator[dict[Place, Place]]:
    labels = list(output.bands)
    yield {label: label for label in labels}
    if output.level == 1:
        yield {Place(1, 1 - label.band): label for label in labels}
    elif labels == pyramid(output.level):
        yield dict(zip(labels, reversed(labels), strict=True))


def _impossible(output: PrintedOutput) -> str:
    size, level = len(output.signal), output.level
    lengths = ", ".join(f"{place.name(level)} has {len(band)}" for place, band in output.bands.items())
    halved, padded = (
        " + ".join(str(Layout((padding, padding)).length_at(size, place)) for place in output.bands)
        for padding in (1, 3)
    )
    is_shorter = level == 1 and max(map(len, output.bands.values())) < size // 2
    advice = "if these are bands of a deeper level, say which, as in cA2 and cD2" if is_shorter else None
    return (
        f"the lengths of the bands are impossible for a signal of {size} samples: {lengths} values. "
        f"Periodization gives {halved}, and a filter of 4 taps in the other modes {padded}: "
        f"{advice or 'check that no value is missing'}"
    )
