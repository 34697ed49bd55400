"""A two-channel bank with complex taps. Each filter has the frame (taps, 2): each row is one tap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from flint import fmpq

from ....reference.algebra.radicals import Radical
from ..proposal import BankShape, Box, Named, OwnWitness
from ..table import Filter, Form, Number

T = TypeVar("T")

PARTS = ("real", "imaginary")


@dataclass(frozen=True)
class ComplexNumber:
    """One tap as it was given. It is no `Number`, so that no reader of real taps can take it."""

    real: Number
    imag: Number
    has_lost_its_i: bool = False  # it is written as the sum of two real numbers
    unit: str = ""  # what follows the imaginary part in a + bi

    def __str__(self) -> str:
        return complex_text(self.real.text, self.imag.text)


def complex_text(real: str, imag: str) -> str:
    """From the texts of two numbers."""
    return f"{real}{'' if imag[0] in '+-' else '+'}{imag}i"


@dataclass(frozen=True)
class ComplexTaps(Form):
    kind = "complex"
    title = "complex taps"

    # The taps that are written without their i, each by its filter's number and its own.
    lost: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True)
class GuessedParts(ComplexTaps):
    """Neither a type nor a name says that the numbers are complex. They may be two filters of a frame."""

    title = "two real lists, read as the parts of complex taps"


def pairs_of(given: Filter) -> list[tuple[Number, Number]]:
    """The real and the imaginary part of each tap."""
    return list(zip(given.taps[::2], given.taps[1::2], strict=True))


def floats_of(given: Filter) -> list[complex]:
    """Its taps over their largest part."""
    largest = max(abs(tap.value) for tap in given.taps) or fmpq(1)
    return [complex(float(x.value / largest), float(y.value / largest)) for x, y in pairs_of(given)]


@dataclass(frozen=True, eq=False)
class Solution:
    """The unknowns of a shape, exactly."""

    shape: BankShape
    values: tuple[Radical, ...]


@dataclass(frozen=True, eq=False)
class ComplexWitness(OwnWitness):
    """A bank, and what a `Placement` cannot say: which filters hold a mask's conjugate, and which i times it.

    A place in the shape of a box or a solution is a mask, a tap and a part. A refutation has no base.
    """

    base: Named | Box | Solution | None
    conjugated: frozenset[int] = frozenset()
    times_i: frozenset[int] = frozenset()


def turned(parts: Sequence[T], is_conjugated: bool, is_times_i: bool) -> list[tuple[T, int]]:
    """The two parts of a tap after conjugating it and then multiplying it by i, each with a sign."""
    real, imag, sign = *parts, -1 if is_conjugated else 1
    return [(imag, -sign), (real, 1)] if is_times_i else [(real, 1), (imag, sign)]
