"""The lead for a table of edge filters."""

from collections.abc import Sequence
from dataclasses import replace

from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import TWO
from ....reference.catalogue import known_spec
from ....reference.errors import InputError
from ....reference.spec import Spec
from ...kernel import check
from ...kernel.kinds.edges.kind import interval_bank
from ...kernel.kinds.edges.listed import listed_readings
from ...kernel.kinds.edges.names import is_listed, meanings_on
from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.placement import Placement
from ...model.proposal import Named, Proposal
from ...model.results import Convention, Fault, Match
from ...model.rows import RowTable, has_rows
from ...model.table import Table
from ..lead import Context, Lead
from .constructions import best_reading, other_match, with_base
from .fitting import RowMatch, fitted

KIND = "edges"


def search(table: Table, context: Context) -> Lead:
    assert isinstance(table, RowTable)
    claimed, accuracy = known_spec(table.claims.name), accuracy_of(table, context.digits)
    if claimed and claimed.family.is_classical:
        claimed = with_base(table, claimed, accuracy)
    if claimed is None:
        if found := other_match(table, None, accuracy):
            return _lead(table, found[0], "", accuracy)
        return Lead(reason="these are the edge filters of no usual base: name their construction with --as")
    if not has_rows(claimed):
        raise InputError(f"{table.source}: {table.name[:40]!r} holds edge filters, and {claimed} has none")
    specs = meanings_on(table, claimed)
    if is_listed(claimed):
        return _listed(table, specs, accuracy, context)
    layout, rows, spec, fitting = best_reading(table, specs, accuracy)
    if not all(each.is_near for each in fitting.rows):
        found = other_match(table, claimed, accuracy)
        if found and found[1].quality[0] > fitting.quality[0]:
            return _lead(table, found[0], "", accuracy)
    lead = _lead(rows, spec, layout, accuracy)
    return lead if any(each.is_near for each in fitting.rows) else _unrecognised(rows, spec, lead)


def _lead(table: RowTable, spec: Spec, layout: str, accuracy: Accuracy) -> Lead:
    fitting = fitted(table.rows, interval_bank(spec, accuracy.bits), accuracy)
    placements = [
        Placement(number, *each.role, each.direction, (each.start,), each.sign, TWO**each.power)
        for number, each in enumerate(fitting.rows)
    ]
    proposal = Proposal(KIND, placements, Named(str(spec)), layout=layout, flipped=fitting.flipped)
    conventions = tuple(map(_convention, fitting.rows))
    return Lead(proposal, match=Match(str(spec), (), conventions[0], conventions), is_by_elimination=True)


def _convention(match: RowMatch) -> Convention:
    """Its `sum` is that of the interior lowpass in the same scale."""
    total, (band, number) = str(2 * Radical(TWO**match.power).sqrt()), match.role
    return Convention(match.row.name, f"{band}{number}", match.direction < 0, match.sign < 0, 0, total, False)


def _unrecognised(table: RowTable, spec: Spec, lead: Lead) -> Lead:
    width, longest = interval_bank(spec, 0).scaling.ncols(), max(table.rows, key=lambda row: len(row.taps))
    if len(longest.taps) > width and not longest.index and longest.label.number is None:
        raise InputError(
            f"{table.source}: the {len(longest.taps)} taps of {longest.name[:40]!r} are neither one row nor "
            f"a whole matrix of {spec}: give each row as a list of its own"
        )
    message = f"no row is one of {spec}, in any sign or order"
    return replace(
        lead, explanation=(Fault(table.rows[0].owner, (), "other rows", str(spec), "name", message), message)
    )


def _listed(table: RowTable, specs: Sequence[Spec], accuracy: Accuracy, context: Context) -> Lead:
    """The reading that leaves the fewest taps outside their tolerance."""

    def misfits(option: tuple[Spec, Proposal]) -> int:
        return sum(
            not tap.is_within for each in check(table, option[1], context.digits).filters for tap in each.taps
        )

    options = (
        (spec, Proposal(KIND, placements, Named(str(spec))))
        for spec in specs
        for placements in listed_readings(table, spec, accuracy.bits)
    )
    spec, proposal = min(options, key=misfits)
    conventions = tuple(
        Convention(row.name, each.role, each.direction < 0, each.sign < 0, 0, "fixed", False)
        for row, each in zip(table.rows, proposal.placements, strict=True)
    )
    return Lead(proposal, match=Match(str(spec), (), conventions[0], conventions), is_by_elimination=True)
