"""From text to a tree of statements and expressions, which is the same for every language."""
