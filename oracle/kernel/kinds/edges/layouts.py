"""Other ways to cut the same numbers into rows: a matrix may be stored flat, or by columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from .....reference.interval.listing import named_matrices
from .....reference.interval_bank import IntervalBank
from ....model.rows import Row, RowTable
from ....model.table import Filter, Number

# A tap, and its index in the user's own matrix.
_Located = tuple[Number, tuple[int, ...]]


def regroupings(table: RowTable, bank: IntervalBank) -> Iterator[tuple[str, RowTable]]:
    """Each layout, with the table so cut. All matrices of a table are stored alike."""
    matrices = [list(rows) for _, rows in groupby(table.rows, key=lambda row: (row.owner, row.index[:-1]))]
    if any(row.offset is not None for row in table.rows):
        return
    lengths = {
        band: [1 + max(j for j, x in enumerate(row) if not bank.field.is_zero(x)) for row in each.tolist()]
        for band, each in named_matrices(bank).items()
    }
    options = [_cuts(rows, lengths) for rows in matrices]
    for layout in (each for each in options[0] if all(each in cuts for cuts in options)):
        rows = tuple(
            _row(own[0], number, entries)
            for own, cuts in zip(matrices, options, strict=True)
            for number, entries in enumerate(cuts[layout])
        )
        if all(any(tap.value for tap in row.taps) for row in rows):
            yield (
                layout,
                replace(table, rows=rows, filters=tuple(Filter(x.name, tuple(x.taps)) for x in rows)),
            )


def _cuts(rows: Sequence[Row], lengths: dict[str, list[int]]) -> dict[str, list[list[_Located]]]:
    """By layout. A flat list without a label holds one band, or one after the other."""
    lines = [[(tap, (*row.index, j)) for j, tap in enumerate(row.taps)] for row in rows]
    if len(lines) > 1:
        is_rectangular = len(set(map(len, lines))) == 1
        return {"transposed": list(map(list, zip(*lines, strict=True)))} if is_rectangular else {}
    (flat,), band, cuts = lines, rows[0].label.band, {}
    unlabelled = {"H": lengths["H"], "G": lengths["G"], "both": lengths["H"] + lengths["G"]}
    for name, sizes in ({"": lengths.get(band, [])} if band else unlabelled).items():
        if sum(sizes) == len(flat):
            for order, step in (("inwards", 1), ("outwards", -1)):
                cuts[name + order] = [flat[a:b] for a, b in pairwise(accumulate(sizes[::step], initial=0))]
        if sizes and not len(flat) % len(sizes) and (width := len(flat) // len(sizes)) >= max(sizes):
            cuts[name + "by rows"] = [flat[a : a + width] for a in range(0, len(flat), width)]
            cuts[name + "by columns"] = [flat[k :: len(sizes)] for k in range(len(sizes))]
    return cuts


def _row(first: Row, number: int, entries: Sequence[_Located]) -> Row:
    taps, places = zip(*entries, strict=True)
    return Row(
        first.owner, (*first.index[:-1], number), taps, replace(first.label, number=None), None, places
    )
