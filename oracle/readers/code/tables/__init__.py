"""Which lists of a program are tables, and which of them make a bank."""
