"""Tables in the layouts of books and papers: right ones pass, slips are blamed, and no guess does harm."""

import io
import re

import pytest

from support.paper_tables import (
    STYLES,
    aligned,
    assigned,
    beside,
    collapsed,
    columns,
    count,
    daubechies,
    db,
    half,
    paper_tables,
    taps,
    with_a_slip,
)
from wavecert.oracle import build, certify, fix
from wavecert.oracle.readers.files import LoadedFile

NAMES = list(paper_tables())

# Villasenor, Belzer and Liao 1995, and Johnston 1980, model-transcribed.
HALVES_WITH_LENGTHS = """Filter  Length  Coefficients
1 h0 9   .852699, .377402, -.110624, -.023849, .037828
  g0 7   .788486, .418092, -.040689, -.064539
2 h0 13  .767245, .383269, -.068878, -.033475, .047282, .003759, -.008473
  g0 11  .832848, .448109, -.069163, -.108737, .006292, .014182
3 h0 6   .788486, .047699, -.129078
  g0 10  .615051, .133389, -.067237, .006989, .018914
"""
JOHNSTON_8A = ["0.48998080", "0.06942827", "-0.07065183", "0.00938715"]


def file(text):
    return LoadedFile("table.txt", text.encode())


def matches(text):
    certificate = certify(file(text))
    assert certificate, certificate.render()
    assert not certificate.skipped
    return [each.match and each.match.spec for each in certificate.results]


def decimals(text):
    return [round(float(each), 8) for each in re.findall(r"-?[0-9]*\.?[0-9]+", text)]


def is_left_undecided(text):
    verdicts = {each.verdict for each in certify(file(text)).results}
    return "undecided" in verdicts and "faulty" not in verdicts and fix(file(text)).text == text


@pytest.mark.parametrize(("number", "name"), list(enumerate(NAMES)))
def test_a_right_table_passes_however_it_is_copied(number, name):
    table, others = paper_tables()[name], [each for each in STYLES.values() if each is not collapsed]
    for write in (collapsed, others[number % 2], others[2 + number % 2]):
        assert sorted(matches(write(table.rows))) == sorted(table.specs), write(table.rows)


@pytest.mark.parametrize(("number", "name"), list(enumerate(NAMES)))
def test_a_slip_is_blamed_and_only_it_is_mended(number, name):
    rows, write = paper_tables()[name].rows, list(STYLES.values())[number % len(STYLES)]
    wrong, digits = with_a_slip(rows, number)
    (failed,) = [each for each in certify(file(write(wrong))).results if not each]
    assert failed.verdict == "faulty"
    assert failed.faults
    assert all(digits in each.found for each in failed.faults)
    repair = fix(file(write(wrong)))
    assert len(repair.changes) == 1
    assert decimals(repair.text) == decimals(write(rows))


def test_a_workbook_keeps_its_pairs_of_indices():
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in paper_tables()["even pairs"].rows:
        workbook.active.append(row)
    workbook.save(content := io.BytesIO())
    (result,) = certify(LoadedFile("table.xlsx", content.getvalue())).results
    assert (result.verdict, result.match.spec) == ("certified", "bior1.5")


@pytest.mark.parametrize(
    ("text", "specs"),
    [
        (HALVES_WITH_LENGTHS, ["bior4.4", None, None]),
        (
            "n 0 ±1 ±2 ±3 ±4\n"
            "2\u22121/2hn 0.602 949 0.266 864 \u22120.078 223 \u22120.016 864 0.026 749\n"
            "2\u22121/2h\u02dcn 0.557 543 0.295 636 \u22120.028 772 \u22120.045 636 0\n",
            ["bior4.4"],
        ),
        (
            "Analysis Filter Coefficients Synthesis Filter Coefficients\n"
            "i Low-Pass Filter hL(i) High-Pass Filter hH(i) Low-Pass Filter gL(i) High-Pass Filter gH(i)\n"
            "0 6/8 1 1 6/8\n±1 2/8 -1/2 1/2 -2/8\n±2 -1/8 -1/8\n",
            ["bior2.2"],
        ),
        ("n 0 1 2 3 4\n8 h -1 2 6 2 -1\n2 g 1 2 1", ["bior2.2"]),
        ("h0 (5 taps): 1.060660, .353553, -.176777\ng0 (3 taps): .707107, .353553", ["bior2.2"]),
        ("h(0) = 0.75\nh(±1) = 0.25\nh(±2) = -0.125", ["bior2.2"]),
        ("h[0] 0.75\nh[1], h[-1] 0.25\nh[2], h[-2] -0.125", ["bior2.2"]),
        (aligned(columns(["±1/2", "±3/2", "±5/2"], half("bior1.3", "dec_lo"))), ["bior1.3"]),
        ("0,1 ±0.707107\n-1,2 ∓0.088388\n-2,3 ∓0.088388", ["bior1.3"]),
        (aligned([["n", "2", "3"], *columns(count(6), *db(2, 3))]), ["db2", "db3"]),
        (aligned([x for n in (2, 3) for x in [[str(n)], *columns(count(2 * n), *db(n))]]), ["db2", "db3"]),
        (aligned(daubechies([2, 3], "Order {}")), ["db2", "db3"]),
        (aligned(columns(["N = 2"], assigned("h", *db(2)))), ["db2"]),
        (aligned([[str(n), taps("db4")[n], str(n + 1), taps("db4")[n + 1]] for n in (0, 2, 4, 6)]), ["db4"]),
        (collapsed(daubechies([2, 3], bare=True)).replace("\u2212", "\u2212 "), ["db2", "db3"]),
        (aligned(daubechies([2, 3])).replace(".", ","), ["db2", "db3"]),
        (STYLES["csv"]([["N", "n", "h", "notes"], *([*x, "see p. 195"] for x in daubechies([2]))]), ["db2"]),
        (
            STYLES["csv"](beside(*(columns([f"{k}.0" for k in range(2 * n)], *db(n)) for n in (2, 3)))),
            ["db2", "db3"],
        ),
        (aligned(daubechies([2])) + "The filters are normalized so that sum h_n = √2.", ["db2"]),
    ],
    ids=range(19),
)
def test_other_spellings(text, specs):
    assert matches(text) == specs


def test_a_heading_may_give_the_number_of_bands():
    spec = "regular:bands=3,order=2"
    lowpass = next(iter(build(spec, digits=12).decimals().values()))
    assert matches(aligned([["M = 3"], *columns(count(6), lowpass)])) == [spec]


def test_blocks_are_called_after_their_orders():
    results = certify(file(aligned(daubechies([2, 3])))).results
    assert [(each.name, each.source.line) for each in results] == [("N=2", 1), ("N=3", 5)]


def test_a_wrong_sign_does_not_make_a_highpass_of_a_dual():
    (result,) = certify(file("n 0 ±1 ±2\nh 0.75 0.25 -0.125\nh~ 0.5 -0.25\n")).results
    assert result.verdict == "faulty"


@pytest.mark.parametrize("damage", ["?", "0.22414B868", "..."])
def test_a_damaged_assignment_never_passes(damage):
    rows = columns(assigned("g", *db(2, role="rec_hi")), assigned("h", *db(2)))
    rows[2][0] = f"g[2] = {damage}"
    certificate = certify(file(aligned(rows)), file(" ".join(taps("db3"))))
    assert not certificate
    assert any(each.damaged for each in certificate.skipped)


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(JOHNSTON_8A),
        "\n".join(JOHNSTON_8A[::-1]),
        "8A\n0.48998080E 00\n0.69428270E-01\n-0.70651830E-01\n0.93871500E-02",
        ".767245 .383269 -.068878 -.033475 .047282 .003759 -.008473",
    ],
)
def test_what_may_be_a_half_is_not_blamed(text):
    assert is_left_undecided(text)
    assert "half of a symmetric filter" in certify(file(text)).results[0].reason


def test_taps_that_stand_in_the_wrong_column_do_not_pass():
    rows = [["N = 2", "N = 3"], *columns(*db(2, 3))]
    rows[-2:] = [row[1:] for row in rows[-2:]]
    assert is_left_undecided(aligned(rows))
    assert "it would pass as db3" in certify(file(aligned(rows))).results[1].reason


def test_a_row_that_is_printed_twice_makes_no_two_blocks():
    rows = daubechies([4])
    assert is_left_undecided(aligned([*rows[:2], *rows[1:]]))


def test_a_lost_cell_between_panels_changes_no_tap():
    rows = beside(*(columns(count(2 * n), *db(n)) for n in (2, 3, 4)))
    rows[0][3] = ""
    assert is_left_undecided(collapsed(rows))


@pytest.mark.parametrize(
    "text",
    [
        "4 " + " ".join(taps("db2")),
        "4\n" + "\n".join(taps("db2")),
        aligned([["2"], *columns(*db(2)), ["3"], *columns(*db(3))]),
        aligned([*columns(*db(3)), ["195"]]),
    ],
    ids=["length", "length above", "orders above", "page number"],
)
def test_integers_that_may_be_no_taps_are_neither_blamed_nor_dropped(text):
    assert is_left_undecided(text)


@pytest.mark.parametrize("other", ["", "3"])
@pytest.mark.parametrize("header", ["", "h0 h1 h2 h3\n"])
def test_a_stray_integer_before_a_row_never_passes(header, other):
    low, high = (" ".join(taps("db2", role)) for role in ("rec_lo", "rec_hi"))
    assert not certify(file(f"{header}lo 7 {low}\nhi {other} {high}\n"))


@pytest.mark.parametrize("slip", ["2", "836516", "8.36516"])
def test_no_doubt_hides_a_slip_in_a_wrapped_list(slip):
    values = taps("db4", places=6)
    values[1] = slip
    (result,) = certify(file(aligned([values[:3], values[3:6], values[6:]]))).results
    assert [each.found for each in result.faults] == [slip]
