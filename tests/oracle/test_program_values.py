"""The value that the program gets is judged. numpy's conversions give the expected errors."""

import json

import numpy
import pytest

from support.tables import exact, only, printed
from support.writers import file
from wavecert.oracle import certify, fix, verify

EXACT = exact("db2")["rec_lo"]


def taps(places, spelling="{}", spec="db2"):
    return ", ".join(map(spelling.format, printed(spec, places)))


def error_in(kind):
    return max(abs(float(type(tap)(float(kind(float(tap)))) - tap)) for tap in EXACT)


@pytest.mark.parametrize(
    ("name", "text", "verdict", "kind"),
    [
        ("t.c", f"float h[] = {{{taps(17)}}};", "certified", numpy.float32),
        ("t.c", f"double h[] = {{{taps(8, '{}f')}}};", "certified", numpy.float32),
        ("t.c", f"double h[] = {{{taps(17, '{}f')}}};", "imprecise", numpy.float32),
        ("t.c", f"long double h[] = {{{taps(30)}}};", "imprecise", numpy.float64),
        ("t.c", f"double h[] = {{{taps(17, '{}12345678')}}};", "certified", numpy.float64),
        ("t.f90", f"real :: h(4) = [{taps(8)}]", "certified", numpy.float32),
        ("t.f90", f"real(8) :: h(4) = [{taps(16)}]", "imprecise", numpy.float32),
        ("t.f90", f"real(8) :: h(4) = [{taps(9)}]", "imprecise", numpy.float32),
        ("t.pro", f"h = double([{taps(16)}])", "imprecise", numpy.float32),
        ("t.py", f"h = np.array([{taps(17)}], dtype=np.float16)", "certified", numpy.float16),
        ("t.js", f"const h = new Float32Array([{taps(17)}]);", "certified", numpy.float32),
    ],
)
def test_the_error_is_that_of_the_stored_numbers(name, text, verdict, kind):
    certificate = certify(file(text, name))
    (result,) = certificate.results
    assert (result.verdict, float(result.max_error)) == (verdict, pytest.approx(error_in(kind), rel=0.02))
    assert "as the program gets it" in result.reason
    assert verify(json.loads(certificate.render("json")))


@pytest.mark.parametrize(
    "text",
    [
        f"double h[] = {{{taps(30)}}};",
        "double h[] = {(1+sqrt(3))/4, (3+sqrt(3))/4, (3-sqrt(3))/4, (1-sqrt(3))/4};",
    ],
)
def test_a_double_has_no_more_digits_than_a_double(text):
    source = file(text, "t.c")
    assert [bool(certify(source, digits=each)) for each in (None, 15, 20)] == [True, True, False]
    assert "double precision moves it by up to" in only(source).reason
    assert fix(source, digits=20).text == text


def test_a_slip_beyond_the_precision_of_the_program_is_a_warning():
    result = only(file(f"double h[] = {{{taps(30).replace('575293', '575239')}}};", "t.c"))
    assert (result.verdict, [each.code for each in result.warnings]) == ("certified", ["slip-below-digits"])


def test_pasted_numbers_have_all_their_digits():
    assert certify(file(f"h = [{taps(30)}]"), digits=28)


def test_a_slip_in_a_single_is_named_as_it_is_written():
    result = only(file(f"float h[] = {{{taps(12).replace('83651', '83561')}}};", "t.c"))
    assert [(x.found, x.kind) for x in result.faults] == [("0.835616303738", "transposed-digits")]


def test_the_two_values_of_an_octal_number_are_told():
    result = only(file("int h[] = {15826, 27411, 07345, -4240};", "t.c"))
    assert (result.verdict, f"the program gets {0o7345}" in result.reason) == ("faulty", True)
