"""Tables of fk, han, bl, regular and alpert: matched, located, repaired, and told from others."""

import subprocess
import sys
from pathlib import Path

import numpy
import pytest

from support import family_slips, slips
from support.certificates import built, without_its_name
from support.command import wavecert
from support.multiwavelets import document, printed
from support.tables import located, only
from wavecert.oracle import build, certify, verify

SAMPLES = Path(__file__).parents[1] / "samples/kinds/families"
# As waveslim has it: 3e-5 from the definition, and orthogonal to 2e-9.
FK8 = [
    "0.3492381118637999",
    "0.7826836203840648",
    "0.4752651350794712",
    "-0.09968332845057319",
    "-0.1599780974340301",
    "0.04310666810651625",
    "0.04258163167758178",
    "-0.01900017885373592",
]


def lowpass(spec):
    filters = build(spec, sum="sqrt2").arrays()
    return filters["p" if "p" in filters else "rec_lo"]


def texts(taps, places=10):
    return [f"{tap:.{places}f}" for tap in taps]


def valid_near(rows, dilation, distance):
    """Orthonormal rows about so far from these, by least steps onto the equations."""

    def defects(flat):
        x = flat.reshape(rows.shape)
        lags = range(0, x.shape[1], dilation)
        return numpy.ravel([x[:, n:] @ x[:, : x.shape[1] - n].T - numpy.eye(len(x)) * (not n) for n in lags])

    point = rows.ravel() + distance * numpy.random.default_rng(1).normal(size=rows.size)
    for _ in range(8):
        slopes = [(defects(point + step) - defects(point - step)) / 2 for step in numpy.eye(rows.size)]
        point = point - numpy.linalg.pinv(numpy.transpose(slopes), rcond=1e-6) @ defects(point)
    return point.reshape(rows.shape)


@pytest.mark.parametrize(
    ("name", "verdict", "spec"),
    [
        ("fk18_valid_but_off_its_definition.json", "imprecise", "fk18"),
        ("han_with_sum_one.m", "certified", "han3.3"),
        ("alpert_as_four_matrices.py", "certified", "alpert:order=4"),
        ("regular_with_other_wavelets.csv", "certified", "regular:bands=3,order=2"),
    ],
)
def test_published_tables_are_matched_and_verified_also_in_a_search(name, verdict, spec, tmp_path):
    (tmp_path / name).write_bytes((SAMPLES / name).read_bytes())
    for certificate in certify(SAMPLES / name), certify(tmp_path):
        (result,) = certificate.results
        assert (result.verdict, result.match.spec, result.warnings) == (verdict, spec, ())
        assert verify(certificate)


@pytest.mark.parametrize(
    "spec", ["fk4", "fk12", "fk60", "han3.3", "han4.5", "han5.5", "regular:bands=4,order=3", "alpert:order=3"]
)
def test_a_built_bank_is_known_without_its_name_and_verified(spec):
    certificate = certify(without_its_name(built(spec, digits=12)))
    assert (bool(certificate), certificate.results[0].match.spec) == (True, spec)
    assert verify(certificate)


@pytest.mark.parametrize("spec", ["alpert:order=2", "regular:bands=3,order=1", "regular:bands=3,order=3"])
@pytest.mark.parametrize(
    ("format", "suffix"), [("text", "txt"), ("csv", "csv"), ("latex", "tex"), ("c", "c"), ("matlab", "m")]
)
def test_every_format_reads_back(spec, format, suffix, tmp_path):
    (path := tmp_path / f"bank.{suffix}").write_text(build(spec, digits=12).render(format))
    assert only(path, spec=spec).passed


@pytest.mark.parametrize(
    ("spec", "released"),
    [("han2.3", "coif1:solution=2"), ("bl7", "db7:roots=oio"), ("bl10", "db10:roots=iiooi")],
)
def test_a_filter_with_two_names_keeps_its_match_and_passes_under_either(spec, released):
    taps = texts(lowpass(spec))
    assert (only(taps).match.spec, only(taps).match.aliases) == (released, (spec,))
    for name, other in (spec, released), (released, spec):
        result = only(taps, spec=name)
        assert (result.passed, result.match.spec, result.match.aliases) == (True, name, (other,))
    assert not only({spec: taps}).warnings


def test_two_bands_are_daubechies_filters():
    result = only(texts(lowpass("db4")), spec="regular:bands=2,order=4")
    assert (result.passed, result.match.spec, result.match.aliases) == (
        True,
        "db4",
        ("regular:bands=2,order=4",),
    )


@pytest.mark.parametrize(
    ("spec", "name"),
    [
        ("db4", "fk8"),
        ("fk8", "han3.3"),
        ("sym7", "bl7"),
        ("regular:bands=3,order=2", "regular:bands=3,order=3"),
    ],
)
def test_a_wrong_name_is_a_fault(spec, name):
    assert [fault.kind for fault in only(texts(lowpass(spec)), spec=name).faults] == ["name"]


@pytest.mark.parametrize("name", [None, "fk8"])
@pytest.mark.parametrize("places", [5, 6, 8, 10, 16])
def test_the_published_fk8_is_imprecise_at_any_length(name, places):
    result = only(texts(map(float, FK8), places), spec=name)
    assert (result.verdict, result.match.spec) == ("imprecise", "fk8")


def test_a_slip_that_is_smaller_than_the_drift_of_a_table_is_still_located():
    assert located(only([*FK8[:2], "0.4752561350794712", *FK8[3:]])) == [("filter", 2, "transposed-digits")]


@pytest.mark.parametrize(("spec", "dilation"), [("fk8", 2), ("han4.5", 2), ("regular:bands=3,order=2", 3)])
def test_a_valid_filter_is_a_poor_copy_only_if_it_is_very_near(spec, dilation):
    near, far = (only(texts(valid_near(lowpass(spec)[None], dilation, x)[0])) for x in (1e-6, 4e-4))
    assert (near.verdict, near.match.spec) == ("imprecise", spec)
    assert (far.verdict, far.match) == ("certified", None)


def test_a_whole_bank_that_is_orthogonal_to_more_digits_than_it_is_regular_is_imprecise():
    rows = numpy.loadtxt(SAMPLES / "regular_with_other_wavelets.csv", delimiter=",", skiprows=1).T
    result = only(document(printed(valid_near(rows, 3, 1e-6), 10), 3))
    assert (result.verdict, result.match.spec) == ("imprecise", "regular:bands=3,order=2")


def test_alperts_wavelets_may_be_any_orthogonal_mixture_and_no_other():
    masks = build("alpert:order=3", sum="sqrt2").arrays()
    turn = numpy.linalg.qr(numpy.random.default_rng(0).normal(size=(3, 3)))[0]
    mixed, skewed = (
        only(document(printed(numpy.array([masks["p"], x @ masks["q1"]]), 12), 2)) for x in (turn, turn + 0.1)
    )
    assert (mixed.passed, mixed.match.spec) == (True, "alpert:order=3")
    assert mixed.properties["relation"].details["wavelets"] == "rotated"
    assert skewed.verdict == "faulty"


def test_alperts_functions_may_stand_in_any_order():
    order = [2, 0, 4, 1, 3]
    mask = lowpass("alpert:order=5")[:, order][:, :, order]
    result = only(document(printed(mask[None], 12), 2))
    assert (result.passed, result.match.spec) == (True, "alpert:order=5")


def test_legendres_polynomials_in_another_scale_are_not_blamed_as_alperts():
    assert only([[["1", "0"], ["-1/2", "1/2"]], [["1", "0"], ["1/2", "1/2"]]]).verdict != "faulty"


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("han_with_sum_one.m", "3.43259796353", "3.43295796353"),
        ("regular_with_other_wavelets.csv", "0.7232862767", "0.7238262767"),
    ],
)
def test_fix_restores_a_mistyped_tap(name, right, wrong, tmp_path):
    text = (SAMPLES / name).read_text()
    (tmp_path / name).write_text(text.replace(right, wrong))
    wavecert("fix", str(tmp_path / name), "--in-place")
    assert (tmp_path / name).read_text() == text


def test_a_search_finds_fk4_under_any_name_and_with_a_slip(tmp_path):
    a, b, c, d = lowpass("fk4")
    (tmp_path / "t.c").write_text(f"double t[] = {{{', '.join(texts([a, b, -c, d]))}}};")
    assert located(only(tmp_path)) == [("t", 2, "sign")]


def test_slips_in_two_channel_tables_are_located():
    counts, missed = slips.experiment(range(60), family_slips.SCALAR_SPECS)
    assert counts["certified", "any length"] == 0
    assert len(missed) <= 3


def test_slips_in_whole_banks_are_located():
    counts = family_slips.experiment(
        ["regular:bands=3,order=2", "regular:bands=3,order=3", "alpert:order=3"], range(40)
    )
    assert counts["certified"] == 0
    assert counts["located"] >= 0.95 * counts.total()


def test_the_tables_of_pywavelets_build_none_of_them():
    program = (
        "import sys, pywt; from wavecert.oracle import certify;"
        "certify(*map(pywt.Wavelet, 'db2 db4 sym5 sym7 coif1 coif3 bior3.3 dmey'.split()));"
        "print([x for x in sys.modules if x.endswith(('korovkin', '.han', 'localised', '.regular'))])"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert run.stdout == "[]\n"
