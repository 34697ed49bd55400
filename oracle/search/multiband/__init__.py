"""Finds the bank with matrix taps, or with more than two bands, that a table in one variable stands for."""
