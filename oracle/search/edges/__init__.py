"""Finds the construction that a table of edge filters belongs to, or of the other named rows that `build` gives."""
