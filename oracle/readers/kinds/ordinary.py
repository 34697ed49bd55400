"""Tells plain two-channel filters, and so spares most inputs the readers of the kinds."""

from collections.abc import Mapping, Sequence
from operator import mul

from ...model.table import MAX_FILTERS
from .offer import Offer

FEWEST_TAPS = 4  # lists of two are also lifting steps
LAGS = (2, 4, 6)
NEARLY = 1e-3  # of its energy, and of its gain


def are_ordinary(offers: Sequence[Offer]) -> bool:
    """Whether they are orthogonal filters, or lists with the labels of one bank, or mappings that hold those.

    A mapping is offered again by its own entries.
    """
    if any(isinstance(each.given, Mapping) for each in offers):
        return all(isinstance(x.given, Mapping) and are_ordinary(_entries(x.given)) for x in offers)
    if any(each.damage for each in offers):
        return False
    if not all(each.floats for each in offers):
        return all(map(_holds_orthogonal_filters, offers))
    roles = {each.role for each in offers}
    is_a_bank = len({each.stem for each in roles}) == 1 and all(each.band and each.side for each in roles)
    if is_a_bank and 1 < len(roles) == len(offers) <= MAX_FILTERS:
        return True
    return all(_is_orthogonal(each.floats or ()) for each in offers)


def _entries(mapping: Mapping[object, object]) -> list[Offer]:
    return [Offer(str(key), each) for key, each in mapping.items()]


def _holds_orthogonal_filters(matrix: Offer) -> bool:
    """In its rows, or in its columns."""
    rows = matrix.rows or []
    columns = list(zip(*rows, strict=True)) if len(set(map(len, rows))) == 1 else rows
    return bool(rows) and (all(map(_is_orthogonal, rows)) or all(map(_is_orthogonal, columns)))


def _is_orthogonal(taps: Sequence[float]) -> bool:
    even, odd, energy = abs(sum(taps[::2])), abs(sum(taps[1::2])), sum(map(mul, taps, taps))
    sizeable = sum(each * each > NEARLY * energy for each in taps)
    if sizeable < FEWEST_TAPS or abs(even - odd) > NEARLY * even:
        return False
    return all(abs(sum(map(mul, taps, taps[lag:]))) < NEARLY * energy for lag in LAGS)
