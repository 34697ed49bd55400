"""Finds the spline prewavelets that a table stands for."""
