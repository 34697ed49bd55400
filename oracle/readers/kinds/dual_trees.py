"""Which two banks are the trees of a dual tree, and which lists beside them are band-pass filters."""

import cmath
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from ....reference.catalogue import known_spec
from ....reference.spec import Spec
from ...model.bands import is_highpass
from ...model.forms.dual_trees import TreePair
from ...model.table import MAX_FILTERS, Filter, Form, Table
from ..banks import REACH
from ..likeness import Profile
from ..location import Location, try_list
from .offer import Offer
from .reader import KindReader, Taken, claimed_spec

# Of the defect in the delay. The kernel allows 0.4 where the labels say that two banks are trees.
TELLING_DEFECT = 0.3
FEWEST_TELLING_TAPS = 6
FREQUENCIES = [math.pi * n / 16 for n in range(17)]
BAND_PASS = "it is a band-pass filter beside a bank, and no equation defines it"
ONE_TREE = "a hilbert-pair has two trees, and this is one bank: give both, or call it common-factor"
MOST_AT_0, MOST_AT_PI = 0.05, 0.85  # of the peak of a band-pass filter. Kingsbury's have 0.01 and 0.73

# The words by which the names of two trees differ. Only the first kind says by itself that they are trees.
_TREES = [{"real", "imag"}, {"real", "imaginary"}, {"re", "im"}]
_SIDES = [{"h", "g"}, {"primal", "dual"}]  # which may be those of one bank
_ANY_TWO = [{"a", "b"}, {"0", "1"}, {"1", "2"}, {"upper", "lower"}, {"r", "i"}, *_SIDES]
_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")
_TRANSFORM = re.compile(r"dual[\W_]?(?:tree|filt)|q[\W_]?shift|hilbert|dt[\W_]?cwt", re.IGNORECASE)
# Among the words of a name, with * for the one in which the other name differs.
_MARKED_TREE = re.compile(r"\b(?:dual)?trees? \*|\* tree\b")
_MARKED_DESIGN = re.compile(r"shift \*")  # Kingsbury's qshift_a and qshift_b are two designs
_FIRST_STAGE = re.compile(
    r"first[\W_]?(?:stage|level)|farras|(?:level|stage)\W?_?(?:1(?![0-9])|one)|(?<![a-z])fs(?![a-z0-9])", re.I
)
_THIRD_BAND = re.compile(r"^[hg]2$|(?:^|_)[hg]2[a-z]$|band.?pass|(?<![a-z])bpf?(?![a-z])", re.IGNORECASE)


class _Reader(KindReader):
    kind = TreePair.kind

    def accepts(self, claimed: Spec) -> bool:
        return claimed.family.is_classical or super().accepts(claimed)

    def taken_from(self, offers: Sequence[Offer], place: Location) -> Iterator[Taken]:
        thirds = [each for each in offers if _THIRD_BAND.search(each.label or "") and _is_a_band_pass(each)]
        others = [
            each for each in offers[: 2 * REACH] if thirds and each not in thirds and any(each.floats or ())
        ]
        profiles = [Profile.of(try_list(None, each.value, place).taps) for each in others]
        if any(x.is_high != y.is_high and x.pairs_with(y) for x, y in combinations(profiles, 2)):
            yield from (Taken(str(each.label), [each], lambda: BAND_PASS) for each in thirds)

    def joined(self, tables: list[Table], place: Location) -> list[Table]:
        claimed = claimed_spec(place)
        is_said = claimed is not None and claimed.family.kind == self.kind
        tables = [_in_two(each, place, is_said) or each for each in tables]
        for first in range(len(tables)):
            for second in range(first + 1, min(first + MAX_FILTERS, len(tables))):
                if pair := _as_trees(tables[first], tables[second], place, is_said and len(tables) == 2):
                    tables[first] = pair
                    del tables[second]
                    break
        if is_said and len(tables) == 1 and tables[0].form is None:
            place.refuse(tables[0].name, tables[0].source.line, place.error(ONE_TREE))
            return []
        return tables

    def form_in_document(
        self, document: Mapping[Any, Any], filters: Sequence[Filter], place: Location
    ) -> Form:
        names, is_first = document.get("trees", ["tree_a", "tree_b"]), document.get("first_stage", False)
        if not isinstance(names, list) or len(names) != 2 or not isinstance(is_first, bool):
            raise place.error('"trees" must be a list of two names, and "first_stage" true or false')
        if len(filters) % 2 or len(filters) > 2 * MAX_FILTERS:
            raise place.error(
                f"a dual tree has up to {MAX_FILTERS} filters of one tree, and then as many again"
            )
        return TreePair((str(names[0]), str(names[1])), is_first)


def _in_two(table: Table, place: Location, is_said: bool) -> Table | None:
    """The trees, if two lowpasses such as h0 and g0 were taken for the two sides of one bank."""
    if not table.part_size or len(table.filters) != 2 or table.form:
        return None
    one, other = (replace(table, name=each.name, filters=(each,), part_size=0) for each in table.filters)
    return (
        None
        if _are_mirrored(*map(_floats, table.filters)) and not is_said
        else _as_trees(one, other, place, is_said)
    )


def _are_mirrored(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether most taps of one are the other's, reversed, as on the two sides of an orthogonal bank."""
    return 2 * sum(abs(abs(x) - abs(y)) < 1e-6 for x, y in zip(one, other[::-1], strict=False)) > len(one)


def _as_trees(one: Table, other: Table, place: Location, is_said: bool) -> Table | None:
    """One table of both, if their names say that they are trees, or allow it and their numbers show it."""
    marks, shared = _differing_words(one.name, other.name)
    if not (is_said or marks in _TREES or marks in _ANY_TWO) or not _may_be_joined(one, other):
        return None
    partners = _partners(one.filters, other.filters)
    lows = [pair for pair in partners if not all(is_highpass([x.value for x in each.taps]) for each in pair)]
    if not lows or not (_is_a_bank(one) or _is_a_bank(other)):
        return None
    h, g = map(_floats, lows[0])
    if marks in _SIDES and _are_mirrored(h, g) and not is_said:
        return None
    names = f"{one.name} {other.name} {place.name} {one.claims.name}"
    is_of_a_design = _MARKED_DESIGN.search(shared) or any(map(str.isdigit, marks))
    is_presented = bool(
        is_said
        or marks in _TREES
        or _MARKED_TREE.search(shared)
        or (_TRANSFORM.search(shared) and not is_of_a_design)
    )
    is_kingsburys = (
        (marks == {"a", "b"} or (marks not in _SIDES and _TRANSFORM.search(names)))
        and sorted(map(abs, h)) == sorted(map(abs, g))
        and _defect(h, h[::-1], 0.5) < TELLING_DEFECT
    )
    is_called_first = "first" in shared.split() or bool(_FIRST_STAGE.search(names))
    delays = [0.5, *[1] * bool(is_called_first or "tree" in names.lower() or _TRANSFORM.search(names))]
    is_evident = (
        len(h) >= FEWEST_TELLING_TAPS and min(_defect(h, g, each) for each in delays) < TELLING_DEFECT
    )
    if not (is_presented or is_kingsburys or is_evident):
        return None
    return replace(
        one,
        name=f"{one.name}+{other.name}",
        filters=_as_one_list((one.name, other.name), partners),
        part_size=0,
        form=TreePair((one.name, other.name), is_presented and is_called_first),
    )


def _differing_words(one: str, other: str) -> tuple[set[str], str]:
    """The two words by which the names differ, if just in one place; and all words, with * in that place."""
    words = [[word.lower() for word in _WORDS.findall(each)] for each in (one, other)]
    pairs = list(zip(*words, strict=False))
    marks = [{x, y} for x, y in pairs if x != y]
    shared = " ".join(x if x == y else "*" for x, y in pairs)
    return marks[0] if len(marks) == 1 and len(words[0]) == len(words[1]) else set(), shared


def _may_be_joined(one: Table, other: Table) -> bool:
    """Whether both are plain lists, as many, and the same is claimed of them."""
    are_plain = all(type(x) is Table and not (x.form or x.geometry or x.is_convolved) for x in (one, other))
    claims = {replace(x.claims, name=str(known_spec(x.claims.name))) for x in (one, other)}
    has_frames = any(each.frame for each in (*one.filters, *other.filters))
    return are_plain and not has_frames and len(claims) == 1 and len(one.filters) == len(other.filters)


def _partners(one: Sequence[Filter], other: Sequence[Filter]) -> list[tuple[Filter, Filter]]:
    """Each filter beside the one with its role, or else with its name but for the mark of the tree."""

    def key(found: Filter) -> tuple[str, str, str]:
        return found.side or "", found.band or "", found.name

    ranks = {id(each): rank for rank, each in enumerate(sorted(one, key=key))}
    ordered = sorted(other, key=key)
    return [(each, ordered[ranks[id(each)]]) for each in one]


def _as_one_list(names: Sequence[str], partners: Sequence[tuple[Filter, Filter]]) -> tuple[Filter, ...]:
    """With the name of its tree before each name that both have. Each tree may have digits of its own."""
    trees = list(zip(*partners, strict=True))
    is_shared = not {each.name for each in trees[0]}.isdisjoint(each.name for each in trees[1])
    styles = {
        (max(tap.digits for tap in taps), min(tap.place or 0 for tap in taps), taps[0].binary)
        for tree in trees
        for taps in [[tap for each in tree for tap in each.taps if tap.value]]
    }
    return tuple(
        replace(
            x,
            name=f"{name}.{x.name}" if is_shared else x.name,
            stands_alone=x.stands_alone or len(styles) > 1,
        )
        for name, tree in zip(names, trees, strict=True)
        for x in tree
    )


def _is_a_bank(table: Table) -> bool:
    profiles = [Profile.of(each.taps) for each in table.filters]
    return any(x.is_orthogonal for x in profiles) or any(
        x.pairs_with(y) for x, y in combinations(profiles, 2)
    )


def _floats(found: Filter) -> list[float]:
    largest = max(abs(tap.value) for tap in found.taps)
    return [float(tap.value / largest) for tap in found.taps]


def _response(taps: Sequence[float], frequency: float) -> complex:
    return sum(tap * cmath.exp(-1j * k * frequency) for k, tap in enumerate(taps))


def _defect(one: Sequence[float], other: Sequence[float], delay: float) -> float:
    """About that of the kernel, for lists that start together."""
    if not (sum(one) and sum(other)):
        return math.inf
    rows = [(w, _response(one, w) / sum(one), _response(other, w) / sum(other)) for w in FREQUENCIES]
    return 2**0.5 * min(max(abs(g - cmath.exp(1j * w * x) * h) for w, h, g in rows) for x in (delay, -delay))


def _is_a_band_pass(offer: Offer) -> bool:
    gains = (
        [abs(_response(offer.floats, w)) for w in FREQUENCIES] if offer.floats and not offer.damage else [0]
    )
    return gains[0] < MOST_AT_0 * max(gains) and gains[-1] < MOST_AT_PI * max(gains)


READER = _Reader()
