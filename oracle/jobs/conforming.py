"""`conform`: from an implementation to its report."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ...reference.algebra.rounding import DOUBLE, SINGLE
from ...reference.errors import InputError, whole_number
from ...reference.transform.modes import MODES, require_mode
from ..base.choices import choose
from ..base.picking import Names, picked
from ..base.terminal import with_progress
from ..baseline import FilePath, open_baseline
from ..model.conformance import TransformResult
from ..transforms.adapters import TIMEOUT, connect
from ..transforms.adapters.protocol import Failure, quoted
from ..transforms.conformance.exact_transform import BALLS
from ..transforms.conformance.search import can_search
from ..transforms.conformance.verdict import ModeJudge
from ..transforms.conformance.wavelet import USUAL_DIGITS, Subject, studied
from .conformance import Conformance

EXAMPLES = 12
MOST_EXAMPLES = 100_000
_PRECISIONS = {"double": DOUBLE, "single": SINGLE}


def conform(
    implementation: Any = None,
    inverse: Callable[..., Any] | None = None,
    *,
    library: str | None = None,
    command: str | Sequence[str] | None = None,
    wavelet: Names = None,
    mode: Names = None,
    precision: str | None = None,
    convention: str = "any",
    digits: int | None = None,
    examples: int | None = None,
    timeout: float = TIMEOUT,
    baseline: FilePath | None = None,
    update_baseline: bool = False,
    progress: bool = False,
) -> Conformance:
    """Compare an implementation of the wavelet transform with exact results, for each wavelet and mode.

    The `implementation` is a function `dwt(signal, wavelet, mode)`, perhaps with an `inverse`; an object with
    such functions, named as in PyWavelets; or a function from a request to its reply. Or name a `library`, or
    a `command` that speaks the protocol.

    `wavelet` and `mode` pick among those that it offers. `convention="pywt"` allows only PyWavelets'. The
    taps must be right to `digits` places. `examples` is the length of the search, and 0 runs the fixed suite
    alone. With a `baseline`, the report is true unless something is new, worse or missing; `update_baseline`
    records it.

    >>> conform(library="pywt", wavelet="db2", mode="smooth").results[0].verdict.value
    'conforms'
    """
    is_strict = choose("convention", convention, {"any": False, "pywt": True})
    digits = None if digits is None else whole_number("digits", digits, 1, 16)
    count = _examples(examples)
    wavelets, modes = picked("wavelet", wavelet), [require_mode(each) for each in picked("mode", mode)]
    if precision is not None:
        choose("precision", precision, _PRECISIONS)
    compared = open_baseline("conform", baseline, update_baseline)
    with connect(implementation, inverse, library=library, command=command, timeout=timeout) as connected:
        try:
            offer = connected.describe()
        except Failure as failure:
            report = Conformance((), findings=(f"asked to describe itself, {failure}",))
            return replace(report, baseline=compared(report, report.to_dict))
        precision = precision or offer.precision
        wavelets, modes = _chosen("wavelet", wavelets, offer.wavelets), _chosen("mode", modes, offer.modes)
        findings = [
            f"it offers the mode {quoted(each)}, which is none of PyWavelets' names, and was not tested"
            for each in modes
            if each not in MODES
        ]
        subject = Subject(
            connected,
            offer.ops,
            _PRECISIONS[precision],
            is_strict,
            digits,
            count,
            sweeps=examples != 0,
            wavelets=offer.wavelets or wavelets,
            modes=[each for each in offer.modes or modes if each in MODES],
        )
        pending = with_progress(wavelets, "Testing") if progress else wavelets
        results = tuple(result for name in pending for result in _results(subject, name, modes))
    digits = digits or USUAL_DIGITS[subject.binary]
    report = Conformance(results, offer.release, precision, convention, digits, count, tuple(findings))
    return replace(report, baseline=compared(report, report.to_dict))


def _results(subject: Subject, name: str, modes: list[str]) -> list[TransformResult]:
    with BALLS.working():
        wavelet = studied(subject, name)
        return [ModeJudge(subject, wavelet, mode).result() for mode in modes if mode in subject.modes]


def _examples(given: int | None) -> int:
    if given is None:
        return EXAMPLES if can_search() else 0
    if whole_number("examples", given, 0, MOST_EXAMPLES) and not can_search():
        raise InputError(
            "the search needs Hypothesis: install the extra wavecert[testing], or give --examples 0"
        )
    return given


def _chosen(what: str, asked: list[str], offered: Sequence[str]) -> list[str]:
    if not asked and not offered:
        raise InputError(
            f"the implementation lists no {what}s: name them with --{what}, or {what}= in Python"
        )
    for name in asked:
        if offered and name not in offered:
            some = ", ".join(offered[:9]) + f" and {len(offered) - 9} more" * (len(offered) > 9)
            raise InputError(f"the implementation offers no {what} {quoted(name)}: it has {some}")
    return asked or list(offered)
