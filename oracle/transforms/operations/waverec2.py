"""`waverec2`: the image of several levels."""

from .pyramids import inverse_of
from .wavedec2 import OPERATION as FORWARD

OPERATION = inverse_of(FORWARD, "waverec2")
