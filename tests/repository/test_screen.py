"""The screen and the rule for lists that are found: they hide no table, and raise no false alarm."""

import json
import math
import shutil
import sysconfig
from pathlib import Path

import numpy
import pytest
import pywt
import scipy

from support.command import wavecert
from support.repositories import (
    DB4,
    TYPO,
    in_c,
    in_python,
    lowpasses_with_a_slip,
    random_lists,
    taps,
    verdicts,
    write,
)
from support.strangers import lattice
from wavecert.oracle import certify, tables
from wavecert.oracle.readers.kinds.offering import kind_readers
from wavecert.oracle.readers.repository.screen import may_hold_a_table

SAMPLES = Path(__file__).parents[1] / "samples"
FILES = [
    x
    for x in (*SAMPLES.glob("sources/*"), *SAMPLES.glob("field/cases/*"))
    if x.is_file() and x.name != "expected.json"
]
PADDING = "".join(f"int unrelated_{i}(int x) {{ return x + {i}; }}\n" for i in range(300))


def what_is_read(path, **options):
    document = tables(path, **options).to_dict()
    return document["tables"], [each for each in document["skipped"] if each["damaged"]]


@pytest.mark.parametrize("sample", sorted(FILES), ids=lambda path: path.name)
def test_a_search_reads_each_sample_as_if_it_were_named(sample):
    neutral = shutil.copy(sample, f"file{sample.suffix}")
    code, _, errors = wavecert("tables", neutral)
    if code == 0:
        assert what_is_read(".") == what_is_read(neutral)
    else:  # its only list is damaged, or is no filter
        found, damaged = what_is_read(".", discover=True)
        assert (found, bool(damaged)) == ([], "no table was found" not in errors)


def q15(values):
    return [str(round(float(each) * 2**15)) for each in values]


def hexadecimal(values):
    return [f"0x{int(each) % 2**16:04X}" for each in q15(values)]


LAYOUTS = {
    "a.c": in_c,
    "fixed.c": lambda values: f"short t[] = {{{', '.join(q15(values))}}};\n",
    "bits.c": lambda values: f"short t[] = {{{', '.join(hexadecimal(values))}}};\n",
    "remarks.c": lambda values: (
        "double t[] = {\n" + "".join(f"  {x}, /* tap {i} */\n" for i, x in enumerate(values)) + "};"
    ),
    "macros.c": lambda values: "".join(f"#define C{i} {x}\n" for i, x in enumerate(values)),
    "long.c": lambda values: PADDING + in_c(values) + PADDING.replace("unrelated", "other"),
    "casts.c": lambda values: f"short t[] = {{{', '.join(f'(short){x}' for x in q15(values))}}};\n",
    "hex_floats.c": lambda values: in_c([float(each).hex() for each in values]),
    "a.rs": lambda values: f"const T: [i16; {len(values)}] = [{'i16, '.join(q15(values))}i16];\n",
    "long.inc": lambda values: "/* A line of the licence. */\n" * 700 + in_c(values),
    "reports.py": lambda values: "SCHEMA = 'sarif-schema-2.1.0.json'\n" + in_python(values),
    "a.py": in_python,
    "exponents.py": lambda values: in_python([f"{float(each):.9e}" for each in values]),
    "a.m": lambda values: "t = [" + " ...\n".join(values) + "];\n",
    "a.R": lambda values: "t <- numeric(0)\n" + "".join(f"t[{i}] <- {x}\n" for i, x in enumerate(values, 1)),
    "a.f90": lambda values: "real(8) :: t(*) = [" + ", &\n".join(f"{each}_8" for each in values) + "]\n",
    "a.txt": "\n".join,
    "a.csv": lambda values: "k,t\r\n" + "".join(f"{i},{x}\r\n" for i, x in enumerate(values)),
    "wide.txt": lambda values: "\n".join(values).replace("-", "\N{MINUS SIGN}").encode("utf-16"),
    "a.json": lambda values: json.dumps({"version": 2, "t": list(map(float, values))}, indent=1),
}


def slipped(values):
    return [*values[:1], f"{float(values[1]) + 0.01:.10f}", *values[2:]]


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("bank", ["db2", "coif2", "sym20", "bior4.4", "unknown"])
def test_a_slip_under_a_neutral_name_is_judged(name, bank):
    values = (
        [f"{float(x):.10f}" for x in lattice([0.4, -0.9, 1.7, 0.6], 10)] if bank == "unknown" else taps(bank)
    )
    write({name: LAYOUTS[name](slipped(values))})
    assert what_is_read(".") == what_is_read(name)
    assert len(tables(".")) == 1


def test_one_slip_hides_no_lowpass_with_four_sizes():
    wrong = lowpasses_with_a_slip(lambda tap: f"{tap:.8f}")
    assert [name for name, values in wrong if not may_hold_a_table(in_c(values), False)] == []


def test_random_lists_are_no_filters():
    assert [each for each in random_lists(10_000) if may_hold_a_table(in_c(each), False)] == []


LOOKALIKES = """
kernel = [1, 4, 7, 4, 1]
q = [0.70710678, 0.70710678]
axis = [0.2361737, -0.8814124, -0.4090649]
lowpass = [0.0264, 0.1405, 0.3331, 0.3331, 0.1405, 0.0264]
db1 = [1, 2, 3]
"""


@pytest.mark.parametrize(
    "values",
    [
        [*range(9, 6000, 507), 7764, 90021, -10],
        [x for k in range(1, 21) for x in (k, 0.747368 / k, -0.210437 / k, 0.529145)],
        [1.0, 1.13231364e-17, -2.8685279e-16, 1.13231364e-17, 1.0, -1.4684502e-16, -2.8685279e-16, 0.0, 1.0],
    ],
    ids=["one large number", "a column of indices", "a unit matrix"],
)
def test_lists_that_are_nearly_orthogonal_for_other_reasons(values):
    write({"a.py": f"x = {values}\n{in_python(DB4)}"})
    assert verdicts(certify(".")) == [("a.py", "t", "certified")]


def test_a_raised_cosine_and_a_response_to_impulses_are_no_wavelet_filters():
    def root_raised_cosine(t, roll_off=0.35):
        above = math.sin(math.pi * t * (1 - roll_off)) + 4 * roll_off * t * math.cos(
            math.pi * t * (1 + roll_off)
        )
        return above / (math.pi * t * (1 - (4 * roll_off * t) ** 2)) / math.sqrt(2)

    pulse = [f"{root_raised_cosine(abs(k) / 2 or 1e-9):.8f}" for k in range(-12, 13)]
    response = [f"{x:.8f}" for x in pywt.idwt([0, 0, 100, 0, 0, 1, 0, 0], None, "db2", "periodization")]
    write({"a.py": in_python(pulse, "taps") + in_python(response, "expected") + in_python(DB4)})
    assert verdicts(certify(".")) == [("a.py", "t", "certified")]


def test_taps_that_no_table_accounts_for_are_named():
    write(
        {
            "a.json": f'{{"k": [{", ".join(TYPO)}]}}',
            "b.rb": in_python(DB4) + in_python(DB4, "lo").replace("0.03", "O.03"),
        }
    )
    write({"c.i": f"def f(x):\n    y = [1, 2]\n    '''It prints\n    y = {'  '.join(DB4)} or so\n    '''\n"})
    certificate = certify(".")
    assert [each.path for each in certificate.survey.unread] == ["a.json", "c.i"]
    assert [(each.source.path, each.damaged) for each in certificate.skipped] == [("b.rb", True)]


def test_other_lists_beside_a_table_are_counted_and_a_named_file_keeps_the_wider_rule():
    write({"a.py": LOOKALIKES + in_python(DB4), "weights.csv": "0.1234\n0.4321\n0.3456\n-0.0912\n"})
    certificate = certify(".")
    assert (verdicts(certificate), certificate.survey.passed_over) == ([("a.py", "t", "certified")], 5)
    assert "5 lists of other numbers passed over" in str(certificate)
    assert len(certify("a.py").results) > 1
    assert not certify("weights.csv")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.py", "dec_lo = [0.7071067812, 0.7017067812]"),
        ("a.py", "db1 = [0.7071067812, 0.7017067812]"),
        ("a.m", "% The 5/3 wavelet\nlo = [-1 2 7 2 -1] / 8;"),
        ("a.c", "double lo[] = {-0.125, 0.25, 0.75, 0.25, 0.125};"),
        ("a.py", "from math import sqrt\nr = sqrt(3)\nt = [(1+r)/4, (3+r)/4, (3-r)/4, (1+r)/4]"),
    ],
)
def test_a_short_filter_is_known_by_its_name_its_file_or_its_form(name, text):
    write({name: text})
    certificate = certify(".")
    assert (len(certificate.results), bool(certificate)) == (1, False)


def test_a_damaged_table_fails_and_prose_that_quotes_one_does_not():
    write(
        {
            "good.c": in_c(DB4),
            "notes.txt": f"The filter starts with {DB4[0]}, then has {DB4[1]} and later {DB4[2]}.\n",
        }
    )
    assert certify(".")
    write({"a.csv": "\n".join(DB4).replace("0.0328", "O.0328"), "b.c": in_c(DB4).replace(",", "", 1)})
    assert [each.source.path for each in certify(".").skipped if each.damaged] == ["a.csv", "b.c"]


@pytest.mark.parametrize(
    "folder",
    [sysconfig.get_path("stdlib"), *numpy.__path__, *scipy.__path__],
    ids=["stdlib", "numpy", "scipy"],
)
def test_no_false_alarm_in_other_libraries(folder):
    certificate = certify(folder, discover=True, config=False, exclude=["site-packages", "dist-packages"])
    assert certificate.survey.files > 300
    assert (certificate.results, [each for each in certificate.skipped if each.damaged]) == ((), [])


def test_tables_that_are_planted_in_scipy_are_judged_and_nothing_else():
    hosts = ["spatial/tests/test_slerp.py", "signal/_peak_finding.py", "optimize/tests/test_nnls.py"]
    for number, host in enumerate(hosts):
        write(
            {
                f"{number}.py": (Path(scipy.__path__[0]) / host).read_bytes()
                + in_python(TYPO, "_values").encode()
            }
        )
    assert verdicts(certify(".")) == [(f"{number}.py", "_values", "faulty") for number in range(3)]


@pytest.mark.parametrize(
    "piece",
    [
        "-1.",
        "0,",
        "3-s ",
        "h=[",
        "sqrt(7)",
        "1/",
        "-0.123 x",
        "0xFFFF,",
        "db4",
        "0,\n",
        "\n",
        "3-a+1+a+3+a;",
        "'",
        "# wavecert:",
    ],
)
def test_the_screen_gets_through_a_line_that_repeats_one_piece(piece):
    write({"a.c": "/* wavelet " + piece * (100_000 // len(piece)) + " */"})
    assert certify(".", discover=True).results == ()


@pytest.mark.parametrize(
    "name",
    [
        "stats/tests/test_distributions.py",
        "special/tests/test_basic.py",
        "stats/tests/test_continuous_basic.py",
    ],
)
def test_reference_values_are_no_sign_of_any_kind(name):
    text = (Path(scipy.__path__[0]) / name).read_text(encoding="utf-8")
    assert [kind for kind, reader in kind_readers().items() if list(reader.signs(text))] == []
