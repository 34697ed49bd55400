"""What all files say about themselves, so that each can be used with no other document."""

COMMON = (
    "Every real number is a string. It parses to the double that is nearest to the exact value.",
    "Indices count from 0. Unless it is said otherwise below, names, order, sign and phase are those of "
    "PyWavelets: an implementation with other conventions is not wrong, but must translate to these.",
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
)
OF_PRECISIONS = (
    "Where a case has no tolerance for your precision, skip it. half and bfloat16 are left out where they do "
    "not hold the numbers, or where the bound would say nothing.",
)
OF_CASES = (
    "Where `required` is false, libraries differ for good reasons, and another answer is no fault.",
    "To pass shows nothing about other wavelets, lengths or signals.",
)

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
