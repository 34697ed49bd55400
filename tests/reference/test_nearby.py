import pywt
from flint import fmpq

from wavecert import properties
from wavecert.reference.nearby import Estimate, bank_near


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
