"""Finds a witness near a draft: its own numbers, a Krawczyk box, or a near solution to be corrected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, lcm

from flint import fmpq, fmpq_mat, fmpq_poly

from ....reference.algebra.laurent import Laurent, Point
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS, Radical
from ....reference.algebra.rounding import TWO, floor_log
from ...kernel import ProposalError
from ...kernel.kinds.frames.equations import in_whole_numbers, independent, polynomials_of
from ...kernel.kinds.frames.witnesses import exact_frame
from ...model.forms.frames import Corrected, Enclosed, Place
from ...model.proposal import BankShape, Exact
from ..box import box_of
from .draft import Draft, cell_of
from .projection import Projected, Rule, System, whitened

MOST_TAPS = 512
MOST_UNKNOWNS = 100  # of a box
MOST_MOMENTS = 12
EXACTLY = 1e-11
REGULAR = 1e-5  # the least pivot for which a box is tried without any need
SPARE_BITS = 32
FAR = 1e6  # leeways


@dataclass(frozen=True, eq=False)
class Near:
    """A near solution. Its proof is only worked out for the draft that is chosen."""

    draft: Draft
    point: Projected | Exact
    rules: Sequence[Rule] = ()

    @property
    def worst(self) -> float:
        """The largest move of a tap, in leeways."""
        return self.point.worst if isinstance(self.point, Projected) else 0.0

    @property
    def is_settled(self) -> bool:
        return not isinstance(self.point, Projected) or self.point.is_settled

    @cached_property
    def _box(self) -> Enclosed | None:
        assert isinstance(self.point, Projected)
        draft, taps = self.draft, self.point.taps
        if _needs_a_box(draft):
            return _enclosed(draft, taps, self.rules) if self.point.is_settled else None
        return _enclosed(draft, taps, ()) if not draft.moments and _is_regular(draft, taps) else None

    @property
    def is_provable(self) -> bool:
        return isinstance(self.point, Exact) or not _needs_a_box(self.draft) or self._box is not None

    def witnesses(self) -> Iterator[Exact | Enclosed | Corrected]:
        """Those of finite filters come first."""
        if isinstance(self.point, Exact):
            yield self.point
            return
        yield from filter(None, [self._box])
        if len(set(self.draft.reading.decimations)) == 1:
            yield Corrected(self.draft.gain, _with_exact_moments(self.draft, self.point.taps))


def near(draft: Draft) -> Near | None:
    """The nearest solution that a few tries find. Failure proves nothing."""
    if exact := as_exact(draft):
        return Near(draft, exact)
    if len(draft.placed) > MOST_TAPS or not any(x.leeway and x.value for x in draft.placed.values()):
        return None
    used = [place for place, x in draft.placed.items() if x.value]
    padded = [place for place, x in draft.placed.items() if x.value or x.leeway]
    found: list[Near] = []

    def is_within(places: Sequence[Place], rules: Sequence[Rule]) -> bool:
        rules = [*rules, *(each for each in _due_moments(draft, places) if each not in rules)]
        point = System(draft, places, rules).projected()
        found.extend([Near(draft, point, rules)] if point else [])
        return point is not None and point.worst < 1 and found[-1].is_provable

    ties, zeros = _ties(draft, used), _zeros(draft, used, 1)
    choices = [[*ties, *zeros], *[zeros] * bool(ties and zeros), *[[]] * bool(ties or zeros)]
    if any(is_within(used, each) for each in choices):
        return found[-1]
    noise = min((each.worst for each in found), default=0)
    is_pinned = any(x.value and not x.leeway for x in draft.placed.values())
    if 1 < noise < FAR and is_pinned:
        is_within(used, [*ties, *_zeros(draft, used, 4 * int(noise + 1))])
    # Where long filters fade into zeros, the other taps must go far to make up for those.
    if noise < FAR and len(padded) > len(used) and is_within(padded, ()):
        return found[-1]
    # Where some taps must not move, the equations have double roots, near which the residual misleads.
    found.sort(key=lambda each: (is_pinned and not each.is_settled, each.worst))
    return next((each for each in found if each.worst > FAR or each.is_provable), found[0] if found else None)


def _needs_a_box(draft: Draft) -> bool:
    """A correction would make channels differ that share a filter, or move taps that have no tolerance."""
    has_fixed = any(not x.leeway and x.form is not None for x in draft.placed.values())
    return len(set(draft.reading.decimations)) > 1 or (has_fixed and draft.accuracy.closed_slack is None)


def as_exact(draft: Draft) -> Exact | None:
    """Its own numbers, if they solve the equations."""
    if draft.reading.misfit > EXACTLY or any(x.form is None for x in draft.placed.values()):
        return None
    rows: list[dict[Point, Radical | None]] = [{} for _ in draft.cells]
    for (n, k), cell in draft.placed.items():
        rows[n][k,] = cell.form
    witness = Exact([LaurentMatrix([[Laurent(RADICALS, 1, row)]]) for row in rows])
    try:
        exact_frame(witness, draft.channels, range(len(draft.cells)), draft.lowpass, draft.bits)
    except ProposalError:
        return None
    return witness


def _ties(draft: Draft, places: Sequence[Place]) -> list[Rule]:
    """Taps of one size stay so. Where the equations are singular, it is mostly from symmetry or zeros."""
    cells, rules, firsts = draft.placed, list[Rule](), dict[fmpq, Place]()
    for place in (each for each in places if cells[each].leeway):
        if (first := firsts.setdefault(abs(cells[place].value), place)) != place:
            rules.append({first: 1, place: -1 if cells[first].value == cells[place].value else 1})
    return rules


def _zeros(draft: Draft, places: Sequence[Place], slack: int) -> list[Rule]:
    """The zeros at 0 and at pi that the filters have to within so many leeways."""
    cells, rules = draft.placed, list[Rule]()
    for number in range(len(draft.cells)):
        own = [each for each in places if each[0] == number]
        if not own or not all(cells[each].leeway for each in own):
            continue
        for sign in (1, -1):
            for power in range(min(len(own) - 1, MOST_MOMENTS)):
                rule = _moment(own, power, sign)
                moment = sum((cells[x].value * c for x, c in rule.items()), fmpq())
                if abs(moment) > slack * sum((cells[x].leeway * abs(c) for x, c in rule.items()), fmpq()):
                    break
                rules.append(rule)
    return rules


def _due_moments(draft: Draft, places: Sequence[Place]) -> list[Rule]:
    """Those of its name, for the highpasses that can move."""
    numbers = sorted({n for n, k in places if draft.placed[n, k].leeway} - {draft.lowpass})
    rows = ([each for each in places if each[0] == n] for n in numbers)
    return [rule for own in rows for power in range(draft.moments) if (rule := _moment(own, power, 1))]


def _moment(own: Sequence[Place], power: int, sign: int) -> Rule:
    """A derivative of one filter at z = sign, up to a factor."""
    start = min(own)[1]
    return {x: comb(x[1] - start, power) * sign ** (x[1] % 2) for x in own if x[1] - start >= power}


def _with_exact_moments(draft: Draft, taps: Mapping[Place, fmpq]) -> dict[Place, fmpq]:
    """Without the remainder of each highpass by (1 - z)^moments, and of the lowpass by (1 + z)^moments."""
    exact = dict(taps)
    for n in {n for n, _ in taps} if draft.moments else ():
        own = [k for i, k in taps if i == n]
        row = fmpq_poly([taps.get((n, k), 0) for k in range(min(own), max(own) + 1)])
        rest = row % fmpq_poly([1, 1 if n == draft.lowpass else -1]) ** draft.moments
        exact |= {(n, min(own) + j): row[j] - x for j, x in enumerate(rest.coeffs())}
    return exact


def _is_regular(draft: Draft, taps: Mapping[Place, fmpq]) -> bool:
    system = System(draft, list(taps))
    if any(not x.leeway and x.form for x in draft.placed.values()):
        return False
    jacobian = system.jacobian(system.start)
    return whitened(jacobian, REGULAR / 100, jacobian[:, :0])[2] > REGULAR


def _enclosed(draft: Draft, taps: Mapping[Place, fmpq], rules: Sequence[Rule]) -> Enclosed | None:
    """The taps that must not move stay exact, in the scale in which they are printed."""
    cells, channels = draft.placed, draft.channels
    fixed = {place: x.form for place in taps if not (x := cells[place]).leeway and x.form is not None}
    squares = [fmpq(1)] * len(draft.cells)
    for n in range(len(channels.decimations)):
        pair = (n, channels.partner(n))
        own = [next(((x * x).rational() for (i, _), x in fixed.items() if i == each), None) for each in pair]
        for each, square in zip(pair, own, strict=True):
            squares[each] = square or next(filter(None, own), fmpq(1))
    roots = [Radical(each).sqrt() for each in squares]
    origin = {place: (x / roots[place[0]]).rational() for place, x in fixed.items()}
    # A tie between filters holds for their unknowns only if they have one factor.
    rules = [x for x in rules if len({squares[n] for n, _ in x}) == 1]
    free, basis = _solutions([each for each in taps if each not in fixed], rules)
    known = {place: x for place, x in origin.items() if x is not None}
    if len(known) < len(origin) or not 0 < len(basis) <= MOST_UNKNOWNS:
        return None
    try:
        polynomials = polynomials_of(known, basis, squares, draft.gain, channels)
    except ProposalError:
        return None
    kept = independent(polynomials) if polynomials else []
    factors = [cell_of(each, fmpq(), draft.bits).value for each in roots]
    start = [taps[x] / factors[x[0]] / column[x] for x, column in zip(free, basis, strict=True)]
    shape = BankShape({(0, n, 0): n for n in range(len(basis))})
    equations = [in_whole_numbers(polynomials[each]) for each in kept]
    least = min(x.leeway for x in cells.values() if x.leeway) / max(factors) * TWO**-SPARE_BITS
    goal = -floor_log(least / max(abs(x) for column in basis for x in column.values()), 2)
    box = box_of(shape, equations, start, max(goal, SPARE_BITS), SPARE_BITS) if kept else None
    return Enclosed(draft.gain, squares, known, basis, kept, box) if box else None


def _solutions(places: Sequence[Place], rules: Sequence[Rule]) -> tuple[list[Place], list[dict[Place, int]]]:
    """A basis of the taps that obey the rules, and for each of its columns a tap that no other has."""
    pivots: dict[Place, list[fmpq]] = {}
    if rules:
        echelon, rank = fmpq_mat([[rule.get(each, 0) for each in places] for rule in rules]).rref()
        pivots = {
            next(x for x, c in zip(places, row, strict=True) if c): row for row in echelon.tolist()[:rank]
        }
    free, basis = [], []
    for j, place in enumerate(places):
        if place not in pivots:
            column = {place: fmpq(1)} | {pivot: -row[j] for pivot, row in pivots.items() if row[j]}
            common = lcm(*(int(x.q) for x in column.values()))
            free.append(place)
            basis.append({each: int((x * common).p) for each, x in column.items()})
    return free, basis
