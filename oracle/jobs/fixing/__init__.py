"""`fix`: a table with its wrong numbers replaced, and nothing else touched."""

from .repair import (
    Change as Change,
    Repair as Repair,
    Unrepaired as Unrepaired,
    corrected_taps as corrected_taps,
    fix as fix,
)
