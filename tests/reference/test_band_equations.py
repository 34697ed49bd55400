"""The equations that an existence proof for M bands or matrix taps solves, against direct sums."""

from itertools import product

import numpy
import pytest
from flint import arb

from wavecert.reference.algebra.equations import orthonormality, sum_rules
from wavecert.reference.algebra.krawczyk import column
from wavecert.reference.algebra.quadratic import ONE, Quadratics


def values(equations, point):
    return [float(x) for x in Quadratics(equations).values(column([arb(int(x)) for x in point])).entries()]


def unknowns_of(taps):
    return {place: number for number, place in enumerate(product(*map(range, taps.shape)))}


def test_the_jacobian_is_the_derivative():
    system = Quadratics([[(3, 0, 0), (5, 0, 1), (7, 1, ONE), (-2, ONE, ONE)]])  # 3 x^2 + 5 x y + 7 y - 2
    point = column([arb(2), arb(11)])
    assert [float(x) for x in system.values(point).entries()] == [197]
    assert [float(x) for x in system.jacobian(point).entries()] == [67, 17]


@pytest.mark.parametrize(("dilation", "size", "duals"), [(2, 2, 0), (3, 1, 0), (3, 1, 2), (2, 2, 2)])
def test_every_pair_of_rows_has_an_equation_at_every_lag(dilation, size, duals):
    taps = numpy.random.default_rng(0).integers(100, 10**4, (4, 7, size))
    pairs = product(range(duals), range(duals, 4)) if duals else product(range(4), repeat=2)
    expected = {
        sum(taps[a, k] @ taps[b, k + lag] for k in range(7) if 0 <= k + lag < 7)
        - dilation * (lag == 0 and b == a + duals)
        for a, b in pairs
        for lag in range(-6, 7, dilation)
    }
    assert sorted(values(orthonormality(unknowns_of(taps), dilation, duals), taps.flat)) == sorted(expected)


@pytest.mark.parametrize("dilation", [2, 3, 4])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_sum_rules_of_an_order_are_a_factor_of_that_power(dilation, order):
    mask = numpy.array([5, -2, 3])
    for _ in range(order):
        mask = numpy.convolve(mask, [1] * dilation)
    taps = numpy.array([mask, mask + 1])[:, :, None]  # the second row is no lowpass
    rules = values(sum_rules(unknowns_of(taps), 1, dilation, order + 1), taps.flat)
    by_degree = numpy.abs(rules).reshape(order + 1, dilation - 1).max(axis=1)
    assert (by_degree < 1e-9).tolist() == [True] * order + [False]


def test_the_sum_rule_of_a_matrix_mask_holds_on_each_coset():
    taps = numpy.random.default_rng(0).integers(100, 10**4, (4, 5, 2))
    u = numpy.array([2, 3])
    expected = [u @ u - 1, *(x for coset in (0, 1) for x in u @ taps[:2, coset::2].sum(axis=1) - u)]
    assert values(sum_rules(unknowns_of(taps), 2, 2, 1), [*taps.flat, *u]) == expected
