"""The sets of cases, by the name of their file. A module holds an operation and its inverse."""

from . import adjoint, boundary, dwt, dwt2, integer, modwt, packets, swt, wavedec, wavedec2, wavedecn

VECTOR_SETS = {
    "dwt": dwt.FORWARD,
    "idwt": dwt.INVERSE,
    "wavedec": wavedec.FORWARD,
    "waverec": wavedec.INVERSE,
    "dwt2": dwt2.FORWARD,
    "idwt2": dwt2.INVERSE,
    "wavedec2": wavedec2.FORWARD,
    "waverec2": wavedec2.INVERSE,
    "wavedecn": wavedecn.FORWARD,
    "waverecn": wavedecn.INVERSE,
    "swt": swt.FORWARD,
    "iswt": swt.INVERSE,
    "modwt": modwt.FORWARD,
    "imodwt": modwt.INVERSE,
    "packets": packets.FORWARD,
    "dwt_adjoint": adjoint.ADJOINT,
    "integer_wavedec": integer.FORWARD,
    "integer_waverec": integer.INVERSE,
    "integer_wavedec2": integer.IMAGE_FORWARD,
    "integer_waverec2": integer.IMAGE_INVERSE,
    "boundary_wavedec": boundary.FORWARD,
    "boundary_waverec": boundary.INVERSE,
}
