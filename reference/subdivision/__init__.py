"""Interpolating subdivision masks."""
