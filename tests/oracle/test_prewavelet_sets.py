"""Wavelets that are each orthogonal to the splines pass together only if they are a stable basis."""

import math
from fractions import Fraction as F

import numpy
import pytest

from support.multiwavelets import document, printed
from support.tables import only
from wavecert.oracle import build

SPEC = "cardinal:order=2,dilation=3"
TENT = ["1/3", "2/3", "1", "2/3", "1/3"]
FIRST, SECOND = [4, -9, 6, -1], [0, 1, -6, 9, -4]


def combined(*factors):
    """The sum of the two wavelets, each times a polynomial in z^3."""
    taps = numpy.zeros(12, dtype=object)
    for wavelet, factor in zip((FIRST, SECOND), factors, strict=True):
        for k, weight in enumerate(factor):
            taps[3 * k : 3 * k + len(wavelet)] += weight * numpy.array(wavelet, dtype=object)
    return taps.tolist()


def kinds(result):
    return [fault.kind for fault in result.faults]


def test_the_wavelets_are_orthogonal_to_the_coarse_tents():
    products = numpy.convolve([1, 2, 3, 2, 1], [1, 4, 1])  # with the fine tents, from the index -1 on
    for wavelet in (FIRST, SECOND):
        assert not numpy.correlate([0, 0, 0, 0, 0, 0, 0, *wavelet, *[0] * 6], products)[::3].any()


@pytest.mark.parametrize("spec", [None, SPEC])
@pytest.mark.parametrize(
    ("second", "expected"),
    [(combined([1], [2, 1]), []), (combined([1], [1, 1]), ["incomplete"]), (FIRST, ["incomplete"])],
    ids=["a basis", "a zero on the circle", "one wavelet twice"],
)
def test_a_whole_set_must_be_a_basis(spec, second, expected):
    result = only(document([TENT, FIRST, second], 3), spec=spec)
    assert result.verdict == ("faulty" if expected else "certified")
    assert kinds(result) == expected or spec is None


def test_only_a_lone_closed_form_may_be_incomplete():
    spec, wavelet = "cardinal:order=1,dilation=4,wavelet=closed-form", [1, -1, 1, -1]
    assert only(document([[1] * 4, wavelet], 4), spec=spec).verdict == "certified"
    assert kinds(only(document([[1] * 4, *[wavelet] * 3], 4), spec=spec)) == ["incomplete"]


@pytest.mark.parametrize("spec", [None, SPEC])
def test_a_document_with_too_few_wavelets_is_incomplete_and_a_lone_mask_is_not(spec):
    assert only(document([TENT, FIRST], 3), spec=spec).verdict == "faulty"
    assert only(document([TENT], 3), spec=spec).verdict == "certified"


def test_a_bank_of_ones_own_in_two_variables_must_be_a_basis():
    def bank(*wavelets):
        filters = enumerate([[[1, 1], [1, 1]], *wavelets])
        return document([[1]], 2, dimension=2) | {
            "filters": {f"q{n}" if n else "p": {"offset": [0, 0], "taps": taps} for n, taps in filters}
        }

    across, down, both = [[1, -1], [1, -1]], [[1, 1], [-1, -1]], [[1, -1], [-1, 1]]
    assert only(bank(across, down, both)).verdict == "certified"
    assert kinds(only(bank(across, down, down))) == kinds(only(bank(across))) == ["incomplete"]


def test_lists_without_indices_may_be_part_of_a_bank():
    assert only({"p": TENT, "q1": FIRST}, spec=SPEC).verdict == "certified"
    assert only(document([FIRST], 3) | {"filters": {"q1": {"offset": [0], "taps": FIRST}}}, spec=SPEC)


@pytest.mark.parametrize(("middle", "is_stable"), [(math.pi, True), (math.pi / 3, False)])
def test_one_rounded_wavelet_must_keep_the_set_stable_throughout_its_tolerance(middle, is_stable):
    """1 + middle z + z^2 has its zeros on the circle if |middle| < 2. Rounding moves them off."""
    second = printed(combined([math.e / 3], [1 / 7, middle / 7, 1 / 7]), 9)
    assert (only(document([TENT, FIRST, second], 3), spec=SPEC).verdict == "certified") == is_stable


def test_the_coarsest_tap_of_a_wavelet_sets_how_far_it_must_be_stable():
    # At z = -1 the factor is 3e-6, which the large taps do not resolve.
    second = [f"{tap:.5e}" for tap in combined([0, 0, 1e-5], [1 / 7, 1 / 7 + 3e-6])]
    assert only(document([TENT, FIRST, second], 3), spec=SPEC).verdict == "undecided"


def test_taps_that_are_no_wavelet_have_no_proved_property():
    result = only([31, -41, 59, -26, 53], spec=SPEC)
    assert (kinds(result), result.properties["semi_orthogonality"].status) == (["not-orthogonal"], "refuted")
    slipped = only(document([TENT, [4, -9, 6, -2], SECOND], 3), spec=SPEC)
    assert (slipped.verdict, any(slipped.properties.values())) == ("faulty", False)


def test_coarse_strangers_are_undecided_and_near_fractions_imprecise():
    assert only(["0.31", "-0.41", "0.59", "-0.26", "0.53"], spec=SPEC).verdict == "undecided"
    near = [F(tap, 7) + F(k % 2, 10**6) for k, tap in enumerate(combined([1], [2, 5])[:8])]
    assert only(near, spec=SPEC).verdict == "imprecise"


INTERVAL = "interval-spline:order=2,cells=2"


def built(spec):
    return build(spec).to_dict()


def dense(given, size=5):
    taps = numpy.zeros(size)
    taps[given["offset"][0] :][: len(given["taps"])] = [F(tap) for tap in given["taps"]]
    return taps


@pytest.mark.parametrize(("weight", "is_stable"), [(-1, True), (1, False)])
def test_rounding_does_not_make_two_wavelets_on_an_interval_independent(weight, is_stable):
    left, right = (dense(x) for name, x in built(INTERVAL)["filters"].items() if name.startswith("q"))
    wavelets = [math.e * left + right, (math.e * left + weight * right) / math.pi]
    result = only({f"q{n}": printed(taps, 9) for n, taps in enumerate(wavelets)}, spec=INTERVAL)
    assert (result.verdict == "certified") == is_stable


def test_a_wavelet_outside_the_interval_is_misplaced():
    bank = built(INTERVAL)
    name = next(name for name in bank["filters"] if name.startswith("q"))
    assert only(bank | {"filters": {name: bank["filters"][name]}}).verdict == "certified"
    assert kinds(only(bank | {"filters": {name: bank["filters"][name] | {"offset": [50]}}})) == ["alignment"]


def test_a_scaling_row_twice_is_no_basis():
    bank = built(INTERVAL)
    first, second, *_ = bank["filters"]
    bank["filters"][second] = bank["filters"][first]
    assert kinds(only(bank)) == ["incomplete"]


def test_a_matrix_lowpass_must_stand_where_its_wavelets_need_it():
    bank = built("bezier:degree=1")
    bank["filters"]["p"]["offset"][0] += 1
    assert kinds(only(bank)) == ["alignment"]


@pytest.mark.parametrize("scale", [1e-4, -1, 1e4])
def test_the_room_for_stability_is_in_the_scale_of_the_table(scale):
    second = [f"{scale * tap:.8e}" for tap in combined([math.e / 3], [1 / 7, math.pi / 21, 1 / 7])]
    assert only(document([TENT, FIRST, second], 3), spec=SPEC).verdict == "undecided"


@pytest.mark.parametrize("step", [-1, 1])
def test_wavelets_that_partly_leave_the_interval_are_misplaced(step):
    bank = built(INTERVAL)
    for name, each in bank["filters"].items():
        each["offset"][0] += step * name.startswith("q")
    assert only(bank).verdict == "faulty"
