"""PyWavelets' discrete wavelets, by name, with their exact taps."""

from functools import cache

from ....reference.catalogue import bank_for, usual_spec
from ....reference.errors import InputError
from ..schemes.banks import BALLS, Filters, exact_filters, rounded_filters

_PAIRS = "1.1 1.3 1.5 2.2 2.4 2.6 2.8 3.1 3.3 3.5 3.7 3.9 4.4 5.5 6.8".split()  # noqa: SIM905
NAMES = (
    "haar",
    *(f"db{order}" for order in range(1, 39)),
    *(f"sym{order}" for order in range(2, 21)),
    *(f"coif{order}" for order in range(1, 18)),
    *(f"{family}{pair}" for family in ("bior", "rbio") for pair in _PAIRS),
    "dmey",
)
# Bounds on the sum of the errors of a filter's taps. PyWavelets 1.9.0 has 7e-11 in sym20, and 6.2e-3 in dmey.
TABLE_ERROR = 1e-10
DMEY_ERROR = 7e-3


@cache
def filters_of(name: str) -> Filters:
    """In PyWavelets' convention. For dmey, the Meyer filter cut to 62 taps."""
    return exact_filters(name) or rounded_filters(bank_for(usual_spec(name), BALLS.bits))


def table_error(name: str) -> float:
    """How far the taps in a library's table may be from the exact ones, in sum."""
    return DMEY_ERROR if name == "dmey" else TABLE_ERROR


def has_short_tables(name: str) -> bool:
    """Whether the usual tables of this wavelet are right to fewer digits than a double holds."""
    return name.startswith(("sym", "dmey")) or name.endswith(("4.4", "5.5", "6.8"))


def is_symmetric(name: str) -> bool:
    """Whether reversing the filters only moves them, or changes a sign."""
    return name.startswith(("haar", "bior", "rbio", "dmey")) or name == "db1"


def require_wavelet(name: str, others: tuple[str, ...]) -> str:
    """The name in lower case, if it is one of PyWavelets' or among the others."""
    if name.lower() not in (*NAMES, *others):
        raise InputError(
            f"unknown wavelet {name[:60]!r}: give one of PyWavelets' names, such as haar, db4 or bior2.2"
        )
    return name.lower()
