"""Grids whose cells are complex numbers. Their layout is that of the grid of their real parts."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...reference.algebra.rounding import decimal_text
from ...reference.errors import InputError
from ..model.forms.complex_taps import ComplexNumber
from ..model.table import Number, Table
from .banks import tables_from
from .cells import GridRow
from .complex_like import is_complex
from .complex_numbers import COMPLEX_LITERAL, complex_from, has_lost_its_i, number_of
from .grid import lists_in
from .kinds.complex_taps.evidence import are_parts
from .kinds.offer import Offer
from .kinds.offering import offered
from .labels import Labelled
from .location import Location
from .numbers import parse_number
from .terms import times
from .text import Located, Text

_PART = r" *([-+]?(?:[0-9]{1,9}(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?0?[0-9]{1,2})?) *"
_PAIR = re.compile(rf"(?<!\w)\({_PART},{_PART}\)")
# What follows it is a term of a sum, as in "0.1 - -0.2i", and no cell.
_OPERATOR = re.compile(r"[0-9.] *[-+±∓] *\Z")
_FORMULA = re.compile(r"""(?<![^\s,;"])(?=[^\s,;"]*sqrt)[^\s,;"]++""")


def read_complex_grids(
    text: Text, place: Location, grids_of: Callable[[Text], Sequence[list[GridRow]] | None]
) -> list[Table] | None:
    """The tables. None if the text has no complex cell, or `grids_of` finds no grid in it."""
    found = _pairs_in(text) or list(_cells_in(text))
    if sum(is_telling for _, _, is_telling in found) < 2:
        return None
    cells, pieces, done = {span.start: number for span, number, _ in found}, list[str](), 0
    for span, number, _ in found:
        real = number.real.text if number.real.spot else decimal_text(number.real.value, 9, plain_from=-20)
        pieces += [text.clean[done : span.start], real[: len(span)].ljust(len(span))]
        done = span.stop
    if (grids := grids_of(Text("".join([*pieces, text.clean[done:]])))) is None:
        return None
    factors = {row.factor.value: row.factor for rows in grids for row in rows if row.factor}
    lists = lists_in(grids, place)
    offers = [
        Offer(x.label, [_whole(tap, cells, factors) for tap in x.taps], x.line, x.offset, x.is_hint, x.error)
        for x in lists
    ]
    tables, used = offered(offers, place)
    return tables + tables_from(
        [_if_real(x, y, place) for x, y in zip(lists, offers, strict=True) if y not in used], place
    )


def _pairs_in(text: Text) -> list[tuple[range, ComplexNumber, bool]]:
    """Cells (a,b), as C++ and Fortran print them, if the first of one, two or four lists is a filter."""
    pairs = list(_PAIR.finditer(text.clean))
    lists = (own for n in (1, 2, 4) for own in (pairs[::n], pairs[: len(pairs) // n]))
    if not any(are_parts(*([float(x[part]) for x in own] for part in (1, 2))) for own in lists):
        return []

    def part(found: re.Match[str], group: int) -> Number:
        return parse_number(Located.at(found[group], text.spot(*found.span(group))))

    return [(range(*x.span()), ComplexNumber(part(x, 1), part(x, 2)), True) for x in pairs]


def _cells_in(text: Text) -> Iterator[tuple[range, ComplexNumber, bool]]:
    """Each with whether it has both parts and a unit, as no word of prose does. A grid refuses a bad one."""
    content, at = text.clean, 0
    formulas = [x for x in _FORMULA.finditer(content) if is_complex(x[0])] if "sqrt" in content else []
    for formula in [*formulas, None]:
        while found := COMPLEX_LITERAL.search(content, at, formula.start() if formula else len(content)):
            is_cell = (found["unit"] or not found["real"] or has_lost_its_i(found)) and not _is_a_row_number(
                found
            )
            at = found.end() if is_cell else found.start("imag")
            with suppress(InputError):
                if is_cell and not _OPERATOR.search(content, max(found.start() - 9, 0), found.start()):
                    is_telling = (found["before"] or found["unit"]) and re.search("[./]|[0-9]{3}", found[0])
                    yield range(*found.span()), number_of(found, text.spot(*found.span())), bool(is_telling)
        if formula:
            at = formula.end()
            with suppress(InputError):
                yield range(*formula.span()), complex_from(formula[0]), True


def _is_a_row_number(found: re.Match[str]) -> bool:
    """As in "3  -0.25i", where the tap has no real part."""
    is_whole = found["real"] and found["real"].lstrip("+-").isdecimal()
    return bool(
        is_whole
        and found.end("real") < found.start("imag")
        and found["imag"][1] != " "
        and "." in found["imag"]
    )


def _whole(
    tap: Number, cells: dict[int, ComplexNumber], factors: dict[Any, Number]
) -> Number | ComplexNumber:
    """The cell whose real part stands for it, times the common factor of its grid."""
    if tap.spot is None:
        if tap.value:
            raise InputError("a number in a grid of complex ones has no place: give the table as CSV")
        return tap
    if (cell := cells.get(tap.spot.start)) is None:
        if any(start in cells for start in range(tap.spot.start, tap.spot.end)):
            raise InputError("a complex number is part of a formula: write each cell as a+bi")
        return tap
    factor = factors.get(tap.spot.scale) if tap.value else next(iter(factors.values()), None)
    if (tap.spot.scale != 1 and not factor) or (not tap.value and len(factors) > 1):
        raise InputError("the factor of a complex number is not followed: multiply it out")
    return replace(cell, real=times(cell.real, factor), imag=times(cell.imag, factor)) if factor else cell


def _if_real(found: Labelled, offer: Offer, place: Location) -> Labelled:
    if any(isinstance(each, ComplexNumber) for each in offer.given):
        return replace(found, error=place.error("its numbers are complex", found.line))
    return found
