"""An existence proof must hold the root that it speaks of, however poor the guess, or give up."""

import pytest
import pywt
from flint import arb, arb_mat, fmpq

from wavecert import properties
from wavecert.reference.algebra.balls import bounds, precision
from wavecert.reference.algebra.krawczyk import Slice, column, enclose_root, largest
from wavecert.reference.nearby import Estimate, bank_near


class Circle:
    """x^2 + y^2 = square and 4 x = 3 y. For square = 25 the roots are (3, 4) and (-3, -4)."""

    def __init__(self, square):
        self.square = square

    def values(self, point):
        x, y = point.entries()
        return column([x * x + y * y - self.square, 4 * x - 3 * y])

    def jacobian(self, point):
        x, y = point.entries()
        return arb_mat([[2 * x, 2 * y], [4, -3]])


GUESSES = [(3 * k / 16 + dx, 4 * k / 16) for k in range(-20, 21) for dx in (0, 1e-3, -0.02)]


def test_every_box_holds_a_root():
    with precision(64):
        boxes = {guess: enclose_root(Circle(25), column(list(map(arb, guess)))) for guess in GUESSES}
    for (x, _), box in boxes.items():
        if box is not None:
            root = (3, 4) if x > 0 else (-3, -4)
            assert all(
                low <= n <= high for n, (low, high) in zip(root, map(bounds, box.entries()), strict=True)
            )
    assert all(boxes[3 + dx, 4] is not None for dx in (0, 1e-3, -0.02))


@pytest.mark.parametrize("square", [-1, -1e-6, 0, arb(0, 1), arb(25, "inf"), arb("nan")])
def test_no_box_is_given_without_a_simple_root(square):
    with precision(64):
        assert all(enclose_root(Circle(square), column(list(map(arb, x)))) is None for x in GUESSES)


def test_a_box_holds_the_root_of_every_system_in_the_balls():
    with precision(64):
        low, high = bounds(enclose_root(Circle(arb(25, 0.011)), column([arb(3), arb(4)]))[1, 0])
    assert (5 * low / 4) ** 2 < fmpq(2499, 100) < fmpq(2501, 100) < (5 * high / 4) ** 2


def test_a_slice_is_solved_in_its_own_coordinates():
    with precision(64):
        plane = Slice(Circle(25), column([arb(1), arb(2)]), arb_mat([[1, 1], [0, 2]]))
        box = enclose_root(plane, column([arb(1.001), arb(0.999)]))
        assert box.contains(arb_mat([[1], [1]]))
        assert plane.lift(box).contains(arb_mat([[3], [4]]))


def test_the_largest_entry_is_bounded_from_above():
    assert 3 <= largest(column([arb(1), arb(-2, 1), arb(0)])) < 3.001
    assert not largest(column([arb(1), arb("nan")])).is_finite()


def estimate(taps, zeros, first=0):
    rounded = {k: fmpq(round(tap * 10**8), 10**8) for k, tap in enumerate(taps, first)}
    return Estimate(rounded, dict.fromkeys(rounded, fmpq(1, 10**8)), zeros)


DB3 = [tap * 2**0.5 for tap in pywt.Wavelet("db3").rec_lo]
TENT, TENT_DUAL = [0.5, 1, 0.5], [-0.25, 0.5, 1.5, 0.5, -0.25]
# The dual after a lifting step that keeps one zero at pi, and no symmetry.
LOPSIDED = [-0.125, 0.25, 1.5, 0.75, -0.375]


@pytest.mark.parametrize(
    ("masks", "symmetric"),
    [
        *(([estimate(DB3, zeros)], False) for zeros in range(4)),
        ([estimate(DB3, 2, first=-3)], False),
        ([estimate(TENT, 2, 1), estimate(TENT_DUAL, 2)], True),
        ([estimate(TENT, 0, 1), estimate(TENT_DUAL, 0)], True),
        ([estimate(TENT, 2, -1), estimate(LOPSIDED, 1, -2)], False),
        ([estimate(LOPSIDED, 1, 4), estimate(TENT, 0, 5)], False),
        ([estimate(TENT, 0, 1), estimate(LOPSIDED, 0)], False),
    ],
)
def test_the_witness_promises_only_what_the_equations_force(masks, symmetric):
    """The taps are moved off the solution, so an equation that is not imposed fails by about 1e-9."""
    moved = [
        Estimate(
            {k: x + fmpq((k + 7) ** 3 % 11, 10**9) for k, x in each.taps.items()}, each.leeway, each.zeros
        )
        for each in masks
    ]
    bank = bank_near(moved, 128, symmetric)
    facts = bank.witness
    assert {"biorthogonality", "perfect_reconstruction"} <= facts.holds
    assert ("orthogonality" in facts.holds) == (len(masks) == 1)
    assert ("symmetry" in facts.holds) == symmetric
    assert facts.orders["approximation_order"] == (masks[0].zeros, masks[-1].zeros)
    for name in facts.holds:
        assert getattr(properties, name)(bank).residual < 1e-30, name
    for name, orders in facts.orders.items():
        assert getattr(properties, name)(bank, orders), name
    for side, each in zip(bank.sides, masks, strict=False):
        taps = [float(x) for _, x in sorted(side[0][0, 0].terms.items())]
        assert taps == pytest.approx([float(x) for x in each.taps.values()], abs=1e-7)


def test_a_lowpass_with_the_sum_minus_two_is_not_called_normalised():
    negated = [-tap for tap in DB3]
    assert bank_near([estimate(negated, 2)], 128) is None
    assert "normalisation" not in bank_near([estimate(negated, 0)], 128).witness.holds


def test_masks_that_do_not_overlap_are_no_pair():
    assert bank_near([estimate(TENT, 0), estimate(TENT_DUAL, 0, 8)], 128) is None
    assert bank_near([estimate(TENT, 0, 8), estimate(TENT_DUAL, 0)], 128) is None
