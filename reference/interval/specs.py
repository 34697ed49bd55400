"""From a spec of the family `interval` to its wavelets, which are imported only when needed."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from ..spec import Spec

if TYPE_CHECKING:
    from .wavelets import IntervalWavelets


def is_orthogonal(spec: Spec) -> bool:
    """Whether the spec names an orthogonal construction, and not a pair."""
    return bool(spec.get("kind") != "biorthogonal")


def wavelets_of(spec: Spec, bits: int) -> IntervalWavelets:
    """The wavelets that the spec names, enclosed to about `bits` bits where they are not exact."""
    return _wavelets(spec.get("base"), spec.get("kind"), spec.get("factorisation"), max(bits, 128))


@lru_cache(maxsize=64)
def _wavelets(base: str, kind: str, factorisation: str | None, bits: int) -> IntervalWavelets:
    from .wavelets import IntervalWavelets

    return IntervalWavelets(base, kind, factorisation=factorisation, digits=bits * 302 // 1000)
