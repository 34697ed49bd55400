"""Finds the exact ladder that printed steps or constants stand for."""
