"""What floats say of lists that may be a frame. The reader and the search both ask, and nothing is proved."""
