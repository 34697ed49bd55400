"""`packets`: both bands are split again at each level. The reply has the `nodes` of the last."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..schemes.enclosure import Enclosure
from ..schemes.scheme import Scheme
from . import sizes
from .nesting import Message
from .operation import Filling, Operation, Problem, Rearrangement
from .sizes import Shape, Size


@dataclass(frozen=True, eq=False, kw_only=True)
class _Packets(Operation):
    def pose(
        self,
        scheme: Scheme,
        size: Size,
        shapes: Sequence[Shape],
        values: Filling,
        change: Rearrangement | None,
    ) -> Problem | None:
        signal = values.array(size.shape)
        nodes = [Enclosure(signal)]
        for depth in range(size.level):
            if not all(scheme.takes(len(node.middle), depth) for node in nodes):
                return None
            nodes = [band for node in nodes for band in scheme.analysed(node, [0], depth).values()]
        inputs = {"signal": signal, **self.parameters_of(size)}
        return Problem(inputs, {"nodes": change(nodes) if change else nodes}, signal, values.used)

    def of_bands(self, bands: Sequence[Any], dimensions: int) -> Message:
        return {"nodes": list(bands)}

    def passes(self, size: Size) -> int:
        return (1 << size.level) - 1


def _by_frequency(nodes: list[Enclosure]) -> list[Enclosure]:
    """Decimation mirrors the spectrum of a detail, so the paths go by Gray's code."""
    return [nodes[rank ^ rank >> 1] for rank in range(len(nodes))]


def _by_reversed_paths(nodes: list[Enclosure]) -> list[Enclosure]:
    width = len(nodes).bit_length() - 1
    return [nodes[int(f"{rank:0{width}b}"[::-1], 2)] for rank in range(len(nodes))]


OPERATION = _Packets(
    name="packets",
    data=("signal",),
    parameters=("level",),
    reply=("nodes",),
    sizes=sizes.TREES,
    conventions={"nodes in frequency order": _by_frequency},
    mistakes={
        "its nodes are sorted by their last split, not by path or frequency": _by_reversed_paths,
        "its nodes come in the reverse order": lambda nodes: nodes[::-1],
    },
)
