"""Tightness, duality and frame bounds."""

from fractions import Fraction

import numpy
import pytest
from hypothesis import given, settings, strategies as st

from support import frames
from wavecert.properties import Status, duality, frame_bounds, normalisation, tightness, vanishing_moments
from wavecert.properties.strategies import tight_frames
from wavecert.reference import FilterBank, InputError, construct

LOW, EVEN, ODD = [1, 2, 1], [-1, 2, -1], [1, 0, -1]


def test_tightness_depends_on_the_decimations():
    # With (1, 0, -1) twice in the place of its multiple by sqrt 2.
    bank = FilterBank.from_taps([LOW, ODD, ODD, EVEN])
    assert tightness(bank)
    assert tightness(bank, 1)
    assert tightness(bank, 3).status is tightness(bank, (2, 2, 2, 1)).status is Status.REFUTED
    moved = FilterBank.from_taps([LOW, ODD, ODD, EVEN], offsets=[0, 1, 0, 0])
    assert tightness(moved, 1)
    assert tightness(moved).status is Status.REFUTED
    assert tightness(FilterBank.from_taps([LOW, ODD, EVEN], offsets=[0, 0, 1]), (2, 1, 2))


def test_a_witness_speaks_only_of_its_own_decimation():
    bank = construct("double-density:zeros=6,moments=3")
    assert tightness(bank)
    assert tightness(bank, 1)
    assert tightness(bank, (2, 2, 1)).status is Status.REFUTED
    assert tightness(bank.within(Fraction(1, 10**30))).status is Status.UNDECIDED


def test_duality():
    assert duality(FilterBank.from_taps([LOW, ODD, EVEN], [LOW, [2, 0, -2], EVEN]))
    wrong = duality(FilterBank.from_taps([LOW, ODD, EVEN], [LOW, [-1, 0, 1], EVEN]))
    assert wrong.status is Status.REFUTED
    assert wrong.residual > 1
    assert duality(FilterBank.from_taps([LOW, LOW], [LOW, [-1, -2, -1]])).status is Status.REFUTED
    assert duality(FilterBank.from_taps([LOW, ODD, EVEN])).status is Status.NOT_APPLICABLE
    assert tightness(construct("ghm")).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize("decimations", [(2, 2), 0, (2, 2, 17), 1.5])
def test_decimations_that_do_not_suit_the_bank_are_refused(decimations):
    with pytest.raises(InputError, match="decimations"):
        tightness(FilterBank.from_taps([LOW, ODD, EVEN]), decimations)


@pytest.mark.parametrize(
    "decimations", [(1, 1, 1, 1), (2, 2, 2, 2), (2, 1, 2, 2), (3, 3, 3, 3), (3, 2, 1, 2)]
)
def test_frame_bounds_enclose_the_eigenvalues(decimations):
    rows = numpy.random.default_rng(sum(decimations)).integers(-9, 10, size=(4, 5))
    ends = frame_bounds(FilterBank.from_taps(rows.tolist()), decimations).details
    # The operator on one period of each frequency in turn.
    period, least, most = numpy.lcm.reduce(decimations), numpy.inf, 0
    for turn in numpy.exp(1j * numpy.linspace(0, numpy.pi, 1500)):
        shifts = [
            (row, n) for row, step in zip(rows, decimations, strict=True) for n in range(0, period, step)
        ]
        matrix = numpy.zeros((len(shifts), period), complex)
        for i, (row, n) in enumerate(shifts):
            for k, tap in enumerate(row, n):
                matrix[i, k % period] += tap * turn ** (k // period)
        values = numpy.linalg.eigvalsh(matrix.conj().T @ matrix)
        least, most = min(least, values[0]), max(most, values[-1])
    assert ends["lower"] - 1e-9 <= least <= ends["lower_at_most"] + 1e-5 * most
    assert ends["upper_at_least"] - 1e-5 * most <= most <= ends["upper"] + 1e-9
    assert max(ends["lower_at_most"] - ends["lower"], ends["upper"] - ends["upper_at_least"]) < 2e-6 * most


def test_filters_with_a_common_zero_are_no_frame():
    assert frame_bounds(FilterBank.from_taps([LOW, ODD, [1, 1]]), 1).status is Status.REFUTED
    barely = FilterBank.from_taps([LOW, ODD, [1, 1 + Fraction(1, 10**9)]])
    assert frame_bounds(barely, 1)


def test_the_bounds_of_balls_hold_for_all_their_banks():
    ends = frame_bounds(FilterBank.from_taps([LOW, ODD, ODD, EVEN]).within(Fraction(1, 100)), 1).details
    assert 15 < ends["lower"] <= 3.97**2
    assert 4.03**2 <= ends["upper"] < 17


@settings(max_examples=25)
@given(
    st.sampled_from([(3, 2), (5, 2), (4, 3), (5, 4)]).flatmap(lambda x: tight_frames(x[0], decimation=x[1]))
)
def test_the_strategy_draws_tight_wavelet_frames(bank):
    assert tightness(bank)
    assert normalisation(bank)
    assert vanishing_moments(bank)
    first = min(mask.box()[0][0] for mask in bank.synthesis)
    lists = (mask[0, 0].to_list(first, mask.box()[1][0]) for mask in bank.synthesis)
    rows = [[float(bank.field.enclose(x, 64)) for x in each] for each in lists]
    assert frames.defect(rows, rows, [bank.dilation] * len(rows)) < 1e-12
