import pytest
import pywt

from support.strangers import lattice
from support.tables import located, named, only, printed
from wavecert.oracle import certify


@pytest.mark.parametrize(
    ("spec", "claimed", "is_right"),
    [
        ("db4", "db4", True),
        ("db3", "sym3", True),
        ("haar", "bior1.1", True),
        ("db4", "sym4", False),
        ("db4", "db8", False),
        ("bior2.2", "rbio2.2", False),
    ],
)
def test_a_name_is_a_claim(spec, claimed, is_right):
    for result in (only(named(spec), spec=claimed), only(named(spec) | {"name": claimed})):
        assert [fault.kind for fault in result.faults] == ([] if is_right else ["name"])
        assert result.match.spec == (claimed if is_right else spec)


def test_a_valid_bank_under_a_known_name_is_faulty():
    assert located(only(lattice([0.3, 0.9], 12), spec="db3")) == [("filter", "name")]


def test_an_unknown_name_claims_nothing():
    assert only(pywt.Wavelet("mine", filter_bank=pywt.Wavelet("db3").filter_bank)).passed


def test_the_name_of_a_list_is_only_a_hint():
    results = certify({"sym3": printed("db3"), "db8": printed("db4")}).results
    assert [(each.verdict, each.match.spec) for each in results] == [
        ("certified", "sym3"),
        ("certified", "db4"),
    ]


@pytest.mark.parametrize(
    ("spec", "claims", "false"),
    [
        ("db4", {"orthogonal": True, "vanishing_moments": 4}, []),
        ("db4", {"orthogonal": False, "vanishing_moments": 2}, []),
        ("db4", {"vanishing_moments": 5}, ["vanishing_moments"]),
        ("db4", {"symmetric": True}, ["symmetric"]),
        ("coif2", {"scaling_moments": 3}, []),
        ("db4", {"scaling_moments": 3}, ["scaling_moments"]),
        ("bior2.4", {"orthogonal": True, "biorthogonal": True, "symmetric": True}, ["orthogonal"]),
        ("bior2.4", {"vanishing_moments": [4, 2]}, []),
        ("bior2.4", {"vanishing_moments": [2, 4]}, []),
        ("bior2.4", {"vanishing_moments": [3, 3]}, ["vanishing_moments"]),
    ],
)
def test_false_metadata_is_a_finding_beside_the_verdict(spec, claims, false):
    result = only(named(spec) | claims)
    assert result.verdict == "certified"
    assert [finding.claim for finding in result.findings] == false
    assert result.passed == (not false)


def test_a_wrong_tap_is_not_also_a_finding():
    taps = printed("db4")
    taps[2] = "0.630880767330"
    result = only({"lowpass": taps, "orthogonal": True, "vanishing_moments": 4})
    assert (result.verdict, result.findings) == ("faulty", ())


def test_claims_outside_the_catalogue():
    result = only({"lowpass": lattice([0.3, 0.9], 12), "vanishing_moments": 2})
    assert [finding.message for finding in result.findings] == [
        "it is said to have 2 vanishing moments, and has at most 1"
    ]


@pytest.mark.parametrize("spec", ["db9", "db13", "coif3", "bior4.4"])
@pytest.mark.parametrize("places", [1, 2])
def test_too_few_digits_refute_no_true_claim(spec, places):
    result = only({"rec_lo": printed(spec, places), "orthogonal": "bior" not in spec}, spec=spec)
    assert (result.verdict, result.findings) == ("undecided", ())


def test_a_printed_zero_may_be_a_tiny_tap():
    taps = ["-0.000", "-0.003", "0.076", "0.769", "0.632", "-0.059"]
    assert only({"lo": taps, "orthogonal": True}).findings == ()


def test_a_whole_haar_bank_has_only_the_names_of_haar():
    pair = {"lo": ["0.70710678"] * 2, "hi": ["0.70710678", "-0.70710678"]}
    for source in ({"bior1.3": pair}, list(named("haar").values())):
        result = only(source)
        assert (result.verdict, result.match.aliases) == ("certified", ("db1", "bior1.1", "rbio1.1"))


def test_a_named_lowpass_answers_for_the_moments_of_its_whole_bank():
    table = {"name": "bior2.4", "rec_lo": named("bior2.4")["rec_lo"]}
    assert certify(table | {"vanishing_moments": [2, 4]})
    assert not certify(table | {"vanishing_moments": [2, 6]})


def test_a_cut_filter_is_not_orthogonal_as_the_whole_one_is():
    taps = [tap for tap in printed("meyer:taps=33", 10) if float(tap)]
    assert certify({"lowpass": taps})
    assert not certify({"lowpass": taps, "orthogonal": True})
