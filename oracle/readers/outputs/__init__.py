"""From what a program printed, or from a mapping, to a signal and its bands."""

from .reading import read_output as read_output
