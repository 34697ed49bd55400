import json
import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
import pywt

from support.command import wavecert
from support.schemas import errors_in
from wavecert.oracle import InputError, conform

SAMPLES = Path(__file__).parents[1] / "samples"
OPTIONS = {"wavelet": "db2", "mode": ["zero", "symmetric"], "examples": 0}


@pytest.fixture(autouse=True)
def _in_a_new_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def transform(wrong=(), by=1.0, declined=(), sign=1):
    """PyWavelets', but in the symmetric mode it is wrong or declines for these lengths."""

    def dwt(signal, wavelet, mode):
        approx, detail = pywt.dwt(signal, wavelet, mode)
        if mode == "symmetric" and len(signal) in declined:
            raise NotImplementedError
        if mode == "symmetric" and len(signal) in wrong:
            approx[0] += by * signal[0]
        return approx, sign * detail

    return dwt


def after(before, now, from_report=False, **options):
    if from_report:
        Path("b.json").write_text(conform(before, **OPTIONS).render("json"))
    else:
        assert conform(before, **OPTIONS, baseline="b.json", update_baseline=True)
    return conform(now, **OPTIONS | options, baseline="b.json")


@pytest.mark.parametrize(
    ("before", "now", "options", "kind", "message"),
    [
        (transform(), transform([3]), {}, "worse", "it was conforms, and is faulty"),
        (transform([3]), transform([3, 5]), {}, "worse", "the count of failed cases of dwt"),
        (transform([3]), transform([3], by=2), {}, "worse", "the error of dwt for"),
        (transform([3]), transform([5]), {}, "new", "dwt fails for"),
        (transform([3, 7]), transform([3, 9]), {}, "new", "dwt now fails at the sizes 9"),
        (transform([3]), transform(declined=[3]), {}, "worse", "the count of declined cases"),
        (transform(), transform(declined=range(9999)), {}, "worse", "and is unsupported"),
        (transform(), transform(sign=-1), {}, "changed", "detail negated"),
        (transform(), transform(), {"mode": "zero"}, "missing", "not in this run"),
        (transform(), transform(), {"precision": "single"}, "changed", "precision was double"),
        (transform(), transform(), {"digits": 3}, "worse", "the tolerance of the taps"),
        (pywt, transform(), {}, "missing", "idwt is gone"),
    ],
)
@pytest.mark.parametrize("from_report", [False, True])
def test_a_regression_is_never_hidden(before, now, options, kind, message, from_report):
    report = after(before, now, from_report, **options)
    assert not report
    assert any(each.kind == kind and message in each.message for each in report.baseline.changes)
    assert "<failure" in report.render("junit")


@pytest.mark.parametrize(("wrong", "kinds"), [([3, 5], []), ([3], ["better"]), ([], ["better"])])
@pytest.mark.parametrize("from_report", [False, True])
def test_what_is_known_or_better_passes(wrong, kinds, from_report):
    report = after(transform([3, 5]), transform(wrong), from_report)
    assert report
    assert [each.kind for each in report.baseline.changes] == kinds
    assert "<failure" not in report.render("junit")
    assert errors_in(report.to_dict()) == []


def test_the_command(tmp_path):
    call = "conform", "--library", "pywt", "--wavelet", "haar", "--examples", 0, "--baseline", "b.json"
    assert wavecert(*call, "--mode", "zero", "--mode", "smooth", "--update-baseline")[0] == 0
    assert errors_in(json.loads((tmp_path / "b.json").read_text())) == []
    code, output, _ = wavecert(*call, "--mode", "zero")
    assert (code, output.splitlines()[0]) == (1, "REGRESSION from b.json: 1 missing, 0 known")


def test_a_run_that_tests_nothing_is_not_recorded_and_fails(tmp_path):
    dead = [sys.executable, "-c", ""]
    with pytest.raises(InputError, match="nothing was tested"):
        conform(command=dead, baseline="b.json", update_baseline=True)
    assert list(tmp_path.iterdir()) == []
    assert not after(transform(), None, command=dead)
    for report in (
        conform(command=dead),
        conform(transform(declined=range(9999)), wavelet="db2", mode="symmetric"),
    ):
        assert ElementTree.fromstring(report.render("junit")).get("failures") == "1"


def test_junit_has_a_case_for_each_wavelet_and_mode():
    zero, symmetric = ElementTree.fromstring(conform(transform([3]), **OPTIONS).render("junit")).iter(
        "testcase"
    )
    assert (zero.get("name"), len(zero), symmetric.get("name"), symmetric[0].tag) == (
        "db2-zero",
        0,
        "db2-symmetric",
        "failure",
    )
    assert "expected" in symmetric[0].text


def test_other_filters_under_a_free_name_are_a_change():
    def using(name):
        return lambda signal, wavelet, mode: pywt.dwt(signal, name, mode)

    options = {"wavelet": "mine", "mode": "zero", "examples": 0, "baseline": "b.json"}
    assert conform(using("db4"), **options, update_baseline=True).passed
    assert conform(using("db4"), **options).baseline.changes == ()
    changes = conform(using("sym4"), **options).baseline.changes
    assert [x.message for x in changes if x.kind == "changed"] == [
        f"{name} has other taps: it is another bank" for name in ("dec_lo", "dec_hi")
    ]


def pyramid(hit=lambda length, level: False, gain=1, deepest=99, order="natural"):
    """Its dwt raises on short signals, and so do its several levels. Those are also wrong where it is hit."""

    def dwt(signal, wavelet, mode):
        if len(signal) < 3:
            raise RuntimeError("too short")
        return pywt.dwt(signal, wavelet, mode)

    def wavedec(signal, wavelet, mode, level):
        dwt(signal, wavelet, mode)
        if level > deepest:
            raise NotImplementedError
        approx, *details = pywt.wavedec(signal, wavelet, mode, level)
        return [approx * (not hit(len(signal), level)), *details]

    def swt(signal, wavelet, mode, level):
        approx, *details = pywt.swt(signal, wavelet, level, trim_approx=True)
        return [approx, *(gain * band for band in details)]

    def packets(signal, wavelet, mode, level):
        return [
            node.data for node in pywt.WaveletPacket(signal, wavelet, mode, level).get_level(level, order)
        ]

    return SimpleNamespace(dwt=dwt, wavedec=wavedec, swt=swt, packets=packets)


@pytest.mark.parametrize(
    ("now", "message"),
    [
        (pyramid(lambda length, level: length == 11), "wavedec now fails at the sizes 11"),
        (pyramid(lambda length, level: level == 9), "wavedec with room now fails at the sizes"),
        (pyramid(deepest=8), "the count of declined cases of wavedec with room"),
        (pyramid(order="freq"), "convention of packets was"),
        (pyramid(gain=-1), "convention of swt was"),
    ],
)
@pytest.mark.parametrize("from_report", [False, True])
def test_a_known_failure_hides_no_other(now, message, from_report, monkeypatch):
    monkeypatch.setitem(OPTIONS, "mode", "periodization")
    assert after(pyramid(), pyramid(), from_report)
    changes = conform(now, **OPTIONS, baseline="b.json").baseline.regressions
    assert any(message in each.message for each in changes), changes


def test_a_larger_least_length_is_worse():
    changes = after(transform([3]), transform([3]), min_length=4).baseline.regressions
    assert [each.message for each in changes] == ["the least length was 1, and is 4"]


def test_a_first_release_baseline_excuses_only_the_known_fault_in_what_it_skipped():
    options = OPTIONS | {"mode": "zero", "baseline": str(SAMPLES / "baseline-short-signals-v1.json")}
    assert conform(pyramid(), **options)
    assert not conform(SimpleNamespace(dwt=pyramid().dwt, wavedec=lambda x, w, m, level: [x, x]), **options)
