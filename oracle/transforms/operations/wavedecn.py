"""`wavedecn`: several levels along some `axes`, as the approximation and a dict for each level.

A key has a letter for each of the axes, in the order of the request: a for lowpass, d for highpass.
"""

from . import mistakes, sizes
from .nesting import Message
from .pyramids import Analysis, Pyramid


def _packed(pyramid: Pyramid) -> Message:
    return {"coeffs": [pyramid.approx, *pyramid.levels]}


OPERATION = Analysis(
    name="wavedecn",
    parameters=("level", "axes"),
    reply=("coeffs",),
    packed=_packed,
    sizes=sizes.VOLUMES,
    mistakes=mistakes.OF_VOLUMES,
)
