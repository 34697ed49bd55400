"""The conventions and conditions of two-channel tables, by docs/verdicts.md."""

from dataclasses import replace
from fractions import Fraction

import numpy
import pytest
import pywt
from flint import fmpq

from support.handmade import (
    DB2,
    HALF,
    box_around,
    doubts,
    exact_pair,
    faults,
    listed,
    masks,
    rationals,
    shape_of,
    statuses,
    warnings,
)
from support.two_channel import MASKS, ROLES, Written, four, judgement_of, lone, proposed, with_placement
from wavecert.oracle import build
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.model.proposal import Exact, Lifting, Named
from wavecert.oracle.model.results import Caution
from wavecert.oracle.model.rows import RowTable
from wavecert.oracle.model.table import Geometry
from wavecert.reference.algebra.radicals import Radical

FIVE_THREE = exact_pair("0 1/2 1 1/2", "-1/4 1/2 3/2 1/2 -1/4")
FULL = 32767**2
WHOLE = ("biorthogonality", "perfect_reconstruction", "paraunitarity")


def rotated(angle):
    """Four orthogonal taps whose response at pi is tan(angle) times that at 0."""
    a, b = 1.1, numpy.pi / 4 + angle - 1.1
    return (
        numpy.outer([numpy.cos(a), numpy.sin(a)], [1, 1]).flatten()
        * 2**0.5
        * [
            numpy.cos(b),
            numpy.sin(b),
            -numpy.sin(b),
            numpy.cos(b),
        ]
    )


def boxed(taps, *filters, **more):
    return judgement_of([taps], *filters, witness=box_around(shape_of(range(len(taps))), taps), **more)


@pytest.mark.parametrize("spec", MASKS)
def test_the_tables_of_these_tests_are_those_of_pywavelets(spec):
    table, proposal = proposed(spec, *ROLES, is_convolved=True)
    taps = [[float(x.value) for x in each.taps] for each in table.filters]
    assert numpy.allclose(taps, pywt.Wavelet(spec).filter_bank)
    judgement = check(table, proposal)
    assert (judgement.certifies, warnings(judgement), judgement.kind.gain) == (True, [], "1")
    assert judgement.outcomes()["perfect_reconstruction"].details["delay"] == len(taps[0]) - 1


@pytest.mark.parametrize(
    ("changes", "due"),
    [
        *(({role: {"is_reversed": True}}, [(role, "reversed", "reversed")]) for role in ROLES),
        ({"rec_hi": {"zeros": 2}}, [("rec_hi", "alignment", "2")]),
        ({"dec_lo": {"offset": 1}}, [("rec_hi", "alignment", "-1")]),
        ({"dec_hi": {"zeros": 1}, "rec_lo": {"zeros": 1}}, [("dec_hi", "alignment", "an even shift")]),
        *(
            ({role: {"sign": -1}}, [(role, "sign", "opposite signs")])
            for role in ("dec_lo", "rec_lo", "rec_hi")
        ),
        ({"dec_hi": {"sign": -1}}, [("rec_hi", "sign", "opposite signs")]),
        ({"rec_hi": {"square": 2}}, [("rec_lo", "gain", "1 and 2")]),
        ({"rec_hi": {"factor_square": 4}}, [("rec_lo", "gain", "1 and 2")]),
        ({"rec_lo": {"square": 1}, "rec_hi": {"square": 1}}, [("rec_lo", "gain", "1.41421 and 1.41421")]),
        ({"rec_lo": {"square": "9/2"}, "rec_hi": {"square": "9/2"}}, [("rec_lo", "gain", "3 and 3")]),
        (
            {"rec_hi": {"sign": -1, "square": 2}},
            [("rec_hi", "sign", "opposite signs"), ("rec_lo", "gain", "1 and 2")],
        ),
        ({"dec_lo": {"name": "dec_hi"}}, [("dec_hi", "role", "lowpass")]),
        ({"rec_hi": {"name": "lo"}}, [("lo", "role", "highpass")]),
        ({"dec_lo": {"name": "rec"}}, [("rec_hi", "role", ", ".join(ROLES))]),
    ],
)
def test_four_filters_must_fit_together(changes, due):
    judgement = judgement_of("db2", *four(**changes))
    assert (faults(judgement), judgement.certifies, judgement.kind.gain) == (due, False, None)
    refuted = "undecided undecided" if due[0][1] == "role" else "refuted refuted"
    assert statuses(judgement.outcomes(), *WHOLE) == f"{refuted} undecided"


@pytest.mark.parametrize(
    ("filters", "gain", "delay"),
    [
        (four({"is_reversed": True}), "1", 3),
        (four(dec_lo={"is_reversed": True}, dec_hi={"is_reversed": True}), "1", 0),
        (four({"zeros": 1}), "1", 5),
        (four({"offset": -1}), "1", 1),
        (four(dec_hi={"zeros": 2}, rec_lo={"zeros": 2}), "1", 5),
        (four({"square": 1}), "2", 3),
        (four({"square": "1/8"}, dec_lo={"square": 2}, dec_hi={"square": 2}), "1", 3),
        (four({"square": 2, "factor_square": "1/4"}), "1", 3),
        (four(rec_lo={"sign": -1}, rec_hi={"sign": -1}), "-1", 3),
        (four(dec_hi={"sign": -1}, rec_hi={"sign": -1}), "1", 3),
        (four({"square": FULL, "decimals": 0}), "2.14735e+9", 3),
    ],
)
def test_order_sign_shift_and_scale_are_conventions(filters, gain, delay):
    judgement = judgement_of("db2", *filters)
    assert (judgement.certifies, warnings(judgement)) == (True, [])
    assert float(judgement.kind.gain) == float(gain)
    assert judgement.outcomes()["perfect_reconstruction"].details["delay"] == delay


@pytest.mark.parametrize(
    ("filters", "due"),
    [
        (four({"zeros": 1}), [("rec_lo", "alignment", "1")]),
        (four({"square": 1}), [("rec_lo", "gain", "2")]),
        (four({"square": "2/3"}), [("rec_lo", "gain", "1.33333 and 1.33333")]),
        (four({"square": "1/4"}), [("rec_lo", "gain", "0.5")]),
        (four(rec_lo={"sign": -1}, rec_hi={"sign": -1}), [("rec_lo", "gain", "-1")]),
        (four({"square": 1}, rec_hi={"sign": -1}), [("rec_hi", "sign", "opposite signs")]),
        (
            four(dec_lo={"is_reversed": True}, dec_hi={"is_reversed": True}),
            [(role, "reversed", "reversed") for role in ROLES[:2]],
        ),
    ],
)
def test_a_pywt_wavelet_must_return_the_signal_itself(filters, due):
    judgement = judgement_of("db2", *filters, is_convolved=True)
    assert faults(judgement) == due
    status = "undecided" if due[0][1] == "alignment" else "refuted"
    assert statuses(judgement.outcomes(), "perfect_reconstruction") == status


def test_the_residual_of_a_misfit_is_that_of_the_kinder_reading():
    """With one channel 1.21 times as strong, the signal and its alias are both off by about 0.1."""
    for every in ({}, {"square": 2}, {"factor_square": 4}):
        for others in ({}, {"sign": -1}, {"is_reversed": True}):
            stronger = {"square": Fraction(121, 100) ** 2 * every.get("square", Fraction(1, 2))}
            filters = four(every, dec_lo=others, dec_hi=others, rec_hi=stronger)
            assert 0.1 <= judgement_of("db2", *filters).outcomes()["biorthogonality"].residual <= 0.22


def test_a_misfit_within_the_tolerance_is_not_refuted():
    for others in ({}, {"sign": -1}, {"is_reversed": True}, {"sign": -1, "is_reversed": True}):
        filters = four({"decimals": 4}, dec_lo=others, dec_hi=others, rec_hi={"square": "0.500001"})
        assert statuses(judgement_of("db2", *filters).outcomes(), "biorthogonality") == "undecided"


def test_a_full_scale_stands_for_a_power_of_two_only_in_integers_and_in_both_channels():
    def kinds(every, **changes):
        return [kind for _, kind, _ in faults(judgement_of("db2", *four(every, **changes)))]

    lowpass = {"square": 32768**2}
    assert kinds({"square": FULL}) == ["gain"]
    assert kinds({"square": 65535**2, "decimals": 0}) == []
    assert kinds({"square": FULL, "decimals": 0}, dec_lo=lowpass, rec_lo=lowpass) == ["gain"]
    assert kinds({"square": FULL, "decimals": 0}, dec_lo=lowpass, dec_hi=lowpass) == []
    assert kinds({"square": FULL, "decimals": 0}, dec_lo=lowpass, rec_hi=lowpass) == []
    assert kinds({"square": 30000**2, "decimals": 0}) == ["gain"]


def test_opposite_phases_need_indices_below_zero():
    judgement = judgement_of("bior2.2", *four(dec_hi={"offset": -1}, rec_hi={"offset": 1}))
    assert (judgement.certifies, warnings(judgement)) == (True, ["opposite-phases"])


@pytest.mark.parametrize(
    ("filters", "due"),
    [
        ([Written("rec_lo"), Written("rec_hi", offset=1)], ["opposite-phases"]),
        ([Written("rec_lo"), Written("dec_lo"), Written("dec_hi", offset=-3)], ["opposite-phases"]),
        ([Written("rec_lo"), Written("rec_hi", offset=2)], []),
        ([Written("rec_lo"), Written("rec_hi", zeros=1)], []),
        ([Written("rec_lo", offset=2), Written("dec_hi")], []),
    ],
)
def test_one_side_may_be_shifted_but_stated_indices_are_remarked_on(filters, due):
    judgement = judgement_of("db2", *filters)
    assert (judgement.certifies, warnings(judgement), judgement.kind.gain) == (True, due, None)
    assert "delay" not in judgement.outcomes()["perfect_reconstruction"].details


@pytest.mark.parametrize("side", ["dec", "rec"])
@pytest.mark.parametrize("band", ["lo", "hi"])
def test_of_two_filters_that_run_one_way_the_highpass_is_blamed(side, band):
    filters = [Written(f"{side}_{x}", is_reversed=x == band) for x in ("lo", "hi")]
    judgement = judgement_of("db2", *filters)
    assert faults(judgement) == [(f"{side}_hi", "reversed", "reversed")]
    assert statuses(judgement.outcomes(), *WHOLE) == "undecided undecided undecided"


def test_a_wrong_label_on_one_filter_leaves_its_properties():
    judgement = judgement_of("db2", Written("rec_lo", "hi"))
    assert (judgement.certifies, statuses(judgement.outcomes(), "paraunitarity")) == (False, "proved")


@pytest.mark.parametrize(
    ("spec", "filters", "forged", "makes_a_bank"),
    [
        ("db2", [Written("rec_lo", "a"), Written("rec_hi", "b")], {}, True),
        ("db2", [Written("rec_lo", "a"), Written("dec_lo", "b")], {}, True),
        ("db2", [Written("rec_lo", "a"), Written("dec_hi", "b")], {}, False),
        ("db2", [Written("rec_lo", "a"), Written("dec_hi")], {}, True),
        ("db2", [Written("rec_lo", "a"), Written("rec_lo", "b")], {}, False),
        ("db2", [Written("rec_lo", "a")], {"role": "rec_hi"}, False),
        ("bior2.2", ["rec_lo", "dec_lo"], {}, True),
        ("bior2.2", ["rec_lo", "dec_lo"], {"mask": 1}, False),
    ],
)
def test_the_roles_must_be_those_of_one_bank(spec, filters, forged, makes_a_bank):
    table, proposal = proposed(spec, *filters)
    found = [kind for _, kind, _ in faults(check(table, with_placement(proposal, **forged)))]
    assert found == ([] if makes_a_bank else ["role"])


def test_a_pair_with_its_sides_exchanged_is_a_bank_but_not_the_one_named():
    def exchanged(name, count=2):
        table, proposal = proposed(
            MASKS["bior2.2"][::-1], "rec_lo", "dec_lo", witness=Named("bior2.2"), claims=name
        )
        placements = [replace(x, mask=x.mask ^ (n < count)) for n, x in enumerate(proposal.placements)]
        return [kind for _, kind, _ in faults(check(table, replace(proposal, placements=placements)))]

    assert (exchanged({}), exchanged({"name": "bior2.2"}), exchanged({"name": "bior2.2"}, 1)) == (
        [],
        ["name"],
        ["role"],
    )
    assert judgement_of("bior2.2", *ROLES, claims={"name": "bior2.2"}).certifies
    assert judgement_of("db2", "dec_lo", claims={"name": "db2"}).certifies


def test_an_interior_filter_goes_by_the_base_of_its_edges():
    assert judgement_of("db2", "rec_lo", claims={"name": "interval:base=db2,edge=left"}).certifies
    assert not judgement_of("db2", "rec_lo", claims={"name": "interval:base=db3,edge=left"}).certifies


@pytest.mark.parametrize(
    ("written", "certifies", "due"),
    [
        ({"square": 8}, True, []),
        ({"square": "9/2"}, True, ["fitted-scale"]),
        ({"square": "0.5095"}, False, ["fitted-scale"]),
        ({"square": "0.5096"}, True, ["fitted-scale"]),
        ({"square": "0.495"}, False, ["fitted-scale"]),
        ({"square": FULL, "decimals": 0}, True, []),
        ({"square": 10**8, "decimals": 0}, True, []),
        ({"square": 10**8}, True, ["fitted-scale"]),
        ({"square": 30000**2, "decimals": 0}, True, ["fitted-scale"]),
    ],
)
def test_the_scale_of_a_named_bank(written, certifies, due):
    judgement = judgement_of("db2", Written("rec_lo", **written))
    assert (judgement.certifies, warnings(judgement)) == (certifies, due)


def test_a_doubtful_scale_is_found_behind_an_odd_one():
    judgement = judgement_of("bior2.2", Written("rec_lo", square="9/2"), Written("rec_hi", square="0.505"))
    assert "rec_hi is within 1%" in doubts(judgement)
    assert [x.message for x in judgement.remarks(Caution)] == [
        "the scale of rec_lo is no power of sqrt(2), but 1.0607 times one"
    ]


def test_the_kernel_decides_by_itself_whether_a_scale_is_fitted():
    table, proposal = proposed(
        "db2", Written("rec_lo", square=3, factor_square="1/3"), Written("rec_hi", square=3)
    )
    found = check(table, with_placement(proposal, is_estimate=True)).filters
    assert [each.placement.is_estimate for each in found] == [False, True]


def test_different_gains_in_an_orthogonal_bank_are_a_warning():
    judgement = judgement_of("db2", *four(dec_hi={"square": 2}, rec_hi={"square": "1/8"}))
    assert [x.message for x in judgement.remarks(Caution)] == ["dec_hi has 2 times the gain of dec_lo"]
    assert (judgement.certifies, statuses(judgement.outcomes(), *WHOLE)) == (True, "proved proved undecided")
    assert warnings(judgement_of("bior2.2", "rec_lo", Written("rec_hi", square=2))) == []


@pytest.mark.parametrize(
    ("squares", "differ"),
    [("3 3.011", False), ("3 3.013", True), ("3 2.989", False), ("0.5 0.502", False), ("0.5 0.503", True)],
)
def test_fitted_gains_are_equal_if_their_tolerances_allow(squares, differ):
    """A fitted scale is known to 2 units of 1e-3 in the largest tap, which is 2.05 or 0.84."""
    filters = (
        Written(role, square=x, decimals=3) for role, x in zip(ROLES[2:], squares.split(), strict=True)
    )
    assert ("channel-gain" in warnings(judgement_of("db2", *filters))) is differ


@pytest.mark.parametrize(
    ("filters", "due"),
    [
        (["rec_lo", "rec_hi"], "analysis"),
        (["dec_lo", Written("dec_hi", "b")], "synthesis"),
        ([Written("rec_lo", "lo")], "other"),
        (["rec_lo", "dec_lo"], None),
    ],
)
def test_a_side_that_was_not_seen_is_named(filters, due):
    assert judgement_of("db2", *filters).kind.unseen == due


@pytest.mark.parametrize(
    ("witness", "complaint"),
    [
        (Lifting([rationals("1 0"), rationals("0 1")], [0, 0], [], 64), "no such witness"),
        (Named("cardinal:order=1"), "no two-channel bank"),
        (Exact(masks("1 1", "1 -1")), "not scalar"),
        (Exact(masks("0 1 1")), "do not start at 0"),
        (Exact(masks([Radical(2).sqrt()])), "not rational"),
        (Exact(masks("1 -1")), "is a highpass"),
        (exact_pair("1 1", "4 -2"), "is a highpass"),
    ],
)
def test_a_witness_of_another_kind_is_refused(witness, complaint):
    with pytest.raises(ProposalError, match=complaint):
        doubts(lone("1 1", witness))


def test_a_table_of_another_kind_is_refused():
    table, proposal = proposed("db2", "rec_lo")
    for other in (replace(table, geometry=Geometry(3, 1, 1)), RowTable(**vars(table))):
        with pytest.raises(ProposalError, match="no two-channel bank"):
            check(other, proposal)


@pytest.mark.parametrize(
    ("bank", "witness", "filters", "doubt", "due"),
    [
        (MASKS["bior2.2"], FIVE_THREE, ["rec_lo", "dec_lo"], "", []),
        (MASKS["bior2.2"], FIVE_THREE, ["rec_lo", "dec_hi"], "needs its dual", []),
        (
            MASKS["bior2.2"],
            FIVE_THREE,
            [Written("rec_lo", square=3), "dec_lo"],
            "normalise",
            ["fitted-scale"],
        ),
        (
            MASKS["bior2.2"],
            FIVE_THREE,
            [Written("rec_lo", square=3), Written("dec_lo", square="1/3"), Written("rec_hi", square=5)],
            "",
            ["fitted-scale"],
        ),
        (
            [[0, 1, 2, 1, 0, 0], [-0.125, 0.25, 0.75, 0.25, -0.125, 0]],
            exact_pair("0 1 2 1", "-1/8 1/4 3/4 1/4 -1/8"),
            ["rec_lo", "dec_lo"],
            "",
            ["fitted-scale"],
        ),
        ([[1, 1], [1, 1]], exact_pair("1 1", "1 1"), ["rec_lo"], "too few taps", []),
        (
            [[1, 1, 0, 0], [0.5, 1.5, 0.5, -0.5]],
            exact_pair("1 1", "1/2 3/2 1/2 -1/2"),
            ["rec_lo", "dec_lo"],
            "",
            [],
        ),
        (
            [[0.5, 1, 0.5, 0], [0, 2, 0, 0]],
            exact_pair("1/2 1 1/2", "0 2"),
            ["rec_lo", "dec_lo"],
            "too few taps",
            [],
        ),
    ],
)
def test_the_conditions_on_a_pair_outside_the_catalogue(bank, witness, filters, doubt, due):
    judgement = judgement_of(bank, *filters, witness=witness)
    assert (judgement.certifies, warnings(judgement)) == (not doubt, due)
    assert all("rec_lo" in each.message for each in judgement.remarks(Caution))
    assert doubt in doubts(judgement)


@pytest.mark.parametrize(
    ("share", "due"), [(0.0199, []), (0.0201, ["no-vanishing-moment"]), (1.9, ["no-vanishing-moment"])]
)
def test_an_orthogonal_lowpass_is_warned_of_from_two_percent_at_pi(share, due):
    judgement = boxed(rotated(numpy.arctan(share)), "rec_lo")
    assert (judgement.certifies, warnings(judgement)) == (True, due)


@pytest.mark.parametrize("written", [{"square": 3}, {"square": "0.505"}, {"square": FULL, "decimals": 0}])
def test_outside_the_catalogue_an_orthogonal_filter_must_be_normalised(written):
    judgement = boxed(DB2, Written("rec_lo", **written))
    assert doubts(judgement) == "outside the catalogue, the scale must be a power of sqrt 2: normalise it"
    assert warnings(judgement) == ["fitted-scale"]


def test_taps_within_their_tolerance_of_zero_do_not_count_against_chance():
    assert "too few taps" in doubts(boxed([1.4e-8, 1, 1, -1.4e-8], "rec_lo"))
    assert doubts(boxed([2.8e-8, 1, 1, -2.8e-8], "rec_lo")) == ""


def test_orthogonal_taps_whose_shifts_are_not_orthonormal_are_a_fault():
    """The first is Haar's, stretched. The second is so only within its tolerance."""
    exact = lone("1 0 0 1", Exact(masks("1 0 0 1")))
    near = boxed([1, 1e-9, -1e-9, 1], "rec_lo", "rec_hi")
    for judgement in (exact, near):
        assert faults(judgement)[0][1:] == ("not-orthonormal", "not orthonormal")
        assert statuses(judgement.outcomes(), "orthogonality", "orthonormal_shifts") == "proved refuted"
    assert faults(near)[0][0] == "rec_lo"
    assert [
        x.outcomes()["orthonormal_shifts"].details.get("reason") == "the filter is stretched"
        for x in (exact, near)
    ] == [False, True]
    assert statuses(boxed(DB2, "rec_lo").outcomes(), "orthonormal_shifts") != "refuted"


def test_the_properties_of_db2_are_proved_and_their_residuals_are_those_of_the_table():
    outcomes = judgement_of("db2", Written("rec_lo", decimals=5)).outcomes()
    assert {name for name, each in outcomes.items() if not each} == {"symmetry"}
    taps = (DB2 / 2**0.5).round(5)
    residual = max(abs(taps @ taps - 1), abs(taps[:2] @ taps[2:]))
    for name in ("orthogonality", "orthonormal_shifts"):
        assert float(outcomes[name].residual) == pytest.approx(residual)
    moments = outcomes["vanishing_moments"]
    assert moments.details["order"] == 2
    assert 1e-7 < moments.residual < 1e-4


@pytest.mark.parametrize("spec", ["db2", "bior2.2"])
@pytest.mark.parametrize("role", ROLES)
def test_a_slip_in_any_of_four_filters_refutes_reconstruction(spec, role):
    table, proposal = proposed(spec, *four({"square": 1}))
    slipped = [[*x[:2], x[2] + 0.01, *x[3:]] for x in MASKS[spec]]
    wrong, _ = proposed(slipped, *four({"square": 1}), witness=proposal.witness)
    assert check(table, proposal).outcomes()["perfect_reconstruction"].residual < 1e-7
    filters = tuple(b if b.name == role else a for a, b in zip(table.filters, wrong.filters, strict=True))
    outcome = check(replace(table, filters=filters), proposal).outcomes()["perfect_reconstruction"]
    assert (outcome.status.value, "delay" in outcome.details) == ("refuted", False)


def test_a_lone_filter_of_a_pair_has_the_properties_of_one_lowpass():
    for role, length in (("rec_lo", 3), ("rec_hi", 5)):
        outcomes = judgement_of("bior2.2", role).outcomes()
        found = statuses(outcomes, "symmetry", "orthogonality", "biorthogonality", "approximation_order")
        assert found == "proved refuted not-applicable proved"
        assert outcomes["biorthogonality"].residual is None
        assert len(judgement_of("bior2.2", role).filters[0].exact.taps) == length


def test_the_sobolev_exponents_are_those_of_the_masks_given():
    """Villemoes (1992): 1 for db2, 1.5 for the hat, and 0.44 for its dual."""

    def exponents(*arguments, **more):
        found = judgement_of(*arguments, **more).kind.smoothness()
        return [round(float(next(iter(x.details.values()))), 2) for x in found.values()]

    assert exponents("db2", "dec_lo", "rec_lo") == [1]
    assert exponents("bior2.2", "dec_lo") == [0.44]
    assert exponents(MASKS["bior2.2"], *ROLES, witness=FIVE_THREE) == [1.5, 0.44]


def test_the_masks_of_a_judgement_say_what_is_known_of_them():
    def facts(judgement):
        return [
            (x.first, x.is_exact, x.zeros, x.is_symmetric, x.solves_the_equations)
            for x in judgement.kind.masks
        ]

    named = judgement_of("db2", "rec_lo")
    assert facts(named) == [(0, False, 2, False, True)]
    assert [float(x) for x in named.kind.masks[0].taps] == pytest.approx(DB2)
    assert facts(judgement_of(MASKS["bior2.2"], *ROLES, witness=FIVE_THREE)) == [
        (n, True, 0, True, True) for n in (1, 0)
    ]
    assert facts(lone("1", Named("bior4.4"))) == [(n, False, 4, True, True) for n in (1, 0)]
    assert facts(lone("1", Exact(masks("3 4"), squares=rationals("2/25")))) == [(0, True, 0, False, True)]
    assert facts(boxed(DB2, "rec_lo")) == [(0, False, 0, False, True)]


@pytest.mark.parametrize(("dual", "is_symmetric"), [([2, 3, 4, 3, 2], True), ([2, 3, 4, 5, 6], False)])
def test_a_box_proves_symmetry_only_if_its_shape_has_it(dual, is_symmetric):
    shape = shape_of([None, 0, 1, 0], dual, is_pair=True, orders=(1, 0))
    box = box_around(shape, [0.5, 1, -0.25, 0.5, 1.5, 0.5, -0.25][: max(dual) + 1])
    judgement = judgement_of(MASKS["bior2.2"], *ROLES, witness=box)
    assert judgement.certifies
    assert statuses(judgement.outcomes(), "biorthogonality", "orthogonality") == "proved refuted"
    assert bool(judgement.outcomes()["symmetry"]) is is_symmetric
    assert [(x.zeros, x.is_symmetric) for x in judgement.kind.masks] == [(1, is_symmetric), (0, is_symmetric)]
    assert not any(each.exact.is_definite or each.exact.is_cut for each in judgement.filters)


def test_the_statement_says_how_the_bank_is_known():
    assert "Krawczyk" in boxed(DB2, "rec_lo").kind.statement
    assert lone("1 1", Exact(masks("1 1"))).kind.statement == "exact arithmetic on the taps as given"
    assert "as given" not in lone("1 1", Named("db1")).kind.statement
    assert all(
        x.exact.is_definite and not x.exact.is_cut
        for w in (Named("db1"), Exact(masks("1 1")))
        for x in lone("1 1", w).filters
    )


def test_a_cut_filter_goes_by_the_name_of_the_whole_and_is_not_orthogonal():
    def cut(**claims):
        return lone(
            build("meyer:taps=7", digits=6).decimals()["rec_lo"], Named("meyer:taps=7"), HALF, claims=claims
        )

    assert [bool(faults(cut(name=x))) for x in ("meyer", "meyer:taps=7", "meyer:taps=9", "db2")] == [
        0,
        0,
        1,
        1,
    ]
    assert cut().filters[0].exact.is_cut
    assert [(x.zeros, x.solves_the_equations) for x in cut().kind.masks] == [(0, False)]
    assert "at most" in cut(vanishing_moments=(5,)).findings({}, True)[0].message
    assert [x.claim for x in cut(orthogonal=True).findings({}, True)] == ["orthogonal"]


def test_a_lone_filter_has_the_claims_of_its_pair_only_under_its_name():
    def unproved(**claims):
        judgement = judgement_of("bior2.2", "rec_lo", claims=claims)
        return len(judgement.findings({}, True)), len(judgement.unchecked_claims)

    assert unproved(biorthogonal=True, vanishing_moments=(2, 2)) == (0, 0)
    assert unproved(vanishing_moments=(2, 4)) == (0, 1)
    assert unproved(vanishing_moments=(2, 4), name="bior2.2") == (1, 0)


def test_a_zero_at_a_third_of_pi_spoils_the_shifts_of_a_filter_that_is_not_stretched():
    """Haar's polyphase row (1, w) times I - K + w^3 K, which is I at the cube roots of 1 (Cohen 1990)."""
    taps = "4 -2 -2 1 0 0 1 2 2 4"
    judgement = lone([x / 5 for x in rationals(taps)], Exact(masks(taps), squares=rationals("1/25")))
    assert (judgement.is_within, faults(judgement)) == (True, [("f0", "not-orthonormal", "not orthonormal")])


def test_a_mask_may_have_twice_its_gain_at_pi():
    assert "needs its dual" in doubts(lone("1 1", exact_pair("1 1", "3 -1")))


def test_of_two_highpasses_that_run_one_way_one_is_blamed():
    found = [
        faults(judgement_of("db2", Written("dec_hi", is_reversed=x), "rec_hi", is_convolved=True))
        for x in (False, True)
    ]
    assert found == [[], [("dec_hi", "reversed", "reversed")]]


def test_a_wrong_band_goes_before_roles_that_make_no_bank():
    table, proposal = proposed("db2", Written("rec_lo", "hi"), *ROLES[:3])
    judgement = check(table, proposal)
    assert faults(judgement) == [("hi", "role", "lowpass")]
    assert statuses(judgement.outcomes(), "perfect_reconstruction") == "undecided"


def test_the_scales_of_one_orthogonal_mask_do_not_make_up_for_each_other():
    assert "normalise it" in doubts(boxed(DB2, Written("rec_lo", square=3), Written("dec_lo", square="1/3")))


def test_a_table_of_many_digits_gets_as_many_of_its_exact_bank():
    assert lone(build("db4", digits=120).decimals()["rec_lo"], Named("db4"), HALF).certifies


def test_a_widened_tolerance_refutes_less():
    judgement = lone("0.482963 0.836516 0.824144 -0.129410", Named("db2"), HALF)
    assert [statuses(judgement.outcomes(x), "symmetry") for x in (False, True)] == ["refuted", "undecided"]


def test_padding_changes_no_residual():
    outcomes = judgement_of("bior2.2", Written("rec_lo", zeros=1), Written("rec_hi", zeros=4)).outcomes()
    assert outcomes["biorthogonality"].residual < 1e-7


def test_a_lost_first_tap_leaves_the_others_in_place():
    """The tap is too small to matter, so only the gain keeps these filters from reconstructing."""
    taps = [1e-9, 1, 1, -1e-9]
    table, proposal = proposed(
        [taps], *four(rec_hi={"square": "0.5000000001"}), witness=box_around(shape_of(range(4)), taps)
    )
    short = replace(table.filters[2], taps=table.filters[2].taps[1:], offset=1)
    judgement = check(
        replace(table, filters=(*table.filters[:2], short, table.filters[3])),
        with_placement(proposal, 2, shift=(-1,)),
    )
    assert (faults(judgement)[0][1], statuses(judgement.outcomes(), "biorthogonality")) == (
        "gain",
        "undecided",
    )


def test_a_bank_outside_the_catalogue_has_claims_but_no_name():
    assert boxed(DB2, "rec_lo", claims={"orthogonal": True}).certifies
    assert faults(boxed(DB2, "rec_lo", claims={"name": "db2"})) == [("bank", "name", "some other bank")]


def test_rational_masks_are_given_exactly():
    judgement = lone("0.33 0.33", exact_pair("1/3 1/3", "3 3"))
    assert judgement.kind.masks[0].taps == rationals("1/3 1/3")
    assert "exact arithmetic" in judgement.kind.statement


def test_the_sobolev_exponent_of_a_long_filter_gets_the_precision_that_it_needs():
    details = lone("1", Named("db30")).kind.smoothness()["sobolev_exponent"].details
    assert details["upper"] - details["lower"] < 1e-9


def test_two_percent_at_pi_is_not_yet_warned_of():
    assert warnings(lone("51 49", Exact(masks("51 49"), squares=rationals("1/2501")), fmpq(2**12))) == []


def test_a_decimal_scale_of_one_side_may_be_undone_by_the_other():
    analysis = {"square": 10**8, "decimals": 0}
    filters = four({"square": "1e-8", "decimals": 12}, dec_lo=analysis, dec_hi=analysis)
    assert faults(judgement_of("db2", *filters)) == []


def test_a_fitted_scale_is_as_uncertain_as_its_coarsest_tap():
    table, proposal = proposed("db2", Written("rec_lo", square=3), Written("rec_hi", square="3.011"))
    filters = listed("rec_lo", "1.183 2.049 0.549 -0.317"), listed("rec_hi", "-0.3176 -0.55 2.053 -1.185")
    assert "channel-gain" not in warnings(check(replace(table, filters=filters), proposal))
