"""A construction as named blocks of taps, in the order that files hold them."""

from collections.abc import Mapping, Sequence
from itertools import product

from ...reference import two_channel
from ...reference.algebra.fields import Element, Field
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.algebra.members import parts_of
from ...reference.bank import FilterBank
from ...reference.catalogue import bank_for, construction_of, shared_precision
from ...reference.interval_bank import IntervalBank
from ...reference.spec import Block as FamilyBlock, Spec
from .table import Frame

Block = tuple[Frame, list[Element]]
Blocks = dict[str, Block]


def blocks_of(spec: Spec, bits: int) -> Blocks:
    """The classical families have PyWavelets' names. The others have p for the lowpass and q1, q2, ..."""
    if spec.family.is_classical:
        return four_filters(bank_for(spec, bits))
    if spec.family.blocks:
        return in_frames(spec.family.blocks(spec, shared_precision(spec, bits)))
    bank = construction_of(spec, bits)
    if isinstance(bank, IntervalBank):
        return rows_of(bank)
    assert isinstance(bank, FilterBank)
    return masks_of(FilterBank(bank.synthesis, None, bank.dilation))


def in_frames(blocks: Mapping[str, FamilyBlock]) -> Blocks:
    return {name: (Frame(each.offset, each.shape), list(each.taps)) for name, each in blocks.items()}


def four_filters(bank: FilterBank) -> Blocks:
    """Of a two-channel bank with both sides that starts at 0."""
    filters = two_channel.named_filters(bank)
    return {name: _block(Frame((0,), (len(taps),)), taps, bank.field) for name, taps in filters.items()}


def some_filters(bank: FilterBank) -> Blocks:
    """Those of the four that a two-channel bank has, each from its own first index."""
    return {
        f"{name}_{band}": _mask_block(mask.adjoint() if name == "dec" else mask)
        for name, side in zip(("rec", "dec"), bank.sides, strict=False)
        for band, mask in zip(("lo", "hi"), side, strict=False)
    }


def masks_of(bank: FilterBank) -> Blocks:
    """p, q1, q2, ..., and for another analysis side dual_p, dual_q1, ...."""
    return {
        "dual_" * is_dual + (f"q{number}" if number else "p"): _mask_block(mask)
        for is_dual, side in enumerate(bank.distinct_sides)
        for number, mask in enumerate(side)
    }


def rows_of(bank: IntervalBank) -> Blocks:
    """p0, p1, ... and q0, q1, ..., each from its first entry that is not 0; then those of a dual."""
    return {
        f"{'dual_' * is_dual}{letter}{number}": _row_block(row, bank.field)
        for is_dual, side in enumerate(bank.sides)
        for letter, matrix in (("p", side.scaling), ("q", side.wavelets))
        for number, row in enumerate(matrix.tolist())
    }


def _row_block(row: list[Element], field: Field) -> Block:
    used = [k for k, is_zero in enumerate(field.certain_zeros(row)) if not is_zero] or [0]
    taps = row[used[0] : used[-1] + 1]
    return Frame((used[0],), (len(taps),)), taps


def _mask_block(mask: LaurentMatrix) -> Block:
    low, high = mask.box()
    axes = [range(a, max(a, b) + 1) for a, b in zip(low, high, strict=True)]
    shape = (*map(len, axes), *(mask.shape if mask.shape[0] > 1 else ()))
    return _block(
        Frame(low, shape), [entry[k] for k in product(*axes) for entry in mask.entries()], mask.field
    )


def _block(frame: Frame, taps: Sequence[Element], field: Field) -> Block:
    """Complex taps get a last axis for their two parts."""
    if field.real:
        return frame, list(taps)
    return Frame(frame.offset, (*frame.shape, 2)), [part for tap in taps for part in parts_of(tap)]
