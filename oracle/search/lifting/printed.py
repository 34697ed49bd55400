"""The steps of a table as a ladder, under each way of applying them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ....reference.algebra.balls import midpoint
from ....reference.algebra.radicals import Radical
from ....reference.lifting.ladder import KINDS
from ...kernel.tolerance import Accuracy
from ...model.forms.lifting import Reading, Steps
from ...model.table import Filter, Table


class GivenStep(NamedTuple):
    """In the order, the sign and the scale of analysis."""

    kind: str
    first: int | None
    weights: Sequence[fmpq]
    tolerances: Sequence[fmpq]


@dataclass(frozen=True)
class GivenLadder:
    reading: Reading
    steps: Sequence[GivenStep]


def factor_of(given: Filter, bits: int) -> fmpq:
    """The common factor of its taps, exactly if that is rational."""
    root = Radical(given.factor_square).sqrt()
    return root.rational() or midpoint(root.enclose(bits))


def readings_of(table: Table, form: Steps, accuracy: Accuracy) -> Iterator[GivenLadder]:
    """Those with the signs as they stand come first."""
    plain = []
    for given, printed in zip(table.filters, form.steps, strict=False):
        factor, order = factor_of(given, accuracy.bits), -1 if printed.is_falling else 1
        rooms = accuracy.for_filter(given).before_matching(given.taps)
        plain.append(([x.value * factor for x in given.taps][::order], [x * factor for x in rooms][::order]))
    directions = [form.direction == "synthesis"] if form.direction else [False, True]
    for subtracted in ((), KINDS[:1], KINDS, KINDS[1:]):
        for reading in (Reading(each, frozenset(subtracted)) for each in directions):
            steps = [
                GivenStep(step.kind, step.first, [x * reading.sign_of(step) for x in weights], rooms)
                for step, (weights, rooms) in zip(form.steps, plain, strict=True)
            ]
            yield GivenLadder(reading, [steps[n] for n in form.in_analysis_order(reading)])
