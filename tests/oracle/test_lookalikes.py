"""A slip in a bank of the catalogue may land on another valid bank, and is a slip all the same."""

from fractions import Fraction as F

import pytest

from support.tables import only

HAAR = ["1", "1"]


def pair(synthesis, analysis):
    return {"rec_lo": synthesis, "dec_lo": analysis}


def is_biorthogonal_to_haar(taps, within=0):
    sums = [F(a) + F(b) for a, b in zip(taps[::2], taps[1::2], strict=True)]
    return all(abs(x - 2 * (2 * k + 1 == len(sums))) <= within for k, x in enumerate(sums))


@pytest.mark.parametrize(
    ("taps", "within"),
    [
        (["1/8", "-1/8", "1", "1", "1/8", "-1/8"], 0),
        (["-3/128", "3/128", "-11/64", "11/64", "1", "1", "11/64", "-11/64", "-3/128", "3/128"], 0),
        (["-0.125", "0.125", "1.00004", "1", "0.125", "-0.125"], 4e-5),
        (["-0.125", "0.125", "1", "1", "0.125002", "-0.125"], 2e-6),
    ],
    ids=["swapped", "swapped at an end", "a wrong digit", "a last digit"],
)
def test_a_slip_on_a_valid_pair_is_not_certified(taps, within):
    assert is_biorthogonal_to_haar(taps, F(str(within)))
    assert only(pair(HAAR, taps)).verdict in ("faulty", "imprecise")


def test_other_fractions_that_solve_the_equations_are_another_pair():
    taps = ["3/128", "-3/128", "-11/64", "11/64", "1", "1", "11/64", "-11/64", "1/7", "-1/7"]
    assert is_biorthogonal_to_haar(taps)
    result = only(pair(HAAR, taps))
    assert (result.verdict, result.match) == ("certified", None)
    assert only(pair(HAAR, taps), spec="bior1.5").verdict == "faulty"
