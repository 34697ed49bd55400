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
