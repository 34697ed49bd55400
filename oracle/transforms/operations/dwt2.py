"""`dwt2`: one level of an image, as (approx, (horizontal, vertical, diagonal))."""

from . import mistakes, sizes
from .nesting import Message
from .pyramids import Analysis, Pyramid, triple


def _packed(pyramid: Pyramid) -> Message:
    return {"coeffs": (pyramid.approx, triple(pyramid.levels[0]))}


OPERATION = Analysis(
    name="dwt2",
    reply=("coeffs",),
    is_classic=True,
    packed=_packed,
    sizes=sizes.IMAGES,
    mistakes=mistakes.OF_IMAGES,
)
