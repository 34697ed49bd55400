"""Wavelets on the interval, from a base filter and a choice of T."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import cached_property, lru_cache
from typing import Any

from flint import arb

from ..algebra.balls import bits_for, is_accurate, raising_precision
from ..algebra.dense import Matrix
from ..algebra.fields import Balls, Element, Field
from ..algebra.members import as_vector
from ..algebra.radicals import RADICALS, closed_form
from ..bank import Guarantee
from ..errors import InputError, whole_number
from ..interval_bank import IntervalBank
from . import combinations
from .algorithm import Edge, left_edge, moved
from .base import Base, base_of, source_of
from .cascade import Cascade, require_preconditioner
from .elimination import TooWide
from .factorisations import FACTORISATIONS, cholesky
from .limits import MAX_LENGTH
from .whole import Interval, half_line_bank

KINDS: dict[str, Callable[[Base], tuple[int, list[Any]]]] = {
    "cdv": combinations.cdv,
    "meyer": combinations.meyer,
    "biorthogonal": combinations.biorthogonal,
}
EDGES = ("left", "right")
MAX_DIGITS = 400_000  # `build` may double its own limit five times, to decide a rounding
MAX_LEVEL = 64
MAX_CLOSED_FORM_TAPS = 4


class IntervalWavelets:
    """The edges that a `base` gets from one construction, and the transform that they make.

    `base` is a spec such as "db3", or any other bank. `kind` is "cdv", "meyer" or "biorthogonal". `t`, a
    list of rows, replaces the matrix T of that kind, and a pair needs `dual_t` beside it. Each may also map
    "left" and "right" to a matrix. `factorisation` is "lu", "svd" or "identity", for a pair only.

    Results are exact where they can be. Otherwise they are balls with `digits` significant digits, or
    with as many as a `FilterBank` in balls allows.
    """

    def __init__(
        self,
        base: Any,
        kind: str = "cdv",
        *,
        t: Any = None,
        dual_t: Any = None,
        factorisation: str | None = None,
        digits: int = 50,
    ) -> None:
        self._is_orthogonal = _one_of("kind", kind, KINDS) != "biorthogonal"
        if self._is_orthogonal and (factorisation is not None or dual_t is not None):
            raise InputError("factorisation and dual_t apply to the kind 'biorthogonal' only")
        if not self._is_orthogonal and (t is None) != (dual_t is None):
            raise InputError("a pair needs both t and dual_t, or neither")
        self._factorisation = _one_of("factorisation", factorisation or "lu", FACTORISATIONS)
        self._source, self._kind = source_of(base), kind
        self._chosen = [each for each in (t, dual_t) if each is not None]
        self._bits = bits_for(whole_number("digits", digits, 1, MAX_DIGITS))
        self._parity = base_of(base, 64, self._is_orthogonal).parity
        self._edges: dict[str, Edge] = {}
        if self._chosen:  # a bad T is refused at once
            self._edge(next(iter(t), "left") if isinstance(t, Mapping) else "left")

    def __repr__(self) -> str:
        return f"IntervalWavelets({self._source!r}, {self._kind!r})"

    def edge(self, edge: str = "left") -> IntervalBank:
        """The rows of one edge. Rows and columns run from its boundary inwards."""
        found = self._edge(edge)
        with found.field.working():
            return self._witnessed(half_line_bank(found))

    def bank(self, length: int | None = None) -> IntervalBank:
        """One level on an interval of `length` fine coefficients, by default the shortest."""
        interval = self._interval
        length = interval.shortest if length is None else whole_number("length", length, 1, MAX_LENGTH)
        with interval.left.field.working():
            return self._witnessed(interval.bank(length))

    def gram(self, edge: str = "left") -> Matrix:
        """Lambda: the inner products of the truncated scaling functions with their duals.

        That it could be computed proves that equation (33) has exactly one solution.
        """
        return self._edge(edge).gram

    def combination(self, edge: str = "left", *, dual: bool = False) -> Matrix:
        """A T: each row has an edge function in the shifts of the scaling function, cut off at the boundary.

        The columns run from the first shift that reaches the interval to the last before the interior.
        """
        return self._edge(edge).sides[-1 if dual else 0].functions

    def preconditioner(self, edge: str = "left") -> Matrix:
        """Times the column of the samples beside a boundary, this gives the coefficients of its functions."""
        return require_preconditioner(self._edge(edge).sides[0].preconditioner).transpose()

    def max_level(self, length: int) -> int:
        """How often an interval of so many samples can be halved."""
        return self._interval.most_levels(whole_number("length", length, 0, sys.maxsize))

    def wavedec(
        self, signal: Iterable[Any], level: int = 1, *, precondition: bool = True, normalise: bool = True
    ) -> list[list[Element]]:
        """The coarsest approximation, then the details from coarse to fine.

        `precondition` treats the signal as samples, so that those of a polynomial have no details. Without
        `normalise`, analysis divides by 2 and not by sqrt 2, and exact edges give exact results.
        """
        level, samples = whole_number("level", level, 1, MAX_LEVEL), _listed(signal, "the signal")
        cascade = self._cascade(normalise, [samples])
        with cascade.field.working():
            values = _read(cascade.field, samples, "the signal")
            self._interval.cells_for(len(values), level)
            return cascade.analyse(cascade.conditioned(values) if precondition else values, level)

    def waverec(
        self, coeffs: Sequence[Iterable[Any]], *, precondition: bool = True, normalise: bool = True
    ) -> list[Element]:
        """Undo `wavedec`."""
        bands = [_listed(band, f"band {i}") for i, band in enumerate(_listed(coeffs, "coeffs"))]
        if len(bands) < 2:
            raise InputError("give a list of the approximation and at least one band of details")
        cascade = self._cascade(normalise, bands)
        with cascade.field.working():
            coarse, *details = (_read(cascade.field, band, f"band {i}") for i, band in enumerate(bands))
            signal = cascade.synthesise(coarse, details)
            return cascade.conditioned(signal, undo=True) if precondition else signal

    @cached_property
    def _interval(self) -> Interval:
        return Interval(self._edge("left"), self._edge("right"), self._parity)

    def _cascade(self, normalise: bool, bands: Sequence[Sequence[Any]]) -> Cascade:
        """Exact arithmetic would take a ball for its midpoint."""
        field = self._interval.left.field
        if field.exact and (normalise or any(isinstance(x, arb) for band in bands for x in band)):
            field = Balls(self._bits + 64)
        with field.working():
            return Cascade(self._interval, field, arb(2).rsqrt() if normalise else field.element(1) / 2)

    def _edge(self, edge: str) -> Edge:
        if _one_of("edge", edge, EDGES) not in self._edges and self._is_symmetric_and_exact:
            self._edges[edge] = _exact_edge(self._source, self._factorisation)
        if edge not in self._edges:
            taps = 2 * base_of(self._source, 64, self._is_orthogonal).reach
            usual_loss = taps * (40 if self._kind == "meyer" else 26)
            start = self._bits + 32 + usual_loss
            goal = f"construct the {edge} edge"
            self._edges[edge] = raising_precision(lambda bits: self._attempt(edge, bits, start), start, goal)
        return self._edges[edge]

    @property
    def _is_symmetric_and_exact(self) -> bool:
        is_a_pair = isinstance(self._source, str) and self._source.startswith(("bior", "rbio"))
        return is_a_pair and not (self._is_orthogonal or self._chosen or self._factorisation == "svd")

    def _attempt(self, edge: str, bits: int, start: int) -> Edge | None:
        base = base_of(self._source, bits, self._is_orthogonal)
        base = base.mirrored() if edge == "right" else base
        interior, rows = KINDS[self._kind](base)
        if self._chosen:
            rows = [_for_edge(each, edge) for each in self._chosen]
            interior = interior if self._is_orthogonal else combinations.interior_of(base, rows[0])
        is_fixed = isinstance(base.field, Balls) and base.field.bits < bits  # no precision narrows it
        factorise = cholesky if self._is_orthogonal else FACTORISATIONS[self._factorisation]
        try:
            found = left_edge(base, interior, rows, factorise, self._target(base, bits))
        except TooWide:
            if is_fixed:
                raise InputError(
                    "the balls of the base filter are too wide for its edges: give its spec, or more digits"
                ) from None
            return None
        if found.field.exact or is_fixed:
            return found
        # An entry may be 0 by accident of T. It then has no significant digits, and only gets small.
        tiny = arb(2) ** -start
        parts = (each for side in found.sides for each in (side.scaling, side.wavelets))
        entries = (x for each in parts for x in each.entries())
        return found if all(is_accurate(x, self._bits) or abs(x) < tiny for x in entries) else None

    def _target(self, base: Base, bits: int) -> Field:
        if not self._is_orthogonal:
            return Balls(bits) if self._factorisation == "svd" else base.field
        taps = base.sides[0].lowpass.terms.values()
        is_small = 2 * base.reach <= MAX_CLOSED_FORM_TAPS and all(closed_form(x) is not None for x in taps)
        return RADICALS if is_small else Balls(bits)

    def _witnessed(self, bank: IntervalBank) -> IntervalBank:
        holds = {"biorthogonality", "perfect_reconstruction", "polynomial_reproduction"}
        holds |= {"orthogonality"} if self._is_orthogonal else set()
        statement = (
            "the construction of Chyzak et al. (1999), with condition (41) and the unique solution of its "
            "Gram equation proved for this filter"
        )
        return bank.witnessed(
            Guarantee("exact" if bank.field.exact else "theorem", statement, frozenset(holds))
        )


@lru_cache(maxsize=16)
def _exact_edge(spec: str, factorisation: str) -> Edge:
    """Both edges of a symmetric pair, at any precision. That of bior6.8 takes seconds."""
    base = base_of(spec, 64, False)
    return left_edge(base, *combinations.biorthogonal(base), FACTORISATIONS[factorisation], base.field)


def _one_of(what: str, value: str, allowed: Iterable[str]) -> str:
    if value not in tuple(allowed):
        raise InputError(f"the {what} is one of {', '.join(allowed)}, not {str(value)[:40]!r}")
    return value


def _for_edge(chosen: Any, edge: str) -> Any:
    if isinstance(chosen, Mapping) and edge not in chosen:
        raise InputError(f"T is given by edge, but not for the {edge} one")
    return chosen[edge] if isinstance(chosen, Mapping) else chosen


def _listed(values: Any, what: str) -> list[Any]:
    values = as_vector(values)
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, (str, bytes, Mapping, Set)) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {type(values).__name__}")
    return list(values)


def _read(field: Field, values: Sequence[Any], what: str) -> list[Element]:
    numbers = []
    for index, value in enumerate(values):
        try:
            numbers.append(moved(field, value))
        except InputError as error:
            raise InputError(f"{what}, sample {index}: {error}") from None
    return numbers
