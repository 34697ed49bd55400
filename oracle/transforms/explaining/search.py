"""From a printed output to the readings that fit it, or else the nearest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy

from ....reference.errors import InputError
from ....reference.transform.modes import MODES
from ...model.explanation import Agreement, Nearest, Reading
from ...model.printed_output import PrintedOutput
from ..schemes.enclosure import Array, peak
from .agreement import agreement_of
from .candidates import Setting
from .chance import MOST_RIVALS, evidence, is_significant, most_evidence, require_variety, too_few_digits
from .confirming import CAUSES, Causes, Comparison
from .differences import nearest_ladder, nearest_of
from .ladders import LadderCandidate, ladder_candidates
from .layouts import Arrangement, arrangements
from .readings import reading_of, reading_of_ladder
from .screening import Proposal, exact_proposals, proposals, up_to_scale
from .wavelets import NAMES, filters_of, has_short_tables, is_symmetric

# The default of PyWavelets and MATLAB comes first, and then that of most other programs.
USUAL_MODES = tuple(dict.fromkeys(["symmetric", "periodization", *MODES]))
RIVALRY = 4  # bits of oddness within which another wavelet is as likely as the plainest
CROWD = 500  # proposals, which take seconds to confirm
SAME = 1e-12  # relative to the signal: two readings give the same numbers


class _Fitting(NamedTuple):
    reading: Reading
    oddness: float
    expected: Array
    is_significant: bool


def search(
    output: PrintedOutput, wavelets: Sequence[str], modes: Sequence[str]
) -> tuple[tuple[Reading, ...], Nearest | None]:
    """The readings that fit, the plainest first, and the nearest if there are none."""
    orders = arrangements(output)
    require_variety(output)
    settings = [each for order in orders for each in _settings(order, wavelets, modes)]
    ladders = [each for order in orders for each in ladder_candidates(order, wavelets, modes)]
    if not settings and not ladders:
        raise InputError(
            "the lengths of the bands are impossible for these wavelets and modes: search without naming them"
        )
    tried = len({(each.wavelet, each.mode) for each in settings}) or 1
    # With so few digits, thousands of transforms may round to the output. Only an exact one would tell.
    is_scant = not is_significant(most_evidence(orders[0]), 0, tried)
    proposed = (exact_proposals if is_scant else proposals)(settings) if settings else []
    proposed = _without_needless_dmey(proposed)
    if len(proposed) > CROWD:  # the plainest may show at once that the digits are too few
        _grouped(_fitting([each for each in proposed if each.oddness <= RIVALRY / 2], tried), output)
    fitting = [*_fitting_ladders(ladders), *_fitting(proposed, tried)]
    if is_scant and not fitting:
        raise too_few_digits("so few may agree with a transform by chance")
    if fitting:
        fitting.sort(key=lambda each: (not each.reading.as_pywavelets, each.oddness))
        if not any(each.is_significant for each in fitting):
            raise too_few_digits(f"{_examples(fitting)} would fit, but so few digits may agree by chance")
        return _grouped(fitting, output), None
    nearest = _nearest(proposed, ladders, tried)
    if settings and nearest.kind == "unrelated" and (candidate := up_to_scale(settings)):
        scaled = nearest_of(Comparison(candidate), reading_of(candidate, None), tried)
        nearest = scaled if scaled.kind == "scale" else nearest
    return (), nearest


def _settings(arrangement: Arrangement, wavelets: Sequence[str], modes: Sequence[str]) -> Iterator[Setting]:
    for name, is_reversed in product((each for each in NAMES if each in wavelets), (False, True)):
        length = filters_of(name).length
        own = [
            Setting(arrangement, name, length, is_reversed, mode, layout)
            for mode in USUAL_MODES
            for layout in arrangement.layouts_for(length, mode)
            if mode in modes or (layout.undecimated and "periodic" in modes)
        ]
        yield from sorted(own, key=lambda each: each.wraps)


def _without_needless_dmey(proposed: Sequence[Proposal]) -> list[Proposal]:
    """On a smooth signal, the wide error of its table would let it stand in for any plainer reading."""
    others = [each for each in proposed if each.candidates[0].setting.wavelet != "dmey"]
    return [
        each
        for each in proposed
        if each.candidates[0].setting.wavelet != "dmey"
        or not any(x.oddness < each.oddness and x.loss + x.oddness < each.loss + each.oddness for x in others)
    ]


def _fitting(proposed: Sequence[Proposal], tried: int) -> list[_Fitting]:
    """The plainest fit of each setting, among those that need no more causes than the best does."""
    fits: list[tuple[Comparison, Causes]] = []
    for proposal in proposed:
        for comparison in map(Comparison, proposal.candidates):
            if comparison.causes is not None:
                fits.append((comparison, comparison.causes))
                if not comparison.causes:
                    break
    least = min((CAUSES.index(causes) for _, causes in fits), default=0)
    plainest: dict[object, tuple[Comparison, Causes]] = {}
    for comparison, causes in sorted(fits, key=lambda each: _rank(*each)):
        setting = comparison.candidate.setting
        order = setting.reversed and not is_symmetric(setting.wavelet)
        if causes == CAUSES[least]:
            key = setting.arrangement, setting.wavelet, setting.mode, setting.layout, order
            plainest.setdefault(key, (comparison, causes))
    return [_confirmed(comparison, causes, tried) for comparison, causes in plainest.values()]


def _rank(comparison: Comparison, causes: Causes) -> tuple[float, bool, int, int]:
    """Where the taps are short, sym2 goes before db2, which has the same exact filters."""
    setting = comparison.candidate.setting
    is_unlikely = "taps" in causes and not has_short_tables(setting.wavelet)
    return (
        comparison.candidate.oddness,
        is_unlikely,
        NAMES.index(setting.wavelet),
        USUAL_MODES.index(setting.mode),
    )


def _confirmed(comparison: Comparison, causes: Causes, tried: int) -> _Fitting:
    candidate = comparison.candidate
    signal = candidate.setting.arrangement.signal.values
    are_exact = (comparison.errors <= SAME * peak(signal)) & (comparison.found != 0)
    bits = evidence(signal, comparison.found, comparison.tolerances(causes), are_exact)
    is_sure = is_significant(bits, candidate.oddness, tried)
    return _Fitting(
        reading_of(candidate, agreement_of(comparison, causes)),
        candidate.oddness,
        comparison.expected,
        is_sure,
    )


def _fitting_ladders(ladders: Sequence[LadderCandidate]) -> Iterator[_Fitting]:
    tried = len({(each.name, each.scheme.mode) for each in ladders})
    for ladder in ladders:
        if not ladder.loss:
            found, bits = ladder.found, most_evidence(ladder.arrangement)
            is_sure = is_significant(bits, ladder.oddness, tried)
            yield _Fitting(reading_of_ladder(ladder, Agreement(None)), ladder.oddness, found, is_sure)


def _grouped(fitting: Sequence[_Fitting], output: PrintedOutput) -> tuple[Reading, ...]:
    """The readings, in groups that give the same numbers. Many rival wavelets are an InputError."""
    groups: list[Array] = []
    readings, tolerance = [], SAME * peak(output.signal.values)
    for each in fitting:
        values = numpy.sort(each.expected)  # an exchange changes their order
        group = next((i for i, other in enumerate(groups) if peak(values - other) <= tolerance), len(groups))
        groups += [values] * (group == len(groups))
        readings.append(replace(each.reading, group=group))
    close = [
        x for x, each in zip(readings, fitting, strict=True) if each.oddness <= fitting[0].oddness + RIVALRY
    ]
    if len({x.wavelet for x in close} - {x.wavelet for x in close if not x.group}) > MOST_RIVALS:
        raise too_few_digits(
            f"{_examples(fitting)} would fit, and differ only in digits that are not printed"
        )
    return tuple(readings)


def _examples(fitting: Sequence[_Fitting]) -> str:
    names = list(dict.fromkeys(each.reading.wavelet for each in fitting))
    return ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)


def _nearest(proposed: Sequence[Proposal], ladders: Sequence[LadderCandidate], tried: int) -> Nearest:
    every: list[Proposal | LadderCandidate] = [*ladders, *proposed]
    best = min(every, key=lambda each: each.loss + each.oddness)
    if isinstance(best, LadderCandidate):
        return nearest_ladder(best, reading_of_ladder(best, None))
    return nearest_of(Comparison(best.candidates[0]), reading_of(best.candidates[0], None), tried)
