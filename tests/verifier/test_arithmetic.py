"""The verifier's own numbers and matrices, against exact fractions and FLINT."""

from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import assume, given, settings, strategies as st

from wavecert.oracle import recheck
from wavecert.oracle.recheck import Ball, Rejected, Surd, bounds

BITS = 8  # so few that every rounding matters
balls = st.builds(Ball, st.integers(-2000, 2000), st.integers(0, 40), st.just(BITS))
fractions = st.fractions(-9, 9, max_denominator=50)
squares = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(st.integers(-3, 3), min_size=n, max_size=n), min_size=n, max_size=n)
)


def ends(value):
    centre, radius = bounds(value)
    return centre - radius, centre + radius


def holds(ball, value):
    low, high = ends(ball)
    return low <= value <= high


@given(balls, balls, fractions)
def test_a_ball_holds_every_result(one, other, fraction):
    for x in ends(one):
        assert holds(one + fraction, x + fraction)
        assert holds(fraction * one, x * fraction)
        assert all(holds(one + other, x + y) and holds(one * other, x * y) for y in ends(other))
    assert holds(Ball.around(fraction, abs(fraction) / 7, BITS), fraction + abs(fraction) / 7)


@given(balls, fractions)
def test_only_a_ball_without_zero_has_a_sign_and_an_inverse(ball, fraction):
    low, high = ends(ball)
    assert recheck.sign_of(ball) == (low > 0) - (high < 0)
    if low <= 0 <= high:
        with pytest.raises(Rejected, match="divisor"):
            fraction / ball
    else:
        assert all(holds(fraction / ball, fraction / x) for x in (low, high))


@given(balls | fractions)
def test_a_square_root_holds_those_of_both_ends(value):
    low, high = ends(value)
    if low <= 0:
        with pytest.raises(Rejected, match="positive"):
            recheck.square_root(value, BITS)
    else:
        least, most = ends(recheck.square_root(value, BITS))
        assert max(least, 0) ** 2 <= low <= high <= most**2


def test_roots_multiply_exactly():
    total = Surd([(2, 1), (3, 1)])
    assert sorted((total * total).terms) == [(1, 5), (6, 2)]
    assert not Surd([(6, 1)]) * Surd([(10, 1)]) + Surd([(15, -2)])
    assert recheck.times_root(Surd([(2, Fraction(3, 5))]), Fraction(1, 2), 64, {}) == Fraction(3, 5)


@given(squares)
def test_inverses_ranks_and_determinants_are_flints(rows):
    matrix, size = fmpq_mat(rows), len(rows)
    assert recheck.rank_modulo_a_prime(dict(enumerate(row)) for row in rows) == matrix.rank()
    assert recheck.is_regular(rows) == (matrix.rank() == size)
    assert [str(c) for _, c in recheck.characteristic(rows)] == list(
        map(str, matrix.charpoly().coeffs()[-2::-1])
    )
    if matrix.det():
        assert recheck.times(recheck.inverse(rows), rows) == recheck.diagonal([1] * size)
    else:
        for step in (recheck.inverse, recheck.lower_factor):
            with pytest.raises(Rejected, match="singular"):
                step(rows)


@given(squares, st.integers(-2, 2))
def test_definiteness_is_that_of_the_leading_minors(rows, shift):
    matrix = recheck.plus(
        recheck.times(rows, recheck.transposed(rows)), recheck.diagonal([shift] * len(rows))
    )
    minors = [fmpq_mat([row[:n] for row in matrix[:n]]).det() for n in range(1, len(rows) + 1)]
    assert recheck.is_positive_definite(matrix) == (min(minors) > fmpq())


def test_a_matrix_of_balls_is_regular_only_if_all_its_members_are():
    def near_singular(gap, radius):
        return [[1, 1], [1, Ball.around(1 + gap, radius, 200)]]

    assert recheck.is_regular(near_singular(Fraction(1, 10), Fraction(1, 1000)))
    assert not recheck.is_regular(near_singular(Fraction(1, 10), Fraction(1, 10)))
    assert recheck.is_regular(near_singular(Fraction(1, 10**30), 0))


@settings(max_examples=50)
@given(squares, squares)
def test_the_stein_equation_is_solved(left, right):
    constant = [[i - 2 * j for j in range(len(right))] for i in range(len(left))]
    left = recheck.scaled(left, Fraction(1, 200))
    solution = recheck.stein(left, right, constant)
    assert solution == recheck.plus(recheck.times(left, solution, right), constant)


taps = st.dictionaries(
    st.tuples(st.integers(-4, 4), st.integers(-4, 4), st.integers(0, 1)), st.integers(-3, 3)
)


@given(taps, taps, st.integers(1, 3))
def test_rows_are_multiplied_as_defined(row, other, step):
    (found,) = recheck.times_adjoint([row], [{}, other], step)
    lags = [(a, b) for a in range(-8, 9) for b in range(-8, 9)]
    sums = {
        (a, b, 1): sum(x * other.get((k - step * a, n - step * b, j), 0) for (k, n, j), x in row.items())
        for a, b in lags
    }
    assert found == {place: x for place, x in sums.items() if x}


@pytest.mark.parametrize(
    ("mask", "dilation", "fails"),
    [([1, 1], 2, False), ([1, 0, 0, 1], 2, True), ([1, 1, 1], 3, False), ([1, 0, 1, 0, 1], 3, True)],
)
def test_lawtons_test_fails_for_stretched_boxes(mask, dilation, fails):
    assert recheck.fails_lawtons_test([{(k, 0): x for k, x in enumerate(mask)}], dilation) == fails


@given(st.integers(1, 4), st.integers(2, 4), st.integers(0, 5))
def test_a_b_spline_has_the_sum_rules_of_its_order(order, dilation, claimed):
    assume(claimed)
    assert recheck.has_sum_rules(recheck.box_mask({(1,): order}, dilation), dilation, claimed) == (
        claimed <= order
    )


def test_a_mask_that_misses_a_coset_has_no_sum_rule():
    assert not recheck.has_sum_rules({(0, 0): 1, (1, 0): 1}, 3, 1)


@pytest.mark.parametrize("text", ["", "1/0", "0x10", "1e999999", "nan", "1 "])
def test_what_is_no_number(text):
    with pytest.raises(Rejected, match="is no number"):
        recheck.number(text)


SOME_BALLS = [Ball(centre, radius, BITS) for centre in (-1999, -3, 0, 700, 1023) for radius in (0, 1, 255)]


def test_the_ends_of_some_wide_balls():
    for one, other in product(SOME_BALLS, repeat=2):
        for x, y in product(ends(one), ends(other)):
            assert holds(one + other, x + y)
            assert holds(one * other, x * y)
            assert holds(one * y, x * y)
    assert ends(Ball(3, 1, 1)) == (1, 2)
    assert all(holds(recheck.square_root(Ball(13 << 8, 12 << 8, 8), 8), x) for x in (1, 5))
    assert recheck.root(Fraction(1, 2), 2) == (Fraction(5, 8), Fraction(6, 8))
    assert holds(recheck.square_root(Ball(1 << 8, 127, 8), 0), Fraction(71, 100))


def test_a_singular_matrix_has_no_inverse():
    with pytest.raises(Rejected, match="singular"):
        recheck.inverse([[1, 2], [2, 4]])


def test_the_largest_pivot_keeps_an_inverse_narrow():
    small, large = Ball(3, 1, 20), Ball(-(1 << 20), 1, 20)
    entries = recheck.inverse([[small, 1], [large, 1]])
    assert max(bounds(x)[1] for row in entries for x in row) < Fraction(1, 1000)


def test_a_rank_of_fractions():
    rows = [{0: Fraction(1, 2), 2: Fraction(1, 3)}, {1: 1, 2: 1}, {0: 3, 1: 5, 2: 7}, {0: 3, 2: 2}]
    assert recheck.rank_modulo_a_prime(rows) == recheck.rank_modulo_a_prime([{0: 1, 1: 1}, {0: 1}]) == 2


@pytest.mark.parametrize(
    "matrix",
    [[[0, 2, 1], [-3, 1, 0], [Fraction(1, 10**30), 5, 7]], [[Fraction(-1, 100), 0], [0, Fraction(1, 100)]]],
)
def test_floats_show_a_matrix_to_be_regular_without_an_elimination(matrix, monkeypatch):
    monkeypatch.setattr(recheck, "MOST_WORK", 0)
    assert recheck.is_regular(matrix)


def test_a_ball_that_just_holds_a_singular_matrix():
    radius = Fraction(1, 4)
    assert not recheck.is_regular(
        [[Ball.around(1, radius, 99), Ball.around(Fraction(1, 2), radius, 99)][::n] for n in (1, -1)]
    )


def test_the_transition_matrix_is_that_of_its_definition():
    """For a matrix mask in two variables, on a Hermitian symbol."""
    mask = [{(3, 1, 0): 2, (4, 1, 1): 3, (3, 2, 1): 5}, {(4, 2, 0): 7, (3, 1, 1): -1, (4, 1, 0): 11}]
    places, matrix = recheck.transition_matrix(mask, 2, 19)
    assert recheck.transition_matrix(mask, 2, 18) == ([], [])
    assert len(places) == 19
    assert len(recheck.transition_matrix([{(5, 0): 1, (6, 1): 1}] * 2, 2, 7)[0]) == 7
    assert recheck.transition_matrix([{(5, 0): 1, (6, 1): 1}] * 2, 2, 7)[0][-1] == (1, 1, 1)
    symbol = [{}, {}]
    for n, (a, b, i, j) in enumerate(places, 1):
        symbol[i][a, b, j] = symbol[j][-a, -b, i] = n**3
    image = recheck.times_adjoint(recheck.times_adjoint(mask, symbol, 1), mask, 2)
    due = [image[i].get((a, b, j), 0) - 4 * symbol[i][a, b, j] for a, b, i, j in places]
    assert [recheck.dot(row, [n**3 for n in range(1, 20)]) for row in matrix] == due


def test_lawtons_test_for_matrices_and_beyond_its_limit():
    haar_twice = [{(0, 0): 1, (1, 0): 1}, {(0, 1): 1, (1, 1): 1}]
    two_halves = [{(0, 0): 1, (0, 1): 1}, {(1, 0): 1, (1, 1): 1}]
    assert recheck.fails_lawtons_test(haar_twice, 2)
    assert not recheck.fails_lawtons_test(two_halves, 2)
    assert not recheck.fails_lawtons_test([{(0, 0): 1, (401, 0): 1}], 2)


@pytest.mark.parametrize(("value", "holds_a_root"), [(Fraction(1, 4), True), (Fraction(-26, 100), False)])
def test_krawczyks_test_is_sharp_for_a_parabola(value, holds_a_root):
    """u^2 + u + c has a root if c is at most 1/4, which is then at -1/2."""
    arguments = [(value, [3], 1)], [[5]], Fraction(1, 2), 3, 5
    if holds_a_root:
        assert recheck.reach_of(*arguments) == Fraction(1, 2)
    else:
        with pytest.raises(Rejected, match="Krawczyk"):
            recheck.reach_of(*arguments)


@pytest.mark.parametrize(
    ("rows", "is_dominant"),
    [
        ([{(0, 0, 0): -3, (0, 1, 0): 1, (1, 0, 0): -1}], True),
        ([{(0, 0, 0): 2, (0, 1, 0): 1, (1, 1, 0): -1}], False),
        ([{(0, 0, 0): 1, (0, 1, 0): 1}], False),
        ([{(0, 0, 0): 3, (0, 0, 1): 2}, {(0, 0, 1): 3, (0, 0, 0): 2}], True),
        ([{(0, 0, 0): 3, (0, 0, 1): 2}, {(0, 0, 1): 2, (0, 0, 0): 3}], False),
    ],
)
def test_a_dominant_diagonal(rows, is_dominant):
    assert recheck.is_dominant(rows) == is_dominant


def test_no_taps_have_all_moments():
    assert recheck.has_moments({}, 3)


def test_a_mask_that_refines_no_function_does_not_fail_lawtons_test():
    assert not recheck.fails_lawtons_test([{(0, 0): 1, (3, 0): -1}], 2)
    assert recheck.fails_lawtons_test([{(0, 0): -1, (3, 0): -1}], 2)


def test_the_transition_matrix_of_matrix_taps_in_one_variable():
    mask = [{(0, 0): 1, (1, 1): 2, (2, 0): 3, (0, 1): 5}, {(0, 0): 7, (1, 0): 11, (2, 1): 13}]
    places, matrix = recheck.transition_matrix(mask, 2, 99)
    symbol, values = [{}, {}], [n**3 + 1 for n in range(len(places))]
    for (k, i, j), x in zip(places, values, strict=True):
        symbol[i][k, j] = symbol[j][-k, i] = x
    image = recheck.times_adjoint(recheck.times_adjoint(mask, symbol, 1), mask, 2)
    due = [image[i].get((k, j), 0) - 2 * symbol[i][k, j] for k, i, j in places]
    assert [recheck.dot(row, values) for row in matrix] == due
