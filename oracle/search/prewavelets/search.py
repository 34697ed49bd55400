"""The lead for a table of spline prewavelets."""

from collections.abc import Sequence
from dataclasses import replace

from ....reference.catalogue import known_spec
from ....reference.errors import InputError
from ....reference.spec import Spec
from ...kernel.kinds.prewavelets.kind import FITTED
from ...kernel.kinds.prewavelets.layout import laid_out
from ...kernel.kinds.prewavelets.spaces import Space, own_space, space_of
from ...kernel.parts import Part, frame_of
from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.placement import Placement
from ...model.proposal import NullVectors, Proposal
from ...model.results import Match, Result, Verdict
from ...model.table import Table
from ..lead import Context, Lead
from .fitting import Miss
from .recognise import recognise
from .scaling import Scaled

KIND = "prewavelets"


def search(table: Table, context: Context) -> Lead:
    spec, accuracy = known_spec(table.claims.name), accuracy_of(table, context.digits)
    if spec is None and (spline := _b_spline_of(table)):
        lead = _as_read(table, spline, space_of(spline), accuracy, transposed=False)
        if context.preview(table, lead).passed:
            return lead
    if spec is not None:
        space = _claimed_space(table, spec)
    else:
        try:
            space = own_space(table)
        except InputError as error:
            return Lead(reason=f"its first filter is no exact scaling mask, so name it with --as ({error})")
    layout = laid_out(table, space, spec)
    if spec is not None:
        _require_shapes(layout, spec, space)
    lead = _as_read(layout, spec, space, accuracy, transposed=False)
    has_matrices = all(frame_of(x).shape[1:] == (space.multiplicity,) * 2 for x in layout.filters)
    if (
        spec
        and has_matrices
        and space.multiplicity > 1
        and not (result := context.preview(table, lead)).passed
    ):
        turned = _as_read(layout, spec, space, accuracy, transposed=True)
        if turned.match and (not lead.match or _badness(context.preview(table, turned)) < _badness(result)):
            return replace(turned, remarks=["its matrices are transposed"])
    return lead


def _b_spline_of(table: Table) -> Spec | None:
    """The cardinal B-spline whose mask is as long as a lone scalar filter in one variable."""
    geometry, count = table.geometry, sum(bool(tap.value) for tap in table.filters[0].taps)
    if len(table.filters) > 1 or not geometry or (geometry.dimension, geometry.multiplicity) != (1, 1):
        return None
    return known_spec(f"cardinal:order={(count - 1) // (geometry.dilation - 1)},dilation={geometry.dilation}")


def _badness(result: Result) -> tuple[bool, int]:
    return result.verdict is Verdict.FAULTY, len(result.faults)


def _as_read(table: Table, spec: Spec | None, space: Space, accuracy: Accuracy, transposed: bool) -> Lead:
    found = recognise(table, space, accuracy, transposed)
    if isinstance(found, tuple):
        return _unrecognised(table, spec, *found)
    vectors = [each.fitted.vector for each in found if each.fitted.role == FITTED]
    numbers = iter(range(len(vectors)))
    placements = [
        x.placement(_number(table, x.part), next(numbers) if x.fitted.role == FITTED else 0) for x in found
    ]
    return Lead(
        Proposal(KIND, placements, NullVectors(str(spec) if spec else None, vectors)),
        match=_match(spec, found, table.is_placed) if spec else None,
        is_unique=all(each.fitted.is_unique for each in found),
    )


def _number(table: Table, part: Part) -> int:
    return next(n for n, each in enumerate(table.filters) if each is part.filter)


def _match(spec: Spec, found: Sequence[Scaled], is_placed: bool) -> Match:
    conventions = tuple(each.convention(is_placed) for each in found)
    return Match(str(spec), (), conventions[0], conventions)


def _claimed_space(table: Table, spec: Spec) -> Space:
    if spec.family.is_classical:
        raise InputError(
            f"{table.source}: {spec} is a scalar two-channel bank in one variable, and this is not"
        )
    if table.geometry and table.geometry.dilation != spec.get("dilation", 2):
        raise InputError(
            f"{table.source}: the dilation is {table.geometry.dilation}, which is not that of {spec}"
        )
    return space_of(spec)


def _require_shapes(table: Table, spec: Spec, space: Space) -> None:
    depth = space.dimension + 2 * (space.multiplicity > 1)
    for given in table.filters:
        shape = frame_of(given).shape
        is_flat_row = space.multiplicity > 1 and len(shape) == 1 and shape[0] % space.multiplicity == 0
        if is_flat_row:
            continue
        if len(shape) != depth or (space.multiplicity > 1 and shape[-1] != space.multiplicity):
            taps = f"{space.multiplicity} x {space.multiplicity} taps" if space.multiplicity > 1 else "taps"
            raise InputError(
                f"{table.source}: a filter of {spec} has {taps} in {space.dimension} variables, "
                f"and {given.name[:40]!r} has the shape {list(shape)}"
            )


def _unrecognised(table: Table, spec: Spec | None, part: Part, miss: Miss) -> Lead:
    name = part.filter.name
    if miss.role is None:
        return Lead(reason=f"{name}: {miss.reason}")
    if spec is None:  # nobody said that this bank is semi-orthogonal
        return Lead(reason=f"{name} {miss.reason} of its lowpass, and only such banks can be certified")
    placement = Placement(_number(table, part), miss.role, transposed=part.transposed, row=part.row)
    reason = f"{name} could be neither matched with {spec} nor told from it"
    return Lead(None, Proposal(KIND, [placement], NullVectors(str(spec))), reason)
