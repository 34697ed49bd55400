"""The pictures of `plot` and of the pages. They are drawn in floating point."""
