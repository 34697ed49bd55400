"""Each claim is proved, refuted or left open."""

from dataclasses import fields
from fractions import Fraction

import pytest
from flint import arb

from support.banks import DB2, FOUR_BAND_HAAR, HAT, HAT_DUAL, SQUARE_HAAR, lowpass, two_channel
from support.handmade import HALF
from support.two_channel import ROLES, judgement_of, lone
from wavecert.oracle.kernel.claims import checked_claims, whole_orthogonality
from wavecert.oracle.model.proposal import Named
from wavecert.oracle.model.table import Claims
from wavecert.properties import Outcome, Status
from wavecert.reference import FilterBank, construct

FOUR_TAPS, PAIR = two_channel(DB2), two_channel(HAT, HAT_DUAL)
H264 = [[1, 1, 1, 1], [2, 1, -1, -2], [1, -1, -1, 1], [1, -2, 2, -1]]
SMALL = Fraction(1, 10**6)


def answers(bank, is_exact=True, **claims):
    """By each claim that is not proved: what was found in its place, or None if it is open."""
    found = checked_claims(Claims(**claims), lambda _: ([bank] * is_exact, bank))
    return {each.claim: each.finding and each.finding.found for each in found}


@pytest.mark.parametrize(
    ("bank", "claims", "due"),
    [
        (FOUR_TAPS, {"name": "x", "orthogonal": True, "biorthogonal": True, "vanishing_moments": (2,)}, {}),
        (FOUR_TAPS, {"symmetric": True}, {"symmetric": "false"}),
        (FOUR_TAPS, {"symmetric": False}, {}),
        (FOUR_TAPS, {"vanishing_moments": (3,)}, {"vanishing_moments": "2"}),
        (FOUR_TAPS, {"vanishing_moments": (4000,)}, {"vanishing_moments": "2"}),
        (FOUR_TAPS, {"scaling_moments": 2}, {}),
        (FOUR_TAPS, {"scaling_moments": 3}, {"scaling_moments": "2"}),
        (lowpass(DB2), {"biorthogonal": True}, {}),
        (lowpass(DB2), {"symmetric": True}, {"symmetric": "false"}),
        (FilterBank.from_taps([DB2], [DB2[::-1]]), {"biorthogonal": True}, {"biorthogonal": "false"}),
        (FilterBank.from_taps([[1, 1], [1, 2]]), {"orthogonal": True}, {"orthogonal": "false"}),
        (two_channel([1, 1], [2, 0]), {"vanishing_moments": (1,)}, {}),
        (lowpass(DB2), {"vanishing_moments": (3,)}, {"vanishing_moments": "2"}),
        (PAIR, {"biorthogonal": True, "symmetric": True, "vanishing_moments": (2, 2)}, {}),
        (PAIR, {"orthogonal": True, "biorthogonal": True}, {"orthogonal": "false"}),
        (PAIR, {"vanishing_moments": (2, 3)}, {"vanishing_moments": "2 and 2"}),
        (lowpass(HAT), {"biorthogonal": True}, {"biorthogonal": None}),
        (
            lowpass(HAT),
            {"orthogonal": True, "biorthogonal": True},
            {"orthogonal": "false", "biorthogonal": None},
        ),
        (lowpass(HAT), {"vanishing_moments": (4,)}, {"vanishing_moments": None}),
        (FilterBank(PAIR.synthesis), {"vanishing_moments": (3,)}, {"vanishing_moments": "2"}),
        (
            FilterBank(PAIR.synthesis[:1], PAIR.analysis[:1]),
            {"vanishing_moments": (3,)},
            {"vanishing_moments": "2 and 2"},
        ),
        (two_channel(HAT), {"biorthogonal": True}, {"biorthogonal": "false"}),
        (two_channel(HAT), {"orthogonal": True, "biorthogonal": True}, {"orthogonal": "false"}),
        (two_channel(DB2, DB2[::-1]), {"biorthogonal": True}, {"biorthogonal": "false"}),
        (
            two_channel(HAT, HAT[::-1]),
            {"orthogonal": True, "biorthogonal": True},
            {"orthogonal": "false", "biorthogonal": "false"},
        ),
        (
            two_channel([1, 2]),
            {"orthogonal": True, "symmetric": True},
            {"orthogonal": "false", "symmetric": "false"},
        ),
    ],
)
def test_the_claims_on_an_exact_bank(bank, claims, due):
    assert answers(bank, **claims) == due


@pytest.mark.parametrize(("said", "holds"), [((1, 3), 1), ((3, 1), 1), ((3,), 1), ((2, 2), 0), ((4,), 0)])
def test_the_moments_of_a_pair_may_come_in_either_order(said, holds):
    assert list(answers(construct("bior1.3"), vanishing_moments=said)) == (
        [] if holds else ["vanishing_moments"]
    )


def test_the_finding_on_a_pair_of_balls_bounds_both_counts():
    found = answers(construct("bior1.5").within(SMALL), False, vanishing_moments=(2, 2))
    assert sorted(found["vanishing_moments"].split(" and ")) == ["1", "5"]


def test_a_count_beyond_eight_is_checked_in_full():
    bank = construct("bior1.9")
    assert answers(bank, vanishing_moments=(9,)) == {}
    assert answers(bank, vanishing_moments=(10,))["vanishing_moments"] in ("1 and 9", "9 and 1")


def test_a_bank_of_balls_proves_no_claim_and_refutes_only_false_ones():
    around = FOUR_TAPS.within(SMALL)
    true = {"orthogonal": True, "biorthogonal": True, "vanishing_moments": (2,), "scaling_moments": 2}
    assert answers(around, False, **true) == dict.fromkeys(true)
    assert answers(construct("bior1.3").within(SMALL), False, vanishing_moments=(3,)) == {
        "vanishing_moments": None
    }


@pytest.mark.parametrize(
    ("bank", "has"),
    [(FOUR_TAPS, "has 2"), (construct("db4"), "has 4"), (FOUR_TAPS.within(SMALL), "has at most 2")],
)
def test_a_count_of_moments_is_only_a_bound_for_a_table_without_a_witness(bank, has):
    (answer,) = checked_claims(Claims(vanishing_moments=(5,)), lambda _: ((), bank))
    assert answer.finding.message == f"it is said to have 5 vanishing moments, and {has}"


def test_no_claim_is_dropped_if_there_is_no_bank_to_hold_it_against():
    names = [each.name for each in fields(Claims)][1:]
    claims = Claims(None, True, True, True, (1,), 1, (1,), ("1",), ("1",), ("other_claims",))
    found = checked_claims(claims, lambda _: ((), None))
    assert [(each.claim, each.finding) for each in found] == [(name, None) for name in names]


def test_counts_are_left_open_on_an_interval():
    due = {"vanishing_moments": None, "scaling_moments": None}
    bank = construct("interval:base=db2,edge=left")
    assert answers(bank, False, vanishing_moments=(9,), scaling_moments=9) == due
    assert answers(bank, orthogonal=True) == {}


@pytest.mark.parametrize(
    ("filters", "options", "due"),
    [
        (FOUR_BAND_HAAR, {"dilation": 4}, "proved"),
        (H264, {"dilation": 4}, "proved"),
        ([*H264[:3], [1, -2, -1, 2]], {"dilation": 4}, "refuted"),
        ([[2, 2], [1, -1]], {}, "refuted"),
        ([[1, 1], [2, -2, 1, -1]], {}, "refuted"),
        (SQUARE_HAAR, {"dimension": 2}, "proved"),
    ],
)
def test_orthogonality_is_that_of_all_filters_in_any_gain(filters, options, due):
    assert whole_orthogonality(FilterBank.from_taps(filters, **options)).status.value == due


def test_a_refuted_lowpass_goes_before_wavelets_that_are_left_open():
    bank = FilterBank.from_taps([[2, 2], [1, -1]]).within(SMALL)
    assert whole_orthogonality(bank).status is Status.REFUTED
    assert whole_orthogonality(construct("db4"))
    assert whole_orthogonality(construct("cardinal:order=1,dilation=3")).status is Status.REFUTED
    assert whole_orthogonality(FilterBank.from_taps([[arb(2).sqrt()], [0, 1]])).status is Status.UNDECIDED


def test_a_false_claim_is_a_finding_beside_the_verdict_and_an_open_one_stops_the_pass():
    judgement = judgement_of("db2", *ROLES, claims={"symmetric": True, "orthogonal": True})
    assert judgement.certifies
    assert [each.claim for each in judgement.findings({}, True)] == ["symmetric"]
    judgement = lone("1/2 1 1/2", Named("bior2.2"), claims={"vanishing_moments": (4,)})
    assert (judgement.findings({}, True), len(judgement.unchecked_claims)) == ([], 1)


@pytest.mark.parametrize(
    ("outcome", "ending"),
    [
        (Outcome(Status.REFUTED, Fraction(1, 4)), "the residual is 0.25"),
        (Outcome(Status.REFUTED), "and is not"),
        (Outcome(Status.PROVED, Fraction(1, 4)), "and is not"),
    ],
)
def test_a_finding_gives_the_residual_of_a_property_that_fails(outcome, ending):
    (finding,) = judgement_of("db2", "rec_lo", claims={"symmetric": True}).findings(
        {"symmetry": outcome}, True
    )
    assert finding.message.replace("2.5e-1", "0.25").endswith(ending)


def test_the_claims_on_a_wrong_table_are_held_against_its_bank_only_if_that_is_sure():
    wrong = lone("0.482963 0.836516 0.224744 -0.129410", Named("db2"), HALF, claims={"orthogonal": True})
    assert wrong.findings({}, True) == []
    assert [each.claim for each in wrong.findings({}, False)] == ["orthogonal"]


def test_the_claims_on_a_right_table_are_held_against_its_bank():
    right = judgement_of("db2", "rec_lo", claims={"vanishing_moments": (3,)})
    assert right.findings({}, False)[0].message.endswith("and has 2")
