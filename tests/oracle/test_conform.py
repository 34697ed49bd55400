"""Implementations that are right in other conventions must pass, and broken ones must not."""

from types import SimpleNamespace

import numpy
import pytest
import pywt

from support.strangers import lattice
from support.transforms import ByFourier, Deep, InSingle, Jpeg2000, Plain, altered
from wavecert.oracle.jobs.conforming import conform
from wavecert.oracle.transforms.schemes.convention_text import described

ROOT2 = 2**0.5
BOTH = ("zero", "periodization")


def forward(change):
    """`change` maps the right bands, and the signal, to others."""
    return altered(dwt=lambda right, x, w, m: change(*right(x, w, m), x))


def backward(change):
    return altered(idwt=lambda right, a, d, w, m: change(right(a, d, w, m)))


def with_bank(change):
    return altered(Plain, bank=lambda right, w: change(right(w)))


def extending(change):
    return altered(extend=change)


RIGHT = {
    "plain": (Deep(("haar", "bior3.1"), ("constant", "antireflect", "periodic")), "as PyWavelets"),
    "by FFT": (ByFourier(("coif1",), BOTH), "as PyWavelets"),
    "single, and says so": (InSingle(("db3",), BOTH, precision="single"), "as PyWavelets"),
    "other phase": (
        Deep(modes=("symmetric",), lag=1),
        "phase 0; length floor((N+F)/2); the inverse returns N+1",
    ),
    "two more leading": (Deep(modes=("symmetric",), lag=2), "phase -1; length floor((N+F+1)/2)"),
    "one more trailing": (Deep(modes=("reflect",), more=2), "length floor((N+F+1)/2)"),
    "rounds up": (Deep(modes=("reflect",), more=1), "length floor((N+F)/2); the inverse returns N+2"),
    "rotated": (Deep(("db3",), ("periodization",), lag=-2), "phase F-1"),
    "mirrored": (Deep(("sym4",), BOTH, mirrored=True), "filters reversed"),
    "detail negated": (Deep(("haar", "bior2.2"), BOTH, gains=(1, -1)), "detail negated"),
    "averages": (Deep(modes=BOTH, gains=(1 / ROOT2, 1 / ROOT2)), "scaled by 1/sqrt(2)"),
    "lifting": (Jpeg2000(), "detail negated; approx scaled by 1/sqrt(2); detail scaled by sqrt(2)"),
}


@pytest.mark.parametrize(("implementation", "words"), RIGHT.values(), ids=RIGHT)
def test_a_convention_is_reported_and_raises_no_alarm(implementation, words):
    report = conform(implementation, mode=implementation.modes[0])
    assert report, str(report)
    report = conform(implementation, examples=0)
    assert report, str(report)
    for result in report.results:
        assert result.verdict == "conforms"
        assert words in described(result.convention, result.mode)
        assert result.cases["dwt"] > 50
        assert result.cases["idwt"] > 50


@pytest.mark.parametrize(("implementation", "words"), RIGHT.values(), ids=RIGHT)
def test_on_request_only_pywavelets_convention_passes(implementation, words):
    report = conform(implementation, convention="pywt", examples=0, mode=implementation.modes[0])
    assert report.passed == (words == "as PyWavelets")
    assert report.passed or report.results[0].counterexample.kind == "convention"


def swapped_modes(**swaps):
    return extending(lambda right, x, width, m: right(x, width, swaps.get(m, m)))


def right_end_only(right, x, width, mode):
    return numpy.concatenate([right(x, width, mode)[:-width], right(x, width, "reflect")[-width:]])


def one_fold(right, x, width, mode):
    return numpy.pad(right(x, min(width, len(x)), mode), width - min(width, len(x)))


def in_one_mode(right, wavelet, mode):
    return [taps * (-1 if i % 2 and mode == "reflect" else 1) for i, taps in enumerate(right(wavelet, mode))]


def stale():
    last = [0.0]

    def change(approx, detail, signal):
        approx[-1] += 1e-3 * last[0]
        last[0] = signal[0]
        return approx, detail

    return forward(change)


def typo(bank):
    return [numpy.where(abs(abs(taps) - 0.2241) < 1e-4, taps * (1 + 1e-7), taps) for taps in bank]


# The implementation, its mode, and the operation, kind and size of the smallest counterexample.
BROKEN = {
    "mirror off by one": (swapped_modes(symmetric="reflect")(), "symmetric", "dwt", "mode", 2),
    "reflect repeats the end": (swapped_modes(reflect="symmetric")(), "reflect", "dwt", "mode", 2),
    "zero wraps": (swapped_modes(zero="periodic")(), "zero", "dwt", "mode", 1),
    "right end off by one": (extending(right_end_only)(), "symmetric", "dwt", "value", 2),
    "folds only once": (extending(one_fold)(("db4",)), "symmetric", "dwt", "value", 1),
    "odd signals get a zero": (
        extending(lambda right, x, width, m: right(numpy.append(x, [0] * (len(x) % 2)), width, m))(),
        *("periodization", "dwt", "value", 1),
    ),
    "odd signals lose a sample": (
        altered(dwt=lambda right, x, w, m: right(x[: max(len(x) // 2 * 2, 1)], w, m))(),
        *("symmetric", "dwt", "convention", 3),
    ),
    "last coefficient dropped": (Deep(more=-1), "zero", "dwt", "convention", 1),
    "first coefficient dropped": (Deep(lag=-2), "symmetric", "dwt", "convention", 1),
    "other phase, same length": (Deep(lag=1, more=-1), "symmetric", "dwt", "convention", 2),
    "periodization is periodic": (
        altered(dwt=lambda right, x, w, m: right(x, w, "periodic"))(),
        *("periodization", "dwt", "convention", 1),
    ),
    "only length 7": (forward(lambda a, d, x: (a, d * (1 - (len(x) == 7))))(), "zero", "dwt", "value", 7),
    "only past 200": (forward(lambda a, d, x: (a * (1 - (len(x) > 200)), d))(), "zero", "dwt", "value", 201),
    "small details are cut": (
        forward(lambda a, d, x: (a, numpy.where(abs(d) < 1e-12, 0, d)))(),
        *("zero", "dwt", "value", 1),
    ),
    "clips": (forward(lambda a, d, x: (a.clip(-1e6, 1e6), d))(), "zero", "dwt", "value", 1),
    "not finite on zeros": (
        forward(lambda a, d, x: (a if x.any() else a + numpy.nan, d))(),
        *("zero", "dwt", "value", 1),
    ),
    "remembers the last call": (stale()(), "zero", "dwt", "value", 1),
    "raises on short signals": (
        forward(lambda a, d, x: (a, d) if len(x) >= 4 else 1 / 0)(),
        *("zero", "dwt", "error", 1),
    ),
    "raises on long signals": (
        forward(lambda a, d, x: (a, d) if len(x) < 20 else 1 / 0)(lag=1),
        *("zero", "dwt", "error", 20),
    ),
    "single precision inside": (InSingle(), "symmetric", "dwt", "precision", 1),
    "forward alone negates": (forward(lambda a, d, x: (a, -d))(), "zero", "dwt", "convention", 1),
    "forward alone is rotated": (
        forward(lambda a, d, x: (numpy.roll(a, 1), numpy.roll(d, 1)))(),
        *("periodization", "dwt", "convention", 3),
    ),
    "inverse is late": (backward(lambda y: numpy.roll(y, 1))(), "periodization", "idwt", "taps", 1),
    "inverse is doubled": (backward(lambda y: 2 * y)(), "zero", "idwt", "taps", 1),
    "inverse is short": (backward(lambda y: y[:-1])(), "symmetric", "idwt", "convention", 1),
    "inverse appends a zero": (backward(lambda y: numpy.append(y, 0))(), "symmetric", "idwt", "value", 1),
    "inverse spoils its first": (backward(lambda y: numpy.append(0, y[1:]))(), "zero", "idwt", "value", 1),
    "level 2 pads with zeros": (
        altered(mode_at=lambda right, depth, m: "zero" if depth == 1 else m)(),
        *("symmetric", "wavedec", "value", 1),
    ),
    "levels trim the wrong end": (
        altered(trimmed=lambda right, a, count: a[-count:])(),
        *("zero", "waverec", "value", 3),
    ),
    "image bands swapped": (
        altered(dwt2=lambda right, *given: (lambda a, d: (a, (d[1], d[0], d[2])))(*right(*given)))(),
        *("zero", "dwt2", "value", 1),
    ),
    "image comes back transposed": (
        altered(idwt2=lambda right, *given: right(*given).T)(),
        *("zero", "idwt2", "value", 1),
    ),
    "lifting back wraps round": (
        altered(Jpeg2000, idwt=lambda right, a, d, w, m: right(a, numpy.append(d[:-1], d[0]), w, m))(),
        *("reflect", "idwt", "value", 4),
    ),
    # In the rest, the round trip is perfect.
    "gains cancel": (Deep(gains=(1.01, 1.01)), "zero", "dwt", "taps", 1),
    "a factor 2 cancels": (Deep(gains=(1, 2)), "zero", "dwt", "taps", 1),
    "bands swapped both ways": (
        with_bank(lambda f: [f[1], f[0], f[3], f[2]])(("db3",)),
        "zero",
        "dwt",
        "taps",
        1,
    ),
    "haar's bands swapped": (
        with_bank(lambda f: [f[1], f[0], f[3], f[2]])(("haar",)),
        *("zero", "dwt", "taps", 2),
    ),
    "sign in one mode": (altered(filters=in_one_mode)(), "reflect", "dwt", "convention", 2),
    "sym4 as db4": (altered(bank=lambda right, w: right("sym4"))(("db4",)), "zero", "dwt", "taps", 1),
    "rbio as bior": (altered(bank=lambda right, w: right("rbio4.4"))(("bior4.4",)), "zero", "dwt", "taps", 1),
    "a mistyped tap": (with_bank(typo)(), "zero", "dwt", "taps", 1),
}


@pytest.mark.parametrize(("implementation", "mode", "op", "kind", "size"), BROKEN.values(), ids=BROKEN)
def test_a_fault_is_caught_with_a_smallest_counterexample(implementation, mode, op, kind, size):
    report = conform(implementation, mode=mode, examples=0)
    (result,) = report.results
    example = result.counterexample
    assert (report.passed, result.verdict) == (False, "faulty")
    assert (example.op, example.kind, numpy.size(example.signal)) == (op, kind, size), str(report)
    assert kind == "error" or example.found != example.expected


def test_the_expected_values_are_pywavelets():
    (result,) = conform(swapped_modes(symmetric="reflect")(), mode="symmetric").results
    example = result.counterexample
    assert (example.signal, example.message) == (["1", "0"], "dwt: it does what PyWavelets calls reflect")
    expected = numpy.array([example.expected["approx"], example.expected["detail"]], float)
    assert expected == pytest.approx(numpy.array(pywt.dwt([1, 0], "db2", "symmetric")), abs=1e-15)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("odd signals get a zero", "only for odd lengths"),
        ("folds only once", "only for signals shorter than the filter"),
        ("level 2 pads with zeros", "only at level 2 and deeper"),
        ("only length 7", "only for signals of length 7"),
        ("inverse is late", "lowpass is shifted by 1"),
        ("gains cancel", "1.01 times"),
        ("sym4 as db4", "called db4, and is sym4"),
    ],
)
def test_the_reason_says_what_is_wrong(name, words):
    implementation, mode, *_ = BROKEN[name]
    assert words in conform(implementation, mode=mode, examples=0).results[0].reason


def test_a_long_counterexample_is_shown_where_it_goes_wrong():
    wrong = forward(lambda a, d, x: (a, numpy.append(d[:-1], d[-1] * (len(x) != 39))))()
    text = str(conform(wrong, mode="zero", examples=0))
    assert "signal [from index 31: 0, 0, 0, 0, 0, 0, 0, 1, ... 39 in all]" in text
    assert text.count("detail [from index 13: ") == 2


def test_forward_and_inverse_are_judged_apart():
    both = altered(
        swapped_modes(zero="periodic"), idwt=lambda right, *given: numpy.append(0, right(*given)[1:])
    )
    (result,) = conform(both(), mode="zero", op=["dwt", "idwt"]).results
    assert [each.op for each in result.counterexamples] == ["dwt", "idwt"]


@pytest.mark.parametrize("wavelet", ["haar", "db2", "db4", "bior4.4"])
@pytest.mark.parametrize(
    "cut", [lambda taps: taps.round(7), lambda taps: taps.astype("float32").astype(float)]
)
def test_imprecise_taps_are_told_from_a_wrong_algorithm(wavelet, cut):
    implementation = with_bank(lambda bank: list(map(cut, bank)))((wavelet,), ("symmetric",))
    (result,) = conform(implementation, examples=0).results
    assert (result.verdict, result.passed, result.counterexample.kind) == ("imprecise", False, "taps")
    assert conform(implementation, digits=7, examples=0)


def test_more_digits_can_be_asked_of_the_taps():
    report = conform(library="pywt", wavelet="sym4", mode="zero", examples=0)
    assert report
    assert "its own taps, which are right to only 12 decimal places" in report.results[0].reason
    assert "Imprecise taps pass in 1 wavelet" in str(report)
    assert conform(library="pywt", wavelet="sym4", mode="zero", digits=14).results[0].verdict == "imprecise"


def stranger(taps):
    return altered(bank=lambda right, name: [numpy.array(f) for f in pywt.orthogonal_filter_bank(taps)])


def test_a_bank_outside_the_catalogue_is_held_to_its_own_filters():
    taps = numpy.array(lattice([0.3, 0.9], 17), float)
    assert conform(stranger(taps)(("mine",), ("symmetric",), lag=1))
    assert not conform(stranger(numpy.add(taps, [0, 0, 0.01, 0, 0, 0]))(("mine",), ("symmetric",)))
    wrong_inverse = altered(stranger(taps), idwt=lambda right, a, d, *names: right(a, -d, *names))
    assert conform(wrong_inverse(("mine",), ("zero",))).results[0].counterexample.op == "idwt"


@pytest.mark.parametrize("name", ["db12", "rbio2.4", "bior2.4"])
def test_a_bank_under_an_unknown_name_is_identified(name):
    report = conform(altered(ByFourier, bank=lambda right, _: right(name))(("mine",), ("zero",)), examples=0)
    assert report, str(report)
    assert (report.results[0].taps.match.spec, described(report.results[0].convention, "zero")) == (
        name,
        "as PyWavelets",
    )


@pytest.mark.parametrize("name", ["mine", "db2"])
@pytest.mark.parametrize(
    "bands", [([], []), ([0.0], [0.0]), ([1e308] * 99, [1e-320] * 70), ([[1.0]], [[2.0]])]
)
def test_replies_that_are_no_transform_are_faulty(name, bands):
    (result,) = conform(lambda x, w, m: bands, wavelet=name, mode="zero", examples=0).results
    assert (result.verdict, result.counterexample.op) == ("faulty", "dwt")


@pytest.mark.parametrize(("bias", "kind"), [(1e-9, "value"), (1e-2, "taps")])
def test_a_bias_under_an_unknown_name_is_not_taken_for_a_long_filter(bias, kind):
    biased = altered(forward(lambda a, d, x: (a + bias, d)), bank=lambda right, _: right("db2"))
    (result,) = conform(biased(("mine",), ("zero",)), examples=0).results
    assert (result.verdict, result.counterexample.kind) == ("faulty", kind)


def test_the_search_goes_on_where_the_suite_ends():
    wrong = forward(lambda a, d, x: (a, d * (1 - (1e9 < abs(x).max() < 1e13))))()
    broken = SimpleNamespace(dwt=wrong.dwt, wavelets=["db2"], modes=["zero"])
    assert conform(broken, examples=0)
    example = conform(broken, examples=100).results[0].counterexample
    assert (1e9 < max(abs(float(each)) for each in example.signal) < 1e13, example.failed) == (True, 0)


@pytest.mark.parametrize(
    ("is_hit", "size", "words"),
    [
        (lambda n: n == 23, 23, "signals of length 23"),
        (lambda n: n == 117, 117, "signals of length 117"),
        (lambda n: n % 256 == 0, 256, "long signals"),
        (lambda n: n > 4096, 4097, "long signals"),
    ],
)
def test_a_long_filter_meets_rare_lengths_too(is_hit, size, words):
    wrong = forward(lambda a, d, x: (a, d * (1 - is_hit(len(x)))))()
    example = conform(wrong.dwt, wavelet="db8", mode="zero").results[0].counterexample
    assert len(example.signal) == size
    assert words in example.message


@pytest.mark.parametrize(("wavelet", "error"), [("db2", 3e-11), ("db4", 1e-13), ("db10", 3e-14)])
def test_a_tap_that_is_mistyped_beyond_the_digits_asked_for_is_a_fault(wavelet, error):
    def mistyped(bank):
        return [taps + error * (abs(taps) == abs(bank[2][1])) * numpy.sign(taps) for taps in bank]

    (result,) = conform(with_bank(mistyped)((wavelet,), ("zero",)), examples=0).results
    assert result.verdict == "faulty"
    assert "the algorithm is right, but its taps are wrong: in " in result.reason


@pytest.mark.parametrize("gain", [1, ROOT2, 1 / ROOT2])
def test_dmey_is_approximate_in_any_scale(gain):
    implementation = Plain(("dmey",), ("zero",), gains=(gain, gain))
    assert conform(implementation, examples=0, convention="pywt" if gain == 1 else "any")
    (result,) = conform(implementation, examples=0, digits=15).results
    assert result.verdict == "imprecise"
    assert "right to only 3 decimal places" in result.reason


@pytest.mark.parametrize(
    ("name", "bank", "is_right"),
    [
        ("CDF5_3", "bior2.2", True),
        ("CDF5_3", "rbio2.2", True),
        ("Daubechies4", "db2", True),
        ("Daubechies4", "db4", True),
        ("meyer", "dmey", True),
        ("CDF5_3", "bior2.4", False),
        ("Daubechies4", "db3", False),
        ("D4", "coif1", False),
        ("dmey", "db4", False),
    ],
)
def test_a_name_of_another_library_claims_any_of_its_meanings(name, bank, is_right):
    implementation = altered(Plain, bank=lambda right, _: right(bank))((name,), ("zero",))
    (result,) = conform(implementation, examples=0).results
    assert result.passed == is_right
    assert is_right or f"it is called {name}" in result.reason


def outside_the_catalogue(name, gains):
    """The pair is 5/3 after a further lifting step."""
    dec_lo, dec_hi, rec_lo, rec_hi = (numpy.pad(taps, 2) for taps in pywt.Wavelet("bior2.2").filter_bank)
    dec_lo = dec_lo + 0.21 * (numpy.roll(dec_hi, 2) - dec_hi)
    rec_hi = rec_hi - 0.21 * (numpy.roll(rec_lo, 2) - rec_lo)
    banks = {
        "dmey": pywt.Wavelet("dmey").filter_bank,
        "orthogonal": pywt.orthogonal_filter_bank(numpy.array(lattice([0.3, 0.9], 17), float)),
        "pair": (dec_lo, dec_hi, rec_lo, rec_hi),
    }
    return altered(Plain, bank=lambda right, _: list(map(numpy.array, banks[name])))(
        (name,), ("zero",), gains=gains
    )


@pytest.mark.parametrize("name", ["dmey", "orthogonal", "pair"])
@pytest.mark.parametrize(
    ("gains", "words"),
    [((1, -1), "negated"), ((ROOT2, ROOT2), "scaled by sqrt(2)"), ((1, 3), None), ((1.02, 1 / 1.02), None)],
)
def test_signs_and_scales_are_judged_outside_the_catalogue_too(name, gains, words):
    implementation = outside_the_catalogue(name, gains)
    report = conform(implementation, examples=0)
    assert report.passed == bool(words), str(report)
    assert not words or words in str(report)
    assert not conform(implementation, examples=0, convention="pywt")


def doubling(mirror):
    """As waveslim's reflection."""
    return altered(
        Plain,
        dwt=lambda right, x, w, _: right(numpy.append(x, mirror(x)), w, "periodization"),
        idwt=lambda right, a, d, w, _: right(a, d, w, "periodization")[: len(a)],
    )(("db3",), ("symmetric",))


def test_a_signal_may_be_doubled_by_its_mirror_image():
    report = conform(doubling(lambda x: x[::-1]), examples=0)
    assert report, str(report)
    assert "length N, for the signal and its mirror image" in str(report)
    assert not conform(doubling(lambda x: x), examples=0)
    assert not conform(doubling(lambda x: numpy.roll(x[::-1], -1)), examples=0)


def test_an_inverse_is_not_held_to_lengths_that_its_forward_declines():
    def dwt(signal, wavelet, mode):
        if len(signal) % 2:
            raise NotImplementedError("odd")
        return pywt.dwt(signal, wavelet, "periodization")

    def idwt(approx, detail, wavelet, mode):
        return pywt.idwt(approx, detail, wavelet, "periodization")

    options = {"wavelet": "db2", "mode": "periodic", "examples": 0}
    assert conform(dwt, idwt, **options)
    assert not conform(dwt, lambda *given: numpy.append(0, idwt(*given)[1:]), **options)


def test_an_inverse_that_takes_only_impulses_is_no_pass():
    def idwt(approx, detail, *names):
        if numpy.count_nonzero([approx, detail]) > 1:
            raise NotImplementedError
        return pywt.idwt(approx, detail, *names)

    options = {"wavelet": "db2", "mode": "zero", "examples": 0}
    assert conform(pywt.dwt, idwt, **options).results[0].verdict == "undecided"
    assert "The inverse was not tested" in str(conform(pywt.dwt, **options))


def declining(when, **convention):
    def change(approx, detail, signal):
        if when(signal):
            raise NotImplementedError("not this one")
        return approx, detail

    return forward(change)(modes=("symmetric",), **convention)


def test_what_is_unsupported_is_counted_and_shown():
    report = conform(declining(lambda x: len(x) % 2))
    assert report
    assert report.results[0].unsupported["not this one"] > 20
    assert ": not this one" in str(report)


@pytest.mark.parametrize("lag", [0, 1])
@pytest.mark.parametrize(
    "when", [lambda x: len(x) > 16, lambda x: len(x) < 4, lambda x: len(x).bit_count() > 1]
)
def test_a_limit_on_lengths_raises_no_alarm(when, lag):
    report = conform(declining(when, lag=lag), examples=0)
    assert report, str(report)


@pytest.mark.parametrize(
    ("when", "verdict"),
    [
        (lambda x: True, "unsupported"),
        (lambda x: len(x) < 31 or sum(x != 0) != 1, "undecided"),
        (lambda x: x[0] or x[-1], "undecided"),
    ],
)
def test_declining_everything_is_no_pass(when, verdict):
    report = conform(declining(when))
    assert (report.passed, report.results[0].verdict) == (False, verdict)


def test_without_an_inverse_all_coefficients_must_be_kept():
    assert conform(Plain().dwt, wavelet="db2", mode="symmetric")
    assert not conform(Jpeg2000().dwt, wavelet="bior2.2", mode="reflect")


@pytest.mark.parametrize(
    ("name", "verdict", "reason"),
    [
        ("sym50", "undecided", "its name cannot be checked: spec 'sym50'"),
        ("db600/centered", "undecided", "its name cannot be checked: spec 'db600'"),
        ("ghm", "undecided", "ghm is no scalar two-channel bank"),
        ("sym50_of_mine", "conforms", "every result is within rounding"),
    ],
)
def test_a_name_that_cannot_be_checked_never_conforms(name, verdict, reason):
    def dwt(signal, wavelet, mode):
        return pywt.dwt(signal, "db2", mode)

    (result,) = conform(dwt, wavelet=name, mode="zero", examples=0).results
    assert result.verdict == verdict
    assert reason in result.reason
