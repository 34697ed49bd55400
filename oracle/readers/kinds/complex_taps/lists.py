"""The lists of complex numbers among the values of one mapping, grid or scope."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from .....reference.errors import InputError
from ...complex_like import is_complex
from ...labels import Role, role_of
from ...location import Location
from ..offer import Offer
from ..reader import claimed_spec
from .evidence import LONGEST, are_parts, are_trees, shows_a_filter

_PART = re.compile(
    r"(?i:(?<![a-z])(?:(re|real|r)|im|imag|imaginary|i)(?:[ _]?parts?)?(?![a-z]))"
    r"|(?<=[a-z0-9])(?:(Re|Real|R)|Im|Imag|I)(?![a-z])|(?<=^[a-zA-Z])(?i:(re|real|r)|im|imag|i)$"
)
_TREES = re.compile("tree|stage|q_?shift|hilbert|farras|kingsbury", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class ComplexList:
    """`items` are complex numbers or real ones, in any spelling."""

    label: str | None
    items: Sequence[Any]
    offers: Sequence[Offer]
    row: int | None = None  # in a matrix, whose label it has
    is_guessed: bool = False  # only their numbers say that two real lists are its parts

    @property
    def is_row(self) -> bool:
        return self.row is not None

    @property
    def role(self) -> Role | None:
        return role_of(self.label) if self.label and not self.offers[0].is_hint else None

    @cached_property
    def floats(self) -> list[complex]:
        """Empty if one of them is no number, or there are far too many."""
        return _floats(self.items) if len(self.items) <= 8 * LONGEST else []


def complex_lists(offers: Sequence[Offer], place: Location) -> list[ComplexList]:
    """Under the name of a complex filter, real lists count too."""
    lists, rest = list[ComplexList](), list[Offer]()
    for offer in offers:
        if isinstance(offer.given, (str, float, int, Mapping)) or not isinstance(value := offer.value, list):
            continue
        if _has_complex(value):
            lists += _unpacked(offer.label, value, offer)
        else:
            rest.append(offer)
    lists += _from_parts(rest)
    if (claimed := claimed_spec(place)) and claimed.family.kind == "complex" and not lists:
        lists += [
            ComplexList(x.label, x.value, [x]) for x in rest if x.floats and (len(rest) == 1 or x.role.band)
        ]
    return lists


def _floats(items: Sequence[Any]) -> list[complex]:
    from ...complex_numbers import approximately  # few inputs need it

    return approximately(list(items)) or []


def _has_complex(value: list[Any]) -> bool:
    return any(_has_complex(each) if isinstance(each, list) else is_complex(each) for each in value)


def _unpacked(label: str | None, value: list[Any], offer: Offer) -> Iterator[ComplexList]:
    """A matrix has its filters along its longer axis."""
    if not all(isinstance(each, list) for each in value):
        yield ComplexList(label, value, [offer])
    elif any(isinstance(each, list) for row in value for each in row):
        for number, each in enumerate(value):
            yield from _unpacked(f"{label or ''}[{number}]", each, offer)
    elif _is_one_list(value):
        yield ComplexList(label, [each for row in value for each in row], [offer])
    else:
        is_tall = len(set(map(len, value))) == 1 and len(value) > len(value[0])
        rows = list(map(list, zip(*value, strict=True))) if is_tall else value
        yield from (
            ComplexList(label, row, [offer], n if len(rows) > 1 else None) for n, row in enumerate(rows)
        )


def _is_one_list(rows: list[list[Any]]) -> bool:
    """Whether only the ends of lines make its rows, as where numpy prints a long list."""
    if sum(map(len, rows)) > LONGEST or not (whole := _floats([x for row in rows for x in row])):
        return False
    lists = [*rows, *(zip(*rows, strict=True) if len(set(map(len, rows))) == 1 else ())]
    is_wrapped = len(rows[-1]) < len(rows[0]) == len(rows[-2]) < 6
    return (is_wrapped or shows_a_filter(whole)) and not any(shows_a_filter(_floats(x)) for x in lists)


@lru_cache(maxsize=1024)
def _named_part(label: str) -> tuple[str, bool] | None:
    """The label without the word for a part, and whether that is the real one."""
    found = [*_PART.finditer(label)][-1:]
    if not found or _TREES.search(label):
        return None
    rest = f"{label[: found[0].start()].rstrip('_. (')} {label[found[0].end() :].strip('_. ()')}"
    return rest.strip().replace(" ", "_"), any(found[0].groups())


def _from_parts(offers: Sequence[Offer]) -> Iterator[ComplexList]:
    named = [(part, x) for x in offers if x.label and (part := _named_part(x.label))]
    reals: dict[str, list[Offer]] = {stem: [] for (stem, _), _ in named}
    for (stem, is_real), offer in named:
        reals[stem] += [offer] * is_real
    for offer in (x for x in offers if reals.get(str(x.label)) == []):  # h beside h_im
        reals[str(offer.label)].append(offer)
    for stem, imag in ((stem, x) for (stem, is_real), x in named if not is_real):
        mates = [x for x in reals[stem] if x.way == imag.way and (x.label != stem or x.shape == imag.shape)]
        real = min(mates, key=lambda x: abs((x.line or 0) - (imag.line or 0)), default=None)
        if real and (found := _joined(stem or None, real, imag)):
            reals[stem].remove(real)
            yield found
    bare = [each for each in offers if each.label is None]
    for real, imag in zip(bare[::2], bare[1::2], strict=False):
        if real.floats and imag.floats and are_parts(real.floats, imag.floats):
            yield ComplexList(None, _records(real.value, imag.value), [real, imag], is_guessed=True)
    for offer in (
        x for x in offers if x.value and isinstance(x.value[0], list) and 2 in x.shape and len(x.shape) == 2
    ):
        parts = offer.value if len(offer.value) == 2 else list(zip(*offer.value, strict=True))
        rows = offer.rows and (
            offer.rows if len(offer.rows) == 2 else [[row[n] for row in offer.rows] for n in (0, 1)]
        )
        if rows and (are_parts(*rows) or (len(offer.value) > 4 and offer.role.band and _is_no_bank(*rows))):
            yield ComplexList(offer.label, _records(*parts), [offer], is_guessed=True)


def _is_no_bank(real: Sequence[float], imag: Sequence[float]) -> bool:
    return (
        any(imag)
        and not are_trees(real, imag)
        and 4 * max(abs(sum(imag)), abs(sum(imag[::2]))) < sum(map(abs, real))
    )


def _joined(label: str | None, real: Offer, imag: Offer) -> ComplexList | None:
    """A letter alone, as in hr and hi, needs the numbers to bear it out."""
    if len(real.shape) != 1 or len(imag.shape) != 1:
        return None
    is_spelled_out = len(str(imag.label)) > len(label or "") + 1 + ("_" in str(imag.label)[-2:])
    if real.floats and imag.floats:
        if are_trees(real.floats, imag.floats) if is_spelled_out else not are_parts(real.floats, imag.floats):
            return None
    elif not re.search("(?i)im", str(imag.label)):
        return None
    if len(real.value) != len(imag.value):
        counts = f"{len(real.value)} real parts and {len(imag.value)} imaginary ones"
        return ComplexList(label, [InputError(f"has {counts}")], [real, imag])
    return ComplexList(label, _records(real.value, imag.value), [real, imag], is_guessed=not is_spelled_out)


def _records(real: Sequence[Any], imag: Sequence[Any]) -> list[dict[str, Any]]:
    return [{"re": x, "im": y} for x, y in zip(real, imag, strict=True)]
