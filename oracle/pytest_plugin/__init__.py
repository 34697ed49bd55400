"""What pytest loads into every run. So it has no hook and no option, and imports nothing until it is used."""

from collections.abc import Callable
from typing import Any

import pytest


@pytest.fixture(scope="session")
def assert_certified() -> Callable[..., Any]:
    """Asserts that filter banks are certified. Takes the arguments of `wavecert.oracle.certify`."""
    from wavecert.oracle import testing

    return testing.assert_certified


@pytest.fixture(scope="session")
def assert_conforms() -> Callable[..., Any]:
    """Asserts that a wavelet transform conforms. Takes the arguments of `wavecert.oracle.conform`."""
    from wavecert.oracle import testing

    return testing.assert_conforms
