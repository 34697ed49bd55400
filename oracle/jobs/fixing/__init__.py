"""The edits of `fix`: a table with its wrong numbers replaced, and nothing else touched."""
