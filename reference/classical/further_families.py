"""The catalogue rows of the orthogonal families that MATLAB has and PyWavelets lacks.

None is listed by its length, since every table of that length would then pay for building it.
"""

import heapq
from collections.abc import Hashable, Sequence
from typing import Any

from ..bank import FilterBank
from ..errors import InputError
from ..spec import Family, Parameter, Spec
from . import symlets
from .daubechies import daubechies
from .families import COIF, DB, SYM, Members
from .han_designs import HAN_DESIGNS

FK_LENGTHS = range(4, 101, 2)
BL_ORDERS = range(4, 14)  # bl14, bl18 and bl20 count taps
SIX_TAP_HAN = COIF.spec(order=1, solution=2)
FK_PEAKS = range(6)  # where the three largest taps are, at any length


def _fejer_korovkin(spec: Spec, bits: int) -> FilterBank:
    from .fejer_korovkin import fejer_korovkin

    return fejer_korovkin(spec.get("taps"), bits)


def _han(spec: Spec, bits: int) -> FilterBank:
    from .han import han

    return han(spec.get("order"), spec.get("moments"), bits)


def _best_roots(order: int) -> tuple[bool, ...]:
    from .best_localised import outside_roots

    return outside_roots(order)


def _may_peak_in(taps: Sequence[float], places: range) -> bool:
    """Whether two of the three largest taps are there, from either end. A slip may move the third."""
    peaks = heapq.nlargest(3, range(len(taps)), key=lambda k: abs(taps[k]))
    return any(sum(abs(end - k) in places for k in peaks) > 1 for end in (0, len(taps) - 1))


def _fk_deduced(taps: Sequence[float]) -> Members:
    lengths = (len(taps), len(taps) + 1, len(taps) - 1) if _may_peak_in(taps, FK_PEAKS) else ()
    return [{"taps": length} for length in lengths if length in FK_LENGTHS]


def _han_deduced(taps: Sequence[float]) -> Members:
    return [
        {"order": order, "moments": moments}
        for (order, moments), (length, centre, _) in HAN_DESIGNS.items()
        if order > 2  # which is found as a coiflet
        and abs(length - len(taps)) <= 1
        and _may_peak_in(taps, range(centre - 1, centre + 2))
    ]


def _check_han(values: dict[str, Any]) -> dict[str, Any]:
    if (values["order"], values["moments"]) not in HAN_DESIGNS:
        names = ", ".join(f"han{order}.{moments}" for order, moments in HAN_DESIGNS)
        raise InputError(f"the two numbers alone define no filter: give one of {names}")
    return values


def _han_identity(spec: Spec) -> tuple[Hashable, Hashable]:
    return COIF.identity(SIX_TAP_HAN) if spec.get("order") == 2 else (spec, spec)


def _han_synonyms(spec: Spec) -> list[Spec]:
    if spec == SIX_TAP_HAN:
        return [HAN.spec(order=2, moments=3)]
    return [SIX_TAP_HAN] if spec.name == "han" and spec.get("order") == 2 else []


def _as_a_factor(spec: Spec) -> Spec:
    """The symlet, if it is that in either orientation, or else the factor with its roots."""
    order, roots = spec.get("order"), _best_roots(spec.get("order"))
    if len({a == b for a, b in zip(roots, symlets.outside_roots(order), strict=True)}) == 1:
        return SYM.spec(order=order)
    return DB.spec(order=order, roots="".join("io"[each] for each in roots))


def _bl_identity(spec: Spec) -> tuple[Hashable, Hashable]:
    factor = _as_a_factor(spec)
    return factor.family.identity(factor)


def _bl_synonyms(spec: Spec) -> list[Spec]:
    """A symlet gets no further name: every table of one would pay for the search."""
    if spec.name == "bl":
        return [_as_a_factor(spec)]
    is_factor = spec.name == "db" and spec.get("roots") and spec.get("order") in BL_ORDERS
    return [BEST_LOCALISED.spec(order=spec.get("order"))] if is_factor else []


FEJER_KOROVKIN = Family(
    "fk",
    "Fejer-Korovkin filters: orthogonal, and near the ideal lowpass at the cost of vanishing moments",
    (Parameter("taps", "the even length", FK_LENGTHS),),
    ("fk4", "fk6", "fk8", "fk14", "fk18", "fk22"),
    _fejer_korovkin,
    deduced=_fk_deduced,
    drift=1e-4,
)

HAN: Family = Family(
    "han",
    "Han's four orthogonal filters with linear-phase moments",
    (
        Parameter("order", "the number of sum rules", range(2, 6)),
        Parameter("moments", "the number of linear-phase moments", range(3, 6)),
    ),
    tuple(f"han{order}.{moments}" for order, moments in HAN_DESIGNS),
    _han,
    check=_check_han,
    identity=_han_identity,
    deduced=_han_deduced,
    synonyms=_han_synonyms,
    drift=1e-4,
)

BEST_LOCALISED: Family = Family(
    "bl",
    "The spectral factor whose scaling function has the least variance; but bl14, bl18 and bl20 count taps",
    (Parameter("order", "N, the number of vanishing moments", BL_ORDERS),),
    ("bl7", "bl9", "bl10"),
    lambda spec, bits: daubechies(spec.get("order"), bits, _best_roots(spec.get("order"))),
    identity=_bl_identity,
    synonyms=_bl_synonyms,
)
