"""The numbers of a table as they are read, or as a repair would have them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from ....reference.algebra.balls import midpoint, rational
from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import TWO, floor_log
from ...kernel.kinds.frames.arrangement import form_of
from ...kernel.kinds.frames.equations import Channels
from ...kernel.scales import TOO_NEAR, nearest_customary, ratio
from ...kernel.tolerance import Accuracy
from ...model.forms.frames import Place
from ...model.frames.readings import Lists, Reading
from ...model.placement import Placement
from ...model.proposal import Proposal, Witness
from ...model.table import Table


@dataclass(frozen=True)
class Cell:
    """One tap, with its filter's common factor."""

    value: fmpq  # far nearer to the number than its tolerance
    leeway: fmpq  # 0 if it must not move
    form: Radical | None  # the number at its word; None if it is only known roughly

    def __neg__(self) -> "Cell":
        return Cell(-self.value, self.leeway, None if self.form is None else -self.form)

    def __mul__(self, factor: "Cell") -> "Cell":
        form = None if self.form is None or factor.form is None else self.form * factor.form
        return Cell(self.value * factor.value, self.leeway * abs(factor.value), form)


def cell_of(form: Radical, leeway: fmpq, bits: int) -> Cell:
    value = form.rational()
    return Cell(midpoint(form.enclose(bits)) if value is None else value, leeway, form)


def cells_of(table: Table, accuracy: Accuracy) -> list[list[Cell]]:
    rows, bits = [], 2 * accuracy.bits
    for each in table.filters:
        factor = cell_of(Radical(each.factor_square).sqrt(), fmpq(), bits)
        rooms = accuracy.for_filter(each).before_matching(each.taps)
        forms = (tap.formula.exact if tap.formula else Radical(tap.value) for tap in each.taps)
        # A fraction beside formulas has their tolerance, and is meant exactly all the same.
        rooms = [
            fmpq() if x.fraction and accuracy.fixed is None else y
            for x, y in zip(each.taps, rooms, strict=True)
        ]
        rows.append([cell_of(form, room, bits) * factor for form, room in zip(forms, rooms, strict=True)])
    return rows


@dataclass(frozen=True, eq=False)
class Draft:
    table: Table
    accuracy: Accuracy
    cells: Sequence[Sequence[Cell]]
    reading: Reading
    # The list that had to be multiplied, and by what.
    rescaled: tuple[int, Cell] | None = None
    moments: int = 0  # those that the highpasses must have under its name

    @property
    def channels(self) -> Channels:
        return Channels(self.reading.decimations, form_of(self.table).has_two_sides)

    @property
    def bits(self) -> int:
        """Enough for the square of a tolerance."""
        return 2 * self.accuracy.bits

    def index(self, number: int, position: int) -> int:
        return self.reading.starts[number] + self.reading.directions[number] * position

    @cached_property
    def placed(self) -> dict[Place, Cell]:
        return {(n, self.index(n, j)): x for n, row in enumerate(self.cells) for j, x in enumerate(row)}

    @cached_property
    def lowpass(self) -> int:
        return lists_of(self.table, self.cells).lowpass

    @cached_property
    def gain(self) -> fmpq:
        """A customary one within 2%, or else that of its own numbers."""
        own = abs(rational(self.reading.gain))
        usual = min(
            (nearest_customary(own, step) for step in {2, *self.reading.decimations} - {1}),
            key=lambda each: ratio(each, own),
        )
        if ratio(usual, own) > TOO_NEAR:
            channels, placed = self.channels, self.placed
            products = (
                x.value * placed[other].value / channels.decimations[n]
                for (n, k), x in placed.items()
                if n < len(channels.decimations) and (other := (channels.partner(n), k)) in placed
            )
            unit = TWO ** (floor_log(own, 2) - self.bits)
            usual = abs((sum(products, fmpq()) / unit).floor() * unit)
        return usual if self.reading.gain > 0 else -usual

    def having(self, number: int, row: Sequence[Cell]) -> "Draft":
        return replace(self, cells=[row if n == number else each for n, each in enumerate(self.cells)])

    def proposal(self, witness: Witness | None) -> Proposal:
        """The witness is in the table's own scale."""
        placements = []
        for n, (given, role) in enumerate(
            zip(self.table.filters, roles(self.channels, self.lowpass), strict=True)
        ):
            direction = self.reading.directions[n]
            shift = given.offset - direction * self.reading.starts[n]
            each = Placement(n, role, n, direction, (shift,), 1, 1 / given.factor_square)
            if self.rescaled and self.rescaled[0] == n:
                factor = self.rescaled[1]
                square = (factor.form * factor.form).rational() if factor.form else None
                sign = 1 if factor.value > 0 else -1
                square, is_estimate = square or factor.value**2, square is None
                each = replace(each, sign=sign, square=each.square / square, is_estimate=is_estimate)
            placements.append(each)
        return proposal_of(placements, self.reading.decimations, witness)


def lists_of(table: Table, cells: Sequence[Sequence[Cell]]) -> Lists:
    rows = [[float(x.value) for x in row] for row in cells]
    return Lists.of(rows, [each.offset for each in table.filters], form_of(table))


def roles(channels: Channels, lowpass: int) -> list[str]:
    names = [f"q{n + (n < lowpass)}" if n != lowpass else "p" for n in range(len(channels.decimations))]
    return names + [f"dual_{each}" for each in names] * channels.has_two_sides


def proposal_of(
    placements: Sequence[Placement], decimations: Sequence[int], witness: Witness | None
) -> Proposal:
    return Proposal(
        "frame", placements, witness, max(2, *decimations), layout=" ".join(map(str, decimations))
    )
