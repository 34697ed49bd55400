"""Whether a filter is a copy of a mask, be it a damaged one."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TypeVar

from ..shape import AGREEING, MOST_SLACK, NEARLY
from .overlay import Overlay, snapped

T = TypeVar("T")
_Pair = tuple[float, float, float]  # found, expected, and how far apart they may be

# Shares of the largest tap.
ROUGHLY = 2e-2
PRECISELY = 1e-5


class Resemblance(IntEnum):
    NONE = 0
    PARTIAL = 1  # a third of the taps agree
    ROUGH = 2  # all taps agree to two digits
    STRONG = 3  # too close for chance: this overrules a proof that some other bank is near
    TIGHT = 4  # no other bank could be closer


def resemblance(overlay: Overlay) -> Resemblance:
    if overlay.is_tight:
        return Resemblance.TIGHT
    columns = overlay.found, overlay.expected, overlay.slack
    rows = [(found, x, max(2 * slack, AGREEING)) for found, x, slack in zip(*columns, strict=True)]
    if all(abs(found - expected) <= NEARLY + slack for found, expected, slack in rows):
        return Resemblance.STRONG
    telling = [row for row in rows if max(abs(row[0]), abs(row[1])) > 10 * row[2]]
    agreeing = [abs(expected) for found, expected, slack in telling if abs(found - expected) <= slack]
    # A fitted scale makes one tap agree, and with it that tap's mirror image.
    sizes = len({round(size, 9) for size in agreeing})
    if sizes < 1 + (snapped(overlay.pose.log_scale) is None):
        agreeing = []
    # Numbers of one or two digits agree by chance.
    of_one_size = sum(abs(abs(found) - abs(expected)) <= slack for found, expected, slack in telling)
    if max(overlay.slack) >= MOST_SLACK and of_one_size < 4:
        agreeing = []
    # Three simple numbers agree by chance, so they may explain one slip and no more.
    slips = {round(abs(x or found), 9) for found, x, slack in telling if abs(found - x) > slack}
    are_most = 2 * len(agreeing) > len(telling) and (len(agreeing) > 3 or len(slips) < 2)
    if agreeing and (are_most or _is_one_swap(rows) or _is_one_edit(rows)):
        return Resemblance.STRONG
    # Long filters all look alike to two digits, so the lengths must agree too.
    lost = sum(not found and abs(expected) > slack for found, expected, slack in zip(*columns, strict=True))
    gained = sum(bool(found) and not expected for found, expected, _ in rows)
    if lost + gained <= 2 and all(abs(found - expected) <= ROUGHLY for found, expected, _ in rows):
        return Resemblance.ROUGH
    return Resemblance.PARTIAL if sizes > 1 and 3 * len(agreeing) >= len(telling) else Resemblance.NONE


def is_unmistakable(overlay: Overlay) -> bool:
    """Whether, but for a slip, so many taps agree to so many digits that no other mask can fit as well."""
    columns = overlay.found, overlay.expected, overlay.slack
    rows = [(found, x, max(2 * slack, PRECISELY)) for found, x, slack in zip(*columns, strict=True)]
    telling = sum(abs(x) > 1000 * slack for _, x, slack in rows)
    wrong = sum(abs(found - x) > slack for found, x, slack in rows)
    return telling >= 8 and (wrong <= 2 or _is_one_edit(rows))


def single_edit(items: Sequence[T], agree: Callable[[T | None, T | None], bool]) -> tuple[int, str] | None:
    """The one lost or inserted tap that has moved all taps on one side of it, as a place and a kind.

    Each item holds a found and an expected tap. `agree` compares the found tap of its first argument
    with the expected tap of its second, and takes None for zero.
    """
    wrong = [i for i, item in enumerate(items) if not agree(item, item)]
    if len(wrong) < 2:
        return None
    for place, step, moved in ((wrong[0], 1, items[wrong[0] :]), (wrong[-1], -1, items[wrong[-1] :: -1])):
        pairs = list(zip(moved, [*moved[1:], None], strict=True))
        if all(agree(one, after) for one, after in pairs):
            return place, "missing" if step > 0 else "missing after"
        if all(agree(after, one) for one, after in pairs):
            return place, "extra"
    return None


def _is_one_swap(rows: Sequence[_Pair]) -> bool:
    wrong = [row for row in rows if abs(row[0] - row[1]) > row[2]]
    return len(wrong) == 2 and all(
        one[1] and abs(one[0] - other[1]) <= one[2] for one, other in (wrong, wrong[::-1])
    )


def _is_one_edit(rows: Sequence[_Pair]) -> bool:
    def agree(one: _Pair | None, other: _Pair | None) -> bool:
        return abs((one[0] if one else 0) - (other[1] if other else 0)) <= max(
            row[2] for row in (one, other) if row
        )

    return sum(bool(row[0]) for row in rows) >= 3 and single_edit(rows, agree) is not None
