"""PyWavelets 1.9.0 as named tests: its banks, and two of its transforms. Run it with pytest."""

from wavecert.oracle.testing import parametrize_banks, parametrize_transforms

KNOWN = {
    "sym*-precision": "the symlets have 10 to 14 right digits",
    "*[456].*-precision": "the pairs 4.4, 5.5 and 6.8 have 12 right digits",
    "*5.5-vanishing_moments": "the pair has 6 and 4, and says 5 and 5",
    "dmey-precision": "an infinite filter, cut short",
    "dmey-orthogonal": "an infinite filter, cut short",
}


@parametrize_banks(library="pywt", known_failures=KNOWN)
def test_bank(check):
    check()


@parametrize_transforms(library="pywt", wavelet=["haar", "db2"])
def test_transform(check):
    check()
