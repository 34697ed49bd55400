"""A ladder of lifting steps, and the bank that it multiplies out to."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from ..algebra.fields import Element, Field
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.members import as_lists, as_vector, in_one_field, number_of
from ..algebra.symbolic import spelled_number
from ..bank import FilterBank, Guarantee
from ..errors import InputError, whole_number
from ..spec import Block, Composite

KINDS = ("predict", "update")


class Step(NamedTuple):
    """With e[n] = x[2n] and o[n] = x[2n+1], a predict step is o[n] += sum_k c_k e[n + first + k].

    An update step is the same with e and o exchanged.
    """

    kind: str
    first: int
    coefficients: Sequence[Element]


def centred_first(kind: str, count: int) -> int:
    """Where a step of so many coefficients starts if they lie evenly about the sample that it changes."""
    return (kind == "predict") - (count + 1) // 2


@dataclass(frozen=True, eq=False)
class Ladder(Composite):
    """The steps in the order of analysis, and then the gains of the even and of the odd samples."""

    steps: tuple[Step, ...]
    gains: tuple[Element, Element]
    field: Field

    @classmethod
    def from_steps(
        cls, steps: Iterable[Sequence[Any]], gains: Sequence[Any] = (1, 1), field: Field | None = None
    ) -> "Ladder":
        """A ladder from triples of kind, first index and coefficients. Floats are taken exactly.

        >>> legall = Ladder.from_steps([("predict", 0, [-0.5, -0.5]), ("update", -1, [0.25, 0.25])])
        >>> legall.filters()[0].to_list(-2, 2)
        [-1/8, 1/4, 3/4, 1/4, -1/8]
        """
        steps = [
            (kind, whole_number("a first index", first, -(10**6), 10**6), as_lists(as_vector(taps)) or [])
            for kind, first, taps in steps
        ]
        if field is None:
            given = [*gains, *(tap for *_, taps in steps for tap in taps)]
            field, members = in_one_field(list(map(number_of, given)))
            in_turn = iter(members)
            gains = list(islice(in_turn, len(gains)))
            steps = [(kind, first, list(islice(in_turn, len(taps)))) for kind, first, taps in steps]
        own = tuple(Step(kind, first, tuple(map(field.element, taps))) for kind, first, taps in steps)
        for number, step in enumerate(own):
            if step.kind not in KINDS or not step.coefficients:
                raise InputError(
                    f"step {number} needs predict or update, a first index, and a list of coefficients"
                )
        if len(gains) != 2 or any(field.is_zero(field.element(each)) is not False for each in gains):
            raise InputError("a ladder needs two gains that are not zero, or it cannot be inverted")
        return cls(own, (field.element(gains[0]), field.element(gains[1])), field)

    def __str__(self) -> str:
        blocks = self.blocks().items()
        places = {name: f" from {x.offset[0]}" * (name != "gains") for name, x in blocks}
        return "\n".join(
            f"{name}{places[name]}: {', '.join(map(spelled_number, x.taps))}" for name, x in blocks
        )

    def filters(self) -> list[Laurent]:
        """The analysis lowpass and highpass: output n is the sum of tap k times x[2n + k]."""
        rows = [Laurent.monomial(self.field, (phase,)) for phase in (0, 1)]
        for step in self.steps:
            source = KINDS.index(step.kind)
            rows[1 - source] += self._polynomial(step) * rows[source]
        return [row * gain for row, gain in zip(rows, self.gains, strict=True)]

    def bank(self) -> FilterBank:
        """Both sides. Their masks have the sum 2 if the lowpass of `filters` has the sum 1."""
        duals = [Laurent.monomial(self.field, (phase,)) for phase in (0, 1)]
        for step in self.steps:
            source = KINDS.index(step.kind)
            duals[source] -= self._polynomial(step).reflected() * duals[1 - source]
        with self.field.working():
            synthesis = duals[0] * (1 / self.gains[0]), duals[1] * (2 / self.gains[1])
        low, high = self.filters()
        sides = (tuple(LaurentMatrix([[mask]]) for mask in side) for side in (synthesis, (low * 2, high)))
        holds = frozenset({"biorthogonality", "perfect_reconstruction"})
        return FilterBank(next(sides), next(sides)).witnessed(
            Guarantee("theorem", "a product of lifting steps", holds)
        )

    def blocks(self) -> dict[str, Block]:
        """Its steps as predict1, update1 and so on, and then its gains."""
        counts, named = Counter[str](), {}
        for kind, first, taps in self.steps:
            counts[kind] += 1
            named[f"{kind}{counts[kind]}"] = Block((first,), (len(taps),), taps)
        return named | {"gains": Block((0,), (2,), self.gains)}

    def _single_bank(self) -> FilterBank:
        return self.bank()

    def _polynomial(self, step: Step) -> Laurent:
        return Laurent.from_list(self.field, step.coefficients, step.first).upsampled(2)
