"""Finds the construction behind a table of edge filters, or of other named rows that `build` gives."""
