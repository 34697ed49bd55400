"""Repairs and distances for banks that are in no catalogue."""

import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import assume, given, settings, strategies as st

from support.strangers import lattice, lifted
from support.tables import located, only
from wavecert.oracle import certify

ANGLES = [0.3, 0.9, -0.2, 0.5, 1.0]
TAPS = [f"{Decimal(tap):.12f}" for tap in lattice(ANGLES, 12)]
CUBIC = [Fraction(n, 16) for n in (-1, 9, 9, -1)]


def rounded_pair():
    masks = ([f"{tap / math.sqrt(2):.10f}" for tap in mask] for mask in lifted(CUBIC, CUBIC))
    return dict(zip(("rec_lo", "dec_lo"), masks, strict=True))


@pytest.mark.parametrize(
    ("slip", "kind"),
    [
        (lambda text: f"-{text}", "sign"),
        (lambda text: f"0.0{text[2:-1]}", "power-of-ten"),
        (lambda text: text[:7] + str((int(text[7]) + 4) % 10) + text[8:], "wrong-digit"),
        (lambda text: text[:4] + text[5] + text[4] + text[6:], "transposed-digits"),
        (lambda text: text[:4] + text[5:], "dropped-digit"),
        (lambda text: text[:5] + text[4:], "doubled-digit"),
    ],
)
def test_a_slip_is_named_and_its_repair_is_certified(slip, kind):
    result = only([*TAPS[:4], slip(TAPS[4]), *TAPS[5:]])
    assert (result.match, located(result)) == (None, [("filter", 4, kind)])
    assert abs(Decimal(result.faults[0].expected) - Decimal(TAPS[4])) <= Decimal("3e-12")
    assert only([*TAPS[:4], result.faults[0].expected, *TAPS[5:]]).passed


def test_taps_swapped_lost_and_added():
    swapped = [*TAPS[:6], TAPS[7], TAPS[6], *TAPS[8:]]
    assert sorted(located(only(swapped))) == [("filter", 6, "swapped"), ("filter", 7, "swapped")]
    assert located(only(TAPS[:5] + TAPS[6:])) == [("filter", 5, "missing")]
    assert located(only([*TAPS[:5], "0.04", *TAPS[5:]])) == [("filter", 5, "extra")]


def test_a_slip_over_noise_and_before_rescaling():
    taps = numpy.array(lattice(ANGLES, 17), dtype=float)
    noise = numpy.random.default_rng(0).normal(0, 1e-11, len(taps))
    assert (only(taps + noise).verdict, only(taps + noise).faults) == ("imprecise", ())
    taps[3] += 1e-6
    for table in (taps + noise, taps / numpy.linalg.norm(taps)):
        assert [fault.index for fault in only(table).faults] == [(3,)]


@pytest.mark.parametrize("places", [[4], [4, 8]])
def test_a_slip_in_a_pair(places):
    filters = rounded_pair()
    for i in places:
        filters["dec_lo"][i] = filters["dec_lo"][i].replace("0.174", "0.147")
    assert sorted(located(only(filters))) == [("dec_lo", i, "transposed-digits") for i in places]


def test_integers_with_a_common_factor_are_repaired_exactly(tmp_path):
    path = tmp_path / "filter.m"
    path.write_text("h = [-3 3 4 -2 9 9] / sqrt(200);")
    assert (only(path).verdict, only(path).max_error) == ("certified", 0)
    path.write_text("h = [-3 3 4 -2 8 9] / sqrt(200);")
    assert [(fault.index, fault.expected) for fault in only(path).faults] == [((4,), "9")]


def test_no_tap_is_blamed_where_several_repairs_fit():
    """Negating any one of the four taps makes them orthogonal."""
    a, b, c, d = lattice([0.3, 0.5], 12, lowpass=False)
    assert located(only([a, b, c, -Decimal(d)])) == [("filter", "not-orthogonal")]


def test_no_tap_is_blamed_for_two_slips():
    taps = [Decimal(tap) + Decimal("0.02") * (i in (2, 7)) for i, tap in enumerate(TAPS)]
    assert located(only(taps)) == [("filter", "not-orthogonal")]


@settings(max_examples=30)
@given(st.randoms(use_true_random=True), st.integers(2, 9), st.booleans())
def test_the_distance_to_the_bank_behind_a_table_is_no_less_than_the_lower_bound(random, place, is_pair):
    if is_pair:
        true = rounded_pair()
    else:
        true = {"lo": lattice([random.uniform(-1, 1) for _ in range(random.randint(2, 4))], 10)}
    size = Decimal(1).scaleb(-place)
    moved = {
        role: [Decimal(tap) + size * random.choice((-1, 1)) for tap in taps] for role, taps in true.items()
    }
    result = only(moved)
    # Signs that happen to point along the valid banks leave no bound above 0.
    assume(result.min_distance is not None)
    assert 0 < result.min_distance <= size + Decimal("1e-10")
    assert result.max_error is None or result.min_distance <= result.max_error


@pytest.mark.parametrize("place", [3, 5, 8])
def test_a_table_that_breaks_an_equation_has_a_lower_bound(place):
    size = Decimal(1).scaleb(-place)
    taps = [Decimal(tap) + size * (1 if k % 3 else -1) for k, tap in enumerate(TAPS)]
    # To first order, moving each tap by d changes a lag by at most 2 d sum |h|.
    lags = [sum(a * b for a, b in zip(taps, taps[lag:], strict=False)) for lag in range(2, len(taps), 2)]
    least = max(map(abs, lags)) / (2 * sum(map(abs, taps)))
    assert least / 2 <= only(taps).min_distance <= size + Decimal("1e-12")


def test_both_bounds_are_reported_and_are_close():
    noise = numpy.random.default_rng(1).normal(0, 1e-7, len(TAPS))
    certificate = certify(numpy.array(TAPS, dtype=float) + noise)
    document = json.loads(certificate.render("json"))["results"][0]
    assert float(document["max_error"]) / 5 < float(document["min_distance"]) < float(document["max_error"])
    assert f"no orthogonal bank is within {document['min_distance']}" in certificate.render()


@pytest.mark.parametrize("factor", [Decimal(1), Decimal(1024)])
def test_the_lower_bound_is_in_the_scale_of_the_table(factor):
    """Shrinking the taps to a norm of 1 moves each by a part in 201, so the distance is at most that."""
    taps = [Decimal(tap) * Decimal("1.005") * factor for tap in TAPS]
    largest = max(map(abs, taps))
    assert largest / 1000 < only(taps).min_distance <= largest / 201


def test_a_certified_bank_has_no_lower_bound():
    assert only(TAPS).min_distance is None


def test_three_simple_taps_make_no_match():
    result = only([tap / math.sqrt(50) for tap in (2, 6, 3, -1)])
    assert (result.verdict, result.match) == ("certified", None)


def test_short_floats_that_solve_the_equations():
    assert only([-0.3, 0.3, 0.4, -0.2, 0.9, 0.9]).verdict == "certified"
    assert only([-0.3, 0.3, 0.4, -0.2, 0.9, 0.8]).verdict == "undecided"


def test_a_valid_pair_is_not_taken_for_a_spline_pair_with_wrong_values():
    dual = [Fraction(n, 16) for n in (-1, 1, 16, 16, 1, -1)]
    result = only({"rec_lo": [Fraction(1)] * 2, "dec_lo": dual})
    assert (result.verdict, result.match) == ("certified", None)


def test_two_taps_in_a_simple_ratio_make_no_match():
    result = only(["0.6", "0.8", "-0.0000000004", "0.0000000003"], digits=9)
    assert (result.verdict, result.match) == ("undecided", None)
