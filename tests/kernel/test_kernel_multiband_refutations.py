"""Lower bounds for M bands and matrix taps, worked by hand from the inequality in distance.py."""

from dataclasses import replace

import numpy
import pytest
from flint import fmpq

from support.banks import FOUR_BAND_HAAR as ROWS
from support.handmade import blurred, framed, listed, statuses
from support.multiband import proposed
from support.multiwavelets import GHM_G, GHM_H, biorthogonal_bank, printed
from support.two_channel import with_placement
from wavecert.oracle.kernel import refute
from wavecert.oracle.kernel.kinds.multiband.distance import least_distance


def move_for(defect, moduli, terms):
    """The r with r moduli + terms r^2 = defect."""
    return pytest.approx(max(numpy.roots([terms, moduli, -defect])), rel=1e-9, abs=1e-30)


def bound(synthesis, analysis=(), size=1, dilation=3, is_placed=False):
    sides = [
        [framed(f"{letter}{n}", x) if isinstance(x, (str, list)) else x for n, x in enumerate(side)]
        for letter, side in (("s", synthesis), ("a", analysis))
    ]
    distance, name = least_distance(*sides, size, dilation, is_placed)
    return float(distance), name


def refuted(*arguments, **options):
    return refute(*proposed(None, *arguments, **options))


def test_a_filter_must_be_orthogonal_to_its_own_shifts():
    assert bound(["2 1 1 -3"]) == (move_for(6, 14, 8), "s0")
    assert bound(["1 0 0 5 0 0 1"])[0] == move_for(10, 14, 14)
    assert bound(["2 1 1 -3"], dilation=4)[0] == 0


def test_two_filters_are_taken_at_their_best_phase_unless_they_have_indices():
    """Their products at the lags -2 to 2 are 1, 2, 4, 3 and 2."""
    assert bound(["1 1 1", "2 1 1"]) == (move_for(2, 7, 6), "s1")
    assert bound(["1 1 1", "2 1 1"], is_placed=True)[0] == move_for(4, 7, 6)
    for offsets, defect in [((0, 1), 3), ((1, 0), 2), ((1, 2), 3), ((1, 1), 4)]:
        filters = [framed("f", x, (n,)) for x, n in zip(("1 1 1", "2 1 1"), offsets, strict=True)]
        assert bound(filters, is_placed=True)[0] == move_for(defect, 7, 6)


def test_the_longest_filter_gives_the_number_of_terms():
    assert bound(["1 1 1 0 0", "2 1 1"])[0] == move_for(2, 7, 10)


def test_rounded_taps_need_a_customary_scale_once_one_row_has_it():
    rows = ["1.001 1 0.999", "1.5 -3 1.5"]
    assert bound(rows, is_placed=True) == (move_for(13.5 - 9, 12, 6), "s1")
    assert bound(["1001/1000 1 999/1000", "3/2 -3 3/2"], is_placed=True)[0] == 0
    assert bound(["1.1 1.1 1.1", rows[1]], is_placed=True)[0] == 0
    assert bound(["1.005 1.005 1.005"])[0] == move_for(3 * 1.005**2 - 3, 6.03, 6)
    assert bound(["1.01 1.01 1.01"])[0] > 0 == bound(["1.0101 1.0101 1.0101"])[0]


def test_a_common_factor_scales_the_bound():
    def with_factors(*squares):
        return [
            listed("f", x, factor_square=fmpq(n)) for x, n in zip(("1 1 1", "2 1 1"), squares, strict=True)
        ]

    plain, scaled = (least_distance(with_factors(n, n), (), 1, 3, False)[0] for n in (1, 2))
    assert scaled**2 < 2 * plain**2
    assert bound(with_factors(4, 25))[0] / 2 == move_for(2, 7, 6)
    assert bound([listed("f", "0.5025 0.5025 0.5025", factor_square=fmpq(4))])[0] == move_for(
        3 * 1.005**2 - 3, 6.03, 6
    )


def test_the_radius_of_a_formula_is_taken_off_the_bound():
    first, second = listed("f", "2 1 1 -3"), listed("g", "1")
    assert bound([blurred(first, "0.01"), second])[0] == pytest.approx(bound([first, second])[0] - 0.01)


def test_a_pair_may_meet_at_one_lag_in_either_direction():
    assert bound(["1 2 0 0 3"], ["1"])[0] == 0
    assert bound(["1 5 4 2 6 3"], ["1"]) == (move_for(1, 22, 12), "a0")
    assert bound(["2 1 3"], ["1 1 1"])[0] == bound(["2 1 3"], ["1 1 1 0"])[0] == 0


def test_each_filter_of_a_pair_is_orthogonal_to_all_but_its_dual():
    assert bound(["1 1 1", "1 0 -1"], ["1 0 -1", "1 1 1"])[0] == 0
    assert bound(["1 1 1", "1 0 -1"], ["1 1 1", "2 1 1"]) == (move_for(2, 7, 6), "a1")
    assert bound(["1 1 1", "2 1 1"], ["1 1 1", "1 0 -1"]) == (move_for(1, 6, 6), "a1")
    assert bound(["1 1 1", "5 1 -4"], ["1 1 1", "1 0 -1"]) == (move_for(2, 13, 6), "s1")


def test_the_rows_of_one_matrix_filter_are_orthogonal_to_each_other():
    assert bound([[[[1, 2], [2, 1]]]], size=2, dilation=2)[0] == move_for(4, 6, 4)
    assert bound([[[[1, 2], [0, 0]]]], size=2, dilation=2)[0] == 0
    assert bound([[[[1, 2], [3, 5]]]], size=2, dilation=2)[0] == move_for(13, 11, 4)
    assert bound([[[[1, 3], [2, 5]]]], size=2, dilation=2)[0] == move_for(13, 11, 4)


@pytest.mark.parametrize("turned", [(), (0,), (1,), (0, 1)])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_valid_bank_is_not_refuted_in_any_layout(turned, direction):
    sides = [x.swapaxes(-1, -2) if n in turned else x for n, x in enumerate(biorthogonal_bank(2, 2, 1, 6))]
    assert bound(printed(sides[0], 9), printed(sides[1][:, ::direction], 9), 2, 2)[0] < 1e-9
    ghm = numpy.array([GHM_H, GHM_G])[:, ::direction]
    assert bound(printed(ghm.swapaxes(-1, -2) if turned else ghm, 9), (), 2, 2, True)[0] < 1e-9


@pytest.mark.parametrize("culprit", [0, 1])
def test_the_culprit_is_sought_in_the_layout_that_suits_the_lowpass(culprit):
    rows = numpy.array([GHM_H, GHM_G])
    rows[culprit, 0, 0, 1] *= 1.01
    names = [bound(printed(each, 9), (), 2, 2)[1] for each in (rows, rows.swapaxes(-1, -2))]
    assert names == [f"s{culprit}"] * 2


@pytest.mark.parametrize(("last", "is_faulty"), [(1.00808, False), (1.00809, True)])
def test_a_table_is_blamed_if_the_bound_exceeds_a_thousandth_of_every_tap(last, is_faulty):
    rows = [ROWS[0], [1, -1, -1, last]]
    refutation = refuted(4, rows, every={"decimals": None, "sign": -1})
    assert (refutation.wanted, bool(refutation.fault)) == ("orthogonal", is_faulty)
    assert statuses(refutation.outcomes, "orthogonality", "normalisation") == "undecided undecided"


def test_the_fault_has_the_residual_of_the_whole_and_the_name_of_the_culprit():
    def fault(*sides):
        found = refuted(4, *sides, every={"decimals": None}).fault
        return found.filter, found.kind, float(found.found)

    wrong = [*ROWS[:3], [1, -1, -1, 2]]
    assert fault(wrong) == ("q3", "not-orthogonal", pytest.approx(3 / 4, rel=0.01))
    assert fault([[1, 1, 1, 1, 2]]) == ("p", "not-orthogonal", pytest.approx(1, rel=0.01))
    assert fault([[1, 1, 1, 1], [1, 2, 3, 4]], [[1, 1, 1, 1], [1, -1, 1, -1]])[1] == "not-biorthogonal"


def test_a_bound_within_the_tolerance_blames_nothing():
    assert refuted(4, [[1, 1, 1, 1, 2]], every={"decimals": 0}).fault is None
    refutation = refuted(4, [[1.01, 1.01, 1.01, 0.97]], every={"decimals": 2})
    assert statuses(refutation.outcomes, "orthogonality") == "undecided"


def test_indices_count_only_if_the_reading_keeps_the_filters_in_place():
    table, proposal = proposed(None, 4, ROWS[:2], every={"decimals": None}, q1={"offset": 1})
    assert refute(table, proposal).distance == 0
    in_place = with_placement(proposal, 1, shift=(0,))
    assert refute(table, in_place).distance > 0 == refute(replace(table, is_placed=False), in_place).distance
