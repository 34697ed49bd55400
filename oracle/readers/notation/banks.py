"""Which polynomials, vectors and matrices of a text make a bank."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from ....reference.errors import InputError
from ...model.rows import has_rows
from ...model.table import MAX_FILTERS, MAX_TAPS, Claims, LayoutDoubt, Number, Source, Table
from ..banks import filter_of, has_many_bands, tables_from
from ..bystanders import may_be_a_filter
from ..edge_objects import read_rows
from ..kinds.offer import Offer
from ..kinds.offering import offered, offered_lists
from ..labels import Labelled, Role, names_taps
from ..layouts import arranged, likely_layout
from ..likeness import are_filters
from ..location import Location
from ..matrices import MATRIX_NESTING, MAX_MULTIPLICITY, NamedValue, bank_of_masks
from ..text import Text
from .definitions import Value
from .indexed import Entry, tables_of_entries
from .printed_terms import CONSTANT, ZERO, Printed, total
from .splines import spline_of
from .symbols import Symbol

FILTER_LETTERS = frozenset("hgfmpqacd")
SHORT = 4  # digits
T = TypeVar("T")

_SCALAR_BANK = re.compile(r"[hgfml](?:[012]|_[adslhr])?(?:_tilde)?", re.IGNORECASE)
_FILTER = re.compile(
    r"[hgfml](?:[1-9][0-9]?|0|_[adslhr]|_N)?(?:_tilde)?|[pqacd][0-9]?(?:_tilde)?", re.IGNORECASE
)
_ANY_POLYNOMIAL = LayoutDoubt(
    "its name may be that of a factor or a polyphase component", "a filter", "Call a filter H(z) or G(z)"
)
_PARTNERS = {"g": "h", "l": "h", "f": "h", "q": "p", "d": "c", "b": "a", "w": "s"}  # wavelet: scaling mask
_POLYPHASE = LayoutDoubt(
    "a matrix in z may be a symbol or a polyphase matrix", "a symbol", "Give the matrices of its taps"
)
_ROWS = LayoutDoubt(
    "a matrix may hold several filters, or one in two variables",
    "several filters",
    "Give each filter a name of its own, or name the spline with --as",
    may_pass=False,
)
_SIDE_BY_SIDE = LayoutDoubt(
    "its rows are no filters", "square taps side by side", "Call the taps H_0, H_1 and so on"
)
_SERIES = LayoutDoubt(
    "numbered matrices may be the taps of one mask, or masks in two variables",
    "the taps of one mask",
    "Number the taps from 0, or name the spline with --as",
)


@dataclass(frozen=True, eq=False)
class _Named:
    symbol: Symbol
    printed: Printed
    line: int
    doubt: LayoutDoubt | None

    @property
    def variables(self) -> int:
        return max((n + 1 for (powers, _) in self.printed.terms for n in range(3) if powers[n]), default=0)

    def rows(self, power: int = 0) -> list[list[Number]]:
        """The matrix before this power of z."""
        terms, (height, width) = self.printed.terms, self.printed.shape
        keys = [[((power, *CONSTANT[1:]), (i, j)) for j in range(width)] for i in range(height)]
        return [[terms[key].number if key in terms else ZERO for key in row] for row in keys]

    @property
    def is_square(self) -> bool:
        shape = self.printed.shape
        return bool(shape) and 2 <= shape[0] == shape[1] <= MAX_MULTIPLICITY


def tables_of_values(values: Sequence[Value], text: Text, place: Location) -> list[Table]:
    """A name that comes again starts another bank."""
    named = [
        _Named(symbol, printed, text.line_at(value.statement.start), value.doubt)
        for value in _without_helpers(values, text, place)
        for symbol, printed in value.named
    ]
    groups = list(_until_a_repeat(named, lambda each: (each.symbol.key, bool(each.symbol.variables))))
    tables = []
    for number, group in enumerate(groups):
        own = replace(place, name=f"{place.name}[{number}]") if len(groups) > 1 else place
        masks = {
            x.symbol.indexed()[0] for x in group if x.is_square and x.symbol.indexed()[1] and not x.variables
        }
        flat = [each for each in group if min(each.printed.shape, default=1) == 1]
        scalars = [
            x for x in flat if x.variables or not x.symbol.indexed()[1] or x.symbol.indexed()[0] not in masks
        ]
        for part, read in ((scalars, _of_scalars), ([x for x in group if x not in scalars], _of_matrices)):
            if part:
                with own.reading(own.name, part[0].line):
                    tables += read(part, own)
    return tables


def _until_a_repeat(items: Sequence[T], key: Callable[[T], Hashable]) -> Iterator[list[T]]:
    run: dict[Hashable, T] = {}
    for each in items:
        if key(each) in run:
            yield list(run.values())
            run = {}
        run[key(each)] = each
    if run:
        yield list(run.values())


def _without_helpers(values: Sequence[Value], text: Text, place: Location) -> list[Value]:
    """A factor is judged as a part of its filter, and the product of two filters is not judged."""

    def is_a_filter(symbol: Symbol) -> bool:
        return bool(_SCALAR_BANK.fullmatch(symbol.label)) and symbol.letter not in "lL"

    left_out = set()
    for value in values:
        own, line = value.statement, text.line_at(value.statement.start)
        functions = [each for each in value.uses if each.symbol.variables]
        filters = sum(is_a_filter(each.symbol) for each in functions)
        if (value.has_factors and filters > is_a_filter(own.symbol)) or (value.is_stretched and filters):
            place.pass_over(own.symbol.label, line, "it is made from filters that are judged by themselves")
            left_out.add(own)
        elif own.symbol.variables and value.printed.number:
            place.pass_over(own.symbol.label, line, "it is a constant")
            left_out.add(own)
        else:
            left_out |= {each for each in functions if value.has_factors and not is_a_filter(each.symbol)}
            is_a_symbol = bool(own.symbol.variables)
            others = (each for each in value.uses if each not in functions)
            left_out |= {each for each in others if is_a_symbol or not each.symbol.indexed()[1]}
    return [each for each in values if each.statement not in left_out]


def _direction(named: Sequence[_Named]) -> int:
    """Engineers count the taps by the powers of 1/z, and mathematicians by those of z."""
    return -1 if sum(sum(powers) for each in named for powers, _ in each.printed.terms) < 0 else 1


def _of_scalars(named: Sequence[_Named], place: Location) -> list[Table]:
    """Polynomials, and rows or columns of numbers."""
    direction, lists, entries = _direction(named), list[Labelled](), list[Entry]()
    for each in named:
        label, terms = each.symbol.label, each.printed.terms
        if each.printed.shape and each.variables:
            raise place.error(
                f"{label} is a vector of polynomials: give each filter as H(z) = ...", each.line
            )
        if each.variables > len(each.symbol.variables) == 1:
            lists += _parts(each, direction, place)
            continue
        if each.variables > 1:
            size = len(each.symbol.variables)
            entries += [
                Entry(label, tuple(direction * n for n in powers[:size]), x.number, each.line)
                for (powers, _), x in terms.items()
            ]
            continue
        taps = {direction * powers[0] + sum(cell): x.number for (powers, cell), x in terms.items()}
        if not taps or max(taps) - min(taps) >= MAX_TAPS:
            raise place.error(f"{label} must have from 1 to {MAX_TAPS} taps", each.line)
        listed = [taps.get(k, ZERO) for k in range(min(taps), max(taps) + 1)]
        is_named = place.spec or _FILTER.fullmatch(label) or names_taps(label) or not each.variables
        doubt = each.doubt or _stray_power(each) or (None if is_named else _ANY_POLYNOMIAL)
        lists.append(Labelled(label, listed, each.line, min(taps), doubt=doubt))
    return tables_of_entries(entries, place) + (_of_lists(lists, place) if lists else [])


def _parts(polynomial: _Named, direction: int, place: Location) -> Iterator[Labelled]:
    """The real and the imaginary parts of its taps. The third power is that of the imaginary unit."""
    parts: list[list[Printed]] = [[], []]
    for ((k, _, turns), _), each in polynomial.printed.terms.items():
        term = Printed({((direction * k, 0, 0), ()): each})
        parts[turns % 2].append(-term if turns % 4 > 1 else term)
    real, imag = (
        {k: x.number for ((k, _, _), _), x in total(own).terms.items()} if own else {} for own in parts
    )
    first, last = min(real | imag), max(real | imag)
    if last - first >= MAX_TAPS:
        raise place.error(f"{polynomial.symbol.label} must have from 1 to {MAX_TAPS} taps", polynomial.line)
    for name, taps in (("real", real), ("imag", imag)):
        listed = [taps.get(k, ZERO) for k in range(first, last + 1)]
        yield Labelled(
            f"{polynomial.symbol.label}_{name}", listed, polynomial.line, first, doubt=polynomial.doubt
        )


def _stray_power(polynomial: _Named) -> LayoutDoubt | None:
    """A power with the wrong sign may leave a valid filter, since it only turns one polyphase component."""
    powers = {k for (k, _, _), _ in polynomial.printed.terms if k}
    few, most = sorted(([k for k in powers if (k < 0) == side] for side in (False, True)), key=len)
    if len(few) != 1 or len(most) < 2 or -few[0] in powers or abs(few[0]) > max(map(abs, most)) + 1:
        return None
    cause = f"z^{few[0]} alone has that sign, and z^{-few[0]} is missing"
    return LayoutDoubt(cause, "it is written", f"Correct the power, or add 0 z^{-few[0]}", may_pass=False)


def _of_lists(lists: Sequence[Labelled], place: Location) -> list[Table]:
    if has_rows(place.spec) and not any(each.offset for each in lists):
        return read_rows({each.label: list(each.taps) for each in lists}, place)
    # A spec or another kind of table may tell what a polynomial is.
    doubt = next((each.doubt for each in lists if each.doubt not in (None, _ANY_POLYNOMIAL)), None)
    if place.nesting:
        entries = [Entry(str(x.label), (k,), tap, x.line) for x in lists for k, tap in enumerate(x.taps)]
        return [each.doubted(doubt) for each in tables_of_entries(entries, place)]
    tables, rest = offered_lists(lists, place)
    tables = [each.doubted(doubt) for each in tables]
    if has_many_bands(rest, place):
        return tables + tables_from(rest, place)
    bank = [each for each in rest if _SCALAR_BANK.fullmatch(str(each.label))]
    numbers = {re.sub(r"\D", "", str(each.label)) for each in bank}
    if not 1 < len(bank) <= MAX_FILTERS or len(bank) == 3 or ("2" in numbers and numbers != {"1", "2"}):
        return tables + tables_from([each for each in rest if _may_be_a_filter(each, place)], place)
    others = [each for each in rest if each not in bank and _may_be_a_filter(each, place)]
    filters = tuple(filter_of(each, str(each.label), Role(""), place) for each in bank)
    source, claims = Source(place.path, bank[0].line), place.claims or Claims()
    return [*tables, Table(place.name, source, filters, claims, part_size=1), *tables_from(others, place)]


def _may_be_a_filter(found: Labelled, place: Location) -> bool:
    is_called_so = _SCALAR_BANK.fullmatch(str(found.label)) and len(found.taps) > 1
    return bool(place.spec or is_called_so) or may_be_a_filter(found, place)


def _of_matrices(named: Sequence[_Named], place: Location) -> list[Table]:
    for each in named:
        if each.variables > 1 or (each.variables and not each.is_square):
            cause = "is a matrix of polynomials, and no square symbol in one variable: give its taps"
            raise place.error(f"{each.symbol.label} {cause}", each.line)
    constant = [each for each in named if not each.variables]
    if constant and (rows := read_rows({each.symbol.label: each.rows() for each in constant}, place)):
        return rows
    if (place.nesting and place.nesting != MATRIX_NESTING) or any(map(_is_of_a_spline, constant)):
        return tables_of_entries([entry for each in constant for entry in _in_two_variables(each)], place)
    offers = [Offer(each.symbol.label, each.rows(), each.line) for each in constant]
    tables, used = offered(offers, place)
    rest = [each for each, offer in zip(constant, offers, strict=True) if offer not in used]
    taps = [each for each in rest if len(each.symbol.indexed()[1]) == 1]
    stems = [each.symbol.indexed()[0] for each in taps]
    series = {x.symbol.indexed()[0] for x in taps if x.is_square and stems.count(x.symbol.indexed()[0]) > 1}
    taps = [each for each in taps if each.symbol.indexed()[0] in series]
    masks = [*_series(taps, place), *_symbols([each for each in named if each.variables])]
    tables += _of_masks(masks, place)
    for each in (each for each in rest if each not in taps):
        tables += _of_one_matrix(each, place, has_company=len(named) > 1)
    return tables


def _in_two_variables(matrix: _Named) -> list[Entry]:
    terms = matrix.printed.terms.items()
    return [Entry(matrix.symbol.label, cell, each.number, matrix.line) for (_, cell), each in terms]


def _is_of_a_spline(matrix: _Named) -> bool:
    taps = {each.indices: each.number.value for each in _in_two_variables(matrix)}
    return spline_of(taps, matrix.symbol.label in ("p", "P")) is not None


@dataclass(frozen=True)
class _Mask:
    first: _Named
    label: str
    taps: dict[int, Any]  # matrices
    doubt: LayoutDoubt | None

    @property
    def bank(self) -> Hashable:
        letter = self.first.symbol.letter.lower()
        words = [each for each in self.label.split("_")[1:] if each != "tilde"]
        return _PARTNERS.get(letter, letter), len(self.first.rows()), *words


def _series(taps: Sequence[_Named], place: Location) -> Iterator[_Mask]:
    for label in dict.fromkeys(each.symbol.indexed()[0] for each in taps):
        own = [each for each in taps if each.symbol.indexed()[0] == label]
        square = next(each for each in own if each.is_square)
        if odd := next((each for each in own if each.printed.shape != square.printed.shape), None):
            sizes = ["{} x {}".format(*each.printed.shape) for each in (odd, square)]
            cause = f"{odd.symbol.label} is {sizes[0]}, and {square.symbol.label} is {sizes[1]}: correct one"
            raise place.error(cause, odd.line)
        by_index = {each.symbol.indexed()[1][0]: each.rows() for each in own}
        is_open = min(by_index) > 0 and len(square.rows()) > 2 and not place.spec
        yield _Mask(own[0], label, by_index, _SERIES if is_open else None)


def _symbols(symbols: Sequence[_Named]) -> Iterator[_Mask]:
    direction = _direction(symbols)
    for each in symbols:
        taps = {direction * powers[0]: each.rows(powers[0]) for powers, _ in each.printed.terms}
        is_open = len(each.rows()) == 2 and not each.symbol.is_of_an_angle and max(taps) - min(taps) < 2
        yield _Mask(each, each.symbol.label, taps, each.doubt or (_POLYPHASE if is_open else None))


def _of_masks(masks: Sequence[_Mask], place: Location) -> Iterator[Table]:
    """A matrix that a series leaves out is 0."""
    banks: dict[Hashable, list[_Mask]] = {}
    for each in sorted(masks, key=lambda each: each.first.line):
        banks.setdefault((each.bank, bool(each.first.variables)), []).append(each)
    for bank in banks.values():
        least = min(min(each.taps) for each in bank)
        if max(max(each.taps) for each in bank) - least >= MAX_TAPS:
            raise InputError(f"the indices of {bank[0].label} span more than {MAX_TAPS} taps")
        listed = []
        for mask in bank:
            first, size = min(min(mask.taps), max(least, 0)), len(mask.first.rows())
            taps = [mask.taps.get(k, [[ZERO] * size] * size) for k in range(first, max(mask.taps) + 1)]
            listed.append((NamedValue(mask.label, taps, mask.first.line), min(first, 0)))
        name = place.name if len(banks) == 1 else "+".join(each.label for each in bank)
        duals = [each.label for each in bank if each.first.symbol.is_dual]
        table = bank_of_masks(listed, replace(place, name=name), duals)
        yield table.doubted(next((each.doubt for each in bank if each.doubt), None))


def _of_one_matrix(matrix: _Named, place: Location, has_company: bool) -> list[Table]:
    """Its rows or its columns as filters, or its squares as the taps of one mask."""
    rows, label, (height, width) = matrix.rows(), matrix.symbol.label, matrix.printed.shape
    filters = sum(are_filters([row]) for row in rows)
    if (
        width > height
        and not width % height
        and not filters
        and not place.layout
        and height <= MAX_MULTIPLICITY
    ):
        taps = [[row[k : k + height] for row in rows] for k in range(0, width, height)]
        table = bank_of_masks([(NamedValue(label, taps, matrix.line), 0)], replace(place, name=label))
        return [table.doubted(_SIDE_BY_SIDE)]
    if has_company and ((height, width) == (2, 2) or not filters):
        place.pass_over(label, matrix.line, "it is one matrix, and in no series of taps")
        return []
    if place.nesting:
        return tables_of_entries(_in_two_variables(matrix), place)
    try:
        layout = place.layout or likely_layout(rows)
    except InputError:
        layout = "rows"
    lists = [Labelled(None, taps, matrix.line) for taps in arranged(rows, layout)]
    # The rows of a mask in two variables are filters too, if they are short numbers such as 1, 2, 1.
    are_long = any(
        tap.digits > SHORT or (tap.formula and tap.formula.exact.rational() is None)
        for row in rows
        for tap in row
    )
    is_plain = (
        place.layout or place.spec or len(lists) == 2 < len(lists[0].taps) or (are_long and filters == height)
    )
    # Its own doubt takes the place of the milder one about a layout that is not stated.
    own = replace(place, name=label, layout=place.layout if is_plain else layout)
    return [x if is_plain or x.geometry else x.doubted(_ROWS) for x in tables_from(lists, own)]
