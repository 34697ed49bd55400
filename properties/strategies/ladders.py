"""Ladders of lifting steps with rational weights."""

from flint import fmpq
from hypothesis import strategies as st

from ...reference.errors import whole_number
from ...reference.lifting.ladder import KINDS, Ladder, Step, centred_first

MAX_STEPS = 32

# Never 0, and the simplest first, since Hypothesis shrinks towards the start.
_WEIGHTS = st.builds(fmpq, st.sampled_from([1, -1, 3, -3, 5, -5, 9, -9]), st.sampled_from([2, 4, 8, 16, 3]))


def ladders(max_steps: int = 4, *, symmetric: bool = False) -> st.SearchStrategy[Ladder]:
    """Exact ladders of alternating steps, with gains that are not zero. Shrinks to two steps.

    All reconstruct, and hardly any has a vanishing moment.
    """
    halves = st.lists(_WEIGHTS, min_size=1, max_size=2 if symmetric else 4)
    most = whole_number("max_steps", max_steps, 2, MAX_STEPS)
    steps = st.lists(st.tuples(st.integers(-2, 2), halves), min_size=2, max_size=most)

    def ladder(phase: int, drawn: list[tuple[int, list[fmpq]]], low: fmpq, high: fmpq) -> Ladder:
        own = [Step(KINDS[n % 2], first, taps) for n, (first, taps) in enumerate(drawn, phase)]
        if symmetric:
            own = [Step(kind, centred_first(kind, 2 * len(x)), [*x, *x[::-1]]) for kind, _, x in own]
        return Ladder.from_steps(own, (low, high))

    return st.builds(ladder, st.integers(0, 1), steps, _WEIGHTS, _WEIGHTS)
