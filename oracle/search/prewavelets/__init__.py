"""Certifies spline prewavelets: any dilation, number of variables and multiplicity, and on an interval."""
