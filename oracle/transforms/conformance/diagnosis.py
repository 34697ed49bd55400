"""Says what the failures of one operation have in common, and names their cause where it is a known one."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy

from ....reference.transform.modes import MODES
from ..adapters.protocol import Abandoned, Unsupported
from ..operations import TRANSFORMS
from ..operations.nesting import leaves
from ..operations.sizes import Size
from ..schemes.boundary import Boundary
from ..schemes.convention_text import described, standard
from ..schemes.decimated import Decimated
from ..schemes.enclosure import peak
from ..schemes.integer import Integer
from ..schemes.linear import Linear
from ..schemes.precision import PRECISIONS
from ..schemes.scheme import Scheme
from ..schemes.undecimated import Undecimated
from .conventions import FORWARD, INVERSE
from .schedule import irregular_case
from .trial import Mismatch, Outcomes, Trial, compared, paired
from .yardstick import Yardstick

OF_NUMBERS = ("value", "length")
FEWEST_WITNESSES = 3  # failures that a cause must explain, unless they are all that were answered
MOST_WITNESSES = 24
ROUNDING_AT_MOST = 0.05  # of the results. The bound of a short format may be wider, and then explains nothing
LARGE_SAMPLE = 1000


def diagnosis(trial: Trial, yardstick: Yardstick, outcomes: Outcomes, smallest: Mismatch) -> tuple[str, str]:
    """The kind of the fault, and a text that holds for any wavelet."""
    scope = _scope(outcomes, smallest.case.size, trial.scheme.length)
    if smallest.kind not in OF_NUMBERS:
        shortest = [min(each.case.size.shape) for each in outcomes.failed]
        is_domain = smallest.kind == "error" and scope and max(shortest) < 2 * trial.scheme.length
        advice = "; to leave out short signals, decline them or give --min-length" * bool(is_domain)
        return smallest.kind, smallest.message + scope + advice
    if yardstick.oddity:
        return yardstick.oddity
    is_inverse = TRANSFORMS[smallest.case.op].is_inverse
    objection = yardstick.held and yardstick.held.objections.get(INVERSE if is_inverse else FORWARD)
    misfit = yardstick.misfit(is_inverse)
    witnesses = _witnesses(outcomes)
    kind, message = (
        _precision(trial, outcomes, witnesses, scope)
        or _cause(trial, yardstick, witnesses)
        or (smallest.kind, "")
    )
    if objection or (misfit and kind in OF_NUMBERS):
        return "convention" if objection else "taps", message or objection or misfit or ""
    return kind, message or (_symptom(trial, witnesses) or smallest.message) + scope


def _witnesses(outcomes: Outcomes) -> list[Mismatch]:
    """Wrong replies from small to large, of which any explanation must account for all."""
    failed = [each for each in outcomes.failed if each.kind in OF_NUMBERS and each.found is not None]
    failed = [each for each in failed if each.case.is_irregular] or failed
    if (
        len(failed) < FEWEST_WITNESSES
        and outcomes.passed
        and max((x.case.size.rank[0] for x in failed), default=0) < 8
    ):
        return []
    return failed[:: -(-len(failed) // MOST_WITNESSES) or 1]


def _precision(
    trial: Trial, outcomes: Outcomes, witnesses: list[Mismatch], scope: str
) -> tuple[str, str] | None:
    """The format whose rounding explains all errors, if there is one."""
    scheme = trial.scheme
    if (
        not isinstance(scheme, Linear)
        or not (own := scheme.precision.binary)
        or not witnesses
        or trial.is_blind
    ):
        return None
    if sum(case.is_irregular for case in outcomes.passed) >= len(outcomes.failed):
        return None  # rounding is everywhere. This is a fault of some sizes that happens to be small
    bands = [band for each in witnesses for band in _wrong(each)]
    if max((peak(errors) for *_, errors in bands), default=0) > ROUNDING_AT_MOST * max(
        (peak(values) for _, values, _ in bands), default=0
    ):
        return None
    # Of the short formats, the one with fewer bits comes first, since the other holds its numbers too.
    for name, other in sorted(PRECISIONS.items(), key=lambda each: (each[1].is_short, each[1].digits)):
        if not other.binary or other.binary.bits >= own.bits:
            continue
        if other.is_short:  # it would explain almost any small error, so the results must be numbers of it
            arrays = (array for each in witnesses for array in leaves(each.found))
            if not all(numpy.array_equal(other.stored(x), x) for x in arrays):
                continue
        special = [x for x in outcomes.failed if not (x.case.is_irregular or other.is_short)]
        if _explains(replace(trial, scheme=replace(scheme, precision=other)), witnesses + special):
            too_large = f"its errors{scope} are too large for {scheme.precision.name} precision"
            return "precision", f"{too_large}, and fit {name}: --precision {name} accepts them"
    return None


def _cause(trial: Trial, yardstick: Yardstick, witnesses: list[Mismatch]) -> tuple[str, str] | None:
    """A mistake that the operation knows, or another mode, if that gives all the wrong replies."""
    if not witnesses or trial.is_blind:
        return None
    operation = TRANSFORMS[witnesses[0].case.op]
    barred = {f"it has its {name}, and PyWavelets has not": x for name, x in operation.conventions.items()}
    for words, mistake in (*operation.mistakes.items(), *barred.items()):
        if _explains(replace(trial, change=mistake), witnesses):
            return witnesses[0].kind, words
    if _restores_signals(trial, witnesses[-1]):
        return "value", "it restores signals, but on other coefficients is not the mean over all shifts"
    for words, other in _other_modes(trial.scheme, yardstick):
        if _explains(replace(trial, scheme=other), witnesses):
            return "mode", f"it does what PyWavelets calls {words}"
    return None


def _restores_signals(trial: Trial, mismatch: Mismatch) -> bool:
    """Whether a stationary inverse is right on the coefficients of a signal."""
    operation = TRANSFORMS[mismatch.case.op]
    if not isinstance(trial.scheme, Undecimated) or not operation.is_inverse:
        return False
    if (problem := trial.pose(irregular_case(str(operation.forward), mismatch.case.size))) is None:
        return False
    bands = leaves(problem.expected)[:: -1 if trial.scheme.finest_first else 1]
    values = numpy.concatenate([band.middle.ravel() for band in bands])
    return bool(trial.run([mismatch.case._replace(values=values, is_irregular=False)]).passed)


def _other_modes(scheme: Scheme, yardstick: Yardstick) -> Iterator[tuple[str, Scheme]]:
    if isinstance(scheme, Integer):
        for mode in ("reflect", "constant", "periodization"):
            yield mode, replace(scheme, ends=mode)
    for each in (yardstick.as_found.scheme, scheme) if yardstick.as_found else (scheme,):
        if not isinstance(each, Decimated):
            continue
        convention, modes = each.convention, [mode for mode in MODES if mode != each.mode]
        if is_halved := max(band.padding for band in convention.bands) <= 1 < each.length - 1:
            modes.sort(key=lambda mode: mode != "periodization")  # which is periodic too, on even lengths
        for mode in modes:
            is_usual = convention.bands == standard(each.length, mode).bands and not convention.reversed
            words = mode if is_usual or not is_halved else f"{mode} ({described(convention, mode)})"
            yield words, Decimated(convention, mode, each.filters, each.precision)


def _explains(trial: Trial, witnesses: list[Mismatch]) -> bool:
    """Whether another trial would send the same inputs, and get the replies that failed."""
    explained = 0
    for case, problem, _, _, found in witnesses:
        try:
            other = trial.pose(case._replace(values=problem.values), is_stored=True)
        except (Unsupported, Abandoned):
            return False
        if other is not None:
            pairs = zip(leaves(other.inputs), leaves(problem.inputs), strict=True)
            if not all(numpy.array_equal(*pair) for pair in pairs) or compared(case, other, found or {}):
                return False
            explained += 1
    return 2 * explained > len(witnesses)


def _symptom(trial: Trial, witnesses: list[Mismatch]) -> str | None:
    """What all wrong replies look like, where that says more than that they are wrong."""
    symptoms: dict[str, Callable[[Trial, Mismatch], bool]] = {
        "it gives fewer levels than were asked for, and should decline": _has_too_few_levels,
        "it gives zeros where other values are due": _has_zeros,
        "it rounds otherwise than the ladder does": _is_off_by_rounding,
        "its boundary rows are not orthonormal": _is_wrong_in_boundary_rows,
    }
    fitting = (words for words, has in symptoms.items() if all(has(trial, each) for each in witnesses))
    return next(fitting, None) if witnesses else None


def _has_too_few_levels(trial: Trial, mismatch: Mismatch) -> bool:
    if "level" not in mismatch.problem.inputs or not mismatch.found:
        return False
    return all(len(mismatch.found[key]) < len(due) for key, due in mismatch.problem.expected.items())


def _wrong(mismatch: Mismatch) -> list[tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]]:
    """For each band: where it is wrong, its values, and their errors. Nothing if the shapes differ."""
    pairs = paired(mismatch.problem.expected, mismatch.found or {}) or []
    return [(~(abs(x - due.middle) <= due.radius), x, abs(x - due.middle)) for due, x in pairs]


def _has_zeros(trial: Trial, mismatch: Mismatch) -> bool:
    bands = _wrong(mismatch)
    return bool(bands) and not any(values[is_wrong].any() for is_wrong, values, _ in bands)


def _is_off_by_rounding(trial: Trial, mismatch: Mismatch) -> bool:
    bands, most = _wrong(mismatch), 2 * TRANSFORMS[mismatch.case.op].passes(mismatch.case.size) + 2
    return isinstance(trial.scheme, Integer) and bool(bands) and all((x <= most).all() for *_, x in bands)


def _is_wrong_in_boundary_rows(trial: Trial, mismatch: Mismatch) -> bool:
    scheme, size, bands = trial.scheme, mismatch.case.size, _wrong(mismatch)
    if not isinstance(scheme, Boundary) or not TRANSFORMS[mismatch.case.op].is_forward or not bands:
        return False
    if size.level > 1 or len(size.shape) > 1:
        return False
    cuts = scheme.edge_rows(size.shape[0]).cut
    return not any(numpy.delete(is_wrong, cut).any() for (is_wrong, *_), cut in zip(bands, cuts, strict=True))


def _scope(outcomes: Outcomes, smallest: Size, length: int) -> str:
    failed, passed = [each.case.size for each in outcomes.failed], [case.size for case in outcomes.passed]
    if not failed or not passed or outcomes.is_cut_short:
        return ""
    if min(peak(each.problem.values) for each in outcomes.failed) >= LARGE_SAMPLE:
        return " (seen only for large samples)"
    failed.append(smallest)
    shortest, narrowest = min(size.shape[0] for size in failed), min(max(size.shape) for size in failed)
    lowest = min(size.level for size in failed)
    traits: dict[str, Callable[[Size], bool]] = {
        f"at level {lowest} and deeper": lambda size: size.level >= lowest,
        f"for signals of length {shortest}": lambda size: size.shape == (shortest,),
        "for signals shorter than the filter": lambda size: min(size.shape) < length,
        "for odd lengths": lambda size: any(count % 2 for count in size.shape),
        "for even lengths": lambda size: not any(count % 2 for count in size.shape),
        "for images that are not square": lambda size: len(set(size.shape)) > 1,
        "for long signals": lambda size: (
            size.shape[0] >= max(shortest, 2 * length, 16) and len(size.shape) == 1
        ),
        f"with a side of {narrowest} or more": lambda size: (
            len(size.shape) > 1 and max(size.shape) >= max(narrowest, 16)
        ),
        "with a batch": lambda size: len(size.transformed) < len(size.shape),
        "for axes that are not in rising order": lambda size: list(size.axes) != sorted(size.axes),
        f"for signals of length {shortest} or {shortest + 1}": lambda size: (
            size.shape in ((shortest,), (shortest + 1,))
        ),
    }
    # The most telling trait is the rarest among the cases that passed.
    exceptions = {words: sum(map(has, passed)) for words, has in traits.items() if all(map(has, failed))}
    best = min(exceptions, key=exceptions.__getitem__, default=None)
    return f" (seen only {best})" if best and exceptions[best] < len(passed) else ""
