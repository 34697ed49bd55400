"""What `build` prints of the wavelets on an interval."""

from collections.abc import Sequence
from functools import lru_cache

from flint import arb

from ..algebra.dense import Matrix
from ..algebra.fields import Element, Field
from ..algebra.radicals import RADICALS
from ..interval_bank import IntervalBank
from ..spec import Block, Spec
from .specs import is_orthogonal, wavelets_of
from .wavelets import EDGES


def named_matrices(bank: IntervalBank) -> dict[str, Matrix]:
    """The paper's letters: H for the scaling rows and G for the wavelet rows."""
    return {
        prefix + letter: rows
        for prefix, side in zip(("", "dual_"), bank.sides, strict=False)
        for letter, rows in (("H", side.scaling), ("G", side.wavelets))
    }


def in_unit_scale(field: Field, taps: Sequence[Element]) -> list[Element]:
    """From the scale of masks to that of an orthogonal matrix. A closed form gets just one nested root."""
    if field == RADICALS:
        return [(x * x / 2).sqrt() * x.sign() for x in taps]
    with field.working():
        return [x / arb(2).sqrt() for x in taps]


@lru_cache(maxsize=8)
def blocks_of(spec: Spec, bits: int) -> dict[str, Block]:
    """The rows of the matrices that the spec asks for, by name."""
    wavelets = wavelets_of(spec, bits)
    if spec.get("length"):
        return _rows(spec, wavelets.bank(spec.get("length")), "")
    blocks: dict[str, Block] = {}
    for edge in [spec.get("edge")] if spec.get("edge") else EDGES:
        prefix = "" if spec.get("edge") else f"{edge}_"
        if spec.get("part") is None:
            blocks |= _rows(spec, wavelets.edge(edge), prefix)
            continue
        is_gram = spec.get("part") == "gram"
        name, square = ("Lambda", wavelets.gram(edge)) if is_gram else ("P", wavelets.preconditioner(edge))
        blocks |= {f"{prefix}{name}{k}": Block((0,), (len(x),), x) for k, x in enumerate(square.tolist())}
    return blocks


def _rows(spec: Spec, bank: IntervalBank, prefix: str) -> dict[str, Block]:
    """The rows of a pair keep the scale of masks, in which they are rational."""
    field, blocks = bank.field, {}
    for name, rows in named_matrices(bank).items():
        for k, row in enumerate(rows.tolist()):
            used = [j for j, x in enumerate(row) if not field.is_zero(x)]
            start = used[0] if spec.get("length") else 0
            taps = row[start : used[-1] + 1]
            taps = in_unit_scale(field, taps) if is_orthogonal(spec) else taps
            blocks[f"{prefix}{name}{k}"] = Block((start,), (len(taps),), taps)
    return blocks
