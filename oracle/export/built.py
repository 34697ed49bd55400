"""`build`: a construction as numbers, tables or source code."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ...reference.algebra.balls import bits_for
from ...reference.algebra.rounding import DOUBLE, SINGLE, BinaryFormat
from ...reference.catalogue import parse_spec, require_digits
from ...reference.errors import InputError
from ..choices import choose
from . import source, tables
from .listing import Listing
from .taps import Taps

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

_WRITERS: dict[str, Callable[[Listing], str]] = {
    "text": tables.as_text,
    "json": tables.as_json,
    "csv": tables.as_csv,
    "c": source.as_c,
    "python": source.as_python,
    "matlab": source.as_matlab,
    "latex": tables.as_latex,
}
# How each sum is printed, and the square of its ratio to the masks' own sum of 2.
_SCALES = {"1": ("1", fmpq(1, 4)), "sqrt2": ("sqrt(2)", fmpq(1, 2)), "2": ("2", fmpq(1))}
_BINARY = {"double": DOUBLE, "single": SINGLE}

BUILD_FORMATS = tuple(_WRITERS)
SUMS = tuple(_SCALES)
PRECISIONS = tuple(_BINARY)


class BuiltBank:
    """The result of `build`: the filters dec_lo, dec_hi, rec_lo and rec_hi, laid out as in PyWavelets.

    Each view rounds the true taps once. None is derived from another.
    """

    def __init__(self, taps: Taps, binary: BinaryFormat, listing: Listing) -> None:
        self._taps = taps
        self._binary = binary
        self._listing = listing

    def __repr__(self) -> str:
        return f"<BuiltBank {self._listing.heading}>"

    def __str__(self) -> str:
        return self.render()

    @property
    def spec(self) -> str:
        """The spec in its usual spelling."""
        return self._listing.spec

    @property
    def filter_bank(self) -> tuple[list[float], ...]:
        """The four filters as correctly rounded floats: `pywt.Wavelet(name, filter_bank=self)` reads this."""
        return tuple(self._taps.floats(self._binary).values())

    def decimals(self) -> dict[str, list[str]]:
        """Each filter as correctly rounded decimal strings."""
        return self._taps.decimals(self._digits())

    def arrays(self) -> dict[str, NDArray[numpy.floating[Any]]]:
        """Each filter as a correctly rounded array of float64, or of float32 for single precision."""
        import numpy

        floats = self._taps.floats(self._binary)
        return {name: numpy.array(taps, dtype=self._binary.name) for name, taps in floats.items()}

    def mpf(self) -> dict[str, list[Any]]:
        """Each filter as `mpmath.mpf` values good to the bank's digits, whatever mpmath's precision is."""
        import mpmath

        digits = self._digits()
        wide = BinaryFormat("mpf", bits_for(digits), -(2**31), digits)
        filters = self._taps.rounded(wide.nearest, wide.bits)
        with mpmath.workprec(wide.bits):  # at which the quotients are exact
            return {name: [mpmath.mpf(int(x.p)) / int(x.q) for x in taps] for name, taps in filters.items()}

    def to_dict(self) -> dict[str, Any]:
        """The `wavecert-bank` document."""
        return tables.as_document(self._listing)

    def render(self, format: str = "text") -> str:
        """The bank in one of `BUILD_FORMATS`, ending in a newline."""
        return choose("format", format, _WRITERS)(self._listing)

    def _digits(self) -> int:
        return self._listing.digits or self._taps.literal_digits(self._binary)


def build(
    spec: str,
    *,
    digits: int | None = None,
    sum: str | int = "sqrt2",
    precision: str = "double",
    closed_form: bool = False,
) -> BuiltBank:
    """The filters that a spec names, with every digit right.

    `digits` counts significant digits. By default there are enough for every decimal to parse to the
    correctly rounded number of this `precision`, "double" or "single". `sum` is that of a lowpass filter:
    1, "sqrt2" or 2. `closed_form` renders fractions and square roots in place of decimals.

    >>> build("db2", digits=6).decimals()["rec_lo"]
    ['0.482963', '0.836516', '0.224144', '-0.129410']
    """
    parsed = parse_spec(spec)
    label, scale_squared = choose("sum", "sqrt2" if sum == "sqrt(2)" else str(sum), _SCALES)
    binary = choose("precision", precision, _BINARY)
    taps = Taps(parsed, scale_squared)
    if not closed_form:
        digits = taps.literal_digits(binary) if digits is None else require_digits(digits)
    elif digits is not None:
        raise InputError("a closed form has no digits: give --digits or --closed-form, not both")
    filters = taps.closed_forms() if digits is None else taps.decimals(digits)
    if filters is None:
        raise InputError(
            f"no closed form for {parsed}: only banks over the rationals or a quadratic field have one "
            "(haar, db2, coif1, the spline pairs), so leave out --closed-form"
        )
    return BuiltBank(taps, binary, Listing(str(parsed), label, binary is SINGLE, digits, filters))
