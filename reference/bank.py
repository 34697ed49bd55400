"""The one filter bank: any integer dilation, number of variables and multiplicity."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from flint import acb, arb

from .algebra.balls import precision, rational, widened
from .algebra.fields import RATIONALS, Balls, Field
from .algebra.laurent import Laurent, Point
from .algebra.matrix import LaurentMatrix
from .algebra.number_field import Algebraic
from .algebra.radicals import RADICALS, Radical
from .errors import InputError

DEFAULT_BITS = 256

Side = tuple[LaurentMatrix, ...]


@dataclass(frozen=True)
class Guarantee:
    """What is known to hold exactly for the one bank that a set of balls encloses.

    Balls can refute an equality but never prove it. A check accepts a fact from here only after
    it has failed to refute it.
    """

    method: str  # "theorem", "krawczyk" or "exact"
    statement: str
    holds: frozenset[str] = frozenset()  # names of checks
    orders: Mapping[str, tuple[int, ...]] = dataclasses.field(
        default_factory=dict
    )  # name -> (order, dual order)


@dataclass(frozen=True, eq=False)
class FilterBank:
    """Masks P, Q_1, Q_2, ... with phi(x) = sum P_k phi(dilation x - k) and psi likewise from Q.

    Each mask is the r x r symbol sum P_k z^k, and the lowpass comes first. Its taps' sum has the
    eigenvalue dilation^d. The analysis side holds the dual masks, which are correlated with a
    signal, so an orthogonal bank has the same masks on both sides. A side may lack its highpasses.
    """

    synthesis: Side
    analysis: Side | None = None
    dilation: int = 2
    # Not an argument, so that a changed copy of a bank cannot inherit it.
    witness: Guarantee | None = dataclasses.field(default=None, init=False)

    def __post_init__(self) -> None:
        if not isinstance(self.dilation, int) or self.dilation < 2:
            raise InputError(f"the dilation must be an integer of at least 2, not {self.dilation!r}")
        if not all(self.sides):
            raise InputError("each side of a bank needs at least its lowpass filter")
        size = self.multiplicity
        for mask in (mask for side in self.sides for mask in side):
            if (mask.shape, mask.dimension, mask.field) != ((size, size), self.dimension, self.field):
                raise InputError("all masks of a bank must be square, of one size, dimension and field")
        # Equal exact sides become one object, which halves the work of every check.
        if self.analysis is not None and self.field.exact and _terms(self.analysis) == _terms(self.synthesis):
            object.__setattr__(self, "analysis", self.synthesis)

    @classmethod
    def from_taps(
        cls,
        synthesis: Sequence[Any],
        analysis: Sequence[Any] | None = None,
        *,
        dilation: int = 2,
        dimension: int = 1,
        offsets: Sequence[int | Sequence[int]] | None = None,
    ) -> FilterBank:
        """A bank from lists of filters, each nested by variable and then, for matrix taps, r x r.

        Taps are integers, fractions, floats (taken exactly), radicals, members of one number field, or balls.
        `offsets` gives the index of each filter's first tap, synthesis first; the default is 0.
        """
        filters = [dict(_leaves(taps, ())) for taps in (*synthesis, *(() if analysis is None else analysis))]
        starts = [0] * len(filters) if offsets is None else offsets
        if len(starts) != len(filters):
            raise InputError(f"got {len(starts)} offsets for {len(filters)} filters: give one for each")
        common = _common_field([value for leaves in filters for value in leaves.values()])
        masks = tuple(
            _mask(leaves, common, dimension, start, number)
            for number, (leaves, start) in enumerate(zip(filters, starts, strict=True))
        )
        return cls(masks[: len(synthesis)], None if analysis is None else masks[len(synthesis) :], dilation)

    @property
    def lowpass(self) -> LaurentMatrix:
        return self.synthesis[0]

    @property
    def sides(self) -> tuple[Side, ...]:
        return (self.synthesis,) if self.analysis is None else (self.synthesis, self.analysis)

    @property
    def distinct_sides(self) -> tuple[Side, ...]:
        return (self.synthesis,) if self.analysis is self.synthesis else self.sides

    @cached_property
    def field(self) -> Field:
        return self.lowpass.field

    @property
    def dimension(self) -> int:
        return self.lowpass.dimension

    @property
    def multiplicity(self) -> int:
        return self.lowpass.shape[0]

    @property
    def channels(self) -> int:
        """dilation^d: the number of masks on a complete side."""
        return int(self.dilation**self.dimension)

    def witnessed(self, witness: Guarantee) -> FilterBank:
        """This bank with facts attached. The caller answers for their proof."""
        bank = FilterBank(self.synthesis, self.analysis, self.dilation)
        object.__setattr__(bank, "witness", witness)
        return bank

    def within(self, tolerance: Any, margin: int = 0) -> FilterBank:
        """All real banks whose taps are within `tolerance` of these, as one bank of balls.

        The zeros between a mask's first and last tap may move too. A mask does not remember zeros
        at its ends: `margin` lets so many more taps on every side move.
        """
        radius = rational(tolerance)
        if radius < 0 or margin < 0 or not self.field.real:
            raise InputError("a tolerance and its margin must not be negative, and apply to real banks only")
        balls = self.field if isinstance(self.field, Balls) else Balls(DEFAULT_BITS + radius.height_bits())

        def blurred(mask: LaurentMatrix) -> LaurentMatrix:
            axes = (range(low - margin, high + margin + 1) for low, high in zip(*mask.box(), strict=True))
            with precision(balls.bits):
                noise = Laurent(balls, self.dimension, dict.fromkeys(product(*axes), widened(0, radius)))
            centre = mask.converted(balls, lambda tap: self.field.enclose(tap, balls.bits))
            return centre.map(lambda entry: entry + noise)

        sides = [tuple(map(blurred, side)) for side in self.distinct_sides]
        return FilterBank(sides[0], None if self.analysis is None else sides[-1], self.dilation)


def _terms(side: Side) -> list[Mapping[Point, Any]]:
    return [entry.terms for mask in side for entry in mask.entries()]


def _leaves(nested: Any, index: Point) -> Iterator[tuple[Point, Any]]:
    if isinstance(nested, (list, tuple)) or getattr(nested, "ndim", 0) > 0:
        for position, item in enumerate(nested):
            yield from _leaves(item, (*index, position))
    else:
        yield index, nested


def _common_field(values: list[Any]) -> Field:
    if any(isinstance(value, (arb, acb)) for value in values):
        bits = max(value.bits() for value in values if isinstance(value, (arb, acb)))
        return Balls(max(DEFAULT_BITS, bits), real=not any(isinstance(value, acb) for value in values))
    if any(isinstance(value, Radical) for value in values):
        return RADICALS
    return next((value.field for value in values if isinstance(value, Algebraic)), RATIONALS)


def _mask(
    leaves: dict[Point, Any], common: Field, dimension: int, offset: int | Sequence[int], number: int
) -> LaurentMatrix:
    depths = {len(index) for index in leaves}
    if depths == {dimension}:
        leaves = {(*index, 0, 0): value for index, value in leaves.items()}
    elif depths != {dimension + 2}:
        raise InputError(
            f"filter {number} must be a list nested {dimension} deep, or {dimension + 2} deep for matrix taps"
        )
    start = (offset,) * dimension if isinstance(offset, int) else tuple(offset)
    if len(start) != dimension:
        raise InputError(f"the offset of filter {number} needs {dimension} integers")
    size = 1 + max(max(index[-2:]) for index in leaves)
    if len(leaves) != size * size * len({index[:-2] for index in leaves}):
        raise InputError(f"every tap of filter {number} must be a {size} x {size} matrix")
    entries: list[list[dict[Point, Any]]] = [[{} for _ in range(size)] for _ in range(size)]
    for index, value in leaves.items():
        try:
            entries[index[-2]][index[-1]][index[:-2]] = common.element(value)
        except InputError as error:
            raise InputError(f"filter {number}, tap {list(index[:-2])}: {error}") from None
    return LaurentMatrix(
        [Laurent(common, dimension, terms).shifted(start) for terms in row] for row in entries
    )
