"""Tables of prewavelets, by docs/splines.md. The masks are those of Chui and Wang (1992), or Haar's."""

from dataclasses import replace

import numpy
import pytest
from flint import fmpq

from support.handmade import doubts, exactly, faults, framed, listed, rationals, statuses, table_of, warnings
from support.two_channel import with_placement
from wavecert.oracle import build
from wavecert.oracle.kernel import ProposalError, check, refute
from wavecert.oracle.kernel.kinds.prewavelets.conventions import has_a_repeat
from wavecert.oracle.kernel.kinds.prewavelets.layout import laid_out, role_claimed
from wavecert.oracle.kernel.kinds.prewavelets.spaces import space_of
from wavecert.oracle.model.placement import Placement
from wavecert.oracle.model.proposal import Named, NullVectors, Proposal
from wavecert.oracle.model.results import Caution
from wavecert.oracle.model.rows import RowTable
from wavecert.oracle.model.table import Geometry
from wavecert.reference.catalogue import parse_spec

HAT, HAAR3, LINES, BOX = "cardinal:order=2", "cardinal:order=1,dilation=3", "bezier:degree=1", "box:m1=1,m2=1"
CELLS, HATS = "interval-spline:order=1,cells=2", "interval-spline:order=2,cells=2"
P, Q = "1/2 1 1/2", "1/12 -1/2 5/6 -1/2 1/12"
LINES_P = [[["1", "1/2"], ["0", "1/2"]], [["1/2", "0"], ["1/2", "1"]]]
# Two wavelets for linear pieces on two cells, by the end values of each piece.
LINES_Q = [[["1/1", "-1"], ["1", "-2"]], [["-1", "1"], ["2", "-1"]]]


def vector(taps, first=0):
    return {(k,): x for k, x in enumerate(rationals(taps), first) if x}


def space(spec):
    return space_of(parse_spec(spec))


def proposed(spec, *filters, vectors=(), claims=(), **more):
    """Each filter comes with its role, and with the further fields of its placement."""
    placements = [
        Placement(n, role, **{"shift": given.frame.offset if given.frame else (0,)} | dict(*fields))
        for n, (given, role, *fields) in enumerate(filters)
    ]
    table = table_of(*(each[0] for each in filters), claims={"name": spec} | dict(claims), **more)
    return table, Proposal("prewavelets", placements, NullVectors(spec, vectors))


def judgement_of(*arguments, **options):
    return check(*proposed(*arguments, **options))


def fitted(spec, *wavelets, lowpass=None, printed=None, **more):
    """Wavelets that are their own witnesses, each as (taps, offset), unless they are `printed` otherwise."""
    filters = [
        (framed(f"q{n}", printed[n] if printed else taps, (offset,)), "q", {"mask": n, "shift": (0,)})
        for n, (taps, offset) in enumerate(wavelets)
    ]
    filters = [(framed("p", lowpass), "p"), *filters] if lowpass else filters
    return judgement_of(
        spec, *filters, vectors=[vector(*each) for each in wavelets], **{"is_placed": True} | more
    )


def kinds(judgement):
    return [kind for _, kind, _ in faults(judgement)]


@pytest.mark.parametrize(
    ("spec", "right", "wrong"),
    [
        (HAT, vector("1 -6 10 -6 1", -2), [vector("1 -6 10 -6 1", 1), vector("1 -6 11 -6 1"), {}]),
        ("cardinal:order=2,samples=2", vector("1 -8 14 -8 1"), [vector("1 -6 10 -6 1")]),
        ("hermite:n=1,r=1", vector("1 -6 10 -6 1"), [vector("1 -8 14 -8 1")]),
        (HAAR3, vector("1 1 -2", 3), [vector("1 1 -2", 1), {(0,): fmpq(1), (1,): fmpq(-1), (2,): fmpq()}]),
        (
            CELLS,
            vector("1 -1", 2),
            [vector("1 -1", 1), vector("1 -1", -2), vector("1 -1 1", 2), vector("1 1"), {}],
        ),
        (HATS, vector("12 -11 6 -1"), [vector("1/12 -1/11 1/6 -1")]),
        (CELLS, vector("1 -1"), [vector("1 -1 1 1")]),
    ],
)
def test_a_vector_is_a_witness_only_if_it_is_orthogonal_where_it_stands(spec, right, wrong):
    given = framed("q", list(right.values()), min(right)), "q", {"shift": (0,)}
    judgement = judgement_of(spec, given, vectors=[right], is_placed=True)
    assert (judgement.certifies, statuses(judgement.outcomes(), "semi_orthogonality")) == (True, "proved")
    for each in wrong:
        with pytest.raises(ProposalError, match="no wavelet"):
            judgement_of(spec, given, vectors=[right, each])


def test_the_hat_and_its_prewavelet_are_a_stable_basis():
    judgement = judgement_of(HAT, (framed("p", P), "p"), (framed("q", Q), "q1"), is_placed=True)
    outcomes = judgement.outcomes()
    assert (judgement.certifies, warnings(judgement), all(outcomes.values())) == (True, [], True)
    assert [outcomes[x].details["order"] for x in ("approximation_order", "vanishing_moments")] == [2, 2]
    assert any("bound" in key or "lower" in key for key in outcomes["riesz_stability"].details)
    assert all(each.exact.is_definite for each in judgement.filters)


def test_a_bank_in_two_variables():
    rows = {
        "p": [[1, 1], [1, 1]],
        "q1": [[1, -1], [1, -1]],
        "q2": [[1, 1], [-1, -1]],
        "q3": [[1, -1], [-1, 1]],
    }
    vectors = [{k: fmpq(int(x)) for k, x in numpy.ndenumerate(each)} for each in rows.values()][1:]

    def moved(offset):
        filters = [
            (framed(x, rows[x], offset if n == 3 else (0, 0)), x[0], {"mask": max(n - 1, 0)})
            for n, x in enumerate(rows)
        ]
        return judgement_of(BOX, *filters, vectors=vectors, is_placed=True)

    assert [kinds(moved(x)) for x in ((0, 0), (2, -4), (1, 0), (1, 1))] == [
        [],
        [],
        ["incomplete"],
        ["alignment"],
    ]
    assert moved((0, 0)).certifies
    assert moved((0, 0)).outcomes()["riesz_stability"].details == {}


@pytest.mark.parametrize("transposed", [False, True])
def test_each_row_of_a_matrix_wavelet_is_placed_by_itself(transposed):
    p, q = (numpy.array(x, dtype=object).swapaxes(1, 1 + transposed) for x in (LINES_P, LINES_Q))
    vectors = [{(k, j): exactly(LINES_Q[k][i][j]) for k in (0, 1) for j in (0, 1)} for i in (0, 1)]
    table, proposal = proposed(
        LINES, (framed("p", p), "p"), (framed("q", q), "q"), vectors=vectors, is_placed=True
    )
    lowpass, whole = (replace(each, transposed=transposed) for each in proposal.placements)
    rows = [replace(whole, row=n, mask=n) for n in (0, 1)]

    def placed(*placements):
        return check(table, replace(proposal, placements=placements))

    assert placed(lowpass, *rows).certifies
    assert all(placed(lowpass, *rows).outcomes().values())
    assert not placed(lowpass, rows[0]).certifies
    assert kinds(placed(replace(lowpass, shift=(1,)), *rows)) == ["alignment"]
    for forged, complaint in [
        ((lowpass, rows[0], rows[0]), "located twice"),
        ((lowpass, whole, rows[0]), "located twice"),
        ((lowpass, whole), "another shape"),
        ((lowpass, replace(whole, row=2)), "no such row"),
        ((lowpass, replace(whole, row=-1)), "malformed"),
        ((lowpass, replace(rows[0], transposed=not transposed)), "differ in layout"),
        ((lowpass, replace(rows[0], mask=2)), "no such mask"),
    ]:
        with pytest.raises(ProposalError, match=complaint):
            placed(*forged)


@pytest.mark.parametrize(
    "changes",
    [
        *({"role": x} for x in ("q1", "q7")),
        {"alternating": True},
        {"shift": (0, 0)},
        {"square": fmpq(2)},
        {"transposed": True},
        {"row": 0},
    ],
    ids=str,
)
def test_a_forged_placement_is_refused(changes):
    table, proposal = proposed(HAT, (framed("p", P), "p"))
    with pytest.raises(ProposalError):
        check(table, with_placement(proposal, **changes))


def test_only_a_lone_scalar_filter_on_the_line_may_be_reversed():
    turned = {"direction": -1, "shift": (2,)}
    wavelet, vectors = (framed("q", "-2/1 1 1"), "q", turned), [vector("1 1 -2")]
    assert judgement_of(HAAR3, wavelet, vectors=vectors, is_placed=True).certifies
    for spec, *filters in [
        (HAAR3, (framed("p", "1 1 1"), "p"), wavelet),
        (CELLS, (framed("p", "1 1"), "p0", turned)),
        (LINES, (framed("p", LINES_P), "p", turned)),
    ]:
        with pytest.raises(ProposalError, match="malformed"):
            judgement_of(spec, *filters, vectors=vectors * (spec == HAAR3))


def test_a_proposal_cannot_choose_splines_that_nobody_claimed():
    table, proposal = proposed(HAT, (listed("q", Q), "q1"))
    for forged, witness, complaint in [
        (replace(table, claims=replace(table.claims, name=None)), proposal.witness, "neither names"),
        (table, NullVectors("cardinal:order=1,dilation=4"), "neither names"),
        (table, NullVectors(None), "does not state its dilation"),
        (table, Named(HAT), "no such witness"),
        (table, NullVectors("ghm"), "has no prewavelets"),
        (table, NullVectors("interval:base=db2,edge=left"), "has no prewavelets"),
        (replace(table, geometry=Geometry(3, 1, 1)), proposal.witness, "dilation is another"),
        (RowTable(**vars(table)), proposal.witness, "edge filters"),
    ]:
        with pytest.raises(ProposalError, match=complaint):
            check(forged, replace(proposal, witness=witness))


def test_labels_claim_a_scaling_mask_or_a_wavelet():
    names = ("lo", "Phi2", "hi", "PSI", "wavelet3", "mask")
    assert [role_claimed(listed(name, "1")) for name in names] == ["p", "p", "q", "q", "q", None]


def test_with_indices_a_wavelet_must_be_at_its_place():
    def moved(offset, is_placed=True):
        return judgement_of(
            HAT, (framed("p", P), "p"), (framed("q", Q, (offset,)), "q1"), is_placed=is_placed
        )

    assert (moved(2).certifies, moved(1, False).certifies) == (True, True)
    assert (faults(moved(1)), doubts(moved(1))) == ([("q", "alignment", "not orthogonal")], "")


def test_on_an_interval_every_filter_must_be_at_its_place():
    def kinds_of(role, taps, shift, **more):
        return kinds(
            judgement_of(
                CELLS,
                (listed("f", taps), role, {"shift": (shift,), "square": fmpq(4 if "q" in role else 1)}),
                **more,
            )
        )

    assert kinds_of("p0", "1 1 0 0", 0) == kinds_of("p0", "0 0 1 1", 2) == kinds_of("p0", "0 1 1", 1) == []
    assert kinds_of("q0", "0 0 1 -1", 2) == kinds_of("q0", "0 1 -1", 1) == []
    assert kinds_of("p0", "0 1 1 0", 1) == kinds_of("q0", "0 1 -1 0", 1) == ["alignment"]
    assert kinds_of("q0", "0 0 0 0 1 -1", 4, is_placed=True) == ["alignment"]
    assert statuses(space(CELLS).outcomes([vector("1/2 -1/2")], []), "semi_orthogonality") == "refuted"
    wavelets = vector("1 -1"), vector("1 -1", 3)
    assert statuses(space(CELLS).outcomes([], wavelets), "semi_orthogonality") == "refuted"
    assert (
        statuses(space(CELLS).outcomes([vector("1 1"), vector("1 1", 1)], []), "semi_orthogonality")
        == "refuted"
    )


def test_a_full_number_of_wavelets_must_be_a_stable_basis():
    assert fitted(HAAR3, ("1 -1", 0), ("1 -1", 1)).certifies
    judgement = fitted(HAAR3, ("1 -1", 0), ("1 -1 0 1 -1", 0))
    assert (faults(judgement), doubts(judgement)) == ([("q1", "incomplete", "incomplete")], "")
    assert kinds(fitted(HAT, ("1 -6 11 -12 11 -6 1", 0))) == ["incomplete"]
    assert kinds(fitted(CELLS, ("1 -1", 0), ("2 -2", 0))) == ["incomplete"]
    assert fitted(CELLS, ("1 -1", 0), ("1 -1 2 -2", 0)).certifies


def test_a_document_with_a_lowpass_must_have_all_wavelets_unless_it_is_the_closed_form():
    stated, wavelet = {"geometry": Geometry(3, 1, 1)}, ("1 -1", 0)
    assert kinds(fitted(HAAR3, wavelet, lowpass="1 1 1", **stated)) == ["incomplete"]
    for judgement in (
        fitted(HAAR3, wavelet, **stated),
        fitted(HAAR3, wavelet, lowpass="1 1 1"),
        fitted(HAAR3, lowpass="1 1 1", **stated),
    ):
        assert judgement.certifies
    closed, stated = "cardinal:order=1,dilation=4,wavelet=closed-form", {"geometry": Geometry(4, 1, 1)}
    assert fitted(closed, wavelet, lowpass="1 1 1 1", **stated).certifies
    assert kinds(fitted(closed, wavelet, ("1 -1", 1), lowpass="1 1 1 1", **stated)) == ["incomplete"]


def test_without_indices_the_places_of_fitted_wavelets_are_a_guess():
    judgement = fitted(HAAR3, ("1 -1", 0), ("1 -1 0 1 -1", 0), is_placed=False)
    assert (faults(judgement), "could not be proved stable" in doubts(judgement)) == ([], True)
    assert fitted(HAAR3, ("1 -1", 0), ("1 -1", 1), is_placed=False).certifies
    assert kinds(fitted(HAT, ("1 -6 11 -12 11 -6 1", 0), is_placed=False)) == ["incomplete"]
    own = framed("q", "3/2 -3/2"), "q1"
    assert kinds(judgement_of(HAAR3, own, own)) == ["incomplete"]


@pytest.mark.parametrize("spec", [HAAR3, CELLS])
@pytest.mark.parametrize(("gap", "is_stable"), [("0.1", True), ("0.00001", False)])
def test_rounded_wavelets_must_be_stable_throughout_their_tolerance(spec, gap, is_stable):
    first, step = exactly("1.0000101"), exactly(gap)
    rows = [[first, -first - x, x] if spec == HAAR3 else [first, -first, x, -x] for x in (step, 2 * step)]
    printed = [[f"{float(x):.5f}" for x in row] for row in rows]
    judgement = fitted(spec, *((row, 0) for row in rows), printed=printed)
    assert (judgement.is_within, judgement.certifies, faults(judgement)) == (True, is_stable, [])
    assert fitted(spec, *((row, 0) for row in rows)).certifies


def test_one_wavelet_twice_is_doubted():
    haar = "cardinal:order=1,dilation=4"
    assert "are the same" in doubts(fitted(haar, ("1 -1", 1), ("-3 3", 9)))
    assert fitted(haar, ("1 -1", 0), ("1 -1", 2)).certifies
    assert fitted(haar, ("1 2 -3", 0), ("2 1 -3", 0)).certifies
    assert not has_a_repeat([vector("1 -1"), vector("1 -1", 2)], space(CELLS))
    assert has_a_repeat([vector("1 -1", 2), vector("2 -2", 2)], space(CELLS))


def test_a_document_is_held_against_its_own_lowpass_only_if_it_has_wavelets():
    def own(*wavelets, lowpass=P, dilation=2):
        return fitted(None, *wavelets, lowpass=lowpass, geometry=Geometry(dilation, 1, 1))

    assert "compared with nothing" in doubts(own())
    assert (own((Q, 0)).certifies, warnings(own((Q, 0)))) == (True, [])
    assert warnings(own(("1 -1", 0), ("1 -1", 1), lowpass="1 1 1", dilation=3)) == ["only-semi-orthogonal"]
    assert warnings(own(("1 -1", 0), ("1 1 -2", 0), lowpass="1 1 1", dilation=3)) == []
    assert warnings(fitted(HAAR3, ("1 -1", 0), ("1 -1", 1), lowpass="1 1 1")) == []
    filters = (framed("p", P, (-1,)), "p"), (framed("q", Q, (-1,)), "q")
    assert judgement_of(
        None, *filters, vectors=[vector(Q)], geometry=Geometry(2, 1, 1), is_placed=True
    ).certifies


@pytest.mark.parametrize(
    ("taps", "scale", "is_estimate", "due"),
    [
        ("0.25 0.5 0.25", "1/2", False, None),
        ("0.001953125 0.00390625 0.001953125", "1/256", False, None),
        ("3 6 3", "6", False, None),
        ("0.502 1.004 0.502", "1.004", True, "1.004"),
        ("0.685 1.37 0.685", "1.37", True, "0.96874"),
        ("0.35355 0.70711 0.35355", "0.70711", True, None),
        ("0.35355 0.70711 0.35355", "0.70711", False, "1"),
        ("0.35355339 0.70710678 0.35355339", "0.70710678", True, None),
        ("0.3535534 0.7071068 0.3535534", "0.7071068", True, None),
        ("0.3535535 0.7071071 0.3535535", "0.7071071", True, "1"),
        ("11.32 22.64 11.32", "22.64", True, None),
        ("0.70705 1.4141 0.70705", "1.4141", True, None),
        ("0.55 1.1 0.55", "1.1", True, "1.1"),
        ("11.3137 22.6274 11.3137", "22.6274", True, None),
    ],
)
def test_only_the_scaling_mask_has_a_customary_scale(taps, scale, is_estimate, due):
    placed = {"square": exactly(scale) ** 2, "is_estimate": is_estimate}
    found = [
        x.message.split()[-3] for x in judgement_of(HAT, (listed("p", taps), "p", placed)).remarks(Caution)
    ]
    assert found == [due] * bool(due)
    assert warnings(judgement_of(HAT, (listed("q", taps), "q1", placed))) == []


def test_a_scale_of_one_is_no_estimate():
    given = listed("p", "0.5001 1 0.5")
    assert not judgement_of(HAT, (given, "p", {"is_estimate": True})).is_within


@pytest.mark.parametrize("spec", [HAT, "cardinal:order=2,samples=2"])
def test_a_slip_refutes_orthogonality_and_proves_nothing(spec):
    def outcomes(taps, **placed):
        exact, fields = (
            vector("1 -6 10 -6 1" if spec == HAT else "1 -8 14 -8 1"),
            {"square": fmpq(1, 9)} | placed,
        )
        texts = [
            f"{float(x) / 3 * fields.get('sign', 1) + move:.5f}"
            for x, move in zip(exact.values(), taps, strict=True)
        ]
        judgement = judgement_of(spec, (listed("q", texts), "q", fields), vectors=[exact])
        assert doubts(judgement) == ""
        return judgement.outcomes()

    assert (
        statuses(outcomes([0, 0, 0.001, 0, 0]), "semi_orthogonality", "normalisation") == "refuted undecided"
    )
    assert statuses(outcomes([0, 0, 0.00002, 0, 0], sign=-1), "semi_orthogonality") == "undecided"
    assert statuses(outcomes([0, 0, 0.00006, 0, 0]), "semi_orthogonality") == "refuted"
    ratio = outcomes([0, 0, 0.002, 0, 0], square=fmpq(1, 36))["semi_orthogonality"].residual
    assert float(ratio / outcomes([0, 0, 0.002, 0, 0])["semi_orthogonality"].residual) == pytest.approx(2)


def test_exact_taps_beside_another_vector_are_judged_by_themselves():
    for spec in (HAAR3, CELLS):
        for taps, due in (("2/1 -2", "proved"), ("2/1 -1", "refuted")):
            judgement = fitted(spec, ("1 -1", 0), printed=[taps])
            assert (judgement.certifies, statuses(judgement.outcomes(), "semi_orthogonality")) == (False, due)
    assert (
        statuses(fitted(CELLS, ("1/3 -1/3", 0), printed=["0.3335 -0.3334"]).outcomes(), "semi_orthogonality")
        == "undecided"
    )
    assert not judgement_of(HAT, (listed("p", "1/2 1 1/3"), "p")).outcomes()["normalisation"]


def test_a_claim_on_rounded_wavelets_is_refuted_only_throughout_the_tolerance():
    def answers(printed):
        exact = "1.0000001 -2 0.9999999", 0
        judgement = fitted(HAAR3, exact, printed=printed, claims={"vanishing_moments": (2,)})
        return len(judgement.findings({}, True)), len(judgement.unchecked_claims)

    assert (answers(None), answers(["1.000001 -2 1"])) == ((1, 0), (0, 1))


@pytest.mark.parametrize(
    ("rows", "due"),
    [
        (["1 2", "3 4", "5 6"], "1 2 3 4 5 6"),
        (["1 2", "3 4"], "1 2 3 4"),
        (["7 1 2", "8 3 4", "9 5 6"], "1 2 3 4 5 6"),
        (["1 3 5", "7 4 6"], "1 7 3 4 5 6"),
        (["7 1 2", "8 3 4", "1 5 6"], None),
        (["1 2 3 4", "2 6 7 8"], None),
        (["1 2", "3 4 5 6"], None),
        (["1 2"], None),
    ],
)
def test_short_rows_are_joined_into_one_matrix_wavelet(rows, due):
    table = table_of(*rows)
    found = laid_out(table, space(LINES), parse_spec(LINES)).filters
    assert found == ((listed("q", due),) if due else table.filters)
    assert laid_out(table, space(LINES), None) == table


def test_scalar_filters_and_arrays_are_not_joined():
    for spec, table in ((HAT, table_of("1", "2")), (LINES, table_of(*[framed("q", LINES_Q[0], (0, 0))] * 2))):
        assert laid_out(table, space(spec), parse_spec(spec)) == table


@pytest.mark.parametrize(
    ("spec", "names", "count"),
    [
        (HAT, {"p", "q1", "q1 (closed form)"}, 1),
        (f"{HAT},wavelet=closed-form", {"p", "q1"}, 1),
        (HAAR3, {"p", "q1", "q2"}, 2),
        (LINES, {"p", "q1[0]", "q1[1]"}, 2),
        ("hermite:n=1,r=1,dilation=3", {"p", "q1", "q2"}, 2),
        ("hermite:n=2,r=2", {"p", "q1[0]", "q1[1]"}, 2),
        (CELLS, {"p0", "p1", "q0", "q1"}, 2),
    ],
)
def test_a_space_knows_its_masks_and_its_known_wavelets_are_orthogonal(spec, names, count):
    found = space(spec)
    assert (set(found.known), found.full_count) == (names, count)
    assert all(found.is_wavelet(x) and all(x.values()) for name, x in found.known.items() if name[0] == "q")


def test_a_row_of_a_matrix_wavelet_is_no_whole_bank():
    judgement = judgement_of(
        LINES,
        (listed("q", "1/1 -1 -1 1"), "q"),
        vectors=[{(0, 0): fmpq(1), (0, 1): fmpq(-1), (1, 0): fmpq(-1), (1, 1): fmpq(1)}],
    )
    assert (judgement.certifies, statuses(judgement.outcomes(), "completeness")) == (True, "refuted")


@pytest.mark.parametrize(
    ("spec", "name", "role", "taps", "due"),
    [
        (HAT, "f", "q", "1 -6 10 -6 1", None),
        (HAT, "f", "q", "0 1 -6 10 -6 1", None),
        (HAT, "f", "q", "1 -6 11 -6 1", "not-orthogonal"),
        (HAT, "f", "q", "1/2 -3 5 -3 1", "not-orthogonal"),
        (HAT, "p", "q", "1 -6 11 -6 1", None),
        (HAT, "f", "q1", "1 -6 11 -6 1", None),
        (HAT, "f", "q", "0.1 -0.6 1.1 -0.6 0.1", None),
        (HAAR3, "f", "q", "-1000 998", None),
        (HAAR3, "f", "q", "-1000 997", "not-orthogonal"),
        (HAAR3, "f", "q", "-999 998", "not-orthogonal"),
        (HAAR3, "f", "q", "1/1 -998/1000", None),
        (HAAR3, "f", "q", "1/1 -997/1000", "not-orthogonal"),
        (CELLS, "f", "q", "0 1 -1", None),
        (CELLS, "f", "q", "1 -1 0", None),
        (CELLS, "f", "q", "0 1 -1 0", "not-orthogonal"),
        (CELLS, "f", "q", "1 -1 1", "not-orthogonal"),
        (HAT, "f", "p", "0 -3 -6 -3", None),
        (HAT, "f", "p", "1 2 2", "name"),
        (HAT, "f", "p", "1 2", "name"),
        (HAT, "f", "p", "1 2 1 1", "name"),
        (HAT, "f", "p", "1 -6 10 -6 1", "name"),
        (HAT, "f", "p", "0.5 1 0.502", None),
        (HAT, "f", "p", "0.5 1 0.4979", "name"),
        (HATS, "f", "p", "2 1", None),
        (HATS, "f", "q", "1 -6 11 -12", None),
        (HATS, "f", "q", "1 -6 11 -13", "not-orthogonal"),
        (CELLS, "f", "q", "1", "not-orthogonal"),
        ("cardinal:order=3", "f", "p", "0.2513 0.75 0.75 0.2513", None),
        (LINES, "f", "p", [[["0", "0"], ["0", "1"]], [["0", "0"], ["0", "0"]]], "name"),
        (LINES, "f", "p", LINES_P, None),
        (LINES, "f", "p", LINES_P[::-1], None),
        (LINES, "f", "p", LINES_Q, "name"),
    ],
)
def test_a_list_is_refuted_if_no_wavelet_or_scaling_mask_is_within_its_leeway(spec, name, role, taps, due):
    refutation = refute(*proposed(spec, (framed(name, taps), role)))
    assert (refutation.fault and (refutation.fault.kind, refutation.fault.expected)) == (
        due and (due, str(parse_spec(spec)))
    )
    assert [x.status.value for x in refutation.outcomes.values()] == ["refuted"] * (due == "not-orthogonal")


def test_a_row_of_zeros_is_no_wavelet():
    rows = framed("q", [[[1, -1], [0, 0]], [[-1, 1], [0, 0]]])
    assert [bool(refute(*proposed(LINES, (rows, "q", {"row": n}))).fault) for n in (0, 1)] == [False, True]


def test_the_rows_of_a_space_are_those_of_its_masks():
    lines, (first, second) = (
        space(LINES),
        numpy.array(build(LINES).to_dict()["filters"]["q1"]["taps"]).swapaxes(0, 1),
    )
    assert lines.known["q1[0]"] == {k: exactly(str(x)) for k, x in numpy.ndenumerate(first) if x != "0"}
    assert len(lines.known["q1[1]"]) == (second != "0").sum()
    assert lines.bank_of([lines.known["p"]], []).lowpass[0, 1].to_list(0, 1) == rationals("1/2 0")


def test_missing_rows_of_a_matrix_wavelet_are_zero():
    parabolas = space("bezier:degree=2")
    assert [x.shape for x in parabolas.bank_of([], [parabolas.known["q1[0]"]]).synthesis] == [(3, 3)] * 2


def test_a_flat_row_cannot_be_transposed():
    for spec, given in ((LINES, listed("q", "1 -1 -1 1")), (HAT, framed("q", [[[1]], [[2]]]))):
        with pytest.raises(ProposalError, match="only matrices"):
            judgement_of(spec, (given, "q1", {"transposed": True}))


def test_a_rounded_wavelet_of_the_spec_is_held_to_its_claims_exactly():
    given = listed("q", "0.08333 -0.5 0.83333 -0.5 0.08333"), "q1"
    (finding,) = judgement_of(HAT, given, claims={"vanishing_moments": (3,)}).findings({}, True)
    assert finding.message.endswith("and has 2")


def test_rounded_wavelets_pass_as_a_part_of_a_basis_or_with_zeros_beside_them():
    third = "0.33333 -0.33333"
    assert fitted(HAAR3, ("1/3 -1/3", 0), printed=[third]).certifies
    assert fitted(CELLS, ("1/3 -1/3", 0), ("1/3 -1/3", 2), printed=[third] * 2).certifies


def test_the_coarsest_wavelet_decides_whether_a_set_stays_stable():
    rows = [("1/3 -1/3", 0), ("1/3 -1003/3000 1/1000", 0)]
    assert fitted(HAAR3, *rows, printed=["0.33333 -0.33333", "0.33333 -0.33433 0.001"]).certifies
    assert not fitted(HAAR3, *rows, printed=["0.333 -0.333", "1/3 -1003/3000 1/1000"]).outcomes()[
        "completeness"
    ]


def test_a_basis_on_an_interval_needs_all_scaling_functions_if_it_gives_any():
    cells, wavelets = space(CELLS), [vector("1 -1"), vector("1 -1", 2)]
    assert statuses(cells.outcomes([vector("1 1")], wavelets), "completeness") == "refuted"
    assert [cells.stays_complete(x, wavelets, exactly("0.01")) for x in ([], [vector("1 1")])] == [
        True,
        False,
    ]


def test_a_full_set_with_a_filter_beyond_the_interval_is_misplaced():
    filters = [(framed("q", "1/2 -1/2", (n,)), "q0") for n in (0, 4)]
    assert kinds(judgement_of(CELLS, *filters, is_placed=True)) == ["alignment"]


def test_stability_is_not_doubted_of_a_table_with_a_wrong_tap():
    rows = ("1 -1", 0), ("1 -1 0 1 -1", 0)
    assert doubts(fitted(HAAR3, *rows, printed=["1/1 -1", "1/1 -1 0 1 -2"], is_placed=False)) == ""


def test_a_refutation_on_an_interval_tries_every_place_wherever_the_table_stands():
    for offset in (-2, 0, 1, 3):
        found = [
            refute(*proposed(HATS, (framed("f", x, (offset,)), "q"))).fault
            for x in ("1 -6 11 -12", "12 -11 6 -1", "1 -6 11")
        ]
        assert list(map(bool, found)) == [False, False, True]


def test_fractions_are_no_rounding_whatever_digits_are_asked_for():
    assert refute(*proposed(HAAR3, (listed("f", "1/2 -49/100"), "q")), digits=1).fault


def test_a_rounded_hermite_wavelet_is_not_refuted():
    spec = "hermite:n=2,r=2"
    given = framed("f", build(spec, digits=5).to_dict()["filters"]["q1"]["taps"])
    assert [refute(*proposed(spec, (given, "q", {"row": n}))).fault for n in (0, 1)] == [None, None]


def test_a_list_beyond_the_limit_of_unknowns_is_not_refuted():
    assert refute(*proposed(HAAR3, (listed("f", [1] * 2501), "q"))).fault is None


def test_rounded_wavelets_at_the_wrong_place_of_an_interval_get_no_word_on_stability():
    filters = [(framed("q", "0.33333 -0.33333", (4,)), "q")] * 2
    judgement = judgement_of(CELLS, *filters, vectors=[vector("1/3 -1/3")], is_placed=True)
    assert list(judgement.outcomes()) == ["semi_orthogonality"]
