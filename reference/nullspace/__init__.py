"""Prewavelets as null vectors of a matrix of inner products (Sivalingam 1994; Sivalingam and Bartels)."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from .complete import complete_bank
    from .interval import interval_bank
    from .relation import ScaleRelation
    from .system import System

__all__ = ["ScaleRelation", "System", "complete_bank", "interval_bank"]

__getattr__ = lazy_names(
    __name__,
    {
        ".complete": ["complete_bank"],
        ".interval": ["interval_bank"],
        ".relation": ["ScaleRelation"],
        ".system": ["System"],
    },
)
