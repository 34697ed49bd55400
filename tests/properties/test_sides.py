"""Which masks of which side each equation speaks of."""

from fractions import Fraction as F

import pytest
from flint import arb

from support.banks import lowpass
from support.masks import HAAR, vouched
from wavecert import properties
from wavecert.properties import Status
from wavecert.reference import FilterBank

BOTH = [HAAR, [1, -1]]


@pytest.mark.parametrize("name", ["normalisation", "orthogonality", "paraunitarity"])
def test_either_side_can_break_an_equation(name):
    broken = [[1, 2], [1, -1]]
    for sides in ((BOTH, broken), (broken, BOTH)):
        assert getattr(properties, name)(FilterBank.from_taps(*sides)).status is Status.REFUTED


def test_orthogonality_is_of_the_lowpass_alone():
    bank = FilterBank.from_taps([HAAR, [1, 5]])
    assert properties.orthogonality(bank)
    assert properties.paraunitarity(bank).status is Status.REFUTED


def test_one_mask_cannot_serve_twice():
    mask = lowpass(HAAR).lowpass
    bank = FilterBank((mask, mask), (mask, mask))
    assert properties.orthogonality(bank)
    for check in (properties.paraunitarity, properties.biorthogonality, properties.perfect_reconstruction):
        assert check(bank).status is Status.REFUTED


@pytest.mark.parametrize("name", ["paraunitarity", "perfect_reconstruction"])
@pytest.mark.parametrize("sides", [(BOTH, [HAAR]), ([HAAR], BOTH), ([HAAR], [HAAR])])
def test_a_missing_highpass_leaves_the_whole_bank_open(name, sides):
    assert getattr(properties, name)(FilterBank.from_taps(*sides)).status is Status.NOT_APPLICABLE


def test_a_redundant_bank_may_reconstruct():
    bank = FilterBank.from_taps([HAAR, [1, -1], [1, -1]], [HAAR, [3, -3], [-2, 2]])
    assert properties.perfect_reconstruction(bank)


def test_a_witness_cannot_choose_between_two_delays():
    bank = vouched(FilterBank.from_taps(BOTH, BOTH).within(10, margin=1), "perfect_reconstruction")
    assert properties.perfect_reconstruction(bank).status is Status.UNDECIDED


def test_a_witness_says_nothing_of_unbounded_balls_or_of_other_checks():
    unbounded = vouched(lowpass([1, arb(1, "inf")]), "orthogonality")
    assert properties.orthogonality(unbounded).status is Status.UNDECIDED
    assert (
        properties.normalisation(vouched(lowpass([1, arb(1, 0.1)]), "orthogonality")).status
        is Status.UNDECIDED
    )


def test_a_failed_reconstruction_is_measured_at_its_likeliest_delay():
    # The lowpass band comes back a quarter too strong, which is an eighth on each of two samples.
    bank = FilterBank.from_taps([[F(5, 4), F(5, 4)], [1, -1]], BOTH, offsets=[3, 3, 0, 0])
    outcome = properties.perfect_reconstruction(bank)
    assert (outcome.status, outcome.residual) == (Status.REFUTED, F(1, 8))


def test_the_defect_of_a_matrix_sum_is_in_the_scale_of_orthonormal_filters():
    # Divided by the dilation, the sum has the eigenvalues 3/2 and 0.
    assert properties.normalisation(lowpass([[[3, 0], [0, 0]]])).residual == F(1, 2)
