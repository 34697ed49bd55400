"""Finds the exact bank that a table stands for. Floats propose here, and `measure` decides."""
