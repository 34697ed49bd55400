"""Tables of M bands or matrix taps: every filter, and every channel, must be right for a pass."""

from fractions import Fraction as F

import numpy
import pytest

from support.multiwavelets import GHM_G, GHM_H, biorthogonal_bank, document, printed
from support.tables import only

# Orthogonal rows of the lengths sqrt 3, sqrt 2 and sqrt 6.
STEPS = [[1, 1, 1], [1, 0, -1], [1, -2, 1]]
HAAR3 = numpy.array(STEPS) / numpy.sqrt([[3], [2], [6]])
NAMES = ["lo", "hi1", "hi2"]


def two_sides(synthesis, analysis, **offsets):
    filters = {
        f"{side}_{name}": {"offset": [offsets.get(f"{side}_{name}", 0)], "taps": taps}
        for side, masks in (("rec", synthesis), ("dec", analysis))
        for name, taps in zip(NAMES, masks, strict=True)
    }
    return document(synthesis, 3) | {"filters": filters}


def kinds(source, **options):
    result = only(source, **options)
    assert (result.verdict == "certified") == (not result.faults)
    return [fault.kind for fault in result.faults]


def rounded(masks, factors=(1, 1, 1)):
    return printed(numpy.array(masks) * numpy.array(factors)[:, None], 10)


@pytest.fixture(params=["orthogonal", "biorthogonal"])
def sides(request):
    if request.param == "orthogonal":
        return HAAR3, HAAR3
    return [side[:, :, 0, 0] for side in biorthogonal_bank(3, 1, 1, seed=4)]


@pytest.mark.parametrize(
    ("synthesis", "analysis", "expected"),
    [
        ((1, 1, 1), (1, 1, 1), []),
        ((1, -1, 1), (1, -1, 1), []),
        ((1, 1, 1), (-1, -1, -1), []),
        ((1, 1, 1), (1, -1, 1), ["sign"]),
        ((1, 1, -1), (1, 1, 1), ["sign"]),
        ((1, 1, 1), (-1, 1, 1), ["sign", "sign"]),
        ((1, 1, 1), (3, 3, 3), []),
        ((1, 1, 1), (1, 1, 3), ["gain"]),
        ((1, 3, 1), (1, 1, 1), ["gain"]),
        ((1, 3, 1), (1, 1 / 3, 1), []),
    ],
)
def test_all_channels_need_one_sign_and_one_gain(sides, synthesis, analysis, expected):
    assert kinds(two_sides(rounded(sides[0], synthesis), rounded(sides[1], analysis))) == expected


@pytest.mark.parametrize(
    ("offsets", "is_right"),
    [
        ({"rec_hi1": 3, "dec_hi1": 3}, True),
        ({"dec_lo": 3, "dec_hi1": 3, "dec_hi2": 3}, True),
        ({"dec_lo": 1, "dec_hi1": 1, "dec_hi2": 1}, True),
        ({"dec_hi2": 3}, False),
        ({"rec_hi1": 3}, False),
        ({"dec_lo": 3}, False),
        ({"rec_hi1": 1, "dec_hi1": 1}, False),
    ],
)
def test_all_channels_need_one_delay_and_one_phase(sides, offsets, is_right):
    assert (only(two_sides(*map(rounded, sides), **offsets)).verdict == "certified") == is_right


@pytest.mark.parametrize("number", range(6))
def test_no_filter_of_either_side_goes_unmeasured(sides, number):
    masks = numpy.concatenate(sides)
    masks[number, 0] += 1e-8
    masks[number, 1] -= 2e-8
    result = only(two_sides(*(printed(each, 10) for each in (masks[:3], masks[3:]))))
    assert result.verdict != "certified"


@pytest.mark.parametrize("number", range(4))
def test_fractions_must_solve_the_equations_exactly(number):
    rows = [[F(n, 2) for n in row] for row in ([1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1])]
    assert only(document(rows, 4)).verdict == "certified"
    rows[number][0] += F(1, 10**50)
    assert only(document(rows, 4)).verdict != "certified"


@pytest.mark.parametrize("mask", [0, 1])
def test_the_last_tap_of_each_mask_is_measured_too(mask):
    masks = numpy.array([GHM_H, GHM_G])
    masks[mask, 3, 1, 0] += 1e-13
    result = only(document(masks.tolist(), 2))
    assert result.verdict != "certified"
    assert float(result.max_error) == pytest.approx(1e-13, rel=0.1)


@pytest.mark.parametrize(
    "lowpass",
    [printed([3**-0.5, 0, 3**-0.5, 0, 3**-0.5], 9), [1, 0, 1, 0, 1], [3, 1, 4]],
    ids=["stretched decimals", "stretched integers", "any three numbers"],
)
def test_orthogonal_taps_are_not_enough(lowpass):
    assert only(document([lowpass], 3)).verdict != "certified"


def test_a_wrong_table_is_proved_to_have_no_equation():
    masks = numpy.array([GHM_H, GHM_G])
    masks[0, 0, 0, 0] += 1e-3
    result = only(document(printed(masks, 10), 2))
    assert result.verdict == "faulty"
    assert not any(result.properties[name] for name in ("orthogonality", "paraunitarity", "normalisation"))
