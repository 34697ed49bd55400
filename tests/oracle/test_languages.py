"""Typical files of each language, and its traps."""

from fractions import Fraction

import pytest
import pywt

from support.programs import final_lists, without_grammars
from support.sources import DECIMAL, FIXED_POINT, filled
from support.tables import located
from wavecert.oracle import certify, fix
from wavecert.oracle.readers.code.languages import by_content, by_extension
from wavecert.oracle.readers.files import LoadedFile, read_file

DB3 = pywt.Wavelet("db3").rec_lo
FILES = DECIMAL | FIXED_POINT


def right_and_wrong(name):
    """The file, and the same with two digits of its fourth tap swapped."""
    taps = [f"{tap:.10f}" if name in DECIMAL else str(round(tap * 2**15)) for tap in DB3]
    slip = taps[3].replace("135011", "135101").replace("4424", "4244")
    return filled(FILES[name], taps), filled(FILES[name], [*taps[:3], slip, *taps[4:]])


def file(name, text):
    return LoadedFile(name, text.encode())


@pytest.mark.parametrize("name", FILES)
def test_a_wrong_tap_is_found_and_repaired(name):
    right, wrong = right_and_wrong(name)
    assert certify(file(name, right))
    (result,) = certify(file(name, wrong)).results
    assert [fault[1] for fault in located(result)] == [3]
    assert fix(file(name, wrong)).text == right


@pytest.mark.parametrize("name", FILES)
def test_a_file_reads_the_same_without_its_grammar_and_without_its_suffix(name):
    def taps(path):
        (table,) = read_file(file(path, right_and_wrong(name)[1]))
        return [(tap.value, tap.spot) for each in table.filters for tap in each.taps]

    with without_grammars():
        by_the_lexer = taps(name)
    assert by_the_lexer == taps(name) == taps("pasted")


@pytest.mark.parametrize("name", [each for each in FILES if not each.endswith(".ipynb")])
def test_the_content_tells_the_language(name):
    text = right_and_wrong(name)[0]
    assert by_content(text) is by_extension("." + name.rpartition(".")[2], text)


@pytest.mark.parametrize(
    "text",
    [
        "The final value of h = [0.4830, 0.8365, 0.2241, -0.1294]",
        "# include the taps\n# define them here\nh = [0.4830, 0.8365, 0.2241, -0.1294]",
        "Table 2\n        data from the paper\nh = [0.4830, 0.8365, 0.2241, -0.1294]",
    ],
)
def test_prose_is_in_no_language(text):
    assert by_content(text) is None


SINGLE_TENTH = Fraction(13421773, 2**27)
DOUBLE_TENTH = Fraction(3602879701896397, 2**55)


# The values are those of each language's manual. tests/compilers has more, for those with a free compiler.
@pytest.mark.parametrize(
    ("suffix", "code", "due"),
    [
        (".c", "#define P 1 + 2\ndouble h[4] = {P * 2, 1/4, 010};", [5, 0, 8, 0]),
        (".c", "short h[] = {0xEF70, 40000, 2^3};", [-4240, -25536, 1]),
        (
            ".cpp",
            "constexpr float c{0.1}; std::vector<double> h{c, static_cast<int>(2.5)};",
            [SINGLE_TENTH, 2],
        ),
        (".cu", "__constant__ __half h[] = {0.1, 1};", [Fraction(819, 8192), 1]),
        (".java", "class A { double[] h = {1/2, 0.1f, 2d-1, (byte) 200.5}; }", [0, SINGLE_TENTH, 1, -56]),
        (".cs", "class A { double[] h = {010, 1_0, Math.Round(2.5), 1u + -2}; }", [10, 10, 2, -1]),
        (".cs", "class A { decimal[] h = {0.1m, 1m / 4}; }", [Fraction(1, 10), 0.25]),
        (".kt", "val h = floatArrayOf(0.1f, 1 / 2 * 1f, (1 shl 1 + 2).toFloat())", [SINGLE_TENTH, 0, 8]),
        (".kt", "val h = doubleArrayOf(round(2.5), Math.sqrt(4.0), 1.5.pow(2), 1_0.0)", [2, 2, 2.25, 10]),
        (".kt", "val h = listOf(1.0, 3.0).map { it / 2 }.reversed()", [1.5, 0.5]),
        (".go", "var h = []float64{0.3 - 0.2, 1 / 2, 1 + 1<<2, 010}", [DOUBLE_TENTH, 0, 5, 8]),
        (".rs", "const h: [f32; 3] = [0.1, (1 / 2) as f32, 010 as f32];", [SINGLE_TENTH, 0, 10]),
        (".js", "const h = new Int16Array([0.7, 40000, 2 ^ 3]);", [0, -25536, 1]),
        (".ts", "const h: Float32Array = new Float32Array([0.1, (1 as number) / 2]);", [SINGLE_TENTH, 0.5]),
        (".py", "h = [-7 // 2, -7 % 3, -2**2, 2^3]", [-4, 2, -4, 1]),
        (".py", "h = np.array([1, 2, 3])\nh[0] = 0.7", [0, 2, 3]),
        (".py", "h = np.pad([0.5, 1.5], (1, 2))", [0, 0.5, 1.5, 0, 0]),
        (".m", "h = [1 -2, 1 - 2, 2^3^2, -2^2, 1d-1];", [1, -2, -1, 64, -4, DOUBLE_TENTH]),
        (".jl", "h = [0.5 -2^2 2^3^2 1/2√4]", [0.5, -4, 512, 0.25]),
        (".r", "h <- c(0.5, 1L/2L, 3:1)[-1]", [0.5, 3, 2, 1]),
        (".f90", "real(8) :: h(3) = [0.1, 1/2*1.0, 2.0**3**2]", [SINGLE_TENTH, 0, 512]),
        (".f", "      REAL*8 H(3)\n      DATA H / 2*0.1, 0.12 5D0 /", [SINGLE_TENTH, SINGLE_TENTH, 0.125]),
        (".pro", "h = [0.1, 0.1d, 1/2, 2^3^2]", [SINGLE_TENTH, DOUBLE_TENTH, 0, 64]),
        (".pro", "h = [200 * 200, 200L * 200, fix(2.7), round(2.5)]", [-25536, 40000, 2, 3]),
        (".vhd", "constant h : integer_vector := (-7 mod 3, 16#FF#, 8#17#, integer(2.6));", [-1, 255, 15, 3]),
        (
            ".vhd",
            'type t is array (0 to 1) of signed(15 downto 0);\nconstant h : t := (x"EF70", x"0001");',
            [-4240, 1],
        ),
        (".sv", "localparam signed [15:0] h [4] = '{16'hEF70, -16'sd5, 8'o17, 2.5};", [-4240, -5, 15, 3]),
    ],
)
def test_the_traps_of_a_language(suffix, code, due):
    assert final_lists(suffix, code)["h"] == due


def test_a_table_is_read_though_an_earlier_condition_is_its_opposite():
    wrong = right_and_wrong("q15.c")[1]
    text = f"#ifdef FAST\nvoid run(void);\n#endif\n#ifndef FAST\n{wrong}#endif\n"
    assert [result.verdict for result in certify(file("table.c", text)).results] == ["faulty"]


def test_a_method_that_returns_a_tuple_lends_its_name():
    taps = ", ".join(f"{tap:.10f}" for tap in DB3)
    text = f"class A {{ private (double[], int) Taps() {{ return (new double[] {{{taps}}}, 6); }} }}"
    assert [table.name for table in read_file(file("A.cs", text))] == ["Taps"]
