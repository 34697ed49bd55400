"""The result for a table of matrix taps or M bands."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ....reference.catalogue import bank_for, known_spec, parse_spec
from ....reference.errors import InputError
from ....reference.spec import Spec
from ...kernel.tolerance import accuracy_of
from ...model.results import Fault, Result, Verdict
from ...model.table import Filter, Frame, Table
from ..prewavelets.examine import examine_prewavelets
from .catalogued import candidates, recognise
from .existence import defects
from .judging import NO_LOWPASS, Readings, bad_wavelets, judged, unproved, with_faults
from .placed_filter import Given
from .roles import at_own_dilation, has_known_scale, orthonormal_readings
from .scope import geometry_of
from .search import Found, beyond_tolerance, in_catalogue, with_own_wavelets, within_tolerance
from .sides import are_the_same, biorthogonal_reading, duals_of, readings_as_placed, two_sides

MAX_TAPS = 1280
MAX_MULTIPLICITY = 8
MAX_SPLINE_MULTIPLICITY = 4


def result_for(table: Table, digits: int | None) -> Result:
    spec = known_spec(table.claims.name)
    filters = _filters(table, spec, digits)
    if sum(len(each.filter.taps) for each in filters) > MAX_TAPS or filters[0].size > MAX_MULTIPLICITY:
        reason = f"such a bank is limited to {MAX_TAPS} numbers, in matrices of up to {MAX_MULTIPLICITY} rows"
        splines = _as_splines(table, filters, digits)
        return Result(table.name, table.source, Verdict.UNDECIDED, reason) if splines is None else splines
    if table.geometry and not (spec or table.is_placed) and len(filters) == 1 and filters[0].size > 1:
        filters = [at_own_dilation(filters[0])]
        table = replace(table, geometry=replace(table.geometry, dilation=filters[0].dilation))
    analysis: Sequence[Given] = ()
    if (sides := two_sides(filters, table.is_placed)) and not _is_one_side(filters, sides):
        filters, analysis = sides
        both = biorthogonal_reading(filters, analysis)
        if not spec and not are_the_same(both, share=1):
            result = _biorthogonal(table, [*readings_as_placed(filters, analysis), both])
            # Sides that mostly agree are an orthogonal bank with slips, unless they are right as they are.
            if result.verdict is Verdict.CERTIFIED or not are_the_same(both):
                return result
    if len(filters) > filters[0].dilation:
        raise InputError(
            f"{table.source}: a bank of dilation {filters[0].dilation} cannot have {len(filters)} filters"
        )
    recognised = recognise(filters, [spec]) if spec else None
    recognised = recognised or recognise(filters, candidates(filters))
    if recognised:
        ordered = with_own_wavelets(
            recognised, [x for x in filters if x.filter is not recognised.lowpass.filter]
        )
        found = in_catalogue(recognised, ordered)
        result = (
            judged(table, _with_twin(found, analysis)) if found else bad_wavelets(table, recognised, ordered)
        )
    else:
        result = _uncatalogued(table, filters, analysis, digits)
    if not spec or (recognised and recognised.spec == spec):
        return result
    if not recognised and result.reason == NO_LOWPASS:
        return result
    actual = str(recognised.spec) if recognised else "another bank"
    message = f"it is called {spec}, but it is {actual}"
    return with_faults(result, [Fault(table.filters[0].name, (), actual, str(spec), "name", message)])


def _filters(table: Table, spec: Spec | None, digits: int | None) -> list[Given]:
    geometry, accuracy = geometry_of(table), accuracy_of(table, digits)
    dilation = geometry.dilation if geometry and (table.is_placed or not spec) else 2
    size = bank_for(spec, 0).multiplicity if spec else geometry.multiplicity if geometry else 1
    filters = [Given(_as_matrices(each, size), accuracy, dilation) for each in table.filters]
    taps = f"{size} x {size} matrices" if size > 1 else "numbers"
    for each in filters:
        if each.frame.shape[1:] != (size, size) * (size > 1) or len(each.frame.offset) > 1:
            raise InputError(
                f"{table.source}: each filter of {spec or 'this bank'} is a list of {taps}, "
                f"and {each.filter.name[:40]!r} has the shape {list(each.frame.shape)}"
            )
    if spec and dilation != 2:
        raise InputError(f"{table.source}: the dilation is {dilation}, which is not that of {spec}")
    return filters


def _as_matrices(given: Filter, size: int) -> Filter:
    """A flat list holds its matrices one after the other, row by row."""
    count, rest = divmod(len(given.taps), size * size)
    is_flat = size > 1 and not rest and count > 1 and (given.frame is None or len(given.frame.shape) == 1)
    return replace(given, frame=Frame((0,), (count, size, size))) if is_flat else given


def _is_one_side(filters: Sequence[Given], sides: tuple[Sequence[Given], Sequence[Given]]) -> bool:
    """A wavelet mask may obey a sum rule too, as SA4's does, and so look like a dual lowpass."""
    if filters[0].filter.side or len(filters) > filters[0].dilation:
        return False
    return min(map(_misfit, orthonormal_readings(filters))) < _misfit(biorthogonal_reading(*sides), True)


def _uncatalogued(
    table: Table, filters: Sequence[Given], analysis: Sequence[Given], digits: int | None
) -> Result:
    readings = sorted(orthonormal_readings(filters), key=_misfit)
    found = within_tolerance(readings[0], False)
    if not found and not analysis and (splines := _as_splines(table, filters, digits)) is not None:
        return splines
    if found := found or beyond_tolerance(readings, False):
        return judged(table, _with_twin(found, analysis))
    return unproved(table, Readings(readings, is_scale_known=has_known_scale(filters)))


def _biorthogonal(table: Table, readings: Sequence[Sequence[Given]]) -> Result:
    """The first reading that is right counts, so that a table is never blamed for our rearranging it."""
    likeliest = sorted(readings, key=lambda each: _misfit(each, is_pair=True))
    found = next(filter(None, (within_tolerance(each, True) for each in readings)), None)
    found = found or beyond_tolerance(likeliest, True)
    return judged(table, found) if found else unproved(table, Readings(likeliest, is_pair=True))


def _misfit(filters: Sequence[Given], is_pair: bool = False) -> float:
    """Roots keep one wrong tap, which spoils a few equations, from counting more than a wrong layout."""
    return sum(float(abs(x.mid())) ** 0.25 for x in defects(filters, is_pair)[1].entries())


def _as_splines(table: Table, filters: Sequence[Given], digits: int | None) -> Result | None:
    """The result as a semi-orthogonal bank, if that is what the table is."""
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
        result = examine_prewavelets(
            replace(table, claims=replace(table.claims, name=str(recognised.spec))), digits
        )
        if all(fault.index for fault in result.faults):
            return result
    result = examine_prewavelets(table, digits)
    return None if result.verdict is Verdict.UNDECIDED else result


def _with_twin(found: Found, analysis: Sequence[Given]) -> Found:
    return replace(found, filters=[*found.filters, *duals_of(found.filters, analysis)]) if analysis else found
