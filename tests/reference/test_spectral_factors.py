"""Scalar and matrix spectral factors."""

from fractions import Fraction

import numpy
import pytest
from hypothesis import assume, given, settings, strategies as st

from wavecert.reference import InputError
from wavecert.reference.algebra.coefficients import coefficient, lifted, powers_of
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.extension import laurent_matrix, scalar_factor, section_factor, spectral_factor

EXAMPLE = [[[1, 0], [1, 0]], [[8, 1], [1, 1]], [[1, 1], [0, 0]]]


def floats(matrix):
    blocks = (coefficient(matrix, k) for k in powers_of(matrix))
    return numpy.array([[[complex(matrix.field.enclose(x, 64)) for x in row] for row in b] for b in blocks])


def taps(factor):
    return [float(x) for x in factor.to_list(0, factor.box()[1][0])]


@settings(max_examples=40)
@given(st.lists(st.integers(-9, 9), min_size=2, max_size=7))
def test_some_choice_of_roots_gives_back_the_factor_that_made_the_symbol(factor):
    assume(factor[0] and factor[-1] and sum(factor))
    symbol = numpy.convolve(factor, factor[::-1]).tolist()
    roots = [z for z in numpy.roots(factor[::-1]) if z.imag > -1e-9]
    assume(
        all(abs(abs(z) - 1) > 1e-3 for z in roots) and all(abs(z.imag) > 1e-4 or not z.imag for z in roots)
    )
    roots.sort(key=lambda z: (round(abs(numpy.angle(z)), 9), abs(numpy.log(abs(z)))))
    found = scalar_factor(symbol, "".join("o" if abs(z) > 1 else "i" for z in roots), digits=30)
    assert taps(found) == pytest.approx([x * numpy.sign(sum(factor)) for x in factor], abs=1e-12)


def test_zeros_on_the_circle_give_daubechies_filter_in_closed_form():
    found = scalar_factor([Fraction(x, 8) for x in (-1, 0, 9, 16, 9, 0, -1)])
    root = Radical(3).sqrt()
    assert found.to_list(0, 3) == [(1 + root) / 4, (3 + root) / 4, (3 - root) / 4, (1 - root) / 4]
    fifth = [1, 1, 1, 1, 1]
    assert taps(scalar_factor(numpy.convolve(fifth, fifth).tolist())) == pytest.approx(fifth)


@pytest.mark.parametrize(
    ("symbol", "roots", "message"),
    [
        ([1, 1, 1], None, "at z = -1 it is -1"),
        ([1, 0, 1, 0, 1], None, r"at z = exp\(0.5 pi i\) it is -1"),
        ([-1], None, "at z = 1 it is -1"),
        ([0], None, "the symbol is zero"),
        ([1, 5, 2], None, r"not Hermitian: the coefficient of z\^-1 in entry \[0,0\] is 1"),
        ([2, 5, 2], "io", "roots needs 1 letters"),
        (EXAMPLE, None, "use spectral_factor"),
    ],
)
def test_a_scalar_symbol_that_has_no_factor_is_refused(symbol, roots, message):
    with pytest.raises(InputError, match=message):
        scalar_factor(symbol, roots)


def test_both_methods_give_the_closed_form_of_the_papers_example():
    seven, rest = Radical(7).sqrt(), Radical(Fraction(6, 7)).sqrt()
    expected = laurent_matrix([[[seven, 0], [1 / seven, rest]], [[1 / seven, rest], [0, 0]]])
    for factor in (spectral_factor(EXAMPLE), section_factor(EXAMPLE, 3), section_factor(EXAMPLE, 10)):
        assert not (factor - expected).coefficients()
    assert (section_factor(EXAMPLE, 2) - expected).coefficients()


@pytest.mark.parametrize(
    "blocks",
    [
        [[[4, 0], [1, 3]], [[1, -1], [2, 0]], [[0, 1], [0, 1]]],
        [[[4, 0], [1j, 3]], [[1, -1j], [1 + 1j, 0]]],
        [[[1]], [[Fraction(999, 1000)]]],
        [[[2, 0, 0], [1, 1, 0], [0, 3, 1]], [[0, 0, 0], [5, 0, 0], [1, 7, 0]]],
    ],
)
def test_the_factor_that_is_regular_in_the_disc_is_recovered(blocks):
    factor = laurent_matrix(blocks)
    found = spectral_factor(factor @ factor.adjoint(), digits=40)
    errors = (found - lifted(factor, found.field)).coefficients()
    assert all(x.contains(0) for x in errors)
    assert found.field.upper_bound(errors) < 1e-39


def test_a_factor_with_zeros_in_the_disc_is_not_the_one_returned():
    factor = laurent_matrix([[[1, 0], [1, 1]], [[3, 1], [0, 4]]])
    symbol = factor @ factor.adjoint()
    found = floats(spectral_factor(symbol))
    assert floats(section_factor(symbol, 40)) == pytest.approx(found, abs=1e-12)
    assert abs(numpy.linalg.det(found[0])) == pytest.approx(12)
    assert abs(floats(section_factor(symbol, 3)) - found).max() > 1e-6


@pytest.mark.parametrize("factorise", [spectral_factor, lambda symbol: section_factor(symbol, 4)])
@pytest.mark.parametrize(
    ("symbol", "message"),
    [
        ([[[1, 2], [2, 1]]], "at z = 1: pivot 1 is -3"),
        ([[[1, 0], [0, 0]], [[2, 0], [0, 1]], [[1, 0], [0, 0]]], "at z = -1: pivot 0 is 0"),
        ([1, 0, 2, 0, 1], r"vanishes at z = exp\(0.5 pi i\)"),
        ([[[1, 2], [3, 9]]], r"not Hermitian: the coefficient of z\^0 in entry \[0,1\] is 2"),
        ([[[1, 2]]], "not square"),
    ],
)
def test_a_symbol_that_is_not_positive_is_refused_with_the_point(factorise, symbol, message):
    with pytest.raises(InputError, match=message):
        factorise(symbol)
