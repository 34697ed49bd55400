"""The operations of the protocol, one in each file."""

from . import (
    dwt,
    dwt2,
    dwt_adjoint,
    filters,
    idwt,
    idwt2,
    iswt,
    packets,
    swt,
    wavedec,
    wavedec2,
    wavedecn,
    waverec,
    waverec2,
    waverecn,
)
from .operation import Operation, Signature

FILTERS = filters.OPERATION
# In the order in which they are tried and reported.
TRANSFORMS: dict[str, Operation] = {
    each.name: each
    for each in (
        *(dwt.OPERATION, idwt.OPERATION, wavedec.OPERATION, waverec.OPERATION),
        *(dwt2.OPERATION, idwt2.OPERATION, wavedec2.OPERATION, waverec2.OPERATION),
        *(wavedecn.OPERATION, waverecn.OPERATION, swt.OPERATION, iswt.OPERATION),
        *(packets.OPERATION, dwt_adjoint.OPERATION),
    )
}
OPERATIONS: dict[str, Signature] = {**TRANSFORMS, FILTERS.name: FILTERS}
# A program is asked for these whether it lists them or not.
ASSUMED = dwt.OPERATION.name, idwt.OPERATION.name
