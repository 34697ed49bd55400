"""Tells a bank that was mended, or given more digits, from another bank in its place.

This is a judgement in short decimals. It can make a run fail, and never makes a table pass.
"""

import re
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from itertools import product, zip_longest

from flint import fmpq

from ...reference.catalogue import specs_called
from ...reference.errors import InputError
from ..kernel.tolerance import COARSEST

DIGITS = 15  # that are stored of a tap
# Taps below this share of the largest would agree by chance.
TELLING = Decimal("0.01")
# So many of the largest taps of each filter are tried as the pair that fixes a change of scale.
ANCHORS = 3

_ARITHMETIC = Context(prec=2 * DIGITS, Emin=-(10**9), Emax=10**9)
_COARSEST = Decimal(int(COARSEST.p)) / int(COARSEST.q)
_ZERO = Decimal()
_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,6})?"
_STORED = re.compile(rf"(?:{_NUMBER} )+within {_NUMBER}")


@dataclass(frozen=True)
class Fingerprint:
    """The taps of one filter, times their common factor, and how far rounding may have moved each."""

    taps: tuple[Decimal, ...]
    radius: Decimal

    @classmethod
    def of(cls, taps: Sequence[fmpq], factor_square: fmpq, radius: Decimal | None) -> "Fingerprint":
        """The fingerprint of exact taps. Without a radius they are only as good as an imprecise table."""
        with localcontext(_ARITHMETIC):
            factor = _decimal(factor_square).sqrt()
            values = [_decimal(tap) * factor for tap in taps]
            largest = max(map(abs, values))
            radius = largest * _COARSEST if radius is None else max(radius, largest.scaleb(2 - DIGITS))
        with localcontext(_ARITHMETIC, prec=DIGITS):
            return cls(tuple(value.normalize() for value in values), Decimal(f"{radius:.2e}").normalize())

    @classmethod
    def parse(cls, text: str) -> "Fingerprint":
        """The fingerprint that `str` wrote. Any other text raises ValueError."""
        if not _STORED.fullmatch(text):
            raise ValueError(text)
        *taps, _, radius = text.split()
        return cls(tuple(map(Decimal, taps)), Decimal(radius))

    def __str__(self) -> str:
        return " ".join([*map(str, self.taps), "within", str(self.radius)]).lower()


def replaced_filters(old: Mapping[str, Fingerprint], new: Mapping[str, Fingerprint]) -> list[str]:
    """The names of the filters whose taps differ by more than rounding. Zeros at the ends do not count."""
    with localcontext(_ARITHMETIC):
        return [name for name in old if name in new and not _is_same(old[name], new[name])]


def is_mended_form(old: Collection[Fingerprint], new: Collection[Fingerprint]) -> bool:
    """Whether at least half of the telling taps were there before, in any order, sign, scale and filter."""
    with localcontext(_ARITHMETIC):
        shares = [max((_shared(before, now) for before in old), key=_surplus) for now in new]
    return sum(map(_surplus, shares)) >= 0


def is_same_spec(old: str, names: Collection[str]) -> bool:
    """Whether one of these names is the recorded match, but for the side and the length of a cut."""
    return _uncut(old) in map(_uncut, names)


def is_claimed(claims: Collection[str], names: Collection[str]) -> bool:
    """Whether one of these names is a meaning of a name that the table was wrongly given."""
    for claim in claims:
        try:
            if any(is_same_spec(str(spec), names) for specs in specs_called(claim) for spec in specs):
                return True
        except InputError:  # beyond the catalogue, so no match can be it
            continue
    return False


def _uncut(spec: str) -> str:
    return re.sub(r"[:,](taps=[0-9]+|part=half)", "", spec).replace("rbio", "bior")


def _decimal(value: fmpq) -> Decimal:
    return Decimal(int(value.p)) / int(value.q)


def _is_same(old: Fingerprint, new: Fingerprint) -> bool:
    room = old.radius + new.radius
    short, long = sorted((old.taps, new.taps), key=len)
    return any(
        all(abs(a - b) <= room for a, b in zip_longest((_ZERO,) * shift + short, long, fillvalue=_ZERO))
        for shift in range(len(long) - len(short) + 1)
    )


def _surplus(share: tuple[int, int]) -> int:
    agreeing, count = share
    return 2 * agreeing - count


def _shared(old: Fingerprint, new: Fingerprint) -> tuple[int, int]:
    """How many telling taps agree in size at the best scale, and how many there are."""
    before, now = (sorted(abs(tap) for tap in each.taps if tap) for each in (old, new))
    if not before or not now:
        return 0, len(now)
    least = now[-1] * TELLING
    fitted = {b / a for a, b in product(before[-ANCHORS:], now[-ANCHORS:])}
    now = now[bisect_left(now, least) :]

    def at(scale: Decimal) -> tuple[int, int]:
        left = [size for tap in before if (size := tap * scale) >= least]
        count, agreeing = max(len(left), len(now)), 0
        room = max(min(old.radius * scale, least), now[-1] * _COARSEST)
        for tap in now:
            place = bisect_left(left, tap - room)
            if place < len(left) and left[place] <= tap + room:
                agreeing += 1
                del left[place]
        # The tap that a scale was fitted to agrees by construction.
        return agreeing - (scale != 1), count

    return max(map(at, [Decimal(1), *sorted(fitted)]), key=_surplus)
