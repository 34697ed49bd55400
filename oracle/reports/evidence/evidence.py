"""The `evidence` of one result: its input as exact numbers, and what `verify` needs to recheck it."""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpz

from ....reference.algebra.balls import bits_for, midpoint, rational
from ....reference.algebra.rounding import floor_log
from ....reference.catalogue import parse_spec
from ...base.figures import figure
from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.decimals import CLOSED_FORM_DIGITS, power_of_ten
from ...model.results import ComparedFilter, Result
from ...model.table import Filter
from ...search.edges.examine import holds_edges
from ...search.multiband.scope import holds_multiwavelets
from ...search.prewavelets.examine import holds_prewavelets
from ...search.scalar.box import bits_for_box, exact_witness, krawczyk_witness, stated_witness
from ...search.scalar.target import Target
from .refutations import refutations_of

MAX_BOX_TAPS = 256  # the preconditioner grows with the cube of this
TOLERANCE_FIGURES = 8
ROUNDED_UP = 1 + fmpq(1, 10 ** (TOLERANCE_FIGURES - 1))
SPARE_BITS = 40  # by which the box is smaller than any tolerance or error


def evidence_of(result: Result, digits: int | None) -> dict[str, Any] | None:
    table = result.table
    if table is None:
        return None
    filters = [_as_given(each) for each in table.filters]
    witness, refutations = None, {}
    if result.masks or not (holds_edges(table) or holds_multiwavelets(table) or holds_prewavelets(table)):
        accuracy = accuracy_of(table, digits)
        taps = []
        for i, given in enumerate(table.filters):
            own = accuracy.for_filter(given)
            values, rooms = [tap.value for tap in given.taps], own.before_matching(given.taps)
            if result.masks:
                compared = result.taps[i]
                values, rooms = [x.found.value for x in compared.taps], [x.tolerance for x in compared.taps]
                filters[i]["exact"] = _placed(compared)
            filters[i] |= _format(own, accuracy)
            filters[i]["tolerances"] = " ".join(_rounded_up(room.p, room.q) for room in rooms)
            taps.append((values, [room * ROUNDED_UP for room in rooms]))
        witness, refutations = _witness(result) if result.masks else None, refutations_of(result, taps)
    digest = hashlib.sha256(json.dumps(filters, sort_keys=True).encode()).hexdigest()
    return {"sha256": digest, "filters": filters, "witness": witness, "refutations": refutations}


def _format(own: Accuracy, of_the_table: Accuracy) -> dict[str, Any]:
    return {
        "float_format": own.binary and {"bits": own.binary.bits, "min_exponent": own.binary.min_exponent},
        "stands_alone": replace(own, fixed=of_the_table.fixed) != of_the_table,
    }


def _as_given(given: Filter) -> dict[str, Any]:
    taps, printed = [_exactly(tap.value) for tap in given.taps], [tap.text for tap in given.taps]
    frame = given.frame
    return {
        "name": given.name,
        "offset": list(frame.offset) if frame else [given.offset],
        "shape": list(frame.shape) if frame else [len(taps)],
        "factor_squared": str(given.factor_square),
        "taps": taps,
        **({} if printed == taps else {"printed": printed}),
    }


def _exactly(value: fmpq) -> str:
    """A decimal with all its digits, or else p/q."""
    places = int(value.q.bit_length())
    scaled = abs(value) * power_of_ten(places)
    if value.q == 1 or scaled.q != 1:
        return str(value)
    figures = str(scaled).rjust(places + 1, "0")
    return "-" * (value < 0) + f"{figures[:-places]}.{figures[-places:]}".rstrip("0")


@lru_cache(maxsize=256)
def _rounded_up(numerator: fmpz, denominator: fmpz) -> str:
    """Integers hash much faster than FLINT's rationals."""
    return figure(fmpq(numerator, denominator), TOLERANCE_FIGURES)


def _placed(compared: ComparedFilter) -> dict[str, Any]:
    placement = compared.placement
    assert placement is not None
    return {
        "role": compared.role,
        "mask": placement.base,
        "start": placement.start,
        "direction": placement.direction,
        "sign": placement.sign,
        "alternating": placement.modulated,
        "scale_squared": str(compared.scale_squared),
    }


def _witness(result: Result) -> dict[str, Any]:
    masks = result.masks
    if all(mask.is_exact for mask in masks):
        return exact_witness(masks)
    # In the masks' own scale.
    finest = (
        min(size for size in (*(tap.tolerance for tap in each.taps), rational(result.max_error)) if size) ** 2
        / each.scale_squared
        for each in result.taps
        if each.scale_squared
    )
    goal = max(0, -floor_log(min(finest), 2) // 2) + SPARE_BITS
    if not result.max_error:  # closed forms, which come rounded to so many digits
        goal = max(goal, bits_for(CLOSED_FORM_DIGITS))
    if not all(mask.solves_the_equations and len(mask.taps) <= MAX_BOX_TAPS for mask in masks):
        return stated_witness(masks, goal)
    if result.match:
        finer = Target.named(parse_spec(result.match.spec), goal + 2 * bits_for_box(masks)).masks
        masks = [
            replace(mask, taps=[x if isinstance(x, fmpq) else midpoint(x) for x in each.taps])
            for mask, each in zip(masks, finer, strict=True)
        ]
    return krawczyk_witness(masks, goal) or stated_witness(masks, goal)
