import math
from fractions import Fraction
from operator import mul
from random import Random

import pytest
from hypothesis import given, settings, strategies as st

from support.strangers import lattice
from support.tables import ROLES, WIDE, exact, only, specs, styles, tolerance


def shapes(spec):
    """The lowpasses without their scale, order and padding."""
    lowpasses = [[abs(float(tap)) for tap in exact(spec)[role] if tap] for role in ("rec_lo", "dec_lo")]
    return [min(taps, taps[::-1]) for taps in lowpasses]


@given(specs, styles)
def test_a_rounded_bank_is_identified_and_certified(spec, style):
    result = only(style.source(style.write(spec)))
    assert result.verdict == "certified"
    # A lone B-spline belongs to many pairs, so the match need only have the filters that were given.
    given_shapes = [shapes(spec)[role in ("dec_lo", "rec_hi")] for role in style.roles]
    assert all(shape in shapes(result.match.spec) for shape in given_shapes)
    assert result.max_error <= result.tolerance
    assert result.properties["vanishing_moments"]


@given(specs, styles, st.sampled_from([-10, 10]), st.data())
def test_a_tap_moved_by_ten_tolerances_is_never_certified(spec, style, units, data):
    filters = style.write(spec)
    role = data.draw(st.sampled_from(style.roles))
    index = data.draw(st.integers(0, len(filters[role]) - 1))
    filters[role][index] = WIDE.fma(units, tolerance(filters, role, index), filters[role][index])
    result = only(style.source(filters))
    # Ten units may pass for noise in the last digit, or for a common factor. The bank is known either way.
    assert result.verdict in ("faulty", "imprecise")
    assert result.match is not None


@given(st.randoms(use_true_random=True), st.integers(1, 40), st.sampled_from([1, 2, 4]))
def test_random_numbers_are_never_certified(random, length, count):
    filters = {role: [random.uniform(-1, 1) for _ in range(length)] for role in ROLES[:count]}
    assert only(filters).verdict in ("faulty", "undecided")


@settings(max_examples=settings().max_examples // 3)
@given(st.integers(0, 2**32), st.integers(3, 6), st.integers(8, 14), st.sampled_from([0, 10**2, -(10**4)]))
def test_a_filter_is_certified_just_if_its_equations_hold_to_its_digits(seed, angles, places, units):
    random = Random(seed)
    taps = [Fraction(tap) for tap in lattice([random.uniform(0.2, 1.2) for _ in range(angles)], places)]
    unit = Fraction(1, 10**places)
    taps[random.choice([k for k, tap in enumerate(taps) if abs(tap) > 0.1])] += units * unit
    lags = [sum(map(mul, taps, taps[lag:])) - (lag == 0) for lag in range(0, len(taps), 2)]
    # If each tap is within a unit of an orthonormal filter's, no lag is off by more than this.
    holds = max(map(abs, lags)) <= unit * (2 * sum(map(abs, taps)) + len(taps) * unit)
    assert holds == (units == 0)
    verdict = only([f"{tap / unit}e-{places}" for tap in taps]).verdict
    assert verdict in (["certified"] if holds else ["faulty", "imprecise"])


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda taps: taps, {}),
        (lambda taps: taps[::-1], {"reversed": True}),
        (lambda taps: [0, 0, *taps, 0], {"shift": 2}),
        (lambda taps: [-tap for tap in taps], {"negated": True}),
        (lambda taps: [tap / math.sqrt(2) for tap in taps], {"sum": "1"}),
        (lambda taps: [tap * 2 for tap in taps], {"sum": "2*sqrt(2)"}),
        (lambda taps: [tap * 5 / math.sqrt(2) for tap in taps], {"sum": "5", "fitted": True}),
    ],
)
def test_the_convention_is_reported(change, expected):
    result = only(change([float(tap) for tap in exact("db3")["rec_lo"]]))
    usual = {"reversed": False, "negated": False, "shift": 0, "sum": "sqrt(2)", "fitted": False}
    assert result.verdict == "certified"
    assert {key: getattr(result.match.convention, key) for key in usual} == usual | expected
    assert (result.match.spec, result.match.aliases) == ("db3", ("sym3",))


@pytest.mark.parametrize("spec", ["db30", "db60", "coif12", "sym20", "bior4.12"])
def test_tails_that_round_to_zero_may_be_left_out(spec):
    taps = [f"{tap:.5f}" for tap in exact(spec)["dec_lo"]]
    while not float(taps[0]):
        taps.pop(0)
    while not float(taps[-1]):
        taps.pop()
    result = only(taps)
    assert (result.verdict, result.match.spec) == ("certified", spec)
