"""Prewavelets as null vectors of a matrix of inner products (Sivalingam 1994; Sivalingam and Bartels)."""

from .complete import complete_bank
from .interval import interval_bank
from .relation import ScaleRelation
from .system import System

__all__ = ["ScaleRelation", "System", "complete_bank", "interval_bank"]
