"""GHM, the Hermite splines, and the steps of Cho and Lai. Functions are checked by integrating them."""

import itertools
from fractions import Fraction
from math import comb

import numpy
import pytest
from flint import fmpq

from support.multiwavelets import GHM_G, GHM_H
from wavecert import properties
from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.algebra.balls import midpoint
from wavecert.reference.algebra.coefficients import coefficient, powers_of
from wavecert.reference.algebra.determinants import laurent_determinant
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.radicals import Radical, enclosure
from wavecert.reference.extension import dual_polyphase, prewavelets, section_factor
from wavecert.reference.multiwavelets import cho_lai, hermite_splines
from wavecert.reference.multiwavelets.hermite import euler_frobenius, refinable_splines
from wavecert.reference.splines import SplineSpace


def floats(mask):
    return numpy.array([[[float(x) for x in row] for row in coefficient(mask, k)] for k in powers_of(mask)])


def combination(functions, row, dilation=2):
    """The sum of row[j]_k functions[j](dilation x - k), with balls replaced by their midpoints."""
    terms = [
        function.dilated(dilation, k) * (x if isinstance(x, fmpq) else midpoint(enclosure(x, 200)))
        for function, entry in zip(functions, row, strict=True)
        for (k,), x in entry.terms.items()
    ]
    return sum(terms[1:], terms[0])


def products(ones, others, shifts):
    return [f.inner(g.dilated(1, k)) for f in ones for g in others for k in shifts]


def test_ghm_from_its_fractal_definition_is_that_of_the_literature():
    bank = construct("ghm")
    assert floats(bank.lowpass) == pytest.approx(GHM_H * 2**0.5)
    assert floats(bank.synthesis[1]) == pytest.approx(GHM_G * [[-(2**0.5)], [2**0.5]])
    for check in (properties.paraunitarity, properties.orthonormal_shifts, properties.symmetry):
        assert check(bank)
    assert properties.approximation_order(bank).details == {"order": 2, "sharp": True}


def test_order_and_symmetry_notice_a_changed_matrix_tap():
    bank = construct("ghm")
    taps = [[coefficient(mask, k) for k in range(4)] for mask in bank.synthesis]
    taps[0][2][1][1] += fmpq(1, 1000)
    broken = FilterBank.from_taps(taps)
    assert properties.approximation_order(broken).status == properties.symmetry(broken).status == "refuted"


@pytest.mark.parametrize(
    ("n", "r", "values"),
    [(2, 1, [1, 4, 1]), (3, 3, [1]), (3, 2, [1, -6, 1]), (4, 2, [1, -72, 262, -72, 1]), (4, 3, [1, 8, 1])],
)
def test_the_euler_frobenius_polynomials(n, r, values):
    assert euler_frobenius(n, r) == values


@pytest.mark.parametrize(("n", "r"), [(n, r) for n in range(1, 7) for r in range(1, n + 1)])
def test_hermite_splines_interpolate_and_are_as_smooth_as_their_knots_allow(n, r):
    values = [0, *euler_frobenius(n, r), 0]
    for own, spline in enumerate(hermite_splines(n, r)):
        assert (spline.breaks[0], spline.breaks[-1]) == (0, 2 * n - 2 * r + 2)
        assert max(piece.degree() for piece in spline.pieces) == 2 * n - 1
        for k in range(2 * n - r):
            assert not list(spline.jumps())
            assert k >= r or [spline(x) for x in range(len(values))] == [x * (k == own) for x in values]
            spline = spline.derivative()


def test_the_tables_of_lawton_lee_and_shen_are_not_orthogonal_and_the_derived_ones_are():
    splines, shifts = hermite_splines(2, 2), range(-2, 4)
    printed = [
        ("-5261/3076 1 2185/1538 1 -5261/3076", "-34895/1538 -16133/769 0 16133/769 34895/1538"),
        (
            "-179219/204554 1 0 -1 179219/204554",
            "-679449/58444 -186150/14611 -139611/29222 -186150/14611 -679449/58444",
        ),
    ]
    field = construct("hermite:n=2,r=2").field
    for parts, cosine in zip(printed, (0.080, 0.088), strict=True):
        wavelet = combination(splines, [Laurent.from_list(field, map(Fraction, x.split())) for x in parts])
        squares = [
            x * x / wavelet.inner(wavelet) / f.inner(f)
            for f in splines
            for x in products([wavelet], [f], shifts)
        ]
        assert float(max(squares)) ** 0.5 == pytest.approx(cosine, abs=5e-4)
    rows = construct("hermite:n=2,r=2").synthesis[1].rows
    assert [" ".join(map(str, entry.to_list(0, 4))) for row in rows for entry in row] == [
        "17/32 1 -49/16 1 17/32",
        "89/32 143/8 0 -143/8 -89/32",
        "79/304 1 0 -1 -79/304",
        "411/304 825/76 3219/152 825/76 411/304",
    ]
    assert not any(products([combination(splines, row) for row in rows], splines, shifts))


@pytest.mark.parametrize(
    ("n", "r", "dilation"), [(1, 1, 2), (2, 1, 2), (2, 2, 3), (3, 2, 2), (3, 3, 2), (4, 3, 2)]
)
def test_hermite_banks_refine_their_splines_and_span_the_complement(n, r, dilation):
    bank, splines = construct(f"hermite:n={n},r={r},dilation={dilation}"), refinable_splines(n, r)
    for spline, row in zip(splines, bank.lowpass.rows, strict=True):
        error = combination(splines, row, dilation) - spline
        assert error.inner(error) == 0
    wavelets = [combination(splines, row, dilation) for mask in bank.synthesis[1:] for row in mask.rows]
    assert not any(products(wavelets, hermite_splines(n, r), range(-2 * n, 4 * n)))
    assert properties.completeness(bank)
    assert properties.symmetry(bank)
    assert properties.approximation_order(bank).details == {"order": 2 * n, "sharp": True}


def test_hermite_splines_without_a_finite_mask_still_have_prewavelets():
    splines = hermite_splines(3, 2)
    wavelets = [combination(splines, row) for row in prewavelets(dual_polyphase(splines)).rows]
    assert len(wavelets) == 2
    assert not any(products(wavelets, splines, range(-4, 12)))


@pytest.mark.parametrize("order", range(1, 8))
@pytest.mark.parametrize("bezout", ["euclid", "binomial"])
def test_the_steps_of_cho_and_lai_solve_their_equations(order, bezout):
    steps = cho_lai(order, digits=30, bezout=bezout)
    mask = Laurent.from_list(
        steps.p.field, [Fraction(2 * comb(order, k), 2**order) for k in range(order + 1)]
    )
    one = sum((mask.downsampled(2, (e,)) * b for e, b in enumerate(steps.bezout)), mask * 0)
    halves = steps.weight * steps.p
    assert dict(one.terms) == dict((halves + halves.modulated()).terms) == {(0,): 1}
    field = steps.r.field
    defects = [
        *(
            steps.r * steps.r.reflected()
            - Laurent(field, 1, {k: field.element(x) for k, x in steps.p.terms.items()})
        ).terms.values(),
        *(laurent_determinant(steps.gram) * 4 - Laurent.monomial(field, (0,))).terms.values(),
        *(steps.factor @ steps.factor.adjoint() - steps.gram).coefficients(),
    ]
    assert field.upper_bound(defects) < 1e-30
    assert properties.paraunitarity(steps.bank).residual < 1e-30
    assert len(powers_of(steps.bank.lowpass)) == max(4 * order - 4, 2) or bezout == "binomial"


def test_the_first_steps_at_order_two_are_the_known_closed_forms():
    steps = cho_lai(2)
    assert [3456 * x for x in steps.weight.to_list(-2, 2)] == [1, -18, 58, -18, 1]
    assert steps.p.to_list(-1, 1) == [fmpq(12, 7) * x for x in (1, 18, 1)]
    assert steps.r[(0,)] == Radical(Fraction(12, 7)).sqrt() * (2 + Radical(5).sqrt())
    assert properties.paraunitarity(FilterBank(steps.bank.synthesis)).residual == 0


@pytest.mark.parametrize(
    ("order", "roots"), [(2, None), (2, "i"), (3, None), (3, "ioi"), (4, None), (6, None)]
)
def test_the_functions_of_cho_and_lai_are_orthonormal_and_obey_their_masks(order, roots):
    steps = cho_lai(order, roots, digits=40)
    spline = SplineSpace(range(order + 1), order).basis
    scaling = [
        combination(spline, [a], 2) + combination(spline, [b], 4) if b.terms else combination(spline, [a], 2)
        for a, b in zip(steps.alpha, steps.beta, strict=True)
    ]
    chosen = [scaling[0], combination(scaling, steps.bank.synthesis[1].rows[2])]
    for f, g in itertools.product(chosen, [*scaling, chosen[1]]):
        assert [float(x) for x in products([f], [g], (0, 1, -2))] == pytest.approx(
            [int(f is g), 0, 0], abs=1e-38
        )
    error = combination(scaling, steps.bank.lowpass.rows[2]) - scaling[2]
    assert error.inner(error) < fmpq(1, 10**76)


@pytest.mark.parametrize(("order", "blocks"), [(2, 2), (3, 6), (4, 9)])
def test_a_finite_section_already_gives_the_factor(order, blocks):
    steps = cho_lai(order)
    found, expected = (abs(floats(each)) for each in (section_factor(steps.gram, blocks), steps.factor))
    assert found == pytest.approx(expected, abs=1e-15)


@pytest.mark.parametrize(("order", "size"), [(4, 9e-13), (5, 8e-20), (6, 5e-29)])
def test_every_tap_has_its_digits_even_in_the_tiny_last_block(order, size):
    bank = construct(f"cho-lai:order={order}", digits=200)
    assert all(tap.rel_accuracy_bits() > 664 for mask in bank.synthesis for tap in mask.coefficients())
    assert abs(floats(bank.lowpass)[-2:]).max() / 2**0.5 == pytest.approx(size, rel=0.1, abs=0)
    assert properties.vanishing_moments(bank).details == {"order": order, "sharp": True}


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("hermite:n=2,r=3", "r cannot exceed n"),
        ("cho-lai:order=13", "from 1 to 12"),
        ("cho-lai:order=3,roots=io", "roots needs 3 letters"),
    ],
)
def test_parameters_that_do_not_go_together_are_refused(spec, message):
    with pytest.raises(InputError, match=message):
        construct(spec)
