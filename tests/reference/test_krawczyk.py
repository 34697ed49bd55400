"""An existence proof must hold the root that it speaks of, however poor the guess, or give up."""

import pytest
from flint import arb, arb_mat, fmpq

from wavecert.reference.algebra.balls import bounds, precision
from wavecert.reference.algebra.krawczyk import Slice, column, enclose_root, largest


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
