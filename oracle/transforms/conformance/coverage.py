"""Which operations a run has left untested."""

from collections import Counter
from collections.abc import Sequence

from ...model.conformance import TransformResult
from .subject import Plan
from .wavelet import stationary_mode


def untested_operations(plan: Plan, results: Sequence[TransformResult]) -> dict[str, str]:
    """Each that was offered and that no result compared, with the reason."""
    untested = {}
    for op in plan.offer.listed:
        verdicts = [result.operations[op] for result in results if op in result.operations]
        if op not in plan.ops:
            untested[op] = "not asked for"
        elif results and not verdicts:
            untested[op] = f"tested only in {stationary_mode(plan) or 'periodization'}"
        elif verdicts and all(each.is_untested for each in verdicts):
            untested[op] = Counter(each.reason for each in verdicts).most_common(1)[0][0]
    return untested | dict.fromkeys(plan.offer.others, "the protocol has no such operation")
