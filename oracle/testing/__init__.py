"""wavecert in your own tests. The assertions need no test framework, and the parametrisations need pytest."""

from .assertions import assert_certified
from .parametrise import parametrize_banks

__all__ = ["assert_certified", "parametrize_banks"]
