"""Conventions, in words and as PyWavelets has them."""

from collections.abc import Iterator
from dataclasses import replace

from ....reference.transform.boundary_rows import BOUNDARY
from ...model.conformance import BandConvention, TransformConvention

# As powers of sqrt 2: orthonormal; averages; sums; and JPEG 2000's gains of 1 and 2, either way round.
NORMALISATIONS = ((0, 0), (-1, -1), (1, 1), (-1, 1), (1, -1))


def standard(length: int, mode: str) -> TransformConvention:
    """PyWavelets' convention for filters of this length."""
    is_halved = mode in ("periodization", BOUNDARY)
    band = BandConvention(length // 2, 1) if is_halved else BandConvention(1, length - 1)
    return TransformConvention(length, False, band, band)


def scale_text(scale: int) -> str:
    """sqrt(2)^scale, in words."""
    return {-1: "1/sqrt(2)", 0: "1", 1: "sqrt(2)"}[scale]


def described(convention: TransformConvention, mode: str) -> str:
    """How it differs from PyWavelets'. F stands for the filter length, so that wavelets share a text."""
    usual = "inner rows as in PyWavelets' periodization" if mode == BOUNDARY else "as PyWavelets"
    return "; ".join(_differences(convention, mode)) or usual


def _differences(convention: TransformConvention, mode: str) -> Iterator[str]:
    size = convention.filter_length
    usual = standard(size, mode)
    if convention.reversed:
        yield "filters reversed"
    if mode == "periodic" and max(band.padding for band in convention.bands) <= 1 < usual.approx.padding:
        yield "one period of each band, as in PyWavelets' periodization"
    if convention.doubled:
        yield "length N, for the signal and its mirror image"
        usual = replace(usual, approx=replace(usual.approx, padding=convention.approx.padding))
    for approx, detail in zip(*(_band(each, usual.approx, size) for each in convention.bands), strict=True):
        if approx and approx == detail:
            yield approx
        else:
            yield from (f"{name} {text}" for name, text in (("approx", approx), ("detail", detail)) if text)
    even, odd = convention.extra_samples
    if (even, odd) != usual.extra_samples:
        yield f"the inverse returns {_plus('N', even)} samples for even N, and {_plus('N', odd)} for odd"


def _band(band: BandConvention, usual: BandConvention, size: int) -> list[str]:
    phase = f"phase {_in_terms_of(size, band.phase)}"
    padded = f"(N+{_in_terms_of(size, band.padding)})".replace("+-", "-") if band.padding else "N"
    return [
        phase * (band.phase != usual.phase),
        f"length floor({padded}/2)" * (band.padding != usual.padding),
        "negated" * (band.sign < 0),
        f"scaled by {scale_text(band.scale)}" * bool(band.scale),
    ]


def _in_terms_of(size: int, value: int) -> str:
    """The shortest way to write it from 0, F or F/2."""
    bases = [("", 0), ("F", size), ("F/2", size // 2)]
    name, base = min(bases, key=lambda each: max(abs(value - each[1]), 1))
    return _plus(name, value - base) if name else str(value)


def _plus(name: str, offset: int) -> str:
    return f"{name}{offset:+}" if offset else name
