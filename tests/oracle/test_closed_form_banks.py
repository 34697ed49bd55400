"""Rounded banks outside the catalogue, whose closed forms prove what their authors state."""

import json

import numpy
import pytest

from support.multiwavelets import CL_G, CL_H, GHM_G, GHM_H, document, printed, rotation
from wavecert.oracle import build, certify

A, B, C = 10**0.5, 6**0.5, 15**0.5
HALF = numpy.array(
    [
        [[10 - 3 * A, 5 * B - 2 * C], [5 * B - 3 * C, 5 - 3 * A]],
        [[30 + 3 * A, 5 * B - 2 * C], [-5 * B - 7 * C, 15 - 3 * A]],
    ]
)
# Chui and Lian's pair on [0, 3], which has three sum rules.
CL3_H = numpy.concatenate([HALF, HALF[::-1] * [[1, -1], [-1, 1]]]) / 40
TURN = rotation(numpy.pi / 4)


def result_of(source):
    (result,) = certify(source).results
    return result


@pytest.mark.parametrize(
    ("masks", "order", "symmetry"),
    [
        ([CL_H.tolist(), CL_G.tolist()], 2, "proved"),
        ([printed(CL_H, 6), printed(CL_G, 6)], 2, "proved"),
        ([CL3_H.tolist()], 3, "proved"),
        ([(TURN @ each @ TURN.T).tolist() for each in (GHM_H, GHM_G)], 2, "refuted"),
    ],
    ids=["Chui and Lian", "six decimals", "on [0, 3]", "balanced GHM"],
)
def test_all_sum_rules_are_proved(masks, order, symmetry):
    result = result_of(document(masks, 2))
    assert (result.verdict, result.properties["symmetry"].status) == ("certified", symmetry)
    assert result.properties["approximation_order"].details == {"order": order, "sharp": True}


def test_closed_forms_that_are_not_orthogonal_prove_nothing():
    wrong = CL_G.copy()
    wrong[1, 1, 1] *= (8 / 7) ** 0.5
    result = result_of(document([CL_H.tolist(), wrong.tolist()], 2))
    assert (result.verdict, [fault.index for fault in result.faults]) == ("faulty", [(1, 1, 1)])


def test_a_tap_that_should_be_zero():
    rows = [[3**-0.5] * 3, [0.5**0.5, 1e-5, -(0.5**0.5)], [6**-0.5, -2 * 6**-0.5, 6**-0.5]]
    assert [(fault.index, fault.expected) for fault in result_of(rows).faults] == [((1,), "0")]


def test_large_wavelets_do_not_get_a_spline_lowpass_blamed():
    bank = json.loads(build("hermite:n=2,r=2").render("json"))
    del bank["spec"]
    bank["filters"]["q1"]["taps"] = [[[k - 2, 30 - k * k], [1, k * k - 20]] for k in range(5)]
    result = result_of(bank)
    assert (result.verdict, result.faults) == ("undecided", ())
    assert "give the dual side" in result.reason
