import math

import pytest
from hypothesis import assume, given, strategies as st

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
    assert only(style.source(filters)).verdict != "certified"


arbitrary = st.lists(st.floats(-10, 10) | st.integers(-50, 50), min_size=1, max_size=16)


@given(st.randoms(use_true_random=True), st.integers(1, 40), st.sampled_from([1, 2, 4]))
def test_random_numbers_are_never_certified(random, length, count):
    filters = {role: [random.uniform(-1, 1) for _ in range(length)] for role in ROLES[:count]}
    assert only(filters).verdict in ("faulty", "undecided")


@given(arbitrary)
def test_whatever_is_certified_has_a_zero_at_pi_or_is_orthogonal(taps):
    assume(any(taps))
    if only(taps).verdict != "certified":
        return
    taps = [tap / max(map(abs, taps)) for tap in taps]
    lags = [sum(a * b for a, b in zip(taps, taps[lag:], strict=False)) for lag in range(2, len(taps), 2)]
    gains = abs(sum(taps)), abs(sum(taps[::2]) - sum(taps[1::2]))
    assert min(gains) < 0.01 or max(map(abs, lags)) < 0.01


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
