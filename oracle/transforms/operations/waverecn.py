"""`waverecn`: the array of several levels along some `axes`."""

from .pyramids import inverse_of
from .wavedecn import OPERATION as FORWARD

OPERATION = inverse_of(FORWARD, "waverecn", parameters=("axes",))
