"""Signals on which transforms tend to go wrong."""

from hypothesis import strategies as st

from ...reference.errors import InputError, whole_number

MAX_LENGTH = 4096

_SMALL = st.integers(-16, 16)
# 24 bits, and far from overflow and underflow, so single precision holds them too.
_WIDE = st.builds(
    lambda digits, power: digits * 2.0**power, st.integers(-(2**23), 2**23), st.integers(-43, 0)
)


def signals(
    min_length: int = 1, max_length: int = 64, *, multiple_of: int = 1
) -> st.SearchStrategy[list[float]]:
    """Lists of floats that single precision holds exactly. Shrinks to few, small whole numbers.

    It favours the shortest lengths and those beside a power of 2, and impulses at the ends, steps, ramps,
    alternating signs, a large offset and samples of very different sizes.
    """
    whole_number("min_length", min_length, 1, MAX_LENGTH)
    whole_number("max_length", max_length, min_length, MAX_LENGTH)
    step = whole_number("multiple_of", multiple_of, 1, MAX_LENGTH)
    lengths = range(-(-min_length // step) * step, max_length + 1, step)
    if not lengths:
        raise InputError(f"no length from {min_length} to {max_length} is a multiple of {step}")
    awkward = [n for n in lengths if n in lengths[:4] or any((n + by).bit_count() == 1 for by in (-1, 0, 1))]
    return (st.sampled_from(lengths) | st.sampled_from(awkward)).flatmap(_of_length)


def _of_length(length: int) -> st.SearchStrategy[list[float]]:
    times = range(length)
    places = st.sampled_from([0, length - 1]) | st.sampled_from(times)

    def noise(values: st.SearchStrategy[float]) -> st.SearchStrategy[list[float]]:
        # Long signals repeat, because Hypothesis limits how much one example may draw.
        size = min(length, 127)
        return st.lists(values, min_size=size, max_size=size).map(lambda x: [x[n % size] for n in times])

    shapes = st.one_of(
        noise(_SMALL),
        places.map(lambda place: [n == place for n in times]),
        places.map(lambda place: [n >= place for n in times]),
        st.builds(lambda start, slope: [start + slope * n for n in times], _SMALL, _SMALL),
        st.just([(-1) ** n for n in times]),
        noise(_SMALL.map(lambda value: 2**20 + value)),
        noise(_WIDE),
    )
    return shapes.map(lambda values: [float(value) for value in values])
