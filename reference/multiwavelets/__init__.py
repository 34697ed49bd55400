"""Multiwavelets: GHM, cardinal Hermite splines, and the orthonormal B-spline wavelets of Cho and Lai."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from .hermite import euler_frobenius, hermite_splines
    from .orthonormal_splines import ChoLai, cho_lai

__all__ = ["ChoLai", "cho_lai", "euler_frobenius", "hermite_splines"]

__getattr__ = lazy_names(
    __name__,
    {".hermite": ["euler_frobenius", "hermite_splines"], ".orthonormal_splines": ["ChoLai", "cho_lai"]},
)
