"""What is proved against a two-channel table without a witness."""

import numpy
import pytest
from flint import fmpq

from support.handmade import DB2, blurred, exactly, listed, rationals, statuses, table_of
from wavecert.oracle.kernel import ProposalError, refute
from wavecert.oracle.kernel.kinds.two_channel.distance import is_far, is_refuted, least_distance
from wavecert.oracle.kernel.kinds.two_channel.lowpass import Lowpass, best_lag, may_be_chance, normalised
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Proposal

HAT, DUAL = "1/2 1 1/2", "-1/4 1/2 3/2 1/2 -1/4"


def refuted(*filters, chosen=None, **more):
    placements = [Placement(n, "rec_lo") for n in range(chosen or len(filters))]
    return refute(table_of(*filters, **more), Proposal("two-channel", placements))


def lowpass(taps, tolerances=None, square=1):
    values = rationals(taps)
    return Lowpass.of(values, rationals(tolerances or [0] * len(values)), exactly(square))


def db2(move=0, decimals=8):
    return " ".join(f"{x:.{decimals}f}" for x in DB2 / 2**0.5 + [0, 0, move, 0])


def by_the_formula(one, other, units=(1, 1)):
    """The bound of distance.py's docstring in floats, for aligned masks with a free tap at each end."""
    is_pair, (one, other) = (
        other is not None,
        (numpy.pad(x, 1) for x in (one, one if other is None else other)),
    )
    rows = {lag: numpy.eye(len(one), k=-lag) for lag in range(-len(one) // 2 * 2, len(one), 2)}
    defects = {lag: one @ shift @ other - 2 * (lag == 0) for lag, shift in rows.items()}

    def bound(y):
        matrix = sum(x * rows[lag] for lag, x in y.items())
        left, right = matrix @ other, one @ matrix
        b = (
            units[0] * abs(left).sum() + units[1] * abs(right).sum()
            if is_pair
            else units[0] * abs(left + right).sum()
        )
        c = sum(map(abs, y.values())) * len(one) * units[0] * units[1]
        return max(numpy.roots([c, b, -abs(sum(x * defects[lag] for lag, x in y.items()))]))

    return max(bound(defects), bound({max(defects, key=lambda lag: abs(defects[lag])): 1}))


def test_a_filter_becomes_a_lowpass_with_a_positive_sum_and_remembers_its_zeros():
    found = lowpass("0 0 -1 3 -2 0", "1 2 3 4 5 6")
    assert (found.taps, found.tolerances, found.first) == ([1, 3, 2], [3, 4, 5], 0)
    assert (lowpass("-1/4 -1/2").taps, lowpass("1 0 -1").taps) == (rationals("1/4 1/2"), [1, 0, -1])
    for each, taps, tolerances, first in [
        (found.with_margins(), [0, 0, 1, 3, 2, 0], [1, 2, 3, 4, 5, 6], -2),
        (found.with_margins(1), [0, 1, 3, 2, 0], [2, 3, 4, 5, 6], -1),
        (found.reversed().with_margins(), [0, 2, 3, 1, 0, 0], [6, 5, 4, 3, 2, 1], -1),
        (lowpass("0 0 1 1", "1 2 3 4").reversed().with_margins(), [1, 1, 0, 0], [4, 3, 2, 1], 0),
        (lowpass("1 1 0 0", "1 2 3 4").reversed().with_margins(), [0, 0, 1, 1], [4, 3, 2, 1], -2),
    ]:
        assert (each.taps, each.tolerances, each.first) == (taps, tolerances, first)


def test_the_room_of_a_tap_is_at_least_a_thousandth_of_the_norm():
    assert lowpass("3 4", "0.001 0.01").roomy == rationals("0.005 0.01")
    assert 2 < lowpass("1 1").norm ** 2 < exactly("2.0001")


@pytest.mark.parametrize(
    ("taps", "is_exact", "due"),
    [(["2 2 -2"], False, False), (["2 1 2"], False, True), (["2 1 2"], True, False), (["2 0 2"], True, True)],
)
def test_three_visible_taps_are_no_chance(taps, is_exact, due):
    assert may_be_chance([lowpass(x, "1 1 1") for x in taps], is_exact) is due


def test_the_best_lag_has_the_least_defect_beside_its_peak():
    assert best_lag(lowpass(HAT), lowpass(DUAL)) == (0, -1, 2)
    assert best_lag(lowpass("1 2 4"), lowpass("1 1")) == (fmpq(1, 6), 1, 6)
    assert best_lag(lowpass("4 1 -2"), lowpass("1")) == (0, 1, 1)
    assert best_lag(lowpass("4 0 -2"), lowpass("1")) == (fmpq(1, 2), 0, 4)
    assert best_lag(lowpass("3"), lowpass("2")) == (0, 0, 6)
    assert best_lag(Lowpass(rationals("-4 0 1"), ()), lowpass("1")) == (fmpq(1, 4), 0, -4)
    same = lowpass("1 1 1 0 0 -1 2")
    assert best_lag(same, same)[1:] == (0, 8)


@pytest.mark.parametrize(
    ("filters", "squares", "shift"),
    [
        ([("3 4", 1)], "1/16", 0),
        ([("3 4", 3)], "3/32", 0),
        ([("1 2 1", 1), ("-1 2 6 2 -1", 1)], "1/4 1/16", -1),
        ([("3 6 3", 1), ("-1/12 1/6 1/2 1/6 -1/12", 1)], "1/36 9", -1),
        ([("1 2 1", 3), ("-1 2 6 2 -1", "1/3")], "1/4 1/16", -1),
        ([("1 2 1", 1), ("-0.9 1.8 5.4 1.8 -0.9", 1)], "1/4 1/16", -1),
        ([("1 2.01 1", 4), ("-1 2 6 2 -1", 1)], "1/4 1/16", -1),
        ([("1 2.04 1", 1), ("-1 2 6 2 -1", 1)], "1/4 1/16", -1),
        ([("1 2.05 1", 1), ("-1 2 6 2 -1", 1)], "1600/6561 6561/102400", -1),
        ([("3 0 -3 0 4 0 -4", 1), ("1", 1)], None, None),
    ],
)
def test_masks_are_normalised_by_powers_of_the_root_of_two(filters, squares, shift):
    found = normalised([lowpass(taps, square=square) for taps, square in filters])
    if squares is None:
        assert float(found[0].square) == pytest.approx(4 / 50)
    else:
        assert ([x.square for x in found], found[-1].first) == (rationals(squares), shift)


def test_a_dual_is_turned_if_it_fits_better_so():
    assert normalised([lowpass("1 1"), lowpass("-1 1 3 1")])[1].taps == [-1, 1, 3, 1]
    one = lowpass(db2())
    assert normalised([one, one.reversed()])[1].taps == one.taps


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("0.68 1.18 0.33 -0.18", None),
        ("0.9 1.1 0.2 0.1 -0.3", None),
        ("1 1.2", None),
        ("0.9 0.9", None),
        ("0.1 0.5 1 0.5 0.05", "-0.25 0.5 1.5 0.5 -0.2"),
        ("0.3 1 0.9 -0.1", "0.2 1.3 0.8 0.4"),
    ],
)
@pytest.mark.parametrize("units", [(1, 1), (2, 3)])
def test_the_distance_is_that_of_the_formula_in_floats(one, other, units):
    texts = [one, other] if other else [one]
    units = units if other else units[:1] * 2
    masks = [
        Lowpass([x / unit for x in rationals(text)], (), 0, fmpq(unit**2 * 25), factor_square=fmpq(25))
        for text, unit in zip(texts, units, strict=False)
    ]
    masks = [
        Lowpass([x / 5 for x in each.taps], (), 0, each.square, factor_square=each.factor_square)
        for each in masks
    ]
    due = by_the_formula(*(x and numpy.float64(x.split()) for x in (one, other)), units)
    assert float(least_distance(masks, 128, fmpq())) == pytest.approx(due, rel=1e-9)


def test_the_blur_of_the_numbers_lowers_the_distance():
    def distance(blur):
        return least_distance([lowpass("1 1.2")], 128, exactly(blur))

    assert distance(0) > distance("0.01") > distance("0.2") == 0
    assert least_distance([lowpass("1 1")], 128, fmpq()) == 0


def test_a_tap_beyond_each_end_may_mend_a_filter():
    """db2 with its last tap left out. That is 0.13 in size."""
    taps = db2().split()[:3]
    for order in (1, -1):
        found = [is_refuted([lowpass(taps[::order], [x] * 3, 2)], 128, False) for x in ("0.08", "0.001")]
        assert found == [False, True]
        assert is_refuted([lowpass(taps[::order], ["0.001", "0.2", "0.001"], 2)], 128, False)


def test_far_is_beyond_the_room_of_every_mask():
    one, other = lowpass("3 4", "0.001 0.01", 4), lowpass("30 40")
    assert [is_far([one], exactly(x)) for x in ("0.02", "0.0201")] == [False, True]
    assert not is_far([one, other], exactly("0.04"))


@pytest.mark.parametrize(("move", "is_faulty"), [(0, False), (0.0005, False), (0.05, True)])
def test_a_filter_is_blamed_if_no_orthogonal_one_is_within_a_thousandth(move, is_faulty):
    refutation = refuted(db2(move))
    assert (refutation.wanted, bool(refutation.fault)) == ("orthogonal", is_faulty)
    assert move / 8 <= float(refutation.distance) <= move + 1e-8
    assert statuses(refutation.outcomes, "orthogonality") == ("refuted" if move else "undecided")


def test_the_fault_names_the_first_filter_and_gives_the_residual():
    refutation = refuted("1/2 1/2 1/2 1/2")
    assert (refutation.fault.filter, refutation.fault.kind, float(refutation.fault.found)) == (
        "f0",
        "not-orthogonal",
        pytest.approx(0.5, rel=0.01),
    )
    pair = refuted(HAT, "-1/4 1/2 3/2 1/2 1/4")
    assert (pair.fault.filter, pair.fault.kind, float(pair.fault.found)) == ("f0", "not-biorthogonal", 0.25)


def test_a_valid_pair_is_not_refuted_in_any_scale_or_band():
    for filters in [
        (HAT, DUAL),
        ("1/3 -2/3 1/3", "-3/4 3/2 9/2 3/2 -3/4"),
        (listed("a", HAT, factor_square=fmpq(2)), DUAL),
    ]:
        refutation = refuted(*filters)
        assert (refutation.wanted, refutation.distance, refutation.fault) == ("biorthogonal", 0, None)
        assert statuses(refutation.outcomes, "perfect_reconstruction") != "refuted"
        assert "delay" not in refutation.outcomes["perfect_reconstruction"].details


def test_a_filter_is_not_blamed_if_another_of_the_table_is_its_dual():
    assert (refuted(HAT, "1/3 1/5 1/7", DUAL, chosen=1).fault, refuted(HAT, DUAL, chosen=1).distance) == (
        None,
        0,
    )
    assert refuted(HAT, "-1/4 1/2 3/2 1/2 -2501/10000", chosen=1).fault
    assert refuted(HAT, "1/3 1/5 1/7 1/9", DUAL, chosen=2).fault


def test_a_coarse_table_is_not_blamed():
    assert refuted("-1000 -1000 1 -1000 -999").fault
    assert not refuted("-999 -999 1 -999 -998").fault
    assert not refuted("0.9991 0.9991 0.9991 0.00001", "0.00001 0.00002 0.00003 0.00001", chosen=1).fault


def test_a_stretched_filter_is_blamed_without_a_witness():
    refutation = refuted("0.707107 0 0 0.707107")
    assert (refutation.fault.kind, statuses(refutation.outcomes, "orthonormal_shifts")) == (
        "not-orthonormal",
        "refuted",
    )
    assert refuted("1/1 0 0 1/1", "1/1 0 0 1/1").fault is None


def test_three_masks_are_no_reading():
    with pytest.raises(ProposalError, match="at most two"):
        refuted(HAT, DUAL, HAT)
    with pytest.raises(ProposalError, match="malformed"):
        refute(table_of(HAT), Proposal("two-channel", [Placement(0, "rec_lo", row=0)]))


def test_the_distance_is_rounded_down_and_takes_the_worst_of_the_blur():
    """For 2, 2 the inequality is 6 <= 8 r + 4 r^2. A blur of 0.1 makes the 6 5.18, and the 8 8.4."""
    exact, blurred = (least_distance([lowpass("2 2")], 128, exactly(x)) for x in ("0", "0.1"))
    assert 6 - exactly("1e-30") < 8 * exact + 4 * exact**2 < 6
    assert float(blurred * fmpq(42, 5) + 4 * blurred**2) == pytest.approx(5.18)
    assert least_distance([lowpass("1 1 1")], 128, fmpq()) > 0


def test_the_widest_radius_of_a_formula_blurs_all_taps():
    given = listed("f", "1.4 0.5")
    assert refuted(blurred(given, "0.01"), "1/1 2 5 7", chosen=1).distance < refuted(given).distance - fmpq(
        1, 200
    )


def test_an_error_in_the_hundredth_digit_has_a_distance():
    assert (
        0 < refuted(["-1/5", "2/5", "6/5", f"{3 * 10**100 + 1}/{5 * 10**100}"]).distance < exactly("1e-100")
    )


def test_rounded_taps_keep_their_tolerance_and_exact_ones_prove_their_properties():
    for taps in (
        "0.6830127 1.1830127 0.3169873 -0.1830127",
        "0.6830127 11830127/10000000 0.3169873 -0.1830127",
    ):
        assert statuses(refuted(taps).outcomes, "orthogonality") == "undecided"
    assert statuses(refuted("-1/5 2/5 6/5 3/5").outcomes, "orthogonality") == "proved"
    assert refuted("-0.2 0.4 1.2 0.6").outcomes["orthogonality"].residual == 0


def test_a_filter_is_not_excused_by_being_dual_to_its_own_mirror_image():
    assert refuted("1/1 2").fault


def test_one_coarse_tap_anywhere_keeps_a_table_from_blame():
    for other, is_blamed in (("0.9991 0.0123 0.9991", True), ("0.999 0.0123 0.999", False)):
        refutation = refuted("1/2 1/2 1/2 1/2", other, chosen=1)
        assert (refutation.distance > 0, bool(refutation.fault)) == (True, is_blamed)


def test_either_the_distance_or_the_equations_in_balls_may_prove_a_fault():
    """The first is far by a weighted sum of its defects. In the second, the two masks have unequal room."""
    assert refuted("0.47946 0.83992 0.22434 -0.13061").fault
    assert refuted(HAT, "-2/1 4 12 4 -39/20").fault
