"""Finds the scale, or the combination of a basis, that a printed row was meant to have."""

from collections import Counter
from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from ...readers.printed_entries import PrintedEntry


def intended(found: Sequence[PrintedEntry], basis: Sequence[Sequence[fmpq]]) -> tuple[list[fmpq], int]:
    """The vector of the span that the fewest entries differ from, and a common radicand for its entries."""
    forms = [{} if entry.number is None else entry.number.terms for entry in found]
    roots = Counter(n for form in forms if len(form) == 1 for n, _ in form)
    radicand = max(roots, key=roots.__getitem__, default=1)
    values = [form.get((radicand, frozenset()), fmpq()) for form in forms]
    tolerances = [entry.tolerance for entry in found]
    if len(basis) > 1 and not any(tolerances):
        for skipped in (None, *range(len(values))):
            if (vector := _in_span(values, basis, skipped)) and any(vector):
                return vector, radicand
    options = [[scale * x for x in row] for row in basis for scale in [_scale(values, tolerances, row)]]

    def misses(option: Sequence[fmpq]) -> int:
        return sum(abs(value - x) > room for value, x, room in zip(values, option, tolerances, strict=True))

    return min(options, key=misses), radicand


def _scale(values: Sequence[fmpq], tolerances: Sequence[fmpq], row: Sequence[fmpq]) -> fmpq:
    """Each entry allows an interval of scales. This one lies in the most, and is not 0."""
    spans = [
        (value / x - room / abs(x), value / x + room / abs(x))
        for value, room, x in sorted(
            zip(values, tolerances, row, strict=True), key=lambda each: -abs(each[2])
        )
        if x
    ]
    best: list[tuple[fmpq, fmpq]] = []
    for start, _ in spans:
        holding = [(low, high) for low, high in spans if low <= start <= high]
        if len(holding) > len(best) and not start <= 0 <= min(high for _, high in holding):
            best = holding
    return (max(low for low, _ in best) + min(high for _, high in best)) / 2 if best else fmpq(1)


def _in_span(
    values: Sequence[fmpq], basis: Sequence[Sequence[fmpq]], skipped: int | None
) -> list[fmpq] | None:
    """The one combination of the basis that has these values, with one place left out of account."""
    rows = [
        [*column, value]
        for j, (*column, value) in enumerate(zip(*basis, values, strict=True))
        if j != skipped
    ]
    reduced, rank = fmpq_mat(rows).rref()
    if rank != len(basis) or not reduced[rank - 1, rank - 1]:
        return None
    return (
        fmpq_mat([[reduced[i, rank] for i in range(rank)]]) * fmpq_mat([list(row) for row in basis])
    ).entries()
