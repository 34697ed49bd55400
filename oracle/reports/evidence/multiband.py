"""The proof for M bands and matrix taps: closed forms, a lattice, lifting steps or a Krawczyk box."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import arb, arb_mat, ctx, fmpq, fmpz

from .... import properties
from ....reference.algebra.balls import midpoint, precision
from ....reference.algebra.coefficients import lifted
from ....reference.algebra.fields import Balls
from ....reference.algebra.lattice import Lattice
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.rounding import TWO, floor_log
from ...kernel.kinds.multiband import Multiband
from ...kernel.krawczyk import equations_of
from ...kernel.witnesses import exact_bank, first_sum_rule
from ...model.proposal import Box, Completed, Lifting, Paraunitary, Witness
from ...model.results import Result
from ...search.box import box_near
from .rows import BeyondVerify, in_closed_form, words

GUARD_BITS = 64
# Splitting off factors loses about as many bits as the last taps are small, at each step.
PRECISIONS = (3, 8, 24)


def proof(kind: Multiband, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """A witness within 2^-goal of the kernel's, and for each placement its first exact row."""
    witness, size = kind.proposal.witness, kind.bank.multiplicity
    written, bits = in_closed_form([mask for side in kind.bank.sides for mask in side]), goal
    if isinstance(witness, Box):
        written, bits = _box(witness, kind.dilation), witness.centre_bits
    elif isinstance(witness, Lifting):
        written, bits = _lifting(witness), witness.bits
    elif not written:
        if not isinstance(witness, Paraunitary):
            witness = _as_a_lattice(kind, goal)
        lost = len(witness.lattice.spans) * (4 * size * kind.dilation).bit_length()  # as the radii grow
        written, bits = _lattice(witness, kind.per_side * size), witness.lattice.bits + lost
    written = {
        "bits": max(bits, goal) + GUARD_BITS,
        "dilation": kind.dilation,
        "multiplicity": size,
        "is_pair": kind.is_pair,
        "is_placed": kind.table.is_placed,
        "witness": written,
    }
    count = kind.per_side * (1 + kind.is_pair)  # an orthonormal bank may be given twice
    return written, [{"first": n % count * size} for n in range(len(kind.filters))]


def _box(box: Box, dilation: int) -> dict[str, Any]:
    unknowns, has_rules = box.shape.unknowns, len(box.directions) > len(equations_of(box.shape, dilation)[0])
    return {
        "method": "krawczyk",
        "order": box.shape.orders[0] if has_rules else 0,
        "places": list(map(words, unknowns)),
        "centre": words(box.centre[n] for n in unknowns.values()),
        "preconditioner": [words(column[n] for n in unknowns.values()) for column in box.directions],
        "denominators": words(fmpz(2) ** bits for bits in (box.centre_bits, box.direction_bits)),
        "radius": str(TWO**-box.radius_bits),
    }


def _lifting(lifting: Lifting) -> dict[str, Any]:
    return {
        "method": "lifting",
        "constant": list(map(words, lifting.constant)),
        "blocks": list(lifting.blocks),
        "steps": [[source, target, str(factor), shift] for source, target, factor, shift in lifting.steps],
    }


def _lattice(witness: Paraunitary, rows: int) -> dict[str, Any]:
    lattice = witness.lattice
    return {
        "method": "lattice",
        "first": lattice.first,
        "constant": [words(_near_unit_length(row)) for row in lattice.constant[:rows]],
        "spans": [[words(_near_unit_length(row)) for row in span] for span in lattice.spans],
        "weights": words(_near_unit_length(witness.weights)) if witness.weights else "",
    }


def _near_unit_length(row: Sequence[fmpq]) -> list[fmpq]:
    """The row times a power of 2. `verify` counts bits after the point, and only its direction matters."""
    scale = TWO ** -floor_log(max(map(abs, row)), 2)
    return [x * scale for x in row]


def _as_a_lattice(kind: Multiband, goal: int) -> Paraunitary:
    """A lattice within 2^-goal of the kernel's orthonormal bank, with its first sum rule."""
    if kind.is_pair or not all(tap.tolerance for each in kind.filters for tap in each.taps):
        raise BeyondVerify("its exact taps are beyond plain square roots, and rounded ones will not do")
    dilation = kind.dilation
    has_rule = properties.normalisation(kind.bank) and properties.approximation_order(kind.bank)
    for bits in (goal * factor for factor in PRECISIONS):
        bank = exact_bank(_refined(kind.proposal.witness, dilation, bits), dilation, bits)
        with precision(bits):
            masks = lifted(LaurentMatrix.stacked(bank.synthesis[: kind.per_side]), Balls(bits))
            weights = _weights(LaurentMatrix(masks.rows[: bank.multiplicity]), dilation) if has_rule else []
            through = first_sum_rule(weights, masks.shape[0], dilation)
            lattice = Lattice.of(masks.polyphase(dilation) * arb(dilation).rsqrt(), goal, through)
        if lattice:
            bits = goal + GUARD_BITS + 2 * len(lattice.spans)
            constant, *spans = (
                [_rounded(row, bits) for row in rows] for rows in (lattice.constant, *lattice.spans)
            )
            return Paraunitary(Lattice(constant, spans, lattice.first, bits), _rounded(weights, bits))
    raise BeyondVerify("its exact bank could not be split into paraunitary factors")


def _rounded(row: Sequence[fmpq], bits: int) -> list[fmpq]:
    return [fmpq((x * TWO**bits).floor()) for x in _near_unit_length(row)] if row else []


def _refined(witness: Witness | None, dilation: int, bits: int) -> Any:
    """A witness of the same bank, or of one inside its box, in balls of so many bits."""
    if isinstance(witness, Box):
        start = [fmpq(x, fmpz(2) ** witness.centre_bits) for x in witness.centre]
        return box_near(witness.shape, dilation, start, bits, witness.direction_bits + GUARD_BITS) or witness
    if isinstance(witness, Completed):
        factor = replace(witness.factor, bits=bits) if isinstance(witness.factor, Lattice) else witness.factor
        return Completed(_refined(witness.base, dilation, bits), factor)
    return witness


def _weights(lowpass: LaurentMatrix, dilation: int) -> list[fmpq]:
    """Nearly the row u with u P_e(1) = u on each coset e, by inverse iteration."""
    size = lowpass.shape[0]
    unit = arb_mat([[int(i == j) for j in range(size)] for i in range(size)])
    normal = unit * arb(2) ** -(ctx.prec // 2)
    for coset in range(dilation):
        defect = arb_mat(lowpass.map(lambda entry, e=coset: entry.on_coset(dilation, (e,))).at_one()) - unit  # type: ignore[misc]
        normal += defect * defect.transpose()
    guess = arb_mat([[arb(n + 2).log()] for n in range(size)])
    for _ in range(3):
        guess = normal.mid().solve(guess, algorithm="approx").mid()
    return _near_unit_length(list(map(midpoint, guess.entries())))
