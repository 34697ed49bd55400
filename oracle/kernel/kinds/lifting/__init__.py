"""Lifting ladders."""

from .kind import Lifting as KIND

__all__ = ["KIND"]
