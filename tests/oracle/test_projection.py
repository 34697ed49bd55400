"""The box that a search finds near two-channel numbers, and the facts that the kernel draws from it."""

from contextlib import suppress

import pytest
import pywt
from flint import fmpq

from support.strangers import lifted
from wavecert import properties
from wavecert.oracle.kernel import ProposalError
from wavecert.oracle.kernel.kinds.two_channel.masks import bank_and_masks
from wavecert.oracle.search.scalar.cofactors import box_around
from wavecert.oracle.search.scalar.projection import Estimate, masks_near
from wavecert.reference.two_channel import witness


def bank_near(estimates, bits, symmetric=False):
    """The bank that the kernel takes from the box that the search finds."""
    masks = masks_near(estimates, bits, symmetric)
    box = masks and box_around(masks, bits)
    with suppress(ProposalError):
        return box and bank_and_masks(box, bits)[0]
    return None


def estimate(taps, zeros, first=0):
    rounded = {k: fmpq(round(tap * 2**0.5 * 10**8), 10**8) for k, tap in enumerate(taps, first)}
    return Estimate(rounded, dict.fromkeys(rounded, fmpq(1, 10**8)), zeros)


def distance(bank, side, taps):
    mask = bank.sides[side][0][0, 0]
    return max(abs(float(mask[k]) / 2**0.5 - tap) for k, tap in zip(sorted(mask.terms), taps, strict=True))


def test_all_its_zeros_lead_back_to_a_daubechies_filter():
    taps = pywt.Wavelet("db5").rec_lo
    bank = bank_near([estimate(taps, 5)], 128)
    assert distance(bank, 0, taps) < 1e-15
    assert properties.orthogonality(bank).residual < 1e-35
    assert properties.vanishing_moments(bank, 5)


def test_a_symmetric_pair():
    wavelet = pywt.Wavelet("bior4.4")
    taps = [[tap for tap in each if tap] for each in (wavelet.rec_lo, wavelet.dec_lo)]
    bank = bank_near([estimate(taps[0], 4, 1), estimate(taps[1], 4)], 128, symmetric=True)
    assert max(distance(bank, side, taps[side]) for side in (0, 1)) < 1e-12
    assert properties.symmetry(bank)
    assert properties.perfect_reconstruction(bank)


def test_nothing_is_proved_where_nothing_is():
    assert bank_near([estimate(pywt.Wavelet("db3").rec_lo, 4)], 128) is None
    assert bank_near([estimate([3, 1, 4, 1], 0)], 128) is None


@pytest.mark.parametrize("update", [[0.3, 0.7], [0.1, 0.2, 0.3, 0.4], [0.1, 0.2, 0.3, 0.1, 0.1, 0.2]])
def test_a_pair_without_symmetry_solves_every_lag(update):
    synthesis, analysis = ([float(x) / 2**0.5 for x in mask] for mask in lifted([0.1, 0.3, 0.4, 0.2], update))
    masks = [estimate(taps, 0, -(len(taps) // 2)) for taps in (synthesis, analysis)]
    assert properties.biorthogonality(bank_near(masks, 128)).residual < 1e-35


def test_masks_that_never_meet_are_no_pair():
    assert bank_near([estimate([0.5, 0.6, 0.2], 0), estimate([0.3, 0.9, 0.4], 0, 10)], 128) is None


@pytest.mark.parametrize(
    ("zeros", "orthogonal", "known", "expected"),
    [(1, True, 0, 0), (2, True, 0, 2), (2, False, 0, 0), (2, True, 3, 3), (4, True, 3, 4), (4, True, 2, 2)],
)
def test_only_the_even_moments_below_twice_the_zeros_come_free(zeros, orthogonal, known, expected):
    facts = witness("theorem", "", (zeros, zeros), orthogonal=orthogonal, scaling_moments=known)
    assert facts.orders["scaling_moments"] == (expected,)


DB3 = pywt.Wavelet("db3").rec_lo
TENT, TENT_DUAL = ([x / 2**0.5 for x in mask] for mask in ([0.5, 1, 0.5], [-0.25, 0.5, 1.5, 0.5, -0.25]))
# The dual after a lifting step that keeps one zero at pi, and no symmetry.
LOPSIDED = [x / 2**0.5 for x in (-0.125, 0.25, 1.5, 0.75, -0.375)]


@pytest.mark.parametrize(
    ("masks", "symmetric"),
    [
        *(([estimate(DB3, zeros)], False) for zeros in range(4)),
        ([estimate(DB3, 2, first=-3)], False),
        ([estimate(TENT, 2, 1), estimate(TENT_DUAL, 2)], True),
        ([estimate(TENT, 0, 1), estimate(TENT_DUAL, 0)], True),
        ([estimate(TENT, 2, -1), estimate(LOPSIDED, 1, -2)], False),
        ([estimate(LOPSIDED, 1, 4), estimate(TENT, 0, 5)], False),
        ([estimate(TENT, 0, 1), estimate(LOPSIDED, 0)], False),
    ],
)
def test_the_witness_promises_only_what_the_equations_force(masks, symmetric):
    """The taps are moved off the solution, so an equation that is not imposed fails by about 1e-9."""
    moved = [
        Estimate(
            {k: x + fmpq((k + 7) ** 3 % 11, 10**9) for k, x in each.taps.items()}, each.leeway, each.zeros
        )
        for each in masks
    ]
    bank = bank_near(moved, 128, symmetric)
    facts = bank.witness
    assert {"biorthogonality", "perfect_reconstruction"} <= facts.holds
    assert ("orthogonality" in facts.holds) == (len(masks) == 1)
    assert ("symmetry" in facts.holds) == symmetric
    assert facts.orders["approximation_order"] == (masks[0].zeros, masks[-1].zeros)
    for name in facts.holds:
        assert getattr(properties, name)(bank).residual < 1e-30, name
    for name, orders in facts.orders.items():
        assert getattr(properties, name)(bank, orders), name
    for side, each in zip(bank.sides, masks, strict=False):
        taps = [float(x) for _, x in sorted(side[0][0, 0].terms.items())]
        assert taps == pytest.approx([float(x) for x in each.taps.values()], abs=1e-7)


def test_a_lowpass_with_the_sum_minus_two_is_not_called_normalised():
    negated = [-tap for tap in DB3]
    assert bank_near([estimate(negated, 2)], 128) is None
    assert "normalisation" not in bank_near([estimate(negated, 0)], 128).witness.holds


def test_masks_that_do_not_overlap_are_no_pair():
    assert bank_near([estimate(TENT, 0), estimate(TENT_DUAL, 0, 8)], 128) is None
    assert bank_near([estimate(TENT, 0, 8), estimate(TENT_DUAL, 0)], 128) is None
