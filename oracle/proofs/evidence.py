"""The `evidence` of one result: its input as exact numbers, and what `verify` needs to recheck it."""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpz

from ...reference.algebra.balls import bits_for, midpoint, rational
from ...reference.algebra.rounding import floor_log
from ...reference.catalogue import parse_spec
from ..figures import figure
from ..identify.target import Target
from ..results import ComparedFilter, Result
from ..table import Filter
from ..tolerance import CLOSED_FORM_DIGITS, accuracy_of, power_of_ten
from .box import bits_for_box, exact_witness, krawczyk_witness, stated_witness
from .refutations import refutations_of

MAX_BOX_TAPS = 256  # the preconditioner grows with the cube of this
TOLERANCE_FIGURES = 8
ROUNDED_UP = 1 + fmpq(1, 10 ** (TOLERANCE_FIGURES - 1))
SPARE_BITS = 40  # by which the box is smaller than any tolerance or error


def evidence_of(result: Result, digits: int | None) -> dict[str, Any] | None:
    table = result.table
    if table is None:
        return None
    accuracy = accuracy_of(table, digits)
    filters = [_as_given(each) for each in table.filters]
    evidence: dict[str, Any] = {
        "sha256": hashlib.sha256(json.dumps([each["taps"] for each in filters]).encode()).hexdigest(),
        "float_format": accuracy.binary
        and {"bits": accuracy.binary.bits, "min_exponent": accuracy.binary.min_exponent},
        "filters": filters,
        "witness": None,
        "refutations": {},
    }
    if any(each.frame for each in table.filters) or (result.taps and not result.masks):
        return evidence
    if result.masks:
        evidence["witness"] = _witness(result)
        rooms = [[tap.tolerance for tap in each.taps] for each in result.taps]
        for entry, compared in zip(filters, result.taps, strict=True):
            entry["exact"] = _placed(compared)
    else:
        rooms = [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters]
    taps = []
    for i, (entry, given) in enumerate(zip(filters, table.filters, strict=True)):
        entry["tolerances"] = " ".join(_rounded_up(room.p, room.q) for room in rooms[i])
        values = (
            [tap.found.value for tap in result.taps[i].taps]
            if result.masks
            else [x.value for x in given.taps]
        )
        taps.append((values, [room * ROUNDED_UP for room in rooms[i]]))
    return evidence | {"refutations": refutations_of(result, taps)}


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
