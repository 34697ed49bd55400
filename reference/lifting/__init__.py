"""Lifting ladders (Daubechies and Sweldens 1998)."""
