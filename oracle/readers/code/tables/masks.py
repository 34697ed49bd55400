"""Finds the masks of multiwavelets, whose taps are matrices, among the lists of one scope."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....model.table import Filter, Table
from ...labels import role_of
from ...matrices import matrix_tables
from ..running import arrays
from .candidates import Candidate
from .setting import Setting
from .storage import are_orthonormal, flat_matrices, mask_rows
from .triage import NO_EVIDENCE

FEWEST_ENTRIES = 12  # three matrices of 2 x 2
FEWEST_FRACTIONS = 4
ROOM_FOR_A_SLIP = 0.1

_MASK_NAME = re.compile(r"(?i)(?<![a-z0-9])[hgcdpq](?:t|d|_?tilde|_?dual)?(?![a-z])")


def unflattened(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The lists, with each flat mask as a list of matrices. Its partners of that length go along."""
    flat = {
        each: (len(each.leaves), each.birth.way)
        for each in candidates
        if each.array.is_flat and len(each.leaves) >= FEWEST_ENTRIES and not (each.damage or each.is_evident)
    }
    shapes = {key: shape for each, key in flat.items() if (shape := flat_matrices(each.taps))}
    return [_as_matrices(x, *shapes[flat[x]]) if flat.get(x) in shapes else x for x in candidates]


def _as_matrices(candidate: Candidate, size: int, by_columns: bool) -> Candidate:
    blocks = arrays.reshaped(candidate.array, (None, size, size), False)
    return replace(
        candidate, array=arrays.permuted(blocks, (0, 2, 1)) if by_columns else blocks, is_known=True
    )


def mask_tables(candidates: Sequence[Candidate], setting: Setting) -> tuple[list[Table], list[Candidate]]:
    """The banks with matrix taps, and the lists that have no part in them."""
    entries = {each: setting.entry(each) for each in candidates if _may_have_matrices(each)}
    if not entries:
        return [], list(candidates)
    place, own = setting.place, replace(setting.place, skipped=[])
    tables, rest = matrix_tables(list(entries.values()), own)
    unused = set(map(id, rest))
    used = {each for each, entry in entries.items() if id(entry) not in unused}
    is_sure = place.spec or not candidates[0].rules.is_code or any(each.is_known for each in used)
    kept = []
    for table in tables:
        if is_sure or any(map(_is_a_mask, table.filters)):
            kept.append(table)
        else:
            place.pass_over(table.filters[0].name, table.source.line, NO_EVIDENCE)
    for each in own.skipped:
        place.skipped.append(
            each if is_sure or _MASK_NAME.search(each.reason) else replace(each, damaged=False)
        )
    return kept, [each for each in candidates if each not in used]


def _may_have_matrices(candidate: Candidate) -> bool:
    """In code, a nest of whole numbers is data, unless its name suggests taps or a place among them."""
    if candidate.array.is_flat or candidate.damage:
        return False
    is_meant = candidate.meaning or candidate.is_numbered or not candidate.rules.is_code
    return bool(is_meant) or any(each.value.q > 1 for each in candidate.scalars)


def _is_a_mask(found: Filter) -> bool:
    """Whether these matrices are the taps of a multiwavelet: nearly orthonormal, or named and written so."""
    assert found.frame
    count, size, _ = found.frame.shape
    if found.factor_square == 1 and sum(tap.value.q > 1 for tap in found.taps) < FEWEST_FRACTIONS:
        return False
    if count > 2 and (_MASK_NAME.search(found.name) or role_of(found.name)):
        return True
    return are_orthonormal(mask_rows(found.taps, size), 2 * size, ROOM_FOR_A_SLIP)
