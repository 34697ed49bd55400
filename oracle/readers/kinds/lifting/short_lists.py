"""The values that may hold the constants of a ladder, and a first look at them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .....reference.errors import InputError
from ....model.table import Number
from ...literals import shown
from ...location import Location
from ..offer import Offer, floats_of
from .known import KNOWN
from .resemblance import NEAR

MOST_NUMBERS = 12  # in one list
THREE_PLACES = 6e-4  # 0.053 is near beta
LEAST_WHOLE = 6  # beta with 7 fractional bits

_WEIGHTS = [weight for known in KNOWN for weight in known.weights.values()]
_GAIN = re.compile(r"(?i:gain|zeta|scal[ei]|stretch|normali[sz])|(?<![a-zA-Z])(?:inv)?K(?![a-z])|^k$|_k$")


@dataclass(frozen=True, eq=False)
class Short:
    """A number, or a short list of them. Rows are put end to end, unless there are two of two numbers."""

    offer: Offer
    items: Sequence[Any]
    floats: Sequence[float]

    @property
    def is_whole(self) -> bool:
        return 2 * sum(each.is_integer() for each in self.floats) > len(self.floats)

    @property
    def is_inline(self) -> bool:
        """Whether it stands in a formula, and has no name."""
        return self.offer.is_hint and not isinstance(self.offer.value, list)


def shorts_among(offers: Sequence[Offer]) -> list[Short]:
    """Empty unless two of their numbers are near weights, or a single one, or three are large integers."""
    shorts = []
    for offer in offers:
        if isinstance(offer.given, list) and len(offer.given) > MOST_NUMBERS:
            continue
        items = offer.value if isinstance(offer.value, list) else [offer.value]
        if items and all(isinstance(row, list) for row in items):
            items = [each for row in items for each in row]
        while offer.is_code and len(items) > 1 and isinstance(items[-1], Number) and not items[-1].spot:
            items = items[:-1]  # what a declared length adds
        if len(items) <= MOST_NUMBERS and (floats := floats_of(items)):
            parts = [slice(2), slice(2, 4)] if offer.shape == (2, 2) else [slice(None)]
            shorts += [Short(offer, items[each], floats[each]) for each in parts]
    # The reader of code also offers c1, c2, c3 and c4 as the list c.
    listed = {(x.offer.label, y) for x in shorts if len(x.floats) > 1 for y in x.floats}
    shorts = [x for x in shorts if len(x.floats) > 1 or (_stem(x.offer.label), *x.floats) not in listed]
    sizes = [abs(x) for each in shorts for x in each.floats]
    near = sum(
        2 if len(each.floats) == 1 else 1
        for each in shorts
        for x in each.floats
        for weight in _WEIGHTS
        if is_near(abs(x), weight, False)
    )
    return shorts if near > 1 or sum(x >= LEAST_WHOLE and x.is_integer() for x in sizes) > 2 else []


def _stem(label: str | None) -> str:
    """The name without its number. Empty if it has none."""
    return label.rstrip("0123456789").rstrip("_") if label and label[-1].isdigit() else ""


def is_near(size: float, exact: float, is_whole: bool) -> bool:
    return abs(size - exact) <= max(NEAR * exact, 1 if is_whole else THREE_PLACES)


def names_a_gain(label: str | None) -> bool:
    return bool(label and _GAIN.search(label))


def zero_gain(label: str, line: int | None, place: Location) -> InputError:
    return place.error(
        f"{shown(label)} has a gain of zero, so the ladder cannot be inverted: give its value", line
    )


def is_a_flat_cell(value: Any) -> bool:
    """Whether it has the rows of a lifting scheme of MATLAB's end to end."""
    words = value[0:4:3] if isinstance(value, list) else []
    return all(isinstance(each, str) for each in words) and sorted(words) == ["d", "p"]
