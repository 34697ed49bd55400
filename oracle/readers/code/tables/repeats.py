"""Lists that are made of the taps of others: copies, parts and rearrangements."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from flint import fmpq

from ....model.bands import leakage
from ..running.values import ZERO
from .candidates import Candidate
from .evidence import LEAK_FREE

MOST_OWNERS = 20  # of one number, among which the original of a list is sought
SHAPE_DIGITS = 9

_Spots = list[tuple[int, int]]  # for each tap: where its formula starts, and the printed number in that


def without_repeats(candidates: Sequence[Candidate]) -> Iterator[tuple[Candidate, str | None]]:
    """Each list once, and why it is not judged if it is only made of another."""
    spots = {each: _spots(each) for each in _distinct(candidates)}
    listed = {start for each in spots if not each.is_series for _, start in spots[each]}
    owners: dict[tuple[int, int], list[Candidate]] = {}
    for each, own in spots.items():
        for spot in set(own):
            owners.setdefault(spot, []).append(each)
    derived: set[Candidate] = set()
    for each, own in spots.items():
        if each.is_series and any(start in listed for _, start in own):
            continue  # constants such as c0 to c3 are a table of their own only if no list is made of them
        sharing = (x for spot in own for x in owners[spot][:MOST_OWNERS] if x.birth.start != each.birth.start)
        others = {x: spots[x] for x in sharing}
        if not any(_is_a_copy(each, x) for x in others):
            originals = {
                x: y for x, y in others.items() if x not in derived and x.is_series <= each.is_series
            }
            if reason := _why_derived(each, own, originals):
                derived.add(each)
            yield each, reason


def _distinct(candidates: Sequence[Candidate]) -> Iterator[Candidate]:
    """One of each list that several ways through the program end up with."""
    starts: dict[int, list[Candidate]] = {}
    for each in candidates:
        starts.setdefault(each.birth.start, []).append(each)
    for alike in starts.values():
        yield from alike if len(alike) == 1 else {(x.label, _shape(x)): x for x in alike[::-1]}.values()


def _spots(candidate: Candidate) -> _Spots:
    taps = [(each.site, each.number.spot) for each in candidate.scalars if each is not ZERO and each.value]
    return [(site.node.start, spot.start) for site, spot in taps if site and spot]


def _shape(candidate: Candidate) -> Hashable:
    """What a list shares with its reverse and its multiples."""
    values = [each.number.value for each in candidate.scalars]
    unit = max(values, key=abs, default=fmpq()) or fmpq(1)
    shares = [round(float(each / unit), SHAPE_DIGITS) for each in values]
    forms = (tuple(sign * x for x in each) for each in (shares, shares[::-1]) for sign in (1, -1))
    return frozenset(_spots(candidate)), min(forms), candidate.damage and candidate.damage.cause


def _is_a_copy(one: Candidate, other: Candidate) -> bool:
    """Whether it is the other list again, under no name of its own and with no partner to go with."""
    is_later = not other.birth.is_hint or one.birth.start > other.birth.start
    is_written_out = one.birth.scope.is_row and not one.array.sources & other.array.sources
    return one.birth.is_hint and is_later and not is_written_out and _shape(one) == _shape(other)


def _why_derived(candidate: Candidate, own: _Spots, others: Mapping[Candidate, _Spots]) -> str | None:
    if not own or not candidate.array.is_flat:
        return None
    start = candidate.birth.start
    if any(x.birth.start > start and _is_a_part(candidate, own, x, spots) for x, spots in others.items()):
        return "it is judged as a part of a longer list"
    earlier = [spots for each, spots in others.items() if each.birth.start < start]
    if own == own[::-1] or not set(own) <= {spot for spots in earlier for spot in spots}:
        return None
    is_in_order = any(own in (spots, spots[::-1]) for spots in earlier)
    is_a_partner = candidate.role and any(len(own) == len(spots) for spots in earlier)
    return None if is_in_order or is_a_partner else "it only rearranges the taps of other lists"


def _is_a_part(candidate: Candidate, own: _Spots, other: Candidate, spots: _Spots) -> bool:
    """Whether the other list mirrors it, or has a name for taps and completes it."""
    if len(spots) <= len(own) or not set(own) <= set(spots):
        return False
    is_whole = len(own) > 2 and leakage([each.value for each in candidate.scalars]) < LEAK_FREE
    return spots == spots[::-1] or (bool(other.meaning) and not is_whole)
