"""Interpolating subdivision masks."""

from .reading import READER as READER
