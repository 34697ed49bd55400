"""Pairs of banks whose wavelets are nearly a Hilbert pair."""
