"""Finds the filters in a list of lists, and in a flat list that holds several."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from flint import fmpq

from ....model.band_count import is_m_band
from ....model.table import MAX_TAPS, Filter, Number, Table
from ...labels import Scope, role_of
from ...layouts import likely_layout, nested_layout
from ...likeness import are_unrelated_lowpasses
from ...location import Location
from ...matrices import NamedValue, matrix_tables
from ..running import arrays
from ..running.values import ZERO, Array
from ..source import Source
from .candidates import Candidate
from .evidence import core_of
from .storage import are_edge_rows, are_orthonormal, flat_matrices, packed_pieces
from .triage import NO_EVIDENCE, mark_partners, why_skipped

_MASK_NAME = re.compile(r"(?i)(?<![a-z])[hgcdpq](?:t|d|_?tilde|_?dual)?(?![a-z])")
_AT_AN_EDGE = "its rows are orthonormal, as the filters at the edge of an interval are: judge it with --as"


@dataclass
class Unpacking:
    source: Source
    place: Location
    row_scopes: dict[tuple[Scope, int, int], Scope] = field(default_factory=dict)

    def line(self, candidate: Candidate) -> int:
        return self.source.line_at(candidate.birth.start)

    def name(self, candidate: Candidate) -> str:
        return candidate.birth.label or self.place.name

    def pass_over(self, candidate: Candidate, reason: str) -> None:
        """Short numbers without a name are not even listed."""
        is_plain = not candidate.damage or candidate.meaning
        if candidate.decimals or (
            is_plain
            and (
                not (candidate.birth.is_hint or candidate.birth.scope.is_row)
                or candidate.meaning
                or not candidate.rules.is_code
            )
            and not candidate.is_series
        ):
            self.place.pass_over(
                self.name(candidate),
                self.line(candidate),
                "it is no plain list of numbers" if candidate.damage and not candidate.change else reason,
            )

    def unflattened(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """With the flat masks of a multiwavelet as lists of matrices. Their partners of that length go along."""
        flat = [
            x
            for x in candidates
            if x.array.is_flat and len(x.leaves) >= 12 and not x.damage and not x.is_evident
        ]
        shapes = {(len(x.leaves), x.birth.way): shape for x in flat if (shape := flat_matrices(x.taps))}
        done = []
        for each in candidates:
            if each in flat and (shape := shapes.get((len(each.leaves), each.birth.way))):
                blocks = arrays.reshaped(each.array, (None, shape[0], shape[0]), False)
                each = replace(
                    each, array=arrays.permuted(blocks, (0, 2, 1)) if shape[1] else blocks, is_known=True
                )
            done.append(each)
        return done

    def masks(self, candidates: Sequence[Candidate]) -> tuple[list[Table], list[Candidate]]:
        """The banks with matrix taps, and the lists that have no part in them."""
        entries = {
            id(x): (x, each)
            for each in candidates
            if not (each.array.is_flat or each.damage)
            for x in [self.entry(each)]
        }
        if not entries:
            return [], list(candidates)
        own = replace(self.place, skipped=[])
        tables, rest = matrix_tables([entry for entry, _ in entries.values()], own)
        used = [each for key, (_, each) in entries.items() if key not in set(map(id, rest))]
        is_sure = self.place.spec or not candidates[0].rules.is_code or any(each.is_known for each in used)
        kept = [each for each in tables if is_sure or any(map(_is_a_mask, each.filters))]
        for each in tables:
            if each not in kept:
                self.place.pass_over(each.filters[0].name, each.source.line, NO_EVIDENCE)
        self.place.skipped.extend(
            x if is_sure or _MASK_NAME.search(x.reason) else replace(x, damaged=False) for x in own.skipped
        )
        return kept, [each for each in candidates if each not in used]

    def entry(self, candidate: Candidate) -> NamedValue:
        return NamedValue(self.name(candidate), candidate.value, self.line(candidate))

    def flat_lists(self, candidate: Candidate, beside: Sequence[Candidate]) -> Iterator[Candidate]:
        """The rows or the columns of a matrix, and the filters that are packed in one list."""
        array, name = candidate.array, self.name(candidate)
        if array.is_flat:
            is_packed = (
                6 <= len(candidate.leaves) <= MAX_TAPS
                and not candidate.damage
                and len(candidate.decimals) > 3
                and not self.place.spec
            )
            if is_packed and not _is_one_filter(candidate) and (pieces := packed_pieces(candidate.taps)):
                for piece in pieces:
                    part = candidate.part(
                        array.having(array.items[piece.start : piece.stop]),
                        f"{name}[{piece.start}:{piece.stop}]",
                        candidate.birth.scope,
                    )
                    yield replace(part, is_known=True, birth=part.birth._replace(is_hint=True))
            else:
                yield candidate
            return
        rows = [each for each in array.items if isinstance(each, Array)]
        if not all(each.is_flat for each in rows):
            for i, row in enumerate(rows):
                yield from self.flat_lists(candidate.part(row, f"{name}[{i}]", candidate.birth.scope), ())
            return
        with self.place.reading(name, self.line(candidate)):
            yield from self._rows(candidate, self._arranged(candidate, rows), beside)

    def _arranged(self, candidate: Candidate, rows: list[Array]) -> list[Array]:
        """Its filters, in the layout that is given or likely."""
        is_sound = all(row.items for row in rows) and not any(x.surprise for x in candidate.scalars)
        is_telling = (
            candidate.decimals
            or candidate.meaning
            or not candidate.rules.is_code
            or len(candidate.leaves) < 200
        )
        layout = self.place.layout or "rows"
        if not self.place.layout and is_sound and is_telling:
            is_wrapped = candidate.array.is_wrapped and (
                candidate.meaning or not candidate.rules.is_code or len(set(map(len, candidate.value))) > 1
            )
            layout = (likely_layout if is_wrapped else nested_layout)(candidate.value)
        if layout == "rows":
            return rows
        columns = [
            [row.items[i] for row in rows if i < len(row.items)]
            for i in range(max(len(x.items) for x in rows))
        ]
        return [
            Array(tuple(each), element=candidate.array.element)
            for each in (columns if layout == "columns" else [candidate.leaves])
        ]

    def _rows(self, whole: Candidate, rows: list[Array], beside: Sequence[Candidate]) -> Iterator[Candidate]:
        name, birth = self.name(whole), whole.birth
        if len(rows) == 1:
            yield replace(
                whole, array=replace(rows[0], sources=whole.array.sources, problem=whole.array.problem)
            )
            return
        scope = Scope(name, is_row=True)
        # The rows of an array of lowpasses pair with those of the array of highpasses, and not with each other.
        role = role_of(name) if whole.meaning else None
        twins = [
            x for x in beside if x is not whole and not x.array.is_flat and len(x.array.items) == len(rows)
        ]
        parts = [
            whole.part(replace(row, problem=row.problem or whole.array.problem), f"{name}[{i}]", scope)
            for i, row in enumerate(rows)
        ]
        parts = [each for each in parts if any(x is not ZERO and getattr(x, "value", 1) for x in each.leaves)]
        is_a_series = len({len(core_of(each.taps)) for each in parts}) > 2 or (
            len(parts) > 1
            and all(x.is_evident for x in parts)
            and are_unrelated_lowpasses([x.taps for x in parts])
        )
        if (
            (role and role.band)
            or (twins and is_a_series)
            or (twins and any(self._is_a_series(x) for x in twins))
        ):
            for each in parts:
                key = birth.scope, len(rows), int(str(each.birth.label).rpartition("[")[2][:-1])
                own = self.row_scopes.setdefault(key, Scope(None))
                each.birth = each.birth._replace(scope=own)
        values = [each.taps for each in parts]
        if not whole.damage and not self.place.spec and len(parts) > 1:
            is_many_bands = are_many_bands([[tap.value for tap in each] for each in values])
            if (
                is_many_bands
                and (max(map(len, values)) > len(values) or whole.meaning or not whole.rules.is_code)
                and not are_edge_rows(values)
            ):
                for each in parts:
                    each.is_known = True
            elif are_edge_rows(values):
                self.pass_over(whole, _AT_AN_EDGE)
                return
        reasons = [why_skipped(each, bool(self.place.spec or self.place.layout)) for each in parts]
        if all(reasons) and not self._has_a_pair(parts):
            self.pass_over(whole, str(reasons[0]) if reasons else "all its numbers are 0")
            return
        is_telling = whole.meaning or any(
            not x and len(core_of(y.taps)) > 2 for x, y in zip(reasons, parts, strict=True)
        )
        is_telling = is_telling and (len(parts) <= 4 or 2 * reasons.count(None) >= len(parts))
        for each in parts:
            each.is_known = each.is_known or bool(is_telling and len(core_of(each.taps)) > 1)
            yield each

    def _is_a_series(self, candidate: Candidate) -> bool:
        rows = [x for x in candidate.value if x and isinstance(x[0], Number) and any(tap.value for tap in x)]
        return len(rows) > 1 and not candidate.damage and are_unrelated_lowpasses(rows)

    def _has_a_pair(self, parts: Sequence[Candidate]) -> bool:
        mark_partners(parts[:8], dict.fromkeys(parts, NO_EVIDENCE))
        return any(each.is_known for each in parts)


def _is_one_filter(candidate: Candidate) -> bool:
    """Whether it has no more energy than a filter with the sum 2."""
    return 100 * sum(tap.value**2 for tap in candidate.taps) < 99 or candidate.is_evident


def _is_a_mask(found: Filter) -> bool:
    """Whether these matrices are the taps of a multiwavelet: nearly orthonormal, or named and written so."""
    assert found.frame
    count, size, _ = found.frame.shape
    rows = [
        [found.taps[(k * size + r) * size + c] for k in range(count) for c in range(size)]
        for r in range(size)
    ]
    has_fractions = sum(tap.value.q > 1 for tap in found.taps) + (found.factor_square != 1) * 4 >= 4
    is_named = bool(_MASK_NAME.search(found.name) or role_of(found.name))
    return has_fractions and ((count > 2 and is_named) or are_orthonormal(rows, 2 * size, 0.1))


def are_many_bands(lists: Sequence[Sequence[fmpq]]) -> bool:
    """Lists with one number are orthogonal to anything."""
    return all(sum(map(bool, each)) > 1 for each in lists) and is_m_band(lists)
