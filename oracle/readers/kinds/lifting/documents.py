"""The form of a ladder in a `wavecert-bank` document."""

from collections.abc import Mapping, Sequence
from typing import Any

from .....reference.errors import InputError
from ....model.forms.lifting import Constants, PrintedStep, Steps
from ....model.table import Filter, Table
from ...location import Location
from ..offer import Offer
from .constants import constants_among
from .records import record_of
from .short_lists import names_a_gain, shorts_among
from .steps import STEP_NAME, checked, direction_of


def form_in(document: Mapping[Any, Any], filters: Sequence[Filter], place: Location) -> Steps | Constants:
    """That of `build` has its steps in the order of analysis, under their kinds, and then the gains."""
    if document.get("constants"):
        return _constants(filters, place)
    if "steps" in document:
        form = Steps(
            tuple(_stated(document["steps"], filters, place)), direction_of(document.get("direction"), place)
        )
    else:
        names = [STEP_NAME.fullmatch(each.name) for each in filters]
        steps = [
            PrintedStep(name[2].lower(), x.offset) for name, x in zip(names, filters, strict=True) if name
        ]
        if not all(names_a_gain(each.name) for each in filters[len(steps) :]):
            raise place.error("a ladder has filters such as predict1 and update1, and then its gains")
        form = Steps(tuple(steps), "analysis")
    checked(filters, form, place)
    return form


def _stated(steps: Any, filters: Sequence[Filter], place: Location) -> list[PrintedStep]:
    given: list[Any] = steps if isinstance(steps, list) and len(steps) <= len(filters) else [None]
    records = [record_of({**each, "weights": []}) if isinstance(each, Mapping) else None for each in given]
    if not all(records):
        raise place.error('"steps" must give the kind of each step, and "filters" its weights')
    try:
        return [
            record.step(False, 0)[0]._replace(is_falling=each.get("is_falling") is True)
            for record, each in zip(filter(None, records), given, strict=True)
        ]
    except InputError as error:
        raise place.error(f"a step: {error}") from None


def _constants(filters: Sequence[Filter], place: Location) -> Constants:
    offers = [
        Offer(x.name, [tap.value * _factor(x) if x.factor_square != 1 else tap for tap in x.taps])
        for x in filters
    ]
    taken = next(constants_among(shorts_among(offers), place), None)
    table = taken.read() if taken and len(taken.offers) == len(offers) else None
    if not isinstance(table, Table) or not isinstance(table.form, Constants):
        raise place.error("its filters are not the constants of one known ladder")
    return table.form


def _factor(found: Filter) -> Any:
    square = found.factor_square
    return type(square)(square.p.isqrt(), square.q.isqrt())
