"""What a bank is used for: transforms, function values, duals and time-frequency windows."""

from .discrete import dwt, dwt2, idwt, idwt2, wavedec, wavedec2, waverec, waverec2
from .duals import decomposition_sequences, dual_functions, euler_frobenius, interpolatory_wavelet
from .dyadic import GridFunction, dyadic_values
from .modes import MODES
from .pyramid import decompose, reconstruct
from .quotient import Quotient
from .windows import admissibility, integral_transform, window

__all__ = [
    "MODES",
    "GridFunction",
    "Quotient",
    "admissibility",
    "decompose",
    "decomposition_sequences",
    "dual_functions",
    "dwt",
    "dwt2",
    "dyadic_values",
    "euler_frobenius",
    "idwt",
    "idwt2",
    "integral_transform",
    "interpolatory_wavelet",
    "reconstruct",
    "wavedec",
    "wavedec2",
    "waverec",
    "waverec2",
    "window",
]
