"""Certifies tables of edge filters, and the other named rows that `build` gives."""
