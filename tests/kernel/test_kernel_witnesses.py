"""The bank of each witness is what its definition says, and a false witness gives none."""

from dataclasses import replace

import numpy
import pytest
from flint import arb, fmpq

from support.float_banks import as_floats, duality_defect
from support.handmade import DB2, HALF, box_around, exact_pair, masks, rationals, shape_of
from support.multiband import GHM, lattice
from support.multiwavelets import GHM_G, GHM_H, THREE_BAND, rotation
from wavecert import properties
from wavecert.oracle.kernel import ProposalError
from wavecert.oracle.kernel.witnesses import exact_bank
from wavecert.oracle.model.proposal import (
    Completed,
    Exact,
    Lifting,
    Named,
    NullVectors,
    Paraunitary,
    Relabelled,
)
from wavecert.reference.algebra.coefficients import lifted
from wavecert.reference.algebra.fields import RATIONALS, Balls
from wavecert.reference.algebra.lattice import Lattice
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.algebra.radicals import RADICALS, Radical
from wavecert.reference.extension import laurent_matrix

LAZY = [rationals("1 0"), rationals("0 1")]


def bank_of(witness, dilation=2):
    return exact_bank(witness, dilation, 128)


def are_near(found, due):
    return numpy.shape(found) == numpy.shape(due) and numpy.allclose(found, due, rtol=0, atol=1e-12)


def order_of(bank):
    outcome = properties.approximation_order(bank)
    return outcome.details["order"] if outcome else 0


@pytest.mark.parametrize(
    ("witness", "dilation", "complaint"),
    [
        (None, 2, "no such witness"),
        (NullVectors(None), 2, "no such witness"),
        (Named("db2"), 3, "another dilation"),
        (Exact(masks("1 1")), 3, "do not solve"),
        (Exact(masks("1 1", "1 1")), 2, "do not solve"),
        (Exact(masks("1 0 1")), 2, "do not solve"),
        (Exact(masks("1 1"), squares=[fmpq(2)]), 2, "do not solve"),
        (Exact(masks("1 1"), squares=[fmpq(-1)]), 2, "a positive square"),
        (Exact(masks("1 1", "1 -1"), squares=[fmpq(1)]), 2, "a positive square"),
        (Exact([]), 2, "not exact and real"),
        (Exact([x.converted(Balls(64), lambda tap: tap) for x in masks("1 1")]), 2, "not exact and real"),
        (exact_pair("1 1", "1 2"), 2, "do not solve"),
        (exact_pair("1 1", "1 -1", "1 1"), 2, "equally many"),
        (Paraunitary(lattice("1 2, 2 4")), 2, "dependent"),
        (Paraunitary(lattice("1 2", "1 1, 1 1")), 2, "dependent"),
        (Paraunitary(lattice("1 2"), [fmpq()]), 2, "dependent"),
        (Paraunitary(lattice("-1 -1"), [fmpq(1)]), 2, "dependent"),
        (Paraunitary(lattice("1 2 3")), 2, "no polyphase matrix"),
        (Paraunitary(lattice("1 2")), 3, "no polyphase matrix"),
        (Paraunitary(lattice("1 2 3 4")), 2, "no polyphase matrix"),
        (Paraunitary(lattice("1 2"), [fmpq(1)] * 2), 2, "a weight for each"),
        (Lifting([rationals("1 2"), rationals("2 4")], [0, 0], [], 128), 2, "singular"),
        *((Paraunitary(x), 2, "malformed") for x in (lattice("1 2", "1 2 3"), lattice("", "1 2"))),
        (Paraunitary(replace(lattice("1 2"), bits=1)), 2, "malformed"),
        (Lifting(LAZY, [0, 0], [], 1), 2, "no whole bank"),
        (Completed(GHM, lattice("1 0 0, 0 1 0")), 2, "does not fit"),
        (Exact(masks("1 1", "1 -1"), squares=rationals("1 0")), 2, "a positive square"),
        (Exact([*masks("1 1"), *masks([arb(1), arb(-1)])]), 2, "not exact and real"),
        (Exact(masks([NumberField.quadratic(-1).generator, 1])), 2, "not exact and real"),
        (Lifting(LAZY, [0, 0], [], 128), 3, "no whole bank"),
        (Lifting(LAZY, [0], [], 128), 2, "no whole bank"),
        (Lifting([rationals("1 0 0"), rationals("0 1 0")], [0, 0], [], 128), 2, "no whole bank"),
        *(
            (Lifting(LAZY, [0, 0], [(*x, HALF, 1)], 128), 2, "two rows")
            for x in [(1, 1), (1, -1), (0, 2), (2, 1)]
        ),
        (replace(GHM, order=(0, 0)), 2, "not those of the bank"),
        (replace(GHM, signs=(1, 2)), 2, "malformed"),
        (replace(GHM, signs=(1,)), 2, "not those of the bank"),
        (replace(GHM, direction=2), 2, "malformed"),
        (Relabelled(Named("bior2.2"), (0,), (1,), 1, 0), 2, "malformed"),
        (Completed(GHM, laurent_matrix([[[1, 0], [0, 2]]])), 2, "not paraunitary"),
        (Completed(GHM, laurent_matrix([[[1]]])), 2, "does not fit"),
        (Completed(GHM, lattice("1 0")), 2, "does not fit"),
        (Completed(GHM, lattice("1 1, 1 1")), 2, "dependent"),
        (Completed(Named("cardinal:order=2"), lattice("1")), 2, "not orthonormal"),
        (Completed(Named("db2"), lattice("1")), 2, "not orthonormal"),
        (Completed(Named("cardinal:order=1,dilation=3"), lattice("1 0, 0 1")), 3, "not paraunitary"),
    ],
)
def test_a_false_witness_gives_no_bank(witness, dilation, complaint):
    with pytest.raises(ProposalError, match=complaint):
        bank_of(witness, dilation)


def test_exact_masks_are_multiplied_by_the_roots_of_their_squares():
    bank = bank_of(Exact(masks("1 1 1", "1 0 -1"), squares=rationals("1 3/2")), 3)
    assert bank.synthesis[1][0, 0][2,] == -Radical(fmpq(3, 2)).sqrt()
    assert (len(bank.synthesis), bank.analysis) == (2, None)
    assert bank_of(Exact(masks("2 2"), squares=rationals("1/4"))).field == RATIONALS


def test_the_second_half_of_a_pair_is_its_analysis_side():
    bank = bank_of(exact_pair("2 2", "1 -1", "1/2 1/2", "1 -1"))
    assert [side[0][0, 0][0,] for side in bank.sides] == [2, HALF]


def test_a_witness_cannot_be_changed_once_it_is_made():
    given, unknowns = list(masks("1 1")), {(0, 0, 0): 0}
    witness, shape = Exact(given), replace(shape_of([0]), unknowns=unknowns)
    given[0], unknowns[0, 1, 0] = masks("3/10 9/10 1/2 3/10")[0], 0
    assert (witness.masks[0][0, 0].to_list(0, 1), len(shape.unknowns)) == ([1, 1], 1)


def test_a_lattice_multiplies_out_as_worked_by_hand():
    """(3, 4)/5 (I - K + z K), where K projects on (1, 1), is ((-1, 1) + z (7, 7))/10."""
    bank = bank_of(Paraunitary(lattice("3 4", "1 1")))
    assert are_near(as_floats(bank.synthesis)[0, :, 0, 0], numpy.array([-1, 1, 7, 7]) * 2**0.5 / 10)
    assert properties.orthogonality(bank)
    assert not bank.witness.holds & {"normalisation"}
    moved = bank_of(Paraunitary(lattice("3 4", "", first=-2)))
    assert moved.lowpass.box() == ((-4,), (-3,))


def test_the_rows_of_a_lattice_are_made_orthonormal_in_turn():
    found = as_floats(bank_of(Paraunitary(lattice("3 4, 1 0"))).synthesis)[..., 0, 0]
    assert are_near(found, numpy.array([[3, 4], [4, -3]]) * 2**0.5 / 5)


@pytest.mark.parametrize(
    ("rows", "weights", "dilation"),
    [
        (("1 2 4, 0 1 1", "1 0 2"), "5", 3),
        (("1 2 3 4, 1 0 0 2, 0 1 5 1, 1 1 1 0", "1 0 2 1, 0 1 1 1"), "3 4", 2),
    ],
)
def test_weights_turn_a_lattice_into_one_with_the_first_sum_rule(rows, weights, dilation):
    bank, u = (
        bank_of(Paraunitary(lattice(*rows), rationals(weights)), dilation),
        numpy.float64(weights.split()),
    )
    found = as_floats(bank.synthesis)
    assert duality_defect(found, found, dilation) < 1e-12
    assert are_near([u @ found[0, e::dilation].sum(axis=0) for e in range(dilation)], [u] * dilation)
    assert (order_of(bank), bool(properties.normalisation(bank))) == (1, True)


def test_lifting_the_lazy_bank_gives_the_five_three_pair():
    """The hat takes half of both odd neighbours, and its wavelet gives up a quarter of two hats."""
    steps = [(1, 0, HALF, 0), (1, 0, HALF, -1), (0, 1, -HALF / 2, 0), (0, 1, -HALF / 2, 1)]
    bank = bank_of(Lifting(LAZY, [1, 1], steps, 128))
    found = as_floats([*bank.synthesis, *bank.analysis])[..., 0, 0]
    due = [[0, 4, 8, 4, 0, 0], [0, -1, -2, 6, -2, -1], [-2, 4, 12, 4, -2, 0], [0, 0, -8, 16, -8, 0]]
    assert are_near(found * 8, due)
    assert bank.lowpass.box() == ((1,), (3,))
    assert properties.perfect_reconstruction(bank)


def test_lifting_with_matrix_taps_keeps_the_duality():
    constant = [rationals(row) for row in ("1 2 0 1", "0 1 3 1", "1 0 1 0", "2 1 1 1")]
    bank = bank_of(Lifting(constant, [0, 1, 0, 2], [(3, 0, HALF, -1), (1, 2, fmpq(3), 1)], 128))
    found = as_floats([*bank.synthesis, *bank.analysis])
    assert found.shape[::2] == (4, 2)
    assert duality_defect(found[:2], found[2:], 2) < 1e-12


def test_relabelling_orders_signs_and_turns_the_functions_of_ghm():
    bank, change = bank_of(Relabelled(Named("ghm"), (1, 0), (1, -1), -1, 5)), numpy.array([[0, -1], [1, 0]])
    lowpass, wavelets = as_floats(bank.synthesis) / 2**0.5
    assert are_near(lowpass, (change @ GHM_H @ change.T)[::-1])
    assert are_near(abs(wavelets), abs(GHM_G @ change.T)[::-1])
    assert duality_defect(*[as_floats(bank.synthesis)] * 2, 2) < 1e-12
    assert bank.lowpass.box() == ((2,), (5,))
    assert are_near(as_floats(bank_of(GHM).synthesis)[0] / 2**0.5, GHM_H)
    assert bank.witness == bank_of(Named("ghm")).witness


@pytest.mark.parametrize(
    "factor",
    [lifted(laurent_matrix([[rationals("3/5 -4/5"), rationals("4/5 3/5")]]), RADICALS), lattice("3 -4, 4 3")],
)
def test_a_completion_mixes_the_wavelets_and_keeps_the_lowpass(factor):
    ours, bank = as_floats(bank_of(GHM).synthesis), bank_of(Completed(GHM, factor))
    assert are_near(as_floats(bank.synthesis), [ours[0], rotation(numpy.arctan2(4, 3)) @ ours[1]])
    assert properties.paraunitarity(bank)
    assert order_of(bank) == 2
    assert bank.witness.statement.endswith("paraunitary factors") is isinstance(factor, Lattice)


@pytest.mark.parametrize("order", [0, 2])
def test_a_completed_box_claims_the_sum_rules_of_the_box_and_no_more(order):
    bank = bank_of(Completed(box_around(shape_of(range(4), orders=[order]), DB2), lattice("1")))
    found = as_floats(bank.synthesis)
    assert duality_defect(found, found, 2) < 1e-12
    assert (len(found), bank.witness.orders["approximation_order"][0]) == (2, order)


def test_the_least_precision_gives_wide_balls_and_no_error():
    for witness in (Lifting(LAZY, [0, 0], [], 2), Paraunitary(replace(lattice("1 0"), bits=2))):
        assert bank_of(witness).lowpass[0, 0][0,] > 0


def test_a_three_band_lowpass_is_completed_by_both_wavelets_or_one():
    box = box_around(shape_of(range(6), orders=[2]), THREE_BAND * 3**0.5, 3)
    found = as_floats(bank_of(Completed(box, lattice("3 4, 1 0")), 3).synthesis)
    assert (len(found), duality_defect(found, found, 3) < 1e-11) == (3, True)
    first = lifted(laurent_matrix([[[1, 0]]]), Balls(64))
    assert len(bank_of(Completed(box, first), 3).synthesis) == 2
