"""`certify` on banks with M bands or matrix taps that are in no catalogue."""

import numpy
import pytest

from support.multiwavelets import (
    CL_G,
    CL_H,
    GHM_G,
    GHM_H,
    THREE_BAND,
    biorthogonal_bank,
    document,
    lattice_bank,
    printed,
    rotation,
)
from wavecert.oracle import build, certify


def result_of(source, **options):
    (result,) = certify(source, **options).results
    return result


def squeezed(masks):
    return masks[..., 0, 0] if masks.shape[-1] == 1 else masks


SHAPES = [(3, 1, 1, 1), (3, 1, 3, 1), (4, 1, 3, 2), (5, 1, 2, 1), (2, 2, 2, 1), (2, 3, 1, 3), (3, 2, 1, 2)]


@pytest.mark.parametrize(("dilation", "size", "degree", "rank"), SHAPES)
@pytest.mark.parametrize("decimals", [5, 12])
def test_a_rounded_bank_is_certified_and_one_slip_in_it_is_named(dilation, size, degree, rank, decimals):
    masks = squeezed(lattice_bank(dilation, size, degree, decimals, rank))
    result = result_of(document(printed(masks, decimals), dilation))
    assert (result.verdict, result.match) == ("certified", None)
    assert result.max_error <= 10.0**-decimals * 1.01
    assert all(result.properties[name] for name in ("paraunitarity", "normalisation", "approximation_order"))
    place = numpy.unravel_index(numpy.abs(masks[1]).argmax(), masks[1].shape)
    right = masks[1][place]
    masks[1][place] += 0.02
    (fault,) = result_of(document(printed(masks, decimals), dilation)).faults
    assert (fault.filter, fault.index) == ("q1", place)
    assert float(fault.expected) == pytest.approx(right, abs=5 * 10.0**-decimals)


@pytest.mark.parametrize("bands", [3, 4])
def test_plain_lists_are_seen_to_be_one_bank(bands):
    masks = squeezed(lattice_bank(bands, 1, 2, 7))
    for source in (masks, printed(masks[::-1] * bands**0.5, 8), printed(masks[:, ::-1] / bands**0.5, 8)):
        assert result_of(source).verdict == "certified"
    masks[0, 2] *= -1
    assert [(fault.index, fault.kind) for fault in result_of(masks).faults] == [((2,), "sign")]


def test_sum_rules_are_proved_with_the_bank():
    result = result_of(printed(THREE_BAND, 10))
    assert (result.verdict, result.properties["approximation_order"].details) == (
        "certified",
        {"order": 2, "sharp": True},
    )
    # Two levels of db3 make a four-band bank with three sum rules.
    pywt = pytest.importorskip("pywt")
    pair = pywt.Wavelet("db3").filter_bank[2:]
    masks = [numpy.convolve(first, numpy.kron(second, [1, 0])[:-1]) for first in pair for second in pair]
    result = result_of(printed(masks, 11))
    assert result.verdict == "certified"
    assert result.properties["vanishing_moments"].details["order"] == 3


@pytest.mark.parametrize(
    "masks",
    [
        [CL_H, CL_G],
        [CL_H.transpose(0, 2, 1), CL_G.transpose(0, 2, 1)],
        [CL_H * 2**0.5],
        [rotation(numpy.pi / 4) @ GHM_H @ rotation(-numpy.pi / 4), GHM_G @ rotation(-numpy.pi / 4)],
    ],
)
def test_multiwavelets_of_the_literature(masks):
    for source in (document(masks, 2), document(printed(masks, 7), 2)):
        result = result_of(source)
        assert (result.verdict, result.match) == ("certified", None)
        assert result.properties["orthonormal_shifts"]


def sa4(t):
    """The family of Shen, Tan and Tham (2000). Each wavelet mask obeys the first sum rule too."""
    half = numpy.array([[[1, t], [1, -t]], [[t * t, t], [-t * t, t]]]) / (t * t + 1) / 2**0.5
    low = numpy.concatenate([half, half[::-1] * [[1, -1], [-1, 1]]])
    return low, numpy.array([(-1) ** (k + 1) * low[3 - k][:, ::-1] for k in range(4)])


def test_a_wavelet_mask_with_a_sum_rule_is_not_taken_for_a_dual():
    low, high = sa4(4 + 15**0.5)
    assert result_of({"H": low, "G": high}).properties["paraunitarity"]
    change = numpy.diag([1, 1.25])
    sides = [
        (x @ low @ numpy.linalg.inv(x), x @ high @ numpy.linalg.inv(x))
        for x in (change, numpy.linalg.inv(change))
    ]
    result = result_of([*sides[0], *sides[1]])
    assert (result.verdict, bool(result.properties["perfect_reconstruction"])) == ("certified", True)
    high[1, 0, 1] += 0.002
    assert [(x.filter, x.index) for x in result_of({"H": low, "G": high}).faults] == [("G", (1, 0, 1))]


@pytest.mark.parametrize("dilation", [3, 4])
def test_a_lone_lowpass_with_matrix_taps_shows_its_dilation(dilation):
    assert result_of(lattice_bank(dilation, 2, 1, 0)[0]).verdict == "certified"
    spec = f"hermite:n=2,r=2,dilation={dilation}"
    assert result_of(build(spec).arrays()["p"]).match.spec == spec


def test_exact_tables_need_no_tolerance():
    hadamard = [[0.5, 0.5, 0.5, 0.5], [0.5, 0.5, -0.5, -0.5], [0.5, -0.5, -0.5, 0.5], [0.5, -0.5, 0.5, -0.5]]
    for source in (printed(hadamard, 1), document([[1, 1, 1], [1, 0, -1], [1, -2, 1]], 3)):
        result = result_of(source)
        assert (result.verdict, result.max_error) == ("certified", 0)
    hadamard[2][1] = 0.5
    assert result_of(document(printed(hadamard, 1), 4)).verdict == "faulty"
    assert result_of(document([printed([0.58] * 3, 2)], 3)).verdict == "undecided"


def test_orthogonal_taps_alone_make_no_scaling_mask():
    twice = [[[2**-0.5, 0], [0, 2**-0.5]]] * 2
    for table in (document([twice], 2), document([printed([3**-0.5, 0] * 3, 8)], 3)):
        result = result_of(table)
        assert (result.verdict, result.properties["orthonormal_shifts"].status) == ("faulty", "refuted")
    assert result_of(document([[3, 1, 4]], 3)).verdict == "undecided"
    result = result_of(document([[1, 0, 0, 0, 1, 0, 0, 0, 1]], 3))
    assert [fault.kind for fault in result.faults] == ["not-orthonormal"]


@pytest.mark.parametrize(("noise", "verdict"), [(1e-7, "imprecise"), (0.05, "faulty")])
@pytest.mark.parametrize(("dilation", "size"), [(3, 1), (2, 2)])
def test_the_distance_to_any_valid_bank_is_bounded_on_both_sides(noise, verdict, dilation, size):
    masks = squeezed(lattice_bank(dilation, size, 2, 3))
    errors = numpy.random.default_rng(0).uniform(-noise, noise, masks.shape)
    result = result_of(document(printed(masks + errors, 12), dilation))
    assert result.verdict == verdict
    assert noise / 50 < result.min_distance <= numpy.abs(errors).max()
    assert result.min_distance <= (result.max_error or 1)
    assert verdict == "imprecise" or result.properties["paraunitarity"].status == "refuted"


@pytest.mark.parametrize("factor", [-1, 10, 1000, 0, 1.0001])
def test_a_gross_slip_hides_neither_the_scale_nor_the_places(factor):
    pair = pytest.importorskip("pywt").Wavelet("db2").filter_bank[2:]
    packet = numpy.array([numpy.convolve(a, numpy.kron(b, [1, 0])[:-1]) for a in pair for b in pair])
    for masks, dilation, name, place in (
        (packet, 4, "q2", (2, 4)),
        (THREE_BAND[None].copy(), 3, "p", (0, 1)),
    ):
        masks[place] *= factor
        result = result_of(document(printed(masks, 9), dilation))
        assert [(fault.filter, fault.index) for fault in result.faults] == [(name, place[1:])]


def test_a_row_that_is_moved_is_misaligned():
    masks = numpy.pad(squeezed(lattice_bank(3, 1, 2, 5)), [(0, 0), (0, 1)])
    masks[2] = numpy.roll(masks[2], 1)
    assert [fault.kind for fault in result_of(masks).faults] == ["alignment"]


@pytest.mark.parametrize(("dilation", "size"), [(2, 2), (3, 1)])
@pytest.mark.parametrize("channels", ["all", "lowpass"])
def test_biorthogonal_banks_bring_both_sides(dilation, size, channels):
    sides = [squeezed(x)[: None if channels == "all" else 1] for x in biorthogonal_bank(dilation, size, 2, 4)]

    def table(synthesis, analysis):
        names = ["lo", *(["hi"] if dilation == 2 else ["hi1", "hi2"])]
        filters = {
            f"{side}_{name}": {"offset": [0], "taps": printed(mask, 9)}
            for side, masks in (("rec", synthesis), ("dec", analysis[:, ::-1]))
            for name, mask in zip(names, masks, strict=False)
        }
        return document(synthesis, dilation) | {"filters": filters}

    result = result_of(table(*sides))
    assert result.verdict == "certified"
    assert result.properties["biorthogonality"]
    assert bool(result.properties["perfect_reconstruction"]) == (channels == "all")
    sides[0][0].flat[3] += 0.03
    result = result_of(table(*sides))
    assert result.verdict == "faulty"
    assert result.properties["biorthogonality"].status == "refuted"


def test_short_filters_that_fit_at_several_places_are_taken_where_they_are():
    taps = {"rec_lo": [1, 1, 1], "rec_hi1": [0, 3, 0], "rec_hi2": [0, 0, 3]}
    taps |= {"dec_lo": [3, 0, 0], "dec_hi1": [-1, 1, 0], "dec_hi2": [-1, 0, 1]}
    filters = {
        name: {"offset": [0], "taps": printed(numpy.array(x) / 3**0.5, 10)} for name, x in taps.items()
    }
    result = result_of(document([[1]], 3) | {"filters": filters})
    assert (result.verdict, bool(result.properties["perfect_reconstruction"])) == ("certified", True)


def test_sides_that_differ_in_a_few_taps_may_still_be_biorthogonal():
    synthesis, analysis = (squeezed(x) for x in biorthogonal_bank(9, 1, 0, 2))
    names = ["lo", *(f"hi{n}" for n in range(1, 9))]
    filters = {
        f"{side}_{name}": {"offset": [0], "taps": printed(mask, 9)}
        for side, masks in (("rec", synthesis), ("dec", analysis))
        for name, mask in zip(names, masks, strict=True)
    }
    assert result_of(document([[1]], 9) | {"filters": filters}).verdict == "certified"
