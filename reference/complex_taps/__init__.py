"""Orthogonal filters with complex taps."""
