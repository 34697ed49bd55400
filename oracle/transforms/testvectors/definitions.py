"""What a file says about itself, so that it can be used with no other document."""

COMMON = (
    "Every real number is a string. It parses to the double that is nearest to the exact value.",
    "Indices count from 0. Names, order, sign and phase are those of PyWavelets: an implementation with "
    "other conventions is not wrong, but must translate to these.",
)
OF_FILTERS = (
    "dec_lo and dec_hi analyse, and rec_lo and rec_hi synthesise, all by convolution. They are padded with "
    "zeros to one even length F, and a lowpass sums to sqrt(2).",
)
RELATIVE = (
    "A tap passes if |found - expected| <= tolerance * |expected|, with the tolerance of your precision."
)
ABSOLUTE = (
    "A case passes if the shapes agree and every |found - expected| <= tolerance, with the tolerance of your "
    "precision. That bounds the rounding error of direct sums in any order, with taps within 2 ulp.",
    "Where `required` is false, libraries differ for good reasons, and another answer is no fault.",
    "To pass shows nothing about other wavelets, lengths or signals.",
)

_FORWARD = (
    "dwt: for a signal x of N samples, continued to e as `modes` says, approx[k] is the sum over j of "
    "dec_lo[j] * e[2k + 1 - j], for k < floor((N + F - 1) / 2). detail takes dec_hi.",
    "In periodization the index is 2k + F/2 - j, for k < ceil(N / 2).",
)
_INVERSE = (
    "idwt: for bands of M coefficients, approx[k] * rec_lo[j] + detail[k] * rec_hi[j] is added to "
    "signal[2k + j + 2 - F], where that is one of its 2M + 2 - F samples.",
    "In periodization the signal has 2M samples, and the index is (2k + j + 1 - F/2) mod 2M.",
)
_BANDS = (
    "coeffs is [approx, [horizontal, vertical, diagonal]], each a list of rows. horizontal is the detail "
    "down the columns of the approximation along the rows, and vertical is the other way round."
)
OF_OPERATIONS = {
    "dwt": _FORWARD,
    "idwt": _INVERSE,
    "wavedec": (
        *_FORWARD,
        "wavedec: dwt is applied `level` times, each time to the last approx. coeffs is the last approx, and "
        "then the details from the last to the first.",
    ),
    "waverec": (
        *_INVERSE,
        "waverec: coeffs is an approx, and then details from coarse to fine. idwt is applied to each in "
        "turn. An approx that is one longer than its detail first loses its last sample.",
    ),
    "dwt2": (*_FORWARD, "dwt2: dwt is applied to every row and every column.", _BANDS),
    "idwt2": (*_INVERSE, "idwt2: idwt is applied to every column and every row.", _BANDS),
}

OF_MODES = {
    "zero": "e[i] = 0 outside the signal",
    "constant": "e[i] is the nearer end sample",
    "symmetric": "e[-1-i] = e[i] and e[N+i] = e[N-1-i], for all i",
    "periodic": "e[i] = x[i mod N]",
    "smooth": "e[-i] = x[0] + i (x[0] - x[1]) and e[N-1+i] = x[N-1] + i (x[N-1] - x[N-2]); constant if N = 1",
    "periodization": "if N is odd, x[N-1] is first repeated once; then periodic",
    "reflect": "e[-i] = e[i] and e[N-1+i] = e[N-1-i], for all i; N is at least 2",
    "antisymmetric": "e[-1-i] = -e[i] and e[N+i] = -e[N-1-i], for all i",
    "antireflect": "e[-i] = 2 x[0] - e[i] and e[N-1+i] = 2 x[N-1] - e[N-1-i], for all i; N is at least 2",
}
