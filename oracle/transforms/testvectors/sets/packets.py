"""The last level of the packet tree."""

from collections.abc import Iterator
from typing import Any

from .....reference import transform
from ..expected import DIGITS
from ..inputs import Arguments, Input, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis
from ..vector_set import VectorSet
from .dwt import OF_DWT

_OF_PACKETS = (
    "packets: dwt is applied to the signal, and then to both bands of each node, for `level` levels. nodes "
    "is the last level in natural order: node n is followed in the next by its approx at 2n and its detail "
    "at 2n + 1. In frequency order, place n holds the node n XOR floor(n / 2)."
)


def _signals(subject: Subject) -> Iterator[Input]:
    for name, reason, size, levels in (
        ("odd-length", "The detail is split too, and continued as the approximation is", subject.taps + 5, 2),
        ("three-levels", "Eight nodes, which tell natural order from frequency and bit-reversed order", 8, 3),
    ):
        yield Input(name, reason, {"signal": noise(size)[0], "level": levels}, pads(subject.mode, size))


def _nodes(subject: Subject, given: Arguments) -> dict[str, Any]:
    signal, level = given["signal"], given["level"]
    return {"nodes": transform.packets(signal, subject.wavelet, subject.mode, level, digits=DIGITS)}


FORWARD = VectorSet(
    "packets",
    (*OF_DWT, _OF_PACKETS),
    _signals,
    _nodes,
    lambda subject, given: of_analysis(subject, given["level"]),
)
