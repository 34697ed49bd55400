"""The numbers of a table as they were read, and what their format promises."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpz

from ...base.figures import figure
from ...kernel.errors import Measured
from ...kernel.tolerance import Accuracy
from ...model.decimals import power_of_ten
from ...model.table import Filter

TOLERANCE_FIGURES = 8
ROUNDED_UP = 1 + fmpq(1, 10 ** (TOLERANCE_FIGURES - 1))


def as_given(given: Filter) -> dict[str, Any]:
    """Its name, place and exact numbers, and their text if that differs."""
    taps, printed = [exactly(tap.value) for tap in given.taps], [tap.text for tap in given.taps]
    frame = given.frame
    return {
        "name": given.name,
        "offset": list(frame.offset) if frame else [given.offset],
        "shape": list(frame.shape) if frame else [len(taps)],
        "factor_squared": str(given.factor_square),
        "taps": taps,
        **({} if printed == taps else {"printed": printed}),
    }


def format_of(given: Filter, accuracy: Accuracy) -> dict[str, Any]:
    """What the tolerances of a filter depend on, beside its text. `accuracy` is that of the whole table."""
    own = accuracy.for_filter(given)
    return {
        "float_format": own.binary and {"bits": own.binary.bits, "min_exponent": own.binary.min_exponent},
        "stands_alone": replace(own, fixed=accuracy.fixed) != accuracy,
        **({"lenient": True} if accuracy.is_lenient else {}),
    }


def with_its_offset(flat: Measured) -> dict[str, Any]:
    """The shift of a list whose placement counts from its first number, counted by its indices."""
    return {"shift": [flat.placement.start + flat.strip.filter.offset]}


def exactly(value: fmpq) -> str:
    """A decimal with all its digits, or else p/q."""
    places = int(value.q.bit_length())
    scaled = abs(value) * power_of_ten(places)
    if value.q == 1 or scaled.q != 1:
        return str(value)
    figures = str(scaled).rjust(places + 1, "0")
    return "-" * (value < 0) + f"{figures[:-places]}.{figures[-places:]}".rstrip("0")


def written_tolerances(tolerances: Iterable[fmpq]) -> str:
    """Each rounded up to 8 digits, with spaces between them."""
    return " ".join(_rounded_up(each.p, each.q) for each in tolerances)


@lru_cache(maxsize=256)  # integers hash much faster than FLINT's rationals
def _rounded_up(numerator: fmpz, denominator: fmpz) -> str:
    return figure(fmpq(numerator, denominator), TOLERANCE_FIGURES)
