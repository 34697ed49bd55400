"""Several levels of spline wavelets on knots that the user gives."""

import pickle
from fractions import Fraction as F
from itertools import pairwise

import numpy
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings, strategies as st

from wavecert import to_numpy, to_sympy
from wavecert.reference import InputError, transform
from wavecert.reference.nullspace import interval_bank
from wavecert.reference.splines import PiecewisePolynomial, SplineSpace

BREAKS = [0, 1], [0, F(1, 3), 1], [0, F(1, 7), F(1, 3), F(1, 3), F(4, 5), 1]
SPACES = [SplineSpace.clamped(each, 3) for each in BREAKS]
DATA = [3, 1, 4, 1, 5, 9, 2]


@settings(max_examples=25)
@given(st.sets(st.fractions(0, 1, max_denominator=30), min_size=6, max_size=12), st.integers(1, 4), st.data())
def test_each_level_is_the_orthogonal_projection(breaks, order, data):
    breaks = sorted(breaks)
    fine = SplineSpace.clamped(breaks, order)
    coarsest = SplineSpace.clamped([*breaks[:-1:4], breaks[-1]], order)
    values = data.draw(st.lists(st.integers(-9, 9), min_size=len(fine), max_size=len(fine)))
    coarse, details = transform.decompose(fine, values, 2)
    rest = fine.function(values) - coarsest.function(coarse)
    assert not any(rest.inner(each) for each in coarsest.basis)
    assert list(transform.reconstruct(fine, coarse, details)) == values


def test_the_details_weigh_the_wavelets_of_each_level():
    banks = [interval_bank(a, b) for a, b in pairwise(SPACES)]
    coarse, details = transform.decompose(SPACES, DATA)
    total = SPACES[0].function(coarse)
    for bank, space, (band,) in zip(banks, SPACES[1:], details, strict=True):
        for weight, row in zip(band, bank.wavelets.tolist(), strict=True):
            total += space.function(row) * weight
    assert not any((total - SPACES[-1].function(DATA)).pieces)
    for same in (banks, banks[::-1], SPACES[::-1], pickle.loads(pickle.dumps(SPACES))):
        assert to_sympy(transform.decompose(same, DATA)) == to_sympy((coarse, details))
    assert isinstance(coarse[0], F)


def test_the_other_transforms_take_the_levels_too():
    image = numpy.outer(DATA, DATA)
    assert to_numpy(transform.waverec2(transform.wavedec2(image, SPACES), SPACES)) == pytest.approx(image)
    assert [len(band) for band in transform.wavedec(DATA, SPACES)] == [3, 1, 3]
    specs = [f"interval-spline:order=2,cells={cells}" for cells in (2, 4)]
    uniform = SplineSpace.clamped(sympy.Matrix([*range(9)]) / 8, 2)
    assert to_sympy(transform.decompose(specs, range(9))) == to_sympy(
        transform.decompose(uniform, range(9), 2)
    )
    data = [sympy.sqrt(2), *DATA[1:]]
    assert to_sympy(transform.reconstruct(SPACES, *transform.decompose(SPACES, data))) == data


def test_a_polynomial_is_interpolated_and_has_no_details():
    points = [0, F(1, 10), F(1, 4), F(1, 3), F(1, 2), F(9, 10), 1]
    coefficients = SPACES[-1].interpolate(points, [x * x for x in points])
    assert coefficients == SPACES[-1].project(PiecewisePolynomial([0, 1], [[0, 0, 1]]))
    coarse, details = transform.decompose(SPACES, coefficients)
    assert list(coarse) == [0, 0, 1]
    assert not any(x for (band,) in details for x in band)
    assert SPACES[-1].function(coefficients)(F(1, 5)) == fmpq(1, 25)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: transform.decompose(SPACES, DATA[1:]), "for 7, 4 samples, and not for 6"),
        (lambda: transform.decompose(SPACES, DATA, 3), "has 2 levels"),
        (lambda: transform.decompose(SPACES[0], DATA), "no coarser space"),
        (lambda: transform.decompose([SPACES[1], SPACES[1]], DATA), "give each once"),
        (lambda: transform.decompose([SplineSpace.clamped([0, F(1, 2), 1], 3), SPACES[2]], DATA), "lack 1/2"),
        (lambda: transform.decompose([SPACES[0], "db2"], DATA), "must all be"),
        (
            lambda: transform.decompose([interval_bank(*SPACES[:2]), interval_bank(*SPACES[::2])], DATA),
            "follow",
        ),
        (lambda: transform.reconstruct(SPACES, [1, 2, 3], [[[1, 2]]]), r"\(3, 1\), not \(3, 2\)"),
        (lambda: SPACES[1].interpolate([0, F(1, 9), F(1, 8), F(1, 7)], [1] * 4), "do not fix"),
        (lambda: SPACES[1].function([1]), "each of 4"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
