"""Whether a filter is a copy of a mask, be it a damaged one."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TypeVar

from .placement import Overlay, snapped

A = TypeVar("A")
B = TypeVar("B")

# Shares of the largest tap.
NEARLY = 1e-3
ROUGHLY = 2e-2
AGREEING = 1e-4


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
    if len({round(size, 9) for size in agreeing}) < 1 + (snapped(overlay.placement.log_scale) is None):
        agreeing = []
    if agreeing and (2 * len(agreeing) > len(telling) or _is_one_swap(rows) or _is_one_edit(rows)):
        return Resemblance.STRONG
    # Long filters all look alike to two digits, so the lengths must agree too.
    lost = sum(not found and abs(expected) > slack for found, expected, slack in zip(*columns, strict=True))
    gained = sum(bool(found) and not expected for found, expected, _ in rows)
    if lost + gained <= 2 and all(abs(found - expected) <= ROUGHLY for found, expected, _ in rows):
        return Resemblance.ROUGH
    return Resemblance.PARTIAL if 3 * len(agreeing) >= max(len(telling), 4) else Resemblance.NONE


def single_edit(found: Sequence[A], expected: Sequence[B], agree: Callable[[A, B], bool]) -> int | None:
    """The place of the one item that the longer list has and the shorter lacks, if all others agree."""
    if abs(len(found) - len(expected)) != 1:
        return None
    shorter = min(len(found), len(expected))
    head = next((i for i in range(shorter) if not agree(found[i], expected[i])), shorter)
    return head if all(agree(found[-i], expected[-i]) for i in range(1, shorter - head + 1)) else None


def trimmed(items: Sequence[A], is_nonzero: Callable[[A], bool]) -> Sequence[A]:
    places = [i for i, item in enumerate(items) if is_nonzero(item)]
    return items[places[0] : places[-1] + 1] if places else []


def _is_one_swap(rows: Sequence[tuple[float, float, float]]) -> bool:
    wrong = [row for row in rows if abs(row[0] - row[1]) > row[2]]
    return len(wrong) == 2 and all(
        one[1] and abs(one[0] - other[1]) <= one[2] for one, other in (wrong, wrong[::-1])
    )


def _is_one_edit(rows: Sequence[tuple[float, float, float]]) -> bool:
    found, expected = trimmed(rows, lambda row: row[0] != 0), trimmed(rows, lambda row: row[1] != 0)
    edit = single_edit(found, expected, lambda one, other: abs(one[0] - other[1]) <= one[2])
    return edit is not None and min(len(found), len(expected)) >= 3
