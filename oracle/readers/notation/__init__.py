"""Filters in the notation of papers: polynomials in z, matrices, and taps with their indices."""
