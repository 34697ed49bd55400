"""Holds an implementation of the wavelet transform to the exact results."""
