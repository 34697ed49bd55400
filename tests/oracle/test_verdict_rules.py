"""Each rule of docs/verdicts.md that stands between a table and a pass, and what makes a whole run pass."""

from dataclasses import replace
from decimal import Decimal

import numpy
import pytest
from flint import fmpq

from support.tables import exact, judged, named, only, printed
from wavecert.oracle import InputError, certify
from wavecert.oracle.verdicts.diagnosis import diagnose

GOOD = printed("db2")
IMPRECISE = [
    f"{Decimal(tap) + Decimal(n).scaleb(-12):.12f}" for tap, n in zip(GOOD, (5, -4, 6, -5), strict=True)
]
COARSE, FAULTY = printed("db2", 2), [*GOOD[:3], GOOD[3][1:]]


def changed(taps, index, text):
    return [*taps[:index], text, *taps[index + 1 :]]


def test_an_error_that_the_enclosure_cannot_tell_from_the_tolerance_is_undecided():
    unit, measured = fmpq(1, 10**9), judged(only(GOOD)).filters[0]
    taps = [tap._replace(radius=unit / 10, distance=unit, tolerance=unit) for tap in measured.taps]
    assert diagnose([replace(measured, taps=taps)], True).verdict == "undecided"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("0.224", "undecided"), ("0.227", "undecided"), ("0.229", "undecided"), ("0.324", "faulty")],
)
def test_a_coarse_table_is_faulty_only_if_a_tap_is_plainly_wrong(text, verdict):
    assert only(changed(printed("db2", 3), 2, text), spec="db2").verdict == verdict


@pytest.mark.parametrize(
    ("taps", "options"),
    [
        (IMPRECISE, {}),
        (printed("db2", 6), {"digits": 9}),
        (changed(GOOD, 1, "0.8365163"), {}),
        ([f"{tap:.12f}" for tap in numpy.array(GOOD, dtype="float32").tolist()], {}),
        ([f"{Decimal(tap) * Decimal('1.00001'):.12f}" for tap in GOOD], {}),
    ],
    ids=["noise", "fewer digits than asked for", "cut short", "single precision", "common factor"],
)
def test_an_explanation_does_not_make_a_pass(taps, options):
    result = only(taps, **options)
    assert (result.verdict, result.passed, bool(result)) == ("imprecise", False, False)


@pytest.mark.parametrize(
    "taps",
    [printed("db4")[:-1], [*printed("db4"), "0.001"], changed(printed("db4"), 3, "0.027983769417")],
    ids=["lost", "added", "sign"],
)
def test_a_wrong_table_has_no_proved_equation(taps):
    result = only(taps)
    assert (result.verdict, result.properties["orthogonality"].status) == ("faulty", "refuted")


def test_a_false_claim_spoils_the_pass_of_right_taps():
    result = only(named("db2") | {"symmetric": True})
    assert (result.verdict, bool(result)) == ("certified", False)


def test_a_coarse_table_under_a_wrong_name_does_not_pass():
    assert only(printed("db3", 3), spec="db2").verdict == "faulty"
    assert only(["1/2", "1", "1/2"], spec="db2").verdict == "faulty"


@pytest.mark.parametrize(
    ("tables", "verdict"),
    [
        ([GOOD, GOOD], "certified"),
        ([GOOD, IMPRECISE], "imprecise"),
        ([COARSE, IMPRECISE, GOOD], "undecided"),
        ([GOOD, FAULTY, COARSE], "faulty"),
    ],
)
def test_a_run_is_as_good_as_its_worst_table(tables, verdict):
    certificate = certify(*tables)
    assert certificate.verdict == verdict
    assert bool(certificate) == certificate.passed == (verdict == "certified")


def test_a_table_that_cannot_be_read_spoils_the_run(tmp_path):
    path = tmp_path / "taps.c"
    lists = {"good": GOOD, "bad": changed(GOOD, 1, "0.8365163O3738"), "sizes": ["2", "4", "8"]}
    path.write_text("".join(f"double {name}[] = {{{', '.join(taps)}}};\n" for name, taps in lists.items()))
    certificate = certify(path)
    assert (certificate.verdict, bool(certificate)) == ("undecided", False)
    harmless = replace(certificate, skipped=[each for each in certificate.skipped if each.name == "sizes"])
    assert (len(harmless.skipped), harmless.verdict, bool(harmless)) == (1, "certified", True)


def test_a_table_that_cannot_be_examined_spoils_the_run():
    misnamed = {"name": "ghm", "lo": exact("db2")["rec_lo"]}
    with pytest.raises(InputError):
        certify(misnamed)
    assert [each.verdict for each in certify(GOOD, misnamed).results] == ["certified", "undecided"]


def test_with_a_baseline_only_regressions_count(tmp_path):
    path = tmp_path / "baseline.json"
    certificate = certify(FAULTY, baseline=path, update_baseline=True)
    assert (bool(certificate), certificate.passed) == (True, False)


@pytest.mark.parametrize(
    ("second", "verdict"),
    [("0.707106781287", "faulty"), ("0.707106781137", "imprecise"), ("0.707106781999", "imprecise")],
    ids=["a wrong digit of 100 units", "one of 50", "no known slip"],
)
def test_among_so_few_numbers_only_a_large_and_known_slip_stands_out(second, verdict):
    assert only([second, second]).verdict == verdict


@pytest.mark.parametrize(("size", "verdict"), [("0.000118", "imprecise"), ("0.000120", "faulty")])
def test_noise_is_faulty_from_a_thousandth_of_the_largest_tap(size, verdict):
    noise = [Decimal(size) * n for n in (3, -6, 4, -5, 5, -4, 3, -3)]  # the largest tap is 0.7148
    taps = [f"{Decimal(tap) + x:.12f}" for tap, x in zip(printed("db4"), noise, strict=True)]
    assert only(taps, spec="db4").verdict == verdict


@pytest.mark.parametrize(
    ("taps", "cause"),
    [
        (
            [f"{tap:.12f}" for tap in numpy.array(named("db10")["rec_lo"], dtype="float32")],
            "single precision",
        ),
        ([round(tap * 2**12) / 2**12 for tap in named("db3")["dec_lo"]], "multiples of 2^-12"),
        ([f"{float(f'{tap / 2**0.5:.7g}'):.17g}" for tap in named("coif2")["rec_lo"]], "7 digits"),
        (["0.24999999", "0.5", "0.24999999"], "noise"),
        ([round(tap * 32760) for tap in named("db9")["rec_lo"]], "common factor"),
        ([f"{tap:.11g}" for tap in named("sym3")["rec_lo"]], "less accurate"),
    ],
)
def test_a_table_that_was_rounded_before_has_no_wrong_tap(taps, cause):
    result = only(taps)
    assert (result.verdict, cause in result.reason) == ("imprecise", True)


def test_two_wrong_taps_among_four_right_ones():
    taps = changed(changed(printed("db3", 6), 4, "-0.085156"), 5, "0.035036")
    assert {fault.index for fault in only(taps).faults} == {(4,), (5,)}


def test_the_digits_that_the_report_suggests_are_accepted():
    assert "`--digits 11` accepts" in certify(named("sym3")).render()
    assert certify(named("sym3"), digits=11)
