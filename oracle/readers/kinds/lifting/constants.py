"""Finds the constants of a known ladder by their values, among single numbers and short lists."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import takewhile

from flint import fmpq

from ....model.forms.lifting import Constants, Gain, Role, Weight
from ....model.table import Filter, Number, Table
from ...literals import parse_literal, shown
from ...location import Location
from ...numbers import number_from
from ..reader import Taken, table_of
from .known import FOUR_TAPS, KNOWN, NINE_SEVEN, Known
from .names import GREEK, names_the_gain, series_among
from .resemblance import (
    FEWEST_DIGITS,
    FEWEST_EXPECTED_DIGITS,
    LONG,
    NEAR,
    customary_gains,
    gain_claimed_by,
    is_one_slip_from,
)
from .short_lists import Short, is_near, zero_gain

REACH = 8  # values between the constants of one set
SURE_BITS = 10  # with fewer after the point, three integers may agree by chance
NEAR_IN_A_FILE = 1e-4  # the decimals in formulas are many, and may stand anywhere
CLOSE = 1e-5  # long decimals are seldom so near to a weight by chance
FRACTION_BITS = range(7, 64)
OWN_ORDER = "it has the constants of the ladder in another order, and the program may rely on that"

_LESS_ONE = re.compile("prime|frac|minus|less|m1", re.IGNORECASE)


@dataclass(eq=False)
class _Cell:
    """One number of a value."""

    owner: Short
    rank: int  # of its value among the others
    index: int
    size: float

    @cached_property
    def number(self) -> Number:
        return number_from(self.owner.items[self.index])

    @property
    def label(self) -> str:
        return self.owner.offer.label or ""


def constants_among(shorts: Sequence[Short], place: Location) -> Iterator[Taken]:
    """Each set of constants. Decimals and integers make sets of their own."""
    used: set[Short] = set()
    for is_whole in (False, True):
        alike = [each for each in shorts if each.is_whole == is_whole]
        rows = [[_Cell(x, rank, k, abs(y)) for k, y in enumerate(x.floats)] for rank, x in enumerate(alike)]
        complete: set[str] = set()
        for anchor in (cell for row in rows for cell in row):
            for known, bits in _scales(anchor.size, is_whole) if anchor.owner not in used else ():
                reach = len(rows) if anchor.owner.is_inline else REACH
                near = rows[max(anchor.rank - reach, 0) : anchor.rank + 2 * reach]
                found = _Set(known, bits, [row for row in near if row[0].owner not in used])
                if found.gather(anchor, may_lack=known.base not in complete):
                    owners = list(
                        dict.fromkeys(cell.owner for cell in sorted(found.roles, key=lambda x: x.rank))
                    )
                    used.update(owners)
                    complete.add(known.base)
                    name = _name(owners, place)
                    yield Taken(
                        name, [x.offer for x in owners], partial(found.table, name, owners, shorts, place)
                    )
                    break
                if anchor.owner.is_inline:
                    break


def _scales(size: float, is_whole: bool) -> Iterator[tuple[Known, int]]:
    """The ladders, with their fractional bits, of which this may be a weight."""
    for known in KNOWN if size else ():
        for weight in known.weights.values():
            bits = round(math.log2(size / weight)) if is_whole else 0
            if (bits in FRACTION_BITS or not is_whole) and is_near(size, weight * 2**bits, is_whole):
                yield known, bits


class _Set:
    """Gives the numbers around one that is near a weight their roles."""

    def __init__(self, known: Known, bits: int, rows: Sequence[Sequence[_Cell]]) -> None:
        self.known, self.bits, self.scale = known, bits, 2.0**bits
        self.gains = customary_gains(known.gain, (1, -1))
        self.rows = [row for row in rows if len(row) == 1 or 2 * sum(map(self._is_telling, row)) >= len(row)]
        self.roles: dict[_Cell, Role] = {}
        self.is_out_of_order = self.is_named = False

    def _near(self, cell: _Cell) -> Weight | None:
        return next((x for x, y in self._weights(cell) if self._is_near(cell, y)), None)

    def _weights(self, cell: _Cell) -> Iterator[tuple[Weight, float]]:
        """A decimal without its leading 1 has lost it, unless its name says otherwise."""
        may_lack_one = self.bits or _LESS_ONE.search(cell.label)
        return (each for each in self.known.weights.items() if may_lack_one or not each[0].less_one)

    def _is_near(self, cell: _Cell, exact: float) -> bool:
        if cell.owner.is_inline:
            return abs(cell.size - exact) <= NEAR_IN_A_FILE
        return is_near(cell.size, exact * self.scale, bool(self.bits))

    def _alike(self, cell: _Cell, fewest: int) -> Weight | None:
        weights = ((x, y * self.scale) for x, y in self._weights(cell))
        if (near := self._near(cell)) or self._is_near_a_gain(cell):
            return near
        return next((x for x, y in weights if is_one_slip_from(cell.number, y, fewest)), None)

    def _is_near_a_gain(self, cell: _Cell) -> bool:
        return any(self._is_near(cell, each) for each in self.gains.values())

    def _is_telling(self, cell: _Cell) -> bool:
        return bool(self._near(cell)) or self._is_near_a_gain(cell)

    def _is_close(self, cell: _Cell, exact: float) -> bool:
        return not self.bits and abs(cell.size - exact) <= CLOSE and cell.number.digits >= LONG

    def gather(self, anchor: _Cell, may_lack: bool) -> bool:
        """Whether the numbers around it are a set beyond chance. If so, they now have their roles."""
        cells = [cell for row in self.rows for cell in row]
        if anchor not in cells:
            return False
        self.is_named = self._by_names(anchor, cells)
        if self.is_named:
            self._add_gains(cells)
        elif not self._by_values(anchor, cells, may_lack):
            return False
        self._complete_lists()
        return True

    def _by_names(self, anchor: _Cell, cells: Sequence[_Cell]) -> bool:
        """Whether four names that count the steps hold enough 9/7 weights. They then give the roles."""
        if self.known is not NINE_SEVEN or anchor.owner.is_inline:
            return False
        names = [x.label + str(x.index) * (len(x.owner.floats) > 1) for x in cells]
        all_series = list(
            series_among(names, [bool(self._near(x)) for x in cells], list(map(self._is_near_a_gain, cells)))
        )
        counted = {cells[at] for series in all_series for at in series.members}
        spare = {y.step for x in cells if x not in counted and (y := self._near(x))}
        options = []
        for series in all_series:
            own = [cells[at] for at in series.members]
            for turn in series.turns if anchor in own else ():
                roles = {x: Weight(n ^ turn, 0) for n, x in enumerate(own)}
                right = {x: y for x in own if (y := self._near(x)) and y.step == roles[x].step}
                # Such as gamma = 2.2, beside the weight under another name.
                has_a_namesake = any(
                    roles[x].step in spare and not (self._alike(x, FEWEST_DIGITS) or self._is_near_a_gain(x))
                    for x in own
                )
                if not has_a_namesake and self._are_enough(own, right, series.is_greek):
                    options.append((len(right), roles | right))
        if options:
            roles = max(options, key=lambda each: each[0])[1]
            astray = {y.step for x in cells if (y := self._near(x)) and y != roles.get(x)}
            self.is_out_of_order = any(y.step in astray and y != self._near(x) for x, y in roles.items())
            self.roles.update(roles)
        return bool(options)

    def _are_enough(self, own: Sequence[_Cell], right: Mapping[_Cell, Weight], is_greek: bool) -> bool:
        """Whether four counted numbers, of which these are near their own weights, are beyond chance."""
        if len({y.step for y in map(self._near, own) if y}) == len(own):
            return True
        if self.bits:
            return self.bits >= SURE_BITS and len(right) + is_greek > 2
        close = sum(self._is_close(x, self.known.weights[y]) for x, y in right.items())
        return len(right) > 2 or close + is_greek > 1

    def _by_values(self, anchor: _Cell, cells: Sequence[_Cell], may_lack: bool) -> bool:
        """Whether three numbers are near, or two, and the rest one slip away."""
        if len({x[:2] for x in map(self._near, cells) if x}) < 2:
            return False

        def doubt(cell: _Cell) -> tuple[bool, bool]:
            """A short neighbour, such as 0.053, gives way to the constant itself."""
            is_alone = len(cell.owner.floats) == 1
            return is_alone and cell.number.digits < LONG, cell.owner is not anchor.owner

        for cell in sorted(cells, key=doubt):
            role = self._alike(
                cell, FEWEST_EXPECTED_DIGITS + 1 if cell.owner is anchor.owner else FEWEST_DIGITS
            )
            if role and (
                role[:2] not in self._places or cell.owner.is_inline or self._is_in_a_used_list(cell)
            ):
                self.roles[cell] = role
        if anchor not in self.roles:
            return False
        near = len({role[:2] for cell, role in self.roles.items() if role and self._near(cell)})
        self._add_gains(cells)
        lacking = [x for x in self.known.weights if x[:2] not in self._places and not x.less_one]
        has_a_gain = any(isinstance(y, Gain) and self._is_near_a_gain(x) for x, y in self.roles.items())
        if self.bits and self.bits < SURE_BITS:
            is_sure = near == len(self._places) > 3
        else:
            is_sure = (near >= 2 and not lacking) or (near + has_a_gain >= 3 and len(lacking) == 1)
        if is_sure and lacking and (found := self._in_the_place_of(lacking[0], cells)):
            self.roles[found], lacking = lacking[0], []
        exact = [*self.known.weights.values(), *self.gains.values()]
        close = {y for x in self.roles for y in exact if self._is_close(x, y) and self.known is NINE_SEVEN}
        is_a_part = (is_sure and near > 2) or len(close) > 2
        return is_a_part and may_lack and not anchor.owner.is_inline if lacking else is_sure

    @property
    def _places(self) -> set[tuple[int, ...]]:
        return {x[:2] for x in self.roles.values() if isinstance(x, Weight)}

    def _is_in_a_used_list(self, cell: _Cell) -> bool:
        return any(each.owner is cell.owner for each in self.roles)

    def _add_gains(self, cells: Sequence[_Cell]) -> None:
        first, last = (pick(each.rank for each in self.roles) for pick in (min, max))
        for cell in cells:
            if cell not in self.roles and not self._near(cell):
                is_named = self._is_the_gain(cell.label) or self._is_in_a_used_list(cell)
                is_beside = first - REACH // 2 <= cell.rank <= last + REACH
                if is_beside and (role := gain_claimed_by(cell.number, self.gains, self.scale, is_named)):
                    self.roles[cell] = role

    def _is_the_gain(self, label: str) -> bool:
        return names_the_gain(label, [x.label for x, y in self.roles.items() if isinstance(y, Weight)])

    def _in_the_place_of(self, role: Weight, cells: Sequence[_Cell]) -> _Cell | None:
        """The number that has the name of this weight, or the place that the others leave it."""
        free = [each for each in cells if each not in self.roles and not each.owner.is_inline]
        named = [x for x in free if self.known is NINE_SEVEN and GREEK[role.step] in x.label.lower()]
        alike = [x for x in free if self._alike(x, FEWEST_EXPECTED_DIGITS + 1) == role]
        order = sorted(self._places | {role[:2]})
        at = {order.index(y[:2]): cells.index(x) for x, y in self.roles.items() if isinstance(y, Weight)}
        placed = [
            cell
            for cell in free
            for turn in (1, -1)
            if all(y - cells.index(cell) == turn * (x - order.index(role[:2])) for x, y in at.items())
        ]
        if role[:2] in (order[0], order[-1]):  # any other constant may stand before or after the set
            stems = {(x.label[:-1], len(x.label)) for x in self.roles}
            placed = [x for x in placed if (x.label[:-1], len(x.label)) in stems]
        return next(iter([*filter(self._is_in_a_used_list, free), *named, *alike, *placed]), None)

    def _complete_lists(self) -> None:
        """Every number of a list gets a role. Its steps run forwards or backwards, whichever more do."""
        for row in (row for row in self.rows if any(cell in self.roles for cell in row)):
            steps = {self.roles.get(each) for each in row} - {None}
            for k, cell in enumerate(row):
                twin = self.roles.get(row[k ^ 1]) if len(row) == 2 * len(steps) else None
                if cell not in self.roles and cell.size == self.scale:
                    self.roles[cell] = Weight(2, 0) if self.known is FOUR_TAPS else Gain(0, 0)
                elif cell not in self.roles:
                    self.roles[cell] = twin if isinstance(twin, Weight) and len(row) > 2 else None
            own = {x: y for x in row if isinstance(y := self.roles[x], Weight)}
            orders = (sorted(own.values(), key=lambda x: turn * x.step) for turn in (1, -1))
            best = max(
                orders, key=lambda order: sum(a == b for a, b in zip(order, own.values(), strict=True))
            )
            self.is_out_of_order |= best != list(own.values())
            self.roles.update(zip(own, best, strict=True))

    def _tap(self, cell: _Cell) -> Number:
        """Code may keep the steps in an order of its own, which `fix` must not change."""
        if not (program := cell.number.program) or not self.is_out_of_order:
            return cell.number
        declaration = replace(program.declaration, why_no_repair=lambda: OWN_ORDER)
        return replace(cell.number, program=replace(program, declaration=declaration))

    def table(self, name: str, owners: Sequence[Short], shorts: Sequence[Short], place: Location) -> Table:
        self._require_no_zero_gain(owners, shorts, place)
        filters, roles = list[Filter](), []
        for owner in owners:
            if owner.offer.damage:
                raise owner.offer.damage
            cells = sorted((x for x in self.roles if x.owner is owner), key=lambda each: each.index)
            label = owner.offer.label or (f"line {owner.offer.line}" if owner.is_inline else name)
            copies = sum(each.name.partition(" (")[0] == label for each in filters)
            filters.append(
                Filter(
                    f"{label} ({copies + 1})" if copies else label,
                    tuple(map(self._tap, cells)),
                    stands_alone=True,
                    lines=(owner.offer.line,) if owner.offer.line else (),
                )
            )
            roles.append(tuple(self.roles[each] for each in cells))
        steps = list(dict.fromkeys(x.step for each in roles for x in each if isinstance(x, Weight)))
        is_in_order = self.is_named or sorted(steps) in (steps, steps[::-1])
        form = Constants(self.known.base, self.bits, tuple(roles), is_in_order)
        return table_of(name, _in_fixed_point(filters), form, place)

    def _require_no_zero_gain(
        self, owners: Sequence[Short], shorts: Sequence[Short], place: Location
    ) -> None:
        """A variable that starts at 0 and is set later is none."""
        first, last = (shorts.index(owners[n]) for n in (0, -1))
        for each in shorts[max(first - 2, 0) : last + 3]:
            label = each.offer.label or ""
            is_constant = sum(x.offer.label == label for x in shorts) == 1
            is_plain = not each.offer.is_code or label.isupper() or re.search("(?i)gain|zeta", label)
            if (
                each not in owners
                and 0 in each.floats
                and is_constant
                and is_plain
                and self._is_the_gain(label)
            ):
                raise zero_gain(label, each.offer.line, place)
        for cell, role in self.roles.items():
            is_after_the_steps = cell.index >= len(self._places) and all(
                cell.owner.floats[: len(self._places)]
            )
            if not cell.size and role is None and is_after_the_steps:
                raise zero_gain(cell.label or place.name, cell.owner.offer.line, place)
            if not any(cell.owner.floats):
                raise place.error(
                    f"{shown(cell.label)} is zero: give the weight of its step", cell.owner.offer.line
                )


def _in_fixed_point(filters: list[Filter]) -> list[Filter]:
    """Fractions over powers of 2, such as 6497/4096 and 113/128, as integers over the largest."""
    taps = [tap for each in filters for tap in each.taps]
    below = max(int(tap.value.q) for tap in taps)
    if not all(tap.fraction and int(tap.value.q).bit_count() == 1 for tap in taps) or below * NEAR < 1:
        return filters

    def whole(tap: Number) -> Number:
        spot = tap.spot and tap.spot._replace(scale=tap.spot.scale * below)
        return replace(parse_literal(str(tap.value * below)), spot=spot, program=tap.program)

    return [replace(x, taps=tuple(map(whole, x.taps)), factor_square=fmpq(1, below**2)) for x in filters]


def _name(owners: Sequence[Short], place: Location) -> str:
    """What the names of its constants start with."""
    labels = [each.offer.label or "" for each in owners]
    shared = takewhile(lambda x: len(set(x)) == 1, zip(*(x.split("_") for x in labels), strict=False))
    stem = "_".join(each[0] for each in shared)
    return stem if len(stem) > 1 else place.name
