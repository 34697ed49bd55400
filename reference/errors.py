"""The errors that wavecert raises on purpose."""

from typing import Any


class InputError(ValueError):
    """The input or the call is unusable. The message names the cause, the place and what to do."""


class PrecisionError(ArithmeticError):
    """Ball arithmetic could not decide within the limit on precision."""


def whole_number(what: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}, not {value!r}")
    return int(value)
