"""Reading and judging tight and dual frames.

Of the samples, frame_double_density.m has the numbers of Selesnick (2001), and
frame_symmetric_transposed_digits.m those of Selesnick and Abdelnour with a planted slip.
haar_padded_extra_tap.m has the slip of a widely copied generator of framelets.
"""

from pathlib import Path

import mpmath
import numpy
import pytest

from support import frames, frames_slips
from support.frames import printed
from support.multiwavelets import biorthogonal_bank
from wavecert.oracle import InputError, build, certify, fix, plot, verify

SAMPLES = Path(__file__).parent.parent / "samples" / "kinds"
SELESNICK = "double-density:zeros=4,moments=2"
DOUBLE = numpy.loadtxt((SAMPLES / "frame_double_density.m").read_text().splitlines()[2:8]).T
LATTICE = frames.lattice_frame(4, 2, 3, 1)
SYNTHESIS, ANALYSIS = frames.dual_frames(3, 2, 0)
LINEAR = {"h0": ["1/4", "1/2", "1/4"], "h1": ["sqrt(2)/4", 0, "-sqrt(2)/4"], "h2": ["-1/4", "1/2", "-1/4"]}


def splines(order):
    return numpy.array(frames.ron_shen(order), float)


def only(source, **options):
    (result,) = certify(source, **options).results
    return result


def passes(source, **options):
    """The result, which is a frame that passes without a warning, and that `verify` confirms."""
    certificate = certify(source, **options)
    (result,) = certificate.results
    assert (result.verdict.value, result.warnings, result.table.form.kind) == ("certified", (), "frame")
    assert verify(certificate)
    return result


def faults(source, **options):
    certificate = certify(source, **options)
    assert "rejected" not in str(verify(certificate)).partition("\n")[0]
    return [(x.filter, x.index, x.kind) for result in certificate.results for x in result.faults]


def decimations(result):
    return (result.properties.get("tightness") or result.properties["duality"]).details["decimations"]


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def grid(rows):
    return "".join(" ".join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("name", "spec"),
    [
        ("frame_cubic_cells.m", "ron-shen:order=4"),
        ("frame_linear.txt", "ron-shen:order=2"),
        ("frame_double_density.m", SELESNICK),
    ],
)
def test_published_frames_pass_under_their_names(name, spec):
    assert passes(SAMPLES / name).match.spec == spec


@pytest.mark.parametrize(
    ("name", "place", "expected"),
    [
        ("frame_linear_wrong_digit.txt", ("h2", (2,)), "-2/8"),
        ("frame_symmetric_transposed_digits.m", ("frame[1]", (3,)), "-0.21828637525088"),
        ("haar_padded_extra_tap.m", ("dec_lo", (0,)), "0"),
    ],
)
def test_the_slip_of_a_sample_is_located(name, place, expected):
    (fault,) = only(SAMPLES / name).faults
    assert ((fault.filter, fault.index), fault.expected) == (place, expected)


@pytest.mark.parametrize("name", ["frame_linear_wrong_digit.txt", "frame_symmetric_transposed_digits.m"])
def test_fix_changes_only_the_slip(name, tmp_path):
    before, after = (SAMPLES / name).read_text(), fix(SAMPLES / name).text
    assert sum(x != y for x, y in zip(before.split(), after.split(), strict=True)) == 1
    passes(written(tmp_path, name, after))


def test_fix_restores_the_padding_of_haar():
    assert "dec_lo = [0 1/2 1/2];" in fix(SAMPLES / "haar_padded_extra_tap.m").text


def test_one_side_shows_which_end_is_padding(tmp_path):
    for high, tap in ("0 1 -1", 0), ("1 -1 0", 2):
        source = written(tmp_path, "haar.m", f"dec_lo = [1 1 1]/2;\ndec_hi = [{high}]/2;\n")
        assert faults(source) == [("dec_lo", (tap,), "extra")]


def test_two_right_frames_need_not_be_dual(tmp_path):
    cells = "%s = {[1 2 1]/4, [1 0 -1]*sqrt(2)/4, [-1 2 -1]/4};\n"
    text = cells + cells.replace("-1 2 -1", "1 -2 1")
    source = written(tmp_path, "two.m", text % ("linear", "other"))
    assert [each.verdict.value for each in certify(source).results] == ["certified"] * 2
    assert faults(written(tmp_path, "sides.m", text % ("D", "R"))) == [("D[2]", (), "sign")]


def test_fix_keeps_the_form_of_a_frame_that_has_no_text(tmp_path):
    sides = {"analysis": printed(ANALYSIS, 10), "synthesis": printed(SYNTHESIS, 10), "decimation": 2}
    sides["analysis"][1][2] = "0.1234567891"
    result = passes(written(tmp_path, "fixed.json", fix(sides).text))
    assert result.table.form.has_two_sides
    assert result.table.form.decimations == (2, 2, 2)


@pytest.mark.parametrize("order", [2, 3, 4, 7])
def test_framelets_in_any_order_sign_direction_and_scale(order):
    chance = numpy.random.default_rng(order)
    rows = chance.permutation(splines(order)) * chance.choice([1, -1], size=(order + 1, 1))
    for source in (rows, rows.T[::-1] * 2**0.5, printed(rows * 2, 6), (rows * 32767).round().astype(int)):
        assert passes(source).match.spec == f"ron-shen:order={order}"
    assert [each.code for each in only(rows * 3).warnings] == ["fitted-scale"]


def test_a_double_density_lowpass_is_named_under_any_highpasses():
    turned = numpy.array([[1, 0, 0], [0, 0.6, 0.8], [0, -0.8, 0.6]]) @ DOUBLE
    for rows in (turned, -turned[::-1, ::-1], turned / 2**0.5):
        result = passes(printed(rows, 11))
        assert result.match.spec == SELESNICK
        assert result.properties["vanishing_moments"].details["order"] == 2


def test_a_lowpass_that_is_near_does_not_give_the_name():
    with mpmath.workdps(60):
        rows = frames.completed(numpy.array(frames.double_density_lowpass(4, 2)) * (1 - mpmath.mpf("1e-15")))
    assert frames.defect(rows, rows, [2] * 3) < 1e-15
    assert 1e-8 < abs(sum(rows[2])) < 1e-7  # with the very lowpass, it would be 0
    assert not certify(printed(rows, 12), spec=SELESNICK)


def test_long_filters_may_fade_into_zeros():
    rows = printed(frames.lattice_frame(3, 2, 30, 1), 12)
    assert "0" in rows[0]
    assert "infinite tails" in passes({"filters": rows, "decimation": 2}).witness


@pytest.mark.parametrize(
    ("rows", "due"),
    [
        (frames.HIGHER_DENSITY, [2, 2, 1]),
        (frames.lattice_frame(5, 3, 2, 1), [3] * 5),
        (frames.lattice_frame(6, 4, 1, 1), [4] * 6),
        (frames.lattice_frame(3, 1, 4, 1), [1] * 3),
        (LATTICE, [2] * 4),
    ],
)
@pytest.mark.parametrize("places", [5, 13])
def test_the_decimations_are_inferred(rows, due, places):
    assert frames.defect(rows, rows, due) < 1e-14
    result = passes(printed(rows, places))
    assert (decimations(result), result.match) == (due, None)


def test_layouts(tmp_path):
    rows = printed(DOUBLE, 12)
    columns = printed(DOUBLE.T, 12)
    braces = ", ".join("{" + ", ".join(row) + "}" for row in rows)
    sources = [
        columns,
        DOUBLE.astype("float32"),
        dict(zip(("lo", "hi1", "hi2"), rows, strict=True)),
        dict(zip(("highpass", "bandpass", "lowpass"), rows[::-1], strict=True)),
        {"g": columns, "a": [2, 2, 2]},
        {"filters": [rows[0], ["0", *rows[1]], rows[2]], "decimation": 2, "offsets": [0, -1, 4]},
        written(tmp_path, "columns.txt", grid(columns)),
        written(tmp_path, "rows.txt", grid(rows)),
        written(tmp_path, "named.txt", "h0 h1 h2\n" + grid(columns)),
        written(tmp_path, "table.c", f"static const double x[3][6] = {{{braces}}};"),
    ]
    assert {passes(each).match.spec for each in sources} == {SELESNICK}


def test_stated_decimations_are_held_to():
    rows = printed(frames.HIGHER_DENSITY, 12)
    assert decimations(passes({"filters": rows, "decimations": [2, 2, 1]})) == [2, 2, 1]
    assert not certify({"filters": rows, "decimation": 2})
    db2 = build("db2").decimals()
    assert decimations(passes({"lo": db2["rec_lo"], "hi": db2["rec_hi"], "decimation": 1})) == [1, 1]
    assert only({"lo": db2["rec_lo"], "hi": db2["rec_hi"], "decimation": 2}).match.spec == "db2"


@pytest.mark.parametrize("direction", [1, -1])
def test_dual_frames_are_correlated_or_convolved(direction):
    result = passes({"analysis": printed(ANALYSIS[:, ::direction], 10), "synthesis": printed(SYNTHESIS, 10)})
    assert result.properties["duality"]
    assert result.properties["frame_bounds"].details["upper"] > 1.1


def test_one_side_alone_is_not_blamed():
    result = only({"filters": printed(SYNTHESIS, 10), "decimation": 2})
    values = numpy.linalg.svd(frames.analysis_matrix(SYNTHESIS, [2] * 3, 48), compute_uv=False) ** 2
    bounds = result.properties["frame_bounds"].details
    assert bounds["lower"] <= values.min() < values.max() <= bounds["upper"] < values.max() * 1.01
    assert result.verdict.value == only(printed(SYNTHESIS, 10)).verdict.value == "undecided"
    assert "dual pair" in result.reason


def test_exact_filters_beside_rounded_ones_stay_exact():
    # The cubic spline frame, with two of its framelets mixed by a rotation.
    rows = splines(4)
    mixed = printed([rows[1] * 0.28 + rows[2] * 0.96, rows[1] * 0.96 - rows[2] * 0.28], 12)
    exact = [[f"{round(16 * x)}/16" for x in rows[n]] for n in (0, 3, 4)]
    assert "Krawczyk" in passes([*exact, *mixed]).witness


def test_filters_that_do_not_fit_together():
    def padded(move):
        return numpy.array(
            [numpy.pad(row, (move * (n == 1), 2 - move * (n == 1))) for n, row in enumerate(LATTICE)]
        )

    passes(printed(padded(2), 10))
    assert faults(printed(padded(1), 10)) == [("filter[1]", (), "alignment")]
    assert faults(printed([LATTICE[0], LATTICE[1][::-1], *LATTICE[2:]], 10)) == [
        ("filter[1]", (), "reversed")
    ]
    assert faults(printed(LATTICE * [[1], [1], [1.5], [1]], 10)) == [("filter[2]", (), "gain")]
    assert faults(LINEAR | {"h1": ["1/4", 0, "-1/4"]}) == [("h1", (), "gain")]
    negated = {"dec": printed(ANALYSIS * [[1], [-1], [1]], 10), "rec": printed(SYNTHESIS, 10)}
    assert faults(negated) == [("dec[1]", (), "sign")]
    assert faults(dict(zip(("hi1", "lo", "hi2"), printed(DOUBLE, 12), strict=True)))[0] == ("hi1", (), "role")
    undecimated = only(printed(padded(1) / 2**0.5, 10))
    assert (decimations(undecimated), undecimated.warnings[0].code) == ([1] * 4, "only-undecimated")


def test_a_tap_that_changes_only_the_undecimated_gain_is_a_slip():
    assert faults(LINEAR | {"h1": ["sqrt(2)/4", "1/8", "-sqrt(2)/4"]}) == [("h1", (1,), "extra")]


@pytest.mark.parametrize(("number", "at", "tap"), [(0, 0, 2), (0, 1, 3), (1, 0, 2), (1, 1, 1), (2, 1, 3)])
def test_whole_numbers_over_a_factor_are_off_by_one(number, at, tap, tmp_path):
    rows = [[1, 2, 1], [1, 0, -1], [-1, 2, -1]]
    rows[number][at] = tap
    source = written(tmp_path, "linear.m", "h0 = {}/4;\nh1 = {}*sqrt(2)/4;\nh2 = {}/4;\n".format(*rows))
    assert [each[:2] for each in faults(source)] == [(f"h{number}", (at,))]


def test_a_slip_in_an_exact_frame_without_a_name():
    rows = [["1/4", "1/2", "1/4"], ["1/4", 0, "-1/4"], ["7/20", "-3/10", "-1/20"], ["1/20", "-2/5", "7/20"]]
    assert passes(rows).max_error == 0
    rows[3][1] = "-3/5"
    assert [(x.index, x.expected) for x in only(rows).faults] == [((1,), "-2/5")]


def test_noise_is_imprecision_and_two_slips_are_a_fault():
    noisy = LATTICE + numpy.random.default_rng(0).normal(size=LATTICE.shape) * 1e-8
    assert only(printed(noisy, 12)).verdict.value == "imprecise"
    noisy[1, 2] += 1e-3
    assert [x[:2] for x in faults(printed(noisy, 12))] == [("filter[1]", (2,))]
    wrong = ANALYSIS.copy()
    wrong[1, 2] += 0.1
    wrong[2, 4] -= 0.1
    result = only({"analysis": printed(wrong, 12), "synthesis": printed(SYNTHESIS, 12)})
    assert [x.kind for x in result.faults] == ["not-dual"]
    assert 1e-3 < result.min_distance < 0.1


def test_names_and_claims():
    assert faults(splines(3), spec="ron-shen:order=4")[0][2] == "name"
    passes(LINEAR, spec="double-density:zeros=2,moments=1")
    passes({"filters": printed(DOUBLE, 12), "vanishing_moments": 2})
    found = only({"filters": printed(DOUBLE, 12), "vanishing_moments": 3, "orthogonal": True}).findings
    assert {each.claim for each in found} == {"orthogonal", "vanishing_moments"}


@pytest.mark.parametrize("seed", range(12))
def test_arbitrary_numbers_do_not_pass(seed):
    chance = numpy.random.default_rng(seed)
    rows = chance.normal(size=(3 + seed % 2, 2 + seed // 2))
    rows[1:] -= rows[1:].mean(axis=1, keepdims=True)
    assert not certify({"decimation": 1 + seed % 2, "filters": dict(enumerate(printed(rows, 4 + seed % 3)))})


def test_the_rule_against_chance():
    rotation = numpy.linalg.qr(numpy.random.default_rng(1).normal(size=(3, 3)))[0][:, :2]
    lists = dict(zip(("h0", "h1", "h2"), printed(rotation, 9), strict=True))
    assert "no wavelet frame" in only(lists | {"decimation": 2}).reason
    short = dict(
        zip(("h0", "h1", "h2"), printed(numpy.array([[5, 5], [3, -3], [4, -4]]) / 50**0.5, 9), strict=True)
    )
    assert "too few taps" in only(short | {"decimation": 1}).reason
    assert "the gain must be" in only(printed(LATTICE * 1.2, 10)).reason


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ([row[: 5 + (n != 1)] for n, row in enumerate(printed(DOUBLE, 12))], "ragged: row 1 has 5"),
        ([row[: 2 + (n != 2)] for n, row in enumerate(printed(DOUBLE.T, 12))], "ragged: row 2 has 2"),
        ([[0.125, 0.125, 0.4330127], [0.375, 0.375, -0.4330127], [0.375, -0.375], [0.125, -0.125]], "ragged"),
        ({"filters": DOUBLE * [[1], [1], [0]], "decimation": 2}, "all taps of .* are zero"),
        ({"filters": printed(DOUBLE, 12), "decimations": [2, 2]}, "2 decimations for 3 channels"),
        ({"filters": printed(DOUBLE, 12), "decimation": 0}, "positive whole numbers"),
        ({"filters": printed(DOUBLE, 12), "decimation": "two"}, "give a whole number"),
        ({"filters": printed(DOUBLE, 12), "offsets": [0, 2]}, "one for each of the 3"),
        ({"filters": DOUBLE * 1e60, "decimation": 2}, "beyond the limits"),
        ({"name": SELESNICK, "taps": DOUBLE[0]}, "give all its filters"),
    ],
)
def test_bad_input_is_refused_with_its_reason(source, reason):
    with pytest.raises(InputError, match=reason):
        certify(source)


def test_other_tables_are_not_taken_for_frames(tmp_path):
    assert only(printed(frames.lattice_frame(3, 3, 2, 1), 10)).table.form is None
    assert only(printed(frames.lattice_frame(4, 4, 1, 1), 10)).table.form is None
    pair = zip(("rec", "dec"), biorthogonal_bank(3, 1, 1, 0), strict=True)
    lists = {
        f"{side}_{band}": x
        for side, masks in pair
        for band, x in zip(("lo", "hi1", "hi2"), printed(masks[..., 0, 0], 10), strict=True)
    }
    assert only(lists).table.form is None
    laws = written(tmp_path, "texture.py", "k = [[1, 2, 1], [-1, 0, 1], [-1, 2, -1]]\n")
    with pytest.raises(InputError, match="kernel of an image filter"):
        certify(laws)


def test_a_search_finds_frames_under_neutral_names(tmp_path):
    written(tmp_path, "a.m", f"x = [\n{grid(printed(LATTICE.T, 10))}];\n")
    written(tmp_path, "b.m", "u{1} = [1 2 1]/4;\nu{2} = [1 0 -1]*sqrt(2)/4;\nu{3} = [-1 2 -1]/4;\n")
    written(tmp_path, "c.m", "smooth = [1 2 1]/4;\nslope = [1 0 -1]/2;\nbend = [1 -2 1];\nr = sqrt(2);\n")
    spike = [[-3e-4, 1.0, 2e-4, 1e-5], [1e-3, -1e-3, 2e-4, -2e-4], [4e-4, 1e-4, -3e-4, -2e-4]]
    written(tmp_path, "d.py", f"values = {(numpy.array(spike) / 3).round(12).tolist()}\n# a wavelet\n")
    results = certify(tmp_path).results
    assert [(each.name, each.verdict.value) for each in results] == [("x", "certified"), ("u", "certified")]


@pytest.mark.parametrize(("lowpass", "at"), [("[0.25, 0.3, 0.25]  # framelets", 1), ("[0.25, 0.5, 0.35]", 2)])
def test_a_slip_in_the_lowpass_hides_no_framelets_from_a_search(lowpass, at, tmp_path):
    lists = f"h0 = {lowpass}\nh1 = [0.353553390593, 0, -0.353553390593]\nh2 = [-0.25, 0.5, -0.25]\n"
    written(tmp_path, "a.py", lists)
    (result,) = certify(tmp_path).results
    assert [(each.filter, each.index) for each in result.faults] == [("h0", (at,))]


@pytest.mark.parametrize("middle", ["sqrt(2)/2", "0.70710678", "1/2", "5/3"])
def test_a_search_leaves_the_middle_weight_of_a_smoothing_kernel_alone(middle, tmp_path):
    """Those of Frei and Chen, Prewitt and Scharr."""
    written(tmp_path, "right.txt", "# a framelet\n" + grid(printed(DOUBLE, 12)))
    lists = f"h0 = [1/2, {middle}, 1/2]\nh1 = [1/sqrt(2), 0, -1/sqrt(2)]\nh2 = [1/2, -1, 1/2]\n"
    written(tmp_path, "edges.py", "from math import sqrt\n" + lists)
    assert {each.verdict.value for each in certify(tmp_path).results} == {"certified"}


def test_a_tight_frame_is_not_blamed_for_the_matrix_beside_it(tmp_path):
    tight = "M = [[0.25, 0.5, 0.25], [sqrt(2)/4, 0, -sqrt(2)/4], [-0.25, 0.5, -0.25]]\n"
    written(tmp_path, "a.py", tight + "N = [[1/3, 1/3, 1/3], [0.5, 0, -0.5], [-0.25, 0.5, -0.25]]\n")
    assert [(each.name, each.passed) for each in certify(tmp_path).results] == [("M", True)]


def test_a_search_passes_over_numbers_that_a_repair_makes_a_frame_by_chance(tmp_path):
    legendre = [numpy.polynomial.legendre.leg2poly([0] * n + [1])[::-2] for n in range(6, 10)]
    named = {f"h{n}": row for n, row in enumerate(printed(legendre, 4))}
    assert not any(each.table.form for each in certify(named).results)
    written(tmp_path, "right.txt", "# a framelet\n" + grid(printed(DOUBLE, 12)))
    dwt = "[[1/Math.SQRT2, 5/Math.SQRT2, 5/Math.SQRT2], [-1/Math.SQRT2, -1/Math.SQRT2, 5/Math.SQRT2]]"
    written(tmp_path, "mocks.ts", f"// a wavelet\nconst dwt = {dwt};\n")
    vectors = printed([[-0.5, -(0.5**0.5), 0.5, 0], [-0.5, 0, -0.5, 0.5**0.5]], 6)
    vectors += printed([[-0.5, 0.5**0.5, 0.5, 0], [-0.5, 0, -0.5, -(0.5**0.5)]], 6)
    rows = [[str(n), *row] for n, row in enumerate(vectors, 1)]
    written(tmp_path, "vectors.txt", "Col 1 2 3 4\nRow\n\n" + grid(rows))
    certificate = certify(tmp_path)
    assert (bool(certificate), len(certificate.results)) == (True, 1)


@pytest.mark.parametrize("spec", ["ron-shen:order=1", "ron-shen:order=5", "double-density:zeros=9,moments=4"])
@pytest.mark.parametrize(
    ("format", "suffix"),
    [
        ("text", "txt"),
        ("json", "json"),
        ("csv", "csv"),
        ("c", "c"),
        ("python", "py"),
        ("matlab", "m"),
        ("latex", "tex"),
    ],
)
def test_what_is_built_reads_back(spec, format, suffix, tmp_path):
    assert (
        passes(written(tmp_path, f"built.{suffix}", build(spec).render(format)), spec=spec).match.spec == spec
    )


@pytest.mark.parametrize("values", ["zeros=2,moments=1", "zeros=3,moments=2", "zeros=4,moments=1"])
def test_closed_forms_with_rounded_roots_read_back(values, tmp_path):
    text = build(f"double-density:{values}", closed_form=True).render("c")
    assert passes(written(tmp_path, "built.c", text)).match.spec == f"double-density:{values}"


def test_a_long_built_frame_passes_to_many_digits():
    passes(build("double-density:zeros=16,moments=8", digits=50))


def test_pictures(tmp_path):
    pytest.importorskip("matplotlib")
    plot(SELESNICK).save(tmp_path / "frame.svg")
    assert "Framelets" in (tmp_path / "frame.svg").read_text()
    assert "Framelets" in certify(SAMPLES / "frame_symmetric_transposed_digits.m").render("html")


@pytest.mark.parametrize("group", frames_slips.MAKERS)
def test_planted_slips_are_located(group):
    counts = frames_slips.experiment(group, range(20))
    assert not counts["certified"]
    assert counts["located"] >= 19


def test_no_repair_makes_a_frame_of_the_limits_of_four_axes(tmp_path):
    limits = {"axQuad": 15, "axQErr": 4, "axMish": 20, "axMErr": 4}
    text = "D = 7;\n" + "".join(f"{name} = [.05 .35 -{x} {x}];\n" for name, x in limits.items())
    with pytest.raises(InputError, match="no table"):
        certify(written(tmp_path, "figure.m", text))


def test_two_sides_with_their_lowpasses_in_different_channels_are_no_frame():
    one = [[1, 2, 1], [1, 0, -1], [-1, 2, -1]]
    assert not any(each.table.form.has_two_sides for each in certify({"A": one, "B": one[::-1]}).results)
