"""What a bank is used for: transforms, function values, duals and time-frequency windows."""

from .adjoint import dwt_adjoint
from .discrete import dwt, dwt2, idwt, idwt2, wavedec, wavedec2, waverec, waverec2
from .duals import decomposition_sequences, dual_functions, euler_frobenius, interpolatory_wavelet
from .dyadic import GridFunction, dyadic_values
from .integer import integer_wavedec, integer_waverec
from .modes import MODES
from .multidimensional import wavedecn, waverecn
from .packet_tree import packets
from .pyramid import decompose, reconstruct
from .quotient import Quotient
from .undecimated import imodwt, iswt, modwt, swt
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
    "dwt_adjoint",
    "dyadic_values",
    "euler_frobenius",
    "idwt",
    "idwt2",
    "imodwt",
    "integer_wavedec",
    "integer_waverec",
    "integral_transform",
    "interpolatory_wavelet",
    "iswt",
    "modwt",
    "packets",
    "reconstruct",
    "swt",
    "wavedec",
    "wavedec2",
    "wavedecn",
    "waverec",
    "waverec2",
    "waverecn",
    "window",
]
