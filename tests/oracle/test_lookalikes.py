"""A slip in a bank of the catalogue may land on another valid bank, and is a slip all the same."""

import math
from fractions import Fraction as F

import pytest

from support.tables import exact, only

HAAR = ["1", "1"]


def pair(synthesis, analysis):
    return {"rec_lo": synthesis, "dec_lo": analysis}


def is_biorthogonal_to_haar(taps, within=0):
    sums = [F(a) + F(b) for a, b in zip(taps[::2], taps[1::2], strict=True)]
    return all(abs(x - 2 * (2 * k + 1 == len(sums))) <= within for k, x in enumerate(sums))


@pytest.mark.parametrize(
    ("taps", "within", "verdict"),
    [
        (["1/8", "-1/8", "1", "1", "1/8", "-1/8"], 0, "faulty"),
        (["-3/128", "3/128", "-11/64", "11/64", "1", "1", "11/64", "-11/64", "-3/128", "3/128"], 0, "faulty"),
        (["-0.125", "0.125", "1.00004", "1", "0.125", "-0.125"], 4e-5, "faulty"),
        (["-0.125", "0.125", "1", "1", "0.125002", "-0.125"], 2e-6, "imprecise"),
        (
            [
                "0.0234375",
                "-0.0234375",
                "-0.171875",
                "0.171875",
                "1.00004",
                "1",
                "0.171875",
                "-0.171875",
                "-0.0234375",
                "0.0234375",
            ],
            4e-5,
            "faulty",
        ),
        (["-1251/10000", "1251/10000", "1", "1", "1251/10000", "-1251/10000"], 0, "imprecise"),
    ],
    ids=["swapped", "swapped at an end", "a wrong digit", "a last digit", "in the coarsest tap", "all alike"],
)
def test_a_slip_on_a_valid_pair_is_not_certified(taps, within, verdict):
    assert is_biorthogonal_to_haar(taps, F(str(within)))
    assert only(pair(HAAR, taps)).verdict == verdict


def test_other_fractions_that_solve_the_equations_are_another_pair():
    taps = ["3/128", "-3/128", "-11/64", "11/64", "1", "1", "11/64", "-11/64", "1/7", "-1/7"]
    assert is_biorthogonal_to_haar(taps)
    result = only(pair(HAAR, taps))
    assert (result.verdict, result.match) == ("certified", None)
    assert only(pair(HAAR, taps), spec="bior1.5").verdict == "faulty"


@pytest.mark.parametrize(
    ("spec", "angle", "verdict"),
    [("db3", 1e-7, "imprecise"), ("db3", 1e-5, "imprecise"), ("coif2", 1.5e-3, "faulty")],
)
def test_a_slightly_turned_filter_is_orthogonal_and_wrong(spec, angle, verdict):
    taps, cos, sin = list(map(float, exact(spec)["rec_lo"])), math.cos(angle), math.sin(angle)
    pairs = zip(taps[::2], taps[1::2], strict=True)
    turned = [f"{x:.10f}" for a, b in pairs for x in (a * cos - b * sin, a * sin + b * cos)]
    assert only(turned).verdict == verdict


def test_a_slip_is_measured_in_the_units_of_the_large_taps():
    taps = [float(tap) * math.sqrt(2) for tap in exact("bior2.8")["dec_lo"]]
    taps[9] += 2e-7
    assert only(pair(["0.5", "1", "0.5"], [f"{tap:.8g}" for tap in taps])).verdict == "faulty"
