"""Named numbers, and named lists with indices of which some are too short for the reader of grids."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...model.table import Table
from ..cells import Damaged, GridRow
from ..location import Location
from ..numbers import is_numeral
from .offer import Offer
from .offering import offered

SHORT = 2  # numbers. A column of so few cannot be told from a row

_INDEX = re.compile(r"-?[0-9]{1,4}")


def short_indexed_tables(rows: Sequence[GridRow], place: Location) -> list[Table] | None:
    """The tables of the kinds, if the rows hold such values and nothing else, and the kinds take some."""
    rows = [each for each in rows if not each.comment]
    constants = _constants(rows)
    if not (offers := constants or _lists(rows)):
        return None
    trial = replace(place, skipped=[])
    tables, used = offered(offers, trial)
    if len(used) < (1 if constants else len(offers)):
        return None
    place.skipped.extend(trial.skipped)
    for each in (each for each in offers if each not in used):
        place.pass_over(str(each.label), each.line, "it is in no list")
    return tables


def _constants(rows: Sequence[GridRow]) -> list[Offer] | None:
    """A name and a number in each row, perhaps under a heading."""
    offers = []
    for number, row in enumerate(rows):
        *name, last = row.cells or [""]
        if name and not any(map(is_numeral, name)) and is_numeral(last) and not row.factor:
            offers.append(Offer(" ".join(filter(None, name)), last, row.source.line))
        elif number or any(map(is_numeral, row.cells)):
            return None
    return offers


def _lists(rows: Sequence[GridRow]) -> list[Offer] | None:
    """A name stands above its list, or before each index. The first row may be a heading."""
    lists: dict[str, list[GridRow]] = {}
    name = None
    for number, row in enumerate(rows):
        *head, last = row.cells or [""]
        if row.factor or isinstance(last, Damaged):
            return None
        if 0 < len(head) < 3 and _INDEX.fullmatch(head[-1]) and is_numeral(last):
            if not (name := head[0] if len(head) == 2 else name):
                return None
            lists.setdefault(name, []).append(row)
        elif len(head) < 2 and last.isidentifier() and last not in lists:
            name = last
        elif number:
            return None
    if all(len(each) > SHORT for each in lists.values()):
        return None
    offers = []
    for label, own in lists.items():
        indices = [int(row.cells[-2]) for row in own]
        if indices != list(range(indices[0], indices[0] + len(own))):
            return None
        offers.append(Offer(label, [row.cells[-1] for row in own], own[0].source.line, indices[0]))
    return offers
