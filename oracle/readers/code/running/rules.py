"""The table that says what the numbers and the arrays of a language do."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from .....reference.algebra import rounding
from .....reference.algebra.rounding import BinaryFormat


@dataclass(frozen=True)
class NumberType:
    """An integer, a float, or with neither `is_integer` nor `binary` a number that is never rounded."""

    binary: BinaryFormat | None = None
    is_integer: bool = False
    bits: int | None = None  # of an integer that has a limit
    is_signed: bool = True
    is_weak: bool = False  # it takes the type of the other operand, as an untyped constant does

    @cached_property
    def limits(self) -> range:
        assert self.bits
        return range(-(2 ** (self.bits - 1)), 2 ** (self.bits - 1)) if self.is_signed else range(2**self.bits)

    def __str__(self) -> str:
        if self.binary:
            return f"{self.binary.name} precision"
        return f"{'a signed' if self.is_signed else 'an unsigned'} integer" + f" of {self.bits} bits" * bool(
            self.bits
        )


def integer(bits: int | None, is_signed: bool = True) -> NumberType:
    return NumberType(None, True, bits, is_signed)


def weak(kind: NumberType) -> NumberType:
    return replace(kind, is_weak=True)


HALF, SINGLE, DOUBLE, EXTENDED, QUADRUPLE = map(NumberType, rounding.BINARY_FORMATS.values())
BFLOAT = NumberType(BinaryFormat("bfloat16", 8, -126, 4))
EXACT = NumberType()
WHOLE = integer(None)
INT8, INT16, INT32, INT64 = map(integer, (8, 16, 32, 64))
UINT8, UINT16, UINT32, UINT64 = (integer(bits, False) for bits in (8, 16, 32, 64))


def sized(signed: str, unsigned: str, floats: str | None = None) -> dict[str, NumberType]:
    """The types whose names are these patterns with a number of bits, such as int{}_t."""
    types = {
        name.format(bits): integer(bits, name is signed)
        for name in (signed, unsigned)
        for bits in (8, 16, 32, 64)
    }
    widths = {16: HALF, 32: SINGLE, 64: DOUBLE, 128: QUADRUPLE} if floats else {}
    return types | {str(floats).format(bits): kind for bits, kind in widths.items()}


@dataclass(frozen=True)
class Rules:
    """The defaults are those of C."""

    types: Mapping[str, NumberType]
    integer: NumberType = INT32  # of a literal
    real: NumberType = DOUBLE
    # The type that a suffix gives a whole number, and one with a point. "^d" stands for the exponent of 1d0.
    integer_suffixes: Mapping[str, NumberType] = field(default_factory=dict)
    real_suffixes: Mapping[str, NumberType] = field(default_factory=dict)
    has_octal: bool = False  # 010 is 8
    reads_any_literal: bool = False  # in the spelling of any language
    divides_integers: bool = True  # 1/2 is 0
    least_bits: int = 0  # narrower integers are widened before any operation
    math: NumberType | None = DOUBLE  # of sqrt and pow. None if they keep the type of their argument
    infers_types: bool = False  # a literal gets its type from where it ends up
    keeps_reals_apart: bool = False  # a list of floats takes no literal of another type
    constants_settle: bool = False  # an untyped constant becomes a double in a variable
    to_integer: Literal["cut", "round"] = "cut"
    saturates: bool = False  # a float that does not fit an integer, instead of wrapping around
    integers_win: bool = False  # an integer times a float is an integer
    rounding: Literal["round", "even", "up"] = "round"  # where round() takes a half: "round" is away from 0
    round_gives_integer: bool = False
    pow_keeps_integers: bool = False
    hex_is_a_pattern: bool = False  # 0xFFFFFFFF is the int -1
    with_width: Callable[[NumberType, int], NumberType | None] | None = None  # Fortran's kinds, or bits
    constants: Mapping[str, int] = field(default_factory=dict)
    undeclared: Callable[[str, str], NumberType | None] | None = None  # a variable's type, by name and code
    # Arrays
    first_index: int = 0
    is_column_major: bool = False
    indexes_by_call: bool = False  # h(1)
    # When [a b] joins two lists: always, only as [a; b], only if they have names, or never.
    splices: Literal["always", "rows", "names", "never"] = "never"
    has_only_matrices: bool = False  # a list is a row or a column
    is_vectorised: bool = False  # h + 1 adds to each element
    has_plain_lists: bool = False  # [1, 2] * 2 repeats, and a negative index counts from the end
    shares: Literal["always", "pointers", "never"] = "always"  # whether g = h makes a second name for h
    passes_by_reference: bool = True  # a function can change the array that it is given
    has_roms: bool = False  # a case statement that gives a signal one number for each address is a table
    # Variables
    assigns_locally: bool = False  # an assignment in a function makes a variable of its own
    sees_outer: bool = True  # a function can use the variables of its file
    is_code: bool = True  # False for what people type and programs print
    may_hold_a_table: re.Pattern[str] | None = (
        None  # a function without this, or a known name, is passed over
    )
