"""The result for a table of spline prewavelets."""

from collections.abc import Sequence
from dataclasses import replace
from operator import neg

from flint import fmpq

from ....properties import Outcome, Status
from ....reference.catalogue import known_spec
from ....reference.errors import InputError
from ....reference.nullspace import ScaleRelation
from ....reference.nullspace.system import Vector
from ....reference.spec import Spec
from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.results import Fault, Match, Result, Verdict
from ...model.table import Table
from ...verdicts.diagnosis import diagnose
from ...verdicts.nested import Nested, with_own_indices
from ...verdicts.summary import with_errors
from .fitting import Miss
from .parts import Compared, Part, as_one_wavelet
from .recognise import recognise
from .spaces import OnInterval, ShiftInvariant, Space, moved, space_of


def holds_prewavelets(table: Table) -> bool:
    spec = known_spec(table.claims.name)
    return table.geometry is not None or (spec is not None and not spec.family.is_classical)


def examine_prewavelets(table: Table, digits: int | None) -> Result:
    spec, accuracy = known_spec(table.claims.name), accuracy_of(table, digits)
    if spec is not None:
        space = _claimed_space(table, spec)
        table = as_one_wavelet(table, space.multiplicity)
        _require_shapes(table, spec, space)
    else:
        try:
            space = _own_space(table)
        except InputError as error:
            return _undecided(
                table, f"its first filter is no exact scaling mask, so name it with --as ({error})"
            )
    # A row with a tap for every fine function has its place.
    if isinstance(space, OnInterval) and {len(each.taps) for each in table.filters} == {
        space.bank.gram.nrows()
    }:
        table = replace(table, is_placed=True)
    result = _as_read(table, spec, space, accuracy, transposed=False)
    square = (space.multiplicity,) * 2
    has_matrices = space.multiplicity > 1 and all(
        x.frame and x.frame.shape[1:] == square for x in table.filters
    )
    if spec and has_matrices and not result.passed:
        turned = _as_read(table, spec, space, accuracy, transposed=True)
        if turned.match and (not result.match or _badness(turned) < _badness(result)):
            return replace(turned, reason=f"{turned.reason}; its matrices are transposed")
    return result


def _badness(result: Result) -> tuple[bool, int]:
    return result.verdict is Verdict.FAULTY, len(result.faults)


def _as_read(table: Table, spec: Spec | None, space: Space, accuracy: Accuracy, transposed: bool) -> Result:
    compared = recognise(table, space, accuracy, transposed)
    if isinstance(compared, tuple):
        return _unrecognised(table, spec, compared[0], compared[1])
    return _judged(table, spec, space, compared, accuracy)


def _claimed_space(table: Table, spec: Spec) -> Space:
    if spec.family.is_classical:
        raise InputError(
            f"{table.source}: {spec} is a scalar two-channel bank in one variable, and this is not"
        )
    return space_of(spec)


def _require_shapes(table: Table, spec: Spec, space: Space) -> None:
    depth = space.dimension + 2 * (space.multiplicity > 1)
    for given in table.filters:
        shape = Part.whole(given).frame.shape
        is_flat_row = space.multiplicity > 1 and len(shape) == 1 and shape[0] % space.multiplicity == 0
        if is_flat_row:
            continue
        if len(shape) != depth or (space.multiplicity > 1 and shape[-1] != space.multiplicity):
            taps = f"{space.multiplicity} x {space.multiplicity} taps" if space.multiplicity > 1 else "taps"
            raise InputError(
                f"{table.source}: a filter of {spec} has {taps} in {space.dimension} variables, "
                f"and {given.name[:40]!r} has the shape {list(shape)}"
            )
    if table.geometry and table.geometry.dilation != spec.get("dilation", 2):
        raise InputError(
            f"{table.source}: the dilation is {table.geometry.dilation}, which is not that of {spec}"
        )


def _own_space(table: Table) -> Space:
    assert table.geometry is not None
    lowpass = Part.whole(table.filters[0])
    taps = lowpass.frame.nested(list(lowpass.values.values()))
    relation = ScaleRelation.of_mask(taps, table.geometry.dilation, table.geometry.dimension)
    vector = moved({k: x for k, x in lowpass.values.items() if x}, tuple(map(neg, lowpass.frame.offset)))
    return ShiftInvariant(relation, {"p": vector})


def _undecided(table: Table, reason: str) -> Result:
    return Result(table.name, table.source, Verdict.UNDECIDED, reason)


def _unrecognised(table: Table, spec: Spec | None, name: str, miss: Miss) -> Result:
    if miss.kind is None:
        return _undecided(table, f"{name}: {miss.reason}")
    if spec is None:  # nobody said that this bank is semi-orthogonal
        return _undecided(table, f"{name} {miss.reason} of its lowpass, and only such banks can be certified")
    fault = Fault(name, (), "another filter", str(spec), miss.kind, f"it {miss.reason} of {spec}")
    refuted = {"semi_orthogonality": Outcome(Status.REFUTED)} if miss.kind == "not-orthogonal" else {}
    reason = f"{name} {miss.reason} of {spec}"
    return Result(table.name, table.source, Verdict.FAULTY, reason, faults=(fault,), properties=refuted)


def _judged(
    table: Table, spec: Spec | None, space: Space, compared: Sequence[Compared], accuracy: Accuracy
) -> Result:
    measured = [each.measured for each in compared]
    is_unique = all(each.fitted.is_unique for each in compared)
    diagnosis = diagnose(measured, accuracy, is_unique)
    scaling, wavelets = ([x for x in compared if x.fitted.role.startswith(letter)] for letter in "pq")
    exact_scaling = [_positioned(each.fitted.placed, each, table) for each in scaling]
    exact_wavelets = [_positioned(each.fitted.placed, each, table) for each in wavelets]
    outcomes = space.outcomes(exact_scaling, exact_wavelets)
    room = max(
        (tap.tolerance / abs(each.ratio) for each in wavelets for tap in each.measured.taps), default=fmpq()
    )
    if len(wavelets) == space.full_count and "completeness" in outcomes:
        # A projection's stability may come from rounding noise alone. And without indices, a wavelet that is
        # none of the spec's may have been put at the wrong one of its possible places.
        is_noisy = any(each.fitted.is_projected for each in wavelets)
        is_guessed = not table.is_placed and len(wavelets) > 1 and any(x.fitted.role == "q" for x in wavelets)
        if (is_noisy and not space.stays_complete(exact_scaling, exact_wavelets, room)) or (
            is_guessed and not outcomes["completeness"]
        ):
            outcomes["completeness"] = Outcome(Status.UNDECIDED)
    verdict, reason, faults = diagnosis.verdict, diagnosis.reason, diagnosis.faults
    if fault := _bank_fault(table, spec, outcomes, len(scaling), len(wavelets), space):
        verdict, reason = Verdict.FAULTY, fault.message
    elif verdict is Verdict.CERTIFIED and any(each.status is Status.UNDECIDED for each in outcomes.values()):
        verdict, reason = Verdict.UNDECIDED, "the taps are right, but the bank could not be proved stable"
    is_imprecise_match = is_unique and diagnosis.verdict is Verdict.IMPRECISE
    if not (is_imprecise_match or all(tap.is_within for each in measured for tap in each.taps)):
        # The exact bank is beyond the tolerance, so it proves nothing about the table.
        outcomes = {name: Outcome(Status.UNDECIDED) if each else each for name, each in outcomes.items()}
        if wavelets:
            given = [_positioned(each.as_given, each, table) for each in wavelets]
            outcomes["semi_orthogonality"] = space.orthogonality(exact_scaling, given, room)
    conventions = tuple(each.convention(table.is_placed) for each in compared)
    match = Match(str(spec), (), conventions[0], conventions) if spec else None
    witness = "exact arithmetic on a null vector of the matrix of inner products"
    result = Result(
        table.name, table.source, verdict, reason, match, witness, faults=tuple(faults), properties=outcomes
    )
    nested = [Nested(x.part.name, x.measured, list(map(x.part.index_of, x.labels))) for x in compared]
    result = with_own_indices(with_errors(result, measured, accuracy), nested)
    return replace(result, faults=(fault, *result.faults)) if fault else result


def _positioned(vector: Vector, compared: Compared, table: Table) -> Vector:
    """Where the table puts it, if the table has indices; else where the exact vector belongs."""
    if table.is_placed:
        return vector
    shift, direction = compared.fitted.shift, compared.fitted.direction
    return moved(vector, tuple(-direction * n for n in shift), direction)


def _bank_fault(
    table: Table, spec: Spec | None, outcomes: dict[str, Outcome], scaling: int, wavelets: int, space: Space
) -> Fault | None:
    name = table.filters[-1].name
    if outcomes["semi_orthogonality"].status is Status.REFUTED:
        message = "a filter is right only at another place than its indices give"
        return Fault(name, (), "not orthogonal", "orthogonal", "alignment", message)
    is_whole = wavelets >= space.full_count or (table.geometry is not None and scaling > 0 and wavelets > 0)
    is_set = not (spec and spec.get("wavelet") and wavelets == 1) and (spec is not None or wavelets > 0)
    if is_whole and is_set and outcomes["completeness"].status is Status.REFUTED:
        message = f"the filters are no stable basis: {outcomes['completeness'].details['reason']}"
        return Fault(name, (), "incomplete", "a stable basis", "incomplete", message)
    return None
