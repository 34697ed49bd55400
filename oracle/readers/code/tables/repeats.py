"""Lists that are made of the taps of others: copies, parts and rearrangements."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from ....model.bands import leakage
from ...labels import role_of
from ..running.values import ZERO
from .candidates import Candidate
from .evidence import LEAK_FREE

_Place = tuple[int, int]


def _spots(candidate: Candidate) -> list[_Place]:
    """Where its taps are written: each with its formula, and the number in that which is printed."""
    taps = [(each.site, each.number.spot) for each in candidate.scalars if each is not ZERO and each.value]
    return [(site.node.start, spot.start) for site, spot in taps if site and spot]


def _shape(candidate: Candidate) -> tuple[object, ...]:
    """The same for a list, its reverse and its multiples."""
    values = [each.number.value for each in candidate.scalars]
    unit = max(values, key=abs, default=fmpq()) or fmpq(1)
    shares = [round(float(each / unit), 9) for each in values]
    forms = (tuple(sign * x for x in each) for each in (shares, shares[::-1]) for sign in (1, -1))
    damage = candidate.damage and candidate.damage.cause
    return candidate.birth.label, candidate.birth.start, frozenset(_spots(candidate)), min(forms), damage


def without_repeats(candidates: Sequence[Candidate]) -> Iterator[tuple[Candidate, str | None]]:
    """Each list once, and why it is not judged if it is only made of another."""
    starts: dict[int, list[Candidate]] = {}
    for each in candidates:
        starts.setdefault(each.birth.start, []).append(each)
    distinct = [
        x
        for alike in starts.values()
        for x in (alike if len(alike) == 1 else {_shape(y): y for y in alike[::-1]}.values())
    ]
    spots = {each: _spots(each) for each in distinct}
    owners: dict[_Place, list[Candidate]] = {}
    listed = {spot for each in distinct if not each.is_series for _, spot in spots[each]}
    for each in distinct:
        for spot in set(spots[each]):
            owners.setdefault(spot, []).append(each)
    for each in distinct:
        others = [
            x
            for x in dict.fromkeys(x for spot in spots[each] for x in owners[spot][:20])
            if x.birth.start != each.birth.start
        ]
        if each.is_series and any(spot in listed for _, spot in spots[each]):
            continue  # constants such as c0 to c3 are a table of their own only if no list is made of them
        if any(_shape(x)[2:] == _shape(each)[2:] and _is_a_copy(each, x) for x in others):
            continue
        yield each, _why_derived(each, [x for x in others if each.is_series or not x.is_series], spots)


def _is_a_copy(one: Candidate, other: Candidate) -> bool:
    """Whether it is the other list again, under no name of its own."""
    if one.birth.is_hint != other.birth.is_hint:
        return one.birth.is_hint
    return one.birth.is_hint and one.birth.start > other.birth.start


def _why_derived(
    candidate: Candidate, others: Sequence[Candidate], spots: dict[Candidate, list[_Place]]
) -> str | None:
    own = spots[candidate]
    if not own or not candidate.array.is_flat:
        return None
    is_whole = leakage([each.value for each in candidate.scalars]) < LEAK_FREE and len(own) > 2
    for other in others:
        is_longer = len(spots[other]) > len(own) and set(own) <= set(spots[other])
        is_mirrored = spots[other] == spots[other][::-1]
        if (
            is_longer
            and other.birth.start > candidate.birth.start
            and (is_mirrored or other.meaning)
            and not (is_whole and not is_mirrored)
        ):
            return "it is judged as a part of a longer list"
    earlier = [each for each in others if each.birth.start < candidate.birth.start]
    if not set(own) <= {spot for each in earlier for spot in spots[each]} or own == own[::-1]:
        return None
    is_a_copy = any(own in (spots[each], spots[each][::-1]) for each in earlier)
    has_a_role = (
        candidate.meaning
        and role_of(candidate.birth.label or "")
        and any(len(own) == len(spots[x]) for x in earlier)
    )
    return None if is_a_copy or has_a_role else "it only rearranges the taps of other lists"
