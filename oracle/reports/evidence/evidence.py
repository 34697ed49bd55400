"""The `evidence` of one result: its input as exact numbers, and what `verify` needs to recheck it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ....reference.algebra.balls import bits_for, rational
from ....reference.algebra.rounding import floor_log
from ....reference.catalogue import parse_spec
from ...kernel import check
from ...kernel.tolerance import accuracy_of
from ...model.decimals import CLOSED_FORM_DIGITS
from ...model.placement import Placement
from ...model.proposal import Box, Named, Witness
from ...model.results import Result
from ...model.table import Table
from .filters import ROUNDED_UP, as_given, format_of, written_tolerances
from .first_release import restated
from .proofs import proof_of
from .refutations import refutations_of
from .rows import BeyondVerify
from .two_channel import witness_near

SPARE_BITS = 40  # by which a witness is finer than any tolerance or error


def evidence_of(result: Result, digits: int | None) -> dict[str, Any] | None:
    """None for a result that has lost its table."""
    table, proposal = result.table, result.proposal
    if table is None:
        return None
    accuracy = replace(accuracy_of(table, digits), is_lenient=False)
    if proposal and result.taps and any(accuracy.for_filter(each).has_leniency for each in table.filters):
        accuracy = check(table, proposal, digits).kind.accuracy
    filters = [as_given(each) | format_of(each, accuracy) for each in table.filters]
    evidence: dict[str, Any] = {"witness": None, "refutations": {}}
    if proposal and result.taps and result.masks:
        filters, evidence = _of_two_channels(filters, table, proposal.witness, result)
    elif proposal and proposal.kind == "two-channel":
        rooms = [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters]
        filters = [x | {"tolerances": written_tolerances(own)} for x, own in zip(filters, rooms, strict=True)]
        evidence["refutations"] = _refutations(result, table, rooms)
    elif proposal and result.taps:
        try:
            evidence["proof"] = proof_of(check(table, proposal, digits), result, _goal(result))
        except BeyondVerify as why:
            evidence["without_proof"] = str(why)
    digest = hashlib.sha256(json.dumps(filters, sort_keys=True).encode()).hexdigest()
    return {"sha256": digest, "filters": filters, **evidence}


def _of_two_channels(
    entries: Sequence[dict[str, Any]], table: Table, witness: Witness | None, result: Result
) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """The filters with their places and tolerances, and the witness and the refutations."""
    filters, spec = result.taps, parse_spec(witness.spec) if isinstance(witness, Named) else None
    placed = [
        entry
        | {"exact": _placed(each.placement), "tolerances": written_tolerances(x.tolerance for x in each.taps)}
        for entry, each in zip(entries, filters, strict=True)
    ]
    box = witness if isinstance(witness, Box) else None
    taps = [([x.found.value for x in f.taps], [x.tolerance * ROUNDED_UP for x in f.taps]) for f in filters]
    return restated(placed, table.filters, filters, result), {
        "witness": witness_near(result.masks, _goal(result), spec, box),
        "refutations": refutations_of(result, taps),
    }


def _refutations(result: Result, table: Table, rooms: Sequence[Sequence[Any]]) -> dict[str, dict[str, Any]]:
    pairs = zip(table.filters, rooms, strict=True)
    return refutations_of(
        result, [([x.value for x in f.taps], [x * ROUNDED_UP for x in own]) for f, own in pairs]
    )


def _placed(placement: Placement) -> dict[str, Any]:
    return {
        "role": placement.role,
        "mask": placement.mask,
        "start": placement.start,
        "direction": placement.direction,
        "sign": placement.sign,
        "alternating": placement.alternating,
        "scale_squared": str(placement.square),
    }


def _goal(result: Result) -> int:
    """The bits after the point that a witness needs, in the scale of its own masks."""
    error = rational(result.max_error or 0)
    sizes = (
        size**2 / each.placement.square
        for each in result.taps
        for size in [min(filter(None, [error, *(tap.tolerance for tap in each.taps)]), default=None)]
        if size
    )
    goal = max(0, -floor_log(min(sizes, default=rational(1)), 2) // 2) + SPARE_BITS
    return goal if error else max(goal, bits_for(CLOSED_FORM_DIGITS))  # closed forms come rounded to so many
