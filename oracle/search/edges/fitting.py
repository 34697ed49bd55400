"""Guesses, in floats, which exact row each given one is, and in which order, sign and scale."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import median_low

from flint import fmpq

from ....reference.algebra.balls import fraction
from ....reference.algebra.radicals import enclosure
from ....reference.interval_bank import IntervalBank
from ...kernel.kinds.edges.arrangement import nonzero_rows, sign_leader, starts_of
from ...kernel.tolerance import Accuracy
from ...model.rows import Row
from ..shape import agreeing_digits

# Taps agree within their tolerance, but always and never within these shares of the largest one.
NEAR, FAR = 2e-3, 0.1
FINEST = 1e-7
TIE = 1.0  # in scores: short rows of a pair may differ only in their signs and scale
HUGE = 10**100
POWERS = range(-8, 129)  # of sqrt 2, up to fixed-point integers of 64 bits
MOST_ROWS_TO_SEARCH = 100  # in a longer bank, a row that fits where it stands is tried nowhere else

Role = tuple[str, int]  # the band, and the number of the row in it


@dataclass(frozen=True)
class RowMatch:
    """given[start + direction l] = sign sqrt(2)^power exact[l], but for the signs of the columns."""

    row: Row
    role: Role
    direction: int
    start: int
    power: int
    sign: int = 1
    score: float = 0.0
    is_near: bool = False  # in most of its taps

    @property
    def is_dual(self) -> bool:
        return self.role[0].startswith("dual")


@dataclass(frozen=True)
class Fitting:
    rows: Sequence[RowMatch]
    flipped: frozenset[int]  # the edge functions, and so the columns, whose sign is the other one

    @property
    def is_near(self) -> bool:
        return 2 * sum(fit.is_near for fit in self.rows) > len(self.rows)

    @property
    def has_flipped_rows(self) -> bool:
        """Whether each flipped column belongs to a negated row, as the kernel asks."""
        return self.flipped <= {fit.role[1] for fit in self.rows if fit.role[0] == "H" and fit.sign < 0}

    @property
    def quality(self) -> tuple[int, float]:
        return sum(fit.is_near for fit in self.rows), sum(fit.score for fit in self.rows)


def fitted(rows: Sequence[Row], bank: IntervalBank, accuracy: Accuracy) -> Fitting:
    """Sizes decide the roles. All rows then get one direction, and those of a side one scale."""
    taps = nonzero_rows(bank)
    exact = {role: {j: float(enclosure(x, 53)) for j, x in row.items()} for role, row in taps.items()}
    leaders = {role: sign_leader(taps, *role, bank.neighbours is None) for role in taps}
    fitter = _Fitter(rows, exact, leaders, accuracy, bank.neighbours is None)
    rough = list(fitter.with_roles())
    voters = [fit for fit in rough if fit.is_near] or rough
    direction = _commonest(fit.direction for fit in voters)
    powers = {
        side: _commonest(fit.power for fit in [x for x in own if x.is_near] or own)
        for side in (False, True)
        if (own := [fit for fit in rough if fit.is_dual == side])
    }
    if len(powers) > 1:  # the gain of both sides together is a power of 2
        powers[True] -= sum(powers.values()) % 2
    # The bands of an orthogonal bank may differ in gain, if all rows of each agree on theirs.
    bands = {
        band: {(x.power, x.is_near) for x in rough if x.role[0] == band} for band in "HG" if not bank.dual
    }
    gains = {
        band: power for band, seen in bands.items() for power, is_near in seen if is_near and len(seen) == 1
    }
    fits = [
        _best(fitter.placed(fit.row, fit.role, (direction,), gains.get(fit.role[0], powers[fit.is_dual])))
        for fit in rough
    ]
    choices = [frozenset[int](), *([] if fitter.is_whole else [fitter.flipped_functions(fits)])]
    fittings = (fitter.signed(fits, each) for each in choices)
    return max((each for each in fittings if each.has_flipped_rows), key=lambda each: each.quality[1])


def _commonest(values: Iterable[int]) -> int:
    return Counter(values).most_common(1)[0][0]


def _clamped(power: int) -> int:
    return max(POWERS[0], min(POWERS[-1], power))


def _best(fits: Iterable[RowMatch]) -> RowMatch:
    return max(fits, key=lambda fit: fit.score)


@dataclass(frozen=True)
class _Fitter:
    rows: Sequence[Row]
    exact: Mapping[Role, Mapping[int, float]]
    leaders: Mapping[Role, Role]  # the row whose sign each one has
    accuracy: Accuracy
    is_whole: bool

    @property
    def directions(self) -> tuple[int, ...]:
        return (1,) if self.is_whole else (1, -1)

    def with_roles(self) -> Iterator[RowMatch]:
        """A row is first taken for the next one of its band."""
        roles, last = list(self.exact), dict[str | None, int]()
        for row in self.rows:
            band = row.label.band
            own = [role for role in roles if role[0] == band] or roles
            likely = own[(last.get(band, -1) + 1) % len(own)]
            fit = _best(self.placed(row, likely, self.directions))
            if not fit.is_near or len(roles) <= MOST_ROWS_TO_SEARCH:
                other = self._anywhere(row, likely)
                fit = other if other.score > fit.score + TIE and (other.is_near or band is None) else fit
            last[band] = own.index(fit.role if fit.role in own else likely)
            yield fit

    def _anywhere(self, row: Row, likely: Role) -> RowMatch:
        """A tie goes to the same row of the other side, since a table may exchange the sides."""
        band, number = likely
        twin = band.removeprefix("dual_") if band.startswith("dual_") else f"dual_{band}", number
        fits = (each for role in self.exact for each in self.placed(row, role, self.directions))
        return max(fits, key=lambda fit: fit.score + TIE * (fit.role == twin))

    def placed(
        self, row: Row, role: Role, directions: Sequence[int], power: int | None = None
    ) -> Iterator[RowMatch]:
        """The row laid over one of ours, at each start that the kernel allows."""
        exact, (given, slack) = self.exact[role], self._floats(row)
        # A first tap that was lost must be large enough to be missed.
        may_be_lost = abs(exact.get(0, 0)) > 2 * slack or min(exact) == 1 or row.offset is not None
        for direction in directions:
            for start in dict.fromkeys(
                x for x in starts_of(self.rows, row, exact, direction) if x != -1 or may_be_lost
            ):
                fit = RowMatch(row, role, direction, start, 0)
                pairs = [(abs(a), abs(b)) for a, b in self._pairs(fit, given, frozenset())]
                ratios = [math.log2(a) - math.log2(b) for a, b in pairs if a and b > NEAR] or [0]
                chosen = _clamped(round(2 * median_low(ratios))) if power is None else power
                scale = 2 ** (chosen / 2)
                pairs = [(a / scale, b) for a, b in pairs]
                largest = max(b for _, b in pairs)
                room = min(max(2 * slack / scale, NEAR * largest), FAR * largest)
                # Tiny taps agree with anything.
                telling = [abs(a - b) <= room for a, b in pairs if max(a, b) > room] or [True]
                is_near = 2 * sum(telling) > len(telling)
                score = _score([(a / largest, b / largest) for a, b in pairs])
                yield replace(fit, power=chosen, score=score, is_near=is_near)

    def flipped_functions(self, fits: Sequence[RowMatch]) -> frozenset[int]:
        """If the sign of a scaling row is that of its function, its column has it too.

        Row k has a tap beyond column k, so the rows can be read from the last one up.
        """
        flipped: set[int] = set()
        for fit in sorted((fit for fit in fits if fit.role[0] == "H"), key=lambda fit: -fit.role[1]):
            given, _ = self._floats(fit.row)
            beyond = (
                given.get(fit.start + fit.direction * j, 0) * (-x if j in flipped else x)
                for j, x in self.exact[fit.role].items()
                if j > fit.role[1]
            )
            flipped |= {fit.role[1]} if sum(beyond) < 0 else set()
        return frozenset(flipped)

    def signed(self, fits: Sequence[RowMatch], flipped: frozenset[int]) -> Fitting:
        scores: dict[Role, dict[int, float]] = {}
        for fit, sign in product(fits, (1, -1)):
            pairs = self._pairs(fit, self._floats(fit.row)[0], flipped)
            totals = scores.setdefault(self.leaders[fit.role], {1: 0.0, -1: 0.0})
            totals[sign] += _score([(a / 2 ** (fit.power / 2), sign * b) for a, b in pairs])
        signs = {role: max(totals, key=totals.__getitem__) for role, totals in scores.items()}
        return Fitting(
            [
                replace(fit, sign=signs[role], score=scores[role][signs[role]])
                for fit in fits
                for role in [self.leaders[fit.role]]
            ],
            flipped,
        )

    def _floats(self, row: Row) -> tuple[dict[int, float], float]:
        """The taps that are not zero, and the largest tolerance."""
        given = {i: _float(tap.value) for i, tap in enumerate(row.taps) if tap.value}
        return given, _float(max(self.accuracy.before_matching(row.taps)))

    def _pairs(
        self, fit: RowMatch, given: Mapping[int, float], flipped: frozenset[int]
    ) -> list[tuple[float, float]]:
        placed = {
            fit.start + fit.direction * j: -x if j in flipped else x for j, x in self.exact[fit.role].items()
        }
        return [(given.get(i, 0.0), placed.get(i, 0.0)) for i in sorted({*given, *placed})]


def _float(value: fmpq) -> float:
    return float(fraction(value)) if abs(value) < HUGE else math.copysign(HUGE, 1 if value > 0 else -1)


def _score(pairs: Sequence[tuple[float, float]]) -> float:
    """Bounded below, so that one wild tap does not outweigh all others."""
    return sum(max(agreeing_digits(found, expected, FINEST), -2) for found, expected in pairs)
