"""The catalogue row of the wavelets on the interval."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import arb

from ..algebra.dense import Matrix
from ..algebra.fields import Element, Field
from ..algebra.radicals import RADICALS
from ..errors import InputError
from ..interval_bank import IntervalBank
from ..spec import Block, Family, Parameter, Spec
from .base import MAX_TAPS, base_of, base_spec
from .factorisations import FACTORISATIONS
from .wavelets import EDGES, KINDS, MAX_LENGTH, IntervalWavelets


def is_orthogonal(spec: Spec) -> bool:
    return bool(spec.get("kind") != "biorthogonal")


def wavelets_of(spec: Spec, bits: int) -> IntervalWavelets:
    return _wavelets(spec.get("base"), spec.get("kind"), spec.get("factorisation"), max(bits, 128))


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


@lru_cache(maxsize=64)
def _wavelets(base: str, kind: str, factorisation: str | None, bits: int) -> IntervalWavelets:
    return IntervalWavelets(base, kind, factorisation=factorisation, digits=bits * 302 // 1000)


def _check(values: dict[str, Any]) -> dict[str, Any]:
    values = {"kind": "cdv"} | values | {"base": str(base_spec(values["base"]))}
    orthogonal = values["kind"] != "biorthogonal"
    if "factorisation" in values and orthogonal:
        raise InputError("factorisation applies to kind=biorthogonal only")
    if "length" in values and ("edge" in values or values.get("part", "rows") != "rows"):
        raise InputError("length gives the rows of a whole interval: leave out edge and part")
    base_of(values["base"], 64, orthogonal)
    return {name: value for name, value in values.items() if value not in ("lu", "rows")}


def _construct(spec: Spec, bits: int) -> IntervalBank:
    wavelets = wavelets_of(spec, bits)
    return wavelets.edge(spec.get("edge")) if spec.get("edge") else wavelets.bank(spec.get("length"))


@lru_cache(maxsize=8)
def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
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


INTERVAL = Family(
    "interval",
    "Edge filters that adapt an orthogonal filter or a biorthogonal pair to an interval",
    (
        Parameter(
            "kind",
            "cdv (Cohen, Daubechies and Vial; the default), meyer or biorthogonal",
            "|".join(KINDS),
            False,
        ),
        Parameter(
            "base",
            f"the spec of a filter of at most {MAX_TAPS} taps, such as db3 or bior2.4",
            r"[a-z][a-z0-9.:=-]*",
        ),
        Parameter("edge", "left or right; both by default", "|".join(EDGES), False),
        Parameter(
            "length", "the samples of a whole interval, in place of edge", range(1, MAX_LENGTH + 1), False
        ),
        Parameter(
            "factorisation", "for a pair: lu (the default), svd or identity", "|".join(FACTORISATIONS), False
        ),
        Parameter("part", "rows (the default), preconditioner or gram", "rows|preconditioner|gram", False),
    ),
    (
        "interval:kind=cdv,base=db3,edge=left",
        "interval:kind=meyer,base=sym4,edge=right",
        "interval:kind=biorthogonal,base=bior2.4,edge=left",
        "interval:kind=cdv,base=db2,length=16",
    ),
    _construct,
    _check,
    is_classical=False,
    is_enclosed=True,
    blocks=_blocks,
)
