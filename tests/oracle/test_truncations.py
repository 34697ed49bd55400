from decimal import Decimal

import numpy
import pytest

from support.tables import located, named, only, printed

# The cubic filter to three decimals, from the centre outwards.
CUBIC = "0.542 0.307 -0.035 -0.078 0.023 0.030 -0.012 -0.013 0.006 0.006 -0.003 -0.002".split()  # noqa: SIM905


def cut(spec, places=10):
    return [tap for tap in printed(spec, places) if float(tap)]


@pytest.mark.parametrize(
    "spec",
    [
        *("meyer:taps=61", "meyer:ramp=1,taps=33", "meyer:ramp=5,taps=64", "battle-lemarie1:taps=9"),
        *("battle-lemarie2:taps=30", "battle-lemarie3:taps=50", "battle-lemarie15:taps=81"),
        "battle-lemarie3:taps=21,part=half",
    ],
)
def test_a_cut_is_certified_as_a_truncation(spec):
    for taps in (cut(spec), ["0", *cut(spec)[::-1]]):
        result = only(taps)
        assert (result.verdict, result.match.spec) == ("certified", spec)
        assert "truncation" in result.reason
        assert result.properties["orthogonality"].status == "refuted"


def test_all_four_filters_of_a_cut():
    filters = {role: printed("battle-lemarie3", role=role) for role in named("haar")}
    assert only(filters).verdict == "certified"
    filters["rec_hi"] = [-Decimal(tap) for tap in filters["rec_hi"]]
    assert located(only(filters)) == [("rec_hi", "sign")]


def test_a_cut_is_not_orthogonal():
    result = only({"lowpass": cut("meyer"), "orthogonal": True, "symmetric": True})
    assert (result.verdict, [finding.claim for finding in result.findings]) == ("certified", ["orthogonal"])


@pytest.mark.parametrize(
    ("name", "is_right"),
    [("battle-lemarie3", True), ("batt4", True), ("Battle 3", True), ("dmey", False), ("batt2", False)],
)
def test_a_name_holds_for_any_length(name, is_right):
    assert only(cut("battle-lemarie3:taps=27"), spec=name).passed == is_right


def test_a_stated_length_is_a_claim():
    assert not only(cut("meyer:taps=27"), spec="meyer:taps=31").passed


def test_a_lost_tap_is_not_taken_for_a_shorter_cut():
    taps = cut("battle-lemarie5")
    del taps[54]
    assert located(only(taps)) == [("filter", 54, "missing")]


def test_a_cut_that_was_normalised_again_is_no_fault():
    taps = numpy.array(cut("battle-lemarie3:taps=21"), dtype=float)
    assert only([f"{tap:.8f}" for tap in taps / taps.sum()]).verdict == "imprecise"


def test_wrong_signs_show_even_in_three_digits():
    assert only([*CUBIC[:0:-1], *CUBIC]).verdict == "undecided"
    wrong = [*CUBIC[:5], "-0.030", "0.012", *CUBIC[7:]]
    assert sorted(located(only([*wrong[:0:-1], *wrong]))) == [("filter", i, "sign") for i in (5, 6, 16, 17)]


def test_an_orthogonal_filter_that_imitates_a_cut_is_its_own_bank():
    taps = numpy.array(cut("meyer:taps=62", 17), dtype=float)
    for _ in range(60):  # Gauss-Newton steps on the lag equations
        padded = numpy.pad(taps, 62)
        rows = numpy.array([padded[62 + k : 124 + k] + padded[62 - k : 124 - k] for k in range(0, 62, 2)])
        taps -= numpy.linalg.lstsq(rows, rows @ taps / 2 - numpy.eye(31)[0], rcond=1e-9)[0]
    result = only([f"{tap:.9f}" for tap in taps])
    assert (result.verdict, result.match) == ("certified", None)
