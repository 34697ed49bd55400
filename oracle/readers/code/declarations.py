"""What the words around a list say of it: the width of its floats, its order and its shape."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ....reference.algebra.rounding import SINGLE
from ...model.table import Number
from ..tokens import Token, split, walk

REVERSERS = ("reverse", "reversed", "rev", "flip", "fliplr", "flipud", "wrev")

_SINGLE = re.compile(r"f32|float32(?:_t|array)?|single|floatarrayof|real32")


def taps_in(value: list[Any]) -> list[Number]:
    return [tap for each in value for tap in (taps_in(each) if isinstance(each, list) else [each])]


def mapped(value: list[Any], change: Callable[[Number], Number]) -> list[Any]:
    return [mapped(each, change) if isinstance(each, list) else change(each) for each in value]


def as_declared(value: list[Any], tokens: Sequence[Token]) -> list[Any]:
    """In single precision, if these tokens say so. Only before curly brackets does `float` mean that."""
    words = [each.word or each.text.strip("\"'") for each in tokens]
    words += [inner.word for each in tokens[:-1] if each.is_group("[") for inner in each.items[:3]]
    kinds = ["".join(inner.text for inner in each.items[:4]).lower() for each in tokens if each.is_group("(")]
    is_single = (
        any(map(_SINGLE.fullmatch, words))
        or ("float" in words and tokens[-1].is_group("{"))
        or ("real" in words and ("kind=4" in kinds or "real * 4" in " ".join(words)))
    )
    if not is_single:
        return value
    return mapped(value, lambda tap: tap if tap.binary or tap.value.q == 1 else replace(tap, binary=SINGLE))


def reshaped(value: list[Any], function: str, call: Token) -> list[Any]:
    """R, Fortran and MATLAB fill a matrix column by column."""
    is_flat = not any(isinstance(each, list) for each in value)
    if function in REVERSERS and is_flat:
        return value[::-1]
    if function == "cbind" and not is_flat and len(set(map(len, value))) == 1:
        return [list(row) for row in zip(*value, strict=True)]
    if function not in ("matrix", "reshape") or not is_flat:
        return value
    options = [each for part in split(call.items, ",")[1:] for each in walk(part)]
    sizes = [int(each.text) for each in options if re.fullmatch("[1-9][0-9]{0,3}", each.text)]
    if not 1 <= len(sizes) <= 2 or not value or len(value) % sizes[0]:
        return value
    height = len(value) // sizes[0] if options[0].word == "ncol" else sizes[0]
    width = len(value) // height
    if any(each.text in ("TRUE", "T") for each in options):  # byrow
        return [value[row * width : (row + 1) * width] for row in range(height)]
    return [value[row::height] for row in range(height)]
