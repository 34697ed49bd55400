"""Masks in two variables on the quincunx lattice."""

from .reading import READER as READER
