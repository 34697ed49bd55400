"""Symmetric filters that are stored from the centre outwards."""

import pytest

from support.tables import located, only, printed


def half(spec, role):
    taps = [tap for tap in printed(spec, role=role) if float(tap)]
    return taps[len(taps) // 2 :]


@pytest.mark.parametrize("spec", ["bior4.4", "bior2.4", "bior3.5"])
@pytest.mark.parametrize("roles", [["dec_lo"], ["dec_lo", "dec_hi"], ["dec_lo", "rec_lo"]])
@pytest.mark.parametrize("direction", [1, -1])
def test_halves_are_named_and_neither_passed_nor_blamed(spec, roles, direction):
    result = only({role: half(spec, role)[::direction] for role in roles})
    assert result.verdict == "undecided"
    assert f"this is {spec}, and would be certified" in result.reason


def test_a_slip_in_a_half_is_quoted():
    taps = half("bior4.4", "dec_lo")
    right, taps[2] = taps[2], "-0.110642404418"
    assert f"has -0.110642404418 for {right}" in only(taps).reason


def test_any_other_cut_is_a_fault():
    taps = [tap for tap in printed("bior4.4", role="dec_lo") if float(tap)]
    assert located(only(taps[:-2])) == [("filter", 7, "missing")] * 2
