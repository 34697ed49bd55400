"""What a stable bank is used for: duals, decomposition, the pyramid algorithm and time-frequency windows."""

from .duals import decomposition_sequences, dual_functions, euler_frobenius, interpolatory_wavelet
from .pyramid import decompose, reconstruct
from .quotient import Quotient
from .windows import admissibility, integral_transform, window

__all__ = [
    "Quotient",
    "admissibility",
    "decompose",
    "decomposition_sequences",
    "dual_functions",
    "euler_frobenius",
    "integral_transform",
    "interpolatory_wavelet",
    "reconstruct",
    "window",
]
