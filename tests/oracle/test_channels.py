"""Four right filters pass exactly if their signs, gains, directions and places make the channels add up."""

import math
from itertools import product

import numpy
import pytest

from support.tables import ROLES, located, named, only


def placed(filters, **offsets):
    given = {role: {"offset": [offsets.get(role, 0)], "taps": taps} for role, taps in filters.items()}
    return {"format": "wavecert-bank", "version": 1, "filters": given}


def scaled(filters, **factors):
    return {role: [factors.get(role, 1) * tap for tap in taps] for role, taps in filters.items()}


def kinds(source, **options):
    result = only(source, **options)
    assert (result.verdict == "certified") == (not result.faults)
    return [fault.kind for fault in result.faults]


@pytest.mark.parametrize("offsets", list(product((0, 1), repeat=4)))
def test_the_channels_need_one_delay_and_one_phase(offsets):
    """Both delays are sums of two starts, and the analysis filters must sample the same phase."""
    dec_lo, dec_hi, rec_lo, rec_hi = offsets
    expected = [] if dec_lo + rec_lo == dec_hi + rec_hi and dec_lo == dec_hi else ["alignment"]
    filters, shifts = named("db2"), dict(zip(ROLES, offsets, strict=True))
    assert kinds(placed(filters, **shifts)) == expected
    assert kinds({role: [0] * shifts[role] + taps for role, taps in filters.items()}) == expected


def test_an_offset_counts_like_padding():
    filters = named("db2")
    filters["dec_hi"] = [0, 0, *filters["dec_hi"]]
    result = only(placed(filters, dec_lo=2))
    assert (result.verdict, result.properties["perfect_reconstruction"].details["delay"]) == ("certified", 5)
    assert kinds(placed(filters, dec_hi=2, dec_lo=0, rec_lo=0)) == ["alignment"]


def test_under_correlation_the_shifts_of_a_channel_go_the_same_way():
    filters = named("db2")
    correlated = filters | {"dec_lo": filters["rec_lo"], "dec_hi": filters["rec_hi"]}
    assert kinds(placed(correlated, dec_hi=2, rec_hi=2)) == []
    assert kinds(placed(correlated, dec_hi=2, rec_lo=2)) == ["alignment"]
    assert kinds(placed(filters, dec_hi=2, rec_hi=2)) == ["alignment"]
    assert kinds(placed(filters, dec_hi=2, rec_lo=2)) == []


@pytest.mark.parametrize("signs", list(product((1, -1), repeat=4)))
def test_the_channels_need_one_sign(signs):
    filters = scaled(named("db2"), **dict(zip(ROLES, signs, strict=True)))
    assert kinds(filters) == ([] if math.prod(signs) > 0 else ["sign"])


@pytest.mark.parametrize("role", ["dec_lo", "rec_lo"])
def test_a_lowpass_with_a_negative_sum_gets_the_blame(role):
    assert located(only(scaled(named("db2"), **{role: -1}))) == [(role, "sign")]


@pytest.mark.parametrize("role", ROLES)
def test_the_filter_that_runs_the_wrong_way_is_named(role):
    filters = named("db2")
    for bank in (filters, {name: taps[::-1] for name, taps in filters.items()}):
        assert located(only(bank | {role: bank[role][::-1]})) == [(role, "reversed")]


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("factor", [0.9, 0.985, 1.015, 1.1, math.sqrt(2), 2])
def test_no_filter_may_be_scaled_alone(role, factor):
    assert only(scaled(named("db2"), **{role: factor})).verdict == "faulty"


@pytest.mark.parametrize("factor", [0.9, 1.1, math.sqrt(2)])
def test_the_common_gain_must_be_a_power_of_two(factor):
    assert kinds(scaled(named("db2"), rec_lo=factor, rec_hi=factor)) == ["gain"]
    assert (
        kinds(
            scaled(named("db2"), rec_lo=2 * factor, rec_hi=2 * factor, dec_lo=1 / factor, dec_hi=1 / factor)
        )
        == []
    )


@pytest.mark.parametrize("spec", ["db2", "bior2.2"])
@pytest.mark.parametrize("factor", [0.61, 1.1496044, 1.3, 7])
def test_rounded_filters_may_share_a_channels_gain_in_any_way(spec, factor):
    filters = scaled(named(spec), dec_lo=factor, rec_lo=1 / factor, dec_hi=2 / factor, rec_hi=factor / 2)
    assert kinds({role: [f"{tap:.8f}" for tap in taps] for role, taps in filters.items()}) == []


@pytest.mark.parametrize(("analysis", "expected"), [("sqrt(3)", []), ("sqrt(5)", ["gain"])])
def test_a_common_factor_counts_towards_the_gain(analysis, expected):
    def written(role, taps):
        if role.startswith("dec"):
            return [f"{tap / 1.3:.9f}*{analysis}" for tap in taps]
        return [f"{tap * 1.3 * math.sqrt(7 / 3):.9f}/sqrt(7)" for tap in taps]

    assert kinds({role: written(role, taps) for role, taps in named("db2").items()}) == expected


def test_a_common_factor_counts_towards_the_scale():
    taps = [f"{tap * math.sqrt(3):.9f}/sqrt(3)" for tap in named("db2")["rec_lo"]]
    result = only(taps)
    assert (result.verdict, result.match.convention.fitted) == ("certified", False)


def test_a_wrong_label_says_what_the_filter_is():
    (fault,) = only({"lowpass": named("db2")["rec_hi"]}).faults
    assert (fault.found, fault.expected) == ("highpass", "lowpass")


def test_unlabelled_filters_need_a_role_each():
    _, dec_hi, rec_lo, rec_hi = numpy.array(list(named("db2").values())).tolist()
    assert only({"h0": rec_lo, "h1": dec_hi, "g0": rec_hi, "g1": dec_hi}).verdict == "faulty"


def test_a_lowpass_and_a_highpass_of_different_sides_may_run_either_way():
    filters = named("db2")
    assert kinds({role: filters[role] for role in ("rec_lo", "dec_hi")}) == []
    assert kinds({"rec_lo": filters["rec_lo"], "hi": filters["dec_hi"]}) == []
