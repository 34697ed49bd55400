"""A certificate, written out for people and for programs."""
