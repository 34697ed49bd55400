"""The common factor before or after a list."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from ....reference.errors import InputError
from ...model.table import Number
from ..expressions import OPERATORS, OVER, TIMES, NotArithmeticError
from ..literals import parse_literal
from ..tokens import Token

_Evaluate = Callable[[Sequence[Token]], Number]


def common_factors(before: Sequence[Token], after: Sequence[Token], evaluate: _Evaluate) -> list[Number]:
    """A factor that is not known here is left out: the scale of a filter is a convention."""
    left, right = list(before), list(after)
    while left and left[-1].text not in OPERATORS:  # what makes the list, such as new double[]
        left.pop()
    while right and (right[0].text in ("'", ".'", ".") or right[0].word == "t"):  # a transpose
        right.pop(0)
    factors = []
    if left and left[-1].text in TIMES:
        starts = [i + 1 for i, each in enumerate(left) if each.word == "return" or each.text in ("?", ":")]
        factors += _known(left[max(starts, default=0) : -1], evaluate)
    elif [each.text for each in left] == ["-"]:
        factors.append(parse_literal("-1"))
    if len(right) < 2:
        return factors
    if right[0].text in TIMES:
        return factors + _known(right[1:], evaluate)
    if right[0].text in OVER:
        inverses = _known([Token("number", "1", right[0].start, right[0].start), *right], evaluate)
        return factors + [replace(each, text="1" + each.text) if each.formula else each for each in inverses]
    if right[0].text in OPERATORS and right[1].decimals and right[1].kind == "number":
        raise InputError(
            f"the list is followed by {right[0].text}, and only a factor is read there: give the taps"
        )
    return factors


def _known(tokens: Sequence[Token], evaluate: _Evaluate) -> list[Number]:
    try:
        if tokens and not any(b.text in ("+", "-") and a.text not in OPERATORS for a, b in pairwise(tokens)):
            return [evaluate(tokens)]
    except NotArithmeticError:
        pass
    return []
