"""The yardstick of a transform that drops nothing."""

from dataclasses import replace

import numpy

from ...model.conformance import TransformConvention, TransformVerdict
from ..operations.operation import Operation
from ..operations.sizes import Size
from ..schemes.convention_text import standard
from ..schemes.undecimated import Undecimated, modwt_convention
from .conventions import FORWARD, RequiredConvention, observed
from .fitting import adopted
from .probing import Probes
from .schedule import irregular_case
from .subject import Subject
from .trial import Trial, paired
from .wavelet import StudiedWavelet
from .yardstick import Refusal, Yardstick, filters_of, unanswered, with_recovered_taps


def stationary_yardstick(subject: Subject, wavelet: StudiedWavelet) -> Yardstick | Refusal:
    """That of `swt` and `iswt`, in the one mode that they are tested in."""
    if subject.plan.precision.binary is None:
        return Refusal(TransformVerdict.UNSUPPORTED, "no standard has a stationary integer transform")
    return unanswered(wavelet.stationary) or undecimated_yardstick(subject, wavelet, wavelet.stationary)


def undecimated_yardstick(subject: Subject, wavelet: StudiedWavelet, probes: Probes) -> Yardstick:
    """In the convention that the impulses show, unless the inverse has a usual one that is another."""
    filters, response, plan = filters_of(wavelet), probes.response, subject.plan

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
    yardstick = with_recovered_taps(wavelet, probes, held, scheme_of(held.convention))
    scheme = yardstick.scheme
    assert isinstance(scheme, Undecimated)
    if own is None or not response.forward:
        return yardstick
    op = response.forward.operation
    if op.is_stationary and not held.objections and not plan.is_strict:
        scheme = _with_its_lag(subject, scheme)
    scheme = replace(scheme, takes_any_length=_takes_an_odd_length(subject, scheme, op))
    return replace(
        yardstick, scheme=scheme, exact=replace(scheme, filters=scheme_of(held.convention).filters)
    )


def _takes_an_odd_length(subject: Subject, scheme: Undecimated, operation: Operation) -> bool:
    """A library need not, and may show that by an error, a crash, or bands that it has made longer."""
    fragile = subject.implementation.fragile
    if operation.name in fragile:
        return False
    size = operation.sizes.of_line(4 * max(scheme.length, subject.plan.min_length) + 1)
    outcomes = Trial(subject, replace(scheme, takes_any_length=True)).run(
        [irregular_case(operation.name, size)]
    )
    if outcomes.failed and outcomes.is_cut_short:
        fragile.add(operation.name)
    return bool(outcomes.passed) or any(each.kind == "value" for each in outcomes.failed)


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
