"""The exact bank of a result, to any precision: its witness is made finer, and the kernel checks it again."""

from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import partial
from typing import Any

from flint import fmpq

from ...reference.algebra.balls import bits_for
from ...reference.algebra.lattice import Lattice
from ...reference.any_bank import as_construction
from ...reference.bank import FilterBank
from ...reference.catalogue import require_digits
from ...reference.errors import InputError
from ...reference.spec import Construction
from ..kernel import Judgement, ProposalError, check
from ..model.forms.frames import Corrected
from ..model.proposal import Box, Lifting, Proposal, Witness
from ..model.results import Result
from ..model.table import Table
from ..search.box import box_near

GUARD_BITS = 64


def bank_of(result: Result, digits: int) -> Construction:
    """See `Result.bank`."""
    bits = bits_for(require_digits(digits)) + GUARD_BITS
    if result.table and result.table.against and result.taps:
        return as_construction(result.table.against, bits)
    if not (result.table and result.proposal and result.proposal.witness and result.taps):
        raise InputError(f"{result.name} was held against no exact bank: {result.reason}")
    return _enclosed(result.table, _with_its_zeros(result), bits)


def finer_judgement(result: Result, digits: int | None) -> Judgement:
    """The table of a result beside the same exact bank, with the tolerance of so many digits."""
    assert result.table
    bits = bits_for(digits or max(tap.digits for each in result.table.filters for tap in each.taps))
    return check(result.table, _finer(_with_its_zeros(result), bits + 2 * GUARD_BITS), digits)


def _with_its_zeros(result: Result) -> Proposal:
    """The proposal; but with the table's inner zeros exact, if a bank that has them is as near."""
    table, proposal = result.table, result.proposal
    assert table is not None
    assert proposal is not None
    if proposal.kind != "two-channel" or not isinstance(box := proposal.witness, Box):
        return proposal
    places = (
        (each.placement.mask, each.placement.coordinate((tap.position,))[0], 0)
        for each in result.taps
        for tap in each.taps
        if not tap.found.value
    )
    zeros = {box.shape.unknowns[place] for place in places if place in box.shape.unknowns}
    kept = {old: new for new, old in enumerate(sorted(set(box.shape.unknowns.values()) - zeros))}
    if not zeros:
        return proposal
    shape = replace(box.shape, unknowns={x: kept[n] for x, n in box.shape.unknowns.items() if n in kept})
    start = [fmpq(box.centre[old], 2**box.centre_bits) for old in kept]
    with suppress(ProposalError):
        if narrower := box_near(shape, 2, start, box.radius_bits, GUARD_BITS):
            judgement = check(table, replace(proposal, witness=narrower), result.digits)
            error = max(tap.error for each in judgement.filters for tap in each.taps)
            if judgement.is_within or error <= 4 * max(
                tap.error for each in result.taps for tap in each.taps
            ):
                return judgement.kind.proposal
    return proposal


def _enclosed(table: Table, proposal: Proposal, bits: int) -> Construction:
    finer = _finer(proposal, bits + GUARD_BITS)
    bank = check(table, finer, bits * 302 // 1000).kind.construction(bits)
    if isinstance(bank, FilterBank) and not bank.field.exact and "_origin" not in vars(bank):
        bank = bank.witnessed(bank.witness) if bank.witness else replace(bank)
        vars(bank)["sharpen"] = partial(_enclosed, table, proposal)
    return bank


def _finer(part: Any, bits: int) -> Any:
    """A proposal, or a part of one, that proves the same bank in narrower balls."""
    if isinstance(part, Box):
        more = max(bits, part.radius_bits + GUARD_BITS, part.centre_bits) - part.centre_bits
        centre = [each << more for each in part.centre]
        return replace(part, centre=centre, centre_bits=part.centre_bits + more, is_narrowed=True)
    if isinstance(part, (Lattice, Lifting)):
        return replace(part, bits=max(bits, part.bits))
    if isinstance(part, Corrected):
        raise InputError("the exact frame of its proof has infinitely many taps, and is no FilterBank")
    if isinstance(part, (list, tuple)) and part and isinstance(part[0], Proposal):
        return [_finer(each, bits) for each in part]
    is_a_proof = isinstance(part, Proposal | Witness)
    if is_a_proof and is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{x.name: _finer(getattr(part, x.name), bits) for x in fields(part) if x.init})
    return part
