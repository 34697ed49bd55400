"""Spline prewavelets: any dilation, number of variables and multiplicity, and on an interval."""

from .kind import Prewavelets as Prewavelets

KIND = Prewavelets
