"""The expected figures were measured independently, with mpmath, on PyWavelets 1.9.0."""

import json
from decimal import Decimal
from importlib import metadata

import pytest
import pywt

from support.tables import only
from wavecert.oracle import certify

SPLIT_PAIRS = [family + orders for family in ("bior", "rbio") for orders in ("4.4", "5.5", "6.8")]
IMPRECISE = [*pywt.wavelist("sym"), *SPLIT_PAIRS]


@pytest.fixture(scope="module")
def certificate():
    return certify(library="pywt")


@pytest.fixture(scope="module")
def results(certificate):
    return {result.name: result for result in certificate.results}


def test_verdicts(results):
    assert len(results) == 106
    for name, result in results.items():
        assert result.verdict == ("imprecise" if name in [*IMPRECISE, "dmey"] else "certified"), name
        assert result.faults == ()
        assert result.match.spec == ("meyer:taps=61" if name == "dmey" else name)


def test_banks_are_identified_without_their_names():
    for name in ("db7", "sym7", "coif4", "bior3.5", "rbio3.5", "rbio1.3", "rbio6.8"):
        assert only(pywt.Wavelet(name).filter_bank).match.spec == name


def test_only_the_coiflets_are_not_correctly_rounded(results):
    roundings = {name: result.rounding for name, result in results.items() if result.rounding}
    loose = {name: each.max_ulp for name, each in roundings.items() if not each.correctly_rounded}
    assert len(roundings) - len(loose) == 63
    assert list(loose) == pywt.wavelist("coif")
    assert round(max(loose.values()), 2) == Decimal("1.67")


@pytest.mark.parametrize(("name", "error"), [("sym3", 3.6e-12), ("sym20", 1.5e-11), ("bior4.4", 5.9e-13)])
def test_errors(results, name, error):
    assert float(results[name].max_error) == pytest.approx(error, rel=0.02, abs=0)


def test_imprecise_taps_pass_at_ten_digits():
    certificate = certify(library="pywt", table=IMPRECISE, digits=10)
    assert [result.verdict for result in certificate.results] == ["certified"] * 25


def test_findings(results):
    found = {
        name: [(each.claim, each.claimed, each.found) for each in result.findings]
        for name, result in results.items()
        if result.findings
    }
    assert found == {
        "dmey": [("orthogonal", "true", "false")],
        "bior5.5": [("vanishing_moments", "5 and 5", "6 and 4")],
        "rbio5.5": [("vanishing_moments", "5 and 5", "4 and 6")],
    }
    orthogonality = results["dmey"].properties["orthogonality"]
    assert orthogonality.status == "refuted"
    assert float(orthogonality.residual) == pytest.approx(2.2e-3, rel=0.03)


def test_properties_agree_with_the_attributes(results):
    for name, result in results.items():
        if name == "dmey":
            continue
        wavelet, properties = pywt.Wavelet(name), result.properties
        assert properties["perfect_reconstruction"].details["delay"] == wavelet.dec_len - 1
        assert bool(properties["orthonormal_shifts"]) == (wavelet.orthogonal or name.endswith("1.1"))
        if wavelet.orthogonal:
            assert properties["vanishing_moments"].details["order"] == wavelet.vanishing_moments_psi
        else:
            assert properties["symmetry"]


def test_text_gives_the_verdict_then_a_line_a_bank_then_details(certificate):
    version = metadata.version("PyWavelets")
    headline, table, *details = certificate.render().split("\n\n")
    assert headline.startswith(f"NOT PASSED: 106 banks of PyWavelets {version}: 80 certified, 26 imprecise")
    assert "Correctly rounded: 63" in headline
    assert [line.split()[0] for line in table.splitlines()[1:]] == pywt.wavelist(kind="discrete")
    assert all(name in "".join(details) for name in [*IMPRECISE, "dmey"])


def test_json_is_the_document(certificate):
    assert json.loads(certificate.render("json")) == certificate.to_dict()


def test_sobolev_exponent_on_request(results):
    assert "sobolev_exponent" not in results["db38"].properties
    ends = only(pywt.Wavelet("db38"), sobolev=True).properties["sobolev_exponent"].details
    assert 9.63847 <= ends["lower"] <= ends["upper"] <= 9.63848
