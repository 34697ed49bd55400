"""`explain`, on outputs of PyWavelets and of plain transforms. Each call that it shows is run."""

import io
import json
import subprocess
import sys
from pathlib import Path

import numpy
import pytest
import pywt

from support.command import wavecert
from support.schemas import errors_in
from support.transforms import Deep, Jpeg2000
from wavecert.oracle import InputError, explain
from wavecert.oracle.transforms.explaining.wavelets import NAMES, filters_of, table_error

pytestmark = pytest.mark.filterwarnings("ignore:Level value")

ROOT = Path(__file__).parents[2]
TEXTBOOK = ROOT / "docs/examples/textbook_d4.txt"
ROOT_TWO = 2**0.5
# Most tests try only these, since a search of all takes a third of a second.
FEW = ["haar", "db2", "db3", "sym4", "coif1", "bior2.2", "bior4.4"]


def integers(size, seed=0):
    return numpy.random.default_rng(seed).integers(-40, 100, size).astype(float)


def printed(signal, coeffs, form=".6f"):
    level = len(coeffs) - 1
    names = ["cA", "cD"] if level == 1 else [f"cA{level}", *(f"cD{j}" for j in range(level, 0, -1))]
    bands = {name: [format(float(x), form) for x in band] for name, band in zip(names, coeffs, strict=True)}
    return {"signal": signal, **bands}


def run(reading, signal):
    names = {"np": numpy, "pywt": pywt, "signal": numpy.array(signal, float)}
    exec(reading.call.code, names)
    return names


def explained(output, tolerance=5.01e-7, **options):
    """The readings, after PyWavelets has shown that each gives the output."""
    report = explain(output, **{"wavelet": FEW} | options)
    assert report, str(report)
    for reading in report.results:
        names = run(reading, output["signal"])
        for name in report.bands:
            assert names[name] == pytest.approx(numpy.array(output[name], float), abs=tolerance), reading
    return report.results


def pairs(readings):
    return {(each.wavelet, each.mode) for each in readings}


def test_the_wavelets_are_those_of_pywavelets_within_the_errors_of_tables():
    assert sorted(NAMES) == sorted(pywt.wavelist(kind="discrete"))
    for name in NAMES:
        for ours, theirs in zip(filters_of(name).analysis, pywt.Wavelet(name).filter_bank, strict=False):
            assert abs(ours[::-1] - theirs).sum() < table_error(name)


@pytest.mark.parametrize("mode", pywt.Modes.modes)
@pytest.mark.parametrize(("name", "size", "level"), [("db3", 13, 1), ("bior4.4", 22, 3)])
def test_pywavelets_own_output(name, size, level, mode):
    signal = integers(size)
    first, *_ = explained(printed(signal, pywt.wavedec(signal, name, mode, level)))
    assert (first.wavelet, first.mode, first.as_pywavelets) == (name, mode, True)
    assert (first.agreement.digits, first.call.code.count("\n")) == (None, 0)


def test_aliases_and_modes_that_cannot_be_told_apart_are_all_listed():
    signal = integers(16)
    readings = explained(printed(signal, pywt.dwt(signal, "haar", "smooth")), wavelet=None)
    assert pairs(readings) == {
        (x, m) for x in ("haar", "db1", "bior1.1", "rbio1.1") for m in pywt.Modes.modes
    }


@pytest.mark.parametrize("name", ["coif17", "sym20"])
def test_long_filters_among_all_wavelets(name):
    signal = numpy.random.default_rng(1).normal(size=64)
    readings = explained(printed(signal, pywt.dwt(signal, name, "periodization"), ""), 1e-9, wavelet=None)
    assert {each.wavelet for each in readings} == {name}
    assert readings[0].as_pywavelets


@pytest.mark.parametrize("seed", range(24))
def test_other_conventions(seed):
    random = numpy.random.default_rng(seed)
    name, mode = FEW[seed % 7], ["zero", "symmetric", "reflect", "periodization", "antireflect"][seed % 5]
    low, high = [(1, 1), (ROOT_TWO, ROOT_TWO), (1 / ROOT_TWO,) * 2, (1 / ROOT_TWO, ROOT_TWO)][seed % 4]
    lag, more, mirrored, negated = map(int, random.integers(0, [3, 2, 2, 2]))
    plain = Deep(lag=lag, more=more, mirrored=mirrored, gains=(low, high * (-1) ** negated))
    signal = integers(random.integers(9, 40), seed)
    readings = explained(printed(signal, plain.wavedec(signal, name, mode, 1 + seed % 3)))
    (own,) = (each for each in readings if (each.wavelet, each.mode) == (name, mode))
    assert ROOT_TWO**own.convention.approx.scale == pytest.approx(low)
    if name.startswith(("db", "sym", "coif")):
        assert (own.convention.reversed, own.convention.detail.sign) == (mirrored, (-1) ** negated)


def test_the_textbook_matrix():
    first = explain(TEXTBOOK, wavelet=FEW).results[0]
    assert (first.wavelet, first.mode, first.description) == ("db2", "periodization", "phase F-1")
    assert first.call.code == 'cA, cD = pywt.dwt(np.roll(signal, -1), "db2", mode="periodization")'


def test_a_port_that_wraps_around_and_correlates_with_dec_lo():
    signal, low = integers(32), numpy.array(pywt.Wavelet("sym4").dec_lo)
    windows = signal[(numpy.arange(0, 32, 2)[:, None] + numpy.arange(8)) % 32]
    first, *_ = explained(printed(signal, [windows @ low, windows @ (low[::-1] * (-1) ** numpy.arange(8))]))
    assert (first.wavelet, first.description) == ("sym4", "filters reversed; phase F-1; detail negated")


def test_jpeg_2000_without_rounding_on_an_odd_length():
    signal = integers(11)
    first, *_ = explained(printed(signal, Jpeg2000().dwt(signal.copy(), "", "")))
    assert (first.wavelet, first.mode, first.convention.detail.scale) == ("bior2.2", "reflect", 1)


@pytest.mark.parametrize("level", [1, 2])
def test_a_doubled_signal_and_exchanged_bands(level):
    signal = integers(12)
    coeffs = pywt.wavedec(numpy.r_[signal, signal[::-1]], "db3", "periodization", level)
    assert explained(printed(signal, coeffs))[0].convention.doubled
    first, *_ = explained(printed(signal, pywt.wavedec(signal, "db2", "zero", level)[::-1]))
    assert (first.wavelet, first.mode, first.exchanged, first.as_pywavelets) == ("db2", "zero", True, False)


@pytest.mark.parametrize("band", ["cA3", "cD2", "cD1"])
def test_one_band_alone(band):
    signal = integers(40)
    values = printed(signal, pywt.wavedec(signal, "coif1", "reflect", 3))[band]
    assert pairs(explained({"signal": signal, band.rstrip("1"): values})) == {("coif1", "reflect")}


def test_the_stationary_transform():
    signal = integers(16)
    first, *_ = explained(printed(signal, pywt.swt(signal, "db2", 3, trim_approx=True)))
    assert (first.wavelet, first.description) == ("db2", "undecimated, as PyWavelets' swt")


@pytest.mark.parametrize("name", ["haar", "sym4"])
def test_a_modwt_of_any_length(name):
    signal = smooth = integers(14)
    coeffs, filters = [], pywt.Wavelet(name).filter_bank[2:]
    for step in (1, 2):
        smooth, detail = (
            sum(x * numpy.roll(smooth, step * j) for j, x in enumerate(f)) / ROOT_TWO for f in filters
        )
        coeffs.insert(0, detail)
    first, *_ = explained(printed(signal, [smooth, *coeffs]))
    assert (first.wavelet, first.description) == (name, "undecimated, as Percival and Walden's MODWT")


def reversible(signal):
    """JPEG 2000's 5/3, as its standard writes it."""
    x = numpy.pad(signal.astype(int), 2, mode="reflect")
    detail = x[1:-1:2] - (x[:-2:2] + x[2::2]) // 2
    detail = numpy.append(detail, detail[-1])[: (len(signal) + 1) // 2 + 1]
    return signal[::2] + (detail[:-1] + detail[1:] + 2) // 4, detail[1 : 1 + len(signal) // 2]


@pytest.mark.parametrize("size", [15, 16])
def test_the_reversible_ladder(size):
    signal = integers(size)
    approx, detail = reversible(signal)
    report = explain({"signal": signal, "approx": approx, "detail": detail}, wavelet=FEW)
    first = report.results[0]
    assert (first.wavelet, first.mode, first.ladder, first.call.reproduces) == (
        "bior2.2",
        "reflect",
        "jpeg2000",
        False,
    )
    assert run(first, signal)["cA"] == pytest.approx(approx, abs=1)
    assert run(first, signal)["cD"] == pytest.approx(detail, abs=1)
    assert errors_in(report.to_dict()) == []
    detail[3] += 1
    nearest = explain({"signal": signal, "approx": approx, "detail": detail}, wavelet=FEW).nearest
    assert (nearest.reading.ladder, nearest.kind, nearest.differences[0].index) == ("jpeg2000", "value", 3)


@pytest.mark.parametrize(
    ("name", "kind", "cause", "digits"),
    [
        ("db3", "float64", "double", range(14, 17)),
        ("sym4", "float64", "taps", range(11, 14)),
        ("dmey", "float64", "taps", range(2, 5)),
        ("db3", "float32", "single", range(6, 9)),
    ],
)
def test_seventeen_digits_of_which_fewer_are_right(name, kind, cause, digits):
    signal = numpy.random.default_rng(2).normal(size=32)
    output = printed(signal, pywt.wavedec(signal.astype(kind), name, level=2), ".17g")
    agreement = explained(output, 1e-5, wavelet=[*FEW, "dmey"])[0].agreement
    assert (agreement.causes, agreement.digits in digits) == ((cause,), True)
    assert f"agrees to {agreement.digits} digits" in agreement.reason


@pytest.mark.parametrize("seed", range(6))
def test_a_signal_that_is_rounded_like_its_bands(seed):
    signal = numpy.random.default_rng(seed).random(8 << seed % 3)
    output = printed(signal.round(4), pywt.dwt(signal, FEW[seed]), ".4f")
    assert (FEW[seed], "symmetric") in pairs(explained(output, 2e-4))


def test_a_typed_signal_is_exact_and_counts_as_rounded_only_with_a_warning():
    typed = numpy.array([0.5, 1.25, 3.1, 2.2, -0.7, 4.5, 1.9, 0.3])
    assert explained(printed(typed, pywt.dwt(typed, "db2")))[0].agreement.causes == ()
    hidden = typed + numpy.random.default_rng(0).uniform(-0.005, 0.005, 8)
    agreement = explained(printed(typed, pywt.dwt(hidden, "db2")), 0.01)[0].agreement
    assert agreement.causes == ("signal",)
    assert "Warning" in agreement.reason
    assert "If it is exact as given, this reading does not fit: it misses 10 of 10" in agreement.reason


def test_errors_that_no_one_rounded_signal_makes():
    signal = numpy.random.default_rng(3).normal(size=8).round(2)
    # Haar's cA + cD is sqrt(2) times a sample, so both cannot be off by most of their own bound.
    assert not explain(printed(signal, numpy.array(pywt.dwt(signal, "haar")) + 0.006), wavelet=FEW)
    signal = numpy.random.default_rng(3).normal(size=16)
    output = printed(signal.round(2), pywt.dwt(signal, "db3", "zero"), ".4f")
    assert explained(output, 0.01)
    output["cA"][4] = f"{pywt.dwt(signal.round(2), 'db3', 'zero')[0][4] + 0.008:.4f}"
    assert not explain(output, wavelet=FEW)


def test_a_typo_that_only_the_other_values_betray():
    signal = numpy.random.default_rng(21).normal(size=8)
    output = printed(signal.round(4), pywt.dwt(signal, "db4"), ".4f")
    output["cA"][3] = f"{float(output['cA'][3]) + 2e-4:.4f}"
    assert abs(float(output["cA"][3]) - pywt.dwt(signal.round(4), "db4")[0][3]) < 1.4e-4  # its own bound
    (difference,) = explain(output, wavelet="db4").nearest.differences
    assert (difference.band, difference.index) == ("cA", 3)


@pytest.mark.parametrize("seed", range(9))
def test_a_rounded_signal_is_never_found_contradictory(seed):
    random, mode = numpy.random.default_rng(seed), pywt.Modes.modes[seed]
    typed = random.normal(size=12).round(3)
    hidden = typed + random.choice([-0.000499, 0.000499], 12)
    output = printed(typed, pywt.wavedec(hidden, "db3", mode, 2), ".12f")
    assert ("db3", mode) in pairs(explained(output, 0.1, wavelet="db3"))


@pytest.mark.parametrize("form", ["{:.8f}".format, str])
def test_one_value_that_is_not_of_single_precision_among_those_that_are(form):
    signal = integers(16)
    approx, detail = pywt.dwt(signal.astype("float32"), "db2")
    output = {"signal": signal, "cA": list(map(form, approx)), "cD": list(map(form, detail))}
    assert explained(output, 1e-4, wavelet="db2")[0].agreement.causes == ("single",)
    if form is not str:
        output["cA"][2] = form(float(approx[2]) + 3e-8)
        (difference,) = explain(output, wavelet="db2").nearest.differences
        assert (difference.band, difference.index) == ("cA", 2)


def test_dmey_does_not_stand_in_for_a_plainer_wavelet_on_a_ramp():
    signal, names = numpy.arange(1.0, 9), ["bior4.4", "dmey"]
    output = printed(signal, pywt.dwt(signal, "bior4.4", "antireflect"), ".3f")
    assert {each.wavelet for each in explained(output, 5.01e-4, wavelet=names)} == {"bior4.4"}
    output = printed(signal / 10, pywt.dwt(signal / 10, "bior4.4", "smooth"), ".4f")
    output["cA"][-1] = f"{float(output['cA'][-1]) + 2e-4:.4f}"
    nearest = explain(output, wavelet=names).nearest
    assert (nearest.reading.wavelet, nearest.kind) == ("bior4.4", "value")


@pytest.mark.parametrize("seed", range(20))
def test_one_wrong_digit_is_not_explained_and_is_found(seed):
    name, (decimals, place) = FEW[seed % 7], [(4, 4), (6, 6), (8, 8), (8, 2), (15, 8)][seed % 5]
    signal = numpy.random.default_rng(seed).normal(size=16).round(2) if seed % 2 else integers(16, seed)
    output = printed(signal, pywt.dwt(signal, name, pywt.Modes.modes[seed % 9]), f".{decimals}f")
    right, index = output["cD"][seed % 8], seed % 8
    output["cD"][index] = f"{float(right) + 10**-place:.{decimals}f}"
    report = explain(output, wavelet=FEW)
    (difference,) = report.nearest.differences
    assert (bool(report), report.results, report.nearest.kind) == (False, (), "value")
    assert (report.nearest.reading.wavelet, difference.band, difference.index) == (name, "cD", index)
    assert float(difference.expected) == pytest.approx(float(right), abs=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_random_bands_are_not_explained(seed):
    random = numpy.random.default_rng(seed)
    report = explain(printed(random.normal(size=8), random.normal(size=(2, 4 + seed)), f".{2 + seed}f"))
    assert (report.results, report.nearest.kind) == ((), "unrelated")


def test_the_nearest_says_what_differs():
    signal = integers(24)
    approx, detail = pywt.dwt(signal, "db3")
    short = pywt.Wavelet(filter_bank=numpy.round(pywt.Wavelet("db3").filter_bank, 4))
    outputs = {
        "ends": [band[2:-2] for band in pywt.dwt(numpy.pad(signal, 4, mode="mean"), "db3")],
        "band": [approx, integers(14, 5)],
        "scale": [approx / 24, detail * 3],
        "digits": pywt.dwt(signal, short),
        "cut": [numpy.trunc(band * 1e6) / 1e6 for band in (approx, detail)],
    }
    for kind, coeffs in outputs.items():
        nearest = explain(printed(signal, coeffs), wavelet=FEW).nearest
        assert nearest
        assert (nearest.reading.wavelet, nearest.kind) == ("db3", kind)


@pytest.mark.parametrize(
    ("signal", "approx", "detail"),
    [
        ([0] * 8, [0.0] * 4, [0.0] * 4),
        ([1] * 8, [1.41421356] * 4, [0.0] * 4),
        ([1, 2, 3, 4], [2, 5], [-1, -1]),
        (range(8), None, [0.0] * 5),
        ([0.1, 0.3, 0.2, 0.1], [0.3, 0.2], [-0.1, 0.1]),
    ],
)
def test_too_few_digits(signal, approx, detail):
    with pytest.raises(InputError, match="too few digits to tell wavelets apart"):
        explain({"signal": signal, "approx": approx, "detail": detail})


def test_few_digits_tell_if_they_are_exact():
    first, *_ = explained({"signal": [9, 7, 3, 5], "cA": [8, 4], "cD": [1, -1]}, wavelet=None)
    assert (first.wavelet, first.description) == ("haar", "scaled by 1/sqrt(2)")


@pytest.mark.parametrize(("approx", "detail"), [(5, 4), (2, 2), (90, 90)])
def test_impossible_lengths(approx, detail):
    with pytest.raises(InputError, match="lengths of the bands are impossible for a signal of 8 samples"):
        explain({"signal": integers(8), "approx": integers(approx), "detail": integers(detail)})


def test_narrowing():
    assert pairs(explain(TEXTBOOK, wavelet="SYM2", mode="periodic").results) == {("sym2", "periodic")}
    assert not explain(TEXTBOOK, wavelet="db2", mode="zero")
    for options, message in (({"wavelet": "db99"}, "unknown wavelet"), ({"mode": "wrap"}, "unknown mode")):
        with pytest.raises(InputError, match=message):
            explain(TEXTBOOK, **options)
    with pytest.raises(InputError, match="impossible for these wavelets"):
        explain(printed(integers(8), pywt.dwt(integers(8), "db8")), wavelet="haar")


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXTBOOK.read_bytes())))
    code, output, _ = wavecert("explain", "-", "--wavelet", "db2")
    assert (code, output.splitlines()[0]) == (0, "EXPLAINED  <stdin>: signal (8), cA (4), cD (4)")
    path = tmp_path / "a\x1b[2J.txt"
    path.write_text(TEXTBOOK.read_text().replace("[3, 7", "[3, 8"))
    code, output, _ = wavecert("explain", path, "--wavelet", "db2")
    assert (code, output.startswith("NOT EXPLAINED"), "\x1b" in output) == (1, True, False)
    options = "--wavelet", "db2", "--exit-zero", "--format", "json", "-o"
    assert wavecert("explain", path, *options, tmp_path / "out.json")[:2] == (0, "")
    document = json.loads((tmp_path / "out.json").read_text())
    assert (errors_in(document), document["passed"]) == ([], False)
    assert wavecert("explain", path, *options, path)[0] == 2


def test_pywavelets_is_not_imported():
    script = "import sys, wavecert.oracle as o; o.explain(sys.argv[1], mode='zero'); print(*sys.modules)"
    assert "pywt" not in subprocess.check_output([sys.executable, "-c", script, TEXTBOOK], text=True).split()


def test_the_stored_document_is_still_written():
    stored = json.loads((ROOT / "tests/samples/explanation-v1.json").read_text())
    assert errors_in(stored) == []
    written = explain(TEXTBOOK, mode="periodization").to_dict()
    assert written["results"] == stored["results"]
