"""Chooses the yardstick of each operation, for one wavelet in one mode, by what impulses have shown."""

from collections import deque
from dataclasses import replace

from ....reference.transform.boundary_rows import BOUNDARY
from ...model.conformance import TransformVerdict
from ..operations import TRANSFORMS
from ..schemes.banks import Pair, distance
from ..schemes.boundary import Boundary
from ..schemes.convention_text import standard
from ..schemes.decimated import Decimated
from ..schemes.enclosure import Array
from .conventions import FORWARD, RequiredConvention, observed
from .integer_yardsticks import integer_yardsticks, ladder_advice
from .lenses import UnusableError
from .probing import PERIODIC_MODES, Probes
from .stationary_yardsticks import stationary_yardstick, undecimated_yardstick
from .subject import Subject
from .wavelet import StudiedWavelet, stationary_mode
from .yardstick import Refusal, Yardstick, filters_of, unanswered, with_recovered_taps

ORTHOGONAL = 1e-3  # how far the two sides of a bank may differ, if it is to have boundary rows


def yardsticks(subject: Subject, wavelet: StudiedWavelet) -> dict[str, Yardstick | Refusal]:
    """For each operation that the implementation is asked for in this mode."""
    ops = [op for op in subject.plan.offer.ops if op in TRANSFORMS]
    plain = [op for op in ops if not TRANSFORMS[op].is_stationary]
    found = integer_yardsticks(subject, wavelet, plain) or dict.fromkeys(plain, _of_filters(subject, wavelet))
    stationary = [op for op in ops if op not in plain]
    if stationary and subject.mode == stationary_mode(subject.plan):
        found |= dict.fromkeys(stationary, stationary_yardstick(subject, wavelet))
    return {op: found[op] for op in ops if op in found}


def _of_filters(subject: Subject, wavelet: StudiedWavelet) -> Yardstick | Refusal:
    mode, plan = subject.mode, subject.plan
    probes = wavelet.probes[mode]
    if refusal := unanswered(probes):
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
        return replace(undecimated_yardstick(subject, wavelet, probes), remark=remark)
    if is_undecimated:
        oddity = "convention", "it is undecimated, as the stationary transform is"
    elif probes.response.rounds:
        oddity = "precision", f"it rounds to integers{ladder_advice(subject)}"
    held = wavelet.conventions.get(mode) or RequiredConvention(standard(2, mode), {}, None)
    filters = filters_of(wavelet)
    exact = Decimated(held.convention, mode, filters.applied(held.convention), plan.precision)
    if mode == BOUNDARY:
        if distance(filters.analysis, filters.synthesis) > ORTHOGONAL:
            return Refusal(
                TransformVerdict.UNSUPPORTED, "only an orthogonal bank has orthonormal boundary rows"
            )
        exact = _with_boundary_rows(subject, exact, probes, wavelet.digits)
    as_found = None
    if held.own and FORWARD in held.objections and mode != BOUNDARY:
        own = Decimated(held.own, mode, filters.applied(held.own), plan.precision, infers=False)
        as_found = with_recovered_taps(wavelet, probes, RequiredConvention(held.own, {}, held.own), own)
    return replace(with_recovered_taps(wavelet, probes, held, exact), oddity=oddity, as_found=as_found)


def _with_boundary_rows(subject: Subject, inner: Decimated, probes: Probes, digits: int) -> Boundary:
    shown = probes.response.forward
    lens = replace(shown, answered=deque(maxlen=1)) if shown else None

    def analyse(signal: Array) -> Pair | None:
        try:
            return lens.analysed(signal) if lens else None
        except UnusableError:
            return None

    return Boundary(
        inner.convention, inner.mode, inner.filters, inner.precision, analyse=analyse, tolerance=10.0**-digits
    )
