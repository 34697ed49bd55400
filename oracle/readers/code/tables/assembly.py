"""From the lists of a program to tables. Lists pair only within their scope, call, or row of parallel arrays."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ....model.rows import has_rows
from ....model.table import Number, Table
from ...arrays import read_arrays
from ...banks import tables_from
from ...claims import with_claims
from ...labels import Labelled, Scope, Way
from ...location import Location
from ...matrices import MATRIX_NESTING, matrix_tables
from ...syntax.tokens import looks_rounded
from ..languages.language import Language
from ..running.frame import Claim
from ..running.ledger import Ledger
from ..running.values import ZERO
from ..source import Program, Source
from .candidates import Candidate, candidates_in, numerals_of
from .repeats import without_repeats
from .triage import is_worth_a_look, mark_partners, why_skipped
from .unpacking import Unpacking, are_many_bands


def tables_of(
    ledger: Ledger, program: Program, language: Language, place: Location
) -> tuple[list[Table], list[Candidate]]:
    """The tables, and all lists that are accounted for. Those that are not judged go to `place.skipped`."""
    found = sorted(ledger.found, key=lambda each: each.birth.start)
    candidates = [x for each in found for x in candidates_in(each, language.rules)]
    has_single_rows = has_rows(place.spec)
    candidates = [
        x
        for x in candidates
        if is_worth_a_look(x) or (has_single_rows and x.leaves and not x.damage) or _is_numbered_square(x)
    ]
    numerals = _Numerals({x.end: x.text for x in program.numerals if looks_rounded(x.text)})
    for each in candidates:
        each.numerals = numerals
    assembly = _Assembly(program.source, place)
    kept = []
    for each, reason in without_repeats(candidates):
        assembly.pass_over(each, reason) if reason else kept.append(each)
    tables = assembly.as_claimed(kept) if place.nesting else assembly.tables(kept)
    return _with_claims(tables, ledger.claims, program.source, place), candidates


class _Numerals(dict[int, Number]):
    """Parses a numeral only when it is asked for."""

    def __init__(self, texts: dict[int, str]) -> None:
        super().__init__()
        self.texts = texts

    def __contains__(self, end: object) -> bool:
        if isinstance(end, int) and end in self.texts:
            self.update(numerals_of({end: self.texts.pop(end)}))
        return super().__contains__(end)


def _is_numbered_square(candidate: Candidate) -> bool:
    """A matrix tap may be all zeros."""
    return not candidate.array.is_flat and (candidate.birth.label or "").rstrip("]")[-1:].isdecimal()


def _with_claims(
    tables: list[Table], claims: Sequence[Claim], source: Source, place: Location
) -> list[Table]:
    """Each with the claims of the braces that its taps stand in, the innermost first."""
    for claim in sorted(
        {(x.start, x.end): x for x in claims}.values(), key=lambda each: each.end - each.start
    ):
        braces = source.spot(claim.start, claim.end)
        inside = [
            i
            for i, table in enumerate(tables)
            if any(
                braces.start <= tap.spot.start < braces.end
                for x in table.filters
                for tap in x.taps
                if tap.spot
            )
        ]
        for i, table in zip(
            inside, with_claims([tables[i] for i in inside], claim.stated, place), strict=True
        ):
            tables[i] = table
    return tables


class _Assembly(Unpacking):
    def error(self, candidate: Candidate) -> Any:
        damage = candidate.damage
        return damage and self.place.error(
            damage.cause, self.source.line_at(damage.at or candidate.birth.start)
        )

    def tables(self, candidates: Sequence[Candidate]) -> list[Table]:
        scopes: dict[Scope, list[Candidate]] = {}
        for each in candidates:
            scopes.setdefault(each.birth.scope, []).append(each)
        tables, lists = [], dict[Scope, list[Candidate]]()
        for alike in scopes.values():
            masks, rest = self.masks(self.unflattened(alike))
            tables += masks
            for each in (x for candidate in rest for x in self.flat_lists(candidate, rest)):
                lists.setdefault(each.birth.scope, []).append(each)
        return tables + [table for scope, alike in lists.items() for table in self._banks(scope, alike)]

    def _banks(self, scope: Scope, candidates: list[Candidate]) -> list[Table]:
        reasons = {each: why_skipped(each, self.place.spec is not None) for each in candidates}
        if any(reasons.values()):
            _mark_many_bands(candidates, reasons)
        mark_partners(candidates, reasons)
        kept = [each for each in candidates if each.is_known or reasons[each] is None]
        for each in candidates:
            if each.is_known or reasons[each] is None:
                continue
            self.pass_over(each, str(reasons[each]))
        # The lists of a call or of a matrix have no names, so that two or four of them are one bank.
        is_one_row = scope.is_row and all(
            x.birth.is_hint or (x.birth.label and x.birth.label.endswith("]")) for x in kept
        )
        ways: dict[Way, Scope] = {}
        lists = []
        for each in kept:
            birth = each.birth
            own = ways.setdefault(birth.way, replace(scope, way=birth.way))
            label = birth.label or (self.place.name if each.rules.is_code else None)
            label = None if is_one_row and (len(kept) > 1 or not birth.is_hint) else label
            taps = each.taps[: max((i + 1 for i, x in enumerate(each.leaves) if x is not ZERO), default=0)]
            offset = min(each.array.first or 0, 0)
            lists.append(
                Labelled(
                    label,
                    taps,
                    self.line(each),
                    offset,
                    self.error(each),
                    own if label else None,
                    birth.is_hint,
                )
            )
        return tables_from(
            lists, replace(self.place, name=scope.name) if is_one_row and scope.name else self.place
        )

    def as_claimed(self, candidates: Sequence[Candidate]) -> list[Table]:
        """The spec says how deep the lists of one filter are."""
        place, kept = self.place, []
        assert place.nesting
        for each in candidates:
            is_a_row = not each.birth.is_hint and self.name(each).rstrip("]")[-1:].isdecimal()
            reason = None if is_a_row or not each.array.is_flat else why_skipped(each, True)
            self.pass_over(each, reason) if reason else kept.append(each)
        if error := next(filter(None, map(self.error, kept)), None):
            raise error
        if not kept:
            return []
        if has_rows(place.spec):
            from ...edge_objects import read_named_rows

            return read_named_rows([(each.birth.label, each.value) for each in kept], place)
        if place.nesting == MATRIX_NESTING:
            tables, rest = matrix_tables(list(map(self.entry, self.unflattened(kept))), place)
            if not rest:
                return tables
        if len(kept) == 1:
            return read_arrays(kept[0].value, replace(place, name=self.name(kept[0])), *place.nesting)
        if place.nesting[0] > 1 and all(each.array.is_flat for each in kept):
            return read_arrays([each.value for each in kept], place, *place.nesting)
        named = {each.birth.label or f"{place.name}[{i}]": each.value for i, each in enumerate(kept)}
        if len(named) < len(kept):
            raise place.error("a name appears twice: rename one list")
        return read_arrays(named, place, *place.nesting)


def _mark_many_bands(candidates: Sequence[Candidate], reasons: dict[Candidate, str | None]) -> None:
    """The bandpass filters of a bank with more than two bands show what they are only together."""
    series: dict[str, list[Candidate]] = {"": list(candidates)}
    for each in candidates:
        series.setdefault((each.birth.label or "").rstrip("0123456789]") + "#", []).append(each)
    for alike in series.values():
        lists = (
            [[tap.value for tap in each.taps] for each in alike if not each.damage]
            if 2 < len(alike) <= 64
            else []
        )
        is_telling = lists and (any(each.meaning for each in alike) or min(map(len, lists)) > len(lists))
        if is_telling and len(lists) == len(alike) and are_many_bands(lists):
            for each in alike:
                each.is_known = True
