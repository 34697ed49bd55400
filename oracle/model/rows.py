"""Someone's rows, and what their labels say of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...reference.spec import Spec
from .table import Number, Table

FAMILIES = ("interval", "daubechies-ideal")

_EDGES = {"left": "left", "l": "left", "right": "right", "r": "right"}
_LETTERS = {
    **dict.fromkeys(("h", "hedge", "scaling", "lo", "low", "lowpass", "phi"), "H"),
    **dict.fromkeys(("g", "gedge", "wavelet", "wavelets", "hi", "high", "highpass", "psi"), "G"),
}
_DUALS = ("dual", "tilde")
_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")


@dataclass(frozen=True)
class Label:
    edge: str | None = None
    letter: str | None = None  # H for scaling rows, G for wavelet rows
    is_dual: bool = False
    number: int | None = None  # of the row

    def extended(self, text: str) -> "Label":
        """With what a further key or cell adds. A number counts only after the letter."""
        label, words = self, [word.lower() for word in _WORDS.findall(text)]
        for index, word in enumerate(words):
            if word in _EDGES:
                label = replace(label, edge=_EDGES[word])
            elif word in _LETTERS:
                label = replace(label, letter=_LETTERS[word])
            elif word in _DUALS:
                label = replace(label, is_dual=True)
            elif label.letter and index == len(words) - 1 and word.isdecimal() and len(word) < 6:
                label = replace(label, number=int(word))
        return label

    @property
    def band(self) -> str | None:
        """As `build` names it."""
        return self.letter and "dual_" * self.is_dual + self.letter


@dataclass(frozen=True)
class Row:
    """Row `index` of the matrix `owner`; or, without an index, all of that list."""

    owner: str
    index: tuple[int, ...]
    taps: Sequence[Number]
    label: Label
    offset: int | None = None
    places: Sequence[tuple[int, ...]] = ()  # of each tap in `owner`, if that is not stored row by row

    @property
    def line(self) -> int | None:
        return self.taps[0].spot.line if self.taps and self.taps[0].spot else None

    def index_of(self, position: int) -> tuple[int, ...]:
        """Where a tap stands in `owner`, or would."""
        if self.places:
            return self.places[min(max(position, 0), len(self.places) - 1)]
        return (*self.index, min(max(position, 0), len(self.taps)))

    @property
    def name(self) -> str:
        return self.owner + "".join(f"[{i}]" for i in self.index)


@dataclass(frozen=True)
class RowTable(Table):
    """Its `filters` are its `rows`."""

    rows: tuple[Row, ...] = field(default=(), repr=False, hash=False)
    edge: str | None = None  # as labelled
    has_sibling: bool = False  # the other edge came with it, so no claim of one edge can mean both


def has_rows(spec: Spec | None) -> bool:
    return spec is not None and spec.name in FAMILIES
