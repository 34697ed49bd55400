"""A ladder of lifting steps as a source gives it, and where its numbers belong in an exact one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from flint import fmpq

from ..proposal import OwnWitness
from ..table import Form


class Weight(NamedTuple):
    """A number that is `sign` times a coefficient of a step."""

    step: int
    place: int
    sign: int = 1
    less_one: bool = False  # its modulus is stored less 1, so that a product fits a word


class Gain(NamedTuple):
    """A number that is sign K^power sqrt(2)^roots. K is the modulus of the lowpass's sum without gains."""

    power: int
    roots: int
    sign: int = 1


Role = Weight | Gain | None  # None for a number that nothing prescribes

GAIN_POWERS = (1, -1, 0)
GAIN_ROOTS = range(-2, 3)


class PrintedStep(NamedTuple):
    kind: str  # "predict" or "update"
    first: int | None  # the lowest index that it reads
    sign: int | None = None  # -1 if its sum is subtracted
    is_falling: bool = False  # its coefficients run from the highest index down


class Reading(NamedTuple):
    """How a list of steps is applied. Synthesis runs the steps backwards, and negates them."""

    is_synthesis: bool = False
    subtracted: frozenset[str] = frozenset()  # the kinds of step that the code gives another sign

    def sign_of(self, step: PrintedStep) -> int:
        return (step.sign or 1) * (-1 if self.is_synthesis != (step.kind in self.subtracted) else 1)


@dataclass(frozen=True)
class Steps(Form):
    """The table has a filter for each step, and then any lists of gains."""

    kind: ClassVar[str] = "lifting"
    title: ClassVar[str] = "lifting steps"

    steps: tuple[PrintedStep, ...]
    direction: str | None = None  # "analysis" or "synthesis"

    @property
    def states_signs(self) -> bool:
        return self.direction is not None or any(each.sign for each in self.steps)

    def in_analysis_order(self, reading: Reading) -> list[int]:
        """The numbers of the filters."""
        return list(range(len(self.steps)))[:: -1 if reading.is_synthesis else 1]

    def stated(self) -> dict[str, Any]:
        return {"direction": self.direction, "steps": [each._asdict() for each in self.steps]}


@dataclass(frozen=True)
class Constants(Form):
    """Numbers that are told by their values to be those of the ladder of `base`. The code has the rest."""

    kind: ClassVar[str] = "lifting"
    title: ClassVar[str] = "lifting constants"

    base: str
    fraction_bits: int
    roles: tuple[tuple[Role, ...], ...]  # as the reader guesses them, without their signs
    is_in_order: bool = True  # by their names or by their places

    def stated(self) -> dict[str, Any]:
        return {"constants": True}


class NamedLadder(NamedTuple):
    """A bank of the catalogue, or its mirror image, and the choices of Euclid's algorithm."""

    base: str
    divided: int
    phase: int
    path: tuple[tuple[str, int], ...]
    is_reversed: bool = False


RationalSteps = tuple[tuple[str, int, tuple[fmpq, ...]], ...]


@dataclass(frozen=True, eq=False)
class LadderWitness(OwnWitness):
    """`roles` are those of the filters that are no steps of the form."""

    ladder: NamedLadder | RationalSteps
    roles: Sequence[Sequence[Role]]
    reading: Reading = Reading()  # noqa: RUF009 (it is immutable)
