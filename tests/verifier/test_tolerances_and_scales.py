"""The verifier's rules for digits and scales, on the examples of the manual and beside the kernel's."""

from contextlib import nullcontext
from fractions import Fraction

import pytest
from flint import fmpq

from wavecert.oracle import recheck
from wavecert.oracle.kernel import scales
from wavecert.oracle.recheck import SINGLE, ZERO, Filter, Rejected, Tap

F = Fraction


def tap(value, exact=0, tolerance=0, radius=0, place=(0,), text=None):
    return Tap(place, text or str(value), F(value), F(tolerance), F(exact), F(radius))


def filter_of(*taps, floats=None, square=1, is_fitted=False, factor=1, **given):
    given |= {"name": "f", "factor_squared": str(factor), "float_format": floats}
    return Filter.of({"stands_alone": False} | given, {}, list(taps), F(square), is_fitted)


def raising(words):
    return pytest.raises(Rejected, match=words) if words else nullcontext()


@pytest.mark.parametrize(
    ("texts", "plain", "lenient"),
    [
        ("0.125 -0.5 0", "1e-3 1e-3 1e-3", None),
        ("12.5 0.00125 0.0100", "0.1 1e-5 1e-4", None),
        ("1.25e2 +3e-1", "1 1e-1", None),
        ("100 20", "1 1", None),
        ("1/3 2 0.25 0", "0 0 0.01 0", None),
        ("1/3 2/3", "0 0", None),
        ("sqrt(2)/2 3 0.5", "0 1 0.1", None),
        ("0.1234 -0.123 -0.12", "1e-4 1e-4 1e-4", "1e-4 1e-3 1e-3"),
        ("+0.1234 -0.120", "1e-4 1e-4", "1e-4 1e-3"),
        ("0.1234 -0.1234 0.12", "1e-4 1e-4 1e-4", None),
        ("0.1234 0.12", "1e-4 1e-4", None),
        (f"0.{'1' * 20} 0.{'1' * 18} 0.{'1' * 17}", "1e-20 1e-20 1e-20", "1e-20 1e-18 1e-20"),
        (f"0.{'1' * 20} 0.{'1' * 17}0", "1e-20 1e-20", "1e-20 1e-18"),
        ("0.100000001 0.5", "1e-9 1e-9", f"1/{2**27} 1/{2**24}"),
        ("0.33333334 0.5", "1e-8 1e-8", f"1/{2**25} 1/{2**24}"),
        ("0.50195312 0.5", "1e-8 1e-8", f"1/{2**24} 1/{2**24}"),
        ("0.33333335 0.5", "1e-8 1e-8", None),
        ("0.33333333 0.5", "1e-8 1e-8", None),
        ("0.100000002 0.5", "1e-9 1e-9", None),
        ("0.1000000015 0.5", "1e-10 1e-10", None),
        ("0.5000001 0.5", "1e-7 1e-7", None),
    ],
)
def test_what_the_digits_promise(texts, plain, lenient):
    taps = [tap("0.7" if "sqrt" in x else x, text=x) for x in texts.split()]
    for is_lenient, due in ((False, plain), (True, lenient or plain)):
        units = recheck.promised(taps, is_lenient)
        assert [units[x] for x in texts.split()] == list(map(F, due.split()))


def test_a_filter_that_stands_alone_has_its_own_digits():
    filters = [filter_of(tap("0.125")), filter_of(tap("0.5")), filter_of(tap("0.5"), stands_alone=True)]
    assert list(recheck.units_of(filters)) == [[F("0.001")], [F("0.001")], [F("0.1")]]


def test_leniency_is_of_the_whole_table():
    filters = [filter_of(tap("0.1234"), lenient=True), filter_of(tap("-0.123"))]
    assert list(recheck.units_of(filters)) == [[F("0.0001")]] * 2


@pytest.mark.parametrize(
    ("value", "ulp"), [(1, 2**-23), (-1.99, 2**-23), (2, 2**-22), (0.75, 2**-24), (1e-40, 2**-149), (0, 0)]
)
def test_an_ulp_is_that_of_ieee_754(value, ulp):
    assert recheck.ulp(F(value), SINGLE) == ulp


FLOOR, TINY, UNIT = F(4, 2**23), F(1, 10**9), F(1, 10**14)


@pytest.mark.parametrize(
    ("small", "options", "is_definite", "due"),
    [
        (tap(0, TINY), {}, True, (0, 0)),
        (tap(0, TINY), {"is_fitted": True}, True, (0, UNIT)),
        (tap(0, TINY / 3), {}, True, (UNIT, UNIT)),
        (tap(0, TINY, radius=UNIT), {}, True, (UNIT, UNIT)),
        (tap(0, -TINY), {"floats": SINGLE}, True, (TINY / 1000, TINY / 1000)),
        (tap(0, TINY), {"floats": SINGLE}, False, (TINY / 1000, FLOOR)),
        (tap(0, TINY, radius=TINY), {"floats": SINGLE}, True, (FLOOR, FLOOR)),
        (tap(0, "0.5"), {"floats": SINGLE}, True, (FLOOR, FLOOR)),
    ],
)
def test_the_range_of_a_tolerance(small, options, is_definite, due):
    own = filter_of(tap(-1, -1), small, **options)
    assert recheck.allowed_tolerances(own, [UNIT] * 2, None, is_definite)[1] == due
    assert recheck.allowed_tolerances(own._replace(factor=F(4)), [UNIT], 3, True) == [(F(1, 2000),) * 2]


@pytest.mark.parametrize(
    ("own", "floats", "blur", "words"),
    [
        (tap(9, 1, "0.5"), None, 0, ""),
        (tap(9, 1, "0.49"), None, 0, "narrower"),
        (tap(9, 1, "0.49"), None, F(1, 10**50), ""),
        (tap(9, "8.9", "0.1"), None, 0, ""),
        (tap(9, 9, "2.000002"), None, 0, ""),
        (tap(9, 9, "2.000003"), None, 0, "wider"),
        (tap(9, 9, "-0.5"), None, 0, "wider"),
        (tap(9, 9, 9), None, 1, ""),
        (tap(9, 9, 99, text="sqrt(81)"), None, 0, ""),
        (tap("9.001", 9, 1, text="9.002"), None, 0, "that was printed"),
        (tap("9.001", 9, 1, text="9.002"), SINGLE, 0, ""),
        (tap("9.004", 9, 1, text="9.002"), SINGLE, 0, "that was printed"),
        (tap("9.01", 9, 1, text="9.02"), SINGLE, 0, "that was printed"),
        (tap(9, 9, 1, text="9.5"), {"bits": 24, "min_exponent": 99}, 0, "that was printed"),
        (tap("-99.99", 9, 1, text="-100"), SINGLE, 0, ""),
        (tap("0.995", 9, 1, text="1"), SINGLE, 0, ""),
        (tap(9, 9, 1, text="9.00000012"), SINGLE, 0, ""),
    ],
)
def test_a_stated_tolerance_is_held_to_its_range(own, floats, blur, words):
    with raising(words):
        assert recheck.check_tolerances(filter_of(own, floats=floats), [(F(1), F(2))], blur) is None


@pytest.mark.parametrize(
    ("verdict", "error", "radius", "tolerance", "words"),
    [
        ("certified", 1, 1, 2, ""),
        ("certified", 1, "1.01", 2, "beyond"),
        ("certified", 0, 0, "10.00001", ""),
        ("certified", 0, 0, "10.00002", "above"),
        ("imprecise", 2, 0, 2, ""),
        ("imprecise", "1.99", 0, 2, "no tap is off"),
        ("imprecise", 99, 0, 11, "above"),
        ("undecided", 3, 1, 2, ""),
        ("undecided", "3.01", 1, 2, "proved to be off"),
        ("undecided", 99, 0, 10, ""),
        ("undecided", 99, 0, 10 / F("1.000001"), "proved to be off"),
        ("undecided", 99, 0, "9.99", "proved to be off"),
    ],
)
def test_a_verdict_suits_the_errors(verdict, error, radius, tolerance, words):
    with raising(words):
        own = filter_of(tap(10**4, 10**4), tap(error, 0, tolerance, radius))
        assert recheck.check_accuracy(verdict, [own]) is None


def with_errors(*errors, tolerance=1, **options):
    """Taps near 1/3, 2/3, ..., with errors and tolerances in units of 1e-12."""
    exact = [F(k + 1, 3) + F(1, 7000) for k in range(len(errors))]
    values = [x + F(error) / 10**12 for x, error in zip(exact, errors, strict=True)]
    return filter_of(
        *(tap(a, b, F(tolerance) / 10**12) for a, b in zip(values, exact, strict=True)), **options
    )


@pytest.mark.parametrize(
    ("own", "is_matched", "words"),
    [
        (with_errors(16, 0, 0), True, ""),
        (with_errors(17, 1, 0), True, "stand far out"),
        (with_errors(17, 0, 0), False, ""),
        (with_errors(17, 0), True, ""),
        (with_errors(17), True, ""),
        (with_errors(17, 0, 0, floats={"bits": 40, "min_exponent": -99}), True, ""),
        (with_errors(34, 0, 0, tolerance=2), True, "stand far out"),
        (with_errors(-99, 0, 0, floats={"bits": 43, "min_exponent": -99}), True, "stand far out"),
        (with_errors(17, 0, 0, floats={"bits": 43, "min_exponent": -99}), True, "stand far out"),
        (filter_of(tap(3, 3), tap(-3, -3), tap("1/9", "0.111")), True, ""),
        (filter_of(tap("1.25", "1.25"), tap(0, "0.001", place=None)), True, ""),
        (filter_of(tap("1/1", 1), tap(0), tap(F(11184811, 2**25), F(1, 3))), True, ""),
        (filter_of(tap("1/1", 1), tap(0), tap(F(11184809, 2**25), F(1, 3))), True, "stand far out"),
        (with_errors(200, 2, 0), True, ""),
        (with_errors(201, 2, 0), True, "stand far out"),
        (with_errors(999, 999, *[2] * 7), True, ""),
        (with_errors(999, 999, *[2] * 8), True, "stand far out"),
        (with_errors(99, 99, *[0] * 8), True, ""),
        (with_errors(999, 999, 999, *[2] * 11), True, ""),
        (filter_of(tap(1, 1), tap(1, 1), tap("1/9", "0.111"), tap("1/3", "0.333")), True, ""),
        (filter_of(tap(3, 3), tap(4, 4), tap("4/1000", 0)), True, "stand far out"),
        (filter_of(tap(3, 3), tap("-3/1000", 0)), True, ""),
        (filter_of(tap(3, 3), tap("-301/100000", 0)), True, "more than 1/1000"),
        (filter_of(tap(3, 3), tap(4, 4), tap("51/10000", 0)), False, ""),
        (filter_of(tap(3, 3), tap(4, 4), tap("52/10000", 0)), False, "more than 1/1000"),
        (filter_of(tap("3/1", 3), tap(0, "1e-9", place=None)), True, "a tap is missing"),
        (filter_of(tap("3/1", 3), tap(0, "1e-9", place=None)), False, ""),
        (filter_of(tap("3/1", 3), tap(0, "1e-9", "1e-9", place=None)), True, ""),
        (filter_of(tap("1.25", "1.25"), tap(0, "0.01", place=None)), True, "a tap is missing"),
        (filter_of(tap("1.25", "1.25"), tap(0, "0.01", place=None), is_fitted=True), True, ""),
        (filter_of(tap("1/1", 1), tap("0.123456789", "0.123456789"), tap("0.333", F(1, 3))), True, ""),
        (filter_of(tap("1/1", 1), tap("0.123456789", "0.123456789"), tap("0.33", F(1, 3))), True, "1/1000"),
        (filter_of(tap("1/1", 1), tap("1/2", "1/2"), tap(F(11184811, 2**25), F(1, 3))), True, ""),
    ],
)
def test_an_imprecise_table_has_no_slip(own, is_matched, words):
    with raising(words):
        assert recheck.check_no_slip([own], is_matched) is None


SQUARES = [
    F(base) * F(2) ** n * off
    for base in (
        1,
        3,
        9,
        27,
        81,
        F(1, 3),
        F(1, 27),
        F(1, 81),
        63**2,
        127**2,
        129**2,
        100**2,
        10**12,
        5**10 * 9,
    )
    for n in (-9, -1, 0, 1, 8)
    for off in (1, F(1019, 1000), F(50, 51), F(13, 10))
]


@pytest.mark.parametrize("dilation", [2, 3, 4, 8])
@pytest.mark.parametrize("is_fixed_point", [False, True])
def test_customary_scales_are_the_kernels(dilation, is_fixed_point):
    for square in SQUARES:
        own = fmpq(*square.as_integer_ratio())
        due = scales.ratio(own, scales.nearest_customary(own, dilation, is_fixed_point))
        given = filter_of(tap(1, 1), tap(1 if is_fixed_point else "0.5"), square=square)
        assert str(recheck.from_customary(given, dilation)) == str(due)


def test_full_scales_are_the_kernels():
    for square in [*SQUARES, *(F(10) ** (2 * n) for n in (*range(210), 3000)), F(127**2 + 2), F(127**2, 3)]:
        due = scales.full_scale(fmpq(*square.as_integer_ratio())) or 0
        assert recheck.full_scale(filter_of(tap(1, 1), square=square)) == int(due)
        assert recheck.full_scale(filter_of(tap(1, 1), tap("0.5"), square=square)) == 0


@pytest.mark.parametrize(
    ("value", "square", "hides"),
    [(1, 1, False), (1, "1.019", True), (1, "1.0191", False), (1, 255**2, False), (1, 257**2, True),
     ("0.5", 257**2, False)],
)  # fmt: skip
def test_a_scale_just_off_a_customary_one_may_hide_a_wrong_tap(value, square, hides):
    assert recheck.hides_a_wrong_tap(filter_of(tap(1, 1), tap(value), square=square), 3) == hides


@pytest.mark.parametrize(
    ("gain", "fitted", "due"),
    [("1", "", True), ("1.0001", "", False), ("0.999", "", False), ("1.02", "b", True), ("1.021", "b", False),
     ("1.02", "a", True), ("1.0404", "ab", True), ("1.041", "ab", False), ("0.97", "ab", True)],
)  # fmt: skip
def test_a_fitted_gain_is_known_to_the_tolerance(gain, fitted, due):
    side = [
        filter_of(tap(4, 4, "0.04"), tap(0, 0, ZERO), square=3 * F(x) ** 2, is_fitted=name in fitted)
        for name, x in (("a", 1), ("b", gain))
    ]
    assert recheck.have_one_gain(side) == due


@pytest.mark.parametrize(
    ("name", "equation", "is_highpass", "residual", "limit"),
    [
        # 2 (-5) + (-3) 7, against 2 t + t (5 + t) + 3 t + t (7 + t), which is 31 at t = 1.5436.
        ("orthogonality", {"lag": 1}, False, 31, "1.5436"),
        ("vanishing_moments", {"moment": 0}, False, 7, "7/4"),
        ("vanishing_moments", {"moment": 0}, True, 1, "1/4"),
        ("vanishing_moments", {"moment": 1}, True, 13, "13/8"),
        ("vanishing_moments", {"moment": 2}, False, 47, "47/20"),
    ],
)
def test_a_residual_refutes_up_to_what_the_tolerance_can_change(name, equation, is_highpass, residual, limit):
    outcome = {"status": "refuted", "order": 0, "dual_order": 2}
    for room, stated, words in (
        (F(limit) - F(1, 1000), residual, ""),
        (F(limit) + F(name == "orthogonality", 1000), residual, "does not refute"),
        (0, residual - F(1, 1000), "does not refute"),
    ):
        own = filter_of(*(tap(x, x, room) for x in (2, -3, -5, 7)))._replace(
            placed={"alternating": is_highpass}
        )
        with raising(words):
            assert recheck.check_refutation(name, outcome, equation | {"residual": str(stated)}, own) is None


@pytest.mark.parametrize(
    ("text", "due"),
    [("-1.250e-3", ("1e-5", 3)), ("0.00", (0, 0)), ("1/8", (0, 0)), ("sqrt(2)", (0, 0)), ("120", (1, 3))],
)
def test_the_last_place(text, due):
    assert recheck.last_place(text) == (F(due[0]), due[1])


def test_the_largest_tap_is_the_exact_one_if_there_is_any():
    taps = tap(-7, -2, radius=1), tap(1, 1)
    assert (filter_of(*taps).largest, filter_of(*taps, square=0).largest) == (3, 7)


def test_a_lenient_tolerance_is_only_for_a_table_that_it_passes():
    with raising("lenient"):
        recheck.check_tolerances(filter_of(tap(9, 1, 1), lenient=True), [(F(1), F(2))], ZERO)


@pytest.mark.parametrize(
    ("taps", "words"),
    [
        ([tap(9, 9, text="sqrt(81)"), tap(0, "9e-50")], ""),
        ([tap(9, 9, text="sqrt(81)"), tap(0, "10e-50")], "farther"),
        ([tap(9, 9, text="sqrt(81)"), tap(-2, F(-2) + F("2e-50"))], ""),
        ([tap(9, 9, text="sqrt(81)"), tap(-2, F(-2) + F("3e-50"))], "farther"),
        ([tap(9, 9), tap(0, "1e-59")], "farther"),
        ([tap(9, 9 + F("1e-61")), tap(0, "1e-59")], "farther"),
    ],
)
def test_only_formulas_blur_an_error(taps, words):
    result = {"max_error": "1e-60", "correct_digits": 0, "faults": [], "worst_tap": None}
    with raising(words):
        assert recheck.check_errors(result, [filter_of(*taps)]) is None


@pytest.mark.parametrize(
    ("own", "expected", "words"),
    [
        (tap(9, "1.5"), "2", ""),
        (tap(9, "1.49"), "2", "not the exact tap"),
        (tap(9, "1.4", radius="0.1"), "2", ""),
        (tap(9, 1, tolerance=1), "2", ""),
        (tap(9, 1, tolerance=7, radius=1), "1", "within its tolerance"),
    ],
)
def test_an_expected_value_is_rounded_from_the_exact_tap(own, expected, words):
    quote = {"filter": "f", "index": [0], "found": "9", "expected": expected}
    with raising(words):
        assert recheck.check_quoted(quote, [filter_of(own)], is_fault=True) is None


@pytest.mark.parametrize(
    ("values", "tolerance", "words"),
    [
        ("0 -5 0 0 -5", 0, "stretched"),
        ("5 0 0 5 0 5", 0, ""),
        ("0 0 1000 0 0 1", 0, ""),
        ("0 0 1000 0 0 -2", 0, "stretched"),
        ("1000 -1 0 1000", 0, ""),
        ("1000 1 0 1000", 1, "stretched"),
        ("1000 2 0 1000", 9, ""),
    ],
)
def test_a_lowpass_is_stretched_if_its_visible_taps_are(values, tolerance, words):
    with raising(words):
        assert recheck.check_not_stretched(filter_of(*(tap(x, x, tolerance) for x in values.split()))) is None


@pytest.mark.parametrize(
    ("tolerance", "promise", "words"),
    [("1", "1.5", "narrower"), ("1.000001", "1.5", "narrower"), ("1.000002", "1.5", ""), ("0.5", "1", ""),
     ("0.5", F("1.000001") ** 2, ""), ("0.5", "1.000003", "narrower")],
)  # fmt: skip
def test_a_coarse_tolerance_cannot_be_stated_as_a_fine_one(tolerance, promise, words):
    own = filter_of(tap(1000, 1000, tolerance))
    with raising(words):
        assert recheck.check_tolerances(own, [(F(promise), F(2))], ZERO) is None


def test_without_a_witness_no_tap_is_known_to_be_exact():
    own = filter_of(tap("0.5"), tap(0), square=0, is_fitted=True)
    assert recheck.allowed_tolerances(own, [UNIT] * 2, None, False) == [(UNIT, UNIT)] * 2
    with raising("narrower"):
        recheck.check_tolerances(filter_of(tap(1, 0, UNIT), tap(0), square=0), [(UNIT, UNIT)] * 2, ZERO)


def test_a_number_below_the_least_single_rounds_to_zero():
    assert [recheck.nearest_single(F(n, 2**151)) for n in (1, 3)] == [0, F(1, 2**149)]


def test_a_moment_beyond_the_refuted_order_refutes_nothing():
    own = filter_of(tap(1), tap(2))._replace(placed={"alternating": True})
    with raising("out of range"):
        recheck.check_refutation("", {"status": "refuted", "order": 0}, {"moment": 1, "residual": "9"}, own)


@pytest.mark.parametrize(
    ("taps", "words"),
    [([tap(2), tap(3)], ""), ([tap(2), tap(3, 0, 1)], "said to be"), ([tap(0, 0, 1)], "said to be")],
)
def test_only_a_wrong_table_without_any_tolerance_keeps_its_properties(taps, words):
    result = {"faults": [], "properties": {"symmetry": {"status": "proved"}}}
    with raising(words):
        assert recheck.check_two_channel_properties(result, [filter_of(*taps)], None, False) is None


@pytest.mark.parametrize(("tolerances", "holds"), [((0, 0), True), ((0, 1), False), ((1, 1), False)])
def test_only_a_band_without_any_tolerance_has_properties_beside_a_wrong_tap(tolerances, holds):
    filters = [filter_of(tap(1, 2, 1)), filter_of(*(tap(1, 1, x) for x in tolerances))]
    assert recheck.Multiband.holds_beside_a_wrong_tap(None, "orthogonality", filters) == holds


@pytest.mark.parametrize(("radius", "words"), [(0, "stretched"), (F(1, 10**9), "too few taps")])
def test_in_a_box_a_tap_within_its_tolerance_may_be_none(radius, words):
    own = filter_of(*(tap(x, x, 1) for x in (3000, 0, 0, 4000, 1)))._replace(placed={"mask": 0})
    with raising(words):
        recheck.check_unnamed("certified", [own], recheck.Witness([{}], 1, [], [0], False, radius))
