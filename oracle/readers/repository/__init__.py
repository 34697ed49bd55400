"""Finds the tables of a repository: its files, those that may hold one, and what their owners say of them."""
