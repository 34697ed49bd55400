"""The errors that wavecert raises on purpose."""


class InputError(ValueError):
    """The input or the call is unusable. The message names the cause, the place and what to do."""


class PrecisionError(ArithmeticError):
    """Ball arithmetic could not decide within the limit on precision."""
