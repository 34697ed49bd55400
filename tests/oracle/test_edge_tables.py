"""`certify` on edge filters that a second route printed."""

import json
from copy import deepcopy
from decimal import Decimal
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from support import edges
from support.schemas import errors_in
from wavecert.oracle import InputError, build, certify, fix

DB3 = "interval:kind=cdv,base=db3,edge=left"
_printed = cache(edges.printed)


def printed(*arguments, **options):
    return deepcopy(_printed(*arguments, **options))


def only(source, spec=DB3, **options):
    (result,) = certify(source, spec=spec, **options).results
    return result


def negated(text):
    return text[1:] if text.startswith("-") else "-" + text


def kinds(result):
    return [fault.kind for fault in result.faults]


@pytest.mark.parametrize(
    "spec",
    [
        DB3,
        "interval:kind=meyer,base=sym4,edge=right",
        "interval:base=db2",
        "interval:base=haar,edge=left",
        "interval:base=coif2,edge=left",
        "interval:kind=biorthogonal,base=bior2.4,edge=right",
        "interval:kind=biorthogonal,base=bior2.2,edge=left,factorisation=svd",
        "interval:base=db2,length=16",
        "interval:base=db3,part=preconditioner",
        "daubechies-ideal:n=4",
        "daubechies-ideal:n=3,part=solutions",
    ],
)
def test_what_build_writes_is_certified(spec, tmp_path):
    assert (certificate := certify(build(spec)))
    assert errors_in(build(spec).to_dict()) == errors_in(certificate.to_dict()) == []
    for format in ("json", "csv", "python"):
        (path := tmp_path / f"rows.{format}").write_text(build(spec).render(format))
        assert certify(path, spec=None if format == "json" else spec), format


@pytest.mark.parametrize(
    ("base", "kind", "edge"), [("db3", "cdv", "left"), ("sym4", "cdv", "right"), ("db3", "meyer", "right")]
)
def test_the_papers_steps_are_certified_and_recognised(base, kind, edge):
    spec, table = f"interval:kind={kind},base={base},edge={edge}", printed(base, edge, kind)
    for result in (
        only(table, spec),
        only({edge: table}, None),
        only(table, f"interval:kind={kind},base={base}"),
    ):
        assert (result.verdict, result.match.spec) == ("certified", spec)
        assert all(result.properties.values())
        assert result.max_error < Decimal("5.1e-13")


@settings(max_examples=20)
@given(st.lists(st.booleans(), min_size=6, max_size=6), st.booleans(), st.booleans(), st.booleans())
def test_signs_order_and_padding_are_conventions(signs, columns_too, backwards, padded):
    rows = [row for band in printed("db3").values() for row in band]
    rows = [
        [negated(x) if flip != (columns_too and j < 3 and signs[j]) else x for j, x in enumerate(row)]
        for row, flip in zip(rows, signs, strict=True)
    ]
    rows = [row + ["0"] * (8 - len(row)) * padded for row in rows]
    step = -1 if backwards else 1
    result = only(
        {name: [row[::step] for row in band[::step]] for name, band in (("H", rows[:3]), ("G", rows[3:]))}
    )
    assert result.verdict == "certified"
    assert [each.negated for each in result.match.filters] == signs[:3][::step] + signs[3:][::step]
    assert result.match.convention.reversed == backwards
    assert result.properties["orthogonality"].residual < 1e-11


def test_other_shapes():
    low, high = printed("db3").values()
    dense = np.array([[*row, *[0] * (8 - len(row))] for row in printed("db3", digits=17)["G"]], dtype=float)
    for source in (low, high, low + high, [low, high], low[1], {"scaling": low}, dense, dense * np.sqrt(2)):
        assert only(source).verdict == "certified"
    assert "completeness" not in only(low).properties


def lines(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


LAYOUTS = {
    "bare": lambda low, high: lines(low + high),
    "spaces": lambda low, high: "Table 3\n" + lines(low, "  ") + "\n" + lines(high, "  "),
    "headings": lambda low, high: "Edge filters of order 3\n\nH\n" + lines(low) + "\n# G\n" + lines(high),
    "labels": lambda low, high: lines(
        [f"{x}{k + 1}", *row] for x, m in (("H", low), ("G", high)) for k, row in enumerate(m)
    ),
    "numbered": lambda low, high: (
        "band,row,taps\n"
        + lines([x, str(k), *row] for x, m in (("H", low), ("G", high)) for k, row in enumerate(m))
    ),
    "frame": lambda low, high: (
        ",0,1,2,3,4,5,6,7\n"
        + lines([str(k), *row, *[""] * (8 - len(row))] for k, row in enumerate(low + high))
    ),
    "long": lambda low, high: (
        "band,row,column,value\n"
        + lines(
            [x, str(k), str(j), tap]
            for x, m in (("H", low), ("G", high))
            for k, row in enumerate(m)
            for j, tap in enumerate(row)
        )
    ),
    "columns": lambda low, high: (
        "H0,H1,H2,G0,G1,G2\n" + lines([(row + [""] * 8)[j] for row in low + high] for j in range(8))
    ),
    "decimal commas": lambda low, high: lines(low + high, ";").replace(".", ","),
    "brackets": lambda low, high: f"H = {low}\nG = {high}\n".replace("'", ""),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_text_layouts(layout, tmp_path):
    (path := tmp_path / "rows.txt").write_text(LAYOUTS[layout](*printed("db3").values()))
    result = only(path)
    assert result.verdict == "certified"
    assert [each.role for each in result.match.filters] == ["H0", "H1", "H2", "G0", "G1", "G2"]


def test_a_file_of_several_orders_needs_no_spec(tmp_path):
    tables = {
        str(n): {
            "interior": build(base, digits=12).decimals()["rec_lo"],
            **{f"{edge}_{x}": rows for edge in ("left", "right") for x, rows in printed(base, edge).items()},
        }
        for n, base in ((3, "db3"), (4, "sym4"))
    }
    (path := tmp_path / "all.json").write_text(json.dumps({"source": "a test", "tables": tables}))
    certificate = certify(path)
    assert certificate
    assert [each.name for each in certificate.results][3:] == ["4.left", "4.right", "4.interior"]
    chosen = certify(path, spec="interval:base=sym4,edge=left", table=["4.right", "4.interior"])
    assert [each.match.spec for each in chosen.results] == ["interval:kind=cdv,base=sym4,edge=right", "sym4"]


@settings(max_examples=30)
@given(st.sampled_from("HG"), st.integers(0, 2), st.integers(0, 3), st.sampled_from([0, 4, 7, 9]))
def test_a_slip_is_located(band, k, j, place):
    table = printed("db3")
    right = table[band][k][j]
    wrong = (
        right[:place] + str((int(right[place]) + 3) % 10) + right[place + 1 :] if place else negated(right)
    )
    table[band][k][j] = wrong
    result = only(table)
    assert result.verdict == "faulty"
    assert [(x.filter, x.index, Decimal(x.expected)) for x in result.faults] == [
        (band, (k, j), Decimal(right))
    ]
    assert result.properties["orthogonality"].status != "proved"


def test_noise_in_the_wavelet_rows_is_imprecision():
    table, noise = printed("sym4", digits=10), np.random.default_rng(3)
    table["G"] = [
        [f"{float(x) + noise.uniform(-1, 1) * 10.0 ** (k - 9):.9e}" for x in row]
        for k, row in enumerate(table["G"])
    ]
    result = only(table, "interval:base=sym4,edge=left")
    assert result.verdict == "imprecise"
    assert Decimal("5e-7") < result.max_error < Decimal("1e-6")
    assert result.properties["scaling_rows"]
    assert Decimal(result.properties["wavelet_rows"].details["max_error"]) == result.max_error


def test_a_small_tap_may_have_the_absolute_error_of_the_large_ones():
    table = printed("db3", digits=10)
    table["H"][2][1] = f"{float(table['H'][2][1]) + 3e-11:.9e}"
    assert only(table).verdict == "imprecise"


def test_noisy_wavelet_rows_hide_no_slip_in_a_scaling_row():
    table, noise = printed("db3"), np.random.default_rng(4)
    table["G"] = [[f"{float(x) + noise.uniform(-1e-6, 1e-6):.11e}" for x in row] for row in table["G"]]
    table["H"][1][2] = f"{float(table['H'][1][2]) + 1e-7:.11e}"
    assert [(fault.filter, fault.index) for fault in only(table).faults] == [("H", (1, 2))]


def test_labelled_edges_may_be_claimed_by_their_base():
    assert only({"left": printed("db3")}, "db3").verdict == "certified"
    assert kinds(only({"left": printed("sym4")}, "db4")) == ["name"]


def test_fix_repairs_a_slip_in_place(tmp_path):
    right = LAYOUTS["labels"](*printed("db3").values())
    (path := tmp_path / "rows.csv").write_text(right.replace("0.522527", "0.525227"))
    assert certify(path, spec=DB3).verdict == "faulty"
    assert str(fix(str(path), spec=DB3)) == right


def test_faults_of_whole_rows():
    low, high = printed("db3").values()
    assert kinds(only({"H": high, "G": low})) == ["role"] * 6
    assert kinds(only({"H": [low[1], low[0], low[2]]})) == ["swapped"] * 2
    assert kinds(only({"H": low, "G": high[:2]})) == ["missing"]
    assert kinds(only([*low, low[2]])) == ["extra"]
    assert kinds(only([low[0], low[1][:-1], low[2]])) == ["missing"]
    assert only([low[0][::-1], *low[1:]]).verdict == "faulty"
    assert only([[negated(row[0]), *row[1:]] for row in low]).verdict == "faulty"
    assert only([[str(float(x) * 2) for x in low[0]], *low[1:]]).verdict == "faulty"


def test_a_dual_row_may_not_change_its_sign_alone():
    document = build("interval:kind=biorthogonal,base=bior2.2,edge=left").to_dict()
    for name, verdict in (("G1", "faulty"), ("dual_G1", "certified")):
        document["filters"][name]["taps"] = list(map(negated, document["filters"][name]["taps"]))
        assert only(document, None).verdict == verdict


def test_a_wrong_name_is_corrected():
    for table, spec, found in (
        (printed("db3", "right"), DB3, "interval:kind=cdv,base=db3,edge=right"),
        (printed("sym4"), "interval:base=db4,edge=left", "interval:kind=cdv,base=sym4,edge=left"),
        (printed("db3", kind="meyer"), DB3, "interval:kind=meyer,base=db3,edge=left"),
    ):
        result = only(table, spec)
        assert (result.verdict, kinds(result), result.match.spec) == ("faulty", ["name"], found)


def test_strangers_and_coarse_tables_do_not_pass():
    rows = [["0.61234", "0.11111", "0.78123"], ["0.21234", "0.31234", "0.41234", "0.51234", "0.61239"]]
    assert only(rows).verdict == "faulty"
    assert only({"left_H": rows}, None).verdict == "undecided"
    assert only(printed("db3", digits=2)).verdict == "undecided"


def test_a_wrong_coefficient_of_an_ideal():
    result = only(["9", "-96", "-1536", "-4097", "16384"], "daubechies-ideal:n=3")
    assert [(x.index, x.expected) for x in result.faults] == [((3,), "-4096")]


@pytest.mark.parametrize(
    ("source", "spec", "message"),
    [
        ({"H": [["0.5", "x"]]}, DB3, r"'H\[0\]', tap 1"),
        ({"H": [["0", "0"]]}, DB3, "no tap but 0"),
        ({"H": [[]]}, DB3, "no tap but 0"),
        ({"H": "none", "G": [["0.5"]]}, DB3, "give a list of rows"),
        ({"note": "nothing"}, DB3, "holds no rows"),
        ({"H0": {"offset": ["a"], "taps": ["0.5"]}}, DB3, "offset"),
        (["0.123456"] * 18, DB3, "each row as a list of its own"),
        ({"H": ["0.123456"] * 17, "G": ["0.123456"] * 18}, DB3, "neither one row nor a whole matrix"),
        ([["1"], ["2"]], "daubechies-ideal:n=3", "give all of them"),
    ],
)
def test_bad_input(source, spec, message):
    with pytest.raises(InputError, match=message):
        certify(source, spec=spec)
