"""The taps of one function, as `verify` reads them: a box of numerators over one denominator."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import lcm
from typing import Any

from flint import fmpq, fmpz

from ....reference.algebra.fields import Element
from ....reference.algebra.laurent import Point
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import closed_form

MOST_RADICANDS = 63  # that `verify` multiplies out

# By the position in each variable, and then the column.
FunctionRow = Mapping[Point, Element]


class BeyondVerify(Exception):
    """No proof can be written that `verify` would recheck. The message says why."""


def function_rows(mask: LaurentMatrix) -> list[FunctionRow]:
    """The taps of each row of a mask."""
    return [{(*k, j): x for j, entry in enumerate(row) for k, x in entry.terms.items()} for row in mask.rows]


def written_row(row: FunctionRow, variables: int) -> dict[str, Any]:
    """The evidence of a row of rationals. An empty row is a single 0."""
    taps = {k: fmpq(x) for k, x in row.items()} or {(0,) * (variables + 1): fmpq()}
    axes = [range(min(axis), max(axis) + 1) for axis in zip(*taps, strict=True)]
    denominator = fmpz(lcm(*{int(x.q) for x in taps.values()}))
    return {
        "first": [axis.start for axis in axes],
        "shape": list(map(len, axes)),
        "denominator": str(denominator),
        "taps": " ".join(str(taps.get(k, 0) * denominator) for k in product(*axes)),
    }


def in_closed_form(masks: Sequence[LaurentMatrix]) -> dict[str, Any] | None:
    """None unless every tap is a sum of rational multiples of square roots of a few integers."""
    if not masks[0].field.exact:
        return None
    rows = function_rows(LaurentMatrix.stacked(masks))
    terms: dict[int, list[dict[Any, fmpq]]] = {}
    for i, row in enumerate(rows):
        for place, tap in row.items():
            if (form := closed_form(tap)) is None or form.nested_roots():
                return None
            for (radicand, _), factor in form.terms.items():
                terms.setdefault(radicand, [{} for _ in rows])[i][place] = factor
    if len(terms) > MOST_RADICANDS:
        return None
    parts = [{"radicand": str(n), "rows": [written_row(row, 1) for row in terms[n]]} for n in sorted(terms)]
    return {"method": "exact", "terms": parts}


def words(values: Iterable[Any]) -> str:
    """Numbers with spaces between them."""
    return " ".join(map(str, values))
