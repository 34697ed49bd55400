"""Which of the tables in a file that was found, and not named, are meant as wavelet filters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ....reference.catalogue import known_spec
from ...model.bands import leakage
from ...model.rows import RowTable
from ...model.survey import UnreadFile
from ...model.table import MAX_TAPS, Filter, Number, Skipped, Table
from ..code.tables.evidence import LEAK_FREE, is_a_filter, is_beyond_chance
from ..code.tables.sample import core_of, has_digits, values_of
from ..code.tables.storage import are_many_bands, are_orthonormal, mask_rows
from ..labels import Meaning, meaning_of, names_taps
from ..likeness import LIKELY_GAIN, Profile, is_likely_a_filter

ROOM_FOR_A_SLIP = 0.1
NEARBY = 2  # lines

NO_SIGN = "nothing shows that it is a wavelet filter: say so in a comment, with as="


def bears_out_a_name(taps: Sequence[Number]) -> bool:
    """Whether they are a filter with too few sizes to tell by, and yet no commonplace such as 1, 2, 1."""
    core = core_of(taps)
    if len(core) < 2:
        return False
    values = values_of(core)
    is_rare = len(core) > 3 and min(values) < 0 < max(values)
    return (is_rare or has_digits(core)) and is_a_filter(taps, is_expected=True)


@dataclass(frozen=True)
class Context:
    """What a file shows beside its lists."""

    speaks_of_wavelets: bool
    lines_of_signs: Callable[[], Sequence[range]] = list  # where the screen sees what may be a filter
    is_code: bool = False
    is_prose: bool = False  # which may quote taps in ways that no reader follows

    def sorted_out(self, item: Table | Skipped) -> Table | Skipped | UnreadFile:
        """The item if it is meant as a wavelet filter. Else why it is passed over, or its file unread."""
        if isinstance(item, Table):
            return item if self._is_meant(item) else Skipped(item.name, item.source, NO_SIGN, False)
        if not item.damaged or (not self.is_prose and self._is_damage(item)):
            return item
        if item.first_line is None and (self.lines_of_signs() or self.is_code):
            return UnreadFile(item.source.path, item.reason)
        return replace(item, damaged=False)

    def _is_meant(self, table: Table) -> bool:
        if known_spec(table.claims.name) or _shows_a_bank(table):
            return True
        if self.speaks_of_wavelets and (self.is_code or _is_shaped(table)):
            return True
        if not (any(x.band or names_taps(x.name) for x in table.filters) or isinstance(table, RowTable)):
            return False
        if any(bears_out_a_name(each.taps) for each in table.filters if not each.frame):
            return True
        lines = [tap.spot.line for each in table.filters for tap in each.taps if tap.spot]
        return (self.is_code or bool(table.geometry)) and self._has_a_sign([*lines, table.source.line], 0)

    def _is_damage(self, skipped: Skipped) -> bool:
        if self.speaks_of_wavelets and self.is_code and skipped.first_line:
            return True
        if skipped.first_line is None:  # the whole file
            return bool(self.lines_of_signs())
        is_named = self.speaks_of_wavelets and names_taps(skipped.name)
        return is_named or self._has_a_sign([skipped.first_line, skipped.source.line], NEARBY)

    def _has_a_sign(self, lines: Sequence[int | None], room: int) -> bool:
        known = list(filter(None, lines))
        return bool(known) and any(
            each.start <= max(known) + room and min(known) - room < each.stop
            for each in self.lines_of_signs()
        )


def _shows_a_bank(table: Table) -> bool:
    """By its numbers alone."""
    if any(map(_is_an_orthonormal_mask, table.filters)):
        return True
    lists = [core_of(each.taps) for each in table.filters if not each.frame and len(each.taps) <= MAX_TAPS]
    if any(map(is_beyond_chance, lists)):
        return True
    long = [each for each in lists if len(each) > 2 and has_digits(each)]
    if len(long) == len(lists) > 2 and min(map(len, long)) > len(long) and are_many_bands(long):
        return True
    profiles = [(Profile.of(x), len(x)) for x in long if leakage(values_of(x)) < LEAK_FREE]
    return any(one.is_dual_to(other) and m + n > 8 for (one, m), (other, n) in combinations(profiles, 2))


def _is_an_orthonormal_mask(found: Filter) -> bool:
    if found.frame is None or len(found.frame.shape) != 3 or len(found.frame.offset) != 1:
        return False
    count, size, _ = found.frame.shape
    is_telling = count > 2 and has_digits(found.taps)
    return is_telling and are_orthonormal(mask_rows(found.taps, size), 2 * size, ROOM_FOR_A_SLIP)


def _is_shaped(table: Table) -> bool:
    """Whether data that stands in a file on wavelets is a filter, and no signal or result."""
    if isinstance(table, RowTable) or any(
        meaning_of(x.name) is Meaning.WAVELET and x.side for x in table.filters
    ):
        return True
    return any(
        names_taps(each.name)
        if each.frame
        else is_a_filter(each.taps, is_expected=True) or _fits_its_name(each)
        for each in table.filters
    )


def _fits_its_name(found: Filter) -> bool:
    is_named = bool(found.band) or meaning_of(found.name) is Meaning.WAVELET
    return is_named and is_likely_a_filter(found.taps, LIKELY_GAIN[1])
