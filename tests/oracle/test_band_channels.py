"""Tables of M bands or matrix taps: every filter, and every channel, must be right for a pass."""

from fractions import Fraction as F

import numpy
import pytest

from support.multiwavelets import GHM_G, GHM_H, biorthogonal_bank, document, lattice_bank, printed, rotation
from support.strangers import lattice
from support.tables import only
from wavecert.oracle import InputError, build, certify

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
    # Two slips are located only in a side that is a copy of the first. Else a valid bank is merely near.
    is_copy = number >= 3 and numpy.allclose(*sides)
    assert result.verdict == ("faulty" if is_copy else "imprecise")
    assert 5e-9 < result.max_error < 5e-8


@pytest.mark.parametrize("number", range(4))
def test_fractions_must_solve_the_equations_exactly(number):
    rows = [[F(n, 2) for n in row] for row in ([1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1])]
    assert only(document(rows, 4)).verdict == "certified"
    rows[number][0] += F(1, 10**50)
    assert only(document(rows, 4)).verdict == "faulty"


@pytest.mark.parametrize("mask", [0, 1])
@pytest.mark.parametrize("error", [1.37e-13, -1.37e-13])
def test_the_last_tap_of_each_mask_is_measured_too(mask, error):
    masks = numpy.array([GHM_H, GHM_G])
    masks[mask, 3, 1, 0] += error
    result = only(document(masks.tolist(), 2))
    assert (result.verdict, [fault.index for fault in result.faults]) == ("faulty", [(3, 1, 0)])
    assert float(result.max_error) == pytest.approx(1.37e-13, rel=0.1)


@pytest.mark.parametrize(
    ("lowpass", "verdict"),
    [
        (printed([3**-0.5, 0, 3**-0.5, 0, 3**-0.5], 9), "faulty"),
        ([1, 0, 1, 0, 1], "faulty"),
        ([3, 1, 4], "undecided"),
    ],
    ids=["stretched decimals", "stretched integers", "any three numbers"],
)
def test_orthogonal_taps_are_not_enough(lowpass, verdict):
    assert only(document([lowpass], 3)).verdict == verdict


def test_a_wrong_table_is_proved_to_have_no_equation():
    masks = numpy.array([GHM_H, GHM_G])
    masks[0, 0, 0, 0] += 1e-3
    result = only(document(printed(masks, 10), 2))
    assert result.verdict == "faulty"
    assert not any(result.properties[name] for name in ("orthogonality", "paraunitarity", "normalisation"))


def test_a_bank_beyond_the_limits_is_undecided():
    for lowpass in (numpy.ones((2, 9, 9)), numpy.ones((2100, 2, 2))):
        result = only(document([lowpass.tolist()], 2))
        assert (result.verdict, "limited" in result.reason) == ("undecided", True)


def test_a_valid_bank_under_another_name_is_faulty():
    assert kinds(build("cho-lai:order=2", digits=12).to_dict() | {"spec": "cho-lai:order=3"}) == ["name"]
    names = ["rec_lo", "rec_hi", "dec_lo", "dec_hi"]
    masks = printed(numpy.concatenate(biorthogonal_bank(2, 2, 1, seed=4)), 10)
    filters = {name: {"offset": [0], "taps": taps} for name, taps in zip(names, masks, strict=True)}
    pair = document(masks, 2) | {"filters": filters}
    assert kinds(pair) == []
    assert "name" in kinds(pair, spec="ghm")


def test_more_filters_than_the_dilation_are_refused():
    with pytest.raises(InputError):
        only(document([*rounded(HAAR3), rounded(HAAR3)[1]], 3))


def test_a_label_of_a_band_is_a_claim():
    exchanged = document(rounded(HAAR3[[1, 0, 2]]), 3)
    assert kinds(exchanged) == ["role", "role"]
    assert not only(exchanged).properties["paraunitarity"]


def test_a_short_pair_of_lowpasses_needs_its_sums():
    def pair(synthesis, analysis):
        filters = {"rec_lo": {"offset": [0], "taps": synthesis}, "dec_lo": {"offset": [0], "taps": analysis}}
        return document([synthesis], 3) | {"filters": filters}

    assert only(pair([1, 2, 3], [2, -1, 1])).verdict == "undecided"
    assert only(document([[1, 1, 1]], 3)).verdict == "certified"


@pytest.mark.parametrize("number", [2, 5])
@pytest.mark.parametrize(("scale", "expected"), [(1 / 3, []), (1, ["gain"]), (1 / 9, ["gain"])])
def test_a_common_factor_counts_towards_the_gain(number, scale, expected):
    masks = rounded(HAAR3) * 2
    masks[number] = [f"{tap:.10f}*sqrt(9)" for tap in scale * HAAR3[2]]
    assert kinds(two_sides(masks[:3], masks[3:])) == expected


@pytest.mark.parametrize(("count", "wrong"), [(1, 0), (2, 0), (2, 1)])
def test_the_sign_of_a_tiny_tap_of_the_catalogue_is_checked(count, wrong):
    filters = build("cho-lai:order=4", digits=30).to_dict()["filters"]
    masks = [numpy.array(each["taps"], dtype=float) for each in filters.values()][:count]
    assert only(document([mask.tolist() for mask in masks], 2)).verdict == "certified"
    tiniest = min(abs(masks[wrong][masks[wrong] != 0]))
    assert 2 * tiniest < 4 * numpy.spacing(abs(masks[wrong]).max())  # within the noise of doubles
    masks[wrong][abs(masks[wrong]) == tiniest] *= -1
    assert only(document([mask.tolist() for mask in masks], 2)).verdict == "faulty"


@pytest.mark.parametrize("places", [5, 10, 14])
def test_rounded_matrix_taps_need_a_simple_eigenvalue(places):
    """Two scalar masks, mixed by a rotation, are orthogonal taps, but their functions overlap."""
    turn = rotation(0.4)
    pairs = zip(lattice([0.3], 15), lattice([0.9], 15), strict=True)
    lowpass = [turn @ numpy.diag([float(a), float(b)]) @ turn.T for a, b in pairs]
    assert only(document([printed(lowpass, places)], 2)).verdict == "undecided"


@pytest.mark.parametrize(
    "lowpass", [[2, -1, 2], [0.6, -0.48, 0.64], ["2/3", "2/3", "1/3"], ["6/11", "6/11", "7/11"]]
)
def test_one_block_of_taps_is_orthogonal_by_chance(lowpass):
    assert only(document([lowpass], 3)).verdict == "undecided"


@pytest.mark.parametrize("number", [0, 2, 3, 5])
@pytest.mark.parametrize(("scale", "is_right"), [(3**-0.5, True), (1, False), (3**0.5, False)])
def test_a_root_on_a_plain_list_counts_towards_the_gain(number, scale, is_right):
    masks = rounded(HAAR3) * 2
    masks[number] = [f"{tap:.10f}*sqrt(3)" for tap in scale * HAAR3[number % 3]]
    labels = [f"{side}_{name}" for side in ("rec", "dec") for name in NAMES]
    assert bool(certify(dict(zip(labels, masks, strict=True)))) == is_right


@pytest.mark.parametrize("more", [{}, {"dilation": 3}])
def test_labels_give_both_sides_of_three_bands(sides, more):
    labels = [f"{side}_{name}" for side in ("rec", "dec") for name in NAMES]
    table = dict(zip(labels, [*rounded(sides[0]), *rounded(sides[1])], strict=True)) | more
    assert kinds(table) == []
    assert kinds(table | {"dec_hi2": rounded(-sides[1])[2]}) == ["sign"]


def test_other_wavelets_do_not_excuse_a_tiny_tap_of_a_known_lowpass():
    filters = build("cho-lai:order=4", digits=30).to_dict()["filters"]
    lowpass, highpass = (numpy.array(each["taps"], dtype=float) for each in filters.values())
    highpass[:, :2] = rotation(0.3) @ highpass[:, :2]
    assert only(document([lowpass.tolist(), highpass.tolist()], 2)).verdict == "certified"
    lowpass[abs(lowpass) == min(abs(lowpass[lowpass != 0]))] *= -1
    assert only(document([lowpass.tolist(), highpass.tolist()], 2)).verdict == "faulty"


@pytest.mark.parametrize(("size", "degree"), [(6, 5), (8, 3)])
def test_a_transition_matrix_too_large_for_a_proof_is_still_screened(size, degree):
    random = numpy.random.default_rng(0)
    turn = numpy.linalg.qr(random.normal(size=(size, size)))[0]
    masks = numpy.array([lattice(list(random.uniform(0, 3, degree)), 15) for _ in range(size)], dtype=float)
    mixed = [turn @ numpy.diag(taps) @ turn.T for taps in masks.T]
    assert only(document([printed(mixed, 10)], 2)).verdict == "undecided"
    assert only(document([printed(lattice_bank(2, size, degree, 1)[0], 10)], 2)).verdict == "certified"


def test_large_exact_matrix_taps_are_screened_too():
    """Eight copies of Haar's mask, stretched by 7."""
    lowpass = numpy.zeros((8, 8, 8), dtype=int)
    lowpass[0] = lowpass[7] = numpy.eye(8)
    assert only(document([lowpass.tolist()], 2)).verdict == "undecided"
