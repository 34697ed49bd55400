from collections import Counter
from xml.etree import ElementTree

import pywt

from support.command import wavecert
from support.tables import named, printed
from wavecert.oracle import certify

TYPO = [tap.replace("0.630880", "0.630890") for tap in printed("db4")]


def outcomes(xml):
    """By name. Also checks the totals, which is all that some services read."""
    suite = ElementTree.fromstring(xml).find("testsuite")
    found = {case.get("name"): case[0].tag if len(case) else "passed" for case in suite.iter("testcase")}
    counts = Counter(found.values())
    totals = [int(suite.get(key)) for key in ("tests", "failures", "skipped")]
    assert totals == [len(found), counts["failure"], counts["skipped"]]
    return found


def test_one_case_for_each_bank_and_check():
    sources = {"typo": TYPO, "claims": named("db2") | {"orthogonal": True, "symmetric": True}}
    assert outcomes(certify(sources, {"sym4": pywt.Wavelet("sym4").rec_lo}).render("junit")) == {
        "typo-taps": "failure",
        "typo-precision": "skipped",
        "claims-taps": "passed",
        "claims-precision": "passed",
        "claims-orthogonal": "passed",
        "claims-symmetric": "failure",
        "sym4-taps": "passed",
        "sym4-precision": "failure",
    }


def test_undecided_is_a_failure():
    assert outcomes(certify(printed("db4", 2)).render("junit"))["filter-taps"] == "failure"


def test_a_failure_names_the_file_and_the_tap(tmp_path):
    (tmp_path / "taps.txt").write_text("\n".join(TYPO))
    code, output, _ = wavecert("certify", tmp_path / "taps.txt", "--format", "junit")
    case = ElementTree.fromstring(output).find("*/testcase")
    assert (code, case.get("file"), case[0].get("message")) == (
        1,
        str(tmp_path / "taps.txt"),
        "faulty: one tap is wrong",
    )
    assert "expected  0.630880767930" in case[0].text


def test_a_name_stays_text():
    xml = certify({'é<a b="c">&]]>\x1b\x00\ud800\uffff': TYPO}).render("junit")
    assert xml.isascii()
    assert r'é<a b="c">&]]>\x1b\x00\ud800\uffff-taps' in outcomes(xml)


def test_banks_of_one_name_are_told_apart():
    found = outcomes(certify({"x": TYPO}, {"x": printed("db4")}).render("junit"))
    assert (found["x-taps"], found["x#2-taps"]) == ("failure", "passed")


def test_with_a_baseline_only_regressions_fail(tmp_path):
    baseline = tmp_path / "b.json"
    certify({"known": TYPO, "gone": TYPO, "worse": printed("db4")}, baseline=baseline, update_baseline=True)
    found = outcomes(certify({"known": TYPO, "worse": TYPO}, baseline=baseline).render("junit"))
    assert found["known-taps"] == "skipped"
    assert {name for name in found if found[name] == "failure"} == {
        "worse-taps",
        "worse-baseline",
        "gone-baseline",
    }


def test_an_audit():
    right, wrong = "sivalingam-1994-appendixA-H", "sivalingam-1994-appendixD-Q1"
    code, output, _ = wavecert("audit", right, wrong, "--format", "junit")
    assert (code, outcomes(output)) == (
        1,
        {f"{right}-reproduced": "passed", f"{wrong}-reproduced": "failure"},
    )
    assert "Q1[4,1]: sign" in output
