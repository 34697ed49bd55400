"""Gives the filters their roles and scales, and bounds the error of every tap."""
