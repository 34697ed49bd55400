"""Orthogonal filters with infinitely many taps, cut to a given length."""
