"""How far a table is from its match, to be held against the `drift` of the match's family."""

from ..model.results import Result


def share_off(result: Result, filters: int | None = None) -> float:
    """The largest error in the first so many filters, as a share of the largest tap of its filter."""
    return max(
        float(max(tap.distance for tap in each.taps) / max(abs(tap.exact) for tap in each.taps))
        for each in result.taps[:filters]
    )
