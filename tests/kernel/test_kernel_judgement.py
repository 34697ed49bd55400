"""The one rule by which a table passes, and what the code outside the kernel can add to it."""

from dataclasses import replace

import pytest
from flint import fmpq

from support.handmade import HALF, doubts, exactly, faults, listed, passes, statuses, table_of
from support.two_channel import ROLES, Written, four, judgement_of, lone, proposed, with_placement
from wavecert.oracle.kernel import ProposalError, check, refute
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Named, Proposal
from wavecert.oracle.model.results import Fault, Verdict
from wavecert.oracle.search.lead import Lead, Veto
from wavecert.oracle.verdicts.assembly import _decided, assembled
from wavecert.oracle.verdicts.diagnosis import Diagnosis

READING = Proposal("two-channel", [Placement(0, "rec_lo")])
SLIP = Fault("rec_lo", (2,), "0.224744", "0.224144", "wrong-digit", "a slip")
IMPRECISE = Diagnosis(Verdict.IMPRECISE, "noisy")


def as_db2(taps, **more):
    return lone(taps, Named("db2"), HALF, **more)


@pytest.mark.parametrize(
    ("taps", "due"),
    [
        ("0.482963 0.836516 0.224144 -0.129410", True),
        ("0.482962 0.836517 0.224143 -0.129409", True),
        ("0.482963 0.836516 0.224145 -0.129410", False),
        ("0.482963 0.836516 0.224144", False),
        ("0.482963 0.836516 0.224144 -0.129410 0.000002", False),
        ("0.4830 0.8365 0.2241 -0.1294", True),
        ("0.483 0.837 0.224 -0.129", False),
    ],
)
def test_every_tap_must_be_within_a_tolerance_that_is_fine_enough(taps, due):
    assert as_db2(taps).certifies is due


def test_one_wrong_or_coarse_filter_among_right_ones_stops_the_pass():
    table, proposal = proposed("db2", "rec_lo", "rec_hi")
    assert passes(table, proposal)
    for taps in ("-0.12940952 -0.22414387 0.83651630 -0.48296391", "-0.129 -0.224 0.837 -0.483"):
        other = listed("rec_hi", taps, stands_alone=True)
        assert not passes(replace(table, filters=(table.filters[0], other)), proposal)


def test_a_filter_without_a_placement_stops_the_pass():
    table, proposal = proposed("db2", *ROLES)
    judgement = check(table, replace(proposal, placements=proposal.placements[:3]))
    assert (judgement.is_within, judgement.is_whole, judgement.certifies) == (True, False, False)


@pytest.mark.parametrize(
    "changes",
    [
        *({"filter": x} for x in (-1, 1, 2)),
        *({name: x} for name in ("direction", "sign") for x in (0, 2, -2)),
        *({"square": fmpq(x)} for x in (0, -1)),
        *({"mask": x} for x in (-1, 1)),
        *({"row": x} for x in (-1, 0)),
        {"shift": (0, 0)},
        {"role": "p"},
    ],
    ids=str,
)
def test_a_malformed_placement_is_refused(changes):
    table, proposal = proposed("db2", "rec_lo", "rec_hi")
    with pytest.raises(ProposalError):
        check(table, with_placement(proposal, **changes))


def test_a_proposal_needs_a_kind_and_placements():
    table, proposal = proposed("db2", "rec_lo")
    for changes in ({"kind": "frames"}, {"placements": []}, {"dilation": 1}, {"multiplicity": 0}):
        with pytest.raises(ProposalError, match="malformed"):
            check(table, replace(proposal, **changes))


def test_a_lenient_tolerance_applies_only_if_it_is_needed_and_is_enough():
    def tolerance(*taps):
        return max(tap.tolerance for tap in as_db2(" ".join(taps)).filters[0].taps)

    right = "0.4829629 0.8365163 0.2241439"
    assert as_db2(f"{right} -0.129409").certifies
    assert tolerance(right, "-0.129409") == exactly("1e-6")
    assert tolerance(right, "-0.129408") == exactly("1e-7")
    assert tolerance("0.482963 0.836516 0.224144 -0.12941") == exactly("1e-6")


def test_one_filter_in_a_fixed_column_is_enough_for_leniency():
    table, proposal = proposed("db2", "rec_lo", "rec_hi")
    column = listed("rec_lo", "0.4829629 0.8365163 0.2241439 -0.129409", stands_alone=True)
    other = listed("rec_hi", "-0.1294095226 -0.2241438680 0.8365163037 -0.4829629131")
    assert passes(replace(table, filters=(column, other)), proposal)


@pytest.mark.parametrize(
    ("name", "expected", "message"),
    [
        ("db3", "db3", "it is called db3, and is db2"),
        ("D6", "db3", "it is called D6, which means db3, and is db2"),
        ("Daubechies 8", "db8 or db4", "it is called Daubechies 8, which means db8 or db4, and is db2"),
    ],
)
def test_a_wrong_name_is_a_fault(name, expected, message):
    judgement = judgement_of("db2", "rec_lo", claims={"name": name})
    assert judgement.remarks(Fault) == [Fault("bank", (), "db2", expected, "name", message)]
    assert not judgement.certifies


@pytest.mark.parametrize("name", ["db2", "D4", "Daubechies 4", "my filter"])
def test_a_name_holds_if_any_meaning_fits_or_it_has_none(name):
    assert judgement_of("db2", "rec_lo", claims={"name": name}).certifies


def test_a_name_beyond_the_catalogue_stops_the_pass():
    judgement = judgement_of("db2", "rec_lo", claims={"name": "db600"})
    assert (judgement.certifies, faults(judgement), doubts(judgement)) == (False, [], "")
    assert "db600" in judgement.unchecked_claims[0].reason


def test_an_exact_bank_beyond_the_tolerance_proves_nothing_unless_that_is_widened():
    judgement = as_db2("0.482963 0.836516 0.224744 -0.129410")
    assert statuses(judgement.outcomes(), "orthogonality", "vanishing_moments") == "refuted refuted"
    assert statuses(judgement.outcomes(True), "orthogonality", "vanishing_moments") == "proved proved"


def test_a_refutation_gives_the_widest_tolerance_with_its_factor():
    table = table_of(listed("a", "0.1234 0.02345", factor_square=fmpq(9)), listed("b", "0.5678 0.6789"))
    assert exactly("3e-4") <= refute(table, READING).tolerance < exactly("3.0001e-4")
    found = refute(table_of(listed("a", "17 12", factor_square=fmpq(2))), READING).tolerance
    assert 2 < found**2 < exactly("2.0001")
    assert refute(table_of("0.4829629 0.8365163 0.2241439 -0.129409"), READING).tolerance == exactly("1e-7")


def test_a_table_without_a_witness_is_not_the_bank_that_it_is_called():
    table = table_of("0.3001 0.9002 0.5003", claims={"name": "db2", "orthogonal": True, "biorthogonal": True})
    refutation = refute(table, READING)
    assert (refutation.misnamed.found, refutation.misnamed.expected) == ("some other bank", "db2")
    assert [each.claim for each in refutation.findings] == ["orthogonal"]
    assert refute(table, replace(READING, witness=Named("db2"))).misnamed is None


def test_a_search_can_add_details_to_a_property_but_change_none():
    table, proposal = proposed("db2", "rec_lo")
    lead = Lead(proposal, details={"vanishing_moments": {"order": 9, "note": "mine"}})
    details = assembled(table, lead, None, False).properties["vanishing_moments"].details
    assert (details["order"], details["note"]) == (2, "mine")


def test_a_veto_can_only_lower_a_verdict_and_a_property():
    table, proposal = proposed("db2", "rec_lo")
    lead = Lead(proposal, veto=lambda *_: Veto("not so", {"symmetry": "why", "orthogonality": "why"}))
    result = assembled(table, lead, None, False)
    assert (result.verdict, result.reason) == (Verdict.UNDECIDED, "not so")
    assert statuses(result.properties, "symmetry", "orthogonality") == "undecided undecided"


def test_a_list_that_is_not_orthogonal_is_blamed_only_if_it_is_meant_to_be():
    table = table_of("-0.064539 -0.040689 0.418092 0.788486 0.418092 -0.040689 -0.064539")
    found = [assembled(table, Lead(reading=READING, may_blame=x), None, False).verdict for x in (True, False)]
    assert found == [Verdict.FAULTY, Verdict.UNDECIDED]


def test_only_the_kernel_certifies():
    table, proposal = proposed("db2", "rec_lo", "rec_hi")
    assert _decided(check(table, proposal), None, None).verdict is Verdict.CERTIFIED
    part = check(table, replace(proposal, placements=proposal.placements[:1]))
    assert _decided(part, None, None).verdict is Verdict.UNDECIDED


@pytest.mark.parametrize(
    ("change", "diagnosis", "reason", "kinds"),
    [
        ({"sign": -1}, None, "the filters do not fit together", ["sign"]),
        ({"sign": -1}, IMPRECISE, "the filters do not fit together", ["sign"]),
        ({"sign": -1}, [SLIP], "the filters do not fit together, and taps", ["sign", "wrong-digit"]),
        ({"zeros": 1}, [SLIP], "the filters do not fit together, and taps", ["alignment", "wrong-digit"]),
        ({"zeros": 1}, [SLIP, replace(SLIP, kind="extra")], "taps", ["wrong-digit", "extra"]),
        (
            {"sign": -1},
            [replace(SLIP, kind="extra")],
            "the filters do not fit together, and taps",
            ["sign", "extra"],
        ),
    ],
)
def test_a_fault_of_a_whole_filter_goes_before_those_of_taps(change, diagnosis, reason, kinds):
    diagnosis = Diagnosis(Verdict.FAULTY, "taps", diagnosis) if isinstance(diagnosis, list) else diagnosis
    decided = _decided(judgement_of("db2", *four(rec_hi=change), claims={"name": "db600"}), diagnosis, None)
    assert (decided.verdict, decided.reason) == (Verdict.FAULTY, reason)
    assert [each.kind for each in decided.faults] == kinds


def test_a_wrong_name_is_the_whole_reason():
    judgement = judgement_of("db2", *four(rec_hi={"sign": -1}), claims={"name": "db3"})
    decided = _decided(judgement, Diagnosis(Verdict.FAULTY, "taps", [SLIP]), None)
    assert decided.reason == "it is called db3, and is db2"


def test_a_doubt_lowers_an_imprecise_table_but_an_open_claim_does_not():
    unchecked = judgement_of("db2", "rec_lo", claims={"name": "db600"})
    assert _decided(unchecked, IMPRECISE, None) is IMPRECISE
    assert "db600" in _decided(unchecked, None, "veto").reason
    doubted = judgement_of("db2", Written("rec_lo", square="0.505"))
    assert _decided(doubted, IMPRECISE, "veto") == Diagnosis(Verdict.UNDECIDED, doubts(doubted))
    assert _decided(doubted, Diagnosis(Verdict.FAULTY, "taps", [SLIP]), None).verdict is Verdict.FAULTY
