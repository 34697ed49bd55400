"""Says how a table's conventions and wavelets relate to those that `build` gives."""

from collections.abc import Sequence

from ....reference.algebra.balls import midpoint
from ....reference.algebra.coefficients import powers_of
from ....reference.algebra.radicals import Radical, enclosure
from ....reference.algebra.rounding import decimal_text, without_trailing_zeros
from ...model.results import Convention, Match
from .catalogued import Recognised
from .completions import Completion
from .placed_filter import PlacedFilter

FACTOR_DIGITS = 10


def match_of(recognised: Recognised, filters: Sequence[PlacedFilter], per_side: int) -> Match:
    """The `sum` of a matrix mask is the eigenvalue that the sum of its lowpass taps has in this scale."""
    conventions = []
    for number, each in enumerate(filters):
        total = (Radical(each.square * each.filter.factor_square).sqrt() * each.dilation, each.is_fitted)
        conventions.append(
            Convention(
                each.filter.name,
                f"q{number % per_side}" if number % per_side else "p",
                reversed=recognised.direction != each.direction,
                negated=each.sign < 0,
                shift=each.direction * (recognised.shift - each.shift),
                sum=_decimal(total[0]) if total[1] else str(total[0]).replace("sqrt(2)/2", "1/sqrt(2)"),
                fitted=each.is_fitted,
            )
        )
    return Match(str(recognised.spec), (), conventions[0], tuple(conventions))


def relation_of(recognised: Recognised, completion: Completion | None) -> tuple[list[str], dict[str, object]]:
    """In words, and as a property's details. Its `functions` are ours, from 1, in the table's order."""
    own = sorted(range(len(recognised.order)), key=recognised.order.__getitem__)
    functions = [recognised.signs[i] * (i + 1) for i in own]
    details: dict[str, object] = {"transposed": recognised.lowpass.transposed, "functions": functions}
    words = ["its matrices are transposed"] * recognised.lowpass.transposed
    if functions != sorted(map(abs, functions)):
        names = ", ".join(f"{'-' * (n < 0)}phi{abs(n)}" for n in functions)
        words.append(f"its scaling functions are {names}")
    if completion:
        how = f"times a paraunitary matrix of degree {completion.degree}"
        how = how if completion.degree else "times a constant orthogonal matrix"
        words.append(
            f"its wavelets are those of `build {recognised.spec}` "
            + ("up to order, sign and shift" if completion.is_ours else how)
        )
        factor = completion.factor
        details |= {
            "wavelets": "same" if completion.is_ours else "paraunitary" if completion.degree else "rotated",
            "offset": powers_of(factor)[0],
            "factor": [[[_decimal(x[(k,)]) for x in row] for row in factor.rows] for k in powers_of(factor)],
        }
    details["reason"] = "; ".join(words) or f"it is the lowpass of `build {recognised.spec}`"
    return words, details


def _decimal(value: object) -> str:
    return without_trailing_zeros(decimal_text(midpoint(enclosure(value, 64)), FACTOR_DIGITS))
