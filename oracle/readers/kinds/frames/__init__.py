"""Reads tight and dual frames."""

from .reader import FrameReader

READER = FrameReader()
