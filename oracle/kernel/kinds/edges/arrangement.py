"""The conventions of edge rows, and the faults of whole rows: misplaced, repeated or missing."""

from collections.abc import Iterator, Mapping, Sequence

from .....reference.algebra.fields import Element
from .....reference.algebra.rounding import floor_log
from .....reference.interval.listing import named_matrices
from .....reference.interval_bank import IntervalBank
from ....model.placement import Placement
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.rows import Row
from ...kind import require
from ...scales import nearest_power

PlacedRow = tuple[Row, Placement]


def nonzero_rows(bank: IntervalBank) -> dict[tuple[str, int], dict[int, Element]]:
    """By its band and number, the taps of each row that are not zero."""
    return {
        (band, k): {j: x for j, x in enumerate(row) if not bank.field.is_zero(x)}
        for band, matrix in named_matrices(bank).items()
        for k, row in enumerate(matrix.tolist())
    }


def starts_of(rows: Sequence[Row], row: Row, exact: Mapping[int, Element], direction: int) -> tuple[int, ...]:
    """Where column 0 may be. The lists start at the boundary, or all at their first tap that is not zero.

    One that is a tap short may have lost its first.
    """
    if direction < 0:
        return len(row.taps) - 1, max(exact)
    if row.offset is not None:
        return (-row.offset,)
    keeps_zeros = any(not each.taps[0].value for each in rows)
    return 0, *[-min(exact)] * (not keeps_zeros), *[-1] * (len(row.taps) == max(exact))


def require_one_convention(rows: Sequence[Row], proposal: Proposal, bank: IntervalBank) -> None:
    """One direction; for each band one power of sqrt 2; and for a row the sign of its dual."""
    placements, exact, is_whole = proposal.placements, nonzero_rows(bank), bank.neighbours is None
    require(all((each.role, each.mask) in exact for each in placements), "the construction has no such row")
    directions = {each.direction for each in placements}
    require(directions == {1} or (directions == {-1} and not is_whole), "the rows differ in direction")
    squares = {each.role: each.square for each in placements}
    signs: dict[tuple[str, int], int] = {}
    for row, each in zip(rows, placements, strict=True):
        require(
            each.square == squares[each.role] == nearest_power(each.square), "the scales of a band differ"
        )
        starts = starts_of(rows, row, exact[each.role, each.mask], each.direction)
        require(each.start in starts, "a row starts elsewhere")
        leader = sign_leader(exact, each.role, each.mask, is_whole)
        require(signs.setdefault(leader, each.sign) == each.sign, "a row has another sign than it must")
    # A function has its sign in its own row, and in its column.
    are_negated = all(signs.get(("H", j)) == -1 for j in proposal.flipped)
    require(are_negated and not (is_whole and proposal.flipped), "a column is negated without its row")
    sides = [{x for band, x in squares.items() if band.startswith("dual") == side} for side in (False, True)]
    if bank.dual:
        is_gain = all(floor_log(a * b, 2) % 2 == 0 for a in sides[0] for b in sides[1])
        require(is_gain and max(map(len, sides)) == 1, "the gain of the two sides is no one power of 2")


def sign_leader(
    exact: Mapping[tuple[str, int], Mapping[int, Element]], band: str, number: int, is_whole: bool
) -> tuple[str, int]:
    """The row whose sign this one has: its dual's.

    On a whole interval the interior scaling rows share one.
    """
    letter = band[-1]
    if letter == "H" and is_whole:
        spelled = [list(map(str, exact[letter, k].values())) for k in range(number + 1)]
        number = spelled.index(spelled[-1])
    return letter, number


def missing_row(owner: str, name: str) -> Fault:
    return Fault(owner, (), "nothing", name, "missing", f"the row {name} is missing")


def row_faults(
    rows: Sequence[Row], placements: Sequence[Placement], bank: IntervalBank, ends_with_a_shift: bool
) -> Iterator[Fault]:
    """`ends_with_a_shift` lets a table leave out the last row of a band, which is then an interior one."""
    placed, seen = list(zip(rows, placements, strict=True)), set()
    # Authors disagree on which side is the dual one, so a table may exchange them throughout.
    is_exchanged = all(
        row.label.is_dual != x.role.startswith("dual") for row, x in placed if row.label.letter
    )
    for row, each in placed:
        label, role = row.label, f"{each.role}{each.mask}"
        if label.band not in (None, each.role) and not (is_exchanged and label.letter == each.role[-1]):
            message = f"it is labelled {label.band}, and is {role}"
            yield Fault(row.name, (), role, str(label.band), "role", message)
        elif role in seen:
            yield Fault(row.name, (), "one row more", "nothing", "extra", f"the table has {role} already")
        seen.add(role)
    bands = {band: [each for each in placed if each[1].role == band] for band in named_matrices(bank)}
    # The rows of all bands run from the boundary inwards, or all the other way.
    yield from min(
        ([fault for own in bands.values() for fault in _order_faults(own, back)] for back in (False, True)),
        key=len,
    )
    if len(rows) == 1 and not rows[0].index:  # one row alone
        return
    for band, matrix in named_matrices(bank).items():
        for k in range(matrix.nrows() - ends_with_a_shift) if bands[band] else ():
            if f"{band}{k}" not in seen:
                yield missing_row(bands[band][0][0].owner, f"{band}{k}")


def _order_faults(placed: Sequence[PlacedRow], backwards: bool) -> Iterator[Fault]:
    if all(row.label.number is not None for row, _ in placed):
        placed = sorted(placed, key=lambda each: each[0].label.number or 0)
    numbers = [each.mask for _, each in placed]
    if len(set(numbers)) < len(numbers):
        return
    for (row, each), due in zip(placed, sorted(numbers, reverse=backwards), strict=True):
        if each.mask != due:
            found, expected = f"{each.role}{each.mask}", f"{each.role}{due}"
            yield Fault(row.name, (), found, expected, "swapped", f"it is {found}, where {expected} belongs")
