"""Proposes the convention behind a response, and refuses what is no convention. The trial then decides."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from math import log2

from ....reference.transform.boundary_rows import BOUNDARY
from ...model.conformance import BandConvention, TransformConvention
from ..schemes.banks import Filters
from ..schemes.convention_text import NORMALISATIONS, described, standard
from ..schemes.decimated import Decimated
from .fitting import RESEMBLES, overlay
from .probing import Response

FORWARD, INVERSE = "forward", "inverse"


@dataclass(frozen=True)
class RequiredConvention:
    """The convention that an implementation is held to, and for each direction why that is not its own."""

    convention: TransformConvention
    objections: Mapping[str, str]
    own: TransformConvention | None  # None if its responses show none

    def amended(self, side: str, objection: str, convention: TransformConvention) -> "RequiredConvention":
        if convention == self.convention:
            return self
        return RequiredConvention(convention, {side: objection, **self.objections}, self.own)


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


def check_convention(own: Decimated, may_be_critical: bool, is_told_length: bool) -> RequiredConvention:
    """The convention to require: its own, amended where it would not restore the signal."""
    held, mode = RequiredConvention(own.convention, {}, own.convention), own.mode
    usual = standard(own.length, mode)
    if (own.convention.approx.phase - own.convention.detail.phase) % 2:
        detail = replace(own.convention.detail, phase=own.convention.approx.phase)
        held = held.amended(FORWARD, "its bands are out of step", replace(own.convention, detail=detail))
    scheme = replace(own, convention=held.convention)
    if is_halved := mode in ("periodization", BOUNDARY):
        objection = f"{mode} must give half as many coefficients as samples, rounded up"
        held = held.amended(
            FORWARD, objection, _with_bands(held.convention, lambda _, band: replace(band, padding=1))
        )
    elif not scheme.is_complete and not (may_be_critical and scheme.may_be_critical):
        lacking = scheme.shortfalls
        repaired = _with_bands(
            held.convention, lambda i, band: replace(band, padding=band.padding + lacking[i][1])
        )
        if any(late for late, _ in lacking):
            repaired = _placed_like(held.convention, usual)
        held = held.amended(
            FORWARD, "it leaves out coefficients that are needed to restore the signal", repaired
        )
    if mode == BOUNDARY:
        unscaled = _with_bands(held.convention, lambda _, band: replace(band, scale=0))
        held = held.amended(FORWARD, "its rows are scaled, and so not orthonormal", unscaled)
    plain = (0, 0) if is_told_length else (0, 1)
    if held.objections:
        return replace(held, convention=replace(held.convention, extra_samples=plain))
    extra = held.convention.extra_samples
    # Samples past the signal can be checked only where the plain synthesis gives them.
    most = own.length if not is_halved and scheme.is_complete else 1
    if (is_halved and extra not in (plain, (0, 1))) or not 0 <= min(extra) <= max(extra) <= most:
        same_bands = all(band.padding % 2 == 0 for band in held.convention.bands) and not is_told_length
        due = replace(held.convention, extra_samples=(1, 0) if same_bands else plain)
        held = held.amended(INVERSE, "it does not return as many samples as the signal had", due)
    return held


def agreed(conventions: Mapping[str, RequiredConvention], plain: list[str]) -> dict[str, RequiredConvention]:
    """A wavelet has one order, sign and scale in all modes, and one phase and length in the `plain` ones."""
    result = dict(conventions)
    known = [mode for mode, held in conventions.items() if held.own]
    for modes, adopt in ((known, _signed_like), ([mode for mode in known if mode in plain], _placed_like)):
        if len(modes) < 2:
            continue
        usual = standard(result[modes[0]].convention.filter_length, "zero")
        votes = Counter[Hashable](adopt(usual, result[mode].convention) for mode in modes)
        candidates = (adopt(usual, result[mode].convention) for mode in modes)
        winner = max(candidates, key=lambda each: (votes[each], each == usual))
        for mode in modes:
            own = result[mode].convention
            side = INVERSE if adopt(own, winner).bands == own.bands and adopt is _placed_like else FORWARD
            objection = f"it departs from the convention of the other modes ({described(own, mode)})"
            result[mode] = result[mode].amended(side, objection, adopt(own, winner))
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
