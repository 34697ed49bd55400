"""Tight frames."""
