"""The conventions and conditions of tables with M bands or matrix taps, by docs/multiwavelets.md."""

from contextlib import nullcontext
from dataclasses import replace

import numpy
import pytest
from flint import fmpq

from support import two_channel
from support.banks import FOUR_BAND_HAAR as ROWS
from support.float_banks import as_floats
from support.handmade import (
    blurred,
    box_around,
    doubts,
    exact_pair,
    exactly,
    faults,
    listed,
    masks,
    rationals,
    shape_of,
    statuses,
    table_of,
    warnings,
)
from support.multiband import GHM, WALSH, judgement_of, lattice, proposed
from support.multiwavelets import GHM_G, GHM_H, THREE_BAND
from support.two_channel import with_placement
from wavecert.oracle.kernel import ProposalError, check, refute
from wavecert.oracle.kernel.kinds.multiband.masks import as_matrices, band_of, is_near_a_lowpass
from wavecert.oracle.kernel.witnesses import exact_bank
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Completed, Exact, Lifting, Named, Paraunitary, Proposal
from wavecert.oracle.model.results import Caution, Fault
from wavecert.oracle.model.rows import RowTable
from wavecert.oracle.model.table import Frame, Geometry
from wavecert.reference.algebra.coefficients import identity_matrix
from wavecert.reference.algebra.radicals import RADICALS

THREE = Paraunitary(lattice("1 1 1, 1 2 0, 0 0 1", "1 3 2"), [fmpq(1)])
# Its lowpass and the dual one sum to 3.
PAIR = Lifting([rationals(x) for x in ("1 1 1", "1 -1 0", "1 2 -3")], [0] * 3, [(1, 0, fmpq(1, 7), 1)], 128)
DUAL = ("dual_p", "dual_q1", "dual_q2", "dual_q3")


def sides_of(witness, dilation):
    """The witness is tested by itself, so its own taps can stand for a right table."""
    bank = exact_bank(witness, dilation, 64)
    found = as_floats([mask for side in bank.sides for mask in side])
    return numpy.split(found[..., 0, 0] if bank.multiplicity == 1 else found, len(bank.sides))


def own(witness, dilation, count=None, every=(), **options):
    first = min(mask.box()[0][0] for side in exact_bank(witness, dilation, 64).sides for mask in side)
    sides = [side[:count] for side in sides_of(witness, dilation)]
    return judgement_of(witness, dilation, *sides, every={"first": first, **dict(every)}, **options)


def kinds(judgement):
    return [kind for _, kind, _ in faults(judgement)]


@pytest.mark.parametrize(
    "every",
    [{}, {"sign": -1}, {"direction": -1}, {"offset": -5}, {"square": "1/2"}, {"transposed": True}],
    ids=str,
)
def test_ghm_as_strang_and_strela_print_it_passes_in_any_layout(every):
    judgement = judgement_of(GHM, 2, [GHM_H * 2**0.5], every=every, table={"claims": {"name": "ghm"}})
    assert (judgement.certifies, warnings(judgement)) == (True, [])
    assert (
        statuses(judgement.outcomes(), "orthogonality", "normalisation", "relation") == "proved proved proved"
    )


@pytest.mark.parametrize(
    ("changes", "due"),
    [
        ({"q2": {"offset": 1}}, [("q2", "alignment", "0", "-1"), ("dual_q2", "alignment", "0", "1")]),
        ({"dual_q2": {"offset": 4}}, [("dual_q2", "alignment", "0", "-4")]),
        ({"q1": {"offset": 4}, "dual_q1": {"offset": 4}}, [("q1", "alignment", "0", "-4")]),
        ({"dual_q1": {"sign": -1}}, [("dual_q1", "sign", "negated", "not negated")]),
        ({"q3": {"sign": -1}}, [("dual_q3", "sign", "negated", "not negated")]),
        ({"dual_q1": {"square": 4}}, [("dual_q1", "gain", "2", "1")]),
        ({"every": {"square": 4}, "q1": {"square": 1}}, [("dual_q1", "gain", "1/2", "1")]),
        ({"p": {"name": "hi"}}, [("hi", "role", "lowpass", "highpass")]),
        ({"dual_q1": {"name": "lo"}}, [("lo", "role", "highpass", "lowpass")]),
    ],
)
def test_the_channels_must_fit_together(changes, due):
    judgement = judgement_of(WALSH, 4, ROWS, ROWS, **changes)
    assert [(x.filter, x.kind, x.found, x.expected) for x in judgement.remarks(Fault)] == due
    assert (judgement.certifies, judgement.kind.gain) == (False, None)
    assert statuses(judgement.outcomes(), "orthogonality", "paraunitarity") == "proved undecided"


def test_an_analysis_filter_that_runs_backwards_follows_its_partner_the_other_way():
    changes = {role: {"direction": -1, "offset": 7} for role in DUAL}
    assert judgement_of(WALSH, 4, ROWS, ROWS, **changes).certifies
    changes |= {"q1": {"offset": 4}, "dual_q1": {"direction": -1, "offset": 3}}
    assert [name for name, _, _ in faults(judgement_of(WALSH, 4, ROWS, ROWS, **changes))] == ["q1"]


@pytest.mark.parametrize(
    ("changes", "gain"),
    [
        ({"every": {"square": "1/4"}}, "1"),
        ({"p": {"sign": -1}, "dual_p": {"sign": -1}}, "4"),
        ({role: {"sign": -1, "square": "1/4"} for role in DUAL}, "-2"),
    ],
)
def test_the_gain_of_a_whole_round_trip(changes, gain):
    assert judgement_of(WALSH, 4, ROWS, ROWS, **changes).kind.gain == gain
    assert judgement_of(WALSH, 4, ROWS[:2], ROWS[:2]).kind.gain is None


def test_places_are_claims_in_a_document_and_among_three_lists_of_one_length():
    def kinds_of(*filters):
        rows = [listed(f"f{n}", x) for n, x in enumerate(filters)]
        placements = [
            Placement(n, f"q{n}" if n else "p", shift=(int(x[0] == "0"),)) for n, x in enumerate(filters)
        ]
        return kinds(check(table_of(*rows), Proposal("multiband", placements, WALSH, 4)))

    assert kinds_of("1 1 1 1 0", "0 1 -1 1 -1") == kinds_of("1 1 1 1", "0 1 -1 1 -1", "1 1 -1 -1") == []
    assert kinds_of("1 1 1 1 0", "0 1 -1 1 -1", "1 1 -1 -1 0") == ["alignment"]
    assert kinds(judgement_of(WALSH, 4, ROWS[:2], q1={"offset": 1})) == ["alignment"]


def test_different_gains_are_a_warning_only_in_an_orthogonal_bank():
    judgement = judgement_of(WALSH, 4, ROWS, ROWS, q2={"square": 4}, dual_q2={"square": "1/4"})
    assert [x.message for x in judgement.remarks(Caution)] == ["q2 has 2 times the gain of p"]
    assert (judgement.certifies, statuses(judgement.outcomes(), "paraunitarity")) == (True, "undecided")
    pair = own(PAIR, 3, q1={"square": 3}, dual_q1={"square": "1/3"})
    assert (pair.certifies, warnings(pair)) == (True, [])
    assert statuses(pair.outcomes(), "perfect_reconstruction", "orthogonality") == "proved refuted"


@pytest.mark.parametrize(
    "changes",
    [
        {"role": "q2"},
        {"role": "dual_p"},
        {"direction": -1},
        {"transposed": True},
        {"alternating": True},
        {"row": 0},
        {"shift": (0, 0)},
    ],
    ids=str,
)
def test_a_forged_placement_of_one_filter_is_refused(changes):
    table, proposal = proposed(WALSH, 4, ROWS)
    with pytest.raises(ProposalError):
        check(table, with_placement(proposal, 1, **changes))


def test_the_filters_of_each_side_share_one_layout():
    table, proposal = proposed(WALSH, 4, ROWS[:1])
    for forged in (
        (table, with_placement(proposal, transposed=True)),
        proposed(WALSH, 4, ROWS, ROWS, dual_q1={"direction": -1}),
        proposed(WALSH, 4, ROWS, ROWS[:2]),
        proposed(GHM, 2, [GHM_H, GHM_G], q1={"transposed": True}),
    ):
        with pytest.raises(ProposalError, match=r"differ|malformed"):
            check(*forged)


@pytest.mark.parametrize(
    ("forged", "complaint"),
    [
        (proposed(WALSH, 4, ROWS, table={"geometry": Geometry(3, 1, 1)}), "dilation is another"),
        (
            proposed(WALSH, 4, ROWS, table={"geometry": Geometry(3, 1, 1), "is_placed": False}),
            "dilation is another",
        ),
        (proposed(GHM, 2, [GHM_H], table={"geometry": Geometry(3, 1, 2)}), "dilation is another"),
        (proposed(Exact(masks("1 1")), 2, [[1, 1]]), "two-channel"),
        (proposed(WALSH, 4, ROWS[:2], p={"name": "dec_lo"}, table={"geometry": None}), "two-channel"),
        (proposed(WALSH, 4, ROWS, table={"is_convolved": True}), "two channels"),
        (
            proposed(WALSH, 4, ROWS[:1], ROWS[:1], p={"name": "dec"}, dual_p={"name": "rec"}),
            "those of the labels",
        ),
        (proposed(WALSH, 4, ROWS[:2], p={"name": "rec"}, q1={"name": "dec"}), "those of the labels"),
        (proposed(GHM, 2, [[1, 1]]), "another size"),
        (proposed(Exact(WALSH.masks[:1]), 4, ROWS), "no bank of this shape"),
        (proposed(PAIR, 3, [[1, 1, 1]] * 3), "no bank of this shape"),
        (proposed(PAIR, 3, [[1, 1, 1]], [[1, 1, 1]]), "no bank of this shape"),
        (proposed(Named("cardinal:order=1,dilation=3"), 3, *[[[1, 1, 1]] * 3] * 2), "no bank of this shape"),
        (proposed(Named("cardinal:order=2,dilation=3"), 3, [[1, 1, 1]]), "no bank of this shape"),
        (proposed(Exact(masks([[1] * 3] * 3, dimension=2)), 3, [[1, 1, 1]]), "no bank of this shape"),
        (proposed(Exact(WALSH.masks[::-1]), 4, ROWS[::-1]), "not the first mask"),
        (proposed(Exact(WALSH.masks[1::-1]), 4, ROWS[1::-1]), "not the first mask"),
    ],
)
def test_a_table_and_a_witness_that_do_not_belong_together_are_refused(forged, complaint):
    with pytest.raises(ProposalError, match=complaint):
        doubts(check(*forged))


def test_a_table_of_another_shape_is_refused():
    table, proposal = proposed(WALSH, 4, ROWS[:1])
    frames = Frame((0, 0), (2, 2)), Frame((0,), (1, 2, 2)), Frame((0, 0), (4,))
    for other in (
        RowTable(**vars(table)),
        *(replace(table, filters=(replace(table.filters[0], frame=x),)) for x in frames),
    ):
        with pytest.raises(ProposalError, match=r"a shape is another|the sides differ"):
            check(other, proposal)


def test_labels_and_a_guessed_dilation_do_not_stand_in_the_way():
    assert judgement_of(
        WALSH,
        4,
        ROWS[:2],
        ROWS[:2],
        **{x: {"name": "dec" if "dual" in x else "rec"} for x in ("p", "q1", *DUAL)},
    ).certifies
    assert judgement_of(WALSH, 4, ROWS, p={"name": "rec"}, q1={"name": "dec"}).certifies
    assert judgement_of(WALSH, 4, ROWS[:2], p={"name": "rec"}).certifies
    assert own(GHM, 2, table={"geometry": Geometry(3, 1, 2), "is_placed": False}).certifies


def test_a_two_channel_table_does_not_pass_as_another_kind():
    table, _ = two_channel.proposed("db1", *two_channel.four(dec_hi={"zeros": 1}, rec_hi={"zeros": 1}))
    roles = [(2, "p", 0), (3, "q1", 1), (0, "dual_p", 0), (1, "dual_q1", 1)]
    placements = [Placement(n, role, shift=(shift,), square=fmpq(1, 2)) for n, role, shift in roles]
    with pytest.raises(ProposalError, match="two-channel"):
        check(table, Proposal("multiband", placements, Exact(masks("1 1", "1 -1"))))


@pytest.mark.parametrize(
    ("count", "size", "shape"), [(8, 2, (2, 2, 2)), (4, 2, None), (9, 2, None), (8, 1, None)]
)
def test_a_flat_list_holds_two_matrices_or_more(count, size, shape):
    assert as_matrices(listed("h", [1] * count), size).frame == (shape and Frame((0,), shape))


def test_the_names_of_build_claim_a_band():
    assert [band_of(listed(name, "1")) for name in ("p", "q12", "q0", "hi", "h")] == [
        "lo",
        "hi",
        None,
        "hi",
        None,
    ]


@pytest.mark.parametrize(
    ("taps", "room", "due"),
    [
        ("1 1 1", "0", True),
        ("-1 -1 -1", "0", True),
        ("1.375 1 0.5", "0.625", True),
        ("1.375 1 0.5", "0.624", False),
        ([[[1, 0], [5, 7]], [[1, 0], [3, 1]], [[1, 0], [2, 2]]], "0", True),
        ([[[7, 5], [0, 1]], [[1, 3], [0, 1]], [[2, 2], [0, 1]]], "0", True),
        ([[[1, 5], [0, 7]], [[1, 3], [0, 1]], [[1, 2], [0, 3]]], "0.5", False),
    ],
)
def test_the_defect_of_the_first_sum_rule_is_measured_over_all_cosets(taps, room, due):
    assert is_near_a_lowpass(masks(taps)[0], 3, exactly(room)) is due


def tilted(defect, order=(0, 1, 2), count=3, **options):
    """A three-band bank, one of whose rows misses the first sum rule by so much."""
    slope = numpy.tan(2 * numpy.arcsin(defect / 12**0.5)) * 1.5**0.5
    rows = numpy.array(
        [[1 + slope, 1, 1 - slope], [1 - slope * 2 / 3, -slope * 2 / 3, -1 - slope * 2 / 3], [1, -2, 1]]
    )
    text = ",".join(" ".join(map(str, rows[n])) for n in order[:count])
    return own(Paraunitary(lattice(text, "1 3 2")), 3, **options)


@pytest.mark.parametrize(
    ("defect", "due"), [(0.0495, []), (0.0505, ["no-vanishing-moment"]), (1, ["no-vanishing-moment"])]
)
def test_a_lowpass_is_warned_of_from_a_defect_of_five_percent(defect, due):
    judgement = tilted(defect)
    assert (judgement.certifies, warnings(judgement)) == (True, due)
    assert all(x.message.startswith("p is") for x in judgement.remarks(Caution))
    assert kinds(tilted(defect, p={"name": "hi"})) == ([] if due else ["role"])


def test_a_part_of_a_bank_needs_its_lowpass_and_without_it_has_no_wrong_name():
    named = {"claims": {"name": "ghm"}}
    assert tilted(0.49, count=2).certifies
    assert faults(tilted(0.49, count=2, table=named)) == [("p", "name", "another bank")]
    judgement = tilted(0.51, count=2, table=named)
    assert ("no lowpass among them" in doubts(judgement), faults(judgement)) == (True, [])


def test_a_plain_lowpass_must_come_first():
    assert tilted(0.0101, (2, 0, 1)).certifies
    with pytest.raises(ProposalError, match="not the first"):
        doubts(tilted(0.00995, (2, 0, 1)))


def test_one_short_filter_may_be_chance_whatever_zeros_it_prints():
    witness = Paraunitary(lattice("1.01 1 0.99"))
    for padding in (0, 1, 3):
        taps = numpy.pad(sides_of(witness, 3)[0], ((0, 0), (0, padding)))
        assert "too few taps" in doubts(judgement_of(witness, 3, taps))
    assert judgement_of(Exact(masks("1 1 1")), 3, [[1, 1, 1]]).certifies
    assert own(Paraunitary(lattice("1.01 1 0.99, 1 0 0")), 3).certifies
    assert "too few taps" in doubts(own(Paraunitary(lattice("1.01 1 0.99", "1 0 0")), 3))
    assert own(Paraunitary(lattice("1.01 1 0.99", "1 0.1 0")), 3).certifies


@pytest.mark.parametrize(
    ("last", "decimals", "is_chance"), [(1e-8, 8, True), (-2e-8, 8, False), (-0.001, 3, True)]
)
def test_a_tap_within_its_tolerance_of_zero_does_not_lengthen_a_filter(last, decimals, is_chance):
    taps = [[0, 1.01234567, 1.00023456, 0.98765432, last]]
    judgement = judgement_of(Paraunitary(lattice("1.01 1 0.99")), 3, taps, every={"decimals": decimals})
    assert ("too few taps" in doubts(judgement)) is is_chance


@pytest.mark.parametrize(
    ("witness", "changes", "is_doubted"),
    [
        (THREE, {"every": {"square": "1/3"}}, False),
        (THREE, {"every": {"square": 2**40, "decimals": 0}}, False),
        (THREE, {"every": {"square": 2**40, "decimals": 1}}, True),
        (THREE, {"q2": {"square": 2}}, True),
        (PAIR, {"p": {"square": 2}, "dual_p": {"square": "1/2"}}, False),
        (PAIR, {"every": {"square": 2}}, True),
    ],
)
def test_rounded_taps_outside_the_catalogue_need_a_customary_scale(witness, changes, is_doubted):
    judgement = own(witness, 3, **changes)
    assert (judgement.certifies, "the scale must be" in doubts(judgement)) == (not is_doubted, is_doubted)


def test_exact_taps_and_a_bank_of_the_catalogue_may_have_any_scale():
    for judgement in (judgement_of(WALSH, 4, ROWS, every={"square": 9}), own(GHM, 2, every={"square": 9})):
        assert (judgement.certifies, warnings(judgement)) == (True, ["fitted-scale"])
    assert not own(GHM, 2, every={"square": "1.01"}).certifies
    assert judgement_of(WALSH, 4, ROWS, every={"square": fmpq(257, 256) ** 2, "decimals": None}).certifies


def test_a_pair_whose_lowpass_has_no_customary_sum_is_warned_of():
    judgement = own(replace(PAIR, constant=[rationals("1.37 1.37 1.37"), *PAIR.constant[1:]]), 3)
    assert (judgement.certifies, warnings(judgement)) == (True, ["fitted-scale"])
    assert "taps of p or" in judgement.remarks(Caution)[0].message
    within = replace(PAIR, constant=[rationals(["1.0000000001"] * 3), *PAIR.constant[1:]])
    assert warnings(own(within, 3)) == []
    synthesis, analysis = sides_of(within, 3)
    synthesis[0, 4] += 0.01
    assert warnings(judgement_of(within, 3, synthesis, analysis, every={"first": -3})) == ["fitted-scale"]


def test_some_channels_of_a_pair_need_no_lowpass():
    rows = [[1, -1, 1, -1, 0], [1, 1, -1, -1, 0]]
    witness = exact_pair("2 -2 2 -2", "1 1 -1 -1", "1/2 -1/2 1/2 -1/2", "1 1 -1 -1")
    judgement = judgement_of(
        witness, 4, [numpy.multiply(rows[0], 2), rows[1]], [numpy.divide(rows[0], 2), rows[1]]
    )
    assert (doubts(judgement), warnings(judgement)) == ("", ["fitted-scale"])


def test_a_matrix_lowpass_that_refines_no_function_is_doubted():
    rows = "1 2 3 4, 1 0 0 2, 0 1 5 1, 1 1 1 0"
    assert "refines no function" in doubts(own(Paraunitary(lattice(rows, "1 0 2 1")), 2))
    assert own(Paraunitary(lattice(rows, "1 0 2 1"), rationals("3 4")), 2).certifies


def test_a_comb_has_no_orthonormal_shifts_even_if_its_witness_has():
    exact = judgement_of(Exact(masks("1 0 1 0 1")), 3, [[1, 0, 1, 0, 1]])
    near = own(Paraunitary(lattice("1 1 1", "1e-10 1 0"), [fmpq(1)]), 3, 1, every={"decimals": 6})
    stretched = [[[1, 0], [0, 1]], [[0, 0], [0, 0]], [[0, 0], [0, 0]], [[1, 0], [0, 1]]]
    for judgement in (exact, near, judgement_of(Exact(masks(stretched)), 2, [stretched])):
        assert faults(judgement) == [("p", "not-orthonormal", "not orthonormal")]


def test_sum_rules_of_a_box_are_sharp_if_the_table_refutes_one_more():
    taps = THREE_BAND * 3**0.5
    for order, is_sharp in ((1, False), (2, True)):
        shape = shape_of(range(6), orders=[order])
        outcomes = judgement_of(
            box_around(shape, taps, 3), 3, [taps], every={"square": "1/3", "sign": -1}
        ).outcomes()
        assert "relation" not in outcomes
        assert [outcomes["approximation_order"].details[key] for key in ("order", "sharp")] == [
            order,
            is_sharp,
        ]


def test_a_slip_refutes_the_properties_unless_the_tolerance_is_widened():
    rows = sides_of(GHM, 2)[0]
    rows[1, 2, 0, 1] += 1e-4
    judgement = judgement_of(GHM, 2, rows)
    assert (
        statuses(judgement.outcomes(), "paraunitarity", "orthogonality", "relation")
        == "refuted undecided undecided"
    )
    assert judgement.outcomes()["orthogonality"].residual < 1e-8
    assert statuses(judgement.outcomes(True), "paraunitarity", "relation") == "proved proved"
    assert statuses(own(GHM, 2, q1={"offset": 1}).outcomes(), "relation") == "undecided"


def test_the_residual_is_that_of_the_table_in_the_scale_of_the_masks():
    outcomes = judgement_of(WALSH, 4, [[1, 1, 1, 1.1]], every={"square": 4, "sign": -1}).outcomes()
    assert float(outcomes["orthogonality"].residual) == pytest.approx(0.21 / 4)
    assert float(outcomes["normalisation"].residual) == pytest.approx(0.1 / 4)


def test_only_fitted_filters_are_not_definite():
    def definite(judgement):
        return [each.exact.is_definite for each in judgement.filters]

    completed = Completed(GHM, lattice("3 -4, 4 3"))
    (rows,) = sides_of(completed, 2)
    assert definite(judgement_of(completed, 2, rows, rows)) == [True, False] * 2
    assert (definite(own(GHM, 2)), definite(own(THREE, 3, 1)), definite(own(WALSH, 4, 1))) == (
        [True] * 2,
        [False],
        [True],
    )
    assert definite(own(Completed(GHM, identity_matrix(RADICALS, 2)), 2)) == [True, True]
    assert str(own(completed, 2).kind.spec) == "ghm"
    table, proposal = proposed(WALSH, 4, ROWS[:1])
    assert not check(table, with_placement(proposal, is_estimate=True)).filters[0].placement.is_estimate


def test_claims_are_refuted_by_the_exact_bank_only_if_it_is_surely_meant():
    def messages(witness, dilation, is_sure=True, slip=0):
        (rows,) = sides_of(witness, dilation)
        judgement = judgement_of(
            witness, dilation, rows + slip, table={"claims": {"vanishing_moments": (5,)}}
        )
        return ["at most" in each.message for each in judgement.findings({}, is_sure)]

    assert messages(GHM, 2) == messages(GHM, 2, slip=1e-5) == [False]
    assert messages(GHM, 2, False, 1e-5) == messages(THREE, 3) == messages(WALSH, 4) == [True]
    assert messages(Completed(GHM, lattice("3 -4, 4 3")), 2) == [True]
    assert own(THREE, 3, table={"claims": {"orthogonal": True}}).certifies


def test_a_slip_refutes_a_claim_on_a_table_that_may_be_any_bank():
    (rows,) = sides_of(THREE, 3)
    judgement = judgement_of(THREE, 3, rows + 0.001, table={"claims": {"orthogonal": True}})
    assert [each.claim for each in judgement.findings({}, True)] == ["orthogonal"]


def test_a_slip_on_the_analysis_side_refutes_reconstruction():
    synthesis, analysis = sides_of(PAIR, 3)
    analysis[2, 4] += 0.01
    outcomes = judgement_of(PAIR, 3, synthesis, analysis, every={"first": -3}).outcomes()
    assert statuses(outcomes, "perfect_reconstruction") == "refuted"


def test_a_widened_tolerance_refutes_less_of_three_bands():
    (rows,) = sides_of(THREE, 3)
    rows[0, 0] += 3
    judgement = judgement_of(THREE, 3, rows[:1])
    assert [statuses(judgement.outcomes(x), "symmetry") for x in (False, True)] == ["refuted", "undecided"]


def test_an_order_is_sharp_only_if_no_bank_within_the_tolerance_has_one_more():
    def is_sharp(witness, dilation, decimals):
        return (
            own(witness, dilation, every={"decimals": decimals})
            .outcomes()["approximation_order"]
            .details["sharp"]
        )

    assert [is_sharp(THREE, 3, 8), is_sharp(THREE, 3, 0), is_sharp(GHM, 2, 0)] == [True, False, True]


@pytest.mark.parametrize(("defect", "is_refused"), [("0.09", False), ("0.11", True)])
def test_of_two_lowpasses_in_a_pair_the_first_may_be_the_worse(defect, is_refused):
    rows = [[1 + exactly(defect), fmpq(1), fmpq(1)], rationals("1 1.001 0.999"), rationals("1 2 3")]
    judgement = own(replace(PAIR, constant=rows, steps=[]), 3)
    with pytest.raises(ProposalError, match="not the first") if is_refused else nullcontext():
        assert doubts(judgement) == ""


def test_a_short_lowpass_with_a_long_dual_is_no_chance():
    assert doubts(judgement_of(exact_pair("2", "3/2 1 0 0 1"), 3, [[2]], [[1.5, 1, 0, 0, 1]])) == ""


def test_two_copies_of_haars_function_may_not_be_orthonormal():
    assert "may not be" in doubts(
        own(Paraunitary(lattice("1 0 1 0, 0 1 0 1", "1 0 0 0"), rationals("0 1")), 2)
    )


def test_the_statement_says_whether_the_taps_are_exact_as_given():
    found = [judgement_of(WALSH, 4, [[1, 1, 1, x]]).kind.statement for x in (1, 1.1)]
    assert [x.endswith("as given") for x in found] == [True, False]


def test_the_radius_of_a_formula_widens_the_banks_that_a_table_may_stand_for():
    table, proposal = proposed(WALSH, 4, [[1, 1, 1, 1.005]])
    table = replace(table, filters=(blurred(table.filters[0], "0.01"),))
    for outcomes in (check(table, proposal).outcomes(), refute(table, proposal).outcomes):
        assert statuses(outcomes, "orthogonality") == "undecided"
