"""Forged proposals and forged certificates for frames."""

import json
from dataclasses import replace
from pathlib import Path

import numpy
import pytest
from flint import fmpq

from support import frames
from support.frames import printed
from wavecert.oracle import build, certify, verify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.model.forms.frames import Corrected, Enclosed, WithLowpass
from wavecert.oracle.model.proposal import Exact, Named

SAMPLE = Path(__file__).parent.parent / "samples" / "kinds" / "frame_symmetric_transposed_digits.m"
SYMMETRIC = numpy.loadtxt(SAMPLE.read_text().replace("0.21828367", "0.21828637").splitlines()[2:12]).T
SOURCES = {
    Named: printed(frames.ron_shen(3), 10),
    Exact: [["1/4", "1/2", "1/4"], ["1/4", 0, "-1/4"], ["7/20", "-3/10", "-1/20"], ["1/20", "-2/5", "7/20"]],
    Enclosed: printed(frames.HIGHER_DENSITY, 10),
    Corrected: printed(SYMMETRIC, 10),
    WithLowpass: printed(build("double-density:zeros=6,moments=3").arrays().values(), 10),
}


def honest(sort):
    (result,) = certify(SOURCES[sort]).results
    assert isinstance(result.proposal.witness, sort)
    assert check(result.table, result.proposal).certifies
    return result.table, result.proposal


def is_accepted(table, proposal, **changes):
    try:
        return check(table, replace(proposal, **changes)).certifies
    except ProposalError:
        return False


def with_placement(proposal, number, **changes):
    return [replace(x, **changes) if n == number else x for n, x in enumerate(proposal.placements)]


def with_a_slip(table):
    """The table with a wrong first tap in its second filter."""
    own = table.filters[1]
    taps = (replace(own.taps[0], value=own.taps[0].value + fmpq(1, 10**6)), *own.taps[1:])
    return replace(table, filters=(table.filters[0], replace(own, taps=taps), *table.filters[2:]))


@pytest.mark.parametrize("sort", SOURCES)
def test_a_true_witness_passes_nothing_else(sort):
    table, proposal = honest(sort)
    count = len(table.filters)
    assert not is_accepted(with_a_slip(table), proposal)
    for layout in ("4 " * count, "2", "2 " * (count - 1) + "x", "0 " * count):
        assert not is_accepted(table, proposal, layout=layout)
    for changes in ({"role": "p"}, {"mask": 0}, {"alternating": True}):
        assert not is_accepted(table, proposal, placements=with_placement(proposal, 1, **changes))
    assert not is_accepted(table, proposal, placements=proposal.placements[:-1])
    stated = replace(table, form=replace(table.form, decimations=(1,) * count))
    assert not is_accepted(stated, proposal)


def test_a_near_solution_must_be_near():
    table, proposal = honest(Corrected)
    witness, start = proposal.witness, proposal.placements[1].coordinate((0,))[0]
    taps = {**witness.taps, (1, start): witness.taps[1, start] + fmpq(1, 10**6)}
    assert not is_accepted(with_a_slip(table), proposal, witness=replace(witness, taps=taps))
    assert not is_accepted(table, proposal, witness=replace(witness, gain=witness.gain * 2))
    # Its tails are then within the tolerance, but not far within.
    taps = {**witness.taps, (1, start): witness.taps[1, start] + fmpq(1, 10**11)}
    assert not is_accepted(table, proposal, witness=replace(witness, taps=taps))


def test_a_tap_in_the_tail_of_a_correction_is_not_measured_from_zero():
    _, proposal = honest(Corrected)
    padded = [
        [*each, last] for each, last in zip(SOURCES[Corrected], ["0", "0", "0.0000000001"], strict=True)
    ]
    (result,) = certify(padded).results
    assert result.verdict == "certified"
    assert not is_accepted(result.table, proposal)


def test_verify_measures_no_tap_in_a_tail_from_zero():
    rows = SOURCES[Corrected]
    padded = [[*each, last] for each, last in zip(rows, ["0", "0", "-0.0000000001"], strict=True)]
    short, forged = (certify(each).to_dict() for each in (rows, padded))
    assert verify(forged)
    forged["results"][0]["evidence"]["proof"]["witness"] = short["results"][0]["evidence"]["proof"]["witness"]
    assert "in a tail" in verify(forged).results[0].reason


def test_a_correction_is_no_proof_for_unequal_decimations():
    table, proposal = honest(Enclosed)
    exact = check(table, proposal).filters
    taps = {
        (n, k): x.exact for n, f in enumerate(exact) for (k,), x in zip(f.coordinates, f.taps, strict=True)
    }
    with pytest.raises(ProposalError, match="one decimation"):
        check(table, replace(proposal, witness=Corrected(proposal.witness.gain, taps)))


def test_a_box_must_solve_all_equations():
    table, proposal = honest(Enclosed)
    witness = proposal.witness
    fewer = replace(
        witness, kept=witness.kept[:-1], box=replace(witness.box, directions=witness.box.directions[:-1])
    )
    with pytest.raises(ProposalError, match="does not follow"):
        check(table, replace(proposal, witness=fewer))
    for changes in (
        {"gain": fmpq(2)},
        {"squares": [fmpq(1), fmpq(4), fmpq(1)]},
        {"basis": witness.basis[::-1]},
    ):
        assert not is_accepted(table, proposal, witness=replace(witness, **changes))


def test_a_name_must_be_true():
    table, proposal = honest(WithLowpass)
    for changes in ({"spec": "double-density:zeros=7,moments=2"}, {"spec": "db3"}, {"poses": [(5, -1, 1)]}):
        assert not is_accepted(table, proposal, witness=replace(proposal.witness, **changes))
    table, proposal = honest(Named)
    for spec in ("ron-shen:order=2", "double-density:zeros=3,moments=1", "db2"):
        assert not is_accepted(table, proposal, witness=Named(spec))


def test_the_moments_of_a_name_must_be_exact():
    table, proposal = honest(WithLowpass)
    witness = proposal.witness
    for place in (min(witness.base.taps), max(witness.base.taps)):  # in the lowpass, and in a highpass
        base = replace(
            witness.base, taps={**witness.base.taps, place: witness.base.taps[place] + fmpq(1, 10**30)}
        )
        with pytest.raises(ProposalError, match="lack the vanishing moments"):
            check(table, replace(proposal, witness=replace(witness, base=base)))


def is_confirmed(sort, forge=None):
    document = json.loads(certify(SOURCES[sort]).render("json"))
    (result,) = document["results"]
    if forge:
        forge(result, result["evidence"]["proof"])
    return bool(verify(document))


def _bent_row(_, proof):
    witness = proof["witness"]
    if "centre" in witness:
        first, *rest = witness["centre"].split()
        witness["centre"] = " ".join([str(int(first) + int(first) // 10**11), *rest])
    else:
        row = next(x for x in witness.get("rows") or witness["terms"][0]["rows"])
        first, *rest = row["taps"].split()
        row["taps"] = " ".join([str(int(first) + 1 + abs(int(first)) // 10**8), *rest])


FORGERIES = {
    "a bent witness": _bent_row,
    "another gain": lambda _, proof: proof.update(gain="3"),
    "other decimations": lambda _, proof: proof.update(decimations=[4] * len(proof["decimations"])),
    "a stronger claim": lambda result, _: result["properties"]["tightness"].update(decimations=[4, 4, 4]),
    "more moments": lambda result, _: result["properties"].update(
        vanishing_moments={"status": "proved", "order": 4}
    ),
    "a false name": lambda result, _: result.update(match={"spec": "ron-shen:order=2"}),
}


@pytest.mark.parametrize("sort", SOURCES)
def test_verify_rejects_forgeries(sort):
    assert is_confirmed(sort)
    assert [name for name, forge in FORGERIES.items() if is_confirmed(sort, forge)] == []


def test_verify_asks_for_every_equation():
    def forge(_, proof):
        del proof["witness"]["solved"][-1], proof["witness"]["preconditioner"][-1]

    assert not is_confirmed(Enclosed, forge)
