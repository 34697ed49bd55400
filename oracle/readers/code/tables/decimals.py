"""The rounded decimals of a program. A numeral is known by the offset of its end."""

from collections.abc import Iterable
from contextlib import suppress

from .....reference.errors import InputError
from ....model.table import Number
from ...literals import parse_literal
from ...syntax.tokens import looks_rounded
from ..source import Program


def rounded_decimals(program: Program) -> dict[int, str]:
    """Their texts, by their ends."""
    return {each.end: each.text for each in program.numerals if looks_rounded(each.text)}


def numbers_in(texts: Iterable[str]) -> list[Number]:
    """The numbers of those texts that are literals."""
    numbers = []
    for text in texts:
        with suppress(InputError):
            numbers.append(parse_literal(text))
    return numbers
