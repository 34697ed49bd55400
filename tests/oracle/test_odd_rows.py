"""Page numbers, totals and shifted cells: a right table passes or is left alone."""

import pytest

from support.paper_tables import collapsed, columns, count, daubechies, db, half, taps
from support.writers import file
from wavecert.oracle import InputError, certify, fix

BLOCKS = [["n", "h_n"], *daubechies([2, 3])]
COLUMN = [["n", "h_n"], *columns(count(6), taps("db3"))]
# Chui and Wang 1992, m = 2, model-transcribed.
SEQUENCES = """k a_k b_{k+1}
1  0.683012701892  0.866025403784
2  0.316987298108 -0.316987298108
3 -0.116025403784 -0.232050807569
4 -0.084936490539  0.084936490539
5  0.031088913246  0.062177826491
6  0.022758664048 -0.022758664048
"""


def with_line(rows, at, line):
    return collapsed([*rows[:at], [line], *rows[at:]])


def separated(rows, delimiter):
    return "".join(delimiter.join(row) + "\n" for row in rows)


def split_decimals(old, new):
    rows = columns(count(6), *db(2, 3), fill=r"\multicolumn{2}{c}{}")
    body = "".join(" & ".join(row).replace(".", "&") + " \\\\\n" for row in rows).replace(old, new)
    head = r"$n$ & \multicolumn{2}{c}{$N=2$} & \multicolumn{2}{c}{$N=3$} \\"
    return "\\begin{tabular}{c r@{.}l r@{.}l}\n" + f"{head}\n{body}\\end{{tabular}}\n"


@pytest.mark.parametrize(
    ("rows", "at", "line"),
    [
        *((BLOCKS, 8, each) for each in ("195", "\n1024\n", "- 12 -", "196 CHAPTER 6", "Page 12 of 30")),
        (BLOCKS, 11, "195"),
        (BLOCKS, 5, "Sum 1.41421356"),
        (COLUMN, 4, "12"),
        (COLUMN, 7, "Total 1.41421356"),
        (COLUMN, 7, "otherwise 0"),
    ],
)
def test_a_row_without_taps_is_listed_and_hides_no_slip(rows, at, line):
    text = with_line(rows, at, line)
    certificate = certify(file(text))
    assert certificate
    assert certificate.results[-1].match.spec == "db3"
    (skipped,) = certificate.skipped
    assert line.strip() in skipped.reason
    assert fix(file(text.replace("0.4598", "0.4958"))).text == text


@pytest.mark.parametrize("line", ["6 TODO", "6 0.0l2345", "sum 1.41421356 0.5 more"])
def test_a_row_that_may_hold_a_tap_is_not_left_out(line):
    assert not passes(with_line(COLUMN, 7, line))


def passes(text):
    try:
        return bool(certify(file(text)))
    except InputError:
        return False


@pytest.mark.parametrize("rows", [BLOCKS, COLUMN], ids=["blocks", "column"])
def test_a_damaged_first_tap_is_no_heading(rows):
    assert not passes(collapsed([rows[0], ["-1", ".l23456"], *rows[1:]]))


ODD = {
    "page in a bare list": with_line(columns(taps("db3")), 3, "195"),
    "sum without a label": separated([*COLUMN, ["", "1.41421356"]], ","),
    "column of sums": separated([["db2", *taps("db2"), "1.41421356"]], ","),
    "stray comma": separated(columns(count(4), taps("db2"), taps("db2")[::-1]), ",").replace("2,0.", "2,0,"),
    "stray space": SEQUENCES.replace("0.6830", "0.68 30"),
    "lost first tap": collapsed(BLOCKS).replace(taps("db2")[0], ""),
    "lost first tap before an order": separated(
        [["n", "h", "N"], *columns(count(4), ["", *taps("db2")[1:]], ["2"] * 4)], ","
    ),
    "order and index last": separated(
        [["h", "N", "n"], *([tap, str(n), str(k)] for n in (2, 3) for k, tap in enumerate(taps(f"db{n}")))],
        ",",
    ),
    "lost cell": collapsed([["D4", "D6", "D8"], *columns(*db(2, 3, 4))]).replace(taps("db3")[1], ""),
    "lost ampersand": split_decimals("0&8365", "08365"),
    "ampersand too many": split_decimals("0352262919", "0352262919 & 0.0312"),
}


@pytest.mark.parametrize("text", ODD.values(), ids=ODD)
def test_an_odd_row_gets_no_blame_and_no_repair(text):
    verdicts = {each.verdict for each in certify(file(text)).results}
    assert "undecided" in verdicts
    assert "faulty" not in verdicts
    assert fix(file(text)).text == text


def test_a_damaged_cell_spoils_no_other_column():
    text = collapsed([["D4", "D6", "D8"], *columns(*db(2, 3, 4))]).replace("0.4829", "0.l829")
    assert not passes(text)
    assert fix(file(text)).text == text


def test_the_wrong_sign_of_a_last_highpass_tap_is_no_sum():
    text = collapsed(columns(taps("db2", "rec_hi")))
    assert fix(file(text.replace("-0.4829", "0.4829"))).text == text


def test_an_index_between_two_columns_hides_no_slip():
    text = collapsed([["h", "n", "g"], *columns(taps("db3"), count(6), taps("db3", "rec_hi"))])
    assert fix(file(text.replace("0.3326", "0.3626", 1))).text == text


def test_a_zero_after_grouped_digits_stays_a_tap():
    low, dual = ([f"{x[:-3]} {x[-3:]}" for x in half("bior4.4", role, 6)] for role in ("dec_lo", "rec_lo"))
    text = collapsed([["n", "0", "±1", "±2", "±3", "±4"], ["h_n", *low], ["h~_n", *dual, "0"]])
    assert fix(file(text.replace("-0.064", "-0.046"))).text == text
