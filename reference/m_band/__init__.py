"""Orthogonal banks with more than two bands."""
