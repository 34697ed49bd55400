import os
import subprocess
import sys
from fractions import Fraction
from math import comb, sqrt
from xml.etree import ElementTree

import numpy
import pytest
import pywt
from flint import fmpq

from wavecert.oracle import InputError, plot
from wavecert.oracle.cli import main
from wavecert.oracle.reports.plots.cascade import functions
from wavecert.oracle.reports.plots.charts import Chart
from wavecert.oracle.reports.plots.constructions import pictures_of
from wavecert.oracle.reports.plots.masks import FloatMask
from wavecert.oracle.reports.plots.zeros import zeros_of
from wavecert.reference.catalogue import FAMILIES, parse_spec
from wavecert.reference.splines import BoxSpline, SplineSpace


def pictures(spec):
    return {picture.title: picture for picture in pictures_of(parse_spec(spec))}


def on_grid(series, x):
    order = numpy.argsort(series.x, kind="stable")
    return numpy.interp(x, series.x[order], series.y[order], left=0, right=0)


def inner_products(ones, others, low, high):
    x, step = numpy.linspace(low, high, 100_000, retstep=True)
    left, right = (numpy.array([on_grid(each, x) for each in group]) for group in (ones, others))
    return left @ right.T * step


@pytest.mark.parametrize("spec", [example for family in FAMILIES.values() for example in family.examples])
def test_every_family_is_drawn(spec):
    drawn = pictures_of(parse_spec(spec))
    assert len(drawn) >= 2
    for picture in drawn:
        for values in [each.y for each in picture.series] if isinstance(picture, Chart) else [picture.values]:
            assert values.size
            assert numpy.isfinite(values).all()
        assert not isinstance(picture, Chart) or "diverges" not in picture.x_label


@pytest.mark.parametrize("family", FAMILIES.values(), ids=list(FAMILIES))
def test_every_picture_reaches_the_figure(family):
    spec = family.examples[0]
    titles = [each.title for each in pictures_of(parse_spec(spec))]
    assert [axes.get_title("left") for axes in plot(spec).figure.axes] == titles


@pytest.mark.parametrize("name", ["db4", "sym8", "coif2", "bior4.4", "rbio6.8"])
def test_functions_agree_with_pywavelets(name):
    *theirs, x = pywt.Wavelet(name).wavefun(level=13)
    titles = ["Dual scaling function", "Dual wavelet", "Scaling function", "Wavelet"][-len(theirs) :]
    drawn = pictures(name)
    for title, values in zip(titles, theirs, strict=True):
        ours = on_grid(drawn[title].series[0], x)
        # `wavefun` negates the wavelets of some pairs, unlike the filters that it starts from.
        sign = numpy.sign(ours @ values) if len(theirs) == 4 and "avelet" in title else 1
        assert abs(sign * ours - values).max() < 0.03, title
    primal, dual = ([drawn[each].series[0] for each in pair] for pair in (titles[-2:], titles[:2]))
    assert inner_products(primal, dual, 0, x[-1]) == pytest.approx(numpy.eye(2), abs=0.01)


def test_a_cascade_that_diverges_says_so():
    drawn = pictures("bior3.1")
    assert "diverges" in drawn["Dual scaling function"].x_label
    assert drawn["Scaling function"].x_label == "x"


def test_a_b_spline_at_dilation_three_and_its_wavelets():
    drawn = pictures("cardinal:order=3,dilation=3")
    (spline,) = drawn["Scaling function"].series
    assert on_grid(spline, [0.5, 1, 1.5, 2.5]) == pytest.approx([1 / 8, 1 / 2, 3 / 4, 1 / 8], abs=1e-4)
    wavelets = [drawn[f"Wavelet of q{k}"].series[0] for k in (1, 2)]
    assert abs(inner_products([spline], wavelets, -5, 8)).max() < 1e-5


def test_bezier_functions_are_the_bernstein_polynomials():
    x = numpy.linspace(0.01, 0.99, 30)
    for k, series in enumerate(pictures("bezier:degree=3")["Scaling functions"].series):
        assert on_grid(series, x) == pytest.approx(comb(3, k) * x**k * (1 - x) ** (3 - k), abs=1e-4)


@pytest.mark.parametrize(("spec", "count"), [("ghm", 4), ("cho-lai:order=3", 6)])
def test_multiwavelets_are_orthonormal(spec, count):
    drawn = pictures(spec)
    series = [*drawn["Scaling functions"].series, *drawn["Wavelets"].series]
    assert inner_products(series, series, -9, 9) == pytest.approx(numpy.eye(count), abs=0.01)
    low, high = drawn["Spectrum, over its peak"].series
    assert (low.y[0], high.y[0]) == pytest.approx((1, 0), abs=1e-3)


def test_the_cubic_hermite_splines():
    value, slope = pictures("hermite:n=2,r=2")["Scaling functions"].series
    x = numpy.linspace(0, 1, 20)
    assert on_grid(value, x) == pytest.approx(x**2 * (3 - 2 * x), abs=1e-3)
    assert on_grid(slope, x) == pytest.approx(x**2 * (x - 1), abs=1e-3)


def test_a_box_spline_has_x_to_the_right():
    surface, spline = pictures("box:m1=3,m2=1,m3=1")["Scaling function"], BoxSpline.standard(3, 1, 1)
    assert surface.extent == (0, 4, 0, 2)
    cells = len(surface.values) // 4
    for i, j in numpy.ndindex(7, 7):
        index = i * len(surface.values) // 7 + 3, j * surface.values.shape[1] // 7 + 5
        exact = spline(*(Fraction(2 * k + 1, 2 * cells) for k in index))
        assert surface.values[index] == pytest.approx(float(exact), abs=2e-3)


def test_a_trivariate_spline_is_cut_through_its_peak():
    surface, *wavelets = pictures("trivariate-box:m1=2,m2=2,m3=2,m4=0").values()
    assert len(wavelets) == 7
    assert float(surface.title.split("=")[1]) == pytest.approx(1, abs=0.04)
    assert surface.values.max() == pytest.approx(1, abs=0.1)


def test_interval_splines_are_the_clamped_b_splines():
    drawn = pictures("interval-spline:order=3,cells=5")
    space = SplineSpace.clamped([fmpq(k, 5) for k in range(6)], 3)
    for k, series in enumerate(drawn["Scaling functions, left edge"].series):
        assert on_grid(series, [0.1]) == pytest.approx(float(space.values(fmpq(1, 10))[k]), abs=1e-4)
    assert abs(inner_products(drawn["Scaling functions"].series, drawn["Wavelets"].series, 0, 1)).max() < 1e-5


@pytest.mark.parametrize(
    ("spec", "count", "low", "high"),
    [
        ("interval:kind=cdv,base=db3,edge=left", 6, 0, 6),
        ("interval:kind=cdv,base=sym4,edge=right", 8, -8, 0),
        ("interval:kind=meyer,base=db2,edge=right", 5, -4, 0),
        ("interval:kind=cdv,base=db3,length=16", 16, 0, 8),
        ("interval:kind=meyer,base=db2,length=14", 14, 0, 6),
    ],
)
def test_edge_functions_are_orthonormal(spec, count, low, high):
    charts = [
        each for each in pictures_of(parse_spec(spec)) if "length" not in spec or "edge" not in each.title
    ]
    series = [each for chart in charts for each in chart.series]
    assert inner_products(series, series, low, high) == pytest.approx(numpy.eye(count), abs=0.03)


def test_the_edge_functions_of_a_pair_are_biorthogonal():
    drawn = pictures("interval:kind=biorthogonal,base=bior2.4,edge=right")
    primal, dual = (drawn[f"{name} functions, right edge"].series for name in ("Scaling", "Dual scaling"))
    assert inner_products(primal, dual, -9, 0) == pytest.approx(numpy.eye(4), abs=0.03)


def test_the_solutions_of_an_ideal():
    drawn = pictures("daubechies-ideal:n=2")
    (real,) = drawn["The tap h[2] of every solution"].series
    assert sorted(real.x) == pytest.approx([(1 - sqrt(3)) / 4, (1 + sqrt(3)) / 4])
    labels = [
        each.label for each in pictures("daubechies-ideal:n=4")["The tap h[4] of every solution"].series
    ]
    assert labels == ["4 complex", "4 real"]


def test_the_frequency_response_of_haar():
    low, high = pictures("haar")["Frequency response"].series
    assert low.y == pytest.approx(sqrt(2) * numpy.cos(numpy.pi * low.x / 2))
    assert high.y == pytest.approx(sqrt(2) * numpy.sin(numpy.pi * high.x / 2))


def test_the_response_of_a_filter_longer_than_the_grid():
    taps = numpy.zeros(50)
    taps[[0, 49]] = 1
    assert FloatMask.scalar(taps).gain(4) == pytest.approx(
        2 * abs(numpy.cos(49 * numpy.pi * numpy.arange(5) / 8))
    )


def test_zeros_keep_their_multiplicity():
    chart = pictures("db2")["Zeros of rec_lo"]
    assert chart.series[0].x == pytest.approx([-1, 2 - sqrt(3)])
    assert [(x, text[1:]) for x, _, text in chart.notes] == [(-1, "2")]
    assert zeros_of(list(map(fmpq, [0, 1, -2, 0, 2, -1, 0]))) == [(-1, 1), (1, 3)]


def test_the_zeros_of_a_long_filter_multiply_out_to_its_taps():
    (series,) = pictures("db38")["Zeros of rec_lo"].series
    zeros = (series.x + 1j * series.y)[1:]
    assert (len(zeros), abs(zeros).max() < 1) == (37, True)
    taps, z = pywt.Wavelet("db38").rec_lo, numpy.exp(1j)
    assert taps[0] * (z + 1) ** 38 * numpy.prod(z - zeros) == pytest.approx(numpy.polyval(taps, z), rel=1e-4)


@pytest.mark.parametrize("taps", [[1], [1, -1], [1, 1e200], [1, numpy.inf], [1, -1, 1e-200]])
def test_a_mask_with_no_function_gives_none(taps):
    assert functions([FloatMask.scalar(taps)], 2) == []


def test_formats(tmp_path):
    picture = plot("Box:m1=1,m2=1")
    assert repr(picture) == "<Plot box:m1=1,m2=1,m3=0,dilation=2>"
    assert ElementTree.fromstring(picture.render()).tag.endswith("svg")
    picture.save(tmp_path / "box.PNG")
    assert (tmp_path / "box.PNG").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="svg, png or pdf"):
        picture.render("gif")


def test_the_same_bytes_whatever_the_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nfont.family: serif\nsavefig.facecolor: red\n")
    program = (
        "import wavecert.oracle as o\nfor end in 'svg', 'png', 'pdf': o.plot('haar').save('haar.' + end)"
    )
    environment = os.environ | {"PYTHONHASHSEED": "1", "SOURCE_DATE_EPOCH": "86400"}
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=environment, check=True)
    picture = plot("haar")
    for end in ("pdf", "png", "svg"):
        assert (tmp_path / f"haar.{end}").read_bytes() == picture.render(end), end


def command(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(["plot", *map(str, arguments)])
    return stop.value.code


def test_the_command(tmp_path, capsysbinary):
    assert command("bezier:degree=1", "-o", tmp_path / "a.pdf") == 0
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert command("bezier:degree=1", "--format", "png") == 0
    assert capsysbinary.readouterr().out.startswith(b"\x89PNG")


def test_refusals(tmp_path, capsys, monkeypatch):
    def refusal(*arguments):
        assert command(*arguments) == 2
        (line,) = capsys.readouterr().err.splitlines()
        return line

    assert "unknown spec" in refusal("db4x")
    assert ".svg, .png or .pdf" in refusal("db4", "-o", tmp_path / "a.gif")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "wavecert[report]" in refusal("db4", "-o", tmp_path / "a.png")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "give --output" in refusal("db4")
    assert list(tmp_path.iterdir()) == []
