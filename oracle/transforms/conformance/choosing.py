"""Chooses the yardstick of each operation, for one wavelet in one mode, by what impulses have shown."""

from collections import deque
from dataclasses import replace

import numpy

from ....reference.transform.boundary_rows import BOUNDARY
from ...model.conformance import TransformConvention, TransformVerdict
from ..operations import TRANSFORMS
from ..operations.sizes import Size
from ..schemes.banks import Filters, Pair, distance, exact_filters
from ..schemes.boundary import Boundary
from ..schemes.convention_text import standard
from ..schemes.decimated import Decimated
from ..schemes.enclosure import Array
from ..schemes.linear import Linear
from ..schemes.undecimated import Undecimated, modwt_convention
from .conventions import FORWARD, RequiredConvention, observed
from .fitting import adopted
from .integer_yardsticks import integer_yardsticks, ladder_advice
from .lenses import Lens, UnusableError
from .probing import Probes
from .recovered_taps import RecoveredTaps
from .schedule import irregular_case
from .subject import Subject
from .trial import Trial, paired
from .wavelet import PERIODIC_MODES, StudiedWavelet, stationary_mode
from .yardstick import Refusal, Yardstick

ORTHOGONAL = 1e-3  # how far the two sides of a bank may differ, if it is to have boundary rows


def yardsticks(subject: Subject, wavelet: StudiedWavelet) -> dict[str, Yardstick | Refusal]:
    """For each operation that the implementation is asked for."""
    ops = [op for op in subject.plan.offer.ops if op in TRANSFORMS]
    plain = [op for op in ops if not TRANSFORMS[op].is_stationary]
    found = integer_yardsticks(subject, wavelet, plain) or dict.fromkeys(plain, _of_filters(subject, wavelet))
    if stationary := [op for op in ops if op not in plain]:
        found |= dict.fromkeys(stationary, _of_stationary(subject, wavelet))
    return {op: found[op] for op in ops}


def _unanswered(probes: Probes) -> Refusal | None:
    if probes.response.analysis or probes.failures:
        return None
    if probes.abandoned:
        return Refusal(TransformVerdict.UNDECIDED, f"not tested: {probes.abandoned}")
    # "There is no dwt" says less than why another operation declined.
    reasons = [*probes.declined.values()] or ["it has no forward transform that could show its convention"]
    return Refusal(TransformVerdict.UNSUPPORTED, reasons[-1] if len(set(reasons)) > 1 else reasons[0])


def _of_filters(subject: Subject, wavelet: StudiedWavelet) -> Yardstick | Refusal:
    mode, plan = subject.mode, subject.plan
    probes = wavelet.probes[mode]
    if refusal := _unanswered(probes):
        return refusal
    oddity = None
    is_undecimated = (
        probes.response.is_undecimated and wavelet.filters and observed(probes.response, wavelet.filters)
    )
    if is_undecimated and not plan.is_strict:
        if mode not in PERIODIC_MODES:
            reason = "it is undecimated, which is tested only in periodization"
            return Refusal(TransformVerdict.UNDECIDED, reason)
        remark = "its dwt is undecimated, and was held to the stationary transform"
        return replace(_undecimated(subject, wavelet, probes), remark=remark)
    if is_undecimated:
        oddity = "convention", "it is undecimated, as the stationary transform is"
    elif probes.response.rounds:
        oddity = "precision", f"it rounds to integers{ladder_advice(subject)}"
    held = wavelet.conventions.get(mode) or RequiredConvention(standard(2, mode), {}, None)
    filters = _filters_of(wavelet)
    exact = Decimated(held.convention, mode, filters.applied(held.convention), plan.precision)
    if mode == BOUNDARY:
        if distance(filters.analysis, filters.synthesis) > ORTHOGONAL:
            return Refusal(
                TransformVerdict.UNSUPPORTED, "only an orthogonal bank has orthonormal boundary rows"
            )
        exact = _with_boundary_rows(subject, exact, probes)
    as_found = None
    if held.own and FORWARD in held.objections and mode != BOUNDARY:
        own = Decimated(held.own, mode, filters.applied(held.own), plan.precision, infers=False)
        as_found = _recovered(wavelet, probes, RequiredConvention(held.own, {}, held.own), own)
    return replace(_recovered(wavelet, probes, held, exact), oddity=oddity, as_found=as_found)


def _filters_of(wavelet: StudiedWavelet) -> Filters:
    """Where none are known, Haar's serve to shape the requests."""
    filters = wavelet.filters or exact_filters("haar")
    assert filters is not None
    return filters


def _recovered(wavelet: StudiedWavelet, probes: Probes, held: RequiredConvention, exact: Linear) -> Yardstick:
    taps = RecoveredTaps(wavelet, probes.response, exact)
    own = replace(exact, filters=taps.filters)
    return Yardstick(own, probes, held, taps, exact, has_filters=wavelet.filters is not None)


def _with_boundary_rows(subject: Subject, inner: Decimated, probes: Probes) -> Boundary:
    shown = probes.response.forward
    lens = Lens(subject, shown.operation, answered=deque(maxlen=1)) if shown else None

    def analyse(signal: Array) -> Pair | None:
        try:
            return lens.analysed(signal) if lens else None
        except UnusableError:
            return None

    return Boundary(inner.convention, inner.mode, inner.filters, inner.precision, analyse=analyse)


def _of_stationary(subject: Subject, wavelet: StudiedWavelet) -> Yardstick | Refusal:
    if subject.plan.precision.binary is None:
        return Refusal(TransformVerdict.UNSUPPORTED, "no standard has a stationary integer transform")
    if subject.mode != (mode := stationary_mode(subject.plan)):
        return Refusal(TransformVerdict.UNSUPPORTED, f"it is tested only in {mode or 'periodization'}")
    return _unanswered(wavelet.stationary) or _undecimated(subject, wavelet, wavelet.stationary)


def _undecimated(subject: Subject, wavelet: StudiedWavelet, probes: Probes) -> Yardstick:
    filters, response, plan = _filters_of(wavelet), probes.response, subject.plan

    def scheme_of(convention: TransformConvention) -> Undecimated:
        is_own = convention == own and not plan.is_strict
        applied = filters.applied(convention)
        return Undecimated(
            convention, subject.mode, applied, plan.precision, finest_first=is_own and is_reversed
        )

    def is_undone(convention: TransformConvention) -> bool:
        scheme = scheme_of(convention)
        return adopted(response.synthesis, scheme, scheme.filters.synthesis) is not None

    own, is_reversed = observed(response, filters), response.finest_first
    usual, modwt = (
        replace(each, extra_samples=(0, 0))
        for each in (standard(filters.length, "periodization"), modwt_convention(filters.length))
    )
    held = RequiredConvention(own or usual, {}, own)
    if own and plan.is_strict:
        held = held.amended(
            FORWARD, f"its convention is not PyWavelets' ({scheme_of(own).description})", usual
        )
    elif own and not is_undone(own) and (other := next(filter(is_undone, (usual, modwt)), None)):
        objection = f"its inverse has another convention ({scheme_of(other).description})"
        held = held.amended(FORWARD, objection, other)
    yardstick = _recovered(wavelet, probes, held, scheme_of(held.convention))
    if own is None or held.objections or plan.is_strict or probes is not wavelet.stationary:
        return yardstick
    assert isinstance(yardstick.scheme, Undecimated)
    moved = _with_its_lag(subject, yardstick.scheme)
    return replace(yardstick, scheme=moved, exact=replace(moved, filters=scheme_of(own).filters))


def _with_its_lag(subject: Subject, scheme: Undecimated) -> Undecimated:
    """The scheme whose phases the second and third level follow, or else the one that was given."""
    length = 8 << max(scheme.length - 1, subject.plan.min_length - 1).bit_length()
    second, third = (irregular_case("swt", Size((length,), level)) for level in (2, 3))
    mismatch = Trial(subject, scheme).first_failure([second])
    if not (mismatch and mismatch.found and (pairs := paired(mismatch.problem.expected, mismatch.found))):
        return scheme
    due, found = pairs[1]  # the second level's detail, in either order of the bands
    likeness = numpy.fft.irfft(numpy.fft.rfft(due.middle) * numpy.fft.rfft(numpy.nan_to_num(found)).conj())
    lag = (int(likeness.argmax()) + length // 2) % length - length // 2
    for each in (replace(scheme, lag=lag, lag_repeats=repeats) for repeats in (False, True)):
        if lag and not Trial(subject, each).first_failure([second, third]):
            return each
    return scheme
