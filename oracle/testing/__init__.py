"""wavecert in your own tests. The assertions need no test framework, and the parametrisations need pytest."""

from .assertions import assert_certified, assert_conforms
from .banks import parametrize_banks
from .transforms import parametrize_transforms

__all__ = ["assert_certified", "assert_conforms", "parametrize_banks", "parametrize_transforms"]
