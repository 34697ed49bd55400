"""`wavedec`: several levels of a signal, as [approx, coarsest detail, ..., finest]."""

from . import mistakes, sizes
from .nesting import Message
from .pyramids import Analysis, Pyramid


def _packed(pyramid: Pyramid) -> Message:
    return {"coeffs": [pyramid.approx, *(bands["d"] for bands in pyramid.levels)]}


OPERATION = Analysis(
    name="wavedec",
    parameters=("level",),
    reply=("coeffs",),
    is_classic=True,
    packed=_packed,
    sizes=sizes.PYRAMIDS,
    mistakes=mistakes.OF_ANY,
)
