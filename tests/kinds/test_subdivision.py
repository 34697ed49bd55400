"""Interpolating masks. The samples are model-labelled: WABBIT's midpoint weights, and a planted slip."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy
import pytest
from hypothesis import given, settings

from support import second_routes
from support.certificates import as_if, rechecked, says
from wavecert.oracle import InputError, build, certify, fix, plot, verify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.model.proposal import Exact
from wavecert.properties import approximation_order, interpolation
from wavecert.properties.strategies import interpolating_masks
from wavecert.reference import FilterBank, construct

SAMPLES = Path(__file__).parents[1] / "samples" / "kinds"
SIX = "deslauriers-dubuc:points=6"


def only(source, **options):
    (result,) = certify(source, **options).results
    return result


@pytest.mark.parametrize("points", [2, 4, 10, 22])
def test_the_mask_is_the_product_filter_of_daubechies(points):
    ours = build(f"deslauriers-dubuc:points={points}").to_dict()["filters"]["p"]["taps"]
    with mpmath.workdps(60):
        theirs = second_routes.halfband(points)
        assert [mpmath.mpf(x.numerator) / x.denominator for x in map(Fraction, ours)] == theirs


@pytest.mark.parametrize(("points", "cause"), [(5, "must be even"), (258, "from 2 to 256")])
def test_other_numbers_of_points_are_refused(points, cause):
    with pytest.raises(InputError, match=cause):
        build(f"deslauriers-dubuc:points={points}")


def test_the_check_finds_the_centre_and_rejects_what_does_not_interpolate():
    assert interpolation(FilterBank.from_taps([[-0.0625, 0, 0.5625, 1, 0.5625, 0, -0.0625]])).details == {
        "centre": 3
    }
    for taps in [-0.0625, 0.01, 0.5625, 1, 0.5625], [0.5, 0.99, 0.5], [0.125, 0.5, 0.75, 0.5, 0.125]:
        assert interpolation(FilterBank.from_taps([taps])).status == "refuted"
    assert interpolation(construct("ghm")).status == "not-applicable"


@settings(max_examples=20)
@given(interpolating_masks())
def test_every_drawn_mask_is_certified(bank):
    mask = bank.lowpass[0, 0]
    certificate = certify({"mask": list(map(str, mask.to_list(mask.box()[0][0], mask.box()[1][0])))})
    assert interpolation(bank)
    assert approximation_order(bank, 2)
    assert verify(certificate)
    assert certificate


@pytest.mark.parametrize(
    "taps",
    [
        [3, 0, -25, 0, 150, 256, 150, 0, -25, 0, 3],
        [0, 3, -25, 150, 150, -25, 3, 0],
        ["-3/512", "25/512", "-150/512", "-150/512", "25/512", "-3/512"],
        [0.5859375, -0.09765625, 0.01171875],
        [3, -25, 150],
        [f"{x}*sqrt(2)/512" for x in (3, 0, -25, 0, 150, 256, 150, 0, -25, 0, 3)],
    ],
)
def test_six_points_are_known_in_every_storage_and_scale(taps):
    certificate = certify(taps)
    (result,) = certificate.results
    assert (result.passed, result.match.spec, result.warnings) == (True, SIX, ())
    assert result.properties["approximation_order"].details["order"] == 6
    assert verify(certificate)


def test_weights_in_a_program_are_certified_beside_a_bank():
    results = certify(SAMPLES / "midpoint_weights.f90").results
    assert [(x.passed, x.match.spec) for x in results] == [
        (True, "db2"),
        (True, "deslauriers-dubuc:points=8"),
    ]


def test_a_slip_is_named_and_mended():
    path = SAMPLES / "six_point_mask_slip.c"
    assert [(x.index, x.expected, x.kind) for x in only(path).faults] == [
        ((6,), "150/256", "transposed-digits")
    ]
    assert fix(path).text == path.read_text().replace("105.0", "150.0")


@pytest.mark.parametrize(
    ("taps", "wrong"),
    [
        ([3, -25, 105, 105, -25, 3], [(2,), (3,)]),
        ([3, -25, 150, 150, -25], [(5,)]),
        ([-1, 0, 9, -16, 9, 0, -1], [(3,)]),
        ([3, 0, -25, 1, 150, 256, 150, 0, -25, 0, 3], [(3,)]),
        (["-1/21", 0, "23/42", 1, "25/42", 0, "-1/21"], [(4,)]),
    ],
)
def test_slips_of_other_sorts_are_located(taps, wrong):
    assert sorted(each.index for each in only({"mask": taps}).faults) == wrong


@pytest.mark.parametrize(
    "numbers",
    [
        "1, 0, -9, 16, -9, 0, 1",  # the highpass
        "3, 0, -25, 0, 150, 0, 150, 0, -25, 0, 3",  # the prediction filter
        "150, 25, 3",
        "100, -25, 3",
        "0, 9, 9, -1",
        "384, 0, -3200, 0, 19200, 32767, 19200, 0, -3200, 0, 384",  # saturated
        "3, 0, -25, 0, 150, 128, 150, 0, -25, 0, 3",  # for a folded sum
        "4, -25, 150, 150, -25, 4",  # another design
        "-25, 150, 150, -25, 3",  # at a wall
        "0, 49, -245, 1225, 1225, -245, 49, -5",
    ],
)
def test_other_numbers_of_a_program_are_not_mended_into_a_mask(numbers, tmp_path):
    right = f"double db1[] = {{0.7071067812, 0.7071067812}};\nint k[] = {{{numbers}}};\n"
    (path := tmp_path / "grid.c").write_text(right)
    assert certify(path)
    assert fix(path).text == right


@pytest.mark.parametrize(
    "line",
    [
        "mask = [0.5625, 0.5625, -0.0625, -0.0625]",  # by the vertices of a butterfly
        "mask = np.array([9, 9, -1, -1]) / 16",
        "interp_wall = [9/16, 9/16, -1/16]",
        "refine_parent = [-1, 9, 10, -1]",
        "subdiv_mask = [384, 0, -3200, 0, 19200, 32767, 19200, 0, -3200, 0, 384]",
    ],
)
def test_the_right_lists_of_a_mesh_program_are_left_alone(line, tmp_path):
    right = f"# subdivision\ndb1 = [0.7071067812, 0.7071067812]\n{line}\n"
    (path := tmp_path / "mesh.py").write_text(right)
    assert certify(path)
    assert certify(tmp_path, discover=True)
    assert fix(path).text == right


@pytest.mark.parametrize("window", [numpy.hamming(19), numpy.kaiser(31, 8)])
def test_a_half_band_filter_with_a_ripple_is_skipped(window):
    taps = (numpy.sinc((numpy.arange(len(window)) - len(window) // 2) / 2) * window / 2).round(10)
    with pytest.raises(InputError, match="half-band filter"):
        certify({"interpolator": taps})


def test_a_centre_with_more_digits_than_the_other_taps_is_given_in_full():
    assert [each.expected for each in only({"mask": ["-1", "0", "9", "1", "9", "0", "-1"]}).faults] == ["16"]


def test_a_mask_with_a_tension_is_valid_and_its_weights_alone_could_be_chance():
    assert only(["-1/21", 0, "23/42", 1, "23/42", 0, "-1/21"]).passed
    document = {"format": "wavecert-bank", "version": 1, "kind": "mask", "storage": "weights"}
    certificate = certify(document | {"filters": {"w": ["-1/21", "23/42", "23/42", "-1/21"]}})
    assert "chance" in certificate.results[0].reason
    assert says(rechecked(json.loads(certificate.render("json")), as_if("certified")), "chance")


def test_weights_for_one_side_of_an_interval_have_their_order():
    result = only({"midpoint": ["5/16", "15/16", "-5/16", "1/16"]})
    assert (result.passed, result.properties["approximation_order"].details["order"]) == (True, 4)


def test_arbitrary_numbers_never_pass_as_a_mask():
    chance = random.Random(1)
    for _ in range(25):
        half = [chance.uniform(-1, 1) for _ in range(chance.randrange(2, 5))]
        weights = [round(x / (2 * sum(half)), 6) for x in half + half[::-1]]
        try:
            assert not certify({"mask": weights})
        except InputError as error:
            assert "no table" in str(error)  # noqa: PT017


def test_the_mask_of_four_points_stays_a_filter_of_its_bank():
    low, dual = [-1, 0, 9, 16, 9, 0, -1], [1, 0, -8, 16, 46, 16, -8, 0, 1]
    result = only({"a": [f"{x}/16" for x in low], "b": [f"{x}/64" for x in dual]})
    assert (result.passed, bool(result.properties["biorthogonality"])) == (True, True)


def test_a_name_is_checked_both_ways():
    assert only([3, -25, 150, 150, -25, 3], spec="deslauriers-dubuc:points=4").faults[0].kind == "name"
    assert only(build("db3").decimals()["rec_lo"], spec=SIX).faults[0].kind == "name"


def test_a_search_finds_six_points_and_leaves_four_in_other_code(tmp_path):
    (tmp_path / "scale.c").write_text("static const double k[4] = {-0.0625, 0.5625, 0.5625, -0.0625};\n")
    (tmp_path / "grid.c").write_text("static const int w[6] = {3, -25, 150, 150, -25, 3};\n")
    assert [each.match.spec for each in certify(tmp_path).results] == [SIX]


LISTS_IN_A_REPOSITORY = {
    "subdiv_mask": (4, [-1, 0, 9, 16, 9, 0, -1], "{}"),
    "six": (6, [3, -25, 150, 150, -25, 3], "{}"),
    "eight": (8, [-5, 49, -245, 1225, 1225, -245, 49, -5], "{}/2048"),
    "half": (10, [39690, -8820, 2268, -405, 35], "{}/65536"),
}


@pytest.mark.parametrize("name", LISTS_IN_A_REPOSITORY)
def test_no_slip_hides_a_mask_from_a_search(name, tmp_path):
    points, numerators, spelling = LISTS_IN_A_REPOSITORY[name]
    for place in (n for n, x in enumerate(numerators) if x):
        slipped = [x + 4 * (n == place) for n, x in enumerate(numerators)]
        (tmp_path / "a.py").write_text(f"{name} = [{', '.join(map(spelling.format, slipped))}]\n")
        result = only(tmp_path)
        assert result.match.spec == f"deslauriers-dubuc:points={points}"
        assert [each.index for each in result.faults] == [(place,)]


@pytest.mark.parametrize("extreme", ["1.7e308", "1e999", "5e-324"])
@pytest.mark.parametrize("place", range(6))
def test_the_ends_of_the_floats_do_not_stop_a_search(place, extreme, tmp_path):
    taps = [extreme if n == place else str(x / 256) for n, x in enumerate((3, -25, 150, 150, -25, 3))]
    (tmp_path / "a.py").write_text(f"t = [{', '.join(taps)}]\n")
    assert not any(each.passed for each in certify(tmp_path, discover=True).results)


@pytest.mark.parametrize("centre", [-256, 0])
@pytest.mark.parametrize("name", ["t", "h", "highpass", "predictor"])
def test_a_search_blames_no_filter_that_is_made_from_a_mask(name, centre, tmp_path):
    taps = [x / 256 for x in (3, 0, -25, 0, 150, centre, 150, 0, -25, 0, 3)]
    (tmp_path / "a.py").write_text(f"{name} = {taps}\n")
    assert certify(tmp_path, discover=True).passed


@pytest.mark.parametrize("format", ["text", "json", "csv", "c", "python", "matlab", "latex"])
def test_what_is_built_reads_back(format, tmp_path):
    path = (
        tmp_path
        / f"mask.{ {'python': 'py', 'matlab': 'm', 'latex': 'tex', 'text': 'txt'}.get(format, format) }"
    )
    path.write_text(build(SIX).render(format))
    result = only(path)
    assert (result.passed, result.match.spec) == (True, SIX)


def test_a_witness_that_does_not_interpolate_is_refused_twice():
    certificate = certify(["-1/21", 0, "23/42", 1, "23/42", 0, "-1/21"])
    (result,) = certificate.results
    with pytest.raises(ProposalError, match="does not interpolate"):
        check(result.table, replace(result.proposal, witness=Exact([result.proposal.witness.masks[0] * 2])))

    def doubled(forged):
        forged["evidence"]["proof"]["mask"][0]["denominator"] = "21"

    assert says(rechecked(json.loads(certificate.render("json")), doubled), "does not interpolate")


def test_verify_holds_the_witness_to_its_name():
    def renamed(forged):
        forged["match"]["spec"] = "deslauriers-dubuc:points=8"

    assert says(rechecked(json.loads(certify([3, -25, 150]).render("json")), renamed), "the witness is not")


def test_the_limit_function_is_drawn():
    x, y = max((each.get_data() for each in plot(SIX).figure.axes[0].lines), key=lambda data: len(data[0]))
    assert (y[abs(x).argmin()], y[abs(x - 1).argmin()]) == pytest.approx((1, 0), abs=0.02)
    assert "Scaling function" in certify(SAMPLES / "six_point_mask_slip.c").render("html")
