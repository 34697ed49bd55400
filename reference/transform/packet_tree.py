"""Wavelet packets: the transform that splits the details too."""

from typing import Any

from ..errors import InputError, whole_number
from .given import Array, Wavelet
from .levels import MAX_LEVEL, Transform, require_room, require_two_channels

ORDERS = ("natural", "frequency")


def packets(
    signal: Any,
    wavelet: Wavelet,
    mode: str = "symmetric",
    level: int | None = None,
    order: str = "natural",
    *,
    digits: int = 50,
    normalise: bool = True,
) -> list[Array]:
    """The 2^level nodes of the last level: aa, ad, da, dd in natural order, aa, ad, dd, da by frequency.

    >>> [list(node) for node in packets([1, 2, 4, 8], "haar", "zero", 2, normalise=False)]
    [[15/4], [-9/4], [-5/4], [3/4]]
    """
    if order not in ORDERS:
        raise InputError(f"unknown order {str(order)[:60]!r}: choose from {', '.join(ORDERS)}")
    transform = Transform(wavelet, mode, digits, normalise, data=signal)
    step = transform.step
    require_two_channels(step, "a packet transform")
    nodes = [transform.read(signal, "the signal")]
    size = len(nodes[0])
    level = step.deepest([size]) if level is None else whole_number("level", level, 0, MAX_LEVEL)
    for _ in range(level):
        size = step.band_size(size)
    require_room(size << level)
    for _ in range(level):
        nodes = [band for node in nodes for band in step.forward(node)]
    if order == "frequency":
        # Decimation mirrors the spectrum of a detail, so the bands rise in the order of the Gray code.
        nodes = [nodes[n ^ (n >> 1)] for n in range(len(nodes))]
    return [node.ravel() for node in nodes]
