"""`build` and `families`: the catalogue's filters, and the catalogue itself, for use elsewhere."""

from .built import (
    BUILD_FORMATS as BUILD_FORMATS,
    PRECISIONS as PRECISIONS,
    SUMS as SUMS,
    BuiltBank as BuiltBank,
    build as build,
)
from .family_list import FAMILY_FORMATS as FAMILY_FORMATS, FamilyList as FamilyList, families as families
