"""Baselines: record today's findings, then fail only when something is new, worse or gone missing."""
