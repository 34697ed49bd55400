"""Measures rows against exact ones, and gives the verdict on their taps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from flint import fmpq

from ....reference.algebra.fields import Element
from ....reference.algebra.laurent import Laurent
from ....reference.algebra.radicals import RADICALS, closed_form, enclosure
from ...kernel.errors import Measured, measure
from ...kernel.tolerance import Accuracy
from ...model.results import ComparedFilter, Deviation, Fault, Match, Result, Verdict
from ...model.rows import Row
from ...model.table import Filter, Table
from ...verdicts.diagnosis import Diagnosis, diagnose
from ...verdicts.summary import with_errors
from ..scalar.overlay import Placement
from ..scalar.scales import Scale
from ..scalar.target import Mask

T = TypeVar("T", Fault, Deviation)


@dataclass(frozen=True)
class MeasuredRow:
    row: Row
    band: str  # the exact matrix, or the exact list
    measured: Measured

    @classmethod
    def of(
        cls,
        row: Row,
        band: str,
        exact: Sequence[Element],
        placement: Placement,
        square: fmpq,
        accuracy: Accuracy,
    ) -> "MeasuredRow":
        """The row should be `exact`, so placed, times sqrt(square). `placement.base` numbers the rows."""
        forms = list(map(closed_form, exact))
        used = [j for j, form in enumerate(forms) if form is None or form] or [0]
        taps = [
            enclosure(exact[j], accuracy.bits)
            if form is None or (value := form.rational()) is None
            else value
            for j in range(used[0], used[-1] + 1)
            for form in [forms[j]]
        ]
        in_field = None if any(form is None for form in forms) else Laurent.from_list(RADICALS, forms)
        mask = Mask(used[0], taps, accuracy.bits, in_field=in_field)
        found = Filter(str(placement.base), tuple(row.taps))
        return cls(row, band, measure(found, mask, placement, Scale(square), accuracy))


def judged(
    table: Table, rows: Sequence[MeasuredRow], match: Match, witness: str, accuracy: Accuracy
) -> Result:
    """`rows` are in the order of their `placement.base`. The noise of one band hides no slip in another."""
    measured = [each.measured for each in rows]
    letters = sorted({each.band for each in rows})
    diagnoses = [_diagnosis([x.measured for x in rows if x.band == letter], accuracy) for letter in letters]
    diagnosis = max(diagnoses, key=lambda each: list(Verdict).index(each.verdict))
    faults = tuple(_located(fault, rows) for each in diagnoses for fault in each.faults)
    reason = diagnosis.reason if len(faults) == len(diagnosis.faults) else f"{len(faults)} taps are wrong"
    result = Result(table.name, table.source, diagnosis.verdict, reason, match, witness, faults=faults)
    result = with_errors(result, measured, accuracy)
    return replace(
        result,
        worst_tap=result.worst_tap and _located(result.worst_tap, rows),
        unchecked={rows[int(key)].row.name: places for key, places in result.unchecked.items()},
        taps=[
            ComparedFilter(each.row.owner, taps, [each.row.index_of(tap.position) for tap in taps])
            for each in rows
            for taps in [each.measured.taps]
        ],
    )


def _diagnosis(rows: Sequence[Measured], accuracy: Accuracy) -> Diagnosis:
    """Elimination gives small entries the absolute error of large ones, which is no slip."""
    found = diagnose(rows, accuracy, True)
    if found.verdict is not Verdict.FAULTY:
        return found
    floor = max(tap.tolerance for each in rows for tap in each.taps)
    if any(each.is_coarse for each in rows) or any(
        tap.distance > floor for each in rows for tap in each.taps
    ):
        return found
    return Diagnosis(Verdict.IMPRECISE, "the small taps are no more accurate than the large ones")


def _located(tap: T, rows: Sequence[MeasuredRow]) -> T:
    """From a place in one row to the user's own name and index."""
    owner = rows[int(tap.filter)]
    if not tap.index:
        return replace(tap, filter=owner.row.name)
    index = owner.row.index_of(tap.index[0])
    changes: dict[str, Any] = {"filter": owner.row.owner, "index": index}
    if isinstance(tap, Fault):
        changes["message"] = f"tap {', '.join(map(str, index))} is {tap.found}, and should be {tap.expected}"
    return replace(tap, **changes)
