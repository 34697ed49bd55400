"""Filters and transform cases as JSON, for projects that will not run Python."""
