"""The decimations and the offsets that stand beside the filters of a frame."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

from .....reference.errors import InputError
from ...labels import Way, agree
from ...location import Location
from ...numbers import shown
from ..offer import Offer, floats_of

MOST_OFFSET = 10_000
_DECIMATION = re.compile(r"(?:decimat(?:ion|e)|(?:down|sub)sampl(?:ing|e))s?(?:factors?)?|a")
_OFFSET = re.compile(r"[a-z]{0,9}(?:offset|shift|delay|start)s?|d")


@lru_cache(maxsize=1024)
def subject_of(label: str | None) -> str | None:
    """ "decimations" or "offsets", if the label speaks of those."""
    word = re.sub(r"[\s_-]", "", label or "").lower()
    return "decimations" if _DECIMATION.fullmatch(word) else "offsets" if _OFFSET.fullmatch(word) else None


def wholes_of(value: Any) -> list[int] | None:
    """A whole number, or a flat list of them."""
    numbers = floats_of(value if isinstance(value, list) else [value]) if value is not None else None
    return [int(x) for x in numbers] if numbers and all(x.is_integer() for x in numbers) else None


def is_a_statement(offer: Offer) -> bool:
    """A letter such as `a` may hold anything, so its numbers must be those of a statement."""
    subject = subject_of(offer.label)
    if subject is None or offer.is_hint or isinstance(offer.value, dict):
        return False
    wholes = None if offer.damage else wholes_of(offer.value)
    if len(str(offer.label)) > 1:
        return wholes is not None or (subject == "decimations" and not offer.is_code)
    return wholes is not None and (subject == "offsets" or 0 < min(wholes) <= max(wholes) <= 16)


def share_a_way(one: Offer, other: Offer) -> bool:
    """Whether a program can have both at once."""
    return agree(cast(Way, one.way), cast(Way, other.way))


def beside(statements: Sequence[Offer], subject: str, own: Offer) -> list[Offer]:
    """Those on its way through a program."""
    return [each for each in statements if subject_of(each.label) == subject and share_a_way(each, own)]


def decimations_in(
    label: str, value: Any, channels: int, place: Location, line: int | None = None
) -> tuple[int, ...]:
    """One for each channel. Anything else is an InputError."""
    from .....properties.frame_operator import checked_decimations

    if (wholes := wholes_of(value)) is None:
        raise place.error(
            f"{shown(label)} is {shown(value)}: give a whole number, or one for each channel", line
        )
    try:
        return checked_decimations(tuple(wholes * channels if len(wholes) == 1 else wholes), channels)
    except InputError as error:
        raise place.error(f"{shown(label)}: {error}", line) from None


def offsets_in(offer: Offer, count: int, place: Location) -> list[int]:
    """One for each of so many filters. Anything else is an InputError."""
    wholes = wholes_of(offer.value) or []
    if len(wholes) not in (1, count) or max(map(abs, wholes)) > MOST_OFFSET:
        raise place.error(
            f"{shown(offer.label)} must hold one offset, or one for each of the {count} filters, "
            f"up to {MOST_OFFSET}",
            offer.line,
        )
    return wholes * count if len(wholes) == 1 else wholes
