"""What makes a list worth comparing with the decomposition sequences. It runs on every table."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from ....model.forms.decompositions import FEWEST_TERMS
from ....model.table import Filter
from ..offer import floats_of

NEAR_THE_PEAK = 12  # terms on either side
FASTEST = 0.15  # of the decay over two terms. The linear spline starts with 0.17
STEADY = 0.15  # by which that may vary
FAINT = 1e-3  # of a large term: its ratio to the next is lost in rounding

_NAME = re.compile(r"(?:.* )?([abAB])(?:_?[(\[{]?[kn](?: ?[-+] ?[0-9]{1,2})?[)\]}]?)?")


def values_of(found: Filter) -> list[float]:
    """Empty unless it is a flat list."""
    return (floats_of(list(found.taps)) or []) if found.frame is None or len(found.frame.shape) == 1 else []


def is_worth_a_look(name: str | None, values: Sequence[float]) -> bool:
    return fades_in_waves(values) or is_called_a_sequence(name, values)


def letter_of(name: str | None) -> str | None:
    """The a or b of a name such as a, a_k or b_{k+4}."""
    found = _NAME.fullmatch(name or "")
    return found[1].lower() if found else None


def is_called_a_sequence(name: str | None, values: Sequence[float]) -> bool:
    """Whether it is a list of long decimals with a name such as a, a_k or b_{k+4}."""
    return bool(letter_of(name)) and _are_long(values)


def falls_from_its_start(values: Sequence[float]) -> bool:
    """Whether it has long decimals that fall from the first, over any two terms but for one slip."""
    rising = sum(abs(y) >= abs(x) for x, y in zip(values, values[2:], strict=False) if y)
    return _are_long(values) and rising < 2 and max(map(abs, values)) == abs(values[0])


def _are_long(values: Sequence[float]) -> bool:
    return sum(x != round(x, 3) for x in values) > 2


def fades_in_waves(values: Sequence[float]) -> bool:
    """Whether most terms are a steady share of the last but one, with the other sign."""
    if len(values) <= FEWEST_TERMS:
        return False
    peak = max(range(len(values)), key=lambda n: abs(values[n]))
    near = values[max(peak - NEAR_THE_PEAK, 0) : peak + NEAR_THE_PEAK + 1]
    least = FAINT * sorted(map(abs, near))[-3]
    pairs = [x for parity in (0, 1) for x in pairwise(near[parity::2]) if min(map(abs, x)) > least]
    shares = [share for x, y in pairs if (share := max(x / y, y / x)) < -FASTEST]
    # The middle makes up to two exceptions, and so does a wrong term.
    if len(shares) < max(len(pairs) - 4, 3):
        return False
    usual, fewest = median_low(shares), 2 if peak in (0, len(values) - 1) else 3
    return sum(abs(each / usual - 1) < STEADY for each in shares) >= max(len(pairs) // 2, fewest)
