"""Certifies orthonormal and biorthogonal banks in one variable with matrix taps or more than two bands."""
