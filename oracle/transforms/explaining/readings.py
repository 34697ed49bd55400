"""From a candidate to the reading that is reported."""

from dataclasses import replace

from ...model.conformance import TransformConvention
from ...model.explanation import Agreement, Call, Reading
from ..schemes.convention_text import described, standard
from ..schemes.undecimated import modwt_convention
from .calls import call_for
from .candidates import Candidate, Setting
from .ladders import LadderCandidate
from .layouts import Arrangement, Layout
from .wavelets import filters_of

# For each bank that a ladder rounds: the phase that puts the approximation on the even samples, and the sign
# and the power of sqrt 2 by which a ladder's detail differs from PyWavelets'. The 9/7 ladder lacks its gains.
_UNROUNDED = {"haar": (1, -1, 1), "bior2.2": (3, -1, 1)}


def reading_of(candidate: Candidate, agreement: Agreement | None) -> Reading:
    """With its description and its call."""
    setting, convention = candidate.setting, candidate.convention
    is_undecimated = setting.layout.undecimated
    usual = standard(setting.length, setting.mode)
    text = _undecimated_text(convention) if is_undecimated else described(convention, setting.mode)
    return Reading(
        setting.wavelet,
        setting.mode,
        convention,
        "undecimated" if is_undecimated else "decimated",
        setting.arrangement.exchanged,
        _with_exchange(text, setting.arrangement),
        convention == usual and not setting.arrangement.exchanged,
        call_for(candidate),
        agreement,
    )


def reading_of_ladder(ladder: LadderCandidate, agreement: Agreement | None) -> Reading:
    """Its call is the same transform without the rounding, where PyWavelets has that."""
    # A ladder's `constant` is not PyWavelets', which a scheme says if it is not told that mode.
    arrangement, scheme = ladder.arrangement, replace(ladder.scheme, mode="")
    text = _with_exchange(scheme.description, arrangement)
    return Reading(
        ladder.wavelet,
        ladder.scheme.mode,
        None,
        "integer",
        arrangement.exchanged,
        text,
        False,
        _unrounded_call(ladder),
        agreement,
        ladder.name,
    )


def _unrounded_call(ladder: LadderCandidate) -> Call | None:
    if ladder.wavelet not in _UNROUNDED:
        return None
    scheme, (phase, sign, power) = ladder.scheme, _UNROUNDED[ladder.wavelet]
    wraps, doubling = scheme.mode == "periodization", 2 * scheme.ladder.bit_shift
    layout = Layout((1, 1) if wraps else (1 - scheme.start, scheme.start))
    length = filters_of(ladder.wavelet).length
    setting = Setting(
        ladder.arrangement, ladder.wavelet, length, False, scheme.mode if wraps else "reflect", layout
    )
    phases = phase + scheme.start, phase - scheme.start
    gains = (1, doubling - 1), (sign * scheme.sign, doubling + power)
    return call_for(setting.candidate(phases, gains), reproduces=False)


def _undecimated_text(convention: TransformConvention) -> str:
    """Unlike the scheme's own text, it says nothing of other signals."""
    length = convention.filter_length
    if convention == modwt_convention(length):
        return "undecimated, as Percival and Walden's MODWT"
    is_usual = convention == standard(length, "periodization")
    return "undecimated, " + ("as PyWavelets' swt" if is_usual else described(convention, "periodization"))


def _with_exchange(text: str, arrangement: Arrangement) -> str:
    if not arrangement.exchanged:
        return text
    own = "approx and detail exchanged" if arrangement.level == 1 else "bands from the finest to the coarsest"
    return own if text == "as PyWavelets" else f"{text}; {own}"
