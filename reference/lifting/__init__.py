"""Lifting ladders (Daubechies and Sweldens 1998)."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from .factoring import factor
    from .ladder import Ladder, Step

__all__ = ["Ladder", "Step", "factor"]

__getattr__ = lazy_names(__name__, {".factoring": ["factor"], ".ladder": ["Ladder", "Step"]})
