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
from ..algebra.members import as_lists
from ..algebra.symbolic import MOST_SHOWN_CHARACTERS, is_sympy
from ..algebra.sympy_matrices import as_symbol
from ..any_bank import as_filter_bank
from ..bank import FilterBank
from ..errors import InputError, whole_number
from ..splines import BoxSpline, SplineSpace
from ..splines.arguments import require_instance
from ..splines.box import MAX_DILATION
from .factors import Factors
from .inner_products import refinable_gram, require_definite, sampled_gram
from .system import MAX_UNKNOWNS, FunctionIndex, Mirrors, System, Vector, label_of, require_size

MAX_MASK_TAPS = 20_000
MAX_SIGNED_FUNCTIONS = 10


@dataclass(frozen=True, repr=False)
class ScaleRelation:
    """phi(x) = sum P_k phi(dilation x - k), where <phi, phi(. - k)> = A_k.

    With B = P A, the mask q gives a function orthogonal to the coarse space if and only if
    sum over k of B_(k - dilation l) q_k = 0 for every l.
    """

    mask: LaurentMatrix
    dilation: int
    gram: LaurentMatrix

    def __post_init__(self) -> None:
        vars(self).update(mask=as_symbol(self.mask), gram=as_symbol(self.gram))

    def __repr__(self) -> str:
        lengths = " x ".join(str(high - low + 1) for low, high in zip(*self.mask.box(), strict=True))
        taps = "{} x {} matrices".format(*self.mask.shape) if self.mask.shape[0] > 1 else "taps"
        return f"<ScaleRelation: dilation {self.dilation}, a mask of {lengths} {taps}>"

    def __str__(self) -> str:
        return f"{repr(self)[1:-1]}\nP = {self.mask}\nA = {self.gram}"

    def _repr_latex_(self) -> str | None:
        source = rf"P &= {self.mask._latex_source()} \\ A &= {self.gram._latex_source()}"
        is_short = len(source) <= MOST_SHOWN_CHARACTERS
        return rf"$\displaystyle \begin{{aligned}}{source}\end{{aligned}}$" if is_short else None

    @classmethod
    def of_spline(cls, spline: BoxSpline, dilation: int = 2, samples: int | None = None) -> "ScaleRelation":
        """`samples` replaces the integral by the mean over so many points of each fine cell."""
        require_instance(spline, BoxSpline)
        dilation = whole_number("the dilation", dilation, 2, MAX_DILATION)
        spline.require_whole_directions()
        if basis := spline.bad_basis():
            way_on = ". The spline of on_lattice() has" * spline.on_lattice()[1].is_unimodular
            raise InputError(
                f"the directions are not unimodular: the determinant of {list(basis)} exceeds 1 in size. "
                f"So the shifts of this spline are not stable, and it has no such wavelets{way_on}"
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
        steps, size = range(dilation := whole_number("the dilation", dilation, 2, MAX_DILATION)), len(cell)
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
    def of_mask(cls, taps: Any, dilation: int = 2, dimension: int = 1, gram: Any = None) -> "ScaleRelation":
        """Any rational mask: nested as for `FilterBank.from_taps`, a polynomial or matrix in z, or a bank's.

        `gram` lists A_k for k from -n to n, or is their symbol. By default it is derived from the mask, for
        the integral. A symbol has its own number of variables, and a bank its own dilation too.
        """
        if as_lists(taps) is None and not _is_symbol(taps):
            bank = as_filter_bank(taps)
        else:
            bank = _bank_of(taps, dilation, dimension)
        mask, dilation, dimension = bank.lowpass, bank.dilation, bank.dimension
        if mask.field != RATIONALS or not mask.coefficients():
            raise InputError("the engine takes a nonzero mask of rational taps")
        if gram is None:
            symbol = refinable_gram(mask, dilation)
        else:
            symbol = _bank_of(gram, dilation, dimension).lowpass
            centre = tuple(-(low + high) // 2 for low, high in zip(*symbol.box(), strict=True))
            symbol = symbol.map(lambda entry: entry.shifted(centre))
            if (symbol.field, symbol.shape, symbol.dimension) != (RATIONALS, mask.shape, dimension):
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

    def system(self, unknowns: Sequence[Any] | None = None, *, diagonal: bool = False) -> System:
        """For a wavelet on these taps: one row for each coarse function whose bounding box meets them.

        `diagonal` puts rows and unknowns in the paper's order: (0,0), (1,0), (0,1), (2,0), (1,1) and so on.
        """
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
        require_size(len(labels))
        shifts = list(product(*self._shifts(labels)))
        if diagonal:
            for each in (labels, shifts):
                each.sort(key=lambda k: (sum(k[:dimension]), [-n for n in k[:dimension]]))
        return self._slice(labels, shifts)

    def factors(self) -> Factors:
        """The thesis's matrices A, P and B = A P, and its permutations X and Y."""
        return Factors.of(self.mask, self.gram)

    def paper_slice(self, size: int | None = None) -> System:
        """`size` equations in `size` + 1 unknowns. By default the paper's bound, which ensures a wavelet."""
        if (self.mask.dimension, self.mask.shape[0]) != (1, 1):
            raise InputError("the paper's bound is for one scaling function in one variable")
        (low,), (high,) = self.cross.box()
        bound = -(-(high - low + 1) // (self.dilation - 1))
        size = bound if size is None else whole_number("the size", size, 1, MAX_UNKNOWNS - 1)
        first = -(high // self.dilation)
        return self._slice([(k,) for k in range(size + 1)], [(n,) for n in range(first, first + size)])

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

    def _slice(self, unknowns: Sequence[FunctionIndex], shifts: Sequence[tuple[int, ...]]) -> System:
        require_size(len(unknowns))
        dimension, zero = self.mask.dimension, fmpq()
        rows = []
        for shift, row in product(shifts, (self.cross * fmpq(1, self.channels)).rows):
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


def _is_symbol(given: Any) -> bool:
    """Whether it is a polynomial or a matrix in z, and no list of taps."""
    is_ours = isinstance(given, (Laurent, LaurentMatrix))
    return is_ours or (is_sympy(given) and (bool(given.free_symbols) or as_lists(given) is None))


def _bank_of(given: Any, dilation: int, dimension: int) -> FilterBank:
    if _is_symbol(given):
        return FilterBank((given,), None, dilation)
    return FilterBank.from_taps([given], dilation=dilation, dimension=dimension)
