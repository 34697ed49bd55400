import json
import runpy
from fractions import Fraction
from itertools import count

import numpy
import pytest
from flint import fmpq_mat, fmpq_poly
from hypothesis import given, settings, strategies as st

from support.integration import b_spline
from support.tables import located, only
from wavecert.oracle import InputError, build, certify
from wavecert.properties.published import stored_table

SPECS = [
    "cardinal:order=4,dilation=2",
    "cardinal:order=3,dilation=5",
    "cardinal:order=2,dilation=2,samples=2",
    "cardinal:order=4,dilation=4,wavelet=closed-form",
    "box:m1=1,m2=1,m3=2,dilation=2",
    "box:m1=1,m2=1,m3=1,dilation=3",
    "trivariate-box:m1=1,m2=1,m3=1,m4=1,dilation=2",
    "box:m1=1,m2=1,m3=1,dilation=4,samples=2",
    "bezier:degree=0,dilation=2",
    "bezier:degree=2,dilation=3",
    "interval-spline:order=3,cells=8,dilation=2",
]
CUBIC = [1, -124, 1677, -7904, 18482, -24264, 18482, -7904, 1677, -124, 1]


def leaves(nested, index=()):
    if isinstance(nested, list):
        return [leaf for i, item in enumerate(nested) for leaf in leaves(item, (*index, i))]
    return [(index, nested)]


@pytest.mark.parametrize(("order", "dilation"), [(2, 2), (3, 2), (4, 2), (6, 2), (2, 4), (3, 3), (3, 5)])
def test_spline_wavelets_from_a_formula_of_their_own_are_certified(order, dilation):
    """The B-spline comes from truncated powers, and its inner products from integrating the pieces."""
    spline = b_spline(order)
    mask = (fmpq_poly([1] * dilation) ** order / dilation ** (order - 1)).coeffs()
    assert spline.refined(mask, dilation).inner(spline) == spline.inner(spline)
    # The shortest solution q of <N(x - j), sum q_k N(dilation x - k)> = 0 for all j.
    for length in count(2):
        fine = [spline.dilated(dilation, k) for k in range(length)]
        shifts = range(-order, length // dilation + order)
        products = fmpq_mat([[spline.dilated(1, j).inner(each) for each in fine] for j in shifts])
        solutions, found = products.numer_denom()[0].nullspace()
        if found:
            break
    wavelet, spec = (
        [int(solutions[k, 0]) for k in range(length)],
        f"cardinal:order={order},dilation={dilation}",
    )
    assert only({"p": list(map(str, mask))}, spec=spec).verdict == "certified"
    assert only({"q1": wavelet}, spec=spec).verdict == "certified"
    wavelet[length // 2] *= -1
    assert located(only({"q1": wavelet}, spec=spec)) == [("q1", length // 2, "sign")]


@pytest.mark.parametrize(
    ("name", "spec"),
    [
        ("sivalingam-1994-table5.1", "box:m1=1,m2=1,m3=2,dilation=2"),
        ("sivalingam-bartels-bezier-wavelets", "bezier:degree=2,dilation=2"),
    ],
)
def test_wavelets_as_their_papers_print_them_are_certified(name, spec):
    entries = {tuple(json.loads(key[1:])): text for key, text in stored_table(name)["printed"].items()}
    rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*entries, strict=True))
    result = only([[entries.get((i, j), "0") for j in columns] for i in rows], spec=spec)
    assert (result.verdict, result.max_error) == ("certified", 0)


@pytest.mark.parametrize("spec", SPECS)
def test_every_form_of_a_built_bank_is_read_back(spec, tmp_path):
    (tmp_path / "bank.csv").write_text(build(spec).render("csv"))
    (tmp_path / "bank.txt").write_text(build(spec).render("text"))
    exact = only(build(spec).to_dict())
    assert exact.max_error == 0
    sources = tmp_path / "bank.csv", tmp_path / "bank.txt", list(build(spec).arrays().values())
    for result in (exact, only(build(spec, digits=9)), *(only(each, spec=spec) for each in sources)):
        assert (result.verdict, result.match.spec) == ("certified", spec)
        assert result.properties["semi_orthogonality"]
        assert bool(result.properties["completeness"]) == ("closed-form" not in spec)


@settings(max_examples=50)
@given(st.sampled_from(SPECS), st.sampled_from([None, 12]), st.data())
def test_a_moved_tap_is_never_certified(spec, digits, data):
    document = build(spec, digits=digits).to_dict()
    name = data.draw(st.sampled_from(list(document["filters"])))
    taps = document["filters"][name]["taps"]
    index, tap = data.draw(st.sampled_from(leaves(taps)))
    for i in index[:-1]:
        taps = taps[i]
    taps[index[-1]] = (
        str(Fraction(tap) + Fraction(1, 10**7)) if digits is None else f"{float(tap) + 1.23e-7:.13f}"
    )
    result = only(document)
    is_free = len(leaves(document["filters"][name]["taps"])) == 1  # one tap is only a scale
    assert result.verdict == ("certified" if is_free else "faulty")


@pytest.mark.parametrize("scale", [1, -3, Fraction(1, 40320), 0.001234567])
def test_a_lone_wavelet_up_to_scale(scale):
    result = only([0, *(scale * tap for tap in CUBIC)], spec="cardinal:order=4")
    assert (result.verdict, result.match.convention.negated) == ("certified", scale < 0)


@pytest.mark.parametrize(("tap", "kind"), [(-18482, "sign"), (18483, "wrong-digit"), (1882, "dropped-digit")])
def test_a_slip_in_a_lone_wavelet(tap, kind):
    result = only([*CUBIC[:6], tap, *CUBIC[7:]], spec="cardinal:order=4")
    assert [(fault.index, fault.expected, fault.kind) for fault in result.faults] == [((6,), "18482", kind)]
    assert result.properties["semi_orthogonality"].status == "refuted"


def test_the_slips_of_table_five_two_in_a_grid(tmp_path):
    printed = stored_table("sivalingam-1994-table5.2")["printed"]
    grid = [[printed.get(f"q[{i},{j}]", "0") for j in range(14)] for i in range(14)]
    (tmp_path / "filter.txt").write_text("\n".join(map(" ".join, grid)))
    for source in (grid, tmp_path / "filter.txt"):
        result = only(source, spec="box:m1=1,m2=1,m3=2,dilation=4")
        assert located(result) == [("filter", 1, 1, "dropped-digit"), ("filter", 12, 12, "dropped-digit")]


@pytest.mark.parametrize("digits", [None, 9])
def test_a_wavelet_that_is_no_generator_of_ours(digits):
    taps = [4, -8, 0, 8, -4]  # the sum of the two generators
    taps = taps if digits is None else [f"{tap / 7:.{digits}f}" for tap in taps]
    assert only(taps, spec="cardinal:order=2,dilation=3").verdict == "certified"


@pytest.mark.parametrize(
    ("taps", "spec"),
    [
        ([1, -6, 10, -6, 1], "cardinal:order=3"),
        ([1, -6, 12, -16, 12, -6, 1], "cardinal:order=2,dilation=3"),
        ([0.3141, 0.5926, -0.5358, 0.9793], "cardinal:order=2"),
    ],
)
def test_other_numbers_are_faulty(taps, spec):
    assert located(only(taps, spec=spec)) == [("filter", "not-orthogonal")]


@pytest.mark.parametrize(
    ("taps", "spec", "index", "expected"),
    [
        # 1, -6, 10, -6, 1 plus three times its shift, and that over 7.
        ([1, -6, 13, -24, 13, -18, 3], "cardinal:order=2", 4, "31"),
        (["0.1428571", "-0.8571429", "1.8571429", "-3.4287514", "4.4285714", "-2.5714286", "0.4285714"],
         "cardinal:order=2", 3, "-3.428571"),
    ],
)  # fmt: skip
def test_a_slip_in_a_wavelet_that_is_no_generator_of_ours(taps, spec, index, expected):
    (fault,) = only(taps, spec=spec).faults
    assert (fault.index, fault.kind) == ((index,), "transposed-digits")
    assert fault.expected.startswith(expected)


def test_a_rounded_wavelet_that_shares_most_taps_with_ours_is_no_slip():
    taps = [a + b / 90 for a, b in zip([*CUBIC, *[0] * 8], [*[0] * 8, *CUBIC], strict=True)]
    assert only([f"{tap / 7:.6f}" for tap in taps], spec="cardinal:order=4").verdict == "certified"


def test_a_slip_in_a_mask_of_three_taps_is_named_by_its_label():
    result = only({"p": ["1/2", 1, "-1/2"], "q1": [1, -6, 10, -6, 1]}, spec="cardinal:order=2")
    assert located(result) == [("p", 2, "sign")]


@pytest.mark.parametrize(
    ("spec", "scale", "form"),
    [("hermite:n=3,r=3", 0.4996951038, ".9f"), ("interval-spline:order=3,cells=3", 2.41904277, ".5e")],
)
def test_rounded_taps_that_are_mostly_exact_multiples_by_chance(spec, scale, form):
    rounded = numpy.vectorize(lambda tap: format(tap * scale, form))
    filters = {name: rounded(taps).tolist() for name, taps in build(spec).arrays().items()}
    assert only(filters, spec=spec).verdict == "certified"


def test_where_most_taps_are_plain_multiples_all_must_be():
    taps = ["0.03125", "-0.1875", "0.3125", "-0.1875", "0.03126"]
    assert not only(taps, spec="cardinal:order=2").passed


def test_a_bank_whose_filters_do_not_fit():
    def changed(change):
        document = build("cardinal:order=2,dilation=3").to_dict()
        change(document["filters"])
        return [fault.kind for fault in only(document).faults]

    assert changed(lambda filters: filters["q2"].update(offset=[4])) == []
    assert changed(lambda filters: filters["q2"].update(offset=[2])) == ["alignment"]
    assert changed(lambda filters: filters.update(q2=filters["q1"])) == ["incomplete"]
    assert changed(lambda filters: filters.pop("q2")) == ["incomplete"]
    assert changed(lambda filters: filters["p"].update(taps=[1, 1, 1])) == ["name"]


def test_a_bank_of_ones_own():
    document = build("box:m1=1,m2=1,m3=1").to_dict() | {"spec": "mine"}
    assert (only(document).verdict, only(document).match) == ("certified", None)
    document["filters"]["q1"]["taps"] = [["1", "-1"]]
    assert only(document).verdict == "undecided"


@pytest.mark.parametrize(
    ("source", "spec", "cause"),
    [
        (CUBIC, "box:m1=1,m2=1,m3=1", "nested 2 deep"),
        ([[1, 2], [3]], "box:m1=1,m2=1,m3=1", "pad them"),
        ([[1, "nan"], [3, 4]], "box:m1=1,m2=1,m3=1", r"tap \[0, 1\]"),
        ([0, 0], "cardinal:order=2", "are zero"),
        (build("cardinal:order=2").to_dict(), "cardinal:order=2,dilation=3", "dilation is 2"),
        (build("cardinal:order=2,dilation=3").to_dict(), "db2", "two-channel"),
    ],
)
def test_bad_input(source, spec, cause):
    with pytest.raises(InputError, match=cause):
        certify(source, spec=spec)


def test_build_is_exact_unless_digits_or_code_are_asked_for(tmp_path):
    bank = build("cardinal:order=2")
    assert json.loads(bank.render("json"))["filters"]["q1"]["taps"] == ["1/12", "-1/2", "5/6", "-1/2", "1/12"]
    assert build("cardinal:order=2", digits=3, sum=1).decimals()["q1"][0] == "0.0417"
    (tmp_path / "taps.py").write_text(build("box:m1=1,m2=1,m3=1").render("python"))
    taps = runpy.run_path(str(tmp_path / "taps.py"))["box_m1_1_m2_1_m3_1_dilation_2_p"]
    assert taps == [[0.5, 0.5, 0], [0.5, 1, 0.5], [0, 0.5, 0.5]]


HAT = ["1/2", 1, "1/2"]
INTERVAL = "interval-spline:order=3,cells=8"


@pytest.mark.parametrize("source", [{"p": HAT, "q": HAT}, {"wavelet": HAT}, [HAT, HAT]])
def test_the_lowpass_is_not_its_own_wavelet(source):
    assert [fault.kind for fault in only(source, spec="cardinal:order=2").faults] == ["not-orthogonal"]


def test_a_lowpass_of_another_order():
    assert located(only([1, 3, 3, 1], spec="cardinal:order=4")) == [("filter", "name")]


@pytest.mark.parametrize(
    ("source", "spec"),
    [
        ([[4, -9, 6, -1], [1, -6, 9, -4]], "cardinal:order=2,dilation=3"),
        ([[1, -1, 0], [0, 1, -1]], "cardinal:order=1,dilation=3"),
        ([1, 1, 1, -3], "cardinal:order=1,dilation=4"),
        (
            [str(x) for x in (10**12, -6 * 10**12, 10**13 + 1, -6 * 10**12 - 6, 10**12 + 10, -6, 1)],
            "cardinal:order=2",
        ),
        ([1, -6, 11, -12, 11, -6, 1], "interval-spline:order=2,cells=8"),
        ([-8, 19, -12, 0, 1, 0], "bezier:degree=2"),
        ([[-8, 19, -12, 0, 1, 0], [-13, 30, -18, 0, 0, 1], [-4, 10, -7, 1, 0, 0]], "bezier:degree=2"),
    ],
)
def test_right_wavelets_without_names_or_indices(source, spec):
    assert only(source, spec=spec).verdict == "certified"


def test_figure_five_and_a_boundary_wavelet_out_of_place():
    printed = stored_table("sivalingam-bartels-fig5")["printed"]
    rows = [[printed[f"q[{i},{j}]"] for j in range(18)] for i in range(8)]
    assert only(rows, spec=INTERVAL).properties["completeness"]
    assert only(rows, spec=INTERVAL).verdict == "certified"
    assert located(only([0] * 5 + rows[0][:13], spec=INTERVAL)) == [("filter", "alignment")]


@pytest.mark.parametrize(
    "change",
    [
        lambda filters: filters["p4"]["offset"].append(filters["p4"]["offset"].pop() + 1),
        lambda filters: filters["p1"]["taps"].reverse(),
        lambda filters: filters["p4"].update(taps=filters["p1"]["taps"]),
    ],
)
def test_a_wrong_scaling_row_on_an_interval(change):
    document = build(INTERVAL).to_dict()
    change(document["filters"])
    assert only(document).verdict == "faulty"


def test_stability_that_comes_from_rounding_is_no_pass():
    unstable = [3, -18, 34, -42, 44, -30, 14, -6, 1]
    assert only(unstable, spec="cardinal:order=2").verdict == "faulty"
    assert only([f"{tap / 7:.9f}" for tap in unstable], spec="cardinal:order=2").verdict == "undecided"


def test_a_first_filter_that_is_no_scaling_mask():
    filters = {"p": {"offset": [0], "taps": [1, -1, 1]}, "q1": {"offset": [0], "taps": [1, 1]}}
    document = {"format": "wavecert-bank", "version": 1, "dilation": 3, "filters": filters}
    assert only(document).verdict == "undecided"


@pytest.mark.parametrize(
    ("text", "spec", "kinds"),
    [
        ("1 1 0\n2 3 1\n1 3 2\n0 1 1", "box:m1=2,m2=1,m3=1", []),
        (",0,1,2\n0,1,1,0\n1,1,2,1\n2,0,1,1", "box:m1=1,m2=1,m3=1", []),
        ("-8\n19\n-12\n0\n1\n0", "bezier:degree=2", []),
        ("k,q\n0,1\n1,-6\n2,10\n3,-6\n4,1", "cardinal:order=2", []),
        ("k,q\n1,1\n2,-6\n3,10\n4,-6\n5,1", "cardinal:order=2", ["alignment"]),
    ],
)
def test_grids_and_indices_in_text(tmp_path, text, spec, kinds):
    (tmp_path / "taps.csv").write_text(text)
    result = only(tmp_path / "taps.csv", spec=spec)
    assert ([fault.kind for fault in result.faults], result.passed) == (kinds, not kinds)


def test_the_highest_bezier_degree():
    assert only(build("bezier:degree=20")).verdict == "certified"


@pytest.mark.parametrize("row", ["p,0,0,about 1", "p,0,1", "p,0.5,0,1"])
def test_a_damaged_first_row_is_no_heading(tmp_path, row):
    (tmp_path / "taps.csv").write_text(f"filter,k1,k2,tap\n{row}\np,0,1,1\np,1,0,1\np,1,1,1")
    with pytest.raises(InputError, match=r"taps\.csv:2"):
        certify(tmp_path / "taps.csv", spec="box:m1=1,m2=1")


@pytest.mark.parametrize("entry", ["1, -6, 11, -6, 1", None, 3])
def test_an_unreadable_filter_is_never_skipped(entry):
    with pytest.raises(InputError, match="q1"):
        certify({"p": HAT, "q1": entry, "note": "linear"}, spec="cardinal:order=2")


def test_lists_that_share_a_name_are_all_read(tmp_path):
    (tmp_path / "taps.txt").write_text("q = [1, -6, 11, -6, 1]\nq = [1, -6, 10, -6, 1]\n")
    with pytest.raises(InputError, match="appears twice"):
        certify(tmp_path / "taps.txt", spec="cardinal:order=2")


def test_a_row_of_expressions_is_no_heading(tmp_path):
    (tmp_path / "taps.csv").write_text("1/sqr(2),1/sqr(3)\n1,-1\n1,-1\n")
    with pytest.raises(InputError, match=r"taps\.csv:1"):
        certify(tmp_path / "taps.csv", spec="box:m1=1,m2=1")


def test_a_wavelet_beyond_the_tolerance_proves_nothing():
    result = only(
        ["0.571428571", "-1.142857143", "0", "1.142867143", "-0.571398571"],
        spec="cardinal:order=2,dilation=3",
    )
    assert result.verdict == "imprecise"
    assert result.properties["semi_orthogonality"].status == "refuted"
