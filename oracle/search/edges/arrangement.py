"""Faults of whole rows: in the wrong band or order, repeated, or missing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....reference.interval.listing import named_matrices
from ....reference.interval_bank import IntervalBank
from ...model.results import Fault, Result, Verdict
from .fitting import Fit, Role


def role_name(role: Role) -> str:
    return f"{role[0]}{role[1]}"


def missing_row(owner: str, name: str) -> Fault:
    return Fault(owner, (), "nothing", name, "missing", f"the row {name} is missing")


def with_row_faults(result: Result, faults: Sequence[Fault]) -> Result:
    """Rows that do not stand together prove nothing about the table as a whole."""
    if not faults:
        return result
    first = faults[0]
    return replace(
        result,
        verdict=Verdict.FAULTY,
        reason=first.message if first.kind in ("name", "missing") else f"{first.filter}: {first.message}",
        faults=(*faults, *result.faults),
        rounding=None,
        properties={name: each for name, each in result.properties.items() if name.endswith("rows")},
    )


def row_faults(fits: Sequence[Fit], bank: IntervalBank, ends_with_a_shift: bool) -> Iterator[Fault]:
    """`ends_with_a_shift` lets a table leave out the last row of a band, which is then an interior one."""
    seen: set[Role] = set()
    for fit in fits:
        name, label, role = fit.row.name, fit.row.label, role_name(fit.role)
        if label.band not in (None, fit.role[0]) and not _is_other_naming(fit, fits):
            yield Fault(
                name, (), role, str(label.band), "role", f"it is labelled {label.band}, and is {role}"
            )
        elif fit.role in seen:
            yield Fault(name, (), "one row more", "nothing", "extra", f"the table has {role} already")
        seen.add(fit.role)
    bands = {band: [fit for fit in fits if fit.role[0] == band] for band in named_matrices(bank)}
    # The rows of all bands run from the boundary inwards, or all the other way.
    yield from min(
        ([fault for own in bands.values() for fault in _order_faults(own, back)] for back in (False, True)),
        key=len,
    )
    if len(fits) == 1 and not fits[0].row.index:  # one row alone
        return
    for band, matrix in named_matrices(bank).items():
        for k in range(matrix.nrows() - ends_with_a_shift) if bands[band] else ():
            if (band, k) not in seen:
                yield missing_row(bands[band][0].row.owner, role_name((band, k)))


def _is_other_naming(fit: Fit, fits: Sequence[Fit]) -> bool:
    """Authors disagree on which side is the dual one, so a table may exchange them throughout."""
    is_exchanged = all(each.row.label.is_dual != each.is_dual for each in fits if each.row.label.letter)
    return is_exchanged and fit.row.label.letter == fit.role[0][-1]


def _order_faults(fits: Sequence[Fit], backwards: bool) -> Iterator[Fault]:
    if all(fit.row.label.number is not None for fit in fits):
        fits = sorted(fits, key=lambda fit: fit.row.label.number or 0)
    numbers = [fit.role[1] for fit in fits]
    if len(set(numbers)) < len(numbers):
        return
    for fit, due in zip(fits, sorted(numbers, reverse=backwards), strict=True):
        if fit.role[1] != due:
            found, expected = role_name(fit.role), role_name((fit.role[0], due))
            yield Fault(
                fit.row.name, (), found, expected, "swapped", f"it is {found}, where {expected} belongs"
            )
