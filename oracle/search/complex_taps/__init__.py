"""Finds the exact bank of a table with complex taps."""
