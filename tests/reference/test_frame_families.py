"""The tight frames of the catalogue, against mpmath."""

import mpmath
import pytest

from support import frames
from wavecert.oracle import InputError, build


@pytest.fixture(autouse=True)
def _digits():
    with mpmath.workdps(60):
        yield


def farthest(ours, theirs):
    return max(abs(x - y) for x, y in zip(ours, theirs, strict=True))


@pytest.mark.parametrize("order", [1, 2, 5, 11, 24])
def test_the_framelets_are_krawtchouk_polynomials(order):
    ours = build(f"ron-shen:order={order}", digits=45).mpf().values()
    assert max(map(farthest, ours, frames.ron_shen(order))) < 1e-44


@pytest.mark.parametrize(("zeros", "moments"), [(2, 1), (3, 2), (5, 3), (7, 2), (9, 8), (13, 5), (20, 19)])
def test_a_double_density_frame_has_its_lowpass_and_is_tight(zeros, moments):
    rows = list(build(f"double-density:zeros={zeros},moments={moments}", digits=45).mpf().values())
    assert farthest(rows[0][: zeros + moments], frames.double_density_lowpass(zeros, moments)) < 1e-43
    length = len(rows[0])
    for phase in (0, 1):
        for lag in range(length):
            total = sum(row[n] * row[n + lag] for row in rows for n in range(phase, length - lag, 2))
            assert abs(total - (lag == 0)) < 1e-43
    for row in rows[1:]:
        sums = (sum(x * (mpmath.mpf(k) / length) ** n for k, x in enumerate(row)) for n in range(moments))
        assert max(map(abs, sums)) < 1e-43


def test_selesnicks_lowpass_in_closed_form():
    taps = build("double-density:zeros=3,moments=2", sum=1).arrays()["p"]
    assert (16 * taps).tolist() == [3, 8, 6, 0, -1, 0]


@pytest.mark.parametrize(
    ("spec", "reason"),
    [
        ("ron-shen:order=25", "from 1 to 24"),
        ("double-density:zeros=21,moments=2", "from 2 to 20"),
        ("double-density:zeros=3,moments=3", "db3"),
    ],
)
def test_what_is_beyond_a_family_is_refused(spec, reason):
    with pytest.raises(InputError, match=reason):
        build(spec)
