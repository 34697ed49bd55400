"""Which places in a ladder the numbers of a table may be given."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .....reference.lifting.ladder import Ladder
from ....model.forms.lifting import Gain, LadderWitness, Role, Steps, Weight
from ....model.results import Fault
from ....model.table import Table
from ...kind import Doubt, Remark, require
from .exact import sign_of

FEWEST_CONSTANTS = 3


def roles_of_steps(table: Table, form: Steps, witness: LadderWitness, ladder: Ladder) -> list[Sequence[Role]]:
    """The form leaves only the direction and the signs of the two kinds of step to choose."""
    reading, roles = witness.reading, list[Sequence[Role]]()
    require(
        form.direction != ("analysis" if reading.is_synthesis else "synthesis"), "the direction is stated"
    )
    require(len(ladder.steps) == len(form.steps), "the ladder has other steps")
    for given, printed, step in zip(table.filters, form.steps, form.in_analysis_order(reading), strict=False):
        kind, _, exact = ladder.steps[step]
        require((kind, len(exact)) == (printed.kind, len(given.taps)), "the ladder has other steps")
        places = range(len(exact))[:: -1 if printed.is_falling else 1]
        roles.append([Weight(step, place, reading.sign_of(printed)) for place in places])
    require(not any(isinstance(x, Weight) for each in witness.roles for x in each), "a gain is no weight")
    return [*roles, *witness.roles]


def step_remarks(table: Table, form: Steps, witness: LadderWitness, ladder: Ladder) -> Iterator[Remark]:
    """One step out of place is a slip. With several, the source may count its indices in another way."""
    order = form.in_analysis_order(witness.reading)
    moved = [
        Fault(
            given.name,
            (),
            str(found),
            str(first),
            "alignment",
            f"it starts at {found}, and should at {first}",
        )
        for given, (_, found, *_), step in zip(table.filters, form.steps, order, strict=False)
        if found not in (None, first := ladder.steps[step].first)
    ]
    if len(moved) > 1:
        yield Doubt(
            f"its steps fit only at other indices: {moved[0].filter} should start at {moved[0].expected}"
        )
    else:
        yield from moved
    if witness.reading.subtracted and form.states_signs:
        kinds = " and ".join(sorted(witness.reading.subtracted))
        yield Doubt(
            f"it fits only if its {kinds} steps have the other sign: if the code subtracts them, say so"
        )


def constant_remarks(roles: Sequence[Sequence[Role]], ladder: Ladder) -> Iterator[Remark]:
    """Code may store moduli, or give each kind of step a sign. A list runs forwards or backwards."""
    weights = [x for each in roles for x in each if isinstance(x, Weight)]
    steps, field = ladder.steps, ladder.field
    by_kind = {(steps[x.step].kind, x.sign) for x in weights}
    printed = {x.sign * sign_of(ladder, steps[x.step].coefficients[x.place]) for x in weights}
    require(len(by_kind) == len(dict(by_kind)) or len(printed) == 1, "the signs follow no convention")
    strides, repeats = set[int](), set[int]()
    for each in roles:
        order = [x.step for x in each if isinstance(x, Weight)]
        require(order in (sorted(order), sorted(order, reverse=True)), "a list is out of order")
        strides.update(b - a for a, b in pairwise(order) if a != b)
        repeats.update(Counter(x[:2] for x in each if isinstance(x, Weight)).values())
    if len(repeats) > 1:
        yield Doubt("a list repeats some weights of the ladder, and not the others")
    seen, needed = {(x.step, x.place) for x in weights}, set()
    with field.working():
        for number, (_, _, taps) in enumerate(steps):
            is_pair = len(taps) == 2 and field.is_zero(taps[0] - taps[1]) is not False
            seen |= {(number, 0)} if is_pair and (number, 1) in seen else set()
            needed |= {
                (number, k)
                for k, x in enumerate(taps[: 1 if is_pair else None])
                if field.is_zero(x * x - 1) is False
            }
    if lacking := sorted(needed - seen):
        yield Doubt(f"a constant of step {lacking[0][0] + 1} of {len(steps)} was not found beside the others")
    elif len(needed) < FEWEST_CONSTANTS:
        yield Doubt("too few constants to tell a ladder from chance")
    elif len(strides) > 1:
        yield Doubt("its lists do not run through the steps in the same way")
    if any(map(_has_a_gain_among_weights, roles)):
        yield Doubt("a list has a gain between two of its weights")
    if any(x is None for each in roles for x in each):
        yield Doubt("a list has a number that is neither a step of the ladder nor a customary gain")


def _has_a_gain_among_weights(roles: Sequence[Role]) -> bool:
    places = [n for n, x in enumerate(roles) if isinstance(x, Weight)] or [0]
    return any(isinstance(x, Gain) and x.power for x in roles[places[0] : places[-1]])


def have_unit_product(roles: Sequence[Role]) -> bool:
    """Whether two gains keep the volume, but for a power of sqrt 2. More or fewer tell nothing."""
    return len(roles) != 2 or sum(x.power for x in roles if isinstance(x, Gain)) == 0
