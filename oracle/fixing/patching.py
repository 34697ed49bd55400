"""Turns edits of taps into edits of a text."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from ..readers.literals import parse_literal
from ..readers.text import Text
from ..table import Filter, Number, Spot
from .spelling import spelled
from .steps import CannotRepairError, Edit

MOST_MODELS = 16  # taps whose spelling a new one may borrow

_SEPARATOR = re.compile(r"""["']?[\s,;|]+["']?""")


class Patch(NamedTuple):
    """`found` or `written` is empty where a tap is inserted or removed."""

    start: int
    end: int
    replacement: str
    line: int
    edit: Edit
    found: str
    written: str


def patches_for(edits: Sequence[Edit], text: Text) -> Iterator[Patch]:
    for edit in edits:
        taps = edit.filter.taps
        if edit.new is not None and not edit.is_insertion:
            yield _replacement(edit, edit.new, text)
        elif (separator := _separator(edit.filter, edit.index, text)) is None:
            yield from (_replacement(each, new, text) for each, new in _within_padding(edit))
        elif edit.new is None:
            own = _spot(taps[edit.index])
            is_last = edit.index == len(taps) - 1
            span = (
                (_spot(taps[-2]).end, own.end) if is_last else (own.start, _spot(taps[edit.index + 1]).start)
            )
            yield Patch(*span, "", own.line, edit, text.as_written(own.start, own.end), "")
        else:
            is_last = edit.index >= len(taps)
            neighbour = taps[-1 if is_last else edit.index]
            spot, new = _spot(neighbour), _spelled(edit.new, neighbour, edit.filter, text)
            at = spot.end if is_last else spot.start
            yield Patch(at, at, separator + new if is_last else new + separator, spot.line, edit, "", new)


def _spot(tap: Number) -> Spot:
    if tap.spot is None:
        raise CannotRepairError("a tap that must change is not written in the file: add it")
    return tap.spot


def _spelled(new: Number, old: Number, found: Filter, text: Text) -> str:
    spots = list(islice((tap.spot for tap in found.taps if tap.spot and tap.value), MOST_MODELS))
    written = text.as_written(_spot(old).start, _spot(old).end)
    return spelled(new, old, written, [text.as_written(each.start, each.end) for each in spots])


def _replacement(edit: Edit, new: Number, text: Text) -> Patch:
    spot = _spot(old := edit.filter.taps[edit.index])
    # A tap that moves is copied as it is written, if both places have one scale.
    is_moved = new.spot is not None and new.spot.scale == spot.scale
    written = (
        text.as_written(new.spot.start, new.spot.end)
        if new.spot and is_moved
        else _spelled(new, old, edit.filter, text)
    )
    return Patch(
        spot.start, spot.end, written, spot.line, edit, text.as_written(spot.start, spot.end), written
    )


def _separator(found: Filter, index: int, text: Text) -> str | None:
    """What stands between the taps here, if nothing else does."""
    spots = [tap.spot for tap in found.taps[max(index - 2, 0) : index + 2]]
    between = [
        text.as_written(one.end, other.start) if one and other else "?" for one, other in pairwise(spots)
    ]
    here = between[min(index, 2) :][:1]  # goes with a tap that is removed
    plain = [each for each in between if _SEPARATOR.fullmatch(each)]
    is_safe = all(re.fullmatch(r"[^0-9]*", each) for each in here)
    return min(plain, key=len) if plain and is_safe else None


def _within_padding(edit: Edit) -> Iterator[tuple[Edit, Number]]:
    """In a grid, the later taps move down into a zero at the end, or move up and leave one."""
    taps = list(edit.filter.taps)
    if edit.new is None:
        moved = [*taps[: edit.index], *taps[edit.index + 1 :], parse_literal("0")]
    elif edit.index < len(taps) and not taps[-1].value:
        moved = [*taps[: edit.index], edit.new, *taps[edit.index : -1]]
    else:
        raise CannotRepairError(
            f"{edit.filter.name} lacks tap {edit.index}, {edit.new.text}, and has no place for it"
        )
    for index, (old, new) in enumerate(zip(taps, moved, strict=True)):
        if old.value != new.value:
            yield Edit(edit.filter, index, new), new
