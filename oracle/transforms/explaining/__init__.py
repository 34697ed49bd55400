"""Searches wavelets, modes and conventions for those that give a printed output."""
