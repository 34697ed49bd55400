"""Which lists of a program are judged, which make one bank, and which are no filters."""

import math
from decimal import Decimal

import numpy
import pytest
import pywt

from support.tables import exact, printed
from wavecert.oracle import build, certify, fix
from wavecert.oracle.readers import read_file
from wavecert.oracle.readers.files import LoadedFile


def source(suffix, text):
    return LoadedFile(f"code.{suffix}", text.encode())


def core(spec, role="rec_lo", places=12):
    return [tap for tap in printed(spec, places, role) if float(tap)]


def row(taps, between=", "):
    return between.join(map(str, taps))


def decimals(values):
    return [f"{each:.12f}" for each in values]


def q15(spec, role="rec_lo"):
    return [round(tap * 2**15) for tap in exact(spec)[role]]


def read(code):
    """The lengths of the filters of each table, and the reason for each list that is skipped."""
    skipped = []
    tables = read_file(code, skipped=skipped)
    reasons = {each.name: each.reason for each in skipped}
    assert not tables or not any(each.damaged for each in skipped), reasons
    return [[len(each.taps) for each in table.filters] for table in tables], reasons


def mistyped(tap):
    return f"{Decimal(tap) + Decimal('0.003')}"


DB2, DB3, DB4 = (printed(f"db{order}") for order in (2, 3, 4))
DB2_HIGH, DB3_HIGH = (printed(spec, role="rec_hi") for spec in ("db2", "db3"))
NINE, SEVEN = core("bior4.4", "dec_lo"), core("bior4.4")
HAAR = printed("haar")[0]
GHM = [
    ["0.424264068712", "0.800000000000", "-0.050000000000", "-0.212132034356"],
    ["0.424264068712", "0", "0.450000000000", "0.707106781187"],
    ["0", "0", "0.450000000000", "-0.212132034356"],
    ["0", "0", "-0.050000000000", "0"],
]


def cosine_bank(bands):
    """The filters of the modulated lapped transform."""
    return [
        decimals(
            math.sqrt(2 / bands)
            * math.sin((n + 0.5) * math.pi / (2 * bands))
            * math.cos((n + (bands + 1) / 2) * (k + 0.5) * math.pi / bands)
            for n in range(2 * bands)
        )
        for k in range(bands)
    ]


def spline_frame(order):
    """The tight frame of Ron and Shen: the terms of (cos + sin)^order, each under a root of its binomial."""
    rows = []
    for k in range(order + 1):
        taps = [math.sqrt(2 * math.comb(order, k))]
        for sign in [-1] * k + [1] * (order - k):
            taps = [(x + sign * y) / 2 for x, y in zip([*taps, 0], [0, *taps], strict=True)]
        rows.append(decimals(taps))
    return rows


def python_matrix(rows):
    return "[" + row(f"[{row(each)}]" for each in rows) + "]"


def matlab_columns(rows):
    return "[\n" + row((row(each, " ") for each in zip(*rows, strict=True)), "\n") + "\n]"


THREE_BANDS = cosine_bank(3)

# The extension, the code, the lengths of the filters of each table, and a tap that is written once.
BANKS = {
    "two functions": (
        "c",
        f"void a(void) {{ double h[] = {{{row(DB2)}}}; use(h); }}\n"
        f"void b(void) {{ double g[] = {{{row(DB3_HIGH)}}}; use(g); }}",
        [[4], [6]],
        DB3_HIGH[2],
    ),
    "one function": (
        "py",
        f"def bank():\n    h = [{row(DB2)}]\n    g = [{row(DB2_HIGH)}]\n    return h, g",
        [[4, 4]],
        DB2[0],
    ),
    "two arms": (
        "m",
        f"if n == 2\n  h = [{row(DB2)}];\nelse\n  g = [{row(DB3_HIGH)}];\nend",
        [[4], [6]],
        DB2[1],
    ),
    "calls": (
        "java",
        f'class W {{ static B a = new B("a", new double[]{{{row(NINE)}}}, new double[]{{{row(SEVEN)}}});\n'
        f'static B b = new B("b", new double[]{{{row(DB2)}}}, new double[]{{{row(DB2_HIGH)}}}); }}',
        [[9, 7], [4, 4]],
        NINE[4],
    ),
    "calls that share constants": (
        "java",
        f"class W {{ static final double S = {HAAR};\n"
        + "".join(
            f'static B b{k} = new B("b{k}", new double[]{{{row(core(f"bior1.{k}", "dec_lo"))}}}, '
            "new double[]{S, S});\n"
            for k in (3, 5)
        )
        + "}",
        [[6, 2], [10, 2]],
        core("bior1.5", "dec_lo")[2],
    ),
    "short numbers in a call": ("py", "register([-1, 2, 6, 2, -1], [1, 2, 1])", [[5, 3]], None),
    "parallel arrays": (
        "c",
        f"double lowpass[2][6] = {{{{{row(DB2)}}}, {{{row(DB3)}}}}};\n"
        f"double highpass[2][6] = {{{{{row(DB2_HIGH)}}}, {{{row(DB3_HIGH)}}}}};",
        [[4, 4], [6, 6]],
        DB3[0],
    ),
    "parallel arrays under neutral names": (
        "py",
        f"a = {python_matrix([DB2, DB3])}\nb = {python_matrix([DB2_HIGH, DB3_HIGH])}",
        [[4, 4], [6, 6]],
        DB2[0],
    ),
    "Haar under a neutral name": ("c", f"double k[] = {{{HAAR}, -{HAAR}}};", [[2]], f"-{HAAR}"),
    "halves": (
        "cpp",
        f"const double a[] = {{{row(NINE[4:])}}};\nconst double b[] = {{{row(SEVEN[3:])}}};",
        None,
        NINE[6],
    ),
    "packed": (
        "c",
        f"double all[] = {{{HAAR}, {HAAR}, {row(DB2 + DB3 + DB4)}}};",
        [[2], [4], [6], [8]],
        DB3[1],
    ),
    "flat matrices": ("R", f"H <- c({row(map(row, GHM))})", [[16]], GHM[1][3]),
    "three bands in rows": ("py", f"bank = {python_matrix(THREE_BANDS)}", [[6, 6, 6]], THREE_BANDS[1][2]),
    "three bands in columns": ("m", f"bank = {matlab_columns(THREE_BANDS)};", [[6, 6, 6]], THREE_BANDS[1][2]),
    "three bands in lists": (
        "c",
        "".join(f"double f_{k}[] = {{{row(each)}}};\n" for k, each in enumerate(THREE_BANDS)),
        [[6, 6, 6]],
        THREE_BANDS[2][1],
    ),
}


@pytest.mark.parametrize("name", BANKS)
def test_lists_pair_within_their_scope(name):
    suffix, text, lengths, _ = BANKS[name]
    assert lengths is None or read(source(suffix, text))[0] == lengths
    assert certify(source(suffix, text))
    assert fix(source(suffix, text)).text == text


@pytest.mark.parametrize("name", [name for name, case in BANKS.items() if case[3]])
def test_a_wrong_tap_does_not_pass(name):
    suffix, text, _, tap = BANKS[name]
    wrong = source(suffix, text.replace(tap, mistyped(tap), 1))
    assert any(each.verdict == "faulty" for each in certify(wrong).results)
    assert fix(wrong).text in (text, wrong.content.decode())


EDGE = [[0.6, 0.8, 0, 0], [0.64, -0.48, 0.6, 0], [0.384, -0.288, -0.64, 0.6]]
BUTTERWORTH = decimals(0.0394791 * each for each in (1, 3, 3, 1))

NO_FILTERS = {
    "arguments": "y = pool(x, [1, 3, 3, 1], [1, 2, 1])\nplot([0.5, 0.5], [1, -2, 1])",
    "bounds": "fit(f, bounds=[(-0.482962, 0.836516), (0.224143, 0.224143)], x0=[0.4829, 0.8365, -0.3311])",
    "gains": "gains = [1.0, 1.965907, 4.122410, 8.416744]\nlow_gain = [1.230174, 1.230174]",
    "accumulators": "lo = [0.0, 0.0]\nfor v in x:\n    lo[0] += v * 0.482963\n    lo[1] += v * 0.836516",
    "two equal numbers": "centre = [0.5, 0.5]\nsize = [0.7, 0.7]\nscale = [1.234567, 1.234567]",
    "an edge of a band": "band = [90.5, 110.5]",
    "a unit vector": f"axis = [{HAAR}, 0.0, {HAAR}]",
    "a Butterworth numerator": f"b = [{row(BUTTERWORTH)}]",
    "a polynomial": "p = [6 / 6, -18 / 6, 9 / 6, -1 / 6]",
    "coarse samples": "x = [1.81, 0.82, 1.56, -0.48, 0.81, 1.28, -1.04, 0.23, -0.75, 0.14]",
    "the output of a transform": f"y = [{row(decimals(each * float(HAAR) for each in (10, 2, 3, 10)))}]",
    "a second difference": "k = [[2, -1, 0], [-1, 2, -1], [0, -1, 2]]",
    "a banded matrix": "ab = [[0.0, 0.0, 2.0, 2.0], [-9.0, 1.0, 1.0, 1.0], [4.0, 4.0, 4.0, 4.0]]",
    "an image kernel": "edge_filter = [[1, 2, 1], [0, 0, 0], [-1, -2, -1]]",
    "a mask of bits": "mask = [[0, 1, 1, 0], [1, 0, 1, 1]]",
    "a run of ones": f"w = [0.0912, 0.2734, 0.2734, 0.7051, 0.8333, 0.8333, {row(['1.0'] * 12)}]",
    "a few ones": "flags = [1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]",
    "ranges": "box_2d = [[(0, 1), (0, 1)], [(0, 0.5), (0, 1)], [(0.3, 0.7), (0.6, 0.2)]]",
    "a box": f"p = [{row([12345678] * 7)}, 1]",
    "a window": "low_window = [1.0, 0.451924, 0.51027, 0.541338, 0.541338, 0.51027, 0.451924, 1.0]",
    "a designed filter": "fir_taps = [-0.0312, 0.0021, 0.2811, 0.4960, 0.2811, 0.0021, -0.0312]",
    "a signal beside a name": 'c = dwt([0.31415, -0.27182, 0.57721, 0.69314, -0.14142, 0.16180], "db2")',
}


@pytest.mark.parametrize("name", NO_FILTERS)
def test_other_lists_are_neither_judged_nor_changed(name):
    text = f"table = [{row(DB3)}]\n{NO_FILTERS[name]}\n"
    assert read(source("py", text))[0] == [[6]]
    assert fix(source("py", text.replace(DB3[2], mistyped(DB3[2])))).text == text


def orthonormalised_edge():
    """The shifts of db6 and of its reverse that an edge cuts, after Gram and Schmidt."""
    wavelet = pywt.Wavelet("db6")
    cut = [taps[k:] + [0] * k for k in (2, 4, 6) for taps in (wavelet.rec_lo, wavelet.dec_lo)]
    return numpy.linalg.qr(numpy.transpose(cut))[0].T


@pytest.mark.parametrize("edge", [EDGE, orthonormalised_edge()], ids=["staggered", "of one length"])
def test_edge_rows_are_skipped_with_their_reason(edge):
    lengths, reasons = read(
        source("py", f"table = [{row(DB3)}]\nleft = {python_matrix(map(decimals, edge))}")
    )
    assert lengths == [[6]]
    assert reasons
    assert all("at the edge of an interval" in each for each in reasons.values())


@pytest.mark.parametrize(
    ("suffix", "text", "lengths"),
    [
        ("py", f"bank = {python_matrix(spline_frame(2))}", [3] * 3),
        ("m", f"bank = {matlab_columns([[0, *each, 0] for each in spline_frame(3)])};", [6] * 4),
        ("py", "".join(f"h{k} = [{row(each)}]\n" for k, each in enumerate(spline_frame(2))), [3] * 3),
    ],
    ids=["in rows", "in columns", "in lists"],
)
def test_a_frame_is_one_table_beside_a_bank(suffix, text, lengths):
    found, reasons = read(source(suffix, f"table = [{row(DB3)}]\n{text}"))
    assert sorted(found) == sorted([[6], lengths])
    assert not reasons


def test_offsets_between_the_tables_of_a_switch_are_no_bands():
    arms = "".join(
        f"case {k}\n  taps = [{row(printed(f'db{k}'))}];\n  offset = [-{k}, -{k + 2}];\n" for k in range(2, 7)
    )
    assert read(source("m", f"switch n\n{arms}end"))[0] == [[2 * k] for k in range(2, 7)]


def test_a_wrong_table_beside_edge_rows_does_not_pass():
    text = f"left = {python_matrix(map(decimals, EDGE))}\ninner = [{row([mistyped(DB2[0]), *DB2[1:]])}]"
    assert [each.verdict for each in certify(source("py", text)).results] == ["faulty"]


def test_a_symmetric_list_beside_the_name_of_a_wavelet_is_judged():
    taps = decimals([0.02131, -0.05147, -0.11923, 0.35219, 0.91733, 0.35219, -0.11923, -0.05147, 0.02131])
    assert read(source("py", f'add("bior2.4", [{row(taps)}])'))[0] == [[9]]
    assert read(source("py", f'add("smooth", [{row(taps)}])'))[0] == []


def slips(taps):
    """The list with one slip of each kind, at each of its two largest taps."""
    for i in sorted(range(len(taps)), key=lambda k: abs(Decimal(taps[k])))[-2:]:
        before, tap, after = taps[:i], Decimal(taps[i]), taps[i + 1 :]
        yield [*before, -tap, *after]
        yield [*before, f"{tap.scaleb(1):f}", *after]
        yield [*before, *after[:1], tap, *after[1:]]
        yield [*before, *after]


def uncatalogued(spec):
    return build(spec, digits=10).decimals()["rec_lo"]


@pytest.mark.parametrize(
    "taps",
    [
        lambda: DB2,
        lambda: q15("db2"),
        lambda: q15("coif5", "rec_hi"),
        lambda: q15("bior1.3", "rec_hi"),
        lambda: core("bior3.1", places=8),
        lambda: uncatalogued("db6:roots=ioi"),
        lambda: uncatalogued("coif1:solution=2"),
    ],
    ids=["db2", "Q15", "faded tails", "two sizes", "four taps", "other roots", "another solution"],
)
def test_a_slip_under_a_neutral_name_is_judged(taps):
    for wrong in slips(list(map(str, taps()))):
        assert len(read(source("py", f"numbers = [{row(wrong)}]"))[0]) == 1, wrong


@pytest.mark.parametrize("other", ["0.070710678119", "0.707906781187", "7.071067811870"])
def test_a_mistyped_tap_of_haar_is_judged(other):
    assert not certify(source("c", f"double t[] = {{{row(DB2)}}}, k[] = {{{HAAR}, {other}}};"))
