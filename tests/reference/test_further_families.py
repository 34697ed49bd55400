"""The families fk, han, bl, regular and alpert, each against a second route in mpmath."""

from itertools import product

import mpmath
import numpy
import pytest
from hypothesis import given, settings
from mpmath import mp, mpf

from wavecert import properties
from wavecert.oracle import InputError, build
from wavecert.properties import strategies
from wavecert.reference import construct
from wavecert.reference.classical.han import real_solutions
from wavecert.reference.transform import wavedec, waverec

DIGITS = 38


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(70):
        yield


def taps(spec, name="rec_lo"):
    """With unit norm."""
    return numpy.vectorize(mpf)(build(spec, digits=DIGITS + 2, sum="sqrt2").decimals()[name])


def agree(ours, theirs):
    pairs = zip(numpy.ravel(ours), numpy.ravel(theirs), strict=True)
    return all(abs(x - y) <= abs(y) * mpf(10) ** -DIGITS + mpf(10) ** -60 for x, y in pairs)


def with_roots(roots):
    """The taps of the product of 1 - r z, with unit norm and a positive sum."""
    filter_ = numpy.array([mpf(1)])
    for root in roots:
        filter_ = numpy.convolve(filter_, [1, -root])
    filter_ = numpy.array([mpmath.re(x) for x in filter_])
    return filter_ / mpmath.norm(filter_) * mpmath.sign(sum(filter_))


def roots_of(coefficients):
    """Lowest power first."""
    start = numpy.roots([complex(x) for x in coefficients[::-1]])
    return mpmath.polyroots(list(coefficients[::-1]), maxsteps=200, extraprec=300, roots_init=list(start))


def inside(y):
    return min(roots_of([1, 4 * y - 2, 1]), key=abs)


@pytest.mark.parametrize("length", [4, 6, 8, 10, 12, 18, 26])
def test_fejer_korovkin_is_the_square_wave_under_its_kernel(length):
    """The kernel is |sum sin((k+1)t) z^k|^2, and the roots are found in z."""
    degree = 3 if length == 4 else length
    window = [mpmath.sinpi(mpf(k + 1) / (degree + 2)) for k in range(degree + 1)]
    kernel = numpy.convolve(window, window)[degree:]
    half = [kernel[k] * mpmath.sinpi(mpf(k) / 2) / k for k in range(1, length)]
    symbol, zeros = [*half[::-1], 2 * sum(half), *half], 0
    while abs(mpmath.polyval(symbol, -1)) < 1e-50:
        for k in range(1, len(symbol)):
            symbol[k] -= symbol[k - 1]
        symbol, zeros = symbol[:-1], zeros + 1
    theirs = with_roots([-1] * (zeros // 2) + [z for z in roots_of(symbol) if abs(z) < 1])
    assert agree(taps(f"fk{length}"), theirs)
    assert properties.approximation_order(construct(f"fk{length}")).details["order"] == zeros // 2


@pytest.mark.parametrize(
    ("order", "moments", "length", "centre", "variance"),
    [(2, 3, 6, 1, 0.466), (3, 3, 8, 3, 0.426), (4, 5, 10, 2.452, 0.488), (5, 5, 14, 5, 0.531)],
)
def test_han_solves_its_equations_and_has_the_variance_of_the_published_one(
    order, moments, length, centre, variance
):
    def equations(*unknowns):
        h, c = unknowns[:length], unknowns[length] if unknowns[length:] else centre
        lags = [mpmath.fdot(h[lag:], h) - (not lag) for lag in range(0, length, 2)]
        rules = [sum((-1) ** k * k**j * x for k, x in enumerate(h)) for j in range(order)]
        return [
            *lags,
            *rules,
            *(sum((k - c) ** j * x for k, x in enumerate(h)) for j in range(1, moments, 2)),
        ]

    ours = taps(f"han{order}.{moments}")
    start = [*(round(float(x), 5) for x in ours), *[centre] * isinstance(centre, float)]
    root = list(mpmath.findroot(equations, start))
    assert agree(ours, root[:length])
    assert [*root, centre][length] == pytest.approx(centre, abs=1e-3)
    weights, times = ours.astype(float) ** 2, numpy.arange(length)
    assert weights @ times**2 - (weights @ times) ** 2 == pytest.approx(variance, abs=1e-3)
    assert properties.scaling_moments(construct(f"han{order}.{moments}"), moments - 1)


def test_hans_short_filters_have_closed_forms():
    root = mpmath.sqrt
    assert agree(taps("han2.3")[:2] / root(2), [(9 - root(15)) / 32, (13 + root(15)) / 32])
    assert agree(taps("han3.3")[:2] / root(2), [(-4 - root(7)) / 128, mpf(-3) / 128])
    assert "sqrt(7)" in build("han3.3", closed_form=True, sum=1).render()
    assert [len(real_solutions(*each)) for each in ((2, 3, 6, 1), (3, 3, 8, 3), (5, 5, 14, 5))] == [2, 2, 2]


def test_a_rational_tap_of_han_is_rounded_at_a_tie():
    """No enclosure could decide -35/2048 = -0.01708984375 to nine digits."""
    assert build("han5.5", digits=9, sum=2).decimals()["rec_lo"][11] == "-0.0170898438"


def _variance_by_cascade(mask, levels=9):
    values = numpy.ones(1)
    for _ in range(levels):
        spread = numpy.zeros(2 * len(values))
        spread[::2] = values
        values = numpy.convolve(spread, mask)
    weights, times = values**2 / (values @ values), numpy.arange(len(values)) / 2**levels
    return weights @ times**2 - (weights @ times) ** 2


@pytest.mark.parametrize("order", range(4, 14))
def test_best_localised_is_the_factor_whose_cascade_has_the_least_variance(order):
    ys = roots_of([mpmath.binomial(order - 1 + k, k) for k in range(order)])
    groups = [{z, z.conjugate()} if z.imag > 1e-40 else {z.real} for z in map(inside, ys) if z.imag > -1e-40]
    factors = [
        with_roots(
            [-1] * order + [z**power for group, power in zip(groups, powers, strict=True) for z in group]
        )
        for powers in product([1], *[(1, -1)] * (len(groups) - 1))
    ]
    best = min(factors, key=lambda each: _variance_by_cascade(each.astype(float)))
    assert agree(taps(f"bl{order}"), best) or agree(taps(f"bl{order}"), best[::-1])


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("bl7", "db7:roots=oio"),
        ("bl9", "db9:roots=ioii"),
        ("bl10", "db10:roots=iiooi"),
        *((f"bl{order}", f"sym{order}") for order in (4, 5, 6, 8)),
        ("bl14", "db7:roots=ioi"),
        ("bl18", "db9:roots=oioo"),
        ("bl20", "bl10"),
        ("Fejer-Korovkin 8", "fk8"),
        ("FejerKorovkin8", "fk8"),
        ("FK_8", "fk8"),
        ("Han 3.3", "han3.3"),
        ("han_5_5", "han5.5"),
        ("Alpert 3", "alpert:order=3"),
        ("regular:bands=2,order=5", "db5"),
        ("alpert:order=1", "haar"),
    ],
)
def test_two_names_of_one_filter(name, same):
    assert build(name).decimals() == build(same).decimals()


@pytest.mark.parametrize(("bands", "order"), [(3, 1), (3, 2), (3, 7), (4, 2), (4, 3), (5, 4), (7, 2), (9, 3)])
def test_regular_is_the_factor_of_its_series_and_a_whole_bank(bands, order):
    series = numpy.array([mpf(1)])
    for m in range(1, bands):
        ratio = mpmath.sinpi(mpf(m) / bands) ** -2
        series = numpy.convolve(series, [mpmath.binomial(order - 1 + k, k) * ratio**k for k in range(order)])
    free = list(map(inside, roots_of(series[:order]))) if order > 1 else []
    spec = f"regular:bands={bands},order={order}"
    assert agree(taps(spec, "p"), with_roots(mpmath.unitroots(bands)[1:] * order + free))
    rows = numpy.zeros((bands, 2 * bands * order), object)
    for row, (name, each) in zip(rows, build(spec).to_dict()["filters"].items(), strict=True):
        row[each["offset"][0] :][: len(each["taps"])] = taps(spec, name)
    for lag in range(0, bands * order, bands):
        defects = numpy.roll(rows, lag, 1) @ rows.T - numpy.eye(bands, dtype=int) * (not lag)
        assert abs(defects).max() < mpf(10) ** -DIGITS
    assert properties.vanishing_moments(construct(spec), order)


@pytest.mark.parametrize("order", [2, 3, 5, 7, 10])
def test_alpert_is_gram_and_schmidt_on_inner_products_by_quadrature(order):
    nodes, weights = mpmath.gauss_quadrature(2 * order, "legendre")

    def phi(degree, t):
        return mpmath.sqrt(2 * degree + 1) * mpmath.legendre(degree, t)

    rows = []
    for i in range(2 * order):
        halves = (
            [w * phi(i, (t + side) / 2) for t, w in zip(nodes, weights, strict=True)] for side in (-1, 1)
        )
        row = numpy.array([mpmath.fdot(x, [phi(j, t) for t in nodes]) for x in halves for j in range(order)])
        for earlier in rows:
            row = row - earlier * (row @ earlier)
        rows.append(row / mpmath.norm(row))
    ours = [numpy.hstack(taps(f"alpert:order={order}", name)) for name in ("p", "q1")]
    assert agree(numpy.vstack(ours), rows)


@pytest.mark.parametrize("spec", ["fk14", "han4.5", "han5.5", "bl9", "regular:bands=3,order=3"])
def test_many_digits_continue_few(spec):
    name = "p" if ":" in spec else "rec_lo"
    long = build(spec, digits=600, sum="sqrt2").decimals()[name]
    assert agree(taps(spec, name), list(map(mpf, long)))
    with mp.workdps(620):
        assert abs(mpmath.norm(list(map(mpf, long))) - 1) < mpf(10) ** -598


@pytest.mark.parametrize(
    ("spec", "why"),
    [
        ("fk7", "in steps of 2"),
        ("fk102", "from 4 to 100"),
        ("han3.5", "han2.3, han3.3, han4.5, han5.5"),
        ("bl16", "from 4 to 13"),
        ("regular:bands=17,order=2", "from 2 to 16"),
        ("alpert:order=33", "from 1 to 32"),
        ("mb8", "unknown spec"),
    ],
)
def test_what_is_beyond_the_limits_is_refused(spec, why):
    with pytest.raises(InputError, match=why):
        build(spec)


@settings(max_examples=60)
@given(strategies.specs(8, beyond_pywavelets=True))
def test_the_banks_of_the_strategy_reconstruct(spec):
    signal = numpy.arange(8.0) ** 2
    assert numpy.allclose(
        waverec(wavedec(signal, spec, "periodization", 1), spec, "periodization").astype(float), signal
    )


def test_the_strategy_has_them_only_on_request():
    usual, more = (set(strategies.specs(beyond_pywavelets=x).elements) for x in (False, True))
    assert {"fk4", "fk22", "han4.5", "bl7"} <= more - usual
