"""`dwt`: one level of a signal, as its `approx` and `detail`."""

from . import mistakes, sizes
from .nesting import Message
from .pyramids import Analysis, Pyramid


def _packed(pyramid: Pyramid) -> Message:
    return {"approx": pyramid.approx, "detail": pyramid.levels[0]["d"]}


OPERATION = Analysis(
    name="dwt",
    reply=("approx", "detail"),
    is_classic=True,
    packed=_packed,
    sizes=sizes.LINES,
    mistakes=mistakes.OF_ANY,
)
