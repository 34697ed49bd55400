"""`certify` on edge filters and ideals that are stored otherwise than `build` stores them."""

from functools import cache
from itertools import dropwhile

import numpy as np
import pytest

from support import edges
from support.edges import matrices
from wavecert.oracle import InputError, build, certify, fix

DB3 = "interval:kind=cdv,base=db3,edge=left"
CDF = "interval:kind=biorthogonal,base=bior2.4,edge=left"
P3 = [9, -96, -1536, -4096, 16384]  # (16) in Chyzak et al. (1999)
printed = cache(edges.printed)


def only(source, spec=DB3):
    (result,) = certify(source, spec=spec).results
    return result


def padded(rows):
    return np.array([row + ["0"] * (8 - len(row)) for row in rows])


def flat(rows):
    return [tap for row in rows for tap in row]


# Each with the index that it gives to tap 2 of row 1.
STORAGES = {
    "ragged": (flat, (6,)),
    "ragged, outwards": (lambda rows: flat(rows)[::-1], (11,)),
    "by rows": (lambda rows: padded(rows).ravel().tolist(), (10,)),
    "by columns": (lambda rows: padded(rows).ravel("F").tolist(), (7,)),
    "transposed": (lambda rows: padded(rows).T.tolist(), (2, 1)),
}


@pytest.mark.parametrize("storage", STORAGES)
def test_a_slip_keeps_its_own_index(storage):
    (store, index), (low, high) = STORAGES[storage], printed("db3").values()
    for source in ({"H": store(low), "G": store(high)}, store(high), store(low + high)):
        assert only(source).verdict == "certified"
    wrong = [high[0], [*high[1][:2], "0.123456789012", *high[1][3:]], high[2]]
    (fault,) = only({"H": store(low), "G": store(wrong)}).faults
    assert (fault.filter, fault.index, float(fault.expected)) == ("G", index, float(high[1][2]))


def test_fix_repairs_a_flat_array(tmp_path):
    right = f"static const double H[] = {{{', '.join(flat(printed('db3')['H']))}}};\n"
    (path := tmp_path / "edge.c").write_text(right.replace("0.522527", "0.525227"))
    assert path.read_text() != right
    assert str(fix(str(path), spec=DB3)) == right


def test_fixed_point():
    table = {
        name: [[round(float(x) * 2**15) for x in row] for row in m] for name, m in printed("db3").items()
    }
    assert only(table).verdict == "certified"
    table["G"][1][3] += 40
    assert [(fault.filter, fault.index) for fault in only(table).faults] == [("G", (1, 3))]


def test_all_bands_run_the_same_way():
    table = matrices(CDF)
    assert only({name: rows[::-1] for name, rows in table.items()}, CDF).verdict == "certified"
    result = only(table | {"dual_G": table["dual_G"][::-1]}, CDF)
    assert {(fault.filter[:6], fault.kind) for fault in result.faults} == {("dual_G", "swapped")}


def test_interior_scaling_rows_share_their_sign():
    spec = "interval:base=db2,length=16"
    table = matrices(spec)
    for k, verdict in ((0, "certified"), (3, "faulty")):
        low = [[f"{-float(x):.11e}" for x in row] if i == k else row for i, row in enumerate(table["H"])]
        assert only(table | {"H": low}, spec).verdict == verdict


def test_a_coiflet_and_a_factorisation_are_recognised():
    spec = "interval:kind=cdv,base=coif2,edge=right"
    assert only({"right": matrices(spec)}, None).match.spec == spec
    result = only(matrices(CDF + ",factorisation=svd"), CDF)
    assert ([x.kind for x in result.faults], result.match.spec) == (["name"], CDF + ",factorisation=svd")


def test_a_polynomial_has_any_sign_and_order():
    for listed in (P3[::-1], [-x for x in P3]):
        assert only(listed, "daubechies-ideal:n=3").verdict == "certified"
    (fault,) = only([16384, -4096, -1536, -97, 9], "daubechies-ideal:n=3").faults
    assert (fault.index, fault.expected) == ((3,), "-96")


def test_any_one_solution_is_certified():
    taps = build("db3", digits=12, sum=2).decimals()["dec_lo"]
    result = only(taps, "daubechies-ideal:n=3,part=solutions")
    assert (result.verdict, result.match.convention.role) == ("certified", "h2")


@pytest.mark.parametrize(
    ("spec", "name"), [("daubechies-ideal:n=3", "c1"), (DB3 + ",part=preconditioner", "P1")]
)
def test_each_list_must_be_there_and_right(spec, name):
    document = build(spec).to_dict()
    document["filters"][name]["taps"][-1] = "7"
    assert only(document, None).verdict == "faulty"
    del document["filters"][name]
    assert [(x.kind, x.expected) for x in only(document, None).faults] == [("missing", name)]


def test_a_preconditioner_may_be_that_of_either_edge():
    spec = "interval:kind=cdv,base=db3,edge=right,part=preconditioner"
    result = only(matrices(spec)["P"], "interval:base=db3,part=preconditioner")
    assert (result.verdict, result.match.spec) == ("certified", spec)


def test_a_lost_first_tap_is_located():
    low, high = printed("db3").values()
    (fault,) = only({"H": low, "G": [*high[:2], high[2][1:]]}).faults
    assert (fault.kind, fault.index, float(fault.expected)) == ("missing", (2, 0), float(high[2][0]))


def test_a_list_of_one_number_is_checked_in_source_code(tmp_path):
    right = build("daubechies-ideal:n=2,system=full").render("python")
    (path := tmp_path / "basis.py").write_text(right.replace("c2 = [\n    2.0", "c2 = [\n    3.0"))
    (fault,) = only(path, "daubechies-ideal:n=2,system=full").faults
    assert fault.filter.endswith("c2")


def test_a_line_for_each_tap_with_a_gap_or_a_damaged_one(tmp_path):
    lines = [f"H{k},{j},{x}\n" for k, row in enumerate(printed("db3")["H"]) for j, x in enumerate(row)]
    (path := tmp_path / "rows.csv").write_text("".join(["filter,index,tap\n", *lines[:2], "\n", *lines[2:]]))
    assert only(path).verdict == "certified"
    path.write_text("".join(["filter,index,tap\n", *lines[:2], "H0,2,(0.6204060)\n", *lines[3:]]))
    with pytest.raises(InputError, match=r"csv:4: '\(0.6204060\)' is not a number"):
        only(path)


@pytest.mark.parametrize(
    "base", ["bior1.3,edge=left", "bior2.2,edge=left", "rbio2.2,edge=right", "bior2.2,length=13"]
)
def test_rows_that_differ_only_in_signs_and_scale_keep_their_roles(base):
    table = matrices(spec := f"interval:kind=biorthogonal,base={base}")
    assert only(table, spec).verdict == only(flat(table.values()), spec).verdict == "certified"


def test_zeros_before_a_row_are_left_out_everywhere_or_nowhere():
    low = matrices(CDF)["H"]
    stripped = [list(dropwhile("0".__eq__, row)) for row in low]
    assert only({"H": stripped}, CDF).verdict == "certified"
    for last in (low[-1][1:], stripped[-1]):
        assert only(matrices(CDF) | {"H": [*low[:-1], last]}, CDF).verdict == "faulty"


def test_rows_that_miss_the_exact_ones_altogether():
    assert only({"H": printed("db3")["H"], "G": [["0"] * 20 + ["0.3", "0.1"]] * 3}).verdict == "faulty"
