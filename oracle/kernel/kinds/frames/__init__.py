"""Tight and dual frames."""

from .kind import Frames

KIND = Frames
