"""Rows with no freedom of scale: a preconditioner, a Gram matrix, an ideal."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from .....reference.errors import InputError
from .....reference.spec import Spec
from ....model.blocks import blocks_of
from ....model.placement import Placement
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.rows import RowTable
from ...kind import require
from .arrangement import missing_row


def listed_readings(table: RowTable, spec: Spec, bits: int) -> Iterator[list[Placement]]:
    """All that are allowed. Polynomials may all be negated, or all start at the highest power."""
    blocks = blocks_of(spec, bits)
    are_polynomials = spec.name != "interval" and not _are_solutions(spec)
    signs = (1, -1) if are_polynomials else (1,)
    directions = signs if all(row.offset is None for row in table.rows) else (1,)
    for names, direction, sign in product(_namings(table, spec, blocks, are_polynomials), directions, signs):
        yield [
            Placement(number, name, 0, direction, (start if direction > 0 else len(row.taps) - 1,), sign)
            for number, (row, name) in enumerate(zip(table.rows, names, strict=True))
            for start in [0 if row.offset is None else blocks[name][0].offset[0] - row.offset]
        ]


def require_listed(table: RowTable, proposal: Proposal, spec: Spec, bits: int) -> None:
    is_allowed = list(proposal.placements) in listed_readings(table, spec, bits)
    require(is_allowed and not proposal.flipped, "the rows cannot be read so")


def listed_faults(
    table: RowTable, placements: Sequence[Placement], spec: Spec, known: Sequence[str]
) -> list[Fault]:
    """The rows that are missing, unless the table is one row or some solutions."""
    given = known if len(placements) == 1 or _are_solutions(spec) else [each.role for each in placements]
    return [missing_row(table.rows[0].owner, name) for name in known if name not in given]


def _are_solutions(spec: Spec) -> bool:
    return bool(spec.get("part", "").endswith("solutions"))


def _namings(table: RowTable, spec: Spec, known: Collection[str], are_polynomials: bool) -> list[list[str]]:
    """Rows go by the names that `build` gives them, or else by their order."""
    names = [next((name for name in known if f"_{row.name}".endswith(f"_{name}")), "") for row in table.rows]
    if all(names):
        return [names]
    if len(names) == 1:
        return [["p"]] if are_polynomials else [[name] for name in known]
    if len(names) != len(known):
        raise InputError(
            f"{table.source}: {table.name[:40]!r} has {len(names)} rows, and {spec} has {len(known)}: "
            "give all of them, or name them as `wavecert build` does"
        )
    return [list(known)]
