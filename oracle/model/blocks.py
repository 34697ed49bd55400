"""A construction as named blocks of taps, in the order that files hold them."""

from itertools import product

from ...reference import two_channel
from ...reference.algebra.fields import Element
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank
from ...reference.catalogue import bank_for, construction_of, shared_precision
from ...reference.interval_bank import IntervalBank
from ...reference.spec import Spec
from .table import Frame


def blocks_of(spec: Spec, bits: int) -> dict[str, tuple[Frame, list[Element]]]:
    """The classical families have PyWavelets' names. The others have p for the lowpass and q1, q2, ..."""
    if spec.family.is_classical:
        filters = two_channel.named_filters(bank_for(spec, bits))
        return {name: (Frame((0,), (len(taps),)), taps) for name, taps in filters.items()}
    if spec.family.blocks:
        blocks = spec.family.blocks(spec, shared_precision(spec, bits))
        return {name: (Frame(each.offset, each.shape), list(each.taps)) for name, each in blocks.items()}
    bank = construction_of(spec, bits)
    if isinstance(bank, IntervalBank):
        matrices = {"p": bank.scaling, "q": bank.wavelets}
        return {
            f"{letter}{number}": _row_block(row)
            for letter, matrix in matrices.items()
            for number, row in enumerate(matrix.tolist())
        }
    assert isinstance(bank, FilterBank)
    return {f"q{number}" if number else "p": _mask_block(mask) for number, mask in enumerate(bank.synthesis)}


def _row_block(row: list[Element]) -> tuple[Frame, list[Element]]:
    used = [k for k, tap in enumerate(row) if tap]
    taps = row[used[0] : used[-1] + 1]
    return Frame((used[0],), (len(taps),)), taps


def _mask_block(mask: LaurentMatrix) -> tuple[Frame, list[Element]]:
    low, high = mask.box()
    axes = [range(a, b + 1) for a, b in zip(low, high, strict=True)]
    shape = (*map(len, axes), *(mask.shape if mask.shape[0] > 1 else ()))
    return Frame(low, shape), [entry[k] for k in product(*axes) for entry in mask.entries()]
