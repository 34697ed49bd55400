"""Right tables with one slip of the pen."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal

from hypothesis import assume, strategies as st

from ...reference.errors import InputError, whole_number
from ...reference.two_channel import ROLES
from . import banks
from .styles import Convention

Digits = tuple[int, ...]

# Each takes the digits of a tap and a place in them.
_MISSPELLINGS: dict[str, Callable[[Digits, int], Digits]] = {
    "wrong-digit": lambda x, i: (*x[:i], (x[i] + 3) % 10, *x[i + 1 :]),
    "transposed-digits": lambda x, i: (*x[:i], x[i + 1], x[i], *x[i + 2 :]),
    "doubled-digit": lambda x, i: (*x[: i + 1], *x[i:-1]),
    "dropped-digit": lambda x, i: (*x[:i], *x[i + 1 :], 0),
}
KINDS = ("sign", *_MISSPELLINGS, "power-of-ten", "swapped", "missing")
# A slip is at least 1000 units of the last digit of the largest tap, so that rounding cannot explain it.
_MARGIN = 3


@dataclass(frozen=True)
class PlantedFault:
    """`filters` is `original` with one slip, at `index` of `filter`. A swap also moves the next tap."""

    spec: str
    kind: str
    filter: str
    index: int
    filters: dict[str, list[Decimal]]
    original: dict[str, list[Decimal]]


def planted_faults(
    specs: st.SearchStrategy[str] | None = None, *, kinds: Collection[str] = KINDS, digits: int = 12
) -> st.SearchStrategy[PlantedFault]:
    """The four filters of a classical bank to `digits` significant digits, with one tap plainly wrong."""
    whole_number("digits", digits, 6, 100)
    chosen = [kinds] if isinstance(kinds, str) else list(kinds)
    if not chosen or not set(chosen) <= set(KINDS):
        raise InputError(f"kinds cannot be {kinds!r}: give some of {', '.join(KINDS)}")
    return _planted(banks.specs(20) if specs is None else specs, [k for k in KINDS if k in chosen], digits)


@st.composite
def _planted(draw: st.DrawFn, specs: st.SearchStrategy[str], kinds: list[str], digits: int) -> PlantedFault:
    spec, kind, role = draw(specs), draw(st.sampled_from(kinds)), draw(st.sampled_from(ROLES))
    original = Convention(digits=digits).write(spec)
    taps = original[role]
    least = Decimal(1).scaleb(max(map(abs, taps)).adjusted() - digits + 1 + _MARGIN)
    slips = [
        (index, instead)
        for index, tap in enumerate(taps)
        if abs(tap) >= least
        for instead in _slips(kind, taps[index : index + 2])
        if not instead or abs(instead[0] - tap) >= least
    ]
    assume(slips)
    index, instead = draw(st.sampled_from(slips))
    wrong = [*taps[:index], *instead, *taps[index + max(len(instead), 1) :]]
    filters = {name: wrong if name == role else list(each) for name, each in original.items()}
    return PlantedFault(spec, kind, role, index, filters, original)


def _slips(kind: str, taps: list[Decimal]) -> list[list[Decimal]]:
    """Each way to put other taps in the place of the first, or of both if they are swapped."""
    sign, figures, exponent = taps[0].as_tuple()
    if kind in _MISSPELLINGS:
        spellings = (_MISSPELLINGS[kind](figures, place) for place in range(1, len(figures) - 1))
        return [[Decimal((sign, each, int(exponent)))] for each in spellings]
    others: dict[str, list[list[Decimal]]] = {
        "sign": [[taps[0].copy_negate()]],
        "power-of-ten": [[Decimal((sign, figures, int(exponent) + by))] for by in (-1, 1)],
        # To swap opposite taps may only reverse the filter, which in Haar's bank is a convention.
        "swapped": [taps[::-1]] if sum(taps) else [],
        "missing": [[]],
    }
    return others[kind]
