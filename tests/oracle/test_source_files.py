"""Source code and formulas."""

from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from flint import fmpq
from hypothesis import given, settings, strategies as st

from support.tables import exact, located, named, only, printed
from support.writers import WRITERS, file
from wavecert.oracle import InputError, build, certify, fix
from wavecert.oracle.readers import read_file
from wavecert.oracle.readers.formulas import read_expression
from wavecert.reference.catalogue import parse_spec

DB2 = printed("db2")


def values(text):
    ((found,),) = (table.filters for table in read_file(file(text)))
    return [Fraction(str(tap.value)) for tap in found.taps]


@st.composite
def spelled_taps(draw):
    """A filter of the catalogue with any digits, perhaps with one tap that is anything."""
    taps = exact(draw(st.sampled_from(["db2", "db3", "sym5", "coif2"])))[
        draw(st.sampled_from(["rec_lo", "dec_hi"]))
    ]
    form = draw(st.sampled_from([".6f", ".12f", ".40f", ".8e", ".16e"]))
    if draw(st.booleans()):
        taps = list(taps)
        taps[draw(st.integers(0, len(taps) - 1))] = Decimal(draw(st.integers(-(10**7), 10**7))) / 10**6
    return [format(tap, form) for tap in taps]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_wrong_tap_is_found_in_every_kind_of_file(kind):
    taps = printed("db3")
    taps[3] = taps[3].replace("135011", "135101")
    text = WRITERS[kind](taps)
    certificate = certify(file(text))
    (result,) = certificate.results
    assert [(fault.index, fault.kind) for fault in result.faults] == [((3,), "transposed-digits")]
    assert not certificate.skipped
    assert "35101" in text.split("\n")[result.table.filters[0].taps[3].spot.line - 1]


@settings(max_examples=settings().max_examples // 5)
@given(
    spelled_taps(), st.sampled_from(["\n", "\r\n", "\r"]), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])
)
def test_round_trip_through_every_text_reader(taps, line_end, encoding):
    for kind, write in WRITERS.items():
        text = write(taps).replace("\r", "").replace("\n", line_end)
        assert values(text.encode(encoding)) == list(map(Fraction, taps)), kind


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1_000.5", "2001/2"),
        ("1'000.5", "2001/2"),
        (".5e-1_dp", "1/20"),
        ("1.D0", "1"),
        ("0.125_8", "1/8"),
        ("-0x1.8p-2", "-3/8"),
        ("0x7F", "127"),
        ("3//8", "3/8"),
        ("-2^2", "-4"),
        ("2**-3", "1/8"),
        ("2^3^2", "512"),
        ("1 - 2 - 3", "-4"),
        ("8/4/2", "1"),
        ("1/4√2 * sqrt(2)", "1/4"),
        (r"\frac{3\sqrt2}{4\sqrt{8}}", "3/8"),
        ("sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3) + 1", "1"),
    ],
)
def test_numbers_and_formulas(text, value):
    number = read_expression(text)
    assert str(number.formula.exact if number.formula else number.value) == value


@pytest.mark.parametrize(
    ("name", "template", "text", "value"),
    [
        ("t.vhd", "constant lowpass : t := ({0}, {0});", "16#7F#", "127"),
        ("t.vhd", "constant lowpass : t := ({0}, {0});", 'x"07F"', "127"),
        ("t.sv", "parameter lowpass [0:1] = '{{{0}, {0}}};", "12'sh7F", "127"),
        ("t.c", "double lowpass[] = {{{0}, {0}}};", "pow(4, 1.5)", "8"),
        ("t.c", "double lowpass[] = {{{0}, {0}}};", "(double) 3 / (float) 4", "3/4"),
        ("t.c", "double lowpass[] = {{{0}, {0}}};", "M_SQRT1_2 * sqrtl(2.0L)", "1"),
        ("t.cpp", "T lowpass[] = {{{0}, {0}}};", "static_cast<T>(0.25)", "1/4"),
        ("t.rs", "let lowpass = [{0}, {0}];", "3 as f64 / 4.0", "3/4"),
        ("t.rs", "let lowpass = [{0}, {0}];", "2.0_f64.sqrt() * std::f64::consts::FRAC_1_SQRT_2", "1"),
        ("t.py", "lowpass = [{0}, {0}]", "Fraction(3, 4)", "3/4"),
        ("t.js", "const lowpass = [{0}, {0}];", "Math.SQRT1_2 * Math.sqrt(8)", "2"),
        ("t.f90", "lowpass = [{0}, {0}]", "dsqrt(8d0) / sqrt(2d0)", "2"),
    ],
)
def test_formulas_in_the_spelling_of_each_language(name, template, text, value):
    ((found,),) = (table.filters for table in read_file(file(template.format(text), name)))
    assert found.taps[0].value ** 2 * found.factor_square == fmpq(value) ** 2


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)] / (4*sqrt(2));", "db2"),
        ("h = [1+sqrt(3) 3 + sqrt(3) 3-sqrt(3) 1 - sqrt(3)]' ./ 4;", "db2"),
        ("s = 3**0.5\nd = 4 * 2**0.5\nh = [(1 + s)/d, (3 + s)/d, (3 - s)/d, (1 - s)/d]", "db2"),
        ("(1 + sqrt(3))/4\n(3 + sqrt(3))/4\n(3 - sqrt(3))/4\n(1 - sqrt(3))/4", "db2"),
        ("k,h\n0,(1+√3)/4\n1,(3+√3)/4\n2,(3-√3)/4\n3,(1-√3)/4", "db2"),
        ('["1/sqrt(2)", "1/sqrt(2)"]', "haar"),
        ("h <- c(1, 1)/sqrt(2)", "haar"),
        ("h = [x / math.sqrt(2) for x in [1, 1]]", "haar"),
        ("lo = np.sqrt(2) / 8 * np.array([-1, 2, 6, 2, -1])", "bior2.2"),
        ("lo = [-0.125 0.25 0.75 0.25 -0.125] .* sqrt(2);", "bior2.2"),
        ("divide all by 8\n-1\n2\n6\n2\n-1", "bior2.2"),
        ("n h\n0 0.75\n±1 0.25\n±2 -0.125", "bior2.2"),
        ("half = [-1 2];\nlo = [half 6 fliplr(half)] / 8;", "bior2.2"),
    ],
)
def test_exact_tables_have_no_error(text, spec):
    result = only(file(text))
    assert (result.verdict, result.max_error) == ("certified", 0)
    assert spec in (result.match.spec, *result.match.aliases)


@pytest.mark.parametrize(
    "text",
    [
        "h = [1+sqrt(3), 3+sqrt(3), 3+sqrt(3), 1-sqrt(3)] / (4*sqrt(2));",
        "h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3) + 10^-200] / (4*sqrt(2));",
        "h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)] / 5.66666;",
        "h = [1 1] * 0.7017;",
        f"h = [{', '.join(DB2)}] + 0.012345",
        f"h = [{', '.join(printed('db2', 30))}] * 1.41421456237;",
    ],
)
def test_a_wrong_formula_or_factor_does_not_pass(text):
    assert not certify(file(text))


def test_a_rounded_factor_is_held_to_its_own_digits():
    assert certify(file(f"h = [{', '.join(printed('db4', 30))}] * 1.41421356237;"))


def test_a_tap_under_a_factor_is_named_as_it_is_printed():
    taps = [f"{tap / Decimal(2).sqrt():.12f}" for tap in exact("db3")["rec_lo"]]
    wrong = taps[1].replace("57055", "57505")
    result = only(
        file("".join(f"h[{k}] = {wrong if k == 1 else x} * sqrt(2.0);\n" for k, x in enumerate(taps)))
    )
    assert [(fault.found, fault.expected) for fault in result.faults] == [(wrong, taps[1])]


@pytest.mark.parametrize(
    "template",
    [
        "const float h[] = {{{}}};",
        "const H: [f32; 8] = [{}];",
        "h = np.array([{}], dtype=np.float32)",
        "h = single([{}]);",
    ],
)
def test_declared_floats_are_held_to_their_width(template):
    taps = ", ".join(f"{float(numpy.float32(tap)):.10f}" for tap in named("db4")["rec_lo"])
    assert only(file(template.format(taps))).verdict == "certified"
    assert only(file(f"const double h[] = {{{taps}}};")).verdict == "imprecise"
    assert only(file(template.format(taps.replace("0.6308", "0.6309")))).verdict == "faulty"


@pytest.mark.parametrize("separator", [" ", "\N{THIN SPACE}", "_"])
@pytest.mark.parametrize("size", [3, 4, 5])
def test_digits_in_groups(separator, size):
    taps = printed("db3", 13)
    rows = [f"{x[:-13]}{separator.join(x[-13:][i : i + size] for i in range(0, 13, size))}" for x in taps]
    assert values("".join(f"{k} {row}\n" for k, row in enumerate(rows))) == list(map(Fraction, taps))


def test_hex_floats_keep_every_bit():
    taps = named("db4")["rec_lo"]
    text = f"double h[] = {{{', '.join(map(float.hex, taps))}}};"
    assert values(text) == list(map(Fraction, taps))
    assert only(file(text)).rounding.correctly_rounded


@pytest.mark.parametrize(
    ("bits", "spell"),
    [
        (15, str),
        (31, str),
        (15, lambda n: f"0x{n % 2**16:04X}"),
        (17, lambda n: f"0x{n % 2**18:05x}"),
        (15, lambda n: f'x"{n % 2**16:04X}"'),
        (15, lambda n: f'"{n % 2**16:016b}"'),
        (15, lambda n: f"to_signed({n}, 16)"),
    ],
)
def test_fixed_point(bits, spell):
    taps = [round(tap * 2**bits) for tap in exact("db4")["rec_lo"]]
    template = "constant rom : rom_t := ({});"
    assert values(template.format(", ".join(map(spell, taps)))) == taps
    assert only(file(template.format(", ".join(map(spell, taps))))).verdict == "certified"
    taps[2] += 90
    assert only(file(template.format(", ".join(map(spell, taps))))).faults[0].index == (2,)


@pytest.mark.parametrize("form", ["c", "python", "matlab", "latex", "text"])
@pytest.mark.parametrize(("spec", "closed_form"), [("sym4", False), ("bior2.4", True), ("db2", True)])
def test_what_build_writes_is_certified(spec, closed_form, form):
    result = only(file(build(spec, closed_form=closed_form).render(form)))
    assert (result.verdict, result.match.spec, len(result.match.filters)) == ("certified", spec, 4)


@pytest.mark.parametrize(
    "template",
    [
        "H0 = [{}, {}; {}, {}];\nH1 = [{}, {}; {}, {}];\nH2 = [{}, {}; {}, {}];",
        "H(:,:,1) = [{} {}; {} {}];\nH(:,:,2) = [{} {}; {} {}];\nH(:,:,3) = [{} {}\n {} {}];",
        "h_0 = np.array([[{}, {}], [{}, {}]])\nh_1 = [[{}, {}], [{}, {}]]\nh_2 = [[{}, {}], [{}, {}]]",
        "double H[3][2][2] = {{" + ", ".join(["{{{{{}, {}}}, {{{}, {}}}}}"] * 3) + "}};",
        '{{"H0": [[{}, {}], [{}, {}]], "H1": [[{}, {}], [{}, {}]], "H2": [[{}, {}], [{}, {}]]}}',
        "H0 <- matrix(c({0}, {2}, {1}, {3}), 2, 2)\n"
        "H1 <- matrix(c({4}, {5}, {6}, {7}), nrow = 2, byrow = TRUE)\n"
        "H2 <- rbind(c({8}, {9}), c({10}, {11}))",
    ],
)
def test_matrix_taps(template):
    taps = [0.4242, 0.8, -0.05, -0.2121, 0.4242, 0, 0.45, 0.7071, 0, 0, 0.45, -0.2121]
    (table,) = read_file(file(template.format(*taps)))
    (mask,) = table.filters
    assert (table.geometry.multiplicity, mask.frame.shape) == (2, (3, 2, 2))
    assert [float(tap.value) for tap in mask.taps] == taps


def test_matrix_taps_with_one_entry_a_line():
    assert only(file(build("ghm", digits=12).render("csv"))).match.spec == "ghm"


@pytest.mark.parametrize("template", ["rev(c({}))", "fliplr([{}])", "np.array([{}])[::-1]"])
def test_a_list_that_is_reversed_in_place(template):
    assert values("h = " + template.format(", ".join(DB2))) == list(map(Fraction, DB2[::-1]))


@pytest.mark.parametrize(
    ("template", "index"),
    [("h = [{}, {}, {}, {}]\nh[2] = 0.25", 2), ("h[0] = {};\nh[1] = {};\nh[3] = {};\nh[3] = {};", 2)],
)
def test_a_tap_is_judged_as_it_ends_up(template, index):
    assert [fault.index for fault in only(file(template.format(*DB2))).faults] == [(index,)]


def test_a_row_with_one_tap_is_kept_where_rows_are_claimed():
    text = "P1 = [0.5, 0.25, 0.125]\nP2 = [0, 0, 1.1]\nP3 = [21]"
    (table,) = read_file(file(text), spec=parse_spec("interval:base=db2,edge=left"))
    assert [len(each.taps) for each in table.filters] == [3, 3, 1]


def test_a_name_field_is_a_claim_and_a_variable_is_none():
    assert only(file(f"db3 = [{', '.join(DB2)}]")).passed
    assert located(only(file(f"w = {{name: 'db3', taps: [{', '.join(DB2)}]}};")))[0][-1] == "name"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("double h[] = {{{},\n{}, {}\n{}}};", "table:3: a comma is missing"),
        ("h = [{}, {}, {} {}]", "comma is missing"),
        ("h = [{}, {},\n, {}, {}]", "nothing between two commas"),
        ("h = [{}, {},\nO{}, {}]", "table:2: .* is not a number"),
        ("h = [{}, {}, x, {}, {}]", "'x' is not known here"),
        ("h = [{}, NaN, {}, {}, {}]", "not a finite number"),
        ("h = [{}, {}, {}, {}] / 0", "divides by zero"),
        ("h = c({}, {}, {}, {}", "cut short"),
        ("double h[] = {{1/2, 1/2}};", "'1/2' divides integers"),
        ("int sizes[] = {{2, 4, 6}};", "no table was found: 'sizes' is skipped"),
        ("int main(void) {{ return f(1, 2); }}", "holds no numbers"),
        ("/* double h[] = {{{}, {}, {}, {}}}; */\nint x = 1;", "holds no numbers"),
    ],
)
def test_damaged_code_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        certify(file(text.format(*DB2)))


Q15 = [round(tap * 2**15) for tap in exact("db2")["rec_lo"]]


def joined(template, taps, separator=", "):
    return separator.join(template.format(tap, k=k) for k, tap in enumerate(taps))


@pytest.mark.parametrize(
    "text",
    [
        f"h = np.array([{joined('[{}]', DB2)}])",
        f"let h = vec![{joined('T::from({}).unwrap()', DB2)}];",
        f"double h[] = {{{joined('REAL_OF({})', DB2)}}};",
        f"Eigen::VectorXd h(4);\nh << {joined('{}', DB2)};",
        f'enum W {{ D4("d4", {joined("{}", DB2)}); }}',
        "h(1:2) = (/ {}, {} /)\nh(3:4) = (/ {}, {} /)".format(*DB2),
        "      DATA (H(I),I=1,2) /{}, {}/\n      DATA (H(I),I=3,4) /{}, {}/".format(*DB2),
        "constant h : t := (3 => {3}, 2 => {2}, 1 => {1}, 0 => {0});".format(*DB2),
        joined("constant c{k}_low : real := {};", DB2, "\n"),
        joined("assign h[{k}] = {};", DB2, "\n"),
        "case a is\n" + joined('when "{k:02b}" => h <= {};', DB2, "\n"),
        f"h = [{joined('{}', DB2, '; ')}]".replace(".", ","),
        f"{{{joined('{}', DB2)}}}".replace(".", ","),
    ],
    ids=range(13),
)
def test_ways_to_write_a_list(text):
    assert values(text) == list(map(Fraction, DB2))
    assert fix(file(text.replace("224143", "242143"))).text == text


@pytest.mark.parametrize(
    "spelling",
    [
        "{}/32768",
        "{}/32768.0",
        "{}.0f / (1 << 15)",
        "{}/2**15",
        "std_logic_vector(to_signed({}, 16))",
    ],
)
def test_fixed_point_with_its_scale_on_every_tap(spelling):
    text = f"h = [{joined(spelling, Q15)}]"
    assert only(file(text)).verdict == "certified"
    wrong = file(text.replace("7345", "7347"))
    assert [(fault.index, fault.expected) for fault in only(wrong).faults] == [((2,), "7345")]
    assert fix(wrong).text == text


@pytest.mark.parametrize("statement", ["h /= {}", "h = h ./ {};", "h <- 1/{} * h"])
def test_a_factor_in_the_next_statement(statement):
    text = "h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)]\n" + statement
    assert [bool(certify(file(text.format(x)))) for x in ("5.65685", "5.65865", "norm(h)")] == [
        True,
        False,
        True,
    ]


@pytest.mark.parametrize(
    "other",
    [
        "haar = [M_SQRT1_2, M_SQRT1_2];",
        'filter_t all_filters[] = {{"d4", 4, h, h}, {"d6", 6, h, h}};',
        "lifting = [-1.586134342, -0.052980118, 0.882911076, 0.443506852];",
        "steps = ([Step(Update, [1.0], 0), LSStep(Update, [sqrt(3)/4, (sqrt(3)-2)/4], 1)], sqrt(3), sqrt(2))",
        "a0 = h0; a1 = g0; a2 = h2; a3 = g2;",
    ],
    ids=range(5),
)
def test_what_stands_beside_a_table_raises_no_alarm(other):
    constants = joined("h{k} = {};", DB2, " ") + " g0 = h3; g1 = -h2; g2 = h1; g3 = -h0;"
    assert certify(file(f"{constants}\n{other}".replace("h, h", "t, t").replace("\n", f"\nt = {DB2};\n")))


def test_numbered_banks_are_not_the_filters_of_one():
    text = "".join(f"h{n} = [{', '.join(printed(f'bior{n}.{n}'))}];\n" for n in (1, 2, 3))
    assert [each.verdict for each in certify(file(text)).results] == ["certified"] * 3
