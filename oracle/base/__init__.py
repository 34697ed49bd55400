"""Small helpers that know nothing of wavelets."""
