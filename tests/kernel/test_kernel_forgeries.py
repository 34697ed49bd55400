"""No forged proposal passes, unless a second route shows that the table is a valid bank."""

from dataclasses import replace
from typing import get_args

import numpy
import pytest
from hypothesis import given, settings, strategies as st

from support import forgeries
from support.float_banks import as_floats, duality_defect
from support.handmade import passes
from support.honest_proposals import CASES, honest
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.kernel.witnesses import exact_bank
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Named, OwnWitness, Witness
from wavecert.reference.errors import InputError

EVERY = [(kind, name) for kind, names in CASES.items() for name in names]
every_case = pytest.mark.parametrize(("kind", "name"), EVERY)
briefly = settings(max_examples=settings().max_examples // 3)


def before_mutation(_):
    for each in EVERY:
        honest(*each)


def forged(data, kind, name, *moves):
    table, proposal = honest(kind, name)
    for move in moves:
        table, proposal = move(data.draw, table, proposal)
    return table, proposal


@every_case
def test_an_honest_proposal_passes_and_the_second_route_agrees(kind, name):
    table, proposal = honest(kind, name)
    assert check(table, proposal).certifies
    assert CASES[kind][name].is_valid(table)


def test_every_class_of_witness_is_among_the_cases():
    assert {type(honest(*each)[1].witness) for each in EVERY} == set(get_args(Witness)) - {OwnWitness}


@every_case
@given(st.data(), st.lists(st.sampled_from(forgeries.OF_THE_TABLE), min_size=1, max_size=3))
def test_a_changed_table_that_is_truly_placed_passes_only_if_it_is_valid(kind, name, data, moves):
    table, proposal = forged(data, kind, name, *moves)
    assert not passes(table, proposal) or CASES[kind][name].is_valid(table)


@every_case
@briefly
@given(st.data(), st.sampled_from(forgeries.OF_THE_TABLE), st.sampled_from(forgeries.OF_THE_PROPOSAL))
def test_a_forged_proposal_does_not_save_an_invalid_table(kind, name, data, damage, forgery):
    table, proposal = forged(data, kind, name, damage, forgery)
    assert not passes(table, proposal) or CASES[kind][name].is_valid(table)


@every_case
@briefly
@given(st.data())
def test_the_second_route_and_the_kernel_both_refuse_a_slip(kind, name, data):
    table, proposal = forged(data, kind, name, forgeries.slipped)
    assert not passes(table, proposal)
    assert not CASES[kind][name].is_valid(table)


@pytest.mark.parametrize(
    ("kind", "name"), [x for x in EVERY if x[0] in ("two channels", "M bands", "matrix taps")]
)
@briefly
@given(st.data())
def test_whatever_a_witness_holds_its_bank_solves_the_equations(kind, name, data):
    _, proposal = forged(data, kind, name, forgeries.falsely_witnessed)
    try:
        bank = exact_bank(proposal.witness, proposal.dilation, 64)
    except (ProposalError, InputError):
        return
    if not isinstance(proposal.witness, Named):
        sides = numpy.split(as_floats([x for side in bank.sides for x in side]), len(bank.sides))
        assert duality_defect(sides[0], sides[-1], bank.dilation) < 1e-9


@pytest.mark.parametrize(("kind", "name"), [("prewavelets", "fitted wavelets"), ("prewavelets", "own mask")])
@briefly
@given(st.data())
def test_a_wrong_wavelet_is_not_its_own_witness(kind, name, data):
    table, honest_one = honest(kind, name)
    table, _ = forgeries.slipped(data.draw, table, honest_one)
    vectors = [
        {k: tap.value for k, tap in zip(x.frame.indices(), x.taps, strict=True) if tap.value}
        for x in table.filters
    ]
    placements = [honest_one.placements[0], *(Placement(n, "q", n - 1) for n in range(1, len(vectors)))]
    witness = replace(honest_one.witness, vectors=vectors[1:])
    assert not passes(table, replace(honest_one, placements=placements, witness=witness))
