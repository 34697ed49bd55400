"""The proof of a ladder: its exact steps, or its bank and the divisions that give them."""

from collections.abc import Iterable
from typing import Any

from ....reference.algebra.radicals import Radical, closed_form
from ....reference.lifting.euclid import span
from ....reference.lifting.ladder import KINDS
from ....reference.lifting.named import BITS_PER_TAP, ROUTE_BITS, base_masks
from ...kernel.kinds.lifting.kind import Lifting
from ...model.forms.lifting import Gain, NamedLadder, Role, Steps, Weight
from ...model.results import Result
from ...model.table import Filter, Number
from .rows import BeyondVerify
from .two_channel import named_masks, witness_near


def proof(kind: Lifting, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    ladder, named = kind.ladder, kind.witness.ladder
    shapes = [[KINDS.index(name), first, len(taps)] for name, first, taps in ladder.steps]
    bits = max(goal, kind.bits) + 2 * max(int(x.placement.square.height_bits()) for x in kind.filters)
    own: dict[str, Any] = {}
    if isinstance(named, NamedLadder) and kind.base:
        bits += BITS_PER_TAP * max(len(span(each)) for each in base_masks(kind.base, ROUTE_BITS))
        own = {"divided": named.divided, "phase": named.phase, "tops": [top for _, top in named.path]}
        own["direction"] = -1 if named.is_reversed else 1
    values = [closed_form(x) for step in ladder.steps for x in step.coefficients]
    has_roots = all(x and not x.nested_roots() for x in values) and any(
        x and not x.rational() for x in values
    )
    if kind.base and not has_roots:
        own["bank"] = witness_near(named_masks(kind.base, bits + 64), bits, kind.base)
        if own["bank"]["method"] == "stated":
            raise BeyondVerify("its bank has no box that can be rechecked")
    else:
        own = {"weights": _written(values), "gain": _written([closed_form(ladder.gains[0])])[0]}
    stated = kind.form.steps if isinstance(kind.form, Steps) else ()
    places = [
        {
            "first": number,
            "start": given.offset,
            "roles": [_role(*each, given) for each in zip(roles, given.taps, strict=True)],
            "step": {"first": x.first, "sign": x.sign or 1}
            if (x := (*stated, None)[min(number, len(stated))])
            else None,
        }
        for number, (given, roles) in enumerate(zip(kind.table.filters, kind.roles, strict=True))
    ]
    return {"bits": bits + 64, "steps": shapes, **own}, places


def _role(role: Role, tap: Number, given: Filter) -> list[Any]:
    if isinstance(role, Weight):
        return ["weight", role.step, role.place, role.sign, int(role.less_one)]
    if isinstance(role, Gain):
        return ["gain", *role]
    return ["free", *_written([Radical(given.factor_square).sqrt() * tap.value])]


def _written(values: Iterable[Radical | None]) -> list[list[list[str]]]:
    """Each as its terms c sqrt(n)."""
    return [[[str(n), str(c)] for (n, _), c in (x or Radical()).terms.items()] for x in values]
