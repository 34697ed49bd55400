"""Two-channel banks with complex taps."""

from .kind import ComplexBank

KIND = ComplexBank
