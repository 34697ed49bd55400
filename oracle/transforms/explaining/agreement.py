"""Says how well a reading that fits agrees with the output, and what it has to assume."""

from ...base.figures import counted
from ...model.explanation import Agreement
from ..schemes.enclosure import peak
from .confirming import Causes, Comparison


def agreement_of(comparison: Comparison, causes: Causes) -> Agreement:
    """Of a reading whose errors these causes account for."""
    # Where the print is finer than a double's rounding, its last digits are not tested.
    is_coarse = comparison.tolerances(()) < 2 * comparison.printing
    if not causes and (is_coarse | (comparison.errors <= comparison.printing)).all():
        return Agreement(None)
    is_doubtful = "signal" in causes and comparison.has_a_coarse_signal
    reasons = {
        "double": "double precision holds no more",
        "taps": "the program's table of taps is right to about so many",
        "signal": "the signal is itself rounded",
        "single": "the program computes in single precision"
        if comparison.are_singles
        else "the program rounds its taps or its sums about as single precision does",
    }
    causes = causes or ("double",)
    why = ", and ".join(reasons[cause] for cause in causes)
    reason = f"it agrees to {counted(comparison.digits, 'digit')}, {'if' if is_doubtful else 'since'} {why}"
    if is_doubtful:
        misses = comparison.misses(tuple(cause for cause in causes if cause != "signal"))
        reason += (
            ". Warning: the signal has fewer digits than its bands. If it is exact as given, this reading "
            f"does not fit: it misses {int(misses.sum())} of {counted(len(misses), 'value')}, "
            f"by up to {peak(comparison.errors):.2g}"
        )
    elif {"signal", "single"} & set(causes):
        reason += f". Values are off by up to {peak(comparison.errors):.2g}, and so small a typo goes unseen"
    return Agreement(comparison.digits, causes, reason)
