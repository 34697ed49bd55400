"""`wavedec2`: several levels of an image, as the approximation and a triple for each, from coarse to fine."""

from . import mistakes, sizes
from .nesting import Message
from .pyramids import Analysis, Pyramid, triple


def _packed(pyramid: Pyramid) -> Message:
    return {"coeffs": [pyramid.approx, *map(triple, pyramid.levels)]}


OPERATION = Analysis(
    name="wavedec2",
    parameters=("level",),
    reply=("coeffs",),
    packed=_packed,
    sizes=sizes.IMAGE_PYRAMIDS,
    mistakes=mistakes.OF_IMAGES,
)
