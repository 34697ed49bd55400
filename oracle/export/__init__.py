"""`build` and `families`: the catalogue's filters, and the catalogue itself, for use elsewhere."""

from .built import BUILD_FORMATS, PRECISIONS, SUMS, BuiltBank, build
from .family_list import FAMILY_FORMATS, FamilyList, families

__all__ = [
    "BUILD_FORMATS",
    "FAMILY_FORMATS",
    "PRECISIONS",
    "SUMS",
    "BuiltBank",
    "FamilyList",
    "build",
    "families",
]
