"""Finds the scalar two-channel bank that a table stands for: in the catalogue, or by a proof of existence."""
