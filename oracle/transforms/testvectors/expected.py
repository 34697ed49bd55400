"""The right answer to a case, correctly rounded, and what rounding may cost."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from flint import arb, fmpq

from ....reference import transform
from ....reference.algebra.balls import bounds, fraction, rational
from ....reference.algebra.rounding import DOUBLE, SINGLE
from ...base.figures import figure

# Balls this tight are narrower than the least double, so a true zero is proved to round to 0.
DIGITS = 350
# In roundings of half an ulp: taps may be 2 ulp off.
TAP_ROUNDINGS = 4

Arguments = Mapping[str, Any]


class TieError(ArithmeticError):
    """A value lies halfway between two doubles, or nearer to that than balls can tell."""


_OPERATIONS: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "dwt": (transform.dwt, ("approx", "detail")),
    "idwt": (transform.idwt, ("signal",)),
    "wavedec": (transform.wavedec, ("coeffs",)),
    "waverec": (transform.waverec, ("signal",)),
    "dwt2": (transform.dwt2, ("coeffs",)),
    "idwt2": (transform.idwt2, ("signal",)),
}


def expected(op: str, wavelet: str, mode: str, arguments: Arguments) -> dict[str, Any]:
    function, keys = _OPERATIONS[op]
    data = list(arguments.values()) if op == "idwt" else next(iter(arguments.values()))
    levels = [arguments["level"]] if "level" in arguments else []
    answer = spelled(function(data, wavelet, mode, *levels, digits=DIGITS))
    return dict(zip(keys, answer if len(keys) > 1 else [answer], strict=True))


def spelled(values: Any) -> Any:
    """Nested numbers as the shortest decimals that parse to the nearest doubles."""
    if isinstance(values, arb):
        low, high = (float(fraction(end)) for end in bounds(values))  # Python rounds a fraction correctly
        if low != high:
            raise TieError
        values = high + 0.0  # without the sign of a zero
    if isinstance(values, (int, float)):
        return repr(values).removesuffix(".0")
    return [spelled(each) for each in values]


def tolerances(
    op: str, filters: Sequence[Sequence[float]], mode: str, arguments: Arguments
) -> dict[str, str]:
    """Absolute, for any order of summation.

    One pass multiplies sizes, and earlier errors, by at most its gain. Each term of it goes through at most
    F roundings in the sum, F in the continuation, and those of its tap.
    """
    length = len(filters[0])
    sums = [sum((abs(rational(tap)) for tap in taps), fmpq()) for taps in filters]
    if op in ("dwt", "wavedec", "dwt2"):
        # At a distance d < F, these two modes combine samples with weights whose moduli sum to 2d + 1.
        gain = max(sums[:2]) * (2 * length - 1 if mode in ("smooth", "antireflect") else 1)
    else:
        gain = sums[2] + sums[3]
    passes = (
        2
        if op.endswith("2")
        else len(arguments["coeffs"]) - 1
        if op == "waverec"
        else arguments.get("level", 1)
    )
    largest = max(abs(x) for key, value in arguments.items() if key != "level" for x in _leaves(value))
    # One more rounding a pass covers the rounded taps in `gain`.
    return _bounds(passes * (2 * length + TAP_ROUNDINGS + 1), largest * gain**passes)


def tap_tolerances() -> dict[str, str]:
    """Relative."""
    return _bounds(TAP_ROUNDINGS, fmpq(1))


def _bounds(roundings: int, size: fmpq) -> dict[str, str]:
    """The expected value is rounded too."""
    shares = {each.name: fmpq(roundings + 1, 2**each.bits) for each in (DOUBLE, SINGLE)}
    return {name: figure(size * share / (1 - share)) for name, share in shares.items()}


def _leaves(values: Any) -> Iterator[int]:
    if isinstance(values, int):
        yield values
    else:
        for each in values:
            yield from _leaves(each)
