"""The ladder of a known bank comes first, since a slip may land on another ladder that is valid."""

from collections.abc import Sequence

from flint import fmpq

from ....reference.algebra.radicals import enclosure
from ....reference.catalogue import FAMILIES, parse_spec
from ....reference.lifting.families import has_a_ladder
from ....reference.lifting.ladder import KINDS
from ....reference.lifting.named import ROUTE_BITS, named_route
from ...kernel.kind import meanings
from ...kernel.kinds.lifting.exact import exact_ladder, sign_of
from ...kernel.kinds.lifting.kind import base_of
from ...kernel.tolerance import accuracy_of
from ...model.forms.lifting import (
    GAIN_POWERS,
    Constants,
    Gain,
    LadderWitness,
    NamedLadder,
    RationalSteps,
    Role,
    Steps,
    Weight,
)
from ...model.placement import Placement
from ...model.proposal import Proposal
from ...model.results import Convention, Match
from ...model.table import Table
from ...readers.kinds.lifting.resemblance import customary_gains, gain_claimed_by
from ..lead import Context, Lead
from .catalogued import best_fit
from .printed import GivenLadder, factor_of, readings_of
from .uncatalogued import as_printed, mended

NO_LADDER = (
    "every ladder reconstructs, but this is the ladder of no known bank, "
    "and its filters were not shown to have their zeros at 0 and at pi"
)
SIGNS_UNCHECKED = "the signs of its steps are left to the code, and were not checked"
ORDER_UNCHECKED = "the order of its steps is left to the code, and was not checked"


def search(table: Table, context: Context) -> Lead:
    return lead_of(table, context.digits)


def lead_of(table: Table, digits: int | None) -> Lead:
    if isinstance(table.form, Constants):
        return _of_constants(table, table.form)
    assert isinstance(table.form, Steps)
    readings = list(readings_of(table, table.form, accuracy_of(table, digits)))
    claimed = list(filter(has_a_ladder, map(base_of, meanings(table.claims.name))))
    fit = best_fit(readings, claimed)
    if fit and not fit.slips:
        return _of_steps(table, table.form, fit.given, fit.named)
    is_short = all(
        x.q.bit_length() < 20 and int(x.q).bit_count() == 1 for y in readings[0].steps for x in y.weights
    )
    # Among exact weights, a difference of one unit is a slip, and no rounding.
    for find in (
        (mended, as_printed) if is_short and not fit else (as_printed,) if fit else (as_printed, mended)
    ):
        for given in readings:
            if (steps := find(given.steps)) and not (fit and fit.slips == 1):
                return _of_steps(table, table.form, given, steps)
    return _of_steps(table, table.form, fit.given, fit.named) if fit else Lead(reason=NO_LADDER)


def _of_steps(table: Table, form: Steps, given: GivenLadder, ladder: NamedLadder | RationalSteps) -> Lead:
    inverse = abs(float(enclosure(exact_ladder(ladder, ROUTE_BITS).gains[0], 64)))
    customary = customary_gains(1 / inverse, GAIN_POWERS if inverse != 1 else (0,))
    gains = []
    for each in table.filters[len(form.steps) :]:
        factor = float(factor_of(each, 64))
        claims = [gain_claimed_by(tap, customary, 1 / factor, is_a_gain=True) for tap in each.taps]
        gains.append(
            [x and x._replace(sign=-1 if y.value < 0 else 1) for x, y in zip(claims, each.taps, strict=True)]
        )
    remarks = ["read in the order of synthesis"] * (given.reading.is_synthesis and not form.direction)
    remarks += [SIGNS_UNCHECKED] * bool(given.reading.subtracted and not form.states_signs)
    remarks += ["it does not say where its steps start"] * any(x.first is None for x in form.steps)
    names = [each.kind for each in form.steps] + ["a gain"] * len(gains)
    return _lead(table, LadderWitness(ladder, gains, given.reading), names, fmpq(1), remarks)


def _of_constants(table: Table, form: Constants) -> Lead:
    """The signs are those of the convention that the fewest numbers contradict."""
    named = NamedLadder(form.base, *named_route(parse_spec(form.base)))
    ladder = exact_ladder(named, ROUTE_BITS)
    numbers = [list(zip(x, y.taps, strict=True)) for x, y in zip(form.roles, table.filters, strict=True)]
    weights = [(role, tap.value < 0) for each in numbers for role, tap in each if isinstance(role, Weight)]
    true = {role: sign_of(ladder, ladder.steps[role.step].coefficients[role.place]) for role, _ in weights}
    by_kind = [dict(zip(KINDS, signs, strict=True)) for signs in ((1, 1), (-1, -1), (-1, 1), (1, -1))]
    conventions = [{role: each[ladder.steps[role.step].kind] for role in true} for each in by_kind]
    conventions[2:2] = [true, {role: -sign for role, sign in true.items()}]
    signs = min(
        conventions, key=lambda x: sum((x[role] != true[role]) != is_minus for role, is_minus in weights)
    )

    def signed(role: Role, value: fmpq) -> Role:
        return role and role._replace(
            sign=signs[role] if isinstance(role, Weight) else -1 if value < 0 else 1
        )

    roles = [[signed(role, tap.value) for role, tap in each] for each in numbers]
    names = [
        "a gain" if isinstance(x[0], Gain) else f"step {x[0].step + 1}" if len(x) == 1 and x[0] else "steps"
        for x in form.roles
    ]
    remarks = [f"in fixed point, with {form.fraction_bits} fractional bits"] * bool(form.fraction_bits)
    remarks += [SIGNS_UNCHECKED] * (signs != conventions[0])
    remarks += [ORDER_UNCHECKED] * (not form.is_in_order)
    return _lead(table, LadderWitness(named, roles), names, fmpq(4) ** form.fraction_bits, remarks)


def _lead(
    table: Table, witness: LadderWitness, names: Sequence[str], square: fmpq, remarks: list[str]
) -> Lead:
    pairs = list(zip(table.filters, names, strict=True))
    placements = [Placement(n, name, square=square / x.factor_square) for n, (x, name) in enumerate(pairs)]
    match = None
    if isinstance(named := witness.ladder, NamedLadder):
        own = tuple(Convention(x.name, name, named.is_reversed, False, 0, "", False) for x, name in pairs)
        match = Match(str(FAMILIES["lifting"].spec(base=named.base)), (), own[0], own)
    return Lead(Proposal("lifting", placements, witness), match=match, remarks=remarks)
