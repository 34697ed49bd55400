"""The complex Daubechies filters, and the checks on complex banks."""

from itertools import product

import mpmath
import pytest
from hypothesis import given, settings

from support.complex_slips import daubechies
from support.masks import COMPLEX_DB3
from wavecert import properties
from wavecert.oracle import InputError, build
from wavecert.properties import Status
from wavecert.properties.strategies.complex_taps import complex_banks
from wavecert.reference import FilterBank, construct, two_channel
from wavecert.reference.algebra.laurent import Laurent

CHOICES = [
    *("".join(each) for order in (2, 3, 4) for each in product("io", repeat=order - 1)),
    *("ooii", "ioioo", "oiiooi", "iooiooiioiiiioi"),
]
CHECKS = ("normalisation", "orthogonality", "biorthogonality", "paraunitarity", "perfect_reconstruction")
CHECKS += ("vanishing_moments", "approximation_order", "orthonormal_shifts", "symmetry")


@pytest.mark.parametrize("roots", CHOICES)
def test_a_second_route_gives_the_same_digits(roots):
    order = len(roots) + 1
    ours = build(f"complex-db:order={order},roots={roots}", digits=45).mpf()["rec_lo"]
    with mpmath.workdps(60):
        assert max(abs(x / y - 1) for x, y in zip(ours, daubechies(order, roots), strict=True)) < 1e-43


def test_six_taps_are_lawtons():
    assert construct("complex-db:order=3").lowpass[0, 0].to_list(0, 5) == COMPLEX_DB3


@pytest.mark.parametrize("order", range(3, 12))
def test_the_usual_choice_is_complex_and_for_odd_orders_symmetric(order):
    taps = build(f"complex-db:order={order}").arrays()["rec_lo"]
    assert taps.imag.all()
    assert (taps == taps[::-1]).all() == bool(order % 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [("order=65", "from 2 to 64"), ("order=4,roots=io", "3 letters"), ("order=3,roots=10", "i or o")],
)
def test_bad_parameters_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        build(f"complex-db:{options}")


@pytest.mark.parametrize("name", CHECKS)
def test_each_check_proves_the_right_bank_and_refutes_one_with_a_conjugated_tap(name):
    check, right = getattr(properties, name), construct("complex-db:order=3")
    assert check(right)
    assert check(construct("complex-db:order=5"))
    field = right.field
    broken = Laurent.from_list(field, [field.conjugate(COMPLEX_DB3[0]), *COMPLEX_DB3[1:]])
    assert check(two_channel.complete(broken)).status is Status.REFUTED


def test_a_highpass_without_its_conjugation_is_refuted():
    highpass = [tap * (-1) ** k for k, tap in enumerate(COMPLEX_DB3)]
    assert properties.paraunitarity(FilterBank.from_taps([COMPLEX_DB3, highpass])).status is Status.REFUTED


def test_a_complex_filter_lacks_the_second_moment_that_a_real_one_has():
    assert properties.scaling_moments(construct("db5"), 2)
    assert properties.scaling_moments(construct("complex-db:order=5"), 2).status is Status.REFUTED


def test_smoothness_depends_only_on_the_modulus():
    ours, real = (properties.sobolev_exponent(construct(x)) for x in ("complex-db:order=4", "db4"))
    assert ours
    assert abs(ours.details["lower"] - real.details["upper"]) < 1e-9


@settings(max_examples=15, deadline=None)
@given(complex_banks(), complex_banks(orthogonal=False))
def test_the_strategy_gives_valid_banks(orthogonal, pair):
    assert properties.paraunitarity(orthogonal)
    for bank in (orthogonal, pair):
        assert not bank.field.real
        assert properties.perfect_reconstruction(bank)
        assert properties.vanishing_moments(bank, 1)
