from collections import Counter
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import numpy
import pytest
from flint import arb, arb_mat, fmpq
from hypothesis import given, strategies as st

from wavecert.reference import FilterBank, InputError, PrecisionError
from wavecert.reference.algebra.balls import bounds, fraction, precision, raising_precision, rational
from wavecert.reference.algebra.fields import RATIONALS, Balls
from wavecert.reference.algebra.krawczyk import column, enclose_root
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.linear import determinant, is_singular
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.algebra.rounding import DOUBLE, SINGLE, decimal_text

fractions = st.fractions(-100, 100, max_denominator=10**20)
terms = st.dictionaries(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), st.integers(-9, 9))


def polynomial(field, coefficients):
    return Laurent(field, 2, {power: field.element(value) for power, value in coefficients.items()})


@given(terms, terms, st.sampled_from([RATIONALS, NumberField.quadratic(5), Balls(64)]))
def test_products_agree_with_the_definition(left, right, field):
    expected = Counter()
    for (i, j), a in left.items():
        for (k, m), b in right.items():
            expected[i + k, j + m] += a * b
    assert not (polynomial(field, left) * polynomial(field, right) - polynomial(field, expected)).terms


@given(terms, st.integers(2, 3))
def test_the_polyphase_form_holds_every_tap_once(coefficients, dilation):
    (parts,) = LaurentMatrix([[polynomial(RATIONALS, coefficients)]]).polyphase(dilation).rows
    rebuilt = {
        (dilation * i + number // dilation, dilation * j + number % dilation): value
        for number, part in enumerate(parts)
        for (i, j), value in part.terms.items()
    }
    assert rebuilt == {power: value for power, value in coefficients.items() if value}


def test_the_zero_test_has_three_values():
    assert [Balls(64).is_zero(x) for x in (arb(0), arb(1, 0.5), arb(0, 1e-30), arb("nan"))] == [
        True,
        False,
        None,
        None,
    ]


def test_a_number_field_has_its_embedding_and_conjugation():
    for near, sign in ((1.4, 1), (-1.4, -1)):
        field = NumberField([-2, 0, 1], near)
        assert float(field.enclose(1 / (field.generator + 1), 60)) == pytest.approx(1 / (sign * 2**0.5 + 1))
    cube = NumberField([1, 1, 1], -0.5 + 0.87j, conjugate=[-1, -1])
    assert cube.generator * cube.conjugate(cube.generator) == 1
    with pytest.raises(InputError, match="not the complex conjugate"):
        NumberField([1, 1, 1], -0.5 + 0.87j, conjugate=[0, 1])
    with pytest.raises(InputError, match="not irreducible"):
        NumberField([-1, 0, 1], 1)


@given(st.lists(st.lists(st.integers(-2, 2), min_size=3, max_size=3), min_size=3, max_size=3))
def test_determinants_agree_with_numpy(rows):
    expected = round(numpy.linalg.det(rows))
    for field in (RATIONALS, NumberField.quadratic(2)):
        members = [[field.element(x) for x in row] for row in rows]
        assert determinant(field, members) == expected
        assert is_singular(field, members) == (expected == 0)


@given(fractions, st.integers(1, 30))
def test_decimal_rounding_agrees_with_the_decimal_module(value, digits):
    for direction, mode in (("nearest", ROUND_HALF_EVEN), ("up", ROUND_CEILING), ("down", ROUND_FLOOR)):
        expected = Context(prec=digits, rounding=mode).divide(value.numerator, value.denominator)
        assert Decimal(decimal_text(rational(value), digits, direction)) == expected


@given(fractions, st.integers(-1100, 100))
def test_binary_rounding_agrees_with_the_hardware(value, power):
    value *= Fraction(2) ** power
    assert fraction(DOUBLE.nearest(rational(value))) == float(value)
    assert fraction(SINGLE.nearest(rational(float(value)))) == float(numpy.float32(float(value)))


def test_bounds_are_exact_at_any_global_precision():
    with precision(300):
        third = arb(1) / 3
    with precision(10):
        low, high = bounds(third)
    assert low < fmpq(1, 3) < high < low + fmpq(1, 2**295)


def test_precision_is_not_raised_for_ever():
    with pytest.raises(PrecisionError, match="could not succeed"):
        raising_precision(lambda bits: None, 64, "succeed")


class Square:
    def __init__(self, value):
        self.value = value

    def values(self, point):
        return column([point[0, 0] * point[0, 0] - self.value])

    def jacobian(self, point):
        return arb_mat([[2 * point[0, 0]]])


def test_krawczyk_proves_a_root_and_never_a_near_miss():
    with precision(100):
        low, high = bounds(enclose_root(Square(2), column([arb(1.4142)]))[0, 0])
        assert low**2 < 2 < high**2
        assert enclose_root(Square(-1e-20), column([arb(1e-9)])) is None
        assert enclose_root(Square(0), column([arb(0)])) is None


@pytest.mark.parametrize(
    ("filters", "options", "cause"),
    [
        ([[1, 1]], {"dilation": 1}, "dilation"),
        ([[1, float("nan")]], {}, r"filter 0, tap \[1\]"),
        ([[1, [1]]], {}, "nested"),
        ([[[[1, 0], [0]]]], {}, "2 x 2"),
        ([[1, 1]], {"offsets": [0, 0]}, "offsets"),
    ],
)
def test_malformed_banks(filters, options, cause):
    with pytest.raises(InputError, match=cause):
        FilterBank.from_taps(filters, **options)


@pytest.mark.parametrize("value", [arb(1, 0.5), numpy.array([1, 2]), "1"])
def test_what_is_no_exact_number_is_not_taken_for_one(value):
    with pytest.raises(InputError):
        RATIONALS.element(value)
