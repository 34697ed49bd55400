"""The one filter bank: any integer dilation, number of variables and multiplicity."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from .algebra.balls import precision, rational, widened
from .algebra.fields import Balls, Field
from .algebra.laurent import Laurent, Point
from .algebra.matrix import LaurentMatrix
from .algebra.members import DEFAULT_BITS, as_lists, as_vector, in_one_field, is_a_float, number_of
from .algebra.symbolic import Symbolic, aligned, is_sympy, variable_names
from .errors import InputError, whole_number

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


@dataclass(frozen=True, eq=False, repr=False)
class FilterBank(Symbolic):
    """Masks P, Q_1, Q_2, ... with phi(x) = sum P_k phi(dilation x - k) and psi likewise from Q.

    Each mask is the r x r symbol sum P_k z^k, and the lowpass comes first. Its taps' sum has the
    eigenvalue dilation^d. The analysis side holds the dual masks, which are correlated with a
    signal, so an orthogonal bank has the same masks on both sides. A side may lack its highpasses.
    Masks may be given as sympy's polynomials or matrices in z.
    """

    synthesis: Side
    analysis: Side | None = None
    dilation: int = 2
    # Not an argument, so that a changed copy of a bank cannot inherit it.
    witness: Guarantee | None = dataclasses.field(default=None, init=False)
    has_floats: bool = dataclasses.field(default=False, init=False)  # among the taps that it was made from
    # Encloses the same bank to so many bits, if its balls come from a proof that can be carried further.
    sharpen: Callable[[int], FilterBank] | None = dataclasses.field(default=None, init=False)

    def __post_init__(self) -> None:
        if not hasattr(self.dilation, "__index__") or self.dilation < 2:
            raise InputError(f"the dilation must be an integer of at least 2, not {self.dilation!r}")
        vars(self)["dilation"] = int(self.dilation)
        if not all(
            type(side) is tuple and all(type(x) is LaurentMatrix for x in side) for side in self.sides
        ):
            vars(self).update(zip(("synthesis", "analysis"), _as_sides(self.sides), strict=False))
        if not all(self.sides):
            raise InputError("each side of a bank needs at least its lowpass filter")
        size = self.multiplicity
        for mask in (mask for side in self.sides for mask in side):
            if (mask.shape, mask.dimension, mask.field) != ((size, size), self.dimension, self.field):
                raise InputError("all masks of a bank must be square, of one size, dimension and field")
        # Equal exact sides become one object, which halves the work of every check.
        if self.analysis is not None and self.field.exact and _terms(self.analysis) == _terms(self.synthesis):
            object.__setattr__(self, "analysis", self.synthesis)

    def __repr__(self) -> str:
        lengths = " x ".join(str(b - a + 1) for a, b in zip(*self.lowpass.box(), strict=True))
        taps = "taps" + f", each {self.multiplicity} x {self.multiplicity}" * (self.multiplicity > 1)
        sides = "one side" if self.analysis is None else "two sides"
        masks = f"{len(self.synthesis)} mask{'s' * (len(self.synthesis) > 1)}"
        numbers = ("exact" if self.field.exact else "enclosed") + ", complex" * (not self.field.real)
        parts = f"dilation {self.dilation}", f"{sides} of {masks}", f"a lowpass of {lengths} {taps}", numbers
        return f"<FilterBank: {', '.join(parts)}>"

    def __str__(self) -> str:
        lines = [repr(self)[1:-1]]
        for is_dual, name, mask in self._named_masks():
            head = f"{'dual ' * is_dual}{name}({', '.join(variable_names(self.dimension))}) = "
            lines.append(head + str(mask).replace("\n", "\n" + " " * len(head)))
        return "\n".join(lines)

    def _sympy_(self) -> dict[str, Any]:
        """The arguments from which `FilterBank` makes it again."""
        sides = [[mask._sympy_() for mask in side] for side in self.distinct_sides]
        analysis = None if self.analysis is None else sides[-1]
        return {"synthesis": sides[0], "analysis": analysis, "dilation": self.dilation}

    def _latex_source(self) -> str:
        return aligned((is_dual, name, mask._latex_source()) for is_dual, name, mask in self._named_masks())

    def _named_masks(self) -> Iterator[tuple[bool, str, Symbolic]]:
        for is_dual, side in enumerate(self.distinct_sides):
            for number, mask in enumerate(side):
                yield (
                    bool(is_dual),
                    f"Q{number}" if number else "P",
                    mask if self.multiplicity > 1 else mask[0, 0],
                )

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

        Taps are real or complex numbers of Python, numpy, mpmath or sympy, or balls. Floats are taken
        exactly. `offsets` gives the index of each filter's first tap, synthesis first; the default is 0.
        """
        synthesis = as_lists(synthesis) or list(synthesis)
        given = (*synthesis, *(() if analysis is None else as_lists(analysis) or analysis))
        filters = [_numbers(taps, dimension, number) for number, taps in enumerate(given)]
        starts = [0] * len(filters) if offsets is None else offsets
        if len(starts) != len(filters):
            raise InputError(f"got {len(starts)} offsets for {len(filters)} filters: give one for each")
        common, members = in_one_field([value for leaves in filters for value in leaves.values()])
        in_turn = iter(members)
        masks = tuple(
            _mask({index: next(in_turn) for index in leaves}, common, dimension, start, number)
            for number, (leaves, start) in enumerate(zip(filters, starts, strict=True))
        )
        bank = cls(masks[: len(synthesis)], None if analysis is None else masks[len(synthesis) :], dilation)
        vars(bank)["has_floats"] = any(is_a_float(x) for taps in given for _, x in _leaves(taps, ()))
        return bank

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

        return with_each_mask(self, blurred)


def with_each_mask(bank: FilterBank, change: Callable[[LaurentMatrix], LaurentMatrix]) -> FilterBank:
    """The bank of the changed masks, without a witness. Sides that were one stay one."""
    sides = [tuple(map(change, side)) for side in bank.distinct_sides]
    return FilterBank(sides[0], None if bank.analysis is None else sides[-1], bank.dilation)


def _terms(side: Side) -> list[Mapping[Point, Any]]:
    return [entry.terms for mask in side for entry in mask.entries()]


def _leaves(nested: Any, index: Point) -> Iterator[tuple[Point, Any]]:
    if (items := as_lists(nested)) is None:
        yield index, nested
    else:
        for position, item in enumerate(items):
            yield from _leaves(item, (*index, position))


def _numbers(taps: Any, dimension: int, number: int) -> dict[Point, Any]:
    """The numbers of one filter, by their place in its nested lists."""
    leaves = dict(_leaves(as_vector(taps) if dimension == 1 else taps, ()))
    for index, value in leaves.items():
        try:
            leaves[index] = number_of(value)
        except InputError as error:
            hint = "; for masks in z, call FilterBank([lowpass, ...])" * (not index and is_sympy(value))
            place = f", tap {list(index[:dimension])}" * bool(index)
            raise InputError(f"filter {number}{place}: {error}{hint}") from None
    return leaves


def _as_sides(sides: Sequence[Any]) -> list[Side]:
    """Of sides whose masks may be polynomials, or come from sympy."""
    if not all(isinstance(side, (list, tuple)) for side in sides):
        raise InputError("a side of a bank is a list of masks, the lowpass first")
    masks = [LaurentMatrix([[x]]) if isinstance(x, Laurent) else x for side in sides for x in side]
    if not all(isinstance(each, LaurentMatrix) for each in masks):
        if not any(map(is_sympy, masks)):
            raise InputError("a mask is a polynomial or a matrix in z: for lists, use FilterBank.from_taps")
        from .algebra.sympy_matrices import matrices_from_sympy

        masks = matrices_from_sympy(masks)
    return [tuple(masks[: len(sides[0])]), tuple(masks[len(sides[0]) :])][: len(sides)]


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
    given = as_lists(offset) or [offset] * dimension
    start = tuple(whole_number(f"the offset of filter {number}", each, -(10**9), 10**9) for each in given)
    if len(start) != dimension:
        raise InputError(f"the offset of filter {number} needs {dimension} integers")
    size = 1 + max(max(index[-2:]) for index in leaves)
    if len(leaves) != size * size * len({index[:-2] for index in leaves}):
        raise InputError(f"every tap of filter {number} must be a {size} x {size} matrix")
    entries: list[list[dict[Point, Any]]] = [[{} for _ in range(size)] for _ in range(size)]
    for index, value in leaves.items():
        entries[index[-2]][index[-1]][index[:-2]] = value
    return LaurentMatrix(
        [Laurent(common, dimension, terms).shifted(start) for terms in row] for row in entries
    )
