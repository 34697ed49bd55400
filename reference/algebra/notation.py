"""How closed forms are written."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from flint import fmpq


@dataclass(frozen=True)
class Notation:
    """How a language spells the parts of a closed form, as templates for `str.format`."""

    integer: str = "{}"
    root: str = "sqrt({})"
    product: str = "{}*{}"
    group: str = "({})"
    quotient: str = "{}/{}"
    # For a language that cannot nest roots: their names, by the plain spelling of what is under them.
    root_names: Mapping[str, str] = field(default_factory=dict)

    def nested_root(self, square: Any) -> str:
        return self.root_names.get(str(square)) or self.root.format(square.spelled(self))


def spelled_sum(terms: Sequence[tuple[fmpq, Sequence[str]]], notation: Notation) -> str:
    """Coefficients times factors, over one denominator, as in -(sqrt(2) + 3*sqrt(6))/8."""
    if not terms:
        return notation.integer.format(0)
    denominator = math.lcm(*(int(coefficient.q) for coefficient, _ in terms))
    negative = all(coefficient < 0 for coefficient, _ in terms)
    # A positive term leads, so that no sign stands inside the bracket's start.
    text = ""
    for coefficient, factors in sorted(terms, key=lambda term: term[0] < 0):
        if text:
            text += " + " if negative or coefficient > 0 else " - "
        multiple = abs(coefficient * denominator).p
        leading = [notation.integer.format(str(multiple))] * (multiple != 1 or not factors)
        text += reduce(notation.product.format, [*leading, *factors])
    if len(terms) > 1 and denominator > 1:
        text = notation.group.format(text)
    elif len(terms) > 1 and negative:
        text = f"({text})"
    if denominator > 1:
        text = notation.quotient.format(text, notation.integer.format(str(fmpq(denominator))))
    return "-" + text if negative else text
