from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, strategies as st

from wavecert import properties
from wavecert.reference import FilterBank, InputError
from wavecert.reference.algebra.balls import midpoint
from wavecert.reference.algebra.radicals import Radical


def root(value):
    return Radical(value).sqrt()


def _grown(pairs):
    two = st.tuples(pairs, pairs)
    return st.one_of(
        two.map(lambda x: (x[0][0] - x[1][0], lambda: x[0][1]() - x[1][1]())),
        two.map(lambda x: (x[0][0] * x[1][0], lambda: x[0][1]() * x[1][1]())),
        pairs.map(lambda x: (abs(x[0]).sqrt(), lambda: mpmath.sqrt(abs(x[1]())))),
        pairs.filter(lambda x: x[0]).map(lambda x: (1 / x[0], lambda: 1 / x[1]())),
    )


# A number, and the same computation in mpmath.
EXPRESSIONS = st.recursive(
    st.integers(0, 30).map(lambda n: (root(n), lambda: mpmath.sqrt(n))), _grown, max_leaves=5
)


@given(EXPRESSIONS)
def test_values_and_spellings_agree_with_mpmath(pair):
    number, compute = pair
    with mpmath.workdps(400):
        centre = midpoint(number.enclose(200))
        assert abs(mpmath.mpf(int(centre.p)) / int(centre.q) - compute()) < 1e-20
        assert bool(number) == (abs(compute()) > 1e-20)
    assert number == 0 or number * (1 / number) == 1


def test_equal_numbers_in_different_forms():
    assert root(2 + root(2)) * root(2 - root(2)) == root(2)
    assert root(5 + root(22)) + root(5 - root(22)) == root(10 + 2 * root(3))
    assert root(2 + root(2)) * root(2 - root(2)) > root(2) - Fraction(1, 10**90)
    assert root(3 * (2**127 - 1) ** 2) == root(3) * (2**127 - 1)


def test_an_inverse_whose_conjugate_vanishes():
    assert 1 / (root(2 + root(2)) * root(2 - root(2)) + root(2)) == root(2) / 4


def test_spellings():
    assert str(root(7 - 4 * root(3))) == "2 - sqrt(3)"
    assert str((1 - root(20 + 8 * root(10))) / 16) == "(1 - 2*sqrt(5 + 2*sqrt(10)))/16"


def test_what_is_refused():
    with pytest.raises(InputError, match="negative"):
        root(1 - root(2))
    with pytest.raises(ZeroDivisionError):
        1 / (root(2 + root(2)) * root(2 - root(2)) - root(2))


def test_db3_in_radicals_is_proved_orthogonal():
    a, b = root(10), root(5 + 2 * root(10))
    taps = [1 + a + b, 5 + a + 3 * b, 10 - 2 * a + 2 * b, 10 - 2 * a - 2 * b, 5 + a - 3 * b, 1 + a - b]
    assert properties.orthogonality(FilterBank.from_taps([[x / 16 for x in taps]])).status == "proved"
    taps[0] += Fraction(1, 10**80)
    assert properties.orthogonality(FilterBank.from_taps([[x / 16 for x in taps]])).status == "refuted"
