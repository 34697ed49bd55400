"""The kernel refuses forged witnesses for complex taps."""

from dataclasses import replace

import pytest
from flint import fmpq

from support.complex_slips import bank, lattice, texts
from wavecert.oracle import certify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.model.forms.complex_taps import Solution
from wavecert.oracle.model.proposal import BankShape, Named
from wavecert.reference.algebra.radicals import Radical

(RESULT,) = certify({name: texts(taps) for name, taps in bank(lattice(2, 6)).items()}).results
PROPOSAL, BOX = RESULT.proposal, RESULT.proposal.witness.base
UNKNOWNS = dict(BOX.shape.unknowns)


def judged(**changes):
    return check(RESULT.table, replace(PROPOSAL, witness=replace(PROPOSAL.witness, **changes)))


def test_the_honest_witness_passes():
    assert judged().certifies


@pytest.mark.parametrize(
    "base",
    [
        None,
        Named("db3"),
        replace(BOX, centre=[BOX.centre[0] + BOX.centre[0] // 10**12, *BOX.centre[1:]]),
        replace(BOX, directions=BOX.directions[1:]),
        replace(BOX, shape=BankShape(UNKNOWNS, False, [2])),
        replace(BOX, shape=BankShape(UNKNOWNS, False, [])),
        replace(BOX, shape=BankShape({k: n for k, n in UNKNOWNS.items() if k != (0, 2, 1)}, False, [1])),
        replace(
            BOX, centre=[-x for x in BOX.centre], directions=[[-x for x in row] for row in BOX.directions]
        ),
        Solution(BOX.shape, tuple(Radical(fmpq(x, 2**BOX.centre_bits)) for x in BOX.centre)),
        Solution(BOX.shape, ()),
    ],
    ids=range(10),
)
def test_a_false_witness_is_refused(base):
    with pytest.raises(ProposalError):
        assert judged(base=base).certifies


def test_a_true_witness_of_another_bank_or_in_another_pose_does_not_pass():
    assert not judged(base=Named("complex-db:order=3")).certifies
    assert not judged(conjugated=PROPOSAL.witness.conjugated ^ {1}).certifies
    assert not judged(times_i=frozenset({0, 2})).certifies


def test_a_witness_of_another_kind_is_refused():
    with pytest.raises(ProposalError):
        check(RESULT.table, replace(PROPOSAL, witness=BOX))
