"""Proposes the convention behind a response, and refuses what is no convention. The trial then decides."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from math import log2

from flint import arb

from ....reference.algebra.rounding import BinaryFormat
from ...model.conformance import BandConvention, TransformConvention
from ..schemes.convention_text import described, standard
from .exact_transform import Filters, Pair, TransformModel
from .fitting import RESEMBLES, overlay
from .layout import is_complete, may_be_critical, shortfalls
from .probing import Response

# As powers of sqrt 2: orthonormal; averages; sums; and JPEG 2000's gains of 1 and 2, either way round.
NORMALISATIONS = ((0, 0), (-1, -1), (1, 1), (-1, 1), (1, -1))


@dataclass(frozen=True)
class RequiredConvention:
    """The convention that an implementation is held to, and for each operation why that is not its own."""

    convention: TransformConvention
    objections: Mapping[str, str]
    is_known: bool = True

    def amended(self, op: str, objection: str, convention: TransformConvention) -> "RequiredConvention":
        if convention == self.convention:
            return self
        return RequiredConvention(convention, {op: objection, **self.objections}, self.is_known)


def applied(filters: Filters, convention: TransformConvention) -> Filters:
    """PyWavelets' filters in the order, sign and scale of a convention."""

    def side(pair: Pair, power: int) -> Pair:
        gains = (band.sign * arb(2).sqrt() ** (power * band.scale) for band in convention.bands)
        lo, hi = (
            [tap * gain for tap in taps[:: -1 if convention.reversed else 1]]
            for taps, gain in zip(pair, gains, strict=True)
        )
        return lo, hi

    return Filters(side(filters.analysis, 1), side(filters.synthesis, -1))


def model_of(
    convention: TransformConvention, mode: str, filters: Filters, binary: BinaryFormat
) -> TransformModel:
    """The exact transform with PyWavelets' filters, put in this convention."""
    return TransformModel(convention, mode, applied(filters, convention), binary)


def observed(response: Response, filters: Filters) -> TransformConvention | None:
    """None unless the responses resemble these filters."""
    if not response.paddings:
        return None
    pairs = list(zip(response.analysis, filters.analysis, strict=True))
    plain, mirrored = ([overlay(found, taps[::step]) for found, taps in pairs] for step in (1, -1))
    distances = [max(each.distance for each in fit) for fit in (plain, mirrored)]
    if min(distances) > RESEMBLES:
        return None
    is_reversed = 2 * distances[1] + 1e-9 < distances[0]  # a symmetric bank fits both ways
    fit = mirrored if is_reversed else plain
    powers = [2 * log2(abs(each.gain)) if each.gain else 0 for each in fit]
    scales = min(
        NORMALISATIONS,
        key=lambda pair: sum(abs(a - b) for a, b in zip(pair, powers, strict=True)) + 0.1 * any(pair),
    )
    approx, detail = (
        BandConvention(each.start + filters.length - 1, padding, 1 if each.gain > 0 else -1, scale)
        for each, padding, scale in zip(fit, response.paddings, scales, strict=True)
    )
    return TransformConvention(
        filters.length, is_reversed, approx, detail, response.extra_samples, response.doubled
    )


def check_convention(own: TransformModel, has_inverse: bool) -> RequiredConvention:
    """The convention to require: its own, amended where it would not restore the signal."""
    held, mode = RequiredConvention(own.convention, {}), own.mode
    usual = standard(own.filters.length, mode)
    if (own.convention.approx.phase - own.convention.detail.phase) % 2:
        detail = replace(own.convention.detail, phase=own.convention.approx.phase)
        held = held.amended("dwt", "its bands are out of step", replace(own.convention, detail=detail))
    model = replace(own, convention=held.convention)
    if mode == "periodization":
        objection = "periodization must give half as many coefficients as samples, rounded up"
        held = held.amended(
            "dwt", objection, _with_bands(held.convention, lambda _, band: replace(band, padding=1))
        )
    elif not is_complete(model) and not (has_inverse and may_be_critical(model)):
        lacking = shortfalls(model)
        repaired = _with_bands(
            held.convention, lambda i, band: replace(band, padding=band.padding + lacking[i][1])
        )
        if any(late for late, _ in lacking):
            repaired = _placed_like(held.convention, usual)
        held = held.amended(
            "dwt", "it leaves out coefficients that are needed to restore the signal", repaired
        )
    if held.objections:
        return replace(held, convention=replace(held.convention, extra_samples=(0, 1)))
    even, odd = held.convention.extra_samples
    # Samples past the signal can be checked only where the plain synthesis gives them.
    most = own.filters.length if mode != "periodization" and is_complete(model) else 1
    if (mode == "periodization" and (even, odd) != (0, 1)) or not 0 <= min(even, odd) <= max(
        even, odd
    ) <= most:
        same_bands = all(band.padding % 2 == 0 for band in held.convention.bands)
        due = replace(held.convention, extra_samples=(1, 0) if same_bands else (0, 1))
        held = held.amended("idwt", "it does not return as many samples as the signal had", due)
    return held


def agreed(conventions: Mapping[str, RequiredConvention], plain: list[str]) -> dict[str, RequiredConvention]:
    """A wavelet has one order, sign and scale in all modes, and one phase and length in the `plain` ones."""
    result = dict(conventions)
    known = [mode for mode, held in conventions.items() if held.is_known]
    for modes, adopt in ((known, _signed_like), ([mode for mode in known if mode in plain], _placed_like)):
        if len(modes) < 2:
            continue
        usual = standard(result[modes[0]].convention.filter_length, "zero")
        votes = Counter[Hashable](adopt(usual, result[mode].convention) for mode in modes)
        candidates = (adopt(usual, result[mode].convention) for mode in modes)
        winner = max(candidates, key=lambda each: (votes[each], each == usual))
        for mode in modes:
            own = result[mode].convention
            op = "idwt" if adopt(own, winner).bands == own.bands and adopt is _placed_like else "dwt"
            objection = f"it departs from the convention of the other modes ({described(own, mode)})"
            result[mode] = result[mode].amended(op, objection, adopt(own, winner))
    return result


def _with_bands(
    convention: TransformConvention, change: Callable[[int, BandConvention], BandConvention]
) -> TransformConvention:
    return replace(convention, approx=change(0, convention.approx), detail=change(1, convention.detail))


def _signed_like(own: TransformConvention, other: TransformConvention) -> TransformConvention:
    signed = _with_bands(
        own, lambda i, band: replace(band, sign=other.bands[i].sign, scale=other.bands[i].scale)
    )
    return replace(signed, reversed=other.reversed)


def _placed_like(own: TransformConvention, other: TransformConvention) -> TransformConvention:
    return _signed_like(other, own)
