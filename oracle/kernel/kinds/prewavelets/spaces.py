"""What a table of prewavelets is held against: known masks, and the equations that all wavelets obey."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import add, neg
from typing import Protocol, TypeVar

from flint import fmpq

from ..... import properties
from .....properties import Outcome, Status
from .....reference.algebra.balls import widened
from .....reference.algebra.fields import RATIONALS, Balls, Field
from .....reference.algebra.laurent import Laurent, Point
from .....reference.algebra.linear import is_singular
from .....reference.algebra.matrix import LaurentMatrix, cosets
from .....reference.bank import FilterBank
from .....reference.catalogue import construction_of
from .....reference.interval_bank import IntervalBank
from .....reference.nullspace import ScaleRelation, System
from .....reference.nullspace.from_specs import relation_of
from .....reference.nullspace.system import FunctionIndex, Vector
from .....reference.spec import Spec
from ....model.blocks import blocks_of
from ....model.table import Table
from ...kind import require
from ...parts import Part

T = TypeVar("T")

FAMILIES = ("cardinal", "box", "trivariate-box", "bezier", "hermite", "interval-spline")
MOST_FUNCTIONS_FOR_ORDERS = 9  # beyond that, the moment equations take too long


class Space(Protocol):
    @property
    def dimension(self) -> int: ...

    @property
    def multiplicity(self) -> int: ...

    @property
    def may_be_reversed(self) -> bool: ...

    @property
    def full_count(self) -> int:
        """The number of wavelets in a basis."""

    @property
    def known(self) -> Mapping[str, Vector]:
        """By name. Those that start with p are scaling masks; a matrix wavelet has one entry for each row."""

    def systems(self, labels: Sequence[FunctionIndex]) -> Iterator[tuple[Point, System]]:
        """For each shift that makes a difference, the equations for a wavelet on these taps, so moved."""

    def is_wavelet(self, vector: Vector) -> bool:
        """Whether it is orthogonal, where it stands, to all coarse scaling functions."""

    def bank_of(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq | None = None
    ) -> FilterBank | IntervalBank:
        """With the space's own scaling mask if none is given, and with all wavelets within the tolerance."""

    def outcomes(self, scaling: Sequence[Vector], wavelets: Sequence[Vector]) -> dict[str, Outcome]: ...

    def stays_complete(self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq) -> bool:
        """Whether all wavelets within the tolerance of these are proved to make a stable basis."""

    def orthogonality(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq
    ) -> Outcome:
        """Of all wavelets within the tolerance of these."""


@lru_cache(maxsize=8)
def own_space(table: Table) -> Space:
    """That of the table's first filter. Raises InputError unless that is an exact scaling mask."""
    require(table.geometry, "the table does not state its dilation")
    assert table.geometry is not None
    lowpass = Part.whole(table.filters[0])
    taps = lowpass.frame.nested(list(lowpass.values.values()))
    relation = ScaleRelation.of_mask(taps, table.geometry.dilation, table.geometry.dimension)
    vector = moved({k: x for k, x in lowpass.values.items() if x}, tuple(map(neg, lowpass.frame.offset)))
    return ShiftInvariant(relation, {"p": vector})


@lru_cache(maxsize=8)
def space_of(spec: Spec) -> Space:
    """That of a family of splines."""
    require(spec.name in FAMILIES, f"{spec} has no prewavelets")
    known: dict[str, Vector] = {}
    is_interval = spec.name == "interval-spline"
    relation = None if is_interval else _relation(spec)
    specs = {"": spec}
    if (
        relation
        and spec.name not in ("bezier", "hermite")
        and relation.dilation % 2 == 0
        and not spec.get("wavelet")
    ):
        specs[" (closed form)"] = spec.family.spec(**dict(spec.values), wavelet="closed-form")
    for suffix, each in specs.items():
        for name, (frame, taps) in blocks_of(each, 0).items():
            vector = {index: tap for index, tap in zip(frame.indices(), taps, strict=True) if tap}
            if name.startswith("p") or len(frame.shape) == len(frame.offset):
                known.setdefault(name if name.startswith("p") else name + suffix, vector)
                continue
            for row in range(frame.shape[-2]):
                known[f"{name}[{row}]"] = {(*k[:-2], k[-1]): x for k, x in vector.items() if k[-2] == row}
    if relation:
        return ShiftInvariant(relation, known, is_discrete=bool(spec.get("samples")))
    bank = construction_of(spec, 0)
    assert isinstance(bank, IntervalBank)
    return OnInterval(bank, known)


def _relation(spec: Spec) -> ScaleRelation:
    if spec.name != "hermite":
        return relation_of(spec)
    from .....reference.multiwavelets.hermite import hermite_symbols

    dilation = spec.get("dilation", 2)
    mask, gram = hermite_symbols(spec.get("n"), spec.get("r"), dilation)
    return ScaleRelation(mask, dilation, gram)


def moved(vector: Mapping[FunctionIndex, T], shift: Point, direction: int = 1) -> dict[FunctionIndex, T]:
    size = len(shift)
    return {
        (*(direction * n + s for n, s in zip(k, shift, strict=False)), *k[size:]): x
        for k, x in vector.items()
    }


def _blurred(bank: FilterBank, tolerance: fmpq) -> FilterBank:
    """The exact lowpass, with all highpasses within the tolerance."""
    blurred = bank.within(tolerance)
    lowpass = bank.lowpass.converted(blurred.field, lambda tap: tap)
    return FilterBank((lowpass, *blurred.synthesis[1:]), None, bank.dilation)


@dataclass(frozen=True)
class ShiftInvariant:
    relation: ScaleRelation
    known: Mapping[str, Vector]
    is_discrete: bool = False

    @property
    def dimension(self) -> int:
        return self.relation.mask.dimension

    @property
    def multiplicity(self) -> int:
        return self.relation.mask.shape[0]

    @property
    def may_be_reversed(self) -> bool:
        return self.multiplicity == 1

    @property
    def full_count(self) -> int:
        return (self.relation.channels - 1) * self.multiplicity

    def systems(self, labels: Sequence[FunctionIndex]) -> Iterator[tuple[Point, System]]:
        for shift in cosets(self.relation.dilation, self.dimension):
            yield shift, self.relation.system([(*map(add, k, shift), *k[len(shift) :]) for k in labels])

    def is_wavelet(self, vector: Vector) -> bool:
        return bool(vector) and self.relation.system(list(vector)).holds_for(vector)

    def outcomes(self, scaling: Sequence[Vector], wavelets: Sequence[Vector]) -> dict[str, Outcome]:
        bank = self.bank_of(scaling, wavelets)
        outcomes = {
            "normalisation": properties.normalisation(bank),
            "semi_orthogonality": properties.semi_orthogonality(bank, self._gram(RATIONALS)),
            "riesz_stability": properties.riesz_stability(bank, bounds=self.dimension == 1),
            "completeness": properties.completeness(bank, self._gram(RATIONALS)),
        }
        if self.multiplicity <= MOST_FUNCTIONS_FOR_ORDERS:
            outcomes["approximation_order"] = properties.approximation_order(bank)
            outcomes["vanishing_moments"] = properties.vanishing_moments(bank)
        return outcomes

    def stays_complete(self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq) -> bool:
        return bool(properties.completeness(self.bank_of(scaling, wavelets, tolerance)))

    def orthogonality(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq
    ) -> Outcome:
        bank = self.bank_of(scaling, wavelets)
        outcome = properties.semi_orthogonality(bank, self._gram(RATIONALS))
        if not tolerance or outcome.status is not Status.REFUTED:
            return outcome
        around = _blurred(bank, tolerance)
        return replace(outcome, status=properties.semi_orthogonality(around, self._gram(around.field)).status)

    def _gram(self, field: Field) -> LaurentMatrix | None:
        """For the integral, the check derives the symbol by itself."""
        return self.relation.gram.converted(field, lambda value: value) if self.is_discrete else None

    def bank_of(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq | None = None
    ) -> FilterBank:
        size, lowpass = self.multiplicity, self.relation.mask
        if scaling and size == 1:
            lowpass = LaurentMatrix([[Laurent(RATIONALS, self.dimension, scaling[0])]])
        elif scaling:
            rows = [{(*k[:-2], k[-1]): x for k, x in scaling[0].items() if k[-2] == i} for i in range(size)]
            lowpass = self.relation.as_mask(rows)
        padded = [*wavelets, *[{}] * (-len(wavelets) % size)]
        masks = (self.relation.as_mask(padded[i : i + size]) for i in range(0, len(padded), size))
        bank = FilterBank((lowpass, *masks), None, self.relation.dilation)
        return bank if tolerance is None else _blurred(bank, tolerance)


@dataclass(frozen=True)
class OnInterval:
    bank: IntervalBank
    known: Mapping[str, Vector]
    dimension = 1
    multiplicity = 1
    may_be_reversed = False

    @property
    def full_count(self) -> int:
        return int(self.bank.wavelets.nrows())

    @cached_property
    def _cross(self) -> list[list[fmpq]]:
        return list((self.bank.scaling * self.bank.gram).tolist())

    def systems(self, labels: Sequence[FunctionIndex]) -> Iterator[tuple[Point, System]]:
        (first,), (last,) = min(labels), max(labels)
        for shift in sorted(range(-first, self.bank.gram.nrows() - last), key=abs):
            near = (row for row in self._cross if any(row[first + shift : last + shift + 1]))
            places = [(k + shift,) for (k,) in labels]
            yield (shift,), System.of([[row[k] for (k,) in places] for row in near], places)

    def is_wavelet(self, vector: Vector) -> bool:
        is_inside = bool(vector) and all(0 <= k < self.bank.gram.nrows() for (k,) in vector)
        return is_inside and not any(sum(row[k] * x for (k,), x in vector.items()) for row in self._cross)

    def outcomes(self, scaling: Sequence[Vector], wavelets: Sequence[Vector]) -> dict[str, Outcome]:
        size = range(self.bank.gram.nrows())
        own = [vector for name, vector in self.known.items() if name.startswith("p")]
        if any(k not in size for each in wavelets for (k,) in each) or any(
            each not in own for each in scaling
        ):
            misplaced = Outcome(Status.REFUTED, details={"reason": "a filter is not at its place"})
            return {"semi_orthogonality": misplaced}
        given = self.bank_of(scaling, wavelets)
        return {
            "semi_orthogonality": properties.semi_orthogonality(replace(self.bank, wavelets=given.wavelets)),
            "completeness": properties.completeness(given),
        }

    def stays_complete(self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq) -> bool:
        given, balls = self.bank_of(scaling, wavelets), Balls(256)
        with balls.working():
            rows = [[balls.element(x) for x in row] for row in given.scaling.tolist()]
            rows += [[widened(x, tolerance if x else 0) for x in row] for row in given.wavelets.tolist()]
        return len(rows) == given.gram.nrows() and is_singular(balls, rows) is False

    def bank_of(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq | None = None
    ) -> IntervalBank:
        """No claim on an interval depends on the wavelets, so the tolerance is left out."""
        labels = [(k,) for k in range(self.bank.gram.nrows())]
        low, high = (
            System.of([[each.get(k, fmpq()) for k in labels] for each in vectors], labels).matrix
            for vectors in (scaling, wavelets)
        )
        return replace(self.bank, scaling=low if scaling else self.bank.scaling, wavelets=high)

    def orthogonality(
        self, scaling: Sequence[Vector], wavelets: Sequence[Vector], tolerance: fmpq
    ) -> Outcome:
        outcome = self.outcomes([], wavelets)["semi_orthogonality"]
        return replace(outcome, status=Status.UNDECIDED) if tolerance else outcome
