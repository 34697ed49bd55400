import pytest
import pywt
from flint import fmpq

from support.strangers import lifted
from wavecert import properties
from wavecert.reference.nearby import Estimate, bank_near
from wavecert.reference.two_channel import witness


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
