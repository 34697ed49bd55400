"""The properties of a table, and the claims that are made for it."""
