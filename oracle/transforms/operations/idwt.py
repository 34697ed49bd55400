"""`idwt`: the signal of an `approx` and a `detail`."""

from .dwt import OPERATION as FORWARD
from .pyramids import inverse_of

OPERATION = inverse_of(FORWARD, "idwt")
