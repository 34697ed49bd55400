"""Masks whose entries look symmetric one by one, and masks whose ends are in doubt."""

from fractions import Fraction as F

import pytest
from flint import arb

from support.banks import COURANT, HERMITE_CUBIC, lowpass
from support.masks import HAAR, TENT, vouched
from wavecert.properties import Status, support, symmetry
from wavecert.reference import FilterBank

EVEN, ODD = [1, 2, 1, 0, 0], [1, 0, -1, 0, 0]
MAYBE = arb(0, 0.01)


def later(taps):
    return [0, *taps[:-1]]


def matrix_taps(rows):
    return [[[entry[k] for entry in row] for row in rows] for k in range(len(EVEN))]


def test_only_a_wavelet_may_be_antisymmetric():
    assert symmetry(FilterBank.from_taps([HAAR, [1, -1]]))
    assert symmetry(lowpass([1, -1])).status is Status.REFUTED


def test_every_mask_of_both_sides_must_be_symmetric():
    for sides in (([TENT, [1, -2]], [TENT]), ([TENT], [[1, 2]]), ([TENT], [TENT, [1, -2]])):
        assert symmetry(FilterBank.from_taps(*sides)).status is Status.REFUTED


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ([[EVEN, ODD], [ODD, EVEN]], Status.PROVED),
        ([[EVEN, EVEN], [EVEN, EVEN]], Status.PROVED),
        ([[EVEN, [0] * 5], [ODD, EVEN]], Status.PROVED),
        ([[EVEN, ODD], [EVEN, EVEN]], Status.REFUTED),
        ([[EVEN, ODD], [ODD, ODD]], Status.REFUTED),
        ([[EVEN, later(ODD)], [ODD, EVEN]], Status.REFUTED),
        ([[EVEN, ODD], [ODD, later(EVEN)]], Status.REFUTED),
    ],
    ids=[
        "even and odd",
        "both even",
        "a zero entry",
        "signs differ",
        "odd diagonal",
        "centres differ",
        "diagonal moved",
    ],
)
def test_the_entries_of_a_matrix_mask_must_agree_on_signs_and_centres(rows, status):
    assert symmetry(lowpass(matrix_taps(rows))).status is status


@pytest.mark.parametrize(
    ("wavelet", "status"),
    [
        ([EVEN, ODD], Status.PROVED),
        ([ODD, EVEN], Status.PROVED),
        ([EVEN, EVEN], Status.REFUTED),
        ([EVEN, later(ODD)], Status.REFUTED),
    ],
)
def test_a_multiwavelet_must_agree_with_its_even_and_odd_scaling_functions(wavelet, status):
    assert symmetry(FilterBank.from_taps([HERMITE_CUBIC, matrix_taps([wavelet, wavelet])])).status is status


@pytest.mark.parametrize(
    ("highpass", "status"),
    [
        ([F(1, 200), 3, 3, MAYBE], Status.UNDECIDED),
        ([MAYBE, 3, -3, F(1, 200)], Status.UNDECIDED),
        ([MAYBE, 1, 3, 1], Status.UNDECIDED),
        ([MAYBE, MAYBE], Status.UNDECIDED),
        ([MAYBE, 1, 3, 2], Status.REFUTED),
    ],
)
def test_a_tap_that_may_be_zero_may_or_may_not_be_the_end(highpass, status):
    assert symmetry(FilterBank.from_taps([HAAR, highpass])).status is status


def test_a_mask_that_may_be_zero_refutes_no_symmetry():
    assert symmetry(lowpass([MAYBE, MAYBE])).status is Status.UNDECIDED


def test_an_entry_with_two_possible_centres_contradicts_nothing():
    # The first entry is symmetric about 1/2 or about 1, and the others need the latter.
    doubtful = [arb(1, 0.1), 1, arb(0.5, 0.6), 0, 0]
    assert symmetry(lowpass(matrix_taps([[doubtful, ODD], [ODD, EVEN]]))).status is Status.UNDECIDED


def test_a_witness_of_symmetry_counts_only_for_bounded_balls_that_allow_it():
    assert symmetry(vouched(lowpass([1, arb(1, 0.1)]), "symmetry"))
    assert symmetry(vouched(lowpass([1, arb(2, 0.1)]), "symmetry")).status is Status.REFUTED
    assert symmetry(vouched(lowpass([1, arb(1, "inf"), 1]), "symmetry")).status is Status.UNDECIDED


def test_the_residual_is_half_the_defect_of_the_nearer_mirror():
    assert symmetry(FilterBank.from_taps([HAAR, [4, -3]])).residual == F(1, 2)
    assert symmetry(FilterBank.from_taps([HAAR, [4, 3]])).residual == F(1, 2)


def test_the_length_must_fit_in_each_variable():
    bank = lowpass([*COURANT, [1, 0, 0]], dimension=2, offsets=[(-1, 5)])
    assert support(bank, (4, 3)).details == {"length": [4, 3], "first": [-1, 5], "last": [2, 7]}
    for wrong in (3, 4, (3, 4), (4, 2)):
        assert support(bank, wrong).status is Status.REFUTED


def test_a_dual_length_belongs_to_the_analysis_side():
    assert support(lowpass(TENT), dual_length=3).status is Status.NOT_APPLICABLE
    assert support(FilterBank.from_taps([TENT], [HAAR]), dual_length=3).status is Status.REFUTED


def test_ends_in_doubt_refute_only_a_length_that_they_rule_out():
    statuses = [support(lowpass([MAYBE, 1, 1]), length).status for length in (1, 2, 3, 4)]
    assert statuses == [Status.REFUTED, Status.UNDECIDED, Status.UNDECIDED, Status.REFUTED]
    assert support(FilterBank.from_taps([HAAR, [MAYBE]])).status is Status.UNDECIDED
