"""Their catalogue rows."""

from ..spec import Family

FAMILIES: tuple[Family, ...] = ()
