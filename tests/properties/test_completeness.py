"""Banks whose polyphase determinant is known, on each of the routes that `completeness` may take."""

from fractions import Fraction as F

import numpy
import pytest

from support.banks import FOUR_BAND_HAAR, R2, SQUARE_HAAR
from wavecert.properties import Status, completeness
from wavecert.reference import FilterBank
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.matrix import LaurentMatrix


def constant_bank(rows, dilation, dimension):
    """The bank with this constant polyphase matrix."""
    filters = numpy.array(rows, dtype=object).reshape(len(rows), *[dilation] * dimension).tolist()
    return FilterBank.from_taps(filters, dilation=dilation, dimension=dimension)


def mean_and_differences(size, own=-1):
    """The lowpass is the sum of the wavelets, up to a factor, if own = size - 1. Else they are a basis."""
    return [[1] * size, *([1, *(own * (i == j) for j in range(1, size))] for i in range(1, size))]


def filtered(bank, index, taps):
    """One mask times a polynomial in z_1^dilation, which thereby multiplies the determinant."""
    terms = {(k, *[0] * (bank.dimension - 1)): bank.field.element(x) for k, x in enumerate(taps)}
    factor = Laurent(bank.field, bank.dimension, terms).upsampled(bank.dilation)
    masks = list(bank.synthesis)
    masks[index] = masks[index].map(lambda entry: entry * factor)
    return FilterBank(tuple(masks), None, bank.dilation)


def plain_inner_product(bank):
    return LaurentMatrix([[Laurent.monomial(bank.field, (0,) * bank.dimension)]])


SQUARES = {
    "a column for each wavelet": mean_and_differences(4),
    "orthogonal wavelets": FOUR_BAND_HAAR,
    "neither": [[1, 1, 1, 1], [1, 2, -1, -2], [1, 1, 1, -3], [2, -1, 1, -2]],
}


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("rows", SQUARES.values(), ids=list(SQUARES))
def test_a_factor_of_any_mask_matters_only_if_it_has_a_zero_on_the_torus(rows, index):
    bank = constant_bank(rows, 2, 2)
    for gram in (None, plain_inner_product(bank)):
        assert completeness(filtered(bank, index, [F(2, 3), F(1, 3)]), gram)
        assert completeness(filtered(bank, index, [F(1, 2), F(1, 2)]), gram).status is Status.REFUTED
        assert not completeness(filtered(bank, index, [0]), gram)


@pytest.mark.parametrize(
    "rows",
    [
        mean_and_differences(4, own=3),
        [*FOUR_BAND_HAAR[:3], FOUR_BAND_HAAR[0]],
        [*FOUR_BAND_HAAR[:3], FOUR_BAND_HAAR[1]],
        [*FOUR_BAND_HAAR[:3], FOUR_BAND_HAAR[2]],
        [*FOUR_BAND_HAAR[:2], *FOUR_BAND_HAAR[1:3]],
        [[1, 1, 1, 1], [1, -1, 0, 0], [0, 1, -1, 0], [-1, 0, 1, 0]],
        [[1, 1, 1, 1], [1, -1, 0, 0], [0, 0, 1, -1], [0, 0, -1, 1]],
    ],
)
def test_dependent_masks_in_two_variables(rows):
    assert numpy.linalg.matrix_rank(rows) == 3
    outcome = completeness(constant_bank(rows, 2, 2))
    assert outcome.status is Status.REFUTED
    assert outcome.details == {"reason": "the determinant has a zero on the torus"}


def test_a_zero_that_is_not_found_is_not_ruled_out():
    # 5 - 6 z + 5 z^2 vanishes at (3 + 4i) / 5, which is no root of unity.
    outcome = completeness(filtered(constant_bank([[1, 1], [R2, -R2]], 2, 1), 1, [5, -6, 5]))
    assert outcome.status is Status.UNDECIDED
    assert "may have a zero" in outcome.details["reason"]


def test_balls_about_a_singular_bank_prove_nothing():
    bank = FilterBank.from_taps([*SQUARE_HAAR[:3], SQUARE_HAAR[1]], dimension=2)
    assert completeness(bank.within(F(1, 10**9))).status is not Status.PROVED


@pytest.mark.parametrize(
    ("dilation", "dimension", "scale", "status"),
    [
        (9, 1, R2, Status.REFUTED),
        (10, 1, R2, Status.UNDECIDED),
        (10, 1, 1, Status.REFUTED),
        (4, 2, 1, Status.UNDECIDED),
    ],
)
def test_a_determinant_beyond_the_limit_decides_nothing(dilation, dimension, scale, status):
    size = dilation**dimension
    first, *wavelets = mean_and_differences(size, own=size - 1)
    bank = constant_bank([first, *([scale * x for x in row] for row in wavelets)], dilation, dimension)
    assert completeness(bank).status is status


def test_semi_orthogonal_wavelets_need_no_determinant():
    bank = constant_bank(mean_and_differences(16), 4, 2)
    assert completeness(bank)
    assert completeness(filtered(bank, 5, [2, 1]))
    assert not completeness(filtered(bank, 5, [1, 1]))


def test_an_analysis_side_that_inverts_needs_no_determinant():
    rows = numpy.kron(FOUR_BAND_HAAR, FOUR_BAND_HAAR).tolist()
    masks = constant_bank(rows, 4, 2).synthesis
    assert completeness(FilterBank(masks, masks, 4))
