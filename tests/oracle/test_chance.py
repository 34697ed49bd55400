"""Tables that solve the equations of their kind, and must still not pass."""

import numpy
import pytest

from support.certificates import two_sides
from support.multiwavelets import GHM_H, biorthogonal_bank, document, lattice_bank, printed
from support.tables import only
from wavecert.oracle import build


def test_a_scaling_mask_alone_is_not_its_own_witness():
    """The cubic B-spline with two taps exchanged refines some stable function."""
    assert only(document([["3/4", "1/2", "1/8", "1/2", "1/8"]], 2)).verdict == "undecided"


@pytest.mark.parametrize("zeros", [0, 1, 4])
def test_any_unit_vector_of_three_taps_is_orthogonal_in_three_bands(zeros):
    taps = ["0.588759913284", "0.559899133221", "0.582987757271", *"0" * zeros]
    assert "chance" in only(document([taps], 3)).reason


def test_one_prewavelet_twice():
    spec = "cardinal:order=2,dilation=4"
    filters = {name: each["taps"] for name, each in build(spec).to_dict()["filters"].items()}
    assert only({"q1": filters["q1"], "q2": filters["q2"]}, spec=spec).passed
    assert only({"q1": filters["q1"], "q2": filters["q1"]}, spec=spec).verdict == "undecided"


def test_a_matrix_lowpass_with_its_rows_exchanged_refines_nothing():
    assert only(document([printed(GHM_H[:, ::-1], 10)], 2)).verdict == "undecided"


def test_a_valid_pair_in_another_order_is_not_far_from_a_valid_one():
    result = only(two_sides(*(side[::-1] for side in biorthogonal_bank(2, 2, 1, 6)), 2))
    assert not result.passed
    assert result.min_distance < 1e-9


@pytest.mark.parametrize("seed", range(6))
def test_the_least_distance_of_three_noisy_lists_is_below_their_noise(seed):
    masks = lattice_bank(3, 1, 1, seed)[..., 0, 0]
    noisy = masks + numpy.random.default_rng(seed).uniform(-0.015, 0.015, masks.shape)
    result = only({f"h{n}": taps for n, taps in enumerate(printed(noisy, 8))})
    assert result.verdict in ("faulty", "undecided")
    assert (result.min_distance or 0) <= 0.015


def test_the_name_of_the_closed_form_excuses_no_unstable_basis():
    """The wavelet 1, -6, 10, -6, 1 plus its shift by 2 has a symbol that vanishes at i."""
    masks = [["1/2", "1", "1/2"], [f"{n}/1" for n in (1, -6, 11, -12, 11, -6, 1)]]
    result = only(document(masks, 2, spec="cardinal:order=2,wavelet=closed-form"))
    assert [fault.kind for fault in result.faults] == ["incomplete"]
    assert only(build("cardinal:order=2,dilation=4,wavelet=closed-form")).passed
