"""When a printed entry agrees with a recomputed one, on tables small enough to work out by hand."""

import pytest
from flint import arb, fmpq

from wavecert.oracle import audit
from wavecert.oracle.jobs.auditing.comparison import wrong_entries
from wavecert.oracle.readers.printed_entries import parse_entry
from wavecert.properties.published.recipe import Noise, Polynomial, Recomputed, matrix_rows
from wavecert.reference.algebra.fields import RATIONALS
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.errors import PrecisionError

ONE_PLUS_X = Polynomial(("x",), Laurent.from_list(RATIONALS, [1, 1]))
TWO = Polynomial(("x",), Laurent.from_list(RATIONALS, [2]))


def wrong(printed, exact, **options):
    """The places and kinds of the wrong entries. Both tables are lists of rows, and None is not printed."""
    entries = {label: parse_entry(x) for row in matrix_rows("m", printed) for label, x in row.items() if x}
    rows = matrix_rows("m", [[fmpq(x) if isinstance(x, int) else x for x in row] for row in exact])
    return {each.label[2:-1]: each.kind for each in wrong_entries(entries, Recomputed(rows, **options))}


def agrees(text, exact, **options):
    return not wrong([[text]], [[exact]], **options)


@pytest.mark.parametrize(
    ("exact", "right", "not_right"),
    [
        (
            fmpq(1, 3),
            ["1/3", "2/6", "0.3333", "0.3334", "3.334e-1"],
            ["0.3332", "0.3335", "0.333", "333/1000", "0", "x", None],
        ),
        (fmpq(-1, 2), ["-0.5", "-0.500"], ["-0.499", "-0.501", "0.5", "-0.4990", "-1", "sqrt(-1)"]),
        (1200, ["1200", "1.2e3", "12e2"], ["1201", "1.3e3", "1e3", "1.1999e3"]),
        (0, ["0", "0.00", None], ["0.01", "1/1000", "x", "sqrt(-1)"]),
        (Radical(2).sqrt(), ["sqrt(2)", "2/sqrt(2)", "1.414", "1.415"], ["1.413", "1.416", "99/70"]),
        (
            arb(0.70715, 1e-6),
            ["0.7071", "0.7072"],
            ["0.7070", "0.7073", "0.707", "7/10", "x", "sqrt(-1)", None],
        ),
        (ONE_PLUS_X, ["1 + x", "(x + x**2)/x"], ["1", "x", "1 - x", "1 + y", "1.0", "sqrt(-1)", None]),
        (TWO, ["2", "2.0"], ["2*x", "3"]),
    ],
    ids=["third", "half", "integer", "zero", "root", "ball", "polynomial", "constant polynomial"],
)
def test_a_decimal_has_less_than_one_unit_and_all_else_has_none(exact, right, not_right):
    assert [text for text in right + not_right if agrees(text, exact)] == right


@pytest.mark.parametrize("centre", [0.706, 0.708])
def test_a_ball_across_the_limit_is_neither_right_nor_wrong(centre):
    with pytest.raises(PrecisionError):
        agrees("0.707", arb(centre, 1e-5))


def test_an_exact_entry_is_never_confirmed_by_a_ball():
    with pytest.raises(PrecisionError):
        agrees("1/2", arb(0.5, 1e-30))


@pytest.mark.parametrize("noise", [Noise(absolute=fmpq(1, 100)), Noise(relative=fmpq(1, 400))])
def test_stated_noise_widens_decimals_by_just_so_much(noise):
    texts = ["-3.989", "-3.990", "-4.010", "-4.011", "-4001/1000"]
    assert [text for text in texts if agrees(text, -4, noise=noise)] == ["-3.990", "-4.010"]


def test_noise_may_explain_a_printed_zero_or_a_short_form_of_a_ball():
    noise = Noise(absolute=fmpq(1, 100))
    assert agrees("0", fmpq(1, 100), noise=noise)
    assert not agrees("0", fmpq(1, 99), noise=noise)
    assert agrees("1", arb(1.005, 1e-9), noise=noise)


def test_a_zero_has_the_usual_place_of_the_other_decimals():
    others, values = ["1.5", "0.250", "0.12500"], [fmpq(3, 2), fmpq(1, 4), fmpq(1, 8)]
    assert not wrong([[*others, "0.0"]], [[*values, fmpq(9, 10**4)]])
    assert wrong([[*others, "0.0"]], [[*values, fmpq(11, 10**4)]]).keys() == {"0,3"}
    assert wrong([[*others, "0.00000"]], [[*values, fmpq(2, 10**5)]]).keys() == {"0,3"}
    assert wrong([["0.0", "0.0", "0.0", "0.500"]], [[0, 0, fmpq(1, 50), fmpq(1, 2)]]).keys() == {"0,2"}
    assert not agrees("0.0", fmpq(1, 100))


def test_only_an_optional_entry_may_be_left_out_and_it_must_be_right_if_given():
    exact, optional = [[1, 2]], {"optional": ["m[0,1]"]}
    assert not wrong([["1", None]], exact, **optional)
    assert wrong([[None, "3"]], exact, **optional).keys() == {"0,0", "0,1"}


def test_entries_beyond_the_table_must_be_zero():
    assert wrong([["1", "0", "0.0", "2", "sqrt(-1)"]], [[1]]) == {"0,3": "extra", "0,4": "extra"}


@pytest.mark.parametrize(
    ("row", "places"),
    [
        (["-2", "12", "-20", "0"], []),
        (["sqrt(3)", "-6*sqrt(3)", "10*sqrt(3)", "0"], []),
        (["0.3333", "-2.0000", "3.3333", "0"], []),
        (["0.1", "-0.6", "1.0", "0"], []),
        (["0.1", "-0.7", "1.1", "0"], [0, 1]),
        (["0.3336", "-2.0000", "3.3333", "0"], [0]),
        (["0.3333", "-2.0000", "3.3343", "0"], [2]),
        (["1", "-6", "10", "1"], [3]),
        (["sqrt(2)", "-6", "10", "0"], [0]),
        (["0", "0", "0", "0"], [0, 1, 2]),
        (["0.000", "0.000", "0.000", "0"], [0, 1, 2]),
        (["0", "0", "10", "0"], [0, 1]),
    ],
)
def test_a_row_may_have_any_scale_but_zero(row, places):
    assert list(wrong([row], [[1, -6, 10, 0]], is_scale_free=True)) == [f"0,{j}" for j in places]


BASIS = [[1, 1, 1, 1, 1], [0, 1, 2, 3, 4]]


def test_rows_are_exchanged_or_mixed_only_where_any_basis_will_do():
    for rows in (BASIS[::-1], [[1, 2, 3, 4, 5], [3, 2, 1, 0, -1]]):
        printed = [list(map(str, row)) for row in rows]
        assert not wrong(printed, BASIS, is_scale_free=True, is_basis=True)
        assert wrong(printed, BASIS, is_scale_free=True)


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (["2", "4", "6", "8", "10"], {"1,0": "dependent-row"}),
        (["3", "2", "1", "7", "-1"], {"1,3": "wrong-value"}),
        (["0"] * 5, {f"1,{j}": "wrong-value" for j in range(1, 5)}),
    ],
)
def test_a_basis_needs_independent_rows_of_the_span(second, expected):
    assert wrong([["1", "2", "3", "4", "5"], second], BASIS, is_scale_free=True, is_basis=True) == expected


def test_an_exponent_moves_the_last_place():
    assert [agrees(text, fmpq(1, 3000)) for text in ("3.333e-4", "3.336e-4")] == [True, False]


def test_one_table_that_differs_fails_the_audit():
    name = "sivalingam-bartels-linear-mask"
    copies = [{"id": name, "printed": {"p[0]": "1/2", "p[1]": x, "p[2]": "1/2"}} for x in ("1", "2")]
    report = audit(*copies)
    assert ([each.verdict for each in report.results], bool(report)) == (["reproduced", "differs"], False)
