from fractions import Fraction

import pytest

from support.banks import DB2, GHM, HAT, HAT_DUAL, ORTHOGONAL, lowpass, nudged, two_channel
from wavecert import properties
from wavecert.properties import Status
from wavecert.reference import FilterBank, construct
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.bank import Guarantee

EQUATIONS = ["normalisation", "orthogonality", "biorthogonality", "perfect_reconstruction", "paraunitarity"]


@pytest.fixture(params=[*EQUATIONS, "orthonormal_shifts", "vanishing_moments", "approximation_order"])
def check(request):
    return getattr(properties, request.param)


@pytest.fixture(params=ORTHOGONAL.values(), ids=list(ORTHOGONAL))
def example(request):
    return request.param


def test_an_exact_bank_is_proved(check, example):
    filters, options = example
    outcome = check(FilterBank.from_taps(filters, filters, **options))
    assert outcome.status is Status.PROVED
    assert not outcome.residual


def test_a_broken_bank_is_refuted(check, example):
    filters, options = example
    broken = [nudged(each) for each in filters]
    assert check(FilterBank.from_taps(broken, broken, **options)).status is Status.REFUTED


def test_balls_alone_never_prove(check, example):
    filters, options = example
    bank = FilterBank.from_taps(filters, filters, **options).within(Fraction(1, 10**12))
    assert check(bank).status is Status.UNDECIDED


@pytest.mark.parametrize("name", EQUATIONS)
def test_a_tolerance_decides_what_is_refuted(name):
    check, bank = getattr(properties, name), two_channel(nudged(DB2))
    assert check(bank.within(Fraction(1, 10**11))).status is Status.REFUTED
    assert check(bank.within(Fraction(1, 10**9))).status is Status.UNDECIDED


@pytest.mark.parametrize("name", EQUATIONS)
def test_a_witness_proves_only_what_the_balls_allow(name):
    check, witness = getattr(properties, name), Guarantee("theorem", "", frozenset({name}))
    assert check(construct("db5"))
    assert check(two_channel(nudged(DB2)).within(0).witnessed(witness)).status is Status.REFUTED
    assert not check(construct("db5").within(0))


def test_the_residual_is_in_the_scale_of_orthonormal_filters():
    # (1 + 1.21) / 2 - 1
    residual = properties.orthogonality(lowpass([1, Fraction(11, 10)])).residual
    assert Fraction(105, 1000) <= residual < Fraction(105001, 10**6)


def test_a_biorthogonal_pair_is_not_orthogonal():
    bank = two_channel(HAT, HAT_DUAL)
    assert properties.biorthogonality(bank)
    assert properties.perfect_reconstruction(bank)
    for check in (properties.orthogonality, properties.paraunitarity, properties.orthonormal_shifts):
        assert check(bank).status is Status.REFUTED


def test_a_delay_reconstructs_but_is_not_biorthogonal():
    haar = [[1, 1], [1, -1]]
    bank = FilterBank.from_taps(haar, haar, offsets=[3, 3, 0, 0])
    assert properties.perfect_reconstruction(bank).details == {"delay": 3}
    assert properties.biorthogonality(bank).status is Status.REFUTED
    uneven = FilterBank.from_taps(haar, haar, offsets=[0, 2, 0, 0])
    assert properties.perfect_reconstruction(uneven).status is Status.REFUTED


def test_complex_taps_are_conjugated():
    i = NumberField.quadratic(-1).generator
    assert properties.paraunitarity(FilterBank.from_taps([[1, i], [1, -i]]))
    assert not properties.paraunitarity(FilterBank.from_taps([[1, i], [1, i]]))


@pytest.mark.parametrize("name", ["biorthogonality", "perfect_reconstruction", "paraunitarity"])
def test_a_lone_lowpass_is_out_of_scope(name):
    assert getattr(properties, name)(lowpass(GHM[0])).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize("gap", [2, 4])
def test_the_stretched_haar_filter_is_paraunitary_without_orthonormal_shifts(gap):
    bank = two_channel([1, *[0] * gap, 1])
    assert properties.paraunitarity(bank)
    assert properties.orthonormal_shifts(bank).status is Status.REFUTED


def test_lawton_in_two_variables():
    stretched = [[1, 1], [0, 0], [0, 0], [1, 1]]
    assert properties.orthogonality(lowpass(stretched, dimension=2))
    assert properties.orthonormal_shifts(lowpass(stretched, dimension=2)).status is Status.REFUTED
