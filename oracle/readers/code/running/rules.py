"""The table that says what the numbers and the arrays of a language do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from .....reference.algebra import rounding
from .....reference.algebra.rounding import BinaryFormat
from ....model.program import LineLimit


@dataclass(frozen=True)
class NumberType:
    """An integer, a float, or with neither `is_integer` nor `binary` a number that is never rounded."""

    binary: BinaryFormat | None = None
    is_integer: bool = False
    bits: int | None = None  # of an integer that has a limit
    is_signed: bool = True
    is_weak: bool = False  # it takes the type of the other operand, as an untyped constant does
    is_complex: bool = False  # of a variable or a list. Each part of a number has the type without this

    @cached_property
    def limits(self) -> range:
        assert self.bits
        return range(-(2 ** (self.bits - 1)), 2 ** (self.bits - 1)) if self.is_signed else range(2**self.bits)

    @property
    def size(self) -> int:
        """The bytes that it takes. A number without a limit counts as 8."""
        if self.binary:
            return {8: 2, 11: 2, 24: 4, 53: 8}.get(self.binary.bits, 16)
        return (self.bits or 64) // 8

    def __str__(self) -> str:
        if self.binary:
            return f"{self.binary.name} precision"
        name = "a signed integer" if self.is_signed else "an unsigned integer"
        return f"{name} of {self.bits} bits" if self.bits else name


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
    has_kinds: bool = False  # 0.5_dp
    has_bit_vectors: bool = False  # 16'sd4240 and x"3DD2"
    hex_is_a_pattern: bool = False  # 0xFFFFFFFF is the int -1
    hex_has_a_width: bool = False  # 0xff is an unsigned integer of 8 bits
    reads_any_literal: bool = False  # in the spelling of any language
    reads_through: NumberType = EXACT  # a decimal is rounded to this type first
    # Operations
    divides_integers: bool = True  # 1/2 is 0
    least_bits: int = 0  # narrower integers are widened before any operation
    only_type: NumberType | None = None  # in which all arithmetic is done. Bits are those of an int32
    widens_signs: bool = False  # a signed and an unsigned integer give one that holds both
    widens_floats: bool = False  # a float and an integer give a float that holds both
    integers_win: bool = False  # an integer times a float is an integer
    infers_types: bool = False  # a literal gets its type from where it ends up
    keeps_reals_apart: bool = False  # a list of floats takes no literal of another type
    constants_settle: bool = False  # an untyped constant becomes a double in a variable
    to_integer: Literal["cut", "round"] = "cut"
    saturates: bool = False  # a float that does not fit an integer, instead of wrapping around
    with_width: Callable[[NumberType, int], NumberType | None] | None = None  # Fortran's kinds, or bits
    imaginary_units: tuple[str, ...] = ()  # names that stand for i, unless the program defines them
    constants: Mapping[str, int] = field(default_factory=dict)
    undeclared: Callable[[str, str], NumberType | None] | None = None  # a variable's type, by name and code
    # Functions
    math: NumberType | None = DOUBLE  # of sqrt, pow and floor. None if they keep the type of their argument
    math_modules: Mapping[str, NumberType] = field(default_factory=dict)  # that have a type of their own
    array_modules: tuple[str, ...] = ()  # whose numbers have 64 bits unless a type is named
    rounding: Literal["round", "even", "up"] = "round"  # where round() takes a half: "round" is away from 0
    rounding_keeps_integers: bool = False  # else floor(7) is a float
    rounds_exactly: bool = False  # round(x, 2) does not take the product 100 x as a float
    integer_roundings: Mapping[str, NumberType] = field(default_factory=dict)  # with the type they give
    mod: Literal["mod", "%"] = "mod"  # the operator that the function of this name stands for
    pow_keeps_integers: bool = False
    pow_promotes: bool = False  # to the type of a product, in which an integer exponent counts as a double
    # The functions that are not evaluated, since they are not their namesakes of other languages.
    homonyms: tuple[str, ...] = ("fix",)
    # Arrays
    first_index: int = 0
    is_column_major: bool = False
    indexes_by_call: bool = False  # h(1)
    # When [a b] joins two lists: always, only as [a; b], only if they have names, or never.
    splices: Literal["always", "rows", "names", "never"] = "never"
    has_only_matrices: bool = False  # a list is a row or a column
    is_vectorised: bool = False  # h + 1 adds to each element
    has_plain_lists: bool = False  # [1, 2] * 2 repeats
    lists_nest: bool = False  # list(h) has h as its element, and is no copy of it
    unifies_lists: bool = False  # the elements of a list take one type, though none is named
    negative_index: Literal["plain", "from the end", "leaves out"] = "plain"
    ranges_descend: bool = False  # 3:1 is 3, 2, 1, and not empty
    slices_copy: bool = False  # else h[1:3] may have the very elements of h
    shares: Literal["always", "pointers", "never"] = "always"  # whether g = h makes a second name for h
    passes_by_reference: bool = True  # a function can change the array that it is given
    has_roms: bool = False  # a case statement that gives a signal one number for each address is a table
    # Variables
    assigns_locally: bool = False  # an assignment in a function makes a variable of its own
    sees_outer: bool = True  # a function can use the variables of its file
    line_limit: LineLimit | None = None
    is_code: bool = True  # False for what people type and programs print
    # A function whose text fails this, and names no table, is passed over.
    may_hold_a_table: Callable[[str], bool] | None = None
