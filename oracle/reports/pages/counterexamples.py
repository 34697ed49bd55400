"""A counterexample, value by value."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ....reference.algebra.balls import rational
from ....reference.errors import InputError
from ...kernel.tolerance import COARSEST
from ...model.conformance import Counterexample
from ...readers.numbers import parse_number
from ..plots.charts import Chart
from .comparisons import values_chart

MOST_ROWS = 200  # of a longer reply, only the wrong values are listed
MOST_CHARTED = 2000


@dataclass(frozen=True)
class ShownValue:
    label: str
    found: str
    expected: str
    is_wrong: bool


@dataclass(frozen=True)
class ShownExample:
    example: Counterexample
    request: str  # one line of the protocol
    values: Sequence[ShownValue]
    left_out: int
    charts: Sequence[Chart]


def shown(example: Counterexample, with_charts: bool) -> ShownExample:
    """A counterexample as a page lists it, with the wrong values marked."""
    found, expected = (dict(_leaves("", each or {})) for each in (example.found, example.expected))
    # The bound belongs to the worst place. Others have their own, so only plain errors are marked there.
    room = max(rational(example.bound or 0), rational(example.max_error or 0) * COARSEST)
    values = [
        ShownValue(label, one, other, bool(found and expected) and _differ(one, other, room))
        for label in expected | found
        for one, other in [
            (found.get(label, "nothing"), expected.get(label, "nothing" if expected else "unknown"))
        ]
    ]
    charts = list(_charts(example, values)) if with_charts and len(values) <= MOST_CHARTED else []
    listed = values if len(values) <= MOST_ROWS else [each for each in values if each.is_wrong] or values
    listed = listed[:MOST_ROWS]
    return ShownExample(example, json.dumps(example.request), listed, len(values) - len(listed), charts)


def _leaves(label: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(f"{label}.{key}".lstrip("."), item)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _leaves(f"{label}[{index}]", item)
    else:
        yield label, str(value)


def _number(text: str) -> fmpq | None:
    try:
        return parse_number(text).value
    except InputError:
        return None


def _differ(found: str, expected: str, room: fmpq) -> bool:
    if found == expected:
        return False
    one, other = _number(found), _number(expected)
    if one is None or other is None:
        return True
    return abs(one - other) > (room or COARSEST**2 * max(abs(other), fmpq(1)))


def _charts(example: Counterexample, values: Sequence[ShownValue]) -> Iterator[Chart]:
    if found := {k: x for k, each in enumerate(values) if (x := _number(each.found)) is not None}:
        wrong = {k: _number(each.expected) for k, each in enumerate(values) if each.is_wrong}
        yield values_chart(f"Reply to {example.op}", "values, as they are listed", found, wrong)
