"""The only code that can pass a table, refute one or bound a distance."""
