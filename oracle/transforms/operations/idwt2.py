"""`idwt2`: the image of four bands."""

from .dwt2 import OPERATION as FORWARD
from .pyramids import inverse_of

OPERATION = inverse_of(FORWARD, "idwt2")
