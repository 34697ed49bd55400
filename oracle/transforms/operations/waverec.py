"""`waverec`: the signal of several levels. An approximation that is too long first loses its end."""

from .pyramids import inverse_of
from .wavedec import OPERATION as FORWARD

OPERATION = inverse_of(FORWARD, "waverec")
