"""`fix` writes what is right in the language, and keeps its hands off where it cannot know."""

import pytest
import pywt

from support.tables import printed
from support.writers import file
from wavecert.oracle import fix

DB2 = printed("db2")
SHORT = ", ".join(DB2[:2] + DB2[3:])
UNSIGNED = ", ".join(DB2).replace("-", "")
FIVE = ", ".join(tap for i, tap in enumerate(printed("db3")) if i != 2)
MANY_SLIPS = [
    f"{float(tap) * 1.5:.12f}" if i in (3, 4, 6, 7, 8) else tap for i, tap in enumerate(printed("db6"))
]


def spline(spell):
    """bior2.4's longer lowpass, with {} for its tap 6."""
    fractions = [(3, 128), (-3, 64), (-1, 8), (19, 64), (45, 64), (19, 64), None, (-3, 64), (3, 128)]
    return ", ".join(spell.format(*each) if each else "%s" for each in fractions)


@pytest.mark.parametrize(
    ("name", "template", "wrong", "right"),
    [
        ("t.c", f"double h[] = {{{spline('{}.0/{}')}}};", "0", "-1.0/8.0"),
        ("t.c", f"double h[] = {{{spline('(double){}/{}')}}};", "0", "-1.0/8"),
        ("t.rs", f"const H: [f64; 9] = [{spline('{}.0/{}.0')}];", "0.0", "-1.0/8.0"),
        ("t.java", f"class A {{ float[] h = {{{spline('{}f/{}')}}}; }}", "0", "-1.0f/8"),
        ("t.jl", f"h = [{spline('{}//{}')}]", "0", "-1//8"),
        ("t.f90", f"real(8) :: h(9) = [{spline('{}d0/{}')}]", "0d0", "-1.0d0/8"),
        ("t.c", "uint16_t h[] = {15826, 27411, 7345, %s};", "4240", "61296"),
        ("t.c", "short h[] = {0x3DD2, 0x6B13, 0x1CB1, %s};", "0xEF07", "0xEF70"),
        ("t.c", "int h[] = {0x3DD2, 0x6B13, 0x1CB1, %s};", "0x1090", "-0x1090"),
        ("t.c", "int h[] = {15826, 27411, %s, -4240};", "07345", "7345"),
        ("t.c", f"#define R 1.4142135623730951\ndouble h[] = {{{spline('{}*R/{}')}}};", "-3*R/8", "-1*R/8"),
        ("t.hpp", "double wing[] = {0.602949018236, %s, -0.078223266529, -0.016864118443, 0.026748757411};",
         "0.266864181443", "0.266864118443"),
    ],
)  # fmt: skip
def test_a_new_tap_is_right_in_its_language(name, template, wrong, right):
    repair = fix(file(template % wrong, name))
    assert (bool(repair), repair.text) == (True, template % right)


@pytest.mark.parametrize(
    ("name", "template", "suffix"),
    [("t.f90", "real(8) :: h(5) = [{}]", "d0"), ("t.c", "long double h[] = {{{}}};", "L")],
)
def test_literals_that_lose_their_digits_are_all_widened(name, template, suffix):
    """Fortran takes no list of mixed kinds, so the zero is widened too."""
    taps = ["0.0", *printed("db2", 16 if suffix == "d0" else 19)]
    repair = fix(file(template.format(", ".join(taps).replace("83651", "83561")), name))
    assert (bool(repair), repair.text) == (True, template.format(", ".join(each + suffix for each in taps)))


def test_a_length_with_room_to_spare_stays():
    assert fix(file(f"double h[8] = {{{SHORT}}};", "t.c")).text == f"double h[8] = {{{', '.join(DB2)}}};"


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("t.c", f"enum {{ A }};\nconst int N = 1 + 2;\ndouble h[N] = {{{SHORT}}};", "declared by a name"),
        ("t.c", f'struct w t = {{"db2", 3, {{{SHORT}}}}};', "line 1 may give its length"),
        ("t.R", f"L <- 3\nh <- c({SHORT})", "line 1 may give its length"),
        ("t.c", "int16_t h[] = {22381, 32767, 10387, -5997};", "does not fit a signed integer of 16 bits"),
        ("t.c", f"double h[] = {{{UNSIGNED}}};\ndouble f(double *x) {{ return h[2]*x[2] - h[3]*x[3]; }}",
         "one by one"),
        ("t.m", f"raw = [{', '.join(DB2).replace('0.22', '0.21')}];\nh = raw + [0 0 0.01 0];",
         "a right table is made from its numbers"),
        ("t.py", f"raw = [{UNSIGNED}]\nh = [2*x if i < 3 else -2*x for i, x in enumerate(raw)]",
         "just the taps of"),
        ("t.py", f"h = [{', '.join(DB2)}]\nh[2] *= -1", "the code after it changes that"),
        ("t.py", f"h = [{UNSIGNED}]\nif x:\n    h = flip_last(h)", "changes it later"),
        ("t.py", "rec_lo = [0.7071067812, 0.7071067812]\nrec_hi = [0.07071067812, -0.7071067812]",
         "its scale"),
        (
            "t.py",
            f"rec_lo = [{', '.join(printed('db4'))}]\nrec_hi = [{', '.join(printed('sym4', role='rec_hi'))}]",
            "not clear which filter is wrong",
        ),
        ("t.c", f"struct w {{ double h[3]; }};\nstruct w t = {{{{{SHORT}}}}};", "line 1 may give its length"),
        ("t.c", f"double h[] = {{{SHORT}}};\nvoid f(void) {{ use(h, 3); }}", "line 2 may give its length"),
        ("t.py", f"h0, h1, h2, h3, h4 = {FIVE}", "shared with other code"),
        ("t.c", f"void f(void) {{ set_filter({FIVE}); }}", "shared with other code"),
        ("t.f90", f"real, dimension(5) :: h, w\nh = [{FIVE}]", "line 1 may give its length"),
        ("t.c", "double h[] = {{{0}, {1}, {2}, {3}}}, inverse[] = {{{2}, {1}, {0}, {3}}};".format(*DB2),
         "may be meant in this order"),
        ("t.c", f"double h[5] = {{4, {', '.join(DB2)}}};", "would be lost"),
        ("t.c", f"double h_abs[] = {{{UNSIGNED}}};", "not meant as the filter itself"),
        ("t.py", f"dmey = {pywt.Wavelet('dmey').dec_lo}", "another approximation"),
        ("t.c", f"double rec_lo[] = {{{', '.join(MANY_SLIPS)}}};", "so much of it would change"),
        ("t", "smooth = [-1, 4, 10, 4, -1]", "meant as a wavelet filter"),
    ],
)  # fmt: skip
def test_where_fix_refuses(name, text, reason):
    repair = fix(file(text, name))
    assert (bool(repair), repair.text) == (False, text)
    assert any(reason in each.reason for each in repair.unrepaired), repair.unrepaired


def test_a_wrong_digit_is_repaired_though_formulas_use_the_tap():
    template = "double h[] = {%s};\ndouble f(double *x) { return h[0]*x[0] + h[1]*x[1]; }"
    assert fix(file(template % ", ".join(DB2).replace("83651", "83561"), "t.c")).text == template % ", ".join(
        DB2
    )


@pytest.mark.parametrize(
    ("name", "head", "places", "columns"),
    [("t.f90", "real(8) :: h(6)\nh = [", 16, 132), ("t.f", "      real*8 h(4)\n      h=[", 11, 72)],
)
def test_a_line_of_fortran_that_grows_too_long_is_continued(name, head, places, columns):
    taps = printed("db3" if columns > 72 else "db2", places)
    repair = fix(file(head + ", ".join(taps) + "]\n", name))
    lines = repair.text.splitlines()
    assert (bool(repair), len(lines), max(map(len, lines)) <= columns) == (True, 3, True)
    assert repair.text.count("d0") == len(taps)


def test_a_run_that_lacks_two_taps_gets_each_index_once():
    taps = printed("bior3.7", role="dec_lo")

    def run(taps):
        return "void f(double *h) {\n" + "".join(f"  h[{i}] = {tap};\n" for i, tap in enumerate(taps)) + "}\n"

    assert fix(file(run(taps[:2] + taps[3:13] + taps[14:]), "t.c")).text == run(taps)


def test_the_length_in_a_return_type_follows():
    template = "fn db3() -> [f64; %d] { [%s] }"
    assert fix(file(template % (5, FIVE), "t.rs")).text == template % (6, ", ".join(printed("db3")))
