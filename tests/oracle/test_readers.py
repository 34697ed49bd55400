import json
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.tables import ROLES, named, only
from wavecert.oracle import InputError, certify
from wavecert.oracle.readers import read_file

TAPS = ["0.482963", "0.836516", "0.224144", "-0.129410"]
A, B, C, D = TAPS


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="table.txt"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(tmp_path / name)

    return to_file


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(TAPS),
        " ".join(TAPS),
        ", ".join(TAPS) + ",\r\n",
        f"{A} {B}\n{C} {D}",
        f"Daubechies 4\n\n# from a book\nn\th(n)\n0\t{A}\n1\t{B}\n2\t{C}\n3\t{D}\n",
        ";".join(TAPS).replace(".", ","),
        "\n".join(f'"{tap}"' for tap in TAPS).replace(".", ","),
        "\n".join(TAPS).replace("-", "\N{MINUS SIGN}"),
        "\n".join(TAPS).encode("utf-16"),
        "\n".join(TAPS).encode("utf-8-sig"),
        f"4.82963D-1 +{B} .224144 -1.29410E-01",
        f"[{A}, {B}, {C}, {D}]",
        f"array([ {A}  {B}\n  {C} {D}])",
        f"h = [{A}; {B}; {C}; {D}];",
        "```json\n" + json.dumps(TAPS) + "\n```\n",
        f"lowpass,n,note\n{A},0,checked\n{B},1,\n{C},2,from the book\n{D},3,checked",
        json.dumps(TAPS),
        json.dumps({"taps": TAPS, "note": "four taps"}),
    ],
)
def test_one_list_in_many_spellings(write, content):
    ((found,),) = (table.filters for table in read_file(write(content)))
    assert [Fraction(str(tap.value)) for tap in found.taps] == list(map(Fraction, TAPS))


@pytest.mark.parametrize("labels", [ROLES, ("Lo_D", "Hi_D", "Lo_R", "Hi_R"), None])
@pytest.mark.parametrize("in_rows", [False, True])
def test_four_filters_in_a_grid(write, labels, in_rows):
    rows = [
        [labels[i]] * bool(labels) + taps if labels else taps
        for i, taps in enumerate(named("rbio2.4").values())
    ]
    text = "\n".join(",".join(map(str, row)) for row in (rows if in_rows else zip(*rows, strict=True)))
    result = only(write(text, "bank.csv"))
    assert (result.verdict, result.match.spec, result.name) == ("certified", "rbio2.4", "bank")
    assert [each.role for each in result.match.filters] == list(ROLES)


def test_json_numbers_keep_all_their_digits(write):
    tap = "0.70710678118654752440084436210484903928"
    assert only(write(f"[{tap}, {tap}]", "haar.json")).correct_digits == 38


def test_several_banks_and_choosing_one(write):
    path = write(json.dumps({"first": named("db2"), "second": named("coif1")}), "two.json")
    assert [(each.name, each.match.spec) for each in certify(path).results] == [
        ("first", "db2"),
        ("second", "coif1"),
    ]
    assert only(path, table="second").match.spec == "coif1"
    with pytest.raises(InputError, match="no table is called 'third': there is 'first', 'second'"):
        certify(path, table="third")


def test_the_layout_can_be_given(write):
    path = write(f"{A} {B}\n{C} {D}")
    assert [len(read_file(path, layout)[0].filters) for layout in ("list", "rows", "columns")] == [1, 2, 2]


@pytest.mark.parametrize("convert", [float, str, Decimal, numpy.float64, mpmath.mpf])
@pytest.mark.parametrize("container", [list, tuple, iter, numpy.array])
def test_python_objects(convert, container):
    result = only(container([convert(repr(tap)) for tap in named("db2")["rec_lo"]]))
    assert (result.verdict, result.match.spec) == ("certified", "db2")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("just words\n", "holds no numbers"),
        (f"{A}\nNaN\n{C}", r"table\.txt:2: 'NaN' is not a finite number"),
        (f"{A}\n{B}\n0.22O144\n{D}", r"table\.txt:3: '0\.22O144' is not a number"),
        (f"{A},,{C},{D}", "a cell between two taps is empty"),
        (f"lo,hi,lo2\nabout 0,{A},{B}\n{C},{D},{A}", "'about 0' is not a number"),
        ("0 0 0.0", "are zero"),
        ("1/0 1", "divides by zero"),
        ("1e99999 1", "beyond the limit"),
        ("1.5\n" * 5000, "the limit is 4096"),
        (f"[{A}, {B}", "cut short"),
        (f"[{A}, sqrt(2)]", "expressions are not read"),
        ('{"lo": [1, 1], "lo": [1, 2]}', "appears twice"),
        ('{"lo": [1, null]}', "tap 1"),
        ('{"format": "wavecert-bank", "version": 99}', "upgrade wavecert"),
        ("[" * 100_000, "nested"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_bad_files(write, content, message):
    with pytest.raises(InputError, match=message):
        certify(write(content))


@pytest.mark.parametrize(
    "value", [[], [0.0, -0.0], [1, float("inf")], [1, 1j], [True, True], [1, None], 3.5, {}, {1, 2}, None]
)
def test_bad_objects(value):
    with pytest.raises(InputError, match="<python>"):
        certify(value)


@given(st.text('0123456789.,;-e/ \n\t"[]{}=:#lo_hi', max_size=30))
def test_any_text_gives_a_report_or_one_line(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text(text)
    try:
        first, *others = certify(path).render().splitlines()
    except InputError as error:
        first, *others = str(error).splitlines()
        others = not others and "any.txt" in first
    assert others
