"""`fix`: a table with its wrong numbers replaced, and nothing else touched."""

from .repair import Change, Repair, Unrepaired, corrected_taps, fix

__all__ = ["Change", "Repair", "Unrepaired", "corrected_taps", "fix"]
