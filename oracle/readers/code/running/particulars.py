"""Values that are no lists of numbers, and may yet be parts of a table: constants, and lists of records."""

from dataclasses import dataclass

from .values import Array, Record, Scalar, Unknown, Value, Words

LONGEST_WORD = 40


@dataclass(frozen=True, eq=False)
class Made(Unknown):
    """What a function that is not evaluated makes of these named arguments. It may be a constructor."""

    fields: tuple[tuple[str, Value], ...] = ()


def is_a_constant(value: Value, start: int) -> bool:
    """Whether it is a word, or a number that is written out after this offset, and so is no copy."""
    if isinstance(value, Array) and len(value.items) == 1 and isinstance(value.items[0], Scalar):
        value = value.items[0]  # too short to be taken for a list
    if isinstance(value, Words):
        return len(value.text) <= LONGEST_WORD
    if not isinstance(value, Scalar) or value.site is None or value.is_tap:
        return False
    return value.site.node.start >= start and all(end > start for end in value.decimals)


def lists_records(value: Value) -> bool:
    """Whether it is a list of records or of rows that start with a word, or a record with such a list."""
    if isinstance(value, Record):
        return any(isinstance(each, Array) and lists_records(each) for _, each in value.fields)
    if not isinstance(value, Array) or len(value.items) < 2:
        return False
    # The rows of a cell of MATLAB's come end to end.
    is_a_cell = [isinstance(each, Words) for each in value.items[:4]] == [True, False, False, True]
    return is_a_cell or all(map(_is_a_record, value.items[:2]))


def _is_a_record(value: Value) -> bool:
    if isinstance(value, Array):
        return len(value.items) > 1 and isinstance(value.items[0], Words)
    return isinstance(value, (Record, Made))
