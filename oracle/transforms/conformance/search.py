"""Cases that Hypothesis makes up, to go on where the fixed suite ends."""

import zlib
from functools import cache
from importlib.util import find_spec
from tempfile import TemporaryDirectory
from typing import Any

from .cases import IMAGE_OPS, SHORT_FILTER, TransformCase

POOL = 240
LONGEST_SIGNAL = 80


def can_search() -> bool:
    """Whether Hypothesis is installed."""
    return find_spec("hypothesis") is not None


def searched(name: str, ops: tuple[str, ...], length: int, count: int) -> list[TransformCase]:
    """A stretch of one pool that depends on the name, so that wavelets and modes get different cases."""
    if not count:
        return []
    usable = [op for op in ops if length <= SHORT_FILTER or op not in IMAGE_OPS]
    pool, start = _pool(max(count, POOL)), zlib.crc32(name.encode(errors="replace"))
    cases = []
    for number in range(start, start + count):
        values, size, rows, level = pool[number % len(pool)]
        op = usable[number % len(usable)]
        shape = (rows, 1 + size % 9) if op in IMAGE_OPS else (size,)
        cases.append(TransformCase(op, shape, tuple(values), level if op.startswith("wave") else 1))
    return cases


@cache
def _pool(count: int) -> list[tuple[list[float], int, int, int]]:
    """Drawn once, since drawing a case costs more than trying it. The seed is fixed."""
    from hypothesis import (
        HealthCheck,
        Phase,
        Verbosity,
        configuration,
        given,
        seed,
        settings,
        strategies as st,
    )

    samples = st.integers(-9, 9).map(float) | st.floats(-1e12, 1e12)
    sizes = st.integers(1, LONGEST_SIGNAL) | st.sampled_from([2, 4, 8, 16, 32, 64])
    drawn = []

    @seed(0)
    @settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(st.tuples(st.lists(samples, min_size=2, max_size=12), sizes, st.integers(1, 9), st.integers(1, 4)))
    def draw(case: tuple[list[float], int, int, int]) -> None:
        drawn.append(case)

    # Hypothesis would leave its caches in the working directory.
    storage = configuration.storage_directory(intent_to_write=False)
    home: Any = getattr(storage, "path", storage)  # older releases give the path itself
    with TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)
        try:
            draw()
        finally:
            configuration.set_hypothesis_home_dir(home)
    return drawn
