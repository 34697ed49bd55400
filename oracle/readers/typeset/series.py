"""The taps of one filter as they are printed, and which of several readings makes filters of them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from ....reference.errors import InputError
from ...model.table import LayoutDoubt, Number
from ..labels import Labelled, Role
from ..numbers import parse_number
from ..terms import negated, times
from .captions import Caption
from .tokens import Kind, Token

_LEAST_ROOM = 1e-9  # of the largest tap. Books print more digits than are right
_MOST_ROOM = 2e-3
_HIGHPASS_LETTERS = ("g", "g_n", "g(n)", "g[n]", "h1", "g1")

_UNSTATED_SIGNS = LayoutDoubt(
    "nothing says which taps of a pair of indices have opposite signs",
    "an antisymmetric highpass",
    "Give all its taps",
)


class Entry(NamedTuple):
    """A tap, and the one or two indices that it stands for."""

    times: tuple[int, ...]
    token: Token


@dataclass
class Series:
    entries: list[Entry]
    caption: Caption = field(default_factory=lambda: Caption(""))
    doubt: LayoutDoubt | None = None

    @classmethod
    def counted(cls, tokens: Sequence[Token], caption: Caption | None = None) -> "Series":
        return cls([Entry((i,), x) for i, x in enumerate(tokens) if x.text], caption or Caption(""))

    @property
    def merit(self) -> int:
        """One point if it stops one end of the band to its last digit, and one if it is normalised so."""
        return self._measures()[0]

    @property
    def leakage(self) -> float:
        return self._measures()[1]

    @property
    def is_lowpass(self) -> bool:
        at_zero, at_pi = _gains(self._floats(self._is_antisymmetric()))
        return at_zero > at_pi

    def has_the_gain_of(self, bands: int) -> bool:
        """The squared sum of an orthogonal lowpass, over its energy, is the number of bands."""
        taps = list(self._floats(False).values())
        energy = sum(tap * tap for tap in taps)
        return bool(energy) and abs(sum(taps) ** 2 / energy - bands) < 0.5

    def _measures(self) -> tuple[int, float]:
        taps = self._floats(self._is_antisymmetric())
        if len(taps) < 2 or not (largest := max(map(abs, taps.values()))):
            return 0, 1.0
        stop, gain = sorted(_gains(taps))
        places = max(
            len(x[1]) if (x := re.search(r"\.([0-9]+)", each.token.text)) else 0 for each in self.entries
        )
        unit = 10.0**-places if places or largest > 64 else 0
        room = len(taps) * min(max(unit, _LEAST_ROOM * largest), _MOST_ROOM * largest)
        return (stop <= room) + (_off_scale(gain) * gain < room), stop / gain if gain else 1.0

    def _floats(self, is_antisymmetric: bool) -> dict[int, float]:
        return {
            time: -_float(entry.token) if _is_negated(entry, time, is_antisymmetric) else _float(entry.token)
            for entry in self.entries
            for time in entry.times
        }

    def _is_antisymmetric(self) -> bool:
        """A symmetric filter of even length stops pi, so a highpass of such pairs has to change its sign."""
        if not self.entries or any(len(x.times) < 2 or x.token.has_both_signs for x in self.entries):
            return False
        if (role := self.caption.role) and role.band:
            return role.band == "hi"
        if len(self.entries) < 2 or sum(self.entries[0].times) % 2 == 0:
            return False
        as_high, as_low = (_off_scale(max(_gains(self._floats(each)))) for each in (True, False))
        return as_high < _MOST_ROOM and (as_low > _MOST_ROOM or self.caption.name in _HIGHPASS_LETTERS)

    def labelled(self, name: str | None, role: Role | None, factor: Number | None) -> Labelled:
        """The whole filter. An index that is left out has the tap 0."""
        line, is_antisymmetric = self.entries[0].token.row.source.line, self._is_antisymmetric()
        taps: dict[int, Number] = {}
        try:
            for entry in self.entries:
                if entry.token.has_both_signs and len(entry.times) < 2:
                    entry.token.row.number(entry.token.text)
                tap = entry.token.row.number(entry.token.unsigned)
                for each in filter(None, (self.caption.factor, factor)):
                    tap = times(tap, each)
                for time in entry.times:
                    is_negated = tap.value and _is_negated(entry, time, is_antisymmetric)
                    taps[time] = negated(tap) if is_negated else tap
        except InputError as error:
            return Labelled(name, [], line, error=error, role=role)
        whole = [taps.get(time) or parse_number("0") for time in range(min(taps), max(taps) + 1)]
        doubt = self.doubt or (_UNSTATED_SIGNS if is_antisymmetric and not (role and role.band) else None)
        return Labelled(name, whole, line, min(taps), doubt=doubt, role=role)

    def mirrored(self, length: int, is_centre_first: bool) -> "Series":
        """As one side of a filter of this length, about the index 0 or 1/2."""
        tokens = [each.token for each in self.entries][:: 1 if is_centre_first else -1]
        pairs = [(k, -k) if length % 2 else (k + 1, -k) for k in range(len(tokens))]
        return replace(
            self, entries=[Entry(tuple(dict.fromkeys(x)), y) for x, y in zip(pairs, tokens, strict=True)]
        )

    @property
    def fall(self) -> int:
        """How many more of its taps are smaller than one before them, than are larger."""
        sizes = [abs(_float(each.token)) for each in self.entries]
        sizes = list(takewhile(math.isfinite, sizes[:64]))
        return sum((x > y) - (x < y) for i, x in enumerate(sizes) for y in sizes[i + 1 :])


def _gains(taps: dict[int, float]) -> tuple[float, float]:
    return abs(sum(taps.values())), abs(sum(-tap if time % 2 else tap for time, tap in taps.items()))


def _off_scale(gain: float) -> float:
    """How far it is from a power of sqrt 2, as a share of itself."""
    return abs(1 - 2 ** (round(2 * math.log2(gain)) / 2 - math.log2(gain))) if gain else 1.0


def _is_negated(entry: Entry, time: int, is_antisymmetric: bool) -> bool:
    """The upper sign of ± or ∓ goes with the first index."""
    is_first, text = time == entry.times[0], entry.token.text
    if text.startswith(("±", "∓")):
        return is_first == text.startswith("∓")
    return is_antisymmetric and not is_first


def _float(token: Token) -> float:
    """0 for a damaged tap, or one that floats cannot hold."""
    with suppress(InputError, OverflowError):
        try:
            value = float(token.unsigned)
        except ValueError:
            value = float(parse_number(token.unsigned).value)
        return value if abs(value) < 1e100 else 0.0
    return 0.0


def are_indices(times: Sequence[tuple[int, ...]]) -> bool:
    """Whether there are several, none comes twice, and at most half are left out."""
    flat = [time for each in times for time in each]
    return 1 < len(flat) == len(set(flat)) and max(flat) - min(flat) < 2 * len(flat)


def is_long(token: Token) -> bool:
    """Whether it is written as no index, order or length is."""
    return token.kind is Kind.TAP and bool(re.search(r"\.[0-9_]{3}|[/√(]|frac", token.text))


def merit_of(lists: Sequence[Series]) -> int:
    return sum(each.merit for each in lists)
