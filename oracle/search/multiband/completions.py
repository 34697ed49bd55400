"""The exact wavelets that a table's stand for, when its lowpass is one of the catalogue."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import itemgetter
from statistics import median_low

from flint import fmpq

from ....reference.algebra.balls import midpoint
from ....reference.algebra.coefficients import from_coefficients, lifted, powers_of
from ....reference.algebra.equations import taps_of
from ....reference.algebra.fields import Balls
from ....reference.algebra.lattice import Lattice
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import enclosure
from ....reference.bank import FilterBank
from ....reference.extension.fitting import Part, RowFit, Sample, nearest_factor
from .existence import exact_witness
from .placed_filter import PlacedFilter

NEARLY_OURS = 0.01
AGREEING = 1e-3
MAX_PARTS = 60


@dataclass(frozen=True)
class Completion:
    """The wavelets are U(z^dilation) times ours."""

    data: LaurentMatrix | Lattice  # U
    is_ours: bool = False  # up to order, signs and shifts, so that no tap was fitted

    @cached_property
    def factor(self) -> LaurentMatrix:
        """U, multiplied out."""
        factor = self.data.product() if isinstance(self.data, Lattice) else self.data
        assert factor is not None
        return factor

    @property
    def degree(self) -> int:
        return max(len(powers_of(row)) for row in self.factor.rows) - 1


def completions(
    ours: FilterBank, lowpass: PlacedFilter, wavelets: Sequence[PlacedFilter]
) -> Iterator[Completion]:
    """Valid ones that are near the table, or near most of its taps. The simplest come first."""
    exact, dilation, bits = LaurentMatrix.stacked(ours.synthesis[1:]), ours.dilation, lowpass.accuracy.bits
    basis = lifted(exact, Balls(4 * bits))
    noise = _noise(ours, lowpass)
    samples = [_sample(each, row, noise) for each in wavelets for row in range(each.size)]
    rows = range(basis.shape[0])
    constant = [
        min(
            (
                RowFit(sample, basis, dilation, [(step, row) for row in rows])
                for step in _steps(sample, basis, dilation)
            ),
            key=lambda fit: fit.estimate[2],
        )
        for sample in samples
    ]
    if copy := _copy(constant, exact):
        yield copy
    if exact.field.exact and (table := exact_witness([lowpass, *wavelets], ours.lowpass)):
        given = lifted(LaurentMatrix.stacked(table.masks[1:]), exact.field)
        products = given @ exact.adjoint() * fmpq(1, dilation)
        yield Completion(products.map(lambda entry: entry.downsampled(dilation, (0,))))
    if not copy and (damaged := _damaged_copy(samples, basis, dilation, exact)):
        yield damaged
    for fits in _all_fits(constant):
        if factor := nearest_factor(fits, bits):
            yield Completion(factor)


def _noise(ours: FilterBank, lowpass: PlacedFilter) -> fmpq:
    """How far the lowpass is off, slips aside, if beyond its tolerance. Its wavelets are no nearer."""
    taps = {place: midpoint(enclosure(x, lowpass.bits)) for place, x in taps_of(ours.lowpass)}
    typical = median_low(abs(lowpass.values.get(place, 0) - x) for place, x in taps.items())
    return 4 * typical if typical > max(lowpass.tolerances.values()) else fmpq()


def _sample(given: PlacedFilter, row: int, noise: fmpq) -> Sample:
    cells = {(k, j): (row, k, j) for i, k, j in given.numbers if i == row}
    tolerances = {cell: given.tolerances[place] for cell, place in cells.items()}
    # A wild tap must not overflow a float.
    values = {cell: max(min(given.values[place], fmpq(9)), fmpq(-9)) for cell, place in cells.items()}
    # Taps that it lacks are 0 however noisy the others are.
    return Sample(values, {cell: max(x, noise) for cell, x in tolerances.items()}, min(tolerances.values()))


def _steps(sample: Sample, basis: LaurentMatrix, dilation: int) -> list[int]:
    """The shifts of our wavelets that take the largest parts of the sample."""
    energies: dict[int, float] = {}
    for (step, _), value in _projections(sample, basis, dilation).items():
        energies[step] = energies.get(step, 0.0) + value * value
    return sorted(energies, key=lambda step: -energies[step])[:3]


def _projections(sample: Sample, basis: LaurentMatrix, dilation: int) -> dict[Part, float]:
    sums: dict[Part, float] = {}
    for number, row in enumerate(basis.rows):
        for (n, j), value in sample.values.items():
            for (k,), tap in row[j].terms.items():
                if (n - k) % dilation == 0:
                    part = (n - k) // dilation, number
                    sums[part] = sums.get(part, 0.0) + float(value) * float(tap) / dilation
    return sums


def _copy(fits: Sequence[RowFit], exact: LaurentMatrix) -> Completion | None:
    rounded = [[round(x) for x in fit.estimate[0]] for fit in fits]
    is_near = all(abs(x - round(x)) < NEARLY_OURS for fit in fits for x in fit.estimate[0])
    used = [j for row in rounded for j, x in enumerate(row) if x]
    if not is_near or any(sum(map(abs, row)) != 1 for row in rounded) or len(set(used)) < len(used):
        return None
    return _ours(rounded, [fit.parts[0][0] for fit in fits], exact)


def _ours(signs: Sequence[Sequence[int]], steps: Sequence[int], exact: LaurentMatrix) -> Completion:
    pairs = zip(from_coefficients(exact.field, {0: list(map(list, signs))}).rows, steps, strict=True)
    return Completion(LaurentMatrix([x.shifted((step,)) for x in row] for row, step in pairs), is_ours=True)


def _damaged_copy(
    samples: Sequence[Sample], basis: LaurentMatrix, dilation: int, exact: LaurentMatrix
) -> Completion | None:
    """Ours, if all wavelets but one are. That one must then be our last, however damaged it is."""
    rows = [
        {(k, j): float(x) for j, entry in enumerate(row) for (k,), x in entry.terms.items()}
        for row in basis.rows
    ]
    if len(samples) != len(rows):
        return None

    def agreement(sample: Sample, row: int, sign: int, step: int) -> float:
        moved = {(k + dilation * step, j): sign * x for (k, j), x in rows[row].items()}
        cells = moved.keys() | sample.values.keys()
        return sum(abs(float(sample.values.get(x, 0)) - moved.get(x, 0)) < AGREEING for x in cells) / len(
            cells
        )

    def best(sample: Sample, among: Iterable[int]) -> tuple[float, int, int, int]:
        options = product(among, (1, -1), _steps(sample, basis, dilation))
        return max(((agreement(sample, *each), *each) for each in options), key=itemgetter(0))

    found = [best(sample, range(len(rows))) for sample in samples]
    whole = [row for share, row, _, _ in found if share == 1]
    if len(spare := set(range(len(rows))) - set(whole)) != 1 or len(whole) != len(rows) - 1 or not whole:
        return None
    found = [x if x[0] == 1 else best(sample, spare) for x, sample in zip(found, samples, strict=True)]
    signs = [[sign * (j == row) for j in range(len(rows))] for _, row, sign, _ in found]
    return _ours(signs, [step for *_, step in found], exact) if all(x[0] for x in found) else None


def _all_fits(constant: Sequence[RowFit]) -> Iterator[Sequence[RowFit]]:
    """With a constant U; then with all the shifts that the table needs, trusting all taps, and then most."""
    yield constant
    for is_robust in (False, True):
        fits = [_general(each, is_robust) for each in constant]
        if all(0 < len(fit.parts) <= MAX_PARTS for fit in fits):
            yield fits


def _general(fit: RowFit, is_robust: bool) -> RowFit:
    sample, basis, dilation = fit.sample, fit.basis, fit.dilation
    noise = 2 * float(max(*sample.tolerances.values(), fmpq(1, 10**13)))

    def on(coefficients: dict[Part, float]) -> RowFit:
        steps = [step for (step, _), x in coefficients.items() if abs(x) > noise]
        span = range(min(steps, default=0), max(steps, default=-1) + 1)
        return RowFit(
            sample, basis, dilation, [(s, row) for s in span for row in range(basis.shape[0])], is_robust
        )

    wide = on(_projections(sample, basis, dilation))
    if not is_robust or not 0 < len(wide.parts) <= MAX_PARTS:
        return wide
    return on(dict(zip(wide.parts, wide.estimate[0], strict=True)))
