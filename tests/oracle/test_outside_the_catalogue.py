import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import given, strategies as st

from support.strangers import lattice, lifted
from support.tables import located, named, only

HALF = [Fraction(1, 2)] * 2
CUBIC = [Fraction(n, 16) for n in (-1, 9, 9, -1)]


@given(st.randoms(use_true_random=True), st.integers(2, 8), st.integers(7, 30))
def test_an_orthogonal_filter_is_certified_with_its_zero_at_pi(random, stages, digits):
    result = only(lattice([0.1 + 0.25 * random.random() for _ in range(stages)], digits))
    assert (result.verdict, result.match) == ("certified", None)
    assert result.max_error <= Decimal(1).scaleb(-digits)
    assert all(result.properties[name] for name in ("orthogonality", "vanishing_moments", "normalisation"))


def test_no_zero_at_pi_is_claimed_where_there_is_none():
    result = only(lattice([0.3, 0.9, -0.41], 12, lowpass=False))
    assert result.verdict == "certified"
    assert result.properties["vanishing_moments"].status == "refuted"


def test_a_pair_of_fractions_is_its_own_witness():
    synthesis, analysis = lifted(CUBIC, CUBIC)
    result = only({"rec_lo": synthesis, "dec_lo": analysis})
    assert (result.verdict, result.match, result.max_error) == ("certified", None, 0)
    assert result.properties["vanishing_moments"].details == {"order": 4, "dual_order": 4, "sharp": True}


@pytest.mark.parametrize("factor", [1, 1.23])
def test_a_rounded_pair_keeps_its_symmetry(factor):
    synthesis, analysis = lifted(CUBIC, HALF)
    result = only(
        {
            "rec_lo": [f"{tap * factor / math.sqrt(2):.10f}" for tap in synthesis],
            "dec_lo": [f"{tap / factor / math.sqrt(2):.10f}" for tap in analysis],
        }
    )
    assert (result.verdict, result.match) == ("certified", None)
    assert result.properties["symmetry"]
    assert result.properties["orthogonality"].status == "refuted"


def test_a_broken_pair():
    synthesis, analysis = lifted(CUBIC, CUBIC)
    analysis[4] += Fraction(1, 16)
    assert located(only({"rec_lo": synthesis, "dec_lo": analysis})) == [("dec_lo", 4, "wrong-value")]
    analysis[5] += Fraction(1, 8)
    assert located(only({"rec_lo": synthesis, "dec_lo": analysis})) == [("rec_lo", "not-biorthogonal")]


@pytest.mark.parametrize("taps", [lifted(CUBIC, CUBIC)[1], [-0.05, 0.25, 0.6, 0.25, -0.05]])
def test_a_lone_symmetric_filter_asks_for_its_dual(taps):
    result = only(taps)
    assert (result.verdict, "give its dual" in result.reason) == ("undecided", True)


@pytest.mark.parametrize(
    ("change", "verdict"), [("1e-11", "imprecise"), ("1e-5", "faulty"), ("0.05", "faulty")]
)
def test_a_moved_tap(change, verdict):
    taps = [Decimal(tap) for tap in lattice([0.3, 0.9, -0.2], 12)]
    taps[1] += Decimal(change)
    result = only(taps)
    assert result.verdict == verdict
    assert result.properties["orthogonality"].status == "refuted"


def test_a_typo_in_one_of_two_copies_is_located():
    taps = [Decimal(tap) for tap in lattice([0.3, 0.9, -0.2], 12)]
    other = taps[::-1]
    other[3] += Decimal("1e-7")
    assert [place[:2] for place in located(only({"dec_lo": other, "rec_lo": taps}))] == [("dec_lo", 3)]


@pytest.mark.parametrize(
    "source",
    [
        [2, 6, 3, -1],
        [Decimal(tap) * Decimal("1.1") for tap in lattice([0.3, 0.9], 12)],
        [round(Decimal(tap) * 10**6) for tap in lattice([0.3, 0.9], 12)],
        [[round(tap * 10**6 / 1.3) for tap in mask] for mask in lifted(CUBIC, HALF)],
    ],
)
def test_an_unmatched_bank_must_be_normalised(source):
    result = only(source)
    assert (result.verdict, "normalise it" in result.reason) == ("undecided", True)


def test_a_scale_that_is_just_off_is_named():
    (fault,) = only([f"{float(tap) * 1.005:.10f}" for tap in lattice([0.3, 0.9], 12)]).faults
    assert (fault.kind, fault.found) == ("scale", "1.0050")


@pytest.mark.parametrize(
    "source",
    [
        ["2/5", "6/5", "3/5", "-1/5"],
        ["-0.3", "0.3", "0.4", "-0.2", "0.9", "0.9"],
        {"rec_lo": [1.0, 1.0], "dec_lo": [-0.25, 0.25, 1.0, 1.0, 0.25, -0.25]},
        {"rec_lo": [1, 1], "dec_lo": [-1, 1, 4, 4, 1, -1]},
    ],
)
def test_short_numbers_that_solve_the_equations_are_no_damaged_copy(source):
    result = only(source)
    assert (result.verdict, result.match, result.max_error) == ("certified", None, 0)


@pytest.mark.parametrize(("tap", "noise"), [(1, 0), (0.70710678, 0), (math.sqrt(0.5), 1e-17)])
def test_the_stretched_haar_filter(tap, noise):
    result = only([tap, noise, -noise, tap])
    assert located(result) == [("filter", "not-orthonormal")]
    assert result.properties["orthonormal_shifts"].status == "refuted"
    assert result.properties["orthogonality"].status != "refuted"


@pytest.mark.parametrize("taps", [[1], [0.6, 0.8], [math.cos(1), math.sin(1)], ["1e9000", "1e-9000", "3"]])
def test_too_little_evidence_is_no_pass(taps):
    assert only(taps).verdict == "undecided"


def test_a_gross_error_in_one_copy_of_an_imprecise_filter():
    filters = named("dmey")
    filters["dec_hi"][30] *= -1
    assert located(only(filters)) == [("dec_hi", 30, "sign")]


@pytest.mark.parametrize("order", [("rec_lo", "dec_lo"), ("dec_lo", "rec_lo")])
def test_the_labels_decide_the_sides(order):
    masks = dict(zip(("rec_lo", "dec_lo"), lifted(CUBIC, HALF), strict=True))
    details = only({role: masks[role] for role in order}).properties["approximation_order"].details
    assert (details["order"], details["dual_order"]) == (4, 2)


@pytest.mark.parametrize("update", [HALF, CUBIC])
@pytest.mark.parametrize("width", ["float32", "float64"])
def test_floats_with_zeros_between_their_taps(update, width):
    masks = [numpy.array([tap / math.sqrt(2) for tap in mask], dtype=width) for mask in lifted(CUBIC, update)]
    assert only({"rec_lo": masks[0], "dec_lo": masks[1]}).verdict == "certified"


def test_a_pair_that_is_nearly_one_orthogonal_filter():
    a, b, c, d = taps = numpy.array(lattice([0.3], 17), dtype=float)
    dual = taps + 5e-4 * numpy.array([d, -c, b, -a])  # a lifting step
    assert only({"rec_lo": taps, "dec_lo": dual[::-1]}).verdict == "certified"


def test_tiny_taps_that_the_table_resolves_are_no_zeros():
    taps = lattice([1e-14], 30)
    assert [abs(Decimal(tap)) < Decimal("1e-12") for tap in taps] == [False, True, True, False]
    assert "not-orthonormal" not in [fault.kind for fault in only(taps).faults]
