"""Offers the lists of one scope to the readers of the kinds that are no ordinary banks."""

from collections.abc import Sequence

from ....model.table import MAX_TAPS, Table
from ...kinds.offer import Offer
from ...kinds.offering import offered
from .candidates import Candidate
from .setting import Setting


def tables_of_other_kinds(
    lists: Sequence[Candidate], setting: Setting
) -> tuple[list[Table], list[Candidate]]:
    """The tables that those readers make, and the lists that are left."""
    offers = {_offer(each, setting): each for each in lists if 0 < len(each.leaves) <= MAX_TAPS}
    tables, used = offered(list(offers), setting.place)
    taken = {offers[each] for each in used}
    for each in taken:
        each.is_known = True
    return tables, [each for each in lists if each not in taken]


def _offer(candidate: Candidate, setting: Setting) -> Offer:
    birth = candidate.birth
    return Offer(
        birth.label,
        candidate.value,
        setting.line(candidate),
        min(candidate.array.first or 0, 0),
        birth.is_hint,
        setting.error(candidate),
        candidate.rules.is_code,
        birth.way,
    )
