"""Each number is put beside the right exact tap, and its error is bounded."""

from dataclasses import replace

import mpmath
import pytest
from flint import arb, fmpq
from hypothesis import given, strategies as st

from support.handmade import HALF, exactly, framed, listed, rationals, table_of
from wavecert.oracle.kernel.errors import ExactFilter, measure
from wavecert.oracle.kernel.parts import Part
from wavecert.oracle.kernel.tolerance import accuracy_of
from wavecert.oracle.model.placement import Placement
from wavecert.reference.algebra.radicals import Radical

ROOT = Radical(2).sqrt()
MATRICES = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]


def measured(taps, exact, digits=None, **placed):
    given = listed("h", taps) if isinstance(taps, str) else taps
    exact = exact if isinstance(exact, dict) else {(k,): x for k, x in enumerate(exact)}
    accuracy = accuracy_of(table_of(given), digits)
    return measure(Part.whole(given).strip, ExactFilter(exact, 400), Placement(0, "p", **placed), accuracy)


@pytest.mark.parametrize(
    ("placed", "first", "due"),
    [
        ({}, 0, "1 2 3"),
        ({"sign": -1, "square": fmpq(9, 4)}, 0, "-3/2 -3 -9/2"),
        ({"alternating": True}, 0, "1 -2 3"),
        ({"direction": -1, "shift": (2,)}, 0, "3 2 1"),
        ({"shift": (2,)}, 0, "0 0 1 2 3"),
        ({"shift": (-2,)}, -2, "1 2 3 0 0"),
        ({"direction": -1, "alternating": True, "shift": (1,)}, -1, "3 -2 1 0"),
        ({"direction": -1, "shift": (4,)}, 0, "0 0 3 2 1"),
    ],
)
def test_what_only_the_table_or_the_exact_filter_has_is_zero_in_the_other(placed, first, due):
    found = measured("7 8 9", rationals("1 2 3"), **placed)
    positions = range(first, first + len(due.split()))
    printed = [{0: 7, 1: 8, 2: 9}.get(n, 0) for n in positions]
    assert [(x.position, x.found.value, x.exact) for x in found.taps] == list(
        zip(positions, printed, rationals(due), strict=True)
    )
    assert [x.error for x in found.taps] == [abs(a - b) for a, b in zip(printed, rationals(due), strict=True)]
    assert found.indices == [(max(n, 0),) for n in positions]
    assert found.largest == max(map(abs, rationals(due)))


def test_a_tap_in_two_variables_that_the_table_lacks_is_an_error():
    exact = {(0, 0): fmpq(1), (0, 1): fmpq(2), (1, 0): fmpq(3)}
    found = measured(framed("h", [[1, -2]], (5, 6)), exact, shift=(5, 6))
    assert [(k, x.error) for k, x in zip(found.indices, found.taps, strict=True)] == [
        ((0, 0), 0),
        ((0, 1), 4),
        ((1, 0), 3),
    ]


@given(
    st.lists(st.integers(-99, 99).filter(bool), min_size=1, max_size=4),
    st.integers(1, 50),
    st.integers(1, 30),
)
def test_an_error_bound_holds_and_is_tight_by_mpmath(multiples, square, places):
    with mpmath.workdps(150):
        true = [n * mpmath.sqrt(2 * square) for n in multiples]
        texts = [mpmath.nstr(x, places) for x in true]
        found = measured(" ".join(texts), [ROOT * n for n in multiples], square=fmpq(square))
        for tap, text, x in zip(found.taps, texts, true, strict=True):
            excess = mpmath.mpf(int(tap.error.p)) / int(tap.error.q) - abs(mpmath.mpf(text) - x)
            assert -1e-140 < excess < 1e-110


def test_the_radius_of_a_ball_counts_against_the_table():
    wide = arb(fmpq(1, 2), 2**-12)
    assert measured("0.5001", [wide], digits=3).is_within
    assert not measured("0.5001", [wide]).is_within
    assert not measured("0.5001 0.2", [fmpq(1, 2), fmpq(1, 5)]).is_within


def test_a_rational_product_of_two_roots_is_exact():
    (tap,) = measured("0.26", [ROOT / 4], square=HALF).taps
    assert (tap.exact, tap.radius, tap.tolerance) == (fmpq(1, 4), 0, 0)


def test_one_irrational_tap_gives_all_their_tolerance():
    assert measured("0.26 0.35", [fmpq(1, 4), ROOT / 4]).is_within


def test_a_fitted_scale_makes_taps_exact_only_if_they_fit_perfectly():
    exact = rationals("1/4 1/2")
    assert [x.tolerance for x in measured("0.26 0.5", exact, is_estimate=True).taps] == rationals("0.01 0.01")
    assert [x.tolerance for x in measured("0.25 0.5", exact, is_estimate=True).taps] == [0, 0]


def test_a_closed_form_has_no_error_only_if_it_equals_the_exact_tap():
    def errors(text, exact, **placed):
        return [x.error for x in measured(text, exact, **placed).taps]

    assert errors("-sqrt(6)", [ROOT], sign=-1, square=fmpq(3)) == [0]
    assert 0 < errors("sqrt(2)", [ROOT], is_estimate=True)[0] < exactly("1e-70")
    assert errors("sqrt(2)", [ROOT], sign=-1)[0] > 2
    assert errors("sqrt(2)", [arb(1)])[0] > exactly("0.41")
    (tap,) = measured("sqrt(2)", [fmpq(1)]).taps
    assert (1 + tap.distance - tap.radius) ** 2 < 2 < (1 + tap.error) ** 2


def test_the_scale_of_the_exact_filter_and_that_of_the_placement_multiply():
    exact = ExactFilter({(0,): fmpq(1)}, 64, fmpq(2))
    assert exact.has_tap((0,), Radical(6).sqrt(), fmpq(3))
    assert [exact.scaled(fmpq(2 * n * n))[0,] for n in (1, 2, 3, 4, 5, 6, 1)] == [
        (2 * n, 0) for n in (1, 2, 3, 4, 5, 6, 1)
    ]
    assert measured(listed("h", "1", factor_square=fmpq(5)), [fmpq(1)], square=fmpq(3)).whole_square == 15


def test_a_table_is_coarse_from_a_thousandth_of_its_largest_tap_on():
    assert not measured("-1000 1", [fmpq(-1000), ROOT]).is_coarse
    assert measured("-999 1", [fmpq(-999), ROOT]).is_coarse
    assert measured("0.999 0.00141", [exactly("0.999"), ROOT / 1000]).is_coarse


@pytest.mark.parametrize("transposed", [False, True])
def test_a_number_of_a_matrix_keeps_the_index_that_the_user_gave_it(transposed):
    whole = Part.whole(framed("q", MATRICES, (-3,)), 2, transposed)
    assert whole.values[-2, 0, 1] == (7 if transposed else 6)
    rows = list(whole.rows())
    assert [list(x.values.values()) for x in rows] == (
        [[1, 3, 5, 7], [2, 4, 6, 8]] if transposed else [[1, 2, 5, 6], [3, 4, 7, 8]]
    )
    for part in (whole, *rows):
        assert all(MATRICES[k][i][j] == x for at, x in part.values.items() for k, i, j in [part.index_of(at)])


def test_matrices_in_two_variables_are_cut_into_rows_too():
    whole = Part.whole(framed("q", [MATRICES] * 3, (0, 0)), 2, True)
    assert [(x.row, x.values[2, 1, 0]) for x in whole.rows()] == [(0, 5), (1, 6)]
    assert whole.index_of((2, 1, 0, 1)) == (2, 1, 1, 0)


def test_a_flat_row_of_a_matrix_wavelet_is_read_cell_after_cell():
    flat = Part.whole(listed("q", "1 2 3 4 5 6"), 3)
    assert (flat.values[1, 0], flat.index_of((1, 2)), flat.index_of((-1, 0))) == (4, (5,), (0,))
    assert list(flat.rows()) == [flat]
    assert Part.whole(replace(flat.filter, offset=-2)).values[-1,] == 2


def test_the_gap_between_a_table_and_its_exact_filter_is_filled_with_zeros():
    assert [x.exact for x in measured("7", [fmpq(1)], shift=(3,)).taps] == [0, 0, 0, 1]


def test_a_ball_is_no_exact_tap_whatever_its_centre():
    assert measured("0.5001 0.25", [arb(HALF, 2**-90), HALF / 2]).taps[0].tolerance == exactly("1e-4")


def test_an_array_keeps_its_shape():
    assert Part.whole(framed("q", MATRICES[0], (0, 0)), 2).values[1, 0] == 3
    assert [x.row for x in Part.whole(framed("q", [MATRICES[:1] * 3], (0, 0))).rows()] == [0, 1]
    assert [x.row for x in Part.whole(framed("q", [[MATRICES[:1] * 3]], (0, 0, 0))).rows()] == [0, 1]
