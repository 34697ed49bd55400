import csv
import io
import json
import runpy
import shutil
import subprocess
from decimal import Context, Decimal

import mpmath as mp
import numpy
import pytest
import pywt

from support import peers
from support.tables import PYWT_SPECS, ROLES, named, only
from wavecert.oracle import InputError, build, families


@pytest.fixture(scope="module")
def db9():
    with mp.workdps(130):
        return [Decimal(mp.nstr(tap, 120)) for tap in peers.daubechies(9)]


@pytest.mark.parametrize("digits", [1, 2, 7, 16, 17, 33, 100])
def test_every_digit_is_right(db9, digits):
    found = build("db9", digits=digits).decimals()["rec_lo"]
    assert list(map(Decimal, found)) == [Context(prec=digits).plus(tap) for tap in db9]


def test_doubles_and_floats_are_correctly_rounded(db9):
    assert build("db9").filter_bank[2] == list(map(float, db9))
    assert list(map(float, build("db9").decimals()["rec_lo"])) == list(map(float, db9))
    with mp.workprec(24):
        singles = [float(mp.mpf(str(tap))) for tap in db9]
    array = build("db9", precision="single").arrays()["rec_lo"]
    assert (array.dtype, array.tolist()) == (numpy.float32, singles)


def test_mpf_values_do_not_depend_on_the_global_precision(db9):
    values = build("db9", digits=60).mpf()["rec_lo"]
    with mp.workdps(80):
        assert max(abs(value - mp.mpf(str(tap))) for value, tap in zip(values, db9, strict=True)) < 1e-60


def test_the_layout_is_that_of_pywavelets():
    for spec in PYWT_SPECS:
        numpy.testing.assert_allclose(
            build(spec).filter_bank, pywt.Wavelet(spec).filter_bank, rtol=0, atol=2e-11
        )


def test_pywavelets_takes_a_built_bank():
    wavelet, signal = pywt.Wavelet("exact", filter_bank=build("sym20")), numpy.arange(64.0)
    numpy.testing.assert_allclose(pywt.idwt(*pywt.dwt(signal, wavelet), wavelet), signal, atol=1e-13, rtol=0)


def test_sums_and_closed_forms():
    assert list(map(float, build("bior2.2", sum=1).decimals()["rec_lo"])) == [0, 0.25, 0.5, 0.25, 0, 0]
    assert build("bior2.2", sum=2, closed_form=True).to_dict()["filters"]["rec_lo"]["taps"][1:4] == [
        "1/2",
        "1",
        "1/2",
    ]
    assert "(1 + sqrt(3))/4" in build("db2", sum=2, closed_form=True).render()


def test_generated_python_runs(tmp_path):
    for options in ({}, {"closed_form": True}):
        (tmp_path / "taps.py").write_text(build("db2", **options).render("python"))
        taps = runpy.run_path(str(tmp_path / "taps.py"))["db2_dec_hi"]
        assert taps == pytest.approx(named("db2")["dec_hi"], abs=1e-15)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
@pytest.mark.parametrize("precision", ["double", "single"])
def test_generated_c_compiles_to_the_rounded_taps(tmp_path, precision):
    bank = build("bior2.2", precision=precision)
    main = 'int main(void) { for (int i = 0; i < 6; i++) printf("%a ", (double) bior2_2_dec_lo[i]); }'
    (tmp_path / "taps.c").write_text(f"#include <stdio.h>\n{bank.render('c')}{main}\n")
    subprocess.run(["cc", "taps.c", "-o", "taps"], cwd=tmp_path, check=True)
    output = subprocess.check_output([tmp_path / "taps"], text=True)
    assert list(map(float.fromhex, output.split())) == bank.arrays()["dec_lo"].tolist()


def test_tables_hold_the_same_decimals():
    bank = build("coif2", digits=25)
    decimals = bank.decimals()
    rows = list(csv.DictReader(io.StringIO(bank.render("csv"))))
    assert {role: [row[role] for row in rows] for role in ROLES} == decimals
    assert {
        role: each["taps"] for role, each in json.loads(bank.render("json"))["filters"].items()
    } == decimals
    for form in ("text", "matlab", "latex"):
        assert all(tap in bank.render(form) for tap in decimals["dec_hi"])


@pytest.mark.parametrize("form", ["text", "json", "csv", "python", "matlab"])
@pytest.mark.parametrize("spec", ["sym6", "rbio2.4"])
def test_what_is_built_is_certified(tmp_path, spec, form):
    (tmp_path / "bank").write_text(build(spec, digits=30).render(form))
    result = only(tmp_path / "bank")
    assert (result.verdict, result.match.spec, len(result.match.filters)) == ("certified", spec, 4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"digits": 0}, "from 1 to 10000"),
        ({"digits": 2.5}, "whole number"),
        ({"sum": 3}, "sum cannot be"),
        ({"precision": "half"}, "double or single"),
        ({"closed_form": True}, "no closed form for db4"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        build("db4", **options)


def test_every_example_in_families_builds():
    listed = families().to_dict()["families"]
    assert [family["name"] for family in listed][:6] == ["haar", "db", "sym", "coif", "bior", "rbio"]
    assert all(build(example).spec == example for family in listed for example in family["examples"])


@pytest.mark.parametrize(
    ("options", "digits", "in_the_program"), [({"precision": "single"}, 9, 7), ({"digits": 50}, 50, 50)]
)
def test_a_built_bank_is_certified_to_all_its_digits(tmp_path, options, digits, in_the_program):
    """MATLAB's single() keeps 24 bits, which are 7 digits."""
    bank = build("sym8", **options)
    (tmp_path / "bank.m").write_text(bank.render("matlab"))
    results = [(each.verdict, each.correct_digits) for each in (only(bank), only(tmp_path / "bank.m"))]
    assert results == [("certified", digits), ("certified", in_the_program)]
