"""What `conform` reaches, and that its report says what it has left out."""

import json
from types import SimpleNamespace

import pytest
import pywt

from support import child
from support.command import wavecert
from support.schemas import errors_in
from wavecert.oracle import InputError, conform
from wavecert.oracle.transforms.adapters.protocol import Description
from wavecert.oracle.transforms.conformance.schedule import shared_cases
from wavecert.oracle.transforms.conformance.subject import Plan, Subject
from wavecert.oracle.transforms.schemes.precision import PRECISIONS

QUICK = {"wavelet": "db2", "mode": "symmetric", "examples": 0}


def library(**functions):
    return SimpleNamespace(**{"dwt": pywt.dwt, "idwt": pywt.idwt, **functions})


def shares(op, wavelets, modes):
    names = [list(map(str, range(count))) for count in (wavelets, modes)]
    plan = Plan(Description((), ()), PRECISIONS["double"], *names, examples=1)
    return [[shared_cases(Subject(None, plan, w, m), op, 8) for w in names[0]] for m in names[1]]


@pytest.mark.parametrize(("wavelets", "modes"), [(1, 9), (5, 9), (106, 9), (40, 1)])
def test_each_mode_meets_each_length_of_the_sweep(wavelets, modes):
    for turns in shares("dwt", wavelets, modes):
        assert {case.size.shape[0] for cases in turns for case in cases} >= {*range(1, 131), 1024, 5003}


@pytest.mark.parametrize(("wavelets", "modes"), [(1, 9), (106, 9), (40, 1)])
def test_each_wavelet_meets_an_image_with_room_for_its_filters(wavelets, modes):
    for turns in zip(*shares("dwt2", wavelets, modes), strict=True):
        assert any(min(case.size.shape) >= 16 for cases in turns for case in cases)


def test_a_wavelet_that_is_chosen_alone_gets_the_whole_sweep():
    def dwt(signal, wavelet, mode):
        approx, detail = pywt.dwt(signal, wavelet, mode)
        return approx, detail * (len(signal) < 3000)

    offer = SimpleNamespace(dwt=dwt, wavelets=pywt.wavelist(kind="discrete"), modes=pywt.Modes.modes)
    example = conform(offer, wavelet="sym8", mode="zero").results[0].counterexample
    assert (len(example.signal), "it gives zeros" in example.message) == (3000, True)


def test_the_report_gives_what_the_library_was_really_sent():
    seen = []

    def wavedec(signal, wavelet, mode, level):
        if len(signal) > 100 or level > 3:
            raise NotImplementedError("too much")
        seen.append((len(signal), level))
        return pywt.wavedec(signal, wavelet, mode, level)

    report = conform(SimpleNamespace(wavedec=wavedec), **QUICK)
    longest, deepest = map(max, zip(*seen, strict=True))
    assert f"The longest signal had {longest} samples, and the deepest level was {deepest}." in str(report)
    document = report.to_dict()
    assert (document["longest_signal"], document["deepest_level"], errors_in(document)) == (longest, 3, [])


def test_a_level_that_rounding_would_hide_does_not_count_as_reached():
    levels = [
        conform(library(wavedec=pywt.wavedec), **QUICK, op="wavedec", precision=precision)
        .results[0]
        .operations["wavedec"]
        .deepest_level
        for precision in ("double", "bfloat16")
    ]
    assert levels[0] == 10
    assert 0 < levels[1] < 5


def declines(*arguments):
    raise NotImplementedError("not yet")


@pytest.mark.parametrize(
    ("functions", "options", "op", "why"),
    [
        ({"swt": pywt.swt}, {}, "swt", "tested only in periodization"),
        ({"dwt2": declines}, {}, "dwt2", "not yet"),
        ({"swt2": pywt.swt2}, {}, "swt2", "the protocol has no such operation"),
        ({"wavedec": pywt.wavedec}, {"op": "dwt"}, "wavedec", "not asked for"),
        (
            {"wavedec2": lambda x, w, level=1: pywt.wavedec2(x, w, level=level)},
            {},
            "wavedec2",
            "may not be a",
        ),
        ({"packets": lambda x, w, depth, order: [x] * depth}, {}, "packets", "may not be a function of"),
    ],
)
def test_an_operation_that_is_offered_and_not_tested_is_named(functions, options, op, why):
    report = conform(library(**functions), **QUICK, **options)
    assert report
    assert why in report.untested[op]
    for form in ("text", "html"):
        assert any(op in line and why in line for line in report.render(form).splitlines())


def test_errors_count_where_the_object_lists_the_operation():
    functions = {"packets": lambda x, w, depth, order: [x] * depth}
    (result,) = conform(library(**functions, ops=["packets"]), **QUICK).results
    assert (result.counterexample.op, result.counterexample.kind) == ("packets", "error")


@pytest.mark.parametrize(
    ("op", "passes"), [("swt2", True), ("cwt", True), ("wavdec", False), ("Wavedec", False)]
)
def test_a_name_in_ops_is_another_operation_or_a_slip(op, passes):
    def answer(request):
        return child.answer(request) | {"ops": [op]}

    report = conform(answer, wavelet="haar", mode="zero", examples=0)
    assert (report.passed, op in str(report)) == (passes, True)


def test_one_sample_is_named_where_it_is_not_sent():
    assert "one sample at any level, which is not defined in reflect" in str(
        conform(library(), **QUICK | {"mode": "reflect"})
    )
    assert "one sample" not in str(conform(library(), **QUICK))


def test_a_least_length_holds_at_every_level_and_is_reported():
    def dwt(signal, wavelet, mode):
        assert len(signal) >= 50
        return pywt.dwt(signal, wavelet, mode)

    def wavedec(signal, wavelet, mode, level):
        approx, detail = dwt(signal, wavelet, mode)
        return [*(wavedec(approx, wavelet, mode, level - 1) if level > 1 else [approx]), detail]

    assert not conform(library(dwt=dwt, wavedec=wavedec), **QUICK)
    report = conform(library(dwt=dwt, wavedec=wavedec, min_length=50), **QUICK)
    assert (report.passed, report.results[0].operations["wavedec"].deepest_level > 3) == (True, True)
    assert "signals of fewer than 50 samples" in str(report)


def test_a_broken_dwt_hides_no_other_operation():
    def broken(*arguments):
        raise RuntimeError

    functions = library(dwt=broken, wavedec=pywt.wavedec, dwt2=lambda x, w, m: pywt.dwt2(-x, w, m))
    (result,) = conform(functions, **QUICK | {"wavelet": "sym4"}).results
    verdicts = {op: each.verdict for op, each in result.operations.items()}
    assert verdicts == {"dwt": "faulty", "idwt": "conforms", "wavedec": "conforms", "dwt2": "faulty"}


def test_a_function_that_overwrites_its_input_gets_a_warning():
    def dwt(signal, wavelet, mode):
        bands = pywt.dwt(signal, wavelet, mode)
        signal[:] = 0
        return bands

    report, strict = (conform(dwt, **QUICK, strict=each) for each in (False, True))
    assert [each["code"] for each in report.to_dict()["results"][0]["warnings"]] == ["input-overwritten"]
    assert (bool(report), bool(strict), "<failure" in strict.render("junit")) == (True, False, True)
    assert conform(pywt.dwt, **QUICK, strict=True)


def test_the_report_does_not_depend_on_the_processes(monkeypatch):
    monkeypatch.setattr("wavecert.oracle.base.workers.HEAD_START", 0)
    call = "conform", "--library", "pywt", "--wavelet", "db2", "--wavelet", "sym4", "--mode", "zero"
    call += "--op", "wavedec", "--op", "dwt", "--digits", "14", "--examples", "0", "--format", "json"
    one, two = (wavecert(*call, "--jobs", jobs) for jobs in (1, 2))
    assert one == two
    assert [each["verdict"] for each in json.loads(one[1])["results"]] == ["conforms", "imprecise"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"jobs": 2}, "cannot pass between processes"),
        ({"op": "fft"}, "op"),
        ({"op": "wavedec"}, "offers no op 'wavedec'"),
        ({"min_length": 0}, "min_length"),
        ({"min_length": 10**6}, "2048"),
    ],
)
def test_unusable_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        conform(library(), **QUICK, **options)


@pytest.mark.parametrize(("left", "wavelet"), [(0, "db2"), (0, "bior4.4"), (1, "sym4"), (2, "haar")])
def test_a_library_that_only_goes_to_full_depth_is_tested(left, wavelet):
    def wavedec(signal, wavelet, mode, level):
        if len(signal) != 1 << level + left:
            raise NotImplementedError("only to full depth")
        return pywt.wavedec(signal, wavelet, mode, level)

    def wrong(signal, wavelet, mode, level):
        approx, *details = wavedec(signal, wavelet, mode, level)
        return [approx * (1 + (level == 4)), *details]

    options = {"wavelet": wavelet, "mode": "periodization"}
    (result,) = conform(SimpleNamespace(wavedec=wavedec, waverec=pywt.waverec), **options).results
    assert (result.verdict, result.operations["wavedec"].deepest_level > 5) == ("conforms", True)
    assert not conform(SimpleNamespace(wavedec=wrong), **options)


def test_a_forward_that_declines_everything_does_not_excuse_its_inverse():
    def idwt2(coeffs, wavelet, mode):
        image = pywt.idwt2(coeffs, wavelet, mode)
        return image * (len(image) < 8)

    (result,) = conform(library(dwt2=declines, idwt2=idwt2), **QUICK).results
    assert [each.op for each in result.counterexamples] == ["idwt2"]


@pytest.mark.parametrize(
    "functions",
    [
        {"swt": lambda *given: pywt.swt(*given), "iswt": lambda *given: pywt.iswt(*given)},
        {"swt": lambda x, w, mode, level: pywt.swt(x, w, level), "iswt": lambda c, w, mode: pywt.iswt(c, w)},
        {"packets": lambda x, w, mode, level: {"a": x}},
    ],
)
def test_a_function_of_the_same_name_and_another_form_fails_no_run(functions):
    report = conform(library(**functions), **QUICK | {"mode": "periodization"})
    assert (report.passed, set(report.untested)) == (True, set(functions))


@pytest.mark.parametrize(
    ("op", "function"),
    [
        ("waverec", lambda c, w, m: pywt.waverec(c, w, m) * c[-1].any()),
        ("idwt2", lambda c, w, m: pywt.idwt2(c, w, m) * c[1][2].any()),
        ("wavedec2", lambda x, w, m, level: pywt.wavedec2(x / abs(x).max() * abs(x).max(), w, m, level)),
        ("wavedec", lambda x, w, m, level: pywt.wavedec(x * (abs(x) > 1e-12), w, m, level)),
    ],
)
def test_every_operation_meets_zeros_and_tiny_values(op, function):
    (result,) = conform(library(**{op: function}), **QUICK | {"wavelet": "sym8"}).results
    assert [each.op for each in result.counterexamples] == [op]


def test_a_small_error_at_one_size_is_not_put_down_to_precision():
    def dwt(signal, wavelet, mode):
        return pywt.dwt(signal * (1 + 1e-8 * (len(signal) in (9, 10, 11))), wavelet, mode)

    example = conform(dwt, **QUICK).results[0].counterexample
    assert (example.kind, len(example.signal)) == ("value", 9)


def test_a_large_counterexample_is_shown_where_it_is_wrong():
    def dwt2(image, wavelet, mode):
        approx, details = pywt.dwt2(image, wavelet, mode)
        approx[110:] = 0
        return approx, details

    report = conform(library(dwt2=dwt2), **QUICK, op="dwt2")
    assert "coeffs at [0][110]: " in str(report)
    assert "shape     219x1\n" in str(report)  # the least height with 111 rows of coefficients
    assert "coeffs[0][110][0]" in report.render("html")
