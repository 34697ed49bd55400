"""A table beside an exact bank: the error of every tap, and the result that follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import arb, fmpq

from ....reference.algebra.balls import precision
from ....reference.algebra.fields import Element
from ....reference.algebra.laurent import Laurent
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS, Radical
from ...kernel.errors import ABSENT, Measured, measure
from ...model.results import Match, Result
from ...model.table import Table
from ...verdicts.diagnosis import diagnose
from ...verdicts.nested import Nested, with_own_indices
from ...verdicts.summary import with_errors
from ..scalar.overlay import Placement
from ..scalar.scales import Scale
from ..scalar.target import Mask
from .placed_filter import Given, taps_of


@dataclass(frozen=True)
class Comparison:
    filters: Sequence[Nested]

    @classmethod
    def of(
        cls, given: Sequence[Given], masks: Sequence[LaurentMatrix], definite: Sequence[bool]
    ) -> "Comparison":
        """A mask is definite if it was not fitted to the table."""
        return cls(list(map(_nested, given, masks, range(len(given)), definite)))

    @property
    def measured(self) -> list[Measured]:
        return [each.measured for each in self.filters]

    @property
    def misfits(self) -> int:
        return sum(not tap.is_within for each in self.measured for tap in each.taps)

    def result(
        self, table: Table, first: Given, is_unique: bool, witness: str, match: Match | None = None
    ) -> Result:
        diagnosis = diagnose(self.measured, first.accuracy, is_unique)
        faults = tuple(diagnosis.faults)
        result = Result(
            table.name, table.source, diagnosis.verdict, diagnosis.reason, match, witness, faults=faults
        )
        return with_own_indices(with_errors(result, self.measured, first.accuracy), self.filters)


def _nested(given: Given, mask: LaurentMatrix, number: int, is_definite: bool) -> Nested:
    exact = dict(taps_of(mask))
    places = sorted({*given.numbers, *exact}, key=given.index_of)
    flat = replace(given.filter, name=str(number), taps=tuple(given.numbers.get(p, ABSENT) for p in places))
    taps = [exact.get(place, mask.field.element(0)) for place in places]
    scaled, fractions = _scaled(given, taps, mask.field.exact, is_definite)
    measured = measure(
        flat, scaled, Placement(number, False, 1, 0), Scale(fmpq(1)), given.accuracy.for_filter(flat)
    )
    # A rational tap among irrational ones is known exactly too, and a fraction must equal it.
    settled = [
        tap._replace(exact=x, radius=fmpq(), distance=abs(tap.found.value - x))
        if (x := fractions[tap.position]) is not None and not tap.found.formula
        else tap
        for tap in measured.taps
    ]
    return Nested(given.filter.name, replace(measured, taps=settled), [given.index_of(p) for p in places])


def _scaled(
    given: Given, taps: Sequence[Element], is_exact: bool, is_definite: bool
) -> tuple[Mask, list[fmpq | None]]:
    """The exact taps in the table's scale, and those of them that are rational."""
    bits = given.accuracy.bits
    if not is_exact:
        with precision(given.bits):
            factor = arb(given.square).sqrt() * given.sign
            balls = [tap * factor for tap in taps]
        return Mask(0, balls, bits, is_definite=is_definite), [None] * len(balls)
    root = Radical(given.square).sqrt() * given.sign
    closed = [root * tap for tap in taps]
    fractions = [each.rational() for each in closed]
    either = [x.enclose(given.bits) if y is None else y for x, y in zip(closed, fractions, strict=True)]
    in_field = Laurent.from_list(RADICALS, closed)
    return Mask(0, either, bits, is_definite=is_definite, in_field=in_field), fractions
