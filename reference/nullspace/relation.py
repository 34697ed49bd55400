"""A scale relation with an inner product, and the slices of its infinite matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product
from math import prod
from operator import add, sub
from typing import Any

from flint import fmpq

from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent, bounding_box
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank
from ..errors import InputError, whole_number
from ..splines import BoxSpline, SplineSpace
from ..splines.arguments import require_instance
from ..splines.box import MAX_DILATION
from .inner_products import refinable_gram, require_definite, sampled_gram
from .system import FunctionIndex, Mirrors, System, Vector, label_of, require_size

MAX_MASK_TAPS = 20_000
MAX_SIGNED_FUNCTIONS = 10


@dataclass(frozen=True)
class ScaleRelation:
    """phi(x) = sum P_k phi(dilation x - k), where <phi, phi(. - k)> = A_k.

    With B = P A, the mask q gives a function orthogonal to the coarse space if and only if
    sum over k of B_(k - dilation l) q_k = 0 for every l.
    """

    mask: LaurentMatrix
    dilation: int
    gram: LaurentMatrix

    @classmethod
    def of_spline(cls, spline: BoxSpline, dilation: int = 2, samples: int | None = None) -> "ScaleRelation":
        """`samples` replaces the integral by the mean over so many points of each fine cell."""
        require_instance(spline, BoxSpline)
        whole_number("the dilation", dilation, 2, MAX_DILATION)
        if basis := spline.bad_basis():
            raise InputError(
                f"the directions are not unimodular: the determinant of {list(basis)} exceeds 1 in size. "
                "So the shifts of this spline are not stable, and it has no such wavelets"
            )
        widths = [sum(map(abs, axis)) for axis in zip(*spline.directions, strict=True)]
        if (taps := prod((dilation + 1) * width - 1 for width in widths)) > MAX_MASK_TAPS:
            raise InputError(f"a wavelet would span {taps} taps, and the limit is {MAX_MASK_TAPS}")
        gram = LaurentMatrix(
            [[spline.inner_products() if samples is None else sampled_gram(spline, samples)]]
        )
        if samples is not None:
            require_definite(gram)
        return cls(LaurentMatrix([[spline.mask(dilation)]]), dilation, gram)

    @classmethod
    def of_bernstein(cls, degree: int, dilation: int = 2, samples: int | None = None) -> "ScaleRelation":
        """The Bernstein polynomials on each cell. `samples` are taken at the midpoints of equal parts."""
        cell = SplineSpace.bernstein(degree)
        steps, size = range(whole_number("the dilation", dilation, 2, MAX_DILATION)), len(cell)
        cuts = [fmpq(k, dilation) for k in range(dilation + 1) for _ in range(size)]
        rows = cell.refinement(SplineSpace(cuts, size)).tolist()
        taps = [[row[k * size : (k + 1) * size] for row in rows] for k in steps]
        if samples is None:
            gram = cell.gram()
        else:
            count = whole_number("samples", samples, 1, 1000)
            gram = cell.gram([fmpq(2 * j + 1, 2 * count) for j in range(count)]) / count
        return cls.of_mask(taps, dilation, gram=[gram.tolist()])

    @classmethod
    def of_mask(
        cls, taps: Sequence[Any], dilation: int = 2, dimension: int = 1, gram: Sequence[Any] | None = None
    ) -> "ScaleRelation":
        """Any rational mask, nested as for `FilterBank.from_taps`.

        `gram` lists A_k for k from -n to n. By default it is derived from the mask, for the integral.
        """
        mask = FilterBank.from_taps([taps], dilation=dilation, dimension=dimension).lowpass
        if mask.field != RATIONALS or not mask.coefficients():
            raise InputError("the engine takes a nonzero mask of rational taps")
        if gram is None:
            symbol = refinable_gram(mask, dilation)
        else:
            symbol = FilterBank.from_taps([gram], dimension=dimension).lowpass
            centre = tuple(-(low + high) // 2 for low, high in zip(*symbol.box(), strict=True))
            symbol = symbol.map(lambda entry: entry.shifted(centre))
            if (symbol.field, symbol.shape) != (RATIONALS, mask.shape):
                raise InputError("the inner products must be rational, and of the same size as the taps")
        require_definite(symbol)
        return cls(mask, dilation, symbol)

    @property
    def channels(self) -> int:
        return int(self.dilation**self.mask.dimension)

    @cached_property
    def cross(self) -> LaurentMatrix:
        """B = P A: dilation^d times the inner products of coarse with fine functions."""
        return self.mask @ self.gram

    def unknowns(self) -> list[FunctionIndex]:
        """The unknowns of the thesis: the support of B, moved to start at 0."""
        low = self.cross.box()[0]
        points = sorted({tuple(map(sub, k, low)) for entry in self.cross.entries() for k in entry.terms})
        return self.labels(points)

    def labels(self, points: Sequence[tuple[int, ...]]) -> list[FunctionIndex]:
        size = self.mask.shape[0]
        return list(points) if size == 1 else [(*k, j) for k in points for j in range(size)]

    def predicted_shape(self) -> tuple[int, int]:
        """The shape of `system()`, without building it."""
        window = self.unknowns()
        return self.mask.shape[0] * prod(map(len, self._shifts(window))), len(window)

    def system(self, unknowns: Sequence[Any] | None = None) -> System:
        """For a wavelet on these taps: one row for each coarse function whose bounding box meets them."""
        if unknowns is None:
            unknowns = self.unknowns()
        labels, (size, _), dimension = list(map(label_of, unknowns)), self.mask.shape, self.mask.dimension
        for label in labels:
            if len(label) != dimension + (size > 1) or (size > 1 and not 0 <= label[-1] < size):
                functions = f", and then a function from 0 to {size - 1}" * (size > 1)
                raise InputError(
                    f"an unknown has an index in each of {dimension} variables{functions}: not {label}"
                )
        if len(set(labels)) < len(labels):
            raise InputError("an unknown appears twice")
        return self._slice(labels, self._shifts(labels))

    def paper_slice(self) -> System:
        """t equations in t + 1 unknowns, for the least t at which the paper's bound ensures a wavelet."""
        if (self.mask.dimension, self.mask.shape[0]) != (1, 1):
            raise InputError("the paper's bound is for one scaling function in one variable")
        (low,), (high,) = self.cross.box()
        size = -(-(high - low + 1) // (self.dilation - 1))
        first = -(high // self.dilation)
        return self._slice([(k,) for k in range(size + 1)], [range(first, first + size)])

    def closed_form(self) -> Laurent:
        """q_k = (-1)^k_1 b_(k + 1 - total), equations 4.23, 4.24 and 5.12 of the thesis.

        Its inner products are coefficients of B(z) B(-z), with z_1 alone negated, at powers -1 modulo the
        dilation. That product is even in z_1, so for an even dilation they vanish.
        """
        if self.dilation % 2:
            raise InputError(
                f"the closed form is orthogonal only for even dilations, not for {self.dilation} "
                "(order 1, dilation 3 gives 1, -1, 1, whose sum is not 0): take the complete set"
            )
        symbol = self.cross[0, 0]
        low, high = symbol.box()
        moved = symbol.shifted(tuple(-n for n in low))
        mirror = symbol.reflected().shifted(high)
        if self.mask.shape != (1, 1) or (moved - mirror).terms:
            raise InputError("the closed form takes one symmetric scaling function: take the complete set")
        # The proof needs an odd power of z_1, which a spline has with no shift.
        shift = (1 - high[0] % 2, *(0 for _ in high[1:]))
        signed = {k: -value if k[0] % 2 else value for k, value in moved.terms.items()}
        return Laurent(RATIONALS, symbol.dimension, signed).shifted(shift)

    def as_mask(self, vectors: Sequence[Vector]) -> LaurentMatrix:
        """One row for each vector."""
        dimension, size = self.mask.dimension, self.mask.shape[0]
        return LaurentMatrix(
            [
                Laurent(
                    RATIONALS,
                    dimension,
                    {k[:dimension]: x for k, x in vector.items() if size == 1 or k[-1] == j},
                )
                for j in range(size)
            ]
            for vector in vectors
        )

    def _shifts(self, unknowns: Sequence[FunctionIndex]) -> list[range]:
        dimension = self.mask.dimension
        first, last = bounding_box((label[:dimension] for label in unknowns), dimension)
        return [
            range(-((high - a) // self.dilation), (b - low) // self.dilation + 1)
            for a, b, low, high in zip(first, last, *self.cross.box(), strict=True)
        ]

    def _slice(self, unknowns: Sequence[FunctionIndex], shifts: Sequence[range]) -> System:
        require_size(len(unknowns))
        dimension, zero = self.mask.dimension, fmpq()
        rows = []
        for shift, row in product(product(*shifts), (self.cross * fmpq(1, self.channels)).rows):
            moved = [entry.shifted(tuple(self.dilation * n for n in shift)).terms for entry in row]
            rows.append([moved[k[-1] if len(row) > 1 else 0].get(k[:dimension], zero) for k in unknowns])
        return replace(System.of(rows, unknowns), mirrors=self._mirrors)

    @cached_property
    def _mirrors(self) -> Mirrors | None:
        """Bernstein's polynomials mirror each other, and Hermite's splines are even and odd in turn."""
        size, total = self.mask.shape[0], tuple(map(add, *self.mask.box()))
        if size == 1:
            return ()
        images = self.mask.map(lambda entry: entry.reflected().shifted(total))
        options = [[(size - 1 - j, 1) for j in range(size)]]
        signs = product((1, -1), repeat=size - 1) if size <= MAX_SIGNED_FUNCTIONS else ()
        for mirrors in chain(options, (list(enumerate((1, *each))) for each in signs)):
            pairs = product(enumerate(mirrors), repeat=2)
            if not any(
                (self.mask[i, j] - images[a, b] * (s * t)).terms for (i, (a, s)), (j, (b, t)) in pairs
            ):
                return mirrors
        return None
