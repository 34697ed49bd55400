"""The taps of one function, as `verify` reads them: a box of numerators over one denominator."""

from collections.abc import Mapping
from itertools import product
from math import lcm
from typing import Any

from flint import fmpq, fmpz

from ....reference.algebra.fields import Element
from ....reference.algebra.laurent import Point
from ....reference.algebra.matrix import LaurentMatrix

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
