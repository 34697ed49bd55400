"""Grids as spreadsheets, pandas and R save and print them. The taps are PyWavelets', rounded by Python."""

import csv
import io
from contextlib import suppress
from fractions import Fraction

import openpyxl
import pytest

from support.tables import ROLES, named, only
from support.writers import file
from wavecert.oracle import InputError, certify, fix
from wavecert.oracle.readers import read_file

BANK = {role: [f"{tap:.8f}" for tap in taps] for role, taps in named("db2").items()}
LO, HI = BANK["rec_lo"], BANK["rec_hi"]
DB4 = [f"{tap:.8f}" for tap in named("db4")["rec_lo"]]
NOTES = [
    ["checked", "", "", ""],
    ["", "", "", "a;b|c"],
    ["from Daubechies (1992), p. 195"] * 4,
    ['the "corrected" one, 0.83651630', "two\nlines", "", "was 0.1294, see\n\n2, 3 and 4"],
    ["see #3", "5 % off", "// x", "h[2] = f(1, 2"],
    ["1992", "ibid", "195", "n/a"],
    ["times a factor 2", "divide by 4", "high precision", "N=2"],
    ["2024-01-02", "01.02.2024", "10.1137/1.9781611970104", "1;2"],
]


def saved(rows, delimiter=",", **options):
    csv.writer(out := io.StringIO(), delimiter=delimiter, **options).writerows(rows)
    return out.getvalue()


def read(text):
    """Each list with its band. Anything damaged is an error."""
    filters = [each for table in read_file(file(text)) for each in table.filters]
    return [(each.band, [Fraction(str(tap.value)) for tap in each.taps]) for each in filters]


def due(*lists, bands=None):
    return [(band, list(map(Fraction, x))) for band, x in zip(bands or [None] * 4, lists, strict=False)]


def assert_only_the_slip_is_fixed(text, right="0.22414387", wrong="0.22441387"):
    assert right in text
    assert fix(file(text.replace(right, wrong, 1))).text == text


def with_notes(notes, heading, position, point="."):
    columns = [
        ["k", "0", "1", "2", "3"],
        *([role, *(tap.replace(".", point) for tap in BANK[role])] for role in ("rec_lo", "rec_hi")),
    ]
    columns.insert(position, [heading, *notes])
    return list(zip(*columns, strict=True))


@pytest.mark.parametrize("notes", NOTES, ids=range(len(NOTES)))
@pytest.mark.parametrize("heading", ["notes", "Bemerkung", ""])
@pytest.mark.parametrize(("delimiter", "point"), [(",", "."), (";", ","), ("\t", ","), (",", ",")])
def test_a_column_of_notes_anywhere(notes, heading, delimiter, point):
    for position in range(4):
        text = saved(with_notes(notes, heading, position, point), delimiter)
        assert read(text) == due(LO, HI, bands=["lo", "hi"]), text


@pytest.mark.parametrize("notes", NOTES, ids=range(len(NOTES)))
def test_notes_without_a_header(notes):
    for position in (1, 3):
        text = saved(with_notes(notes, "", position)[1:])
        assert read(text) == due(LO, HI), text
    assert read(saved(zip(LO, notes, strict=True))) == due(LO)


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("position", range(4))
def test_fix_changes_the_tap_and_not_its_copy_in_a_note(position, quoting):
    notes = ["two\r\nlines", "", 'was "0.22441387", or 0.22441387\nor so', ""]
    assert_only_the_slip_is_fixed(saved(with_notes(notes, "notes", position), quoting=quoting))


def test_a_tap_after_a_note_of_two_lines_has_its_own_line():
    text = saved(with_notes(["one\ntwo", "", "", ""], "notes", 1))
    assert [tap.spot.line for tap in read_file(file(text))[0].filters[0].taps] == [3, 4, 5, 6]


def test_notes_in_a_workbook():
    book = openpyxl.Workbook()
    for row in with_notes(NOTES[6], "Bemerkung", 3):
        book.active.append(row)
    book.save(out := io.BytesIO())
    assert read(out.getvalue()) == due(LO, HI, bands=["lo", "hi"])


@pytest.mark.parametrize(
    "text",
    [
        "rec_lo,{},{},{},{},checked\nrec_hi,{},{},{},{},from the book\n",
        "name,0,1,2,3,notes\nrec_lo,{},{},{},{},195\nrec_hi,{},{},{},{},\n",
        "k,rec_lo,rec_hi,notes\n0,{0},{4},see Daubechies, p. 195\n1,{1},{5},\n2,{2},{6},\n3,{3},{7},\n",
        'k,rec_lo,rec_hi,notes\n0,{0},{4},"never closed\n1,{1},{5},\n2,{2},{6},5" disk\n3,{3},{7},\n',
        "k,rec_lo,rec_hi,notes\n0,{0},{4},\n,,,a row for a note\n1,{1},{5},\n2,{2},{6},\n3,{3},{7},\n",
        "k rec_lo rec_hi notes\n0 {0} {4} see p. 3, 1992\n1 {1} {5}\n2 {2} {6} ok\n3 {3} {7}\n",
        "  rec_lo rec_hi why\n0 {0} {4} as in the book\n1 {1} {5} NaN\n2 {2} {6} ok\n3 {3} {7} NaN\n",
        "Daubechies, 1992\nk rec_lo rec_hi\n0 {0} {4}\n1 {1} {5}\n2 {2} {6}\n3 {3} {7}\n",
        "notes,rec_lo,rec_hi\n#1 in the book,{0},{4}\n,{1},{5}\n% off,{2},{6}\n,{3},{7}\n",
        ",k,rec_lo,rec_hi\n0,-1,{0},{4}\n1,0,{1},{5}\n2,1,{2},{6}\n3,2,{3},{7}\n",
        "why,name,0,1,2,3\nok,lo,{},{},{},{}\n,hi,{},{},{},{}\n",
        "rec_lo,rec_hi,page\n{0},{4},195\n{1},{5},195\n{2},{6},196\n{3},{7},196\n",
        "wavelet,k,rec_lo,rec_hi\ndb2,0,{0},{4}\ndb2,1,{1},{5}\ndb2,2,{2},{6}\ndb2,3,{3},{7}\n",
        "wavelet,band,k,value,by\ndb2,lo,0,{},me\ndb2,lo,1,{},\ndb2,lo,2,{},\ndb2,lo,3,{},\n"
        "db2,hi,0,{},\ndb2,hi,1,{},you\ndb2,hi,2,{},\ndb2,hi,3,{},\n",
    ],
    ids=range(14),
)
def test_notes_as_people_type_them(text):
    assert read(text.format(*LO, *HI)) == due(LO, HI, bands=["lo", "hi"])
    assert_only_the_slip_is_fixed(text.format(*LO, *HI))


def test_notes_beside_integer_taps():
    assert read("15826,first\n27411,\n7345,a;b\n-4240,\n") == due([15826, 27411, 7345, -4240])


def test_each_grid_of_a_file_has_its_own_notes():
    text = saved([*with_notes(NOTES[0], "notes", 0), [], *with_notes(NOTES[2], "by", 3)])
    assert read(text) == due(LO, HI, bands=["lo", "hi"]) * 2


@pytest.mark.parametrize(
    "text",
    [
        "rec_lo,mine\n{0},{4}\n{1},oops\n{2},oops\n{3},oops\n",
        "rec_lo,rec_hi\n{0},todo\n{1},todo\n{2},todo\n{3},todo\n",
        "rec_lo,mine\n{0},NaN\n{1},NaN\n{2},NaN\n{3},NaN\n",
        "rec_lo,mine\n{0},{4} V\n{1},{5} V\n{2},{6} V\n{3},{7} V\n",
        "rec_lo,mine\n{0},48%\n{1},84%\n{2},22%\n{3},-13%\n",
        "rec_lo,mine\n{0},15826\n{1},27411\n{2},x\n{3},-4240\n",
        "rec_lo,source\n{0},{0}\n{1},{1}\n{2},0.92414387\n{3},{3}\n",
        "{0},{1},{2},{3},oops\n",
        "lo,{0},{1},x,{2},{3}\nhi,{4},{5},x,{6},{7}\n",
        "lo,{0},{1},{2},{3},...\nhi,{4},{5},{6},{7},...\n",
        'k,rec_lo,notes\n0,{0},\n1,{1},\n2,{2},\n3,{3},"\n4,0.5,"\n',
        "k,rec_lo\n0,{0}\n1,{1}\n2,{2}\n3,{3}\nlast,0.01421356\n",
    ],
    ids=range(12),
)
def test_what_may_be_taps_is_no_note(text):
    with suppress(InputError):
        assert not certify(file(text.format(*LO, *HI)))


@pytest.mark.parametrize(
    "header",
    [
        "k,dec_lo,dec_hi,rec_lo,rec_hi\nint,double,double,double,double",
        "int,double,double,double,double\nk,dec_lo,dec_hi,rec_lo,rec_hi",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\n,V,V,V,V\ni32,f64,f64,f64,f64",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\n(samples),[-],[-],[-],[-]",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\nsamples,,,,",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\nsamples,1,1,1,1",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\n#,16-bit,16-bit,16-bit,16-bit",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\n# int,double,double,double,double",
        "# k,dec_lo,dec_hi,rec_lo,rec_hi\nint,double,double,double,double",
        "k,dec_lo,dec_hi,rec_lo,rec_hi\nindex,lowpass,highpass,lowpass,highpass",
        ",analysis,,synthesis,\nk,lowpass,highpass,lowpass,highpass",
        ",dec,dec,rec,rec\n,lo,hi,lo,hi\nk,,,,",
        "Table 1: the lowpass, and more\n\nk,dec_lo,dec_hi,rec_lo,rec_hi\nint,a,b,c,d\n",
    ],
)
@pytest.mark.parametrize("delimiter", [",", " "])
def test_labels_among_several_header_rows(header, delimiter):
    def grid(roles):
        rows = zip("0123", *(BANK[role] for role in roles), strict=True)
        return "\n".join([header, *map(",".join, rows)]).replace(",", delimiter)

    (table,) = read_file(file(grid(ROLES)))
    assert [f"{each.side}_{each.band}" for each in table.filters] == list(ROLES)
    assert "role" in [each.kind for each in only(file(grid(["dec_hi", "dec_lo", *ROLES[2:]]))).faults]


@pytest.mark.parametrize("header", ["rec_hi\ndouble", "double\nrec_hi", "rec_hi\nV\nf64"])
def test_a_single_column_keeps_its_label(header):
    assert read("\n".join([header, *LO])) == due(LO, bands=["hi"])


def test_a_side_above_bare_numbers_is_a_title():
    assert read("synthesis\n{} {}\n{} {}\n".format(*LO)) == due(LO)


def test_code_under_a_line_with_commas_is_no_csv():
    assert read("from x import lo, hi\nh = [{}, {},\n {}, {}]\n".format(*LO)) == due(LO)


def test_headings_that_contradict_each_other_are_refused():
    with pytest.raises(InputError, match="contradict"):
        read(saved([["lo", "hi"], ["hi", "lo"], *zip(LO, HI, strict=True)]))


def numbered(rows, start=0):
    return [[k, *row] for k, row in enumerate(rows, start)]


def spaced(rows):
    return "".join("  ".join(f"{cell:>11}" for cell in row) + "\n" for row in rows)


def markdown(rows):
    header, *body = ("| " + " | ".join(map(str, row)) + " |\n" for row in rows)
    return header + "|---:" * len(rows[0]) + "|\n" + "".join(body)


FRAMES = {
    "to_csv": lambda rows: saved([["", *range(len(rows[0]))], *numbered(rows)]),
    "to_csv, named index": lambda rows: saved([["k", *range(len(rows[0]))], *numbered(rows)]),
    "to_csv, no index": lambda rows: saved([range(len(rows[0])), *rows]),
    "to_string": lambda rows: spaced([["", *range(len(rows[0]))], *numbered(rows)]),
    "to_string, no index": lambda rows: spaced([range(len(rows[0])), *rows]),
    "to_markdown": lambda rows: markdown([["", *range(len(rows[0]))], *numbered(rows)]),
    "write.csv": lambda rows: saved([["", *(f"V{k + 1}" for k in range(len(rows[0])))], *numbered(rows, 1)]),
    "write.table": lambda rows: spaced([[f'"V{k + 1}"' for k in range(len(rows[0]))], *numbered(rows, 1)]),
}


@pytest.mark.parametrize("kind", FRAMES)
@pytest.mark.parametrize("lists", [[LO], [LO, HI], list(BANK.values())], ids=len)
@pytest.mark.parametrize("is_transposed", [False, True])
def test_a_header_that_only_numbers_the_columns(kind, lists, is_transposed):
    text = FRAMES[kind](lists if is_transposed else list(zip(*lists, strict=True)))
    # A lone 0 above one column cannot be told from padding.
    is_padded = "no index" in kind and len(lists) == 1 and not is_transposed
    assert read(text) == (due(["0", *LO]) if is_padded else due(*lists))
    assert_only_the_slip_is_fixed(text)


@pytest.mark.parametrize(
    ("text", "lists"),
    [("0,1\n1,2\n2,1\n", [[1, 2, 1]]), ("0 1\n1 -2\n2 1\n1 0\n", [[0, 1, 2, 1], [1, -2, 1, 0]])],
)
def test_taps_that_happen_to_count_are_no_header(text, lists):
    assert read(text) == due(*lists)


def test_a_wide_frame_in_parts():
    text = "     0  1  \\\n0 {0} {1}\n1 {4} {5}\n\n    2  3\n0 {2} {3}\n1 {6} {7}\n".format(*LO, *HI)
    assert read(text) == due(LO, HI)


PRINTED = {
    "vector": ("[1]  {} {} {}\n[4] {}", due(LO)),
    "named vector": ("  h0 h1 \n {} {} \n  h2 h3 \n {} {} ", due(LO)),
    "matrix": ("  [,1] [,2]\n[1,] {0} {4}\n[2,] {1} {5}\n[3,] {2} {6}\n[4,] {3} {7}", due(LO, HI)),
    "wide matrix": (
        "   [,1] [,2] [,3]\nlo {0} {1} {2}\nhi {4} {5} {6}\n   [,4]\nlo {3}\nhi {7}",
        due(LO, HI, bands=["lo", "hi"]),
    ),
    "list": ("[[1]]\n[1] {} {} {}\n[4] {}\n\n[[2]]\n[1] {} {} {}\n[4] {}\n", due(LO, HI)),
    "named list": (
        '$name\n[1] "d4"\n\n$length\n[1] 4\n\n$rec\n'
        "$rec$lo\n[1] {} {} {} {}\n\n$rec$hi\n[1] {} {}\n[3] {} {}\n",
        due(LO, HI, bands=["lo", "hi"]),
    ),
    "data frame": ("  lo hi\n1 {0} {4}\n2 {1} {5}\n3 {2} {6}\n4 {3} {7}", due(LO, HI, bands=["lo", "hi"])),
    "tibble": (
        "# A tibble: 4 x 2\n  lo hi\n <dbl> <dbl>\n1 {0} {4}\n2 {1} {5}\n3 {2} {6}\n4 {3} {7}",
        due(LO, HI, bands=["lo", "hi"]),
    ),
}


def prefixed(prefix, output):
    return "".join(prefix + line + "\n" for line in output.split("\n"))


@pytest.mark.parametrize("kind", PRINTED)
@pytest.mark.parametrize(
    ("prefix", "code"),
    [
        ("", ""),
        ("", "> x <- filters(2, 4)\n> x\n"),
        ("#> ", ""),
        ("## ", ""),
        ("#> ", "library(waveslim)\n# The filter of order 2\nx <- filters(c(2, 4), tol = 0.001)\nx\n"),
        ("## ", "```r\nprint(filters(2), digits = 8)\n```\n\n```\n"),
    ],
)
def test_what_r_prints(kind, prefix, code):
    output, lists = PRINTED[kind]
    text = code + prefixed(prefix, output.format(*LO, *HI))
    assert read(text) == lists
    assert_only_the_slip_is_fixed(text)


SESSION = (
    "scaling_filter(4)\n#> [1] {} {} {} {} {} {}\n#> [7] {} {}\nsum(h)\n#> [1] 1.414214\n"
    "1:5\n#> [1] 1 2 3 4 5\nqmf(hi)\n#> [1] {} {} {} {}\n"
).format(*DB4, *LO)


def test_each_answer_of_a_session_stands_alone():
    certificate = certify(file(SESSION))
    assert [each.match.spec for each in certificate.results if each.passed] == ["db4", "db2"]
    assert (bool(certificate), [each.source.line for each in certificate.skipped]) == (True, [5, 7])


def test_a_printed_variable_is_a_label():
    assert read("w$rec_hi\n#> [1] " + " ".join(LO)) == due(LO, bands=["hi"])


def test_a_table_in_the_code_of_a_session_is_judged_too():
    text = SESSION + f"h <- c({', '.join(HI)})\n"
    assert [len(taps) for _, taps in read(text)] == [8, 4, 4]
    assert_only_the_slip_is_fixed(text, "0.22414387, 0.8", "0.22441387, 0.8")


def test_a_vector_that_lacks_a_line_is_refused():
    with pytest.raises(InputError, match=r"table:2: .*marked \[9\]"):
        read("#> [1] {} {} {} {}\n#> [9] 0.12345678".format(*LO))


def test_taps_in_a_comment_are_no_output():
    assert read("## 0.1111 0.2222 0.3333\n" + "\n".join(LO)) == due(LO)
