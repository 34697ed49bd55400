"""Krawczyk's test, and the equations that it is applied to."""

from dataclasses import replace
from itertools import product

import numpy
import pytest
from flint import fmpq, fmpz

from support.float_banks import inner_products
from support.handmade import DB2, box_around, exactly, shape_of
from support.multiwavelets import GHM_H, THREE_BAND
from wavecert import properties
from wavecert.oracle.kernel import ProposalError
from wavecert.oracle.kernel.krawczyk import enclosed_root, equations_of
from wavecert.oracle.kernel.witnesses import exact_bank
from wavecert.oracle.model.proposal import BankShape, Box
from wavecert.reference.algebra.balls import bounds
from wavecert.reference.algebra.equations import orthonormality, sum_rules

# The hat and its dual of five taps, both symmetric.
PAIR, FIVE_THREE = ([None, 0, 1, 0], [2, 3, 4, 3, 2]), [0.5, 1, -0.25, 0.5, 1.5]


# Haar's taps and two zeros. The sum rule holds along the second direction, and not along the first.
PARTLY = (
    [fmpz(x) for x in (1, 1, 0, 0)],
    [[fmpz(x) for x in row] for row in ((2, 0, 0, 0), (0, 0, 2, 2))],
    0,
    2,
    9,
)


def values(equations, point):
    x = [*point, 1]
    return [sum(float(c) * x[i] * x[j] for c, i, j in terms) for terms in equations]


def full(rows, length, size):
    return {place: n for n, place in enumerate(product(range(rows), range(length), range(size)))}


def one_unknown(centre, direction, radius_bits, taps=1, dilation=2):
    """For the equation taps x^2 = dilation. The centre and the direction are in units of 2^-10 and 2^-12."""
    box = Box(shape_of([0] * taps), [fmpz(centre)], [[fmpz(direction)]], 10, 12, radius_bits)
    return enclosed_root(box, dilation)


@pytest.mark.parametrize(("dilation", "size", "is_pair"), [(2, 1, 0), (3, 1, 1), (2, 2, 0), (2, 2, 1)])
def test_the_lag_equations_are_the_inner_products_by_numpy(dilation, size, is_pair):
    count = 2 * (1 + is_pair)
    point = numpy.random.default_rng(1).normal(size=(count, size, 5, size))
    stacked = point.transpose(0, 2, 1, 3)
    products = inner_products(stacked[:2], stacked[-2:], dilation)
    products[0] -= dilation * numpy.eye(2 * size)
    due = [
        x
        for lag, each in products.items()
        for (i, j), x in numpy.ndenumerate(each)
        if is_pair or (i, 0) <= (j, lag * (i == j))
    ]
    found = values(orthonormality(full(count * size, 5, size), dilation, 2 * size * is_pair), point.flat)
    assert sorted(found) == pytest.approx(sorted(due))


@pytest.mark.parametrize(("taps", "dilation"), [(DB2, 2), (THREE_BAND, 3), ([1, 2, 3, 2, 1], 3)])
def test_published_masks_have_two_sum_rules_and_no_third(taps, dilation):
    unknowns = {(i, k + 3, j): n for (i, k, j), n in full(2, len(taps), 1).items()}
    found = values(sum_rules(unknowns, 1, dilation, 3), taps)
    assert found[: 1 - dilation] == pytest.approx([0] * 2 * (dilation - 1))
    assert abs(found[-1]) > 0.01


def test_the_first_sum_rule_of_ghm_holds_for_its_own_weights_alone():
    rules, taps = sum_rules(full(2, 4, 2), 2, 2, 1), GHM_H.transpose(1, 0, 2).flatten() * 2**0.5
    u = numpy.array([2**0.5, 1]) / 3**0.5
    assert values(rules, [*taps, *u]) == pytest.approx([0] * 5)
    assert values(rules, [*taps, *2 * u]) == pytest.approx([3, 0, 0, 0, 0])
    assert any(abs(x) > 0.01 for x in values(rules, [*taps, *u[::-1]])[1:])
    assert sum_rules(full(2, 4, 2), 2, 2, 0) == []


def test_one_tap_has_no_sum_rule():
    assert values(sum_rules({(0, 0, 0): 0}, 1, 2, 1), [3]) == [3]


def test_equations_that_symmetry_makes_equal_are_given_once():
    lags, rules = equations_of(shape_of(*PAIR, is_pair=True, orders=(1, 1)), 2)
    assert values(lags, [1, 2, 3, 4, 5]) == [10, 16, 2]  # the lags 1 and 0, and the sum
    assert values(rules, [1, 3, 3, 4, 5]) == [1, 3]


@pytest.mark.parametrize(
    ("shape", "dilation", "complaint"),
    [
        (BankShape({}), 2, "empty"),
        (BankShape({(-1, 0, 0): 0, (0, 0, 0): 0, (1, 0, 0): 0}), 2, "negative"),
        (BankShape({(0, 0, -1): 0, (0, 0, 0): 1}), 2, "negative"),
        (shape_of([0, -1]), 2, "negative"),
        (shape_of([0], [], [1]), 2, "missing"),
        (shape_of([0], is_pair=True), 2, "missing"),
        (BankShape(full(3, 1, 2)), 2, "missing"),
        (BankShape(full(2, 1, 2), is_pair=True), 2, "missing"),
        (BankShape(full(2, 2, 2), orders=[1]), 2, "scalar masks only"),
        (shape_of(*PAIR, is_pair=True, orders=(1, 1)), 3, "scalar masks only"),
        (shape_of(*PAIR, *PAIR, is_pair=True, orders=(1, 1)), 2, "scalar masks only"),
        (shape_of(*PAIR, is_pair=True, orders=(1,)), 2, "scalar masks only"),
        (shape_of([0, 1], orders=(0, 1)), 2, "scalar masks only"),
    ],
)
def test_a_malformed_shape_has_no_equations(shape, dilation, complaint):
    with pytest.raises(ProposalError, match=complaint):
        equations_of(shape, dilation)


@pytest.mark.parametrize("taps", [1, 2])
def test_the_inequality_of_the_test_is_that_of_its_definition(taps):
    """Where |F(c)| + |1 - F'(c) b| r + taps (b r)^2 <= r, a ball of the radius |b| r has the root."""
    root, answers = round(1024 * (2 / taps) ** 0.5), set()
    for centre, direction, bits in product(
        [root + n for n in (-90, -9, 0, 30)] + [-root], (-1400, 300, 1000, 1400, 2400), (-2, -1, 2, 4, 6)
    ):
        c, b, r = fmpq(centre, 2**10), fmpq(direction, 2**12), fmpq(2) ** -bits
        holds = abs(taps * c * c - 2) + abs(1 - 2 * taps * c * b) * r + taps * (b * r) ** 2 <= r
        answers.add(holds)
        if not holds:
            with pytest.raises(ProposalError, match="Krawczyk"):
                one_unknown(centre, direction, bits, taps)
            continue
        low, high = bounds(one_unknown(centre, direction, bits, taps)[0])
        assert (taps * low**2 - 2) * (taps * high**2 - 2) < 0
        assert 1 <= (high - low) / (2 * abs(b) * r) < exactly("1.000001")
    assert answers == {False, True}


def test_a_box_that_meets_the_inequality_with_equality_holds_a_root():
    """For x^2 = 4 at 2, with b = 1/4, it says r^2/16 <= r."""
    assert one_unknown(2048, 1024, -4, dilation=4)[0].contains(2)
    with pytest.raises(ProposalError):
        one_unknown(2048, 1024, -5, dilation=4)


def test_the_reach_of_a_box_is_that_of_its_most_mobile_unknown():
    """At Haar's taps the Jacobian is ((2, 2), (1, -1)), and these directions are its inverse."""
    box = Box(shape_of([0, 1], orders=[1]), [fmpz(1)] * 2, [[fmpz(1), fmpz(1)], [fmpz(2), fmpz(-2)]], 0, 2, 3)
    assert [float(x.rad()) for x in enclosed_root(box, 2)] == pytest.approx([3 / 32] * 2)
    lopsided = Box(shape_of([0, 1]), [fmpz(1)] * 2, [[fmpz(0), fmpz(1)]], 0, 1, 3)
    assert [float(x.rad()) for x in enclosed_root(lopsided, 2)] == pytest.approx([1 / 16] * 2)


def test_a_sum_rule_needs_no_direction_if_it_holds_all_over_the_box():
    def box(centre, direction):
        return Box(
            shape_of([0, 1], orders=[1]), list(map(fmpz, centre)), [list(map(fmpz, direction))], 10, 4, 4
        )

    assert all(x.contains(1) for x in enclosed_root(box([1025, 1025], [4, 4]), 2))
    for forged in (
        box([1025, 1024], [4, 4]),
        box([1025, 1025], [8, 0]),
        Box(shape_of(range(4), orders=[1]), *PARTLY),
    ):
        with pytest.raises(ProposalError, match="all over the box"):
            enclosed_root(forged, 2)


def test_a_box_encloses_db2_and_proves_its_sum_rules():
    bank = exact_bank(box_around(shape_of(range(4), orders=[2]), DB2), 2, 64)
    assert [float(x) for x in bank.lowpass[0, 0].to_list(0, 3)] == pytest.approx(DB2, abs=1e-13)
    assert all([properties.orthogonality(bank), properties.normalisation(bank)])
    assert properties.approximation_order(bank).details["order"] == 2


def test_a_box_without_sum_rules_proves_none_and_may_have_either_sign():
    bank = exact_bank(box_around(shape_of(range(4)), -DB2), 2, 64)
    assert properties.orthogonality(bank)
    assert bank.witness.orders["approximation_order"] == (0, 0)


def test_a_box_encloses_a_pair():
    bank = exact_bank(box_around(shape_of(*PAIR, is_pair=True, orders=(1, 1)), FIVE_THREE), 2, 64)
    assert properties.biorthogonality(bank)
    assert bank.analysis[0][0, 0][2,].contains(fmpq(3, 2))
    assert bank.witness.orders["approximation_order"] == (1, 1)


def test_a_forged_box_is_refused():
    box = box_around(shape_of(range(4), orders=[1]), DB2)
    for forged, complaint in [
        (replace(box, directions=box.directions[:1]), "one direction for each"),
        (replace(box, directions=[x[:3] for x in box.directions]), "lacks an unknown"),
        (replace(box, centre=box.centre[:3], directions=[x[:3] for x in box.directions]), "lacks an unknown"),
        (replace(box, directions=box.directions[::-1]), "Krawczyk"),
        (replace(box, centre_bits=-1), "negative"),
        (replace(box, radius_bits=70), "Krawczyk"),
        (box_around(shape_of(range(4), orders=[1]), -DB2), "not positive"),
        (box_around(shape_of(range(4), orders=[-1]), DB2), "negative"),
        (box_around(shape_of(*PAIR, is_pair=True, orders=(1, -1)), FIVE_THREE), "negative"),
    ]:
        with pytest.raises(ProposalError, match=complaint):
            exact_bank(forged, 2, 64)


@pytest.mark.parametrize("rows", [([0, None, 1, None, 2], [3]), ([1, None, 2, None, 3], [0])])
def test_equations_that_share_one_unknown_are_all_kept(rows):
    assert len(equations_of(shape_of(*rows, is_pair=True), 2)[0]) == 3
