"""Dual trees. The samples are model-labelled: waveslim's k4l2 and k6l6, dtcwt's qshift_b and qshift_d
rounded, and the first stage of scikit-ued."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pytest
import pywt
from hypothesis import given, settings

from support import second_routes
from support.certificates import as_if, rechecked, says
from support.slips_of_every_kind import Q_SHIFT
from wavecert.oracle import InputError, build, certify, fix, plot, verify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.properties import orthogonality, tree_delay
from wavecert.properties.strategies import dual_trees
from wavecert.reference import FilterBank, construct

SAMPLES = Path(__file__).parents[1] / "samples" / "kinds"
K4L2 = "hilbert-pair:zeros=4,degree=2,roots=oio"
DB4 = [round(each, 10) for each in pywt.Wavelet("db4").rec_lo]


def only(source, **options):
    (result,) = certify(source, **options).results
    return result


def trees(one, other, names=("tree_a", "tree_b")):
    return {name: {"lowpass": list(taps)} for name, taps in zip(names, (one, other), strict=True)}


def lowpasses(spec, digits=12):
    filters = build(spec, digits=digits).decimals()
    return filters["tree_a_rec_lo"], filters["tree_b_rec_lo"]


@pytest.mark.parametrize(
    ("zeros", "degree", "roots"),
    [(1, 1, ""), (2, 3, ""), (4, 2, "oio"), (5, 1, "ioi"), (3, 6, ""), (7, 5, "")],
)
def test_a_hilbert_pair_agrees_with_mpmath_to_40_digits(zeros, degree, roots):
    spec = f"hilbert-pair:zeros={zeros},degree={degree}" + f",roots={roots}" * bool(roots)
    with mpmath.workdps(90):
        for ours, theirs in zip(
            lowpasses(spec, 45), second_routes.hilbert_pair(zeros, degree, roots), strict=True
        ):
            assert all(abs(mpmath.mpf(x) / y - 1) < 1e-40 for x, y in zip(ours, theirs, strict=True))


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("hilbert-pair:zeros=17,degree=2", "from 1 to 16"),
        ("hilbert-pair:zeros=4,degree=2,roots=io", "give roots 3 letters"),
    ],
)
def test_a_pair_that_cannot_be_built_is_refused(spec, cause):
    with pytest.raises(InputError, match=cause):
        build(spec)


@settings(max_examples=15)
@given(dual_trees())
def test_every_drawn_pair_is_orthogonal_and_its_defect_is_enclosed(pair):
    taps = [[float(x) / 2**0.5 for x in each.lowpass[0, 0].terms.values()] for each in pair]
    outcome = tree_delay(*pair)
    assert all(map(orthogonality, pair))
    assert outcome
    assert (
        outcome.details["lower"] - 1e-7
        <= second_routes.delay_defect(*taps)
        <= outcome.details["upper"] + 1e-12
    )


def test_the_check_rejects_equal_trees_and_accepts_them_one_sample_apart_as_a_first_stage():
    one, later = (FilterBank.from_taps([DB4], offsets=[n]) for n in (0, 1))
    assert (
        tree_delay(one, one).status
        == tree_delay(one, later).status
        == tree_delay(one, one, 1).status
        == "refuted"
    )
    assert tree_delay(one, one).details["lower"] > 0.76  # 2 sin(pi/8)
    assert tree_delay(later, one, 1).details["delay"] == "-1"
    assert tree_delay(one, construct("ghm")).status == "not-applicable"


@pytest.mark.parametrize(
    ("name", "spec", "defect"), [("hilbert_pair.R", K4L2, 0.043), ("qshift_pair.json", None, 0.042)]
)
def test_a_published_pair_is_certified_with_its_defect(name, spec, defect):
    certificate = certify(SAMPLES / name)
    (result,) = certificate.results
    assert (result.passed, result.warnings, result.match and result.match.spec) == (True, (), spec)
    assert float(result.properties["tree_delay"].details["upper"]) == pytest.approx(defect, abs=1e-3)
    assert certificate.to_dict()["results"][0]["kind"] == "dual-tree"
    assert verify(certificate)


def test_twins_are_faulty_and_fix_leaves_them():
    path = SAMPLES / "qshift_twins.json"
    assert [(each.kind, each.index) for each in only(path).faults] == [("delay", ())]
    assert fix(path).text == path.read_text()


def test_an_equal_first_stage_is_a_warning():
    path = SAMPLES / "equal_first_stage.json"
    assert [each.code for each in only(path).warnings] == ["equal-trees"]
    assert only(path).match.spec == "db2"
    assert verify(certify(path, spec="db2"))
    assert not certify(path, strict=True)
    assert [each.kind for each in only(path, spec="db3").faults] == ["name", "name"]


FIRST = "first_stage_real", "first_stage_imag"


@pytest.mark.parametrize(
    ("source", "verdict", "warnings"),
    [
        (trees(Q_SHIFT, Q_SHIFT[::-1]), "certified", []),
        (trees(Q_SHIFT, [-x for x in Q_SHIFT[::-1]], ("real", "imag")), "certified", []),
        (trees([*Q_SHIFT, 0, 0], [0, 0, *Q_SHIFT[::-1]]), "faulty", []),
        (trees([*Q_SHIFT, 0], [0, *Q_SHIFT]), "faulty", []),
        (trees(DB4, DB4), "faulty", []),
        (trees(DB4, DB4[::-1]), "faulty", []),
        (trees([*DB4, 0], [0, *DB4]), "certified", []),
        (trees([*DB4, 0], [0, *DB4], FIRST), "certified", []),
        (trees([*DB4, 0, 0], [0, 0, *DB4], FIRST), "certified", ["equal-trees"]),
        (trees(DB4, DB4[::-1], FIRST), "faulty", []),
        ({"h0a": Q_SHIFT, "h0b": Q_SHIFT}, "faulty", []),
        ({"h0a": Q_SHIFT, "h0b": Q_SHIFT[::-1]}, "certified", []),
    ],
)
def test_the_delay_decides(source, verdict, warnings):
    certificate = certify(source)
    (result,) = certificate.results
    assert (result.verdict, [each.code for each in result.warnings]) == (verdict, warnings)
    assert bool(verify(certificate)) == (verdict == "certified")


def test_two_lowpasses_are_trees_only_if_their_names_or_numbers_say_so():
    assert len(certify({"filter_a": DB4, "filter_b": DB4}).results) == 2
    assert only(dict(zip(("h0", "g0"), lowpasses(K4L2), strict=True))).match.spec == K4L2
    assert (
        "tree_delay" not in only({"h0": Q_SHIFT, "g0": Q_SHIFT[::-1]}).properties
    )  # the two sides of a bank


@pytest.mark.parametrize(
    "source",
    [
        {"qshift_a": Q_SHIFT, "qshift_b": DB4},
        {"zerotree_lo1": DB4, "zerotree_lo2": DB4},
        {"tree_primal": DB4, "tree_dual": DB4[::-1]},
    ],
)
def test_two_designs_and_two_sides_are_not_blamed_as_trees(source):
    assert all(each.passed and "tree_delay" not in each.properties for each in certify(source).results)


@pytest.mark.parametrize("name", ["first_try.json", "trees_fs48.json"])
def test_a_stray_word_makes_no_first_stage(name, tmp_path):
    for second, is_right in (Q_SHIFT[::-1], True), (Q_SHIFT, False):
        (path := tmp_path / name).write_text(json.dumps(trees(Q_SHIFT, second)))
        assert only(path).passed == is_right


def test_twins_in_the_cells_of_a_dual_tree_program_are_faulty(tmp_path):
    taps = " ".join(map(str, Q_SHIFT))
    (path := tmp_path / "dualfilt1.m").write_text(f"af{{1}} = [{taps}];\naf{{2}} = [{taps}];\n")
    assert [each.kind for each in only(path).faults] == ["delay"]


def test_each_tree_may_have_its_own_digits_and_can_be_picked():
    source = trees(lowpasses(K4L2, 8)[0], lowpasses(K4L2, 14)[1])
    assert verify(certify(source))
    assert only(source, table="tree_b").correct_digits >= 14


def test_a_claim_must_hold_of_both_trees():
    sym, db = ([*map(str, numpy.round(pywt.Wavelet(x).rec_lo, 9))] for x in ("sym4", "db2"))
    source = trees(sym, db) | {"vanishing_moments": 4}
    assert [each.claim for each in only(source).findings] == ["vanishing_moments"]


@pytest.mark.parametrize("name", ["hilbert_pair.R", "qshift_pair.json"])
def test_fix_restores_a_tap_from_the_pair(name, tmp_path):
    right = (SAMPLES / name).read_text()
    wrong = right.replace("2.7464308e", "2.7446308e").replace("0.275295384669", "0.275259384669", 1)
    (path := tmp_path / name).write_text(wrong)
    assert [each.kind for each in only(path).faults] == ["transposed-digits"]
    assert fix(path).text == right


def test_an_object_is_mended_as_a_document_of_its_kind():
    wrong = [*Q_SHIFT[:3], -Q_SHIFT[3], *Q_SHIFT[4:]]
    document = json.loads(fix(trees(wrong, Q_SHIFT[::-1])).text)
    assert (document["kind"], document["filters"]["tree_a.lowpass"]["taps"]) == ("dual-tree", Q_SHIFT)


def test_a_lost_comma_is_damage_and_with_it_the_pair_is_known(tmp_path):
    path = SAMPLES / "hilbert_pair_lost_comma.R"
    assert [each.damaged for each in certify(path).skipped] == [True]
    (mended := tmp_path / "pair.R").write_text(path.read_text().replace("e-09 -3.4", "e-09, -3.4"))
    result = only(mended)
    assert (result.verdict, result.match.spec) == (
        "imprecise",
        "hilbert-pair:zeros=6,degree=6,roots=oioiooio",
    )


def test_a_band_pass_filter_beside_a_bank_is_skipped():
    high = [x * (-1) ** k for k, x in enumerate(Q_SHIFT[::-1])]
    band = list(numpy.convolve(high, [0.75, 0.25]).round(9))
    certificate = certify({"h0a": Q_SHIFT, "h1a": high, "h2a": band})
    assert certificate
    assert [(each.name, "band-pass" in each.reason) for each in certificate.skipped] == [("h2a", True)]


def test_one_tree_has_a_name_of_its_own():
    taps = lowpasses(K4L2)[1]
    assert verify(certify(taps, spec="common-factor4.2:roots=oio,tree=b"))
    with pytest.raises(InputError, match="has two trees"):
        certify(taps, spec=K4L2)
    assert only(trees(*lowpasses(K4L2)), spec="hilbert-pair:zeros=3,degree=3").faults[0].kind == "name"


@pytest.mark.parametrize("format", ["text", "json", "csv", "c", "python", "matlab", "latex"])
def test_what_is_built_reads_back(format, tmp_path):
    path = (
        tmp_path
        / f"pair.{ {'python': 'py', 'matlab': 'm', 'latex': 'tex', 'text': 'txt'}.get(format, format) }"
    )
    path.write_text(build(K4L2).render(format))
    result = only(path)
    assert (result.passed, result.match.spec) == (True, K4L2)


def test_the_kernel_refuses_placements_that_are_not_those_of_the_trees():
    result = only(trees(Q_SHIFT, Q_SHIFT[::-1]))
    proposal = result.proposal
    with pytest.raises(ProposalError, match="not the trees'"):
        check(result.table, replace(proposal, placements=proposal.placements[::-1]))
    with pytest.raises(ProposalError, match="another kind"):
        check(replace(result.table, form=None), proposal)


def test_verify_rejects_a_forged_pass_and_a_forged_defect():
    def certificate(source):
        return json.loads(certify(source).render("json"))

    def smaller(result):
        result["properties"]["tree_delay"] |= {"lower": "0.001", "upper": "0.002"}

    assert says(rechecked(certificate(trees(Q_SHIFT, Q_SHIFT)), as_if("certified")), "lack their delay")
    assert says(rechecked(certificate(trees(Q_SHIFT, Q_SHIFT[::-1])), smaller), "the defect is another")


def test_the_complex_wavelet_is_drawn_with_one_side_of_the_spectrum():
    axes = next(x for x in plot(K4L2).figure.axes if "Spectrum" in x.get_title("left"))
    x, y = map(numpy.array, max((each.get_data() for each in axes.lines), key=lambda data: len(data[0])))
    smaller, larger = sorted([y[x < 0].max(), y[x > 0].max()])
    assert smaller < Fraction(1, 20) * larger
    assert "Spectrum of the complex wavelet" in certify(SAMPLES / "qshift_twins.json").render("html")


@pytest.mark.parametrize(("step", "verdict"), [(-1, "certified"), (1, "faulty")])
@pytest.mark.parametrize("prefix", ["QSHIFT_B_", "k_"])
def test_kingsburys_letters_may_follow_the_name_of_a_design(prefix, step, verdict, tmp_path):
    lines = []
    for tree, lowpass in zip("ab", (list(Q_SHIFT), list(Q_SHIFT)[::step]), strict=True):
        highpass = [(-1) ** k * tap for k, tap in enumerate(lowpass[::-1])]
        filters = {"h0": lowpass, "h1": highpass, "g0": lowpass[::-1], "g1": highpass[::-1]}
        lines += [f"double {prefix}{k}{tree}[] = {{{', '.join(map(str, x))}}};" for k, x in filters.items()]
    (path := tmp_path / "filters.h").write_text("\n".join(lines))
    result = only(path)
    assert (result.verdict, [each.kind for each in result.faults]) == (verdict, ["delay"] * (step > 0))
