"""The table of tolerances in docs/verdicts.md, row by row."""

from dataclasses import replace
from decimal import Decimal

import numpy
import pytest
from flint import fmpq

from support.handmade import exactly, listed, numbers, rationals, table_of
from wavecert.oracle.kernel.tolerance import accuracy_of

TWO = fmpq(2)


def tolerances(*filters, digits=None, is_lenient=False):
    """Of the last filter."""
    table = table_of(*filters)
    accuracy = replace(accuracy_of(table, digits), is_lenient=is_lenient)
    return accuracy.for_filter(table.filters[-1]).before_matching(table.filters[-1].taps)


def beside(taps, exact, is_rational=True, is_definite=True, digits=None):
    accuracy = accuracy_of(table_of(taps), digits)
    return accuracy.against(numbers(taps), rationals(exact), is_rational, is_definite)


@pytest.mark.parametrize(
    ("taps", "due"),
    [
        ("0.4829 -0.1294", "1e-4 1e-4"),
        ("0.482900 0.836500", "1e-4 1e-4"),
        ("0.4829 0.01234 0.5 0 12", "1e-4 1e-5 1e-4 1e-5 1e-2"),
        ("3 100 -7 0", "1 1 1 1"),
        ("1/3 2/3 0", "0 0 0"),
        ("1/3 0.667 1 0", "0 1e-3 0 0"),
        ("0.48296291314453 0.22414386804201", "1e-14 1e-14"),
        ("0.482962913144534143 0.224143868042013381", "1e-18 1e-18"),
    ],
)
def test_a_tap_is_held_to_the_digits_of_its_table(taps, due):
    assert tolerances(taps) == rationals(due)


def test_closed_forms_and_the_plain_numbers_beside_them_are_held_to_seventy_digits():
    found = tolerances("(1+sqrt(3))/4 sqrt(2)/1000 0.5 1/3")
    assert 0 < found[1] < found[0] < exactly("1e-70")
    assert found[1:] == [found[1]] * 3
    assert tolerances("0.0625*sqrt(2) 0.5")[1] < exactly("1e-70")


def test_a_rounded_decimal_keeps_its_tolerance_beside_or_inside_a_formula():
    assert tolerances("sqrt(2) 0.4829 -2/3")[1:] == [exactly("1e-4"), exactly("2e-70") / 3]
    assert tolerances("(0.4829+1)/sqrt(2) -2/3 0")[1:] == [exactly("2e-70") / 3, 0]
    assert tolerances("(0.4829+1)/sqrt(2) 0")[1] <= exactly("1e-4")
    inside, plain = tolerances("0.4829*sqrt(2) 0.5")
    assert exactly("1.41e-4") < inside < exactly("1.42e-4")
    assert plain <= exactly("0.1")
    assert tolerances("0.4829*sqrt(2) -2/3")[1] == exactly("2e-70") / 3


@pytest.mark.parametrize(
    ("taps", "ulp"),
    [
        ("-8.36516303737808 0.00224143868042013", TWO**-49),
        ("-0.83651630373780794 0.22414386804201339", TWO**-53),
        ([-0.75, 0.001], TWO**-53),
        (list(numpy.float32([-0.8365163, 0.22414387])), TWO**-24),
        ([numpy.float32(-0.75), 0.001], TWO**-53),
    ],
)
def test_floats_get_four_ulp_of_the_largest_tap(taps, ulp):
    accuracy = accuracy_of(table_of(taps))
    assert accuracy.float_floor(max(abs(x.value) for x in numbers(taps))) == 4 * ulp
    assert min(tolerances(taps)) >= 4 * ulp


def test_a_declared_single_stays_one_whatever_digits_stand_beside_it():
    assert tolerances([numpy.float32(0.75), "0.2241438680420134"])[1] == 4 * TWO**-24


@pytest.mark.parametrize(
    ("taps", "are_doubles"),
    [
        ([f"{x:.25f}" for x in (0.8365163037378079, -0.2241438680420134)], True),
        ([f"{x:.25f}" for x in (0.8365163037378079, -0.2241438680420134, 0)], True),
        ([f"{0.8365163037378079:.25f}", "sqrt(2)"], True),
        ([f"{0.8365163037378079:.25f}", "1/2"], False),
        ([f"{0.8365163037378079:.25f}", "0.2241438680420133810259728"], False),
        # One ulp is 111 units of the 18th place above 1/2, and 55 below.
        ([f"{2**-0.5:.18f}"], True),
        ([f"{0.4829629131445341:.18f}", f"{-0.4829629131445341:.18f}"], False),
        ([f"{0.4829629131445341:.18f}", f"{0.2241438680420134:.18f}"], True),
        ([str(Decimal(1 - 2**-30)), "0.5"], False),
        ([str(Decimal(1 - 2**-50))], False),
        ([str(Decimal(1 - 2**-51))], True),
        ([f"{1 - 2**-30:.25f}"], True),
        ([f"{1 - 2**-30:.29f}"], True),
    ],
)
def test_needless_digits_are_those_of_doubles_only_beyond_chance(taps, are_doubles):
    assert bool(accuracy_of(table_of(taps)).float_floor(fmpq(1))) is are_doubles


def test_a_double_in_full_must_be_correctly_rounded():
    """The double nearest to 0.1 is 0.1000000000000000055511151231257827."""
    found = [accuracy_of(table_of(f"0.10000000000000000555111512{x}")).binary for x in ("313", "312", "31")]
    assert list(map(bool, found)) == [True, False, True]
    assert not accuracy_of(table_of("0.100000000000000005551115123125782")).binary


def test_digits_set_one_tolerance_for_the_taps_with_their_factor():
    assert tolerances("0.4829 1/3", digits=6) == rationals("1e-6 1e-6")
    assert beside("0.5 0.25", "1/2 1/4", digits=6) == rationals("1e-6 1e-6")
    (found,) = tolerances(listed("a", "7", factor_square=fmpq(2)), digits=6)
    assert exactly("0.999999999999e-12") < 2 * found**2 <= exactly("1e-12")
    assert tolerances(listed("a", "7", factor_square=fmpq(2))) == [1]


def test_a_filter_that_stands_alone_has_its_own_digits_unless_it_is_plainly_exact():
    fine = "0.48296291 0.83651631"
    assert tolerances(fine, listed("b", "0.4829 0.5", stands_alone=True)) == rationals("1e-4 1e-4")
    assert tolerances(fine, listed("b", "0.4829 0.5")) == rationals("1e-8 1e-8")
    assert tolerances(fine, listed("b", "0.25 0.5", stands_alone=True)) == rationals("1e-8 1e-8")


@pytest.mark.parametrize(
    ("taps", "exact", "is_rational", "due"),
    [
        ("-0.125 0.25 0.75", "-1/8 1/4 3/4", True, "0 0 0"),
        ("-0.125 0.25 0.75", "-1/8 1/4 3/4", False, "1e-3 1e-3 1e-3"),
        ("0.062 0.25", "1/16 1/4", True, "1e-3 1e-2"),
        ("1/3 0.25", "1/3 1/4", True, "0 0"),
        ("1/3 0.33", "1/3 1/3", True, "0 1e-2"),
    ],
)
def test_exact_taps_that_fit_the_format_leave_no_tolerance(taps, exact, is_rational, due):
    assert beside(taps, exact, is_rational) == rationals(due)


def test_the_floor_of_floats_is_capped_for_the_tiny_taps_of_a_definite_filter():
    taps, exact, floor = "-0.83651630373780794 -1.2345678901234567e-20 0", "-0.8 -1e-20 0", 4 * TWO**-53
    assert beside(taps, exact, False) == [floor, exactly("1e-23"), floor]
    assert beside(taps, exact, False, is_definite=False) == [floor] * 3


@pytest.mark.parametrize(
    ("taps", "plain", "lenient"),
    [
        ("0.482963 -0.12941", "1e-6 1e-6", "1e-6 1e-5"),
        ("+0.482963 -0.12941 0.5", "1e-6 1e-6 1e-6", "1e-6 1e-5 1e-6"),
        ("4.82963e-1 -1.2941e-1", "1e-6 1e-6", "1e-6 1e-5"),
        ("0.482963 -0.129413", "1e-6 1e-6", "1e-6 1e-6"),
        ("0.482963 -0.12941 -1000/3000001", "1e-6 1e-6 0", "1e-6 1e-5 0"),
        ("0.482963 -0.1294", "1e-6 1e-6", "1e-6 1e-6"),
        ("0.48296291314453414337 0.224143868042013381", "1e-20 1e-20", "1e-20 1e-18"),
        ("0.48296291314453414337 -0.22414386804201338", "1e-20 1e-20", "1e-20 1e-20"),
        ("4.8296291314453414337 -2.24143868042013381e-3", "1e-19 1e-20", "1e-19 1e-20"),
        ("4.8296291314453414337 0.0022414386804201338", "1e-19 1e-19", "1e-19 1e-19"),
        ("0.48296291314453414337 0.0022414386804201338", "1e-20 1e-20", "1e-20 1e-20"),
    ],
)
def test_a_fixed_column_or_eighteen_digits_allow_a_wider_tolerance(taps, plain, lenient):
    assert (tolerances(taps), tolerances(taps, is_lenient=True)) == (rationals(plain), rationals(lenient))


@pytest.mark.parametrize(
    ("taps", "are_singles"),
    [
        # The singles nearest to db2's taps are 0.836516320705... and 0.224143862724...
        ("0.83651632 0.22414386", True),
        ("0.836516321 0.224143863", True),
        ("0.83651632 0.48296291", True),
        ("0.836516321 0.224143862", False),
        ("0.836516321 0.224143864", False),
        ("0.8365163207 0.2241438627", False),
        ("0.8365163 0.2241439", False),
    ],
)
def test_eight_or_nine_digits_of_singles_allow_one_ulp(taps, are_singles):
    assert (tolerances(taps, is_lenient=True)[0] == TWO**-24) is are_singles
    assert accuracy_of(table_of(taps)).has_leniency is are_singles


def test_floats_and_fractions_get_no_leniency():
    assert not accuracy_of(table_of("1/3 2/3")).has_leniency
    assert not accuracy_of(table_of(list(numpy.float32([0.48296291, 0.22414387])))).has_leniency
    assert not accuracy_of(table_of([0.482963, -0.12941])).has_leniency
    assert not accuracy_of(table_of("0.83651630373780794")).has_leniency
    assert accuracy_of(table_of("0.836516303737807906")).has_leniency


@pytest.mark.parametrize(
    ("taps", "digits", "least"),
    [
        ("0." + "3" * 100 + " 0.5", None, 333),
        (f"1/{3**100} 1/2", None, 2 * 158),
        ("0.5 0.25", 100, 333),
        ("0.5 -1e60", 100, 532),
        ("sqrt(2) 1", None, 232),
    ],
)
def test_exact_taps_are_asked_for_with_bits_to_spare(taps, digits, least):
    assert least + 32 <= accuracy_of(table_of(taps), digits).bits <= least + 128
