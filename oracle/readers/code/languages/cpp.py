"""C++: as C, but with templates, and its sqrt and pow keep the type of their argument."""

from dataclasses import replace

from ..running.rules import DOUBLE, SINGLE
from .c import C

_EIGEN = {
    f"{kind}{size}{letter}": type_
    for kind in ("Vector", "RowVector", "Array", "Matrix")
    for size in "X234"
    for letter, type_ in (("f", SINGLE), ("d", DOUBLE))
}

CPP = replace(
    C,
    name="C++",
    dialect=replace(C.dialect, has_generics=True),
    rules=replace(C.rules, types={**C.rules.types, **_EIGEN}, math=None, pow_promotes=True),
)
