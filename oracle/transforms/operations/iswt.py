"""`iswt`: the mean over all shifts of the inverse transform, which is defined on any bands."""

from .pyramids import inverse_of
from .swt import OPERATION as FORWARD

OPERATION = inverse_of(FORWARD, "iswt")
