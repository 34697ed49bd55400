"""Claims of order and smoothness on every kind of table, and `--sobolev` on each."""

import json
from decimal import Decimal
from fractions import Fraction as F

import numpy
import pytest
import pywt

from support.multiwavelets import lattice_bank
from support.schemas import errors_in
from support.tables import named, only
from wavecert.oracle import InputError, build, certify, fix, verify
from wavecert.oracle.model.table import Claims
from wavecert.oracle.readers.metadata import claims_of_mapping
from wavecert.properties import Status

# By spec: the sum rules, and the exponent. Those of splines are k + 3/2, and the others commonly quoted.
KINDS = {
    "db4": (4, "1.7756"),
    "ghm": (2, "1.5"),
    "alpert:order=2": (2, "0.5"),
    "regular:bands=3,order=2": (2, "0.9087"),
    "hermite:n=2,r=2": (4, "2.5"),
    "box:m1=1,m2=1,m3=1": (2, "1.5"),
    "cardinal:order=3,dilation=3": (3, "2.5"),
    "ron-shen:order=3": (3, "2.5"),
    "complex-db:order=3": (3, "1.415"),
    "deslauriers-dubuc:points=4": (4, "2.4408"),
    "lifting:base=bior2.2": (2, "1.5"),
    "interval:base=db3,edge=left": (3, "1.415"),
    "quincunx:base=bior2.2": (2, "1.5776"),
}


def answer(source, **claims):
    """The verdict, and the claims that are false."""
    result = only(source | claims)
    return str(result.verdict), [each.claim for each in result.findings]


@pytest.mark.parametrize("spec", KINDS)
def test_true_claims_pass_and_false_ones_are_findings_in_a_certificate_that_holds_up(spec):
    (order, exponent), table = KINDS[spec], build(spec).to_dict()
    assert only(table | {"sum_rules": order, "sobolev": exponent}).passed
    more = str(Decimal(exponent) + Decimal("0.0002"))
    certificate = certify(table | {"sum_rules": order + 1, "sobolev": more}, sobolev=True)
    (result,) = certificate.results
    assert (str(result.verdict), result.passed) == ("certified", False)
    assert [each.claim for each in result.findings] == ["approximation_order", "sobolev_exponent"]
    outcome = result.properties["sobolev_exponent"]
    assert outcome.status is Status.PROVED
    assert float(outcome.details["lower"]) == pytest.approx(float(exponent), abs=5e-5)
    assert not errors_in(certificate.to_dict())
    assert "1 confirmed" in str(verify(certificate))


def test_a_claim_holds_of_both_trees():
    table = build("hilbert-pair:zeros=2,degree=2").to_dict()
    assert answer(table, approximation_order=2, smoothness=1.0) == ("certified", [])
    assert answer(table, approximation_order=3, smoothness=2.5)[1] == [
        "approximation_order",
        "sobolev_exponent",
    ]


@pytest.mark.parametrize(
    ("claim", "is_true"),
    [(1.8, True), ("1.78", True), ("1.776", True), (1, True), ("≈ 1.7755…", True),
     (numpy.float32(1.7756), True), ("1.80", False), (1.777, False), (2, False), ("16/9", False),
     (F(7, 4), True), (1e9, None), ("smooth", None)],
)  # fmt: skip
def test_an_exponent_is_held_to_its_digits(claim, is_true):
    table = named("db4")  # 1.775565
    if is_true is None:
        with pytest.raises(InputError, match="give a decimal or a fraction"):
            only(table | {"sobolev_exponent": claim})
    else:
        assert only(table | {"sobolev_exponent": claim}).passed is is_true


def test_an_exponent_that_is_met_exactly_holds():
    assert answer(named("db2"), sobolev=1) == answer(named("bior2.2"), sobolev="3/2") == ("certified", [])


def test_a_pair_is_claimed_in_either_order_and_a_lone_lowpass_answers_for_itself():
    pair, dual = named("bior2.4"), {"lowpass": pywt.Wavelet("bior2.2").dec_lo}
    assert answer(pair, sum_rules=[4, 2], sobolev=1.1, dual_sobolev=1.5) == ("certified", [])
    assert answer(pair, sum_rules=[4, 4], sobolev=[1.5, 1.5])[1] == [
        "approximation_order",
        "sobolev_exponent",
    ]
    assert answer(dual, sobolev=0.44) == ("certified", [])
    assert answer(dual, sobolev=1.5) == ("certified", ["sobolev_exponent"])
    assert answer(dual, sobolev=[0.44, 1.5]) == ("undecided", [])


def test_outside_the_catalogue_a_finding_holds_throughout_the_tolerance():
    # Of the orthogonal filters with six taps, this one has one sum rule, so its exponent is at most 1.
    table = {"lo": [f"{x:.10f}" for x in numpy.ravel(lattice_bank(2, 1, 2, 0)[0])]}
    assert answer(table, sobolev=-1, sum_rules=0) == ("certified", [])
    result = only(table | {"sobolev_exponent": 5.0, "approximation order": 6})
    assert [each.claim for each in result.findings] == ["approximation_order", "sobolev_exponent"]
    assert all(Decimal(each.found.removeprefix("at most ")) <= 1 for each in result.findings)


def test_a_sum_rule_that_rounding_hides_leaves_the_exponent_between_two_bounds():
    # Chui and Lian's pair has two sum rules and the exponent 1.0545. Turned, it has no closed form.
    root, turn = (
        7**0.5 / 4,
        numpy.array([[numpy.cos(0.3), numpy.sin(0.3)], [-numpy.sin(0.3), numpy.cos(0.3)]]),
    )
    taps = (
        turn
        @ numpy.array([[[0.5, -0.5], [root, -root]], [[1, 0], [0, 0.5]], [[0.5, 0.5], [-root, -root]]])
        @ turn.T
    )
    table = {"p": numpy.vectorize("{:.12f}".format)(taps).tolist()}
    outcome = only(table, sobolev=True).properties["sobolev_exponent"]
    assert outcome.status is Status.UNDECIDED
    assert outcome.details["lower"] < 1.0545 < outcome.details["upper"] < 1.055
    assert answer(table, sobolev=0.9) == ("certified", [])
    assert answer(table, sobolev=1.05) == ("undecided", [])
    assert answer(table, sobolev=1.2) == ("certified", ["sobolev_exponent"])


@pytest.mark.parametrize(
    ("spec", "claims", "due"),
    [
        ("db2", {"Hölder exponent": 0.5}, ("certified", [])),
        ("db2", {"holder": 0.55}, ("undecided", [])),
        ("db2", {"hoelder_regularity": 1.1}, ("certified", ["holder_exponent"])),
        ("bior3.3", {"smoothness": "C^1"}, ("certified", [])),
        ("bior3.3", {"continuity": 2}, ("undecided", [])),  # a quadratic spline, and so false
        ("bior3.3", {"smoothness": "C3"}, ("certified", ["holder_exponent"])),
        ("db2", {"holder": "Acme Ltd", "interpolating": False}, ("certified", [])),
        ("db2", {"perfect_reconstruction": True, "stable shifts": True}, ("certified", [])),
        ("bior2.2", {"paraunitary": True}, ("certified", ["paraunitarity"])),
        ("db2", {"besov_exponent": 1}, ("undecided", [])),
        ("db2", {"smoothness": "high"}, ("undecided", [])),
        ("db2", {"sobolev exponent of psi": 1}, ("undecided", [])),
    ],
)
def test_what_the_exponent_does_not_settle_never_passes(spec, claims, due):
    assert answer(named(spec), **claims) == due


@pytest.mark.parametrize(
    ("stated", "due"),
    [
        ({"Sobolev regularity": 1.5}, Claims(sobolev_exponent=("1.5",))),
        ({"L2-smoothness": "1.50"}, Claims(sobolev_exponent=("1.50",))),
        ({"regularity": 1.5}, Claims(sobolev_exponent=("1.5",))),
        ({"regularity": 2}, Claims(approximation_order=(2,))),
        ({"orderOfSumRules": 2, "dual approximation order": 4}, Claims(approximation_order=(2, 4))),
        ({"zeros at π": 3}, Claims(approximation_order=(3,))),
        ({"number of vanishing moments": 3}, Claims(vanishing_moments=(3,))),
        ({"vanishing_moments_psi": 2, "vanishing_moments_phi": 4}, Claims(vanishing_moments=(2, 4))),
        ({"order": 4, "placeholder": 1, "smoothness_kernel": [1, 2, 1]}, Claims()),
    ],
)
def test_the_spellings_of_a_claim(stated, due):
    assert claims_of_mapping(stated) == due


@pytest.mark.parametrize(
    ("name", "head"), [("bank.json", ""), ("bank.py", "BANK = "), ("bank.js", "const bank = ")]
)
def test_claims_in_files_keep_their_digits(name, head, tmp_path):
    path, taps = tmp_path / name, list(pywt.Wavelet("db4").rec_lo)
    path.write_text(f'{head}{{"lo": {taps}, "sobolev": 1.80000000, "besovExponent": 2.5}}')
    result = only(path)
    assert result.table.claims == Claims(sobolev_exponent=("1.80000000",), other_claims=("besov_exponent",))
    assert "besov_exponent" in result.reason
    assert [each.found for each in result.findings] == ["at most 1.775565266"]


@pytest.mark.parametrize("label", ["orthonormal", "interpolating", "tight", "holder"])
def test_a_word_that_claims_with_one_value_is_a_label_above_taps(label, tmp_path):
    taps, path = list(pywt.Wavelet("db2").rec_lo), tmp_path / "bank.py"
    path.write_text(f"lo = {taps}\nBANKS = {{'{label}': lo}}")
    for source in ({label: {"lo": taps}}, {label: numpy.array(taps)}, path):
        assert only(source).table.claims == Claims()


def test_fix_keeps_the_claims_of_a_table_without_a_text():
    taps = [0.482963, 0.836516, 0.224744, -0.129410]
    written = json.loads(str(fix({"lo": taps, "sobolev": "1.0", "holder": "C0", "sum rules": 2})))
    assert claims_of_mapping(written) == Claims(None, None, None, None, (), None, (2,), ("1.0",), ("C0",))


ZWART_POWELL = [[0, 1, 1, 0], [1, 2, 2, 1], [1, 2, 2, 1], [0, 1, 1, 0]]
# The convolution of the indicators of [0, 1], [0, 1] and [0, 3] is C^1.
UNSTABLE = [F(x, 4) for x in (1, 2, 1, 1, 2, 1)]


def rounded(taps):
    return [f"{float(x) * 2**0.5:.9f}" for x in taps]


def test_rounding_leaves_only_a_lower_bound_where_the_shifts_may_be_unstable():
    outcome = only({"mask": rounded(UNSTABLE)}, sobolev=True).properties["sobolev_exponent"]
    assert (outcome.status, outcome.details["upper"]) == (Status.UNDECIDED, None)
    assert outcome.details["lower"] <= 2.5


@pytest.mark.parametrize(
    ("source", "exponent"),
    [
        ({"mask": UNSTABLE}, 2.5),
        ({"mask": rounded(numpy.convolve([1, 3, 3, 1], [2, 1]) / 24)}, 3 - numpy.log2(10 / 9) / 2),
        (
            {"mask": [[["1/2", 1], ["-1/8", "-1/4"]], [[1, 0], [0, "1/2"]], [["1/2", -1], ["1/8", "-1/4"]]]},
            2.5,
        ),
        (
            {
                "format": "wavecert-bank",
                "version": 1,
                "dimension": 2,
                "filters": {"p": {"offset": [0, 0], "taps": ZWART_POWELL}},
            },
            2.5,
        ),
    ],
    ids=["exact", "rounded", "quadratic Hermite splines", "Zwart and Powell"],
)
def test_a_lone_mask_that_is_no_bank_has_its_exponent(source, exponent):
    # A factor p + q z with p + q = 1, beside k zeros at pi, gives k - log4(2 p^2 + 2 q^2).
    certificate = certify(source, sobolev=True)
    outcome = certificate.results[0].properties["sobolev_exponent"]
    assert outcome.status is Status.PROVED
    assert float(outcome.details["lower"]) == pytest.approx(exponent, abs=1e-6)
    assert not errors_in(certificate.to_dict())
    assert "REJECTED" not in str(verify(certificate))


def test_a_partner_from_the_catalogue_proves_no_claim_about_a_lowpass():
    assert not only({"lowpass": [-1, 3, 3, -1], "stable shifts": True})
    assert not only({"lowpass": [-1, 2, 6, 2, -1], "interpolating": True})
    assert only({"lowpass": [1, 3, 3, 1], "stable shifts": True})
    assert only(named("bior2.2") | {"interpolating": True})


@pytest.mark.parametrize(
    ("claim", "passes"),
    [
        ({"reproduction_degree": 1}, True),
        ({"reproduction_degree": 2}, False),
        ({"holder": [3, 3]}, False),
        ({"holder": "5 (approx)"}, False),
        ({"sobolev exponent of phi": "about 5"}, False),
        ({"sobolev": "2."}, False),
        ({"holder": "Someone, 1999", "coding_gain": 9.5}, True),
    ],
    ids=str,
)
def test_no_claim_about_db2_is_dropped_and_other_remarks_are_none(claim, passes):
    assert bool(only(named("db2") | claim)) is passes


def test_rounding_makes_no_right_claim_a_finding():
    six_point = ["0.012", "0", "-0.098", "0", "0.586", "1", "0.586", "0", "-0.098", "0", "0.012"]
    assert not only({"mask": six_point, "sum_rules": 6, "sobolev": "3.17"}).findings
    assert not only(named("bior4.4") | {"perfect_reconstruction": True}).findings
    assert only(named("bior4.4") | {"paraunitary": True}).verdict != "certified"


def test_three_decimals_of_a_lone_mask_give_no_exponent():
    result = only({"mask": ["0.167", "0.583", "0.750", "0.417", "0.083"]}, sobolev=True)
    assert result.properties["sobolev_exponent"].status is Status.UNDECIDED


def test_a_claim_inside_the_enclosure_is_not_proved():
    table = build("db2").to_dict()  # its exponent is 1
    assert answer(table, sobolev="1") == ("certified", [])
    assert answer(table, sobolev="1.000000001") == ("undecided", [])
