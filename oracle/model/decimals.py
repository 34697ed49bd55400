"""What the digits of a printed number say, to the readers and to the kernel alike."""

from functools import lru_cache

from flint import fmpq

from ...reference.algebra.rounding import TEN
from .table import Number

# A tap in closed form is compared with the exact one to at least so many digits.
CLOSED_FORM_DIGITS = 70


@lru_cache(maxsize=1024)
def power_of_ten(exponent: int) -> fmpq:
    """10^exponent, exactly."""
    return TEN**exponent


def is_plainly_exact(number: Number) -> bool:
    """Whether a decimal in or beside a formula, such as 4.0, 0.3 or 0.0625, is meant as it stands."""
    denominator = int(number.value.q)
    is_dyadic = denominator.bit_count() == 1 and (denominator <= 2**8 or number.digits >= 8)
    return number.digits <= 2 or is_dyadic
