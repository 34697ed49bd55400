"""The proof for a frame: closed forms, a Krawczyk box, or a near solution to be corrected."""

from collections.abc import Mapping
from typing import Any

from flint import fmpq, fmpz

from ....reference.algebra.laurent import Laurent
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS
from ....reference.algebra.rounding import TWO
from ...kernel.kinds.frames.arrangement import form_of
from ...kernel.kinds.frames.kind import Frames
from ...model.forms.frames import Corrected, Enclosed, Place, WithLowpass
from ...model.results import Result
from .rows import BeyondVerify, in_closed_form, words, written_row

GUARD_BITS = 64


def proof(kind: Frames, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The kernel's own witness. A filter's factor in that counts here as a part of its placement's scale."""
    witness, frame, count = kind.proposal.witness, kind.frame, kind.channels.filters
    witness = witness.base if isinstance(witness, WithLowpass) else witness
    written: dict[str, Any] | None
    bits = max(goal, kind.bits)
    if isinstance(witness, Enclosed):
        written, bits = _box(witness, count), max(bits, witness.box.centre_bits)
    elif isinstance(witness, Corrected):
        written = {"method": "neumann", "rows": _rows(witness.taps, count)}
    else:
        rows = (
            Laurent(RADICALS, 1, {(k,): RADICALS.element(x) for k, x in each.items()})
            for each in frame.filters
        )
        written = in_closed_form([LaurentMatrix([[row]]) for row in rows])
    if written is None:
        raise BeyondVerify("its exact taps are beyond plain square roots")
    whole = {
        "bits": bits + GUARD_BITS,
        "decimations": list(kind.channels.decimations),
        "is_pair": kind.channels.has_two_sides,
        "is_placed": form_of(kind.table).is_aligned,
        "lowpass": kind.lowpass,
        "gain": str(frame.gain),
        "squares": words(frame.squares),
        "witness": written,
    }
    scales = (
        each.placement.square * square for each, square in zip(kind.filters, frame.squares, strict=True)
    )
    return whole, [{"first": n, "scale_squared": str(each)} for n, each in enumerate(scales)]


def _rows(taps: Mapping[Place, fmpq], count: int) -> list[dict[str, Any]]:
    return [written_row({(k, 0): x for (i, k), x in taps.items() if i == n}, 1) for n in range(count)]


def _box(witness: Enclosed, count: int) -> dict[str, Any]:
    box = witness.box
    return {
        "method": "krawczyk",
        "rows": _rows(witness.origin, count),
        "basis": [words(n for (i, k), x in column.items() for n in (i, k, x)) for column in witness.basis],
        "solved": list(map(words, witness.kept)),
        "centre": words(box.centre),
        "preconditioner": list(map(words, box.directions)),
        "denominators": words(fmpz(2) ** bits for bits in (box.centre_bits, box.direction_bits)),
        "radius": str(TWO**-box.radius_bits),
    }
