"""Faults of whole rows: in the wrong band or order, repeated, or missing."""

from collections.abc import Iterator, Sequence

from ...reference.interval.listing import named_matrices
from ...reference.interval_bank import IntervalBank
from ..results import Fault
from .fitting import Fit, Role


def role_name(role: Role) -> str:
    return f"{role[0]}{role[1]}"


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
    for band, matrix in named_matrices(bank).items():
        own = [fit for fit in fits if fit.role[0] == band]
        yield from _order_faults(own)
        is_one_list = len(fits) == 1 and not fits[0].row.index
        for k in range(matrix.nrows() - ends_with_a_shift) if own and not is_one_list else ():
            if (band, k) not in seen:
                role = role_name((band, k))
                yield Fault(own[0].row.owner, (), "nothing", role, "missing", f"the row {role} is missing")


def _is_other_naming(fit: Fit, fits: Sequence[Fit]) -> bool:
    """Authors disagree on which side is the dual one, so a table may exchange them throughout."""
    is_exchanged = all(each.row.label.is_dual != each.is_dual for each in fits if each.row.label.letter)
    return is_exchanged and fit.row.label.letter == fit.role[0][-1]


def _order_faults(fits: Sequence[Fit]) -> Iterator[Fault]:
    """The rows run from the boundary inwards, or all the other way."""
    if all(fit.row.label.number is not None for fit in fits):
        fits = sorted(fits, key=lambda fit: fit.row.label.number or 0)
    numbers = [fit.role[1] for fit in fits]
    if len(set(numbers)) < len(numbers) or numbers in (sorted(numbers), sorted(numbers, reverse=True)):
        return
    for fit, due in zip(fits, sorted(numbers), strict=True):
        if fit.role[1] != due:
            found, expected = role_name(fit.role), role_name((fit.role[0], due))
            yield Fault(
                fit.row.name, (), found, expected, "swapped", f"it is {found}, where {expected} belongs"
            )
