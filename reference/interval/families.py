"""The catalogue row of the wavelets on the interval."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..interval_bank import IntervalBank
from ..spec import Block, Family, Parameter, Spec

if TYPE_CHECKING:
    from .wavelets import IntervalWavelets

MAX_TAPS = 48
MAX_LENGTH = 512  # of a bank, whose matrices are dense


def is_orthogonal(spec: Spec) -> bool:
    return bool(spec.get("kind") != "biorthogonal")


def wavelets_of(spec: Spec, bits: int) -> IntervalWavelets:
    return _wavelets(spec.get("base"), spec.get("kind"), spec.get("factorisation"), max(bits, 128))


@lru_cache(maxsize=64)
def _wavelets(base: str, kind: str, factorisation: str | None, bits: int) -> IntervalWavelets:
    from .wavelets import IntervalWavelets

    return IntervalWavelets(base, kind, factorisation=factorisation, digits=bits * 302 // 1000)


def _check(values: dict[str, Any]) -> dict[str, Any]:
    from .base import base_of, base_spec

    values = {"kind": "cdv"} | values | {"base": str(base_spec(values["base"]))}
    orthogonal = values["kind"] != "biorthogonal"
    if "factorisation" in values and orthogonal:
        raise InputError("factorisation applies to kind=biorthogonal only")
    if "length" in values and ("edge" in values or values.get("part", "rows") != "rows"):
        raise InputError("length gives the rows of a whole interval: leave out edge and part")
    base_of(values["base"], 64, orthogonal)
    return {name: value for name, value in values.items() if value not in ("lu", "rows")}


def _construct(spec: Spec, bits: int) -> IntervalBank:
    wavelets = wavelets_of(spec, bits)
    return wavelets.edge(spec.get("edge")) if spec.get("edge") else wavelets.bank(spec.get("length"))


def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
    from .listing import blocks_of

    return blocks_of(spec, bits)


INTERVAL = Family(
    "interval",
    "Edge filters that adapt an orthogonal filter or a biorthogonal pair to an interval",
    (
        Parameter(
            "kind",
            "cdv (Cohen, Daubechies and Vial; the default), meyer or biorthogonal",
            "cdv|meyer|biorthogonal",
            False,
        ),
        Parameter(
            "base",
            f"the spec of a filter of at most {MAX_TAPS} taps, such as db3 or bior2.4",
            r"[a-z][a-z0-9.:=-]*",
        ),
        Parameter("edge", "left or right; both by default", "left|right", False),
        Parameter(
            "length", "the samples of a whole interval, in place of edge", range(1, MAX_LENGTH + 1), False
        ),
        Parameter("factorisation", "for a pair: lu (the default), svd or identity", "lu|svd|identity", False),
        Parameter("part", "rows (the default), preconditioner or gram", "rows|preconditioner|gram", False),
    ),
    (
        "interval:kind=cdv,base=db3,edge=left",
        "interval:kind=meyer,base=sym4,edge=right",
        "interval:kind=biorthogonal,base=bior2.4,edge=left",
        "interval:kind=cdv,base=db2,length=16",
    ),
    _construct,
    _check,
    is_classical=False,
    is_enclosed=True,
    blocks=_blocks,
)
