"""Tables of edge filters, by docs/interval.md. The exact rows come from `build`."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest
from flint import fmpq

from support import edges
from support.handmade import HALF, exactly, faults, listed, numbers, passes, statuses, table_of, warnings
from support.two_channel import with_placement
from wavecert.oracle import build
from wavecert.oracle.kernel import ProposalError, check, refute
from wavecert.oracle.kernel.kinds.edges.layouts import regroupings
from wavecert.oracle.kernel.kinds.edges.listed import listed_readings
from wavecert.oracle.kernel.kinds.edges.names import meanings_on
from wavecert.oracle.kernel.kinds.edges.outcomes import accuracy_by_band, outcomes_of
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Named, NullVectors, Proposal
from wavecert.oracle.model.results import Fault
from wavecert.oracle.model.rows import Label, Row, RowTable
from wavecert.reference import construct
from wavecert.reference.catalogue import parse_spec
from wavecert.reference.errors import InputError

CDV, MEYER = "interval:kind=cdv,base=db2,edge=left", "interval:kind=meyer,base=db2,edge=left"
PAIR, WHOLE = "interval:kind=biorthogonal,base=bior2.2,edge=left", "interval:kind=cdv,base=db1,length=8"
GRAM, IDEAL = f"{CDV},part=gram", "daubechies-ideal:n=2"
ALL = "H0 H1 G0 G1"
BOTH = f"{ALL} dual_H0 dual_H1 dual_G0 dual_G1"


@cache
def rows_of(spec):
    """By name, from column 0 on."""
    blocks = build(spec, digits=20).to_dict()["filters"]
    return {
        name: [0.0] * x["offset"][0] + [float(exactly(tap)) for tap in x["taps"]]
        for name, x in blocks.items()
    }


def row(owner, taps, *index, offset=None):
    return Row(owner, index, numbers(taps), Label().extended(owner), offset)


def table_with(*rows, claims=None, **more):
    return RowTable(
        **vars(table_of(*(listed(x.name, x.taps) for x in rows), claims=claims)), rows=rows, **more
    )


def written(
    spec, number, name, flipped, owner=None, sign=1, power=0, direction=1, cut=0, offset=None, slip=0
):
    """`cut` taps are left out in front, and `slip` is added to the last. `power` is one of sqrt 2."""
    band, taps = name[:-1], [-x if j in flipped else x for j, x in enumerate(rows_of(spec)[name])]
    taps = [x * sign * 2 ** (power / 2) for x in [*taps[:-1], taps[-1] + slip]][cut:][::direction]
    square = fmpq(2) ** power * (1 if spec == PAIR else HALF)
    start = -cut if direction > 0 else len(taps) - 1 + cut
    given = row(owner or band, [f"{x:.8f}" for x in taps], *[number] * (owner is None), offset=offset)
    return given, Placement(number, band, int(name[-1]), direction, (start,), sign, square)


def proposed(spec, names, every=(), flipped=(), table=(), **changes):
    each = [
        written(spec, n, x, flipped, **dict(every) | changes.get(x, {})) for n, x in enumerate(names.split())
    ]
    rows, placements = zip(*each, strict=True)
    return table_with(*rows, **dict(table)), Proposal(
        "edges", placements, Named(spec), flipped=frozenset(flipped)
    )


def judgement_of(*arguments, **options):
    return check(*proposed(*arguments, **options))


def test_the_rows_of_the_papers_steps_pass_with_all_properties():
    due = edges.printed("db2")
    rows = [row(band, taps, n) for band in "HG" for n, taps in enumerate(due[band])]
    signs = [
        1 if float(x.taps[0].value) * rows_of(CDV)[name][0] > 0 else -1
        for x, name in zip(rows, ALL.split(), strict=True)
    ]
    placements = [Placement(n, "HG"[n // 2], n % 2, sign=sign, square=HALF) for n, sign in enumerate(signs)]
    judgement = check(table_with(*rows), Proposal("edges", placements, Named(CDV)))
    outcomes = judgement.outcomes()
    assert (judgement.certifies, warnings(judgement)) == (True, [])
    assert {name for name, each in outcomes.items() if each} == {
        *("orthogonality", "completeness", "polynomial_reproduction", "staggered_support"),
        *("scaling_rows", "wavelet_rows"),
    }


@pytest.mark.parametrize(
    ("spec", "names", "options"),
    [
        (CDV, "H1 H0 G1 G0", {}),
        (CDV, "G0 G1", {}),
        ("interval:base=db4,edge=right", "G0 G1 G2 G3", {}),
        (CDV, "G1", {"every": {"owner": "row"}}),
        (CDV, ALL, {"every": {"direction": -1, "power": 5}}),
        (CDV, ALL, {"G0": {"sign": -1}, "H0": {"sign": -1}}),
        (CDV, ALL, {"H1": {"sign": -1}, "flipped": [1]}),
        (CDV, "H1 H0 G0 G1", {x: {"owner": x} for x in ALL.split()}),
        (MEYER, "H0 H1 G0", {}),
        (MEYER, "H0 H1 H2", {"H2": {"cut": 2}}),
        (MEYER, "H0 H1 H2", {"H2": {"cut": 1, "offset": 1}}),
        (MEYER, "H0 H1 H2", {"every": {"direction": -1}, "H2": {"cut": 2}}),
        (PAIR, BOTH, {}),
        (PAIR, BOTH, {"G0": {"sign": -1}, "dual_G0": {"sign": -1}, "every": {"power": 1}}),
        (PAIR, BOTH, {x: {"power": 1 if "dual" in x else -1} for x in BOTH.split()}),
        (PAIR, "H0 H1", {"every": {"power": 1}}),
        (PAIR, "dual_H0 dual_H1 H0 H1", {x: {"owner": x[5:] or f"dual_{x}"} for x in BOTH.split()}),
        (WHOLE, "H0 H1 H2 H3", {"every": {"sign": -1}}),
        (WHOLE, "G0 G1 G2 G3", {"G2": {"sign": -1}}),
    ],
)
def test_these_are_conventions(spec, names, options):
    judgement = judgement_of(spec, names, **options)
    assert (judgement.certifies, warnings(judgement)) == (True, [])
    outcomes = judgement.outcomes()
    assert outcomes["biorthogonality" if spec == PAIR else "orthogonality"].residual < 1e-7
    assert outcomes["polynomial_reproduction"].residual < 1e-5
    assert ("completeness" in outcomes) is (names == BOTH or (spec != PAIR and "H" in names and "G" in names))


@pytest.mark.parametrize(
    ("spec", "names", "options", "complaint"),
    [
        (CDV, ALL, {"G0": {"direction": -1}}, "differ in direction"),
        (WHOLE, "H0", {"every": {"direction": -1}}, "differ in direction"),
        (CDV, ALL, {"G0": {"power": 1}}, "scales of a band"),
        (CDV, ALL, {"flipped": [1]}, "without its row"),
        (CDV, "G1", {"flipped": [0]}, "without its row"),
        (CDV, ALL, {"flipped": [0, 1], "H0": {"sign": -1}}, "without its row"),
        (WHOLE, "H0", {"flipped": [0], "H0": {"sign": -1}}, "without its row"),
        (WHOLE, "H1 H2", {"H2": {"sign": -1}}, "another sign"),
        (PAIR, BOTH, {"G0": {"sign": -1}}, "another sign"),
        (PAIR, BOTH, {x: {"power": 1} for x in ALL.split()}, "no one power of 2"),
        (PAIR, BOTH, {x: {"power": 2} for x in ("G0", "G1")}, "no one power of 2"),
        (PAIR, "H0 H1 G0 G1", {x: {"power": 2} for x in ("G0", "G1")}, "no one power of 2"),
        (MEYER, "H2 G1", {"H2": {"cut": 2}}, "starts elsewhere"),
        (MEYER, "H2 G1", {"H2": {"cut": 2}, "G1": {"cut": 1}}, "starts elsewhere"),
        (MEYER, "H2", {"H2": {"offset": 2}}, "starts elsewhere"),
        (CDV, "H1", {"H1": {"cut": 2}}, "starts elsewhere"),
        (CDV, ALL, {"table": {"edge": "right"}}, "the other edge"),
        (CDV, ALL, {"table": {"edge": "right", "claims": {"name": "mine"}}}, "the other edge"),
    ],
)
def test_these_are_no_conventions(spec, names, options, complaint):
    with pytest.raises(ProposalError, match=complaint):
        judgement_of(spec, names, **options)


def test_a_row_may_have_lost_its_first_tap_or_be_padded_at_its_far_end():
    lost = judgement_of(CDV, "H0 H1", H1={"cut": 1})
    assert [tap.found.text for tap in lost.filters[1].taps if tap.is_off] == [""]
    table, proposal = proposed(CDV, "H0", every={"direction": -1, "owner": "H0"})
    (given,) = table.rows
    for taps, start in (([0, *given.taps], 3), ([*given.taps, 0], 2)):
        assert passes(table_with(row("H0", taps)), with_placement(proposal, shift=(start,)))
    with pytest.raises(ProposalError, match="starts elsewhere"):
        check(table_with(row("H0", [0, *given.taps, 0])), with_placement(proposal, shift=(3,)))
    table, proposal = proposed(CDV, "H0")
    with pytest.raises(ProposalError, match="starts elsewhere"):
        check(table, with_placement(proposal, shift=(-1,)))


@pytest.mark.parametrize(
    "changes",
    [
        *({"role": "p"}, {"mask": 2}, {"filter": 5}, {"square": fmpq(3)}),
        *({"alternating": True}, {"transposed": True}, {"row": 0}, {"shift": (0, 0)}),
    ],
    ids=str,
)
def test_a_forged_placement_is_refused(changes):
    table, proposal = proposed(CDV, "H0 G0")
    with pytest.raises(ProposalError):
        check(table, with_placement(proposal, **changes))


def test_a_proposal_of_another_kind_is_refused():
    table, proposal = proposed(CDV, "H0 H1")
    for changes, complaint in [
        ({"witness": NullVectors(CDV)}, "their witness is a spec"),
        ({"witness": Named("db2")}, "has no rows"),
        ({"layout": "transposed"}, "cannot be cut so"),
        ({"layout": "transposed", "witness": Named(GRAM)}, "cannot be cut so"),
        ({"placements": proposal.placements[::-1]}, "in turn"),
    ]:
        with pytest.raises(ProposalError, match=complaint):
            check(table, replace(proposal, **changes))
    with pytest.raises(ProposalError, match="are rows"):
        check(table_of(*table.filters), proposal)
    with pytest.raises(ProposalError, match="only ever compared"):
        refute(table, proposal)


@pytest.mark.parametrize(
    ("spec", "names", "changes", "due"),
    [
        (CDV, "H0 H1 G1 G0", {}, [("G[2]", "swapped", "G1", "G0"), ("G[3]", "swapped", "G0", "G1")]),
        (CDV, "H0 H1", {"H0": {"owner": "H1"}, "H1": {"owner": "H0"}}, []),
        (
            MEYER,
            "H0 H1 H2",
            {x: {"owner": y} for x, y in (("H0", "H1"), ("H1", "H0"), ("H2", "H2"))},
            [("H0", "swapped", "H1", "H0"), ("H1", "swapped", "H0", "H1")],
        ),
        (MEYER, "H0 H1 H2", {"H0": {"owner": "H1"}}, []),
        (CDV, "H0 H1 G1", {}, [("G", "missing", "nothing", "G0")]),
        (CDV, "H1", {}, [("H", "missing", "nothing", "H0")]),
        (
            CDV,
            "H0 G0",
            {x: {"owner": x} for x in ("H0", "G0")},
            [(f"{x}0", "missing", "nothing", f"{x}1") for x in "HG"],
        ),
        (MEYER, "H0 H2", {}, [("H", "missing", "nothing", "H1")]),
        (CDV, "H0 H1 H0", {}, [("H[2]", "extra", "one row more", "nothing")]),
        (CDV, "H0 H1", {"H1": {"owner": "G"}}, [("G", "role", "H1", "G")]),
        (PAIR, "H0 H1", {"H1": {"owner": "dual_H"}}, [("dual_H", "role", "H1", "dual_H")]),
        (PAIR, "H0 H1", {"H0": {"owner": "x"}, "H1": {"owner": "dual_H"}}, []),
        (PAIR, "H0", {"H0": {"owner": "dual_G"}}, [("dual_G", "role", "H0", "dual_G")]),
    ],
)
def test_a_row_may_be_mislabelled_swapped_missing_or_extra(spec, names, changes, due):
    judgement = judgement_of(spec, names, **changes)
    assert [(x.filter, x.kind, x.found, x.expected) for x in judgement.remarks(Fault)] == due
    assert (judgement.certifies, "staggered_support" in judgement.outcomes()) == (not due, not due)


def test_bands_of_different_gains_are_warned_of():
    judgement = judgement_of(CDV, ALL, G0={"power": 2}, G1={"power": 2})
    assert (judgement.certifies, warnings(judgement)) == (True, ["channel-gain"])
    assert statuses(judgement.outcomes(), "orthogonality") == "undecided"


@pytest.mark.parametrize(
    ("name", "table", "expected"),
    [
        (CDV, {"edge": "left"}, None),
        ("db2", {}, None),
        ("db2", {"edge": "left"}, None),
        ("db2", {"edge": "right"}, "db2"),
        ("db3", {}, "db3"),
        ("interval:base=db2", {}, None),
        ("interval:base=db2", {"edge": "right"}, CDV.replace("left", "right")),
        ("interval:base=db2,edge=right", {"edge": "left"}, CDV.replace("left", "right")),
        ("interval:base=db2,edge=right", {"edge": "left", "has_sibling": True}, None),
        ("interval:base=db2,length=8", {}, "interval:kind=cdv,base=db2,length=8"),
    ],
)
def test_a_name_may_give_the_base_and_leave_the_edge_to_the_label(name, table, expected):
    judgement = judgement_of(CDV, ALL, H1={"owner": "lo"}, table=table | {"claims": {"name": name}})
    assert [(x.filter, x.expected) for x in judgement.remarks(Fault)] == [("H", expected)] * bool(expected)
    assert ("orthogonality" in judgement.outcomes()) is (expected is None)


def test_an_ideal_has_no_edge():
    assert meanings_on(table_with(row("a", "1")), parse_spec(IDEAL)) == [parse_spec(IDEAL)]


def test_each_band_says_whether_it_is_within_its_tolerance():
    outcomes = judgement_of(
        CDV, ALL, G1={"slip": 1e-4}, H1={"sign": -1}, flipped=[1], every={"power": 2}
    ).outcomes()
    names = "scaling_rows", "wavelet_rows", "orthogonality", "polynomial_reproduction"
    assert statuses(outcomes, *names) == "proved refuted refuted undecided"
    assert float(outcomes["wavelet_rows"].details["max_error"]) == pytest.approx(2e-4, rel=0.01)
    assert float(outcomes["orthogonality"].residual) == pytest.approx(2e-4 * rows_of(CDV)["G1"][-1], rel=0.01)
    assert (
        statuses(judgement_of(CDV, ALL, G0={"slip": 1.6e-8}).outcomes(), *names[1:3]) == "refuted undecided"
    )
    assert judgement_of(CDV, "G0 G1").outcomes().keys() & set(names[:2]) == {"wavelet_rows"}


def test_a_slip_in_the_first_column_or_in_a_dual_row_shows_in_the_residual():
    table, proposal = proposed(CDV, "H0", every={"owner": "H0"})
    taps = [x.text for x in table.rows[0].taps]
    wrong = table_with(row("H0", [str(Decimal(taps[0]) + Decimal("0.01")), *taps[1:], 0, 0, "0.5"]))
    assert float(check(wrong, proposal).outcomes()["orthogonality"].residual) == pytest.approx(
        0.01217, rel=0.01
    )
    assert (
        statuses(judgement_of(PAIR, BOTH, dual_G1={"slip": 0.01}).outcomes(), "biorthogonality") == "refuted"
    )


@pytest.mark.parametrize(
    ("spec", "claims", "due"),
    [
        (CDV, {"orthogonal": True, "vanishing_moments": (2,)}, []),
        (CDV, {"vanishing_moments": (3,)}, ["vanishing_moments"]),
        (PAIR, {"orthogonal": True, "biorthogonal": True}, ["orthogonal"]),
    ],
)
def test_edges_have_their_own_orthogonality_and_the_moments_of_their_base(spec, claims, due):
    judgement = judgement_of(spec, ALL, table={"claims": claims})
    assert (judgement.certifies, [x.claim for x in judgement.findings({}, True)]) == (True, due)


def test_edges_are_not_symmetric_for_their_base_being_so():
    assert not judgement_of(PAIR, ALL, table={"claims": {"symmetric": True}}).certifies


def cuts(*rows, spec=CDV):
    return {
        layout: [[int(x.value) for x in each.taps] for each in table.rows]
        for layout, table in regroupings(table_with(*rows), construct(spec))
    }


def test_a_flat_list_is_cut_by_the_lengths_of_the_rows():
    """The rows of both bands have 3 and 5 taps."""
    flat = list(range(1, 21))
    assert cuts(row("H", flat[:8])) == {"inwards": [flat[:3], flat[3:8]], "outwards": [flat[:5], flat[5:8]]}
    assert cuts(row("G", flat[:10])) == {
        "by rows": [flat[:5], flat[5:10]],
        "by columns": [flat[:10:2], flat[1:10:2]],
    }
    assert cuts(row("x", flat[:16]))["bothinwards"] == [flat[:3], flat[3:8], flat[8:11], flat[11:16]]
    assert set(cuts(row("x", flat[:8]))) == {"Hinwards", "Houtwards", "Ginwards", "Goutwards"}
    assert (
        cuts(row("H", flat[:11])) == cuts(row("dual_H", flat[:8])) == cuts(row("H", flat[:8], offset=0)) == {}
    )
    assert set(cuts(row("H", [0, 0, 0, 1, 1, 1, 0, 1]))) == {"outwards"}


def test_all_matrices_of_a_table_are_stored_alike():
    flat, lines = list(range(1, 11)), [row("H", [n, n + 3], n) for n in (1, 2, 3)]
    assert cuts(*lines) == {"transposed": [[1, 2, 3], [4, 5, 6]]}
    assert cuts(*lines, row("H", [1], 4)) == cuts(row("H", flat[:8]), row("G", flat)) == {}
    assert cuts(row("H", flat), row("G", flat))["by rows"] == [flat[:5], flat[5:]] * 2


def test_a_tap_of_a_transposed_matrix_keeps_the_index_that_it_has_there():
    table, proposal = proposed(CDV, "H0 H1", H1={"slip": 0.01})
    columns = zip([*table.rows[0].taps, 0, 0], table.rows[1].taps, strict=True)
    turned = table_with(*(row("H", each, 7, n) for n, each in enumerate(columns)))
    judgement = check(turned, replace(proposal, layout="transposed"))
    wrong = [
        k for each in judgement.filters for k, tap in zip(each.indices, each.taps, strict=True) if tap.is_off
    ]
    assert (wrong, [x.strip.filter.name for x in judgement.filters]) == ([(7, 4, 1)], ["H[7][0]", "H[7][1]"])


def readings(spec, *rows):
    return [
        [(x.role, x.direction, x.start, x.sign) for x in each]
        for each in listed_readings(table_with(*rows), parse_spec(spec), 64)
    ]


def test_listed_rows_go_by_their_names_or_their_order():
    names = [f"Lambda{n}" for n in range(3)]
    assert readings(GRAM, row("x", "1 2")) == [[(name, 1, 0, 1)] for name in names]
    assert readings(GRAM, row("my_Lambda2", "1", offset=2), row("Lambda0", "1")) == [
        [(names[2], 1, -2, 1), (names[0], 1, 0, 1)]
    ]
    assert readings(GRAM, *(row(x, "1") for x in ("Lambda1", "b", "c"))) == [
        [(name, 1, 0, 1) for name in names]
    ]
    with pytest.raises(InputError, match="has 2 rows"):
        readings(GRAM, row("a", "1"), row("b", "1"))


def test_only_polynomials_may_be_negated_or_reversed():
    assert readings(IDEAL, row("x", "1 2 3")) == [
        [("p", *way, sign)] for way in ((1, 0), (-1, 2)) for sign in (1, -1)
    ]
    assert readings(IDEAL, row("x", "1 2 3", offset=0)) == [[("p", 1, 0, sign)] for sign in (1, -1)]
    mixed = row("a", "1", offset=0), row("b", "1"), row("c", "1")
    assert {x[1] for each in readings(IDEAL, *mixed) for x in each} == {1}
    assert {each[0][1:] for each in readings(f"{IDEAL},part=solutions", row("x", "1 2"))} == {(1, 0, 1)}


def test_a_gram_matrix_has_no_freedom_and_needs_all_rows_or_one():
    def gram(*numbers, claims=None, **changes):
        rows = [row(f"Lambda{n}", [f"{x:.8f}" for x in rows_of(GRAM)[f"Lambda{n}"]]) for n in numbers]
        proposal = Proposal(
            "edges", [Placement(n, x.name) for n, x in enumerate(rows)], Named(GRAM), **changes
        )
        return table_with(*rows, claims=claims), proposal

    assert (passes(*gram(0, 1, 2)), passes(*gram(1)), check(*gram(1)).outcomes()) == (True, True, {})
    assert faults(check(*gram(0, 2))) == [("Lambda0", "missing", "nothing")]
    assert len(check(*gram(1, claims={"orthogonal": True})).unchecked_claims) == 1
    assert "Chyzak" in check(*gram(1)).kind.statement
    table, proposal = gram(1)
    for forged in (with_placement(proposal, sign=-1), replace(proposal, flipped=frozenset({0}))):
        with pytest.raises(ProposalError, match="cannot be read so"):
            check(table, forged)


def test_some_solutions_are_no_fault():
    spec = "daubechies-ideal:n=3,part=real-solutions"
    rows = [row(name, [f"{x:.8f}" for x in taps], offset=-2) for name, taps in rows_of(spec).items()]
    table = table_with(rows[0], rows[0])
    assert passes(table, Proposal("edges", next(listed_readings(table, parse_spec(spec), 64)), Named(spec)))


def test_a_flat_list_passes_under_its_layout():
    table, proposal = proposed(CDV, "H0 H1")
    flat = table_with(row("H", [tap for each in table.rows for tap in each.taps]))
    assert passes(flat, replace(proposal, layout="inwards"))


def test_matrices_under_one_name_are_cut_one_by_one_and_none_with_indices():
    lines = [row("H", [n, m], m, n) for m in (1, 2) for n in (3, 4, 5)]
    assert cuts(*lines) == {"transposed": [[3, 4, 5], [1, 1, 1], [3, 4, 5], [2, 2, 2]]}
    assert cuts(row("H", "1 2", 0), row("H", "1 2", 1, offset=0)) == {}
    ((_, table),) = regroupings(table_with(row("H", "1 2", 0), row("H", "1 2", 1)), construct(CDV))
    assert [x.name for x in table.rows] == ["H[0]", "H[1]"]


def test_closed_forms_are_exact_and_zeros_beyond_a_row_are_left_out():
    placement = Placement(0, "H", square=HALF, is_estimate=True)
    judgement = check(
        table_with(row("H0", "sqrt(18)/5 -sqrt(7)/5")), Proposal("edges", [placement], Named(MEYER))
    )
    assert [tap.error for tap in judgement.filters[0].taps] == [0, 0]
    assert judgement.kind.statement == construct(MEYER).witness.statement
    assert judgement_of(MEYER, "G0", every={"owner": "G0"}).filters[0].taps[-1].radius == 0


def test_a_whole_interval_of_meyers_kind_needs_its_last_row():
    spec = "interval:kind=meyer,base=db2,length=10"
    names = [name for name in rows_of(spec) if name[0] == "G"]
    assert [x.expected for x in judgement_of(spec, " ".join(names[:-1])).remarks(Fault)] == names[-1:]


def test_a_polynomial_of_an_ideal_passes():
    table = table_with(row("x", build(f"{IDEAL},part=polynomial").to_dict()["filters"]["p"]["taps"]))
    assert passes(table, Proposal("edges", [Placement(0, "p")], Named(f"{IDEAL},part=polynomial")))
    (name, block), *_ = build(IDEAL).to_dict()["filters"].items()
    assert passes(table_with(row(name, block["taps"])), Proposal("edges", [Placement(0, name)], Named(IDEAL)))


def test_an_error_that_may_or_may_not_be_within_its_tolerance_decides_nothing():
    (each,) = judgement_of(CDV, "H0").filters
    blurred = replace(each, taps=[tap._replace(radius=fmpq(1)) for tap in each.taps])
    assert statuses(dict(accuracy_by_band([blurred])), "scaling_rows") == "undecided"
    wrong = judgement_of(CDV, "H0", H0={"slip": 1e-4})
    taps = [tap._replace(radius=fmpq(1, 1000), tolerance=fmpq(1, 1000)) for tap in wrong.filters[0].taps]
    outcomes = outcomes_of(wrong.kind.edge, [replace(wrong.filters[0], taps=taps)], frozenset(), False, 128)
    assert statuses(outcomes, "orthogonality") == "undecided"
