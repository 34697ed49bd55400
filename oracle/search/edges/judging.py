"""The result for a table of edge filters."""

from dataclasses import replace

from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import TWO
from ....reference.catalogue import known_spec
from ....reference.errors import InputError
from ....reference.interval.listing import named_matrices
from ....reference.interval.wavelets import EDGES
from ....reference.spec import Spec
from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.results import Convention, Fault, Match, Result, Verdict
from ...model.rows import RowTable, has_rows
from ...model.table import Claims, Table
from ...readers.numbers import shown
from ..scalar.overlay import Placement
from ..scalar.search import examine
from .arrangement import role_name, row_faults, with_row_faults
from .evidence import accuracy_by_band, properties_of
from .fitting import Fit, fitted
from .listed import examine_listed
from .measuring import MeasuredRow, judged
from .search import bank_of, best_reading, changed, other_match, with_base


def result_for(table: Table, digits: int | None) -> Result:
    claimed, accuracy = known_spec(table.claims.name), accuracy_of(table, digits)
    if not isinstance(table, RowTable):  # an interior filter
        base = claimed.get("base") if claimed else None
        return examine(replace(table, claims=Claims(base)), digits, False)
    if claimed and claimed.family.is_classical:
        claimed = with_base(table, claimed, accuracy)
    if claimed is None:
        if found := other_match(table, None, accuracy):
            return _result(table, found[0], accuracy)
        reason = "these are the edge filters of no usual base: name their construction with --as"
        return Result(table.name, table.source, Verdict.UNDECIDED, reason)
    if not has_rows(claimed):
        raise InputError(f"{table.source}: {shown(table.name)} holds edge filters, and {claimed} has none")
    specs = _meanings(table, claimed)
    if claimed.name != "interval" or claimed.get("part"):
        return examine_listed(table, specs, accuracy)
    table, spec, fitting = best_reading(table, specs, accuracy)
    if not all(fit.is_near for fit in fitting.fits):
        found = other_match(table, claimed, accuracy)
        if found and found[1].quality[0] > fitting.quality[0]:
            return _misnamed(table, found[0], spec, accuracy)
    if not any(fit.is_near for fit in fitting.fits):
        return _unrecognised(table, spec, accuracy)
    return _result(table, spec, accuracy)


def _meanings(table: RowTable, claimed: Spec) -> list[Spec]:
    """A label names the edge, where the claim cannot."""
    if claimed.name != "interval" or claimed.get("length") or (claimed.get("edge") and not table.has_sibling):
        return [claimed]
    return [changed(claimed, edge=edge) for edge in EDGES if table.edge in (None, edge)]


def _misnamed(table: RowTable, spec: Spec, claimed: Spec, accuracy: Accuracy) -> Result:
    message = f"these are the rows of {spec}, not of {claimed}"
    fault = Fault(table.rows[0].owner, (), str(spec), str(claimed), "name", message)
    return with_row_faults(_result(table, spec, accuracy), [fault])


def _unrecognised(table: RowTable, spec: Spec, accuracy: Accuracy) -> Result:
    width, longest = bank_of(spec, 0).scaling.ncols(), max(table.rows, key=lambda row: len(row.taps))
    if len(longest.taps) > width and not longest.index and longest.label.number is None:
        raise InputError(
            f"{table.source}: the {len(longest.taps)} taps of {shown(longest.name)} are neither one row nor "
            f"a whole matrix of {spec}: give each row as a list of its own"
        )
    result = _result(table, spec, accuracy)
    if result.verdict is not Verdict.FAULTY:
        return result
    message = f"no row is one of {spec}, in any sign or order"
    fault = Fault(table.rows[0].owner, (), "other rows", str(spec), "name", message)
    return Result(table.name, table.source, Verdict.FAULTY, message, faults=(fault,))


def _result(table: RowTable, spec: Spec, accuracy: Accuracy) -> Result:
    bank = bank_of(spec, accuracy.bits)
    fitting = fitted(table.rows, bank, accuracy)
    matrices = {band: each.tolist() for band, each in named_matrices(bank).items()}
    rows = []
    for number, fit in enumerate(fitting.fits):
        with bank.field.working():
            exact = [
                -x if j in fitting.flipped else x for j, x in enumerate(matrices[fit.role[0]][fit.role[1]])
            ]
        placement = Placement(number, False, fit.direction, fit.start, fit.sign)
        rows.append(MeasuredRow.of(fit.row, fit.role[0], exact, placement, TWO**fit.power, accuracy))
    conventions = tuple(map(_convention, fitting.fits))
    assert bank.witness is not None
    result = judged(
        table, rows, Match(str(spec), (), conventions[0], conventions), bank.witness.statement, accuracy
    )
    is_close = result.verdict is Verdict.IMPRECISE or all(t.is_within for x in rows for t in x.measured.taps)
    bands = dict(accuracy_by_band(fitting, rows))
    result = replace(result, properties=properties_of(bank, fitting, rows, is_close, accuracy.bits) | bands)
    if result.verdict is Verdict.IMPRECISE:
        errors = (f"{name.replace('_', ' ')} {each.details['max_error']}" for name, each in bands.items())
        result = replace(result, reason=f"{result.reason} (largest errors: {', '.join(errors)})")
    is_meyer = spec.get("kind") == "meyer" and not spec.get("length")
    return with_row_faults(result, list(row_faults(fitting.fits, bank, is_meyer)))


def _convention(fit: Fit) -> Convention:
    """Its `sum` is that of the interior lowpass in the same scale."""
    total = str(2 * Radical(TWO**fit.power).sqrt())
    return Convention(fit.row.name, role_name(fit.role), fit.direction < 0, fit.sign < 0, 0, total, False)
