"""The result for a table of spline prewavelets."""

from collections.abc import Sequence
from dataclasses import replace
from operator import neg
from typing import Any, TypeVar

from flint import fmpq

from ...properties import Outcome, Status
from ...reference.catalogue import known_spec
from ...reference.errors import InputError
from ...reference.nullspace import ScaleRelation
from ...reference.nullspace.system import Vector
from ...reference.spec import Spec
from ..diagnose.verdict import TOO_COARSE, diagnose
from ..examine.summary import with_errors
from ..results import Deviation, Fault, Match, Result, Verdict
from ..table import Table
from ..tolerance import COARSEST, Accuracy, accuracy_of
from .fitting import Fitted, exact_wavelet, known_copy, wavelet_near
from .parts import Compared, Part
from .spaces import ShiftInvariant, Space, moved, space_of

T = TypeVar("T", Fault, Deviation)


def holds_prewavelets(table: Table) -> bool:
    spec = known_spec(table.claims.name)
    return table.geometry is not None or (spec is not None and not spec.family.is_classical)


def examine_prewavelets(table: Table, digits: int | None) -> Result:
    spec, accuracy = known_spec(table.claims.name), accuracy_of(table, digits)
    if spec is not None:
        space = _claimed_space(table, spec)
    else:
        try:
            space = _own_space(table)
        except InputError as error:
            return _undecided(
                table, f"its first filter is no exact scaling mask, so name it with --as ({error})"
            )
    compared: list[Compared] = []
    for given in table.filters:
        whole = Part.whole(given)
        label = "lo" if given.name == "p" else given.band
        scaling = None if label == "hi" else _known(whole, space, "p", accuracy)[0]
        if scaling is None and label == "lo":
            return _stranger(table, whole, spec, "is not the scaling mask", "name")
        for part in [whole] if scaling else whole.rows():
            fitted = scaling or _wavelet(part, space, accuracy)
            if isinstance(fitted, str):
                return _undecided(table, f"{part.name}: {fitted}")
            if fitted is None:
                return _stranger(table, part, spec, "is no wavelet", "not-orthogonal")
            compared.append(Compared.of(part, fitted, accuracy, str(len(compared))))
    return _judged(table, spec, space, compared, accuracy)


def _claimed_space(table: Table, spec: Spec) -> Space:
    if spec.family.is_classical:
        raise InputError(
            f"{table.source}: {spec} is a scalar two-channel bank in one variable, and this is not"
        )
    space = space_of(spec)
    depth = space.dimension + 2 * (space.multiplicity > 1)
    for given in table.filters:
        shape = Part.whole(given).frame.shape
        if len(shape) != depth or (space.multiplicity > 1 and shape[-1] != space.multiplicity):
            taps = f"{space.multiplicity} x {space.multiplicity} taps" if space.multiplicity > 1 else "taps"
            raise InputError(
                f"{table.source}: a filter of {spec} has {taps} in {space.dimension} variables, "
                f"and {given.name[:40]!r} has the shape {list(shape)}"
            )
    if table.geometry and table.geometry.dilation != spec.get("dilation"):
        raise InputError(
            f"{table.source}: the dilation is {table.geometry.dilation}, which is not that of {spec}"
        )
    return space


def _own_space(table: Table) -> Space:
    assert table.geometry is not None
    lowpass = Part.whole(table.filters[0])
    taps = lowpass.frame.nested(list(lowpass.values.values()))
    relation = ScaleRelation.of_mask(taps, table.geometry.dilation, table.geometry.dimension)
    vector = moved({k: x for k, x in lowpass.values.items() if x}, tuple(map(neg, lowpass.frame.offset)))
    return ShiftInvariant(relation, {"p": vector})


def _known(part: Part, space: Space, letter: str, accuracy: Accuracy) -> tuple[Fitted | None, bool]:
    """The mask of the same name is tried first."""
    own = part.name if part.row is None else f"{part.name}[{part.row}]"
    names = sorted((name for name in space.known if name.startswith(letter)), key=lambda name: name != own)
    if letter == "p" and own in space.known and own not in names:
        names = []
    known = {name: space.known[name] for name in names}
    return known_copy(part.values, part.tolerances(accuracy), known, space.dimension, space.multiplicity == 1)


def _wavelet(part: Part, space: Space, accuracy: Accuracy) -> Fitted | str | None:
    """A string says why nothing is known. None says that no wavelet is near."""
    values, tolerances = part.values, part.tolerances(accuracy)
    if not any(values.values()):
        return None
    copy, is_right = _known(part, space, "q", accuracy)
    # Taps that solve the equations exactly are no slip, however like another wavelet they are.
    if fitted := (copy if is_right else exact_wavelet(values, space) or copy):
        return fitted
    if max(tolerances.values()) > COARSEST * max(map(abs, values.values())):
        # Small whole numbers are a primitive vector, and not a rounding.
        return None if all(value.q == 1 for value in values.values()) else TOO_COARSE
    near = wavelet_near(values, tolerances, space)
    if isinstance(near, bool):
        return None if near else "a wavelet nearby could be neither proved nor refuted"
    return near


def _undecided(table: Table, reason: str) -> Result:
    return Result(table.name, table.source, Verdict.UNDECIDED, reason)


def _stranger(table: Table, part: Part, spec: Spec | None, what: str, kind: str) -> Result:
    if spec is None:  # nobody said that this bank is semi-orthogonal
        return _undecided(table, f"{part.name} {what} of its lowpass, and only such banks can be certified")
    message = f"it {what} of {spec}"
    fault = Fault(part.name, (), "another filter", str(spec), kind, message)
    refuted = {"semi_orthogonality": Outcome(Status.REFUTED)} if kind == "not-orthogonal" else {}
    reason = f"{part.name} {what} of {spec}"
    return Result(table.name, table.source, Verdict.FAULTY, reason, faults=(fault,), properties=refuted)


def _judged(
    table: Table, spec: Spec | None, space: Space, compared: Sequence[Compared], accuracy: Accuracy
) -> Result:
    measured = [each.measured for each in compared]
    diagnosis = diagnose(measured, accuracy, all(each.fitted.is_unique for each in compared))
    scaling, wavelets = ([x for x in compared if x.fitted.role.startswith(letter)] for letter in "pq")
    exact_scaling = [_positioned(each.fitted.placed, each, table) for each in scaling]
    outcomes = space.outcomes(
        exact_scaling, [_positioned(each.fitted.placed, each, table) for each in wavelets]
    )
    verdict, reason, faults = (
        diagnosis.verdict,
        diagnosis.reason,
        [_located(x, compared) for x in diagnosis.faults],
    )
    if fault := _bank_fault(table, spec, outcomes, len(scaling), len(wavelets), space):
        verdict, reason, faults = Verdict.FAULTY, fault.message, [fault, *faults]
    elif verdict is Verdict.CERTIFIED and any(each.status is Status.UNDECIDED for each in outcomes.values()):
        verdict, reason = Verdict.UNDECIDED, "the taps are right, but the bank could not be proved stable"
    if diagnosis.verdict is Verdict.FAULTY:
        outcomes = {name: Outcome(Status.UNDECIDED) if each else each for name, each in outcomes.items()}
    if diagnosis.verdict is Verdict.FAULTY and wavelets:
        room = max(tap.tolerance / abs(each.ratio) for each in wavelets for tap in each.measured.taps)
        given = [_positioned(each.as_given, each, table) for each in wavelets]
        outcomes["semi_orthogonality"] = space.orthogonality(exact_scaling, given, fmpq(room))
    conventions = tuple(each.convention(table.is_placed) for each in compared)
    match = Match(str(spec), (), conventions[0], conventions) if spec else None
    witness = "exact arithmetic on a null vector of the matrix of inner products"
    result = Result(
        table.name, table.source, verdict, reason, match, witness, faults=tuple(faults), properties=outcomes
    )
    result = with_errors(result, measured, accuracy)
    unchecked = {compared[int(key)].part.name: places for key, places in result.unchecked.items()}
    worst = result.worst_tap and _located(result.worst_tap, compared)
    return replace(result, worst_tap=worst, unchecked=unchecked)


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
        message = "a wavelet is orthogonal to the scaling functions only after a shift"
        return Fault(name, (), "not orthogonal", "orthogonal", "alignment", message)
    wanted = sum(role.startswith("q") and "closed form" not in role for role in space.known)
    is_whole = wavelets >= wanted or (table.geometry is not None and scaling > 0 and wavelets > 0)
    is_set = not (spec and spec.get("wavelet") and wavelets == 1) and (spec is not None or wavelets > 0)
    if is_whole and is_set and outcomes["completeness"].status is Status.REFUTED:
        message = f"the filters are no stable basis: {outcomes['completeness'].details['reason']}"
        return Fault(name, (), "incomplete", "a stable basis", "incomplete", message)
    return None


def _located(tap: T, compared: Sequence[Compared]) -> T:
    """From a place in a flat filter to the user's own name and index."""
    owner = compared[int(tap.filter)]
    if not tap.index:
        return replace(tap, filter=owner.part.name)
    index = owner.part.index_of(owner.labels[min(tap.index[0], len(owner.labels) - 1)])
    changes: dict[str, Any] = {"filter": owner.part.name, "index": index}
    if isinstance(tap, Fault):
        changes["message"] = f"tap {', '.join(map(str, index))} is {tap.found}, and should be {tap.expected}"
    return replace(tap, **changes)
