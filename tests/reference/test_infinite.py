"""The second route is mpmath's unproved quadrature of the textbook responses."""

import mpmath
import pytest
from flint import arb, ctx

from wavecert.oracle import build, families
from wavecert.reference import InputError
from wavecert.reference.classical.infinite import battle_lemarie, meyer

RAMPS = {
    1: lambda x: x,
    3: lambda x: x**2 * (3 - 2 * x),
    5: lambda x: x**3 * (10 - 15 * x + 6 * x**2),
    7: lambda x: x**4 * (35 - 84 * x + 70 * x**2 - 20 * x**3),
}


def taps_of(spec):
    return [mpmath.mpf(tap) for tap in build(spec, digits=30, sum=1).decimals()["rec_lo"]]


@pytest.mark.parametrize("ramp", RAMPS)
@mpmath.workdps(35)
def test_meyer(ramp):
    taps, third = taps_of(f"meyer:ramp={ramp},taps=41"), mpmath.pi / 3

    def response(w):
        return mpmath.cos(mpmath.pi / 2 * RAMPS[ramp](max(w / third - 1, 0)))

    for n in (0, 1, 20):
        tap = mpmath.quad(lambda w, n=n: response(w) * mpmath.cos(n * w), mpmath.linspace(0, 2 * third, 5))
        assert abs(taps[20 + n] - tap / mpmath.pi) < 1e-29
        assert taps[20 - n] == taps[20 + n]


@pytest.mark.parametrize("degree", [1, 2, 3])
@mpmath.workdps(35)
def test_battle_lemarie(degree):
    """Mallat's form: the root of S(w) / (4^m S(2w)), with S(w) the sum of (w + 2 pi k)^-2m."""
    length, power = 20 + degree % 2, 2 * degree + 2
    taps = taps_of(f"battle-lemarie{degree}:taps={length}")

    def total(turns):
        return mpmath.zeta(power, turns) + mpmath.zeta(power, 1 - turns)

    # The midpoint rule converges geometrically.
    turns = [mpmath.mpf(2 * k + 1) / 480 for k in range(120)]
    responses = [mpmath.sqrt(total(t) / total(2 * t) / 2**power) for t in turns]
    for index in (0, 9, 10, length - 1):
        time = 2 * index - length + 1
        tap = sum(r * mpmath.cospi(time * t) for t, r in zip(turns, responses, strict=True)) / 120
        assert abs(taps[index] - tap) < 1e-27


@pytest.mark.parametrize(
    ("module", "degree"), [(meyer, 7), (meyer, 1), (battle_lemarie, 1), (battle_lemarie, 6)]
)
@pytest.mark.parametrize("bits", [1, 12, 40])
def test_a_coarse_rule_still_encloses_the_taps(module, degree, bits):
    """The arithmetic is far finer than the rule, so only the proved error term can make this hold."""
    with ctx.workprec(400):
        coarse, fine = (module.taps_from_centre(degree, 12, each) for each in (bits, 300))
        assert all(one.contains(other) for one, other in zip(coarse, fine, strict=True))
        assert all(one.rad() < 10**4 * arb(2) ** -bits for one in coarse)


@mpmath.workdps(35)
def test_a_long_cut_is_orthogonal():
    taps = taps_of("battle-lemarie1:taps=201")
    sums = [mpmath.fdot(taps[: len(taps) - lag], taps[lag:]) for lag in (0, 2, 8)]
    assert max(abs(sums[0] - 0.5), abs(sums[1]), abs(sums[2]), abs(sum(taps) - 1)) < 1e-28


def test_a_half_is_the_taps_from_the_centre():
    assert taps_of("battle-lemarie1:part=half") == taps_of("battle-lemarie1")[11:23]


@pytest.mark.parametrize("spec", ["meyer:ramp=4", "meyer:taps=2000", "battle-lemarie", "battle-lemarie16"])
def test_limits(spec):
    with pytest.raises(InputError, match=spec.partition(":")[0]):
        build(spec)


def test_they_are_listed():
    assert {"battle-lemarie", "meyer"} <= {family.name for family in families()}
