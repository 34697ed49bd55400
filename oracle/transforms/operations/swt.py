"""`swt`: the stationary transform or MODWT, nested as `wavedec` is, with N coefficients in every band."""

from dataclasses import replace

from . import sizes, wavedec

OPERATION = replace(
    wavedec.OPERATION, name="swt", sizes=sizes.STATIONARY, is_stationary=True, is_classic=False
)
