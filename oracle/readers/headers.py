"""The one row of labels that a grid has, from several rows of headings or from a row that counts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ...reference.catalogue import known_spec
from ...reference.errors import InputError
from .cells import GridRow
from .columns import INDEX_LABELS, NAME_LABELS, NOTES, consecutive
from .labels import role_of
from .numbers import is_numeral, shown
from .tap_like import is_tap_like

MOST_HEADER_ROWS = 8
MOST_WORDS = 3  # in the label of a single column, which may as well be a title


def counting_header(row: GridRow, below: Sequence[GridRow]) -> GridRow | None:
    """The row with a cell for every column, if it only numbers them, as a data frame does by default."""
    numbers = [cell for cell in row.cells if is_numeral(cell)]
    if not below or (numbers not in (["0"], ["1"]) and consecutive(numbers) not in (0, 1)):
        return None
    firsts = [each.cells[0] for each in below]
    has_row_names = (
        consecutive(firsts) is not None or firsts in (["0"], ["1"]) or not any(map(is_numeral, firsts))
    )
    corner = row.cells[0]
    if not is_numeral(corner):
        is_indexed = corner.lower() in INDEX_LABELS and has_row_names and all(firsts)
        return row if is_indexed or any(cell.lower() in NAME_LABELS for cell in row.cells) else None
    if not all(map(str.isdecimal, numbers)):
        return None
    if has_row_names and all(len(each.cells) == len(row.cells) + 1 for each in below) and corner == "0":
        return replace(row, cells=["", *row.cells])
    if len(numbers) < 2 or consecutive([corner, *firsts]) is not None or len(below[0].cells) > len(row.cells):
        return None
    # 0 and 1 may well be taps, but hardly of filters that have no other small integer.
    has_small = any(re.fullmatch(r"-?[1-9][0-9]?", cell) for each in below for cell in each.cells)
    return row if (corner == "0" and len(numbers) > 3) or not (has_small or numbers == ["1", "2"]) else None


def header_of(above: Sequence[GridRow], body: Sequence[GridRow]) -> GridRow | None:
    """The labels of the columns, among rows of units, types and titles. None if no row fits the columns."""
    columns = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    width, numeric = len(columns), [i for i, column in enumerate(columns) if any(map(is_numeral, column))]
    is_indexed = consecutive(columns[0]) is not None and len(numeric) > 1
    taps = [i for i in numeric if 2 * sum(map(is_tap_like, columns[i])) > sum(map(bool, columns[i]))]
    if not (taps := taps or numeric[is_indexed:]):
        return None
    nearest = [
        row for row in above[-MOST_HEADER_ROWS:] if not (row.factor or any(map(is_tap_like, row.cells)))
    ]
    if width == 1:
        return _single_label(nearest)
    rows = [each for row in nearest if (each := _aligned(row, taps, width, is_indexed))]
    labelling = [row for row in rows if all(_is_label(_cell(row, i)) for i in taps)]
    # A side or a bank above several columns is only a title, unless another row labels each of them.
    if len(labelling) < 2:
        labelling = [row for row in labelling if not _has_groups(row, taps)]
    rows = [row for row in rows if row in labelling or not (row.comment or _has_groups(row, taps))]
    if not rows:
        return None

    def merit(row: GridRow) -> tuple[bool, bool, int, bool]:
        has_known = any(cell.lower() in INDEX_LABELS - {""} or NOTES.fullmatch(cell) for cell in row.cells)
        roles = sum(_is_label(_cell(row, i)) for i in taps)
        return row in labelling, has_known, roles, len(set(row.cells)) == len(row.cells) >= len(numeric)

    best = max(reversed(rows), key=merit)
    cells = [_cell(best, i) for i in range(max(len(best.cells), taps[-1] + 1))]
    for i in taps if len(labelling) > 1 else ():
        cells[i] = _joined([_cell(row, i) for row in labelling], best)
    return replace(best, cells=cells, comment=False)


def _cell(row: GridRow, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _is_label(cell: str) -> bool:
    return bool(cell) and (role_of(cell) is not None or known_spec(cell) is not None)


def _spans_columns(cell: str) -> bool:
    """Whether this names a side or a bank, which have several filters."""
    role = role_of(cell)
    return bool(role.side and not role.band) if role else known_spec(cell) is not None


def _has_groups(row: GridRow, taps: Sequence[int]) -> bool:
    labels = [_cell(row, i) for i in taps]
    return len(set(labels)) < len(labels) and all(map(_spans_columns, labels))


def _single_label(rows: Sequence[GridRow]) -> GridRow | None:
    """The nearest row that names a band, unless a wavelet's name or an empty row comes between."""
    for row in reversed(rows):
        text = " ".join(row.cells)
        if len(text.split()) <= MOST_WORDS and (role := role_of(text)) and role.band:
            return None if row is rows[-1] else replace(row, cells=[text], comment=False)
        if row.after_gap or known_spec(text):
            break
    return None


def _aligned(row: GridRow, taps: Sequence[int], width: int, is_indexed: bool) -> GridRow | None:
    """The row with each cell above its column, or None for a title."""
    cells, filled = list(row.cells), [cell for cell in row.cells if cell]
    if any(map(is_numeral, filled)):
        return None
    groups = [cell for cell in filled if cell.lower() not in INDEX_LABELS]
    if (
        groups
        and len(groups) < len(taps)
        and len(taps) % len(groups) == 0
        and all(map(_spans_columns, groups))
    ):
        if len(groups) == 1 and not role_of(groups[0]):
            return None
        spread = {i: groups[rank * len(groups) // len(taps)] for rank, i in enumerate(taps)}
        return replace(row, cells=[spread.get(i, "") for i in range(width)])
    # A printed data frame has no heading above its index.
    lacks_corner = is_indexed and len(cells) < width and cells[0].lower() not in INDEX_LABELS
    if lacks_corner and len(cells) >= len(taps) and (len(cells) > 1 or _is_label(cells[0])):
        is_short = len(cells) == width - 1 or _is_label(cells[0])
        cells = ["", *cells] if is_short else cells
    if len(cells) <= taps[-1] or len(cells) < 2:
        return None
    # Blank cells at the end of the rows are gone, so a header may be wider than they are. Prose is, too.
    has_known = any(NOTES.fullmatch(cell) or cell.lower() in INDEX_LABELS for cell in cells)
    if len(cells) > width and not (has_known or all(_is_label(cells[i]) for i in taps)):
        return None
    return replace(row, cells=cells)


def _joined(labels: Sequence[str], row: GridRow) -> str:
    """One label that says all that these say, such as "dec lo" for "dec" above "lo"."""
    claims = {
        label: {each for each in (role.band, role.side) if each} if (role := role_of(label)) else {"bank"}
        for label in labels
    }
    said = set[str]().union(*claims.values())
    if {"lo", "hi"} <= said or {"dec", "rec"} <= said:
        raise InputError(f"{row.source}: the headings {shown(' / '.join(labels))} contradict each other")
    kept: list[str] = []
    for label in sorted(claims, key=lambda each: (-len(claims[each]), len(each))):
        if claims[label] & said or not kept:
            kept.append(label)
            said -= claims[label]
    return " ".join(label for label in claims if label in kept)
