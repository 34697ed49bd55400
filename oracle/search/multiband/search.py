"""The lead for a table of matrix taps or M bands."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ....reference.catalogue import bank_for, known_spec, parse_spec
from ....reference.errors import InputError
from ....reference.spec import Spec
from ...kernel.kinds.multiband.masks import as_matrices
from ...kernel.tolerance import COARSEST, accuracy_of
from ...model.results import Verdict
from ...model.table import Table
from ..drift import share_off
from ..kinds import geometry_of, rival_geometry
from ..lead import NEITHER, TOO_COARSE, Context, Lead
from .catalogued import Recognised, candidates, recognise
from .degeneracy import degeneracy_veto
from .existence import MAX_PROVED_DIGITS, MAX_PROVED_TAPS, defects, is_provable, rough_distance
from .placed_filter import PlacedFilter
from .reading import Reader
from .relation import match_of, relation_of
from .roles import IS_LOWPASS, at_own_dilation, by_sum_rule, has_known_scale, orthonormal_readings
from .sides import are_the_same, biorthogonal_reading, duals_of, readings_as_placed, two_sides
from .witnesses import (
    Found,
    beyond_tolerance,
    in_catalogue,
    with_one_slip,
    with_own_wavelets,
    within_tolerance,
)

MAX_TAPS = 1280
MAX_MULTIPLICITY = 8
MAX_SPLINE_MULTIPLICITY = 4


def search(table: Table, context: Context) -> Lead:
    spec = known_spec(table.claims.name)
    filters = _filters(table, spec, context.digits)
    reader = Reader(table, [each.filter for each in filters], context.digits)
    if sum(len(each.filter.taps) for each in filters) > MAX_TAPS or filters[0].size > MAX_MULTIPLICITY:
        reason = f"such a bank is limited to {MAX_TAPS} numbers, in matrices of up to {MAX_MULTIPLICITY} rows"
        return _as_splines(table, filters, context) or Lead(reason=reason)
    if table.geometry and not (spec or table.is_placed) and len(filters) == 1 and filters[0].size > 1:
        filters = [at_own_dilation(filters[0])]
    analysis: Sequence[PlacedFilter] = ()
    if (sides := two_sides(filters, table.is_placed)) and not _is_one_side(filters, sides):
        filters, analysis = sides
        both = biorthogonal_reading(filters, analysis)
        if not spec and not are_the_same(both, share=1):
            lead = _biorthogonal(reader, [*readings_as_placed(filters, analysis), both])
            # Sides that mostly agree are an orthogonal bank with slips, unless they are right as they are.
            if not are_the_same(both) or context.preview(table, lead).verdict is Verdict.CERTIFIED:
                return lead
    if len(filters) > filters[0].dilation:
        raise InputError(
            f"{table.source}: a bank of dilation {filters[0].dilation} cannot have {len(filters)} filters"
        )
    recognised = recognise(filters, [spec], is_claimed=True) if spec else None
    if recognised := recognised or recognise(filters, candidates(filters)):
        lead = _catalogued(reader, recognised, filters, analysis)
        is_open = recognised.spec != spec and recognised.spec.family.drift
        return (_instead_of(lead, reader, filters, analysis, context) if is_open else None) or lead
    readings = sorted(orthonormal_readings(filters), key=_misfit)
    found = within_tolerance(reader, readings[0], False)
    if not found and not analysis and (splines := _as_splines(table, filters, context)):
        return splines
    if found := found or beyond_tolerance(readings, False):
        return _lead(reader, found, analysis)
    return _unproved(reader, readings[0], has_known_scale(filters))


def _instead_of(
    lead: Lead,
    reader: Reader,
    filters: Sequence[PlacedFilter],
    analysis: Sequence[PlacedFilter],
    context: Context,
) -> Lead | None:
    """What the equations show of a table that does not pass as its match in a family with a `drift`.

    It may be a valid bank of another design, or have a slip in wavelets that no fit of ours has reached.
    """
    result = context.preview(reader.table, lead)
    if result.verdict is Verdict.CERTIFIED or not result.match:
        return None
    is_lowpass_off = bool(result.taps) and any(tap.is_off for tap in result.taps[0].taps)
    drift = parse_spec(result.match.spec).family.drift or 0
    is_a_poor_copy = result.verdict is Verdict.IMPRECISE and is_lowpass_off and share_off(result, 1) <= drift
    # Wrong signs and places often give valid banks too.
    if is_a_poor_copy or (is_lowpass_off and any(x.kind in ("sign", "swapped") for x in result.faults)):
        return None
    reading = min(orthonormal_readings(filters), key=_misfit)
    if found := within_tolerance(reader, reading, False):
        valid = _lead(reader, found, analysis)
        return valid if context.preview(reader.table, valid).verdict is Verdict.CERTIFIED else None
    is_unlocated = not (is_lowpass_off or any(x.index for x in result.faults)) and is_provable(reading)
    found = with_one_slip(reading, False) if is_unlocated else None
    return _lead(reader, found, analysis) if found else None


def _filters(table: Table, spec: Spec | None, digits: int | None) -> list[PlacedFilter]:
    geometry, accuracy = geometry_of(table) or rival_geometry(table), accuracy_of(table, digits)
    usual = spec.family.dilation(spec) if spec else 2
    dilation = geometry.dilation if geometry and (table.is_placed or not spec) else usual
    size = bank_for(spec, 0).multiplicity if spec else geometry.multiplicity if geometry else 1
    filters = [PlacedFilter(replace(as_matrices(each, size)), accuracy, dilation) for each in table.filters]
    taps = f"{size} x {size} matrices" if size > 1 else "numbers"
    for each in filters:
        if each.frame.shape[1:] != (size, size) * (size > 1) or len(each.frame.offset) > 1:
            raise InputError(
                f"{table.source}: each filter of {spec or 'this bank'} is a list of {taps}, "
                f"and {each.filter.name[:40]!r} has the shape {list(each.frame.shape)}"
            )
    if spec and dilation != usual:
        raise InputError(f"{table.source}: the dilation is {dilation}, which is not that of {spec}")
    return filters


def _is_one_side(
    filters: Sequence[PlacedFilter], sides: tuple[Sequence[PlacedFilter], Sequence[PlacedFilter]]
) -> bool:
    """A wavelet mask may obey a sum rule too, as SA4's does, and so look like a dual lowpass."""
    if filters[0].filter.side or len(filters) > filters[0].dilation:
        return False
    return min(map(_misfit, orthonormal_readings(filters))) < _misfit(biorthogonal_reading(*sides), True)


def _misfit(filters: Sequence[PlacedFilter], is_pair: bool = False) -> float:
    """The sum of abs(defect)^(1/4). Fourth roots make many small defects outweigh a few large ones."""
    return sum(float(abs(x.mid())) ** 0.25 for x in defects(filters, is_pair)[1].entries())


def _lead(reader: Reader, found: Found, analysis: Sequence[PlacedFilter] = ()) -> Lead:
    """`analysis` is the second copy of an orthogonal bank."""
    filters = [*found.filters, *(duals_of(found.filters, analysis) if analysis else ())]
    proposal = reader.proposal(filters, found.is_pair or bool(analysis), found.witness)
    if found.recognised is None:
        reading = None if found.is_unique else reader.proposal(found.filters, found.is_pair)
        return Lead(proposal, reading, is_unique=found.is_unique, veto=degeneracy_veto)
    words, details = relation_of(found.recognised, found.completion)
    match = match_of(found.recognised, filters, len(found.filters))
    return Lead(proposal, match=match, remarks=words, details={"relation": details})


def _catalogued(
    reader: Reader, recognised: Recognised, filters: Sequence[PlacedFilter], analysis: Sequence[PlacedFilter]
) -> Lead:
    """If no valid wavelets are near, the lowpass is judged alone, and they by their distance from any."""
    ordered = with_own_wavelets(recognised, [x for x in filters if x.filter is not recognised.lowpass.filter])
    if found := in_catalogue(reader, recognised, ordered):
        return _lead(reader, found, analysis)
    alone = _lead(reader, Found(ordered[:1], recognised.witness, recognised=recognised))
    return replace(_unproved(reader, ordered, True), proposal=alone.proposal, match=alone.match)


def _biorthogonal(reader: Reader, readings: Sequence[Sequence[PlacedFilter]]) -> Lead:
    """The first reading that is right counts, so that a table is never blamed for our rearranging it."""
    likeliest = sorted(readings, key=lambda each: _misfit(each, is_pair=True))
    found = next(filter(None, (within_tolerance(reader, each, True) for each in readings)), None)
    if found := found or beyond_tolerance(likeliest, True):
        return _lead(reader, found)
    return Lead(None, reader.proposal(likeliest[0], True), _reason(likeliest[0], True))


def _unproved(reader: Reader, filters: Sequence[PlacedFilter], is_scale_known: bool) -> Lead:
    reading, lowpass = reader.proposal(filters, False), filters[0]
    # A scaling mask that is far from orthogonal is half of some other kind of bank, and no mistyped one.
    is_far = rough_distance([lowpass], False, False) > 10 * COARSEST * lowpass.largest
    if is_far and by_sum_rule(lowpass)[0] < IS_LOWPASS / 10:
        reason = "its lowpass is not orthogonal: give the dual side too, or name its spline family with --as"
        return Lead(None, reading, reason, may_blame=False)
    return Lead(None, reading, _reason(filters, is_scale_known))


def _reason(filters: Sequence[PlacedFilter], is_scale_known: bool) -> str:
    """Why no exact bank was found."""
    if max(each.tolerance for each in filters) > COARSEST * max(each.largest for each in filters):
        return TOO_COARSE
    if not is_scale_known:
        return "outside the catalogue, the scale must be a power of the square root of the dilation"
    limits = f"{MAX_PROVED_TAPS} numbers and {MAX_PROVED_DIGITS} digits"
    return NEITHER if is_provable(filters) else f"outside the catalogue, proofs are limited to {limits}"


def _as_splines(table: Table, filters: Sequence[PlacedFilter], context: Context) -> Lead | None:
    """The lead to a semi-orthogonal bank, if that is what the table is."""
    size, dilation = filters[0].size, filters[0].dilation
    if table.geometry is None or known_spec(table.claims.name):
        return None
    specs = []
    for text in (f"hermite:n={size},r={size}", f"bezier:degree={size - 1}") * (
        1 < size <= MAX_SPLINE_MULTIPLICITY
    ):
        with suppress(InputError):
            specs.append(parse_spec(f"{text},dilation={dilation}"))
    if recognised := recognise(filters[:1], specs):
        named = replace(table.claims, name=str(recognised.spec))
        lead = context.search(
            "prewavelets", replace(table, claims=named, geometry=replace(table.geometry, dilation=dilation))
        )
        faults = context.preview(table, lead).faults
        if all(fault.index for fault in faults):
            # In another basis of the same splines, some taps still agree with ours.
            own = context.search("prewavelets", table) if faults else lead
            return own if context.preview(table, own).passed else lead
    lead = context.search("prewavelets", table)
    return None if context.preview(table, lead).verdict is Verdict.UNDECIDED else lead
