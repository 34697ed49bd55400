"""Finds what a table should be compared with. Nothing here is trusted."""
