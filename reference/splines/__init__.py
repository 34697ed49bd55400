"""Splines, in rational arithmetic."""

from .box import BoxSpline
from .piecewise import PiecewisePolynomial
from .space import SplineSpace

__all__ = ["BoxSpline", "PiecewisePolynomial", "SplineSpace"]
