"""Gathers the decomposition sequences of a source, whichever tables they have been read into."""

from dataclasses import replace

from ....model.forms.decompositions import Decomposition
from ....model.rows import RowTable
from ....model.table import Filter, LayoutDoubt, Source, Table
from ...location import Location
from ..reader import claimed_spec
from .likeness import ORDERS, Overlay, best_overlay
from .signs import (
    fades_in_waves,
    falls_from_its_start,
    is_called_a_sequence,
    is_worth_a_look,
    letter_of,
    values_of,
)

_ROLES = {"lo": "a", "hi": "b"}
_UNKNOWN = LayoutDoubt(
    "it may be cut from an infinite sequence, and is none of a B-spline wavelet at the dilation 2",
    "a finite filter",
)


def with_decompositions(tables: list[Table], place: Location) -> list[Table]:
    """One table for the a and b of each order. A list that only looks like one is blamed for nothing."""
    done: list[Table] = []
    roles: set[str] = set()  # that the last table has
    for table in tables:
        overlays = [(each, _overlay(each, table)) for each in table.filters]
        rest = tuple(_with_doubt(each, table, place) for each, overlay in overlays if not overlay)
        if rest and isinstance(table.form, Decomposition):  # a document states its form
            done.append(table)
            continue
        sequences = [(_in_its_role(each, overlay.role), overlay) for each, overlay in overlays if overlay]
        if sequences and rest and all(each.side == "rec" for each in rest):  # the finite side of their bank
            claims = replace(table.claims, name=table.claims.name or sequences[0][1].form.spec)
            masks = tuple(replace(each, side=None) for each in rest)
            done.append(replace(table, filters=masks, claims=claims, part_size=0))
        elif rest:
            done.append(replace(table, filters=rest))
        for found, overlay in sequences:
            if done and done[-1].form == overlay.form and roles and overlay.role not in roles:
                done[-1] = _with_a_partner(done[-1], found, table.name)
            else:
                spot, roles = found.first_spot, set()
                source = Source(place.path, spot.line) if spot else table.source
                done.append(Table(table.name, source, (found,), table.claims, form=overlay.form))
            roles.add(overlay.role)
    return done


def _in_its_role(found: Filter, role: str) -> Filter:
    """The list as it is printed. It cannot pass if its label is that of the other sequence."""
    said = _ROLES[found.band] if found.band else letter_of(found.name) or role
    if said == role:
        return _as_printed(found)
    cause = f"{found.name} is labelled as the sequence {said}, and has the terms of {role}"
    doubt = LayoutDoubt(cause, f"the sequence {role}", "Correct its label", may_pass=False)
    return replace(_as_printed(found), doubt=doubt)


def _with_a_partner(table: Table, found: Filter, name: str) -> Table:
    own = replace(found, name=f"{found.name}[1]") if found.name == table.filters[0].name else found
    return replace(
        table, name=name if name == table.name else f"{table.name}+{name}", filters=(*table.filters, own)
    )


def _overlay(found: Filter, table: Table) -> Overlay | None:
    if isinstance(table.form, Decomposition):
        return best_overlay(values_of(_as_printed(found)), [table.form.order])
    values = [] if table.form or isinstance(table, RowTable) else values_of(found)
    return (
        best_overlay(values_of(_as_printed(found)), ORDERS) if is_worth_a_look(found.name, values) else None
    )


def _as_printed(found: Filter) -> Filter:
    """A flat list, without the zeros that pad it to the length of another."""
    count = len(found.taps)
    while found.taps[count - 1].text == "0":
        count -= 1
    offset = found.frame.offset[0] if found.frame else found.offset
    doubt = None if found.doubt and found.doubt.may_blame else found.doubt  # the match confirms that reading
    flat = replace(found, taps=found.taps[:count], offset=offset, frame=None, doubt=doubt)
    return replace(flat, band=None, side=None, stands_alone=True)


def _with_doubt(found: Filter, table: Table, place: Location) -> Filter:
    """No mask of a spline has its largest tap first."""
    claimed, values = claimed_spec(place), [] if table.form or table.is_in_code else values_of(found)
    is_called_so = is_called_a_sequence(found.name, values)
    if claimed and claimed.name == "cardinal":
        is_cut, doubt = is_called_so or falls_from_its_start(values), _UNKNOWN
    else:  # finite filters such as bior2.4 fade in waves too, so a bank that fits lifts the doubt
        is_cut = is_called_so and (fades_in_waves(values) or falls_from_its_start(values))
        doubt = replace(_UNKNOWN, may_blame=True)
    return replace(found, doubt=found.doubt or doubt) if is_cut else found
