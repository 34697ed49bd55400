"""Whether a value is written as a complex number. Every input is asked, so this imports little."""

import re
from collections.abc import Mapping
from typing import Any

from ..model.table import Number
from .numbers import with_ascii_minus

PART_KEYS = (("re", "im"), ("real", "imag"), ("real", "imaginary"), ("r", "i"))
_HAS_A_UNIT = re.compile(r"(?<![a-zA-Z])(?:im|[ijIJ])(?![a-zA-Z])")
_IS_A_FORMULA = re.compile(r"(?:sqrt|im|[ijIJ]|(?<=[0-9])e|[-+*/^()√· .0-9])++")


def is_complex(item: Any) -> bool:
    """Whether it is written as a complex number. One of Python's counts only if it is not real."""
    if isinstance(item, str):
        if not ("i" in item or "j" in item or "I" in item or "J" in item):
            return False
        text = with_ascii_minus(item.strip())
        return bool(_IS_A_FORMULA.fullmatch(text) and _HAS_A_UNIT.search(text) and re.search("[0-9]", text))
    if isinstance(item, (float, int, Number, list)):
        return False
    if isinstance(item, Mapping):
        return (keys := part_keys(item)) is not None and not isinstance(item[keys[0]], (list, Mapping))
    return getattr(item, "ndim", 0) == 0 and bool(getattr(item, "imag", 0))


def part_keys(record: Mapping[Any, Any]) -> tuple[Any, Any] | None:
    """The keys of the real and the imaginary part, if it has just those."""
    keys = {str(key).lower(): key for key in record} if len(record) == 2 else {}
    return next(((keys[a], keys[b]) for a, b in PART_KEYS if a in keys and b in keys), None)
