"""Customary scales, worked by hand from docs/verdicts.md. A scale is given as its square."""

import pytest
from flint import fmpq

from support.handmade import exactly, listed, rationals
from wavecert.oracle.kernel import scales
from wavecert.oracle.kernel.remarks import is_stretched


def test_a_root_is_rational_only_if_both_parts_are_squares():
    found = list(map(scales.rational_root, rationals("9/4 1 2 9/2 2/9")))
    assert found == [fmpq(3, 2), 1, None, None, None]


def test_the_bounds_of_a_root_enclose_it_tightly():
    low, high = scales.root_bounds(fmpq(2))
    assert low**2 < 2 < high**2 < (low + fmpq(1, 10**17)) ** 2
    assert (scales.root_text(fmpq(2), 5), scales.root_text(fmpq(9, 4), 5)) == ("1.4142", "1.5")


@pytest.mark.parametrize(
    ("value", "power"),
    [("1", "1"), ("1.41", "1"), ("1.42", "2"), ("0.71", "1"), ("0.7", "1/2"), ("1000", "1024")],
)
def test_the_nearest_power_of_two_changes_at_the_geometric_mean(value, power):
    assert scales.nearest_power(exactly(value)) == exactly(power)


@pytest.mark.parametrize(
    ("square", "dilation", "is_fixed_point", "nearest"),
    [
        ("1.7", 3, False, "1"),
        ("1.8", 3, False, "3"),
        ("1/81", 3, False, "1/27"),
        ("27", 3, False, "9"),
        ("1024", 3, False, "9"),
        *((each, 3, True, each) for each in ("1024", "1024/3", "1024/9")),
        ("1023", 3, True, "1024"),
        ("1025", 3, True, "1024"),
        ("2048", 3, True, "16384/9"),
        ("3072", 3, True, "4096"),
        ("1024/27", 3, True, "256/9"),
        ("2048", 2, False, "2048"),
        ("1/1000", 2, False, "1/1024"),
        ("1000", 4, False, "1024"),
    ],
)
def test_the_nearest_customary_scale(square, dilation, is_fixed_point, nearest):
    assert scales.nearest_customary(exactly(square), dilation, is_fixed_point) == exactly(nearest)


def test_fixed_point_is_not_assumed():
    assert scales.nearest_customary(fmpq(1024), 3) == 9


@pytest.mark.parametrize("power", ["1", "2", "1/2", "1/8", "64"])
@pytest.mark.parametrize("full", [100, 127, 1000, 32767, 10**4, 10**9, 10**18, 10**40, 2**31 - 1])
def test_a_full_scale_is_found_beside_any_power_of_the_root_of_two(full, power):
    assert scales.full_scale(full**2 * exactly(power)) == full


@pytest.mark.parametrize("square", [1, 10**2, 63**2, 129**2, 128**2, 127, 300**2, 23**2, fmpq(127**2, 9)])
def test_other_scales_are_no_full_scale(square):
    assert scales.full_scale(fmpq(square)) is None


def test_one_fraction_spoils_a_table_of_integers():
    assert scales.are_integers([listed("a", "1 2.0 -3")])
    assert not scales.are_integers([listed("a", "1 2"), listed("b", "1 1/2")])


@pytest.mark.parametrize(
    ("taps", "tolerance", "due"),
    [
        ("1 0 0 1", "0", True),
        ("0 -1 0 -1", "0", True),
        ("0 1 0 0 1", "0", True),
        ("1 1", "0", False),
        ("1 0 1 1", "0", False),
        ("1 0.0001 0 1", "0.0001", True),
        ("1 -0.0002 0 1", "0.0001", False),
        ("10 0.01 0 10", "1", True),
        ("10 0.011 0 10", "1", False),
        ("1 0 0 0.001", "0", False),
        ("1 0 0 0.0011", "0", True),
    ],
)
def test_a_filter_is_stretched_if_its_visible_taps_lie_on_a_coarser_grid(taps, tolerance, due):
    values = rationals(taps)
    assert is_stretched(values, [exactly(tolerance)] * len(values)) is due


def test_every_power_of_ten_is_a_full_scale():
    assert all(scales.full_scale(fmpq(100) ** n) == 10**n for n in range(2, 2500))
