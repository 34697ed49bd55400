"""The strategies for knots, directions and spline masks keep their promises."""

from collections import Counter
from itertools import combinations, pairwise

import numpy
import pytest
from hypothesis import Phase, find, given, settings, strategies as st

from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.reference import InputError

few = settings(max_examples=settings.default.max_examples // 6)


def minors(directions):
    chosen = combinations(numpy.array(directions, dtype=float), len(directions[0]))
    return [abs(round(numpy.linalg.det(each), 9)) for each in chosen]


@few
@given(st.data(), st.integers(1, 5), st.booleans(), st.integers(1, 3))
def test_nested_knots_are_sorted_and_each_level_adds_some(data, order, clamped, levels):
    nest = data.draw(ws.nested_knots(order, levels=levels, clamped=clamped))
    assert len(nest) == levels + 1
    assert all(Counter(coarse) < Counter(fine) for coarse, fine in pairwise(nest))
    for each in (*nest, data.draw(ws.knots(order, clamped=clamped))):
        assert each == sorted(each)
        assert max(Counter(each).values()) <= order
        assert (each[order - 1], each[-order], each.count(0)) == (0, 1, order if clamped else 1)


@few
@given(st.data(), st.integers(1, 5), st.booleans())
def test_directions_start_with_a_basis_and_are_unimodular_on_request(data, dimension, unimodular):
    sets = ws.direction_sets(dimension, min_degree=1, unimodular=unimodular, rational=not unimodular)
    directions = data.draw(sets)
    assert dimension < len(directions) <= dimension + 3
    assert minors(directions)[0] > 0
    assert not unimodular or set(minors(directions)) <= {0, 1}


@few
@given(st.data(), st.sampled_from([(1, 1), (1, 2), (1, 3), (2, 1)]), st.integers(2, 3))
def test_spline_masks_have_stable_shifts(data, shape, dilation):
    bank = data.draw(ws.spline_masks(shape[0], multiplicity=shape[1], dilation=dilation, max_degree=2))
    assert (bank.dimension, bank.multiplicity, bank.dilation) == (*shape, dilation)
    assert properties.riesz_stability(bank)


def test_they_shrink_to_the_simplest_and_reach_the_awkward():
    assert find(ws.knots(2), lambda _: True) == [0, 0, 1, 1]
    assert find(ws.direction_sets(), lambda _: True) == [(1, 0), (0, 1)]
    unshrunk = settings(phases=[Phase.generate])
    assert find(ws.knots(3), lambda x: x.count(x[3]) == 3 and x[3] < 1, settings=unshrunk)
    assert find(ws.direction_sets(), lambda x: max(minors(x)) > 1, settings=unshrunk)
    assert find(ws.direction_sets(rational=True), lambda x: x[0][0] % 1, settings=unshrunk)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ws.knots(0), "order"),
        (lambda: ws.nested_knots(2, levels=7), "levels"),
        (lambda: ws.direction_sets(unimodular=True, rational=True), "one of the two"),
        (lambda: ws.spline_masks(2, multiplicity=2), "one variable"),
        (lambda: ws.spline_masks(multiplicity=5), "max_degree"),
    ],
)
def test_impossible_options_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
