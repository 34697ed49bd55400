"""What a bank is used for: transforms, function values, duals and time-frequency windows."""

from .adjoint import dwt_adjoint
from .completion import completed
from .correlation import autocorrelation
from .discrete import dwt, dwt2, idwt, idwt2, wavedec, wavedec2, waverec, waverec2
from .duals import decomposition_sequences, dual_functions, euler_frobenius, interpolatory_wavelet
from .dyadic import GridFunction, dyadic_values
from .edge_values import edge_values
from .functions import spline_functions, wavelet_series
from .integer import integer_wavedec, integer_waverec
from .integral import integral_transform, inverse_from_samples, inverse_integral_transform
from .modes import MODES
from .multidimensional import wavedecn, waverecn
from .packet_tree import packets
from .phase import linear_phase
from .pyramid import decompose, reconstruct
from .quotient import Quotient
from .undecimated import imodwt, iswt, modwt, swt
from .windows import admissibility, fourier_transform, window

__all__ = [
    "MODES",
    "GridFunction",
    "Quotient",
    "admissibility",
    "autocorrelation",
    "completed",
    "decompose",
    "decomposition_sequences",
    "dual_functions",
    "dwt",
    "dwt2",
    "dwt_adjoint",
    "dyadic_values",
    "edge_values",
    "euler_frobenius",
    "fourier_transform",
    "idwt",
    "idwt2",
    "imodwt",
    "integer_wavedec",
    "integer_waverec",
    "integral_transform",
    "interpolatory_wavelet",
    "inverse_from_samples",
    "inverse_integral_transform",
    "iswt",
    "linear_phase",
    "modwt",
    "packets",
    "reconstruct",
    "spline_functions",
    "swt",
    "wavedec",
    "wavedec2",
    "wavedecn",
    "wavelet_series",
    "waverec",
    "waverec2",
    "waverecn",
    "window",
]
