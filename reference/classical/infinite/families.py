"""The catalogue rows of the infinite filters."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from flint import arb

from ... import two_channel
from ...algebra.balls import is_accurate, precision, raising_precision
from ...algebra.fields import Balls
from ...algebra.laurent import Laurent
from ...bank import FilterBank, Witness
from ...errors import InputError
from ...spec import Family, Parameter, Spec
from . import battle_lemarie, meyer

LENGTHS = range(7, 1025)
DEGREES = range(1, 16)
RAMPS = (7, 5, 3, 1)  # the first is the usual one
CENTRAL_TAPS = 6
RATIO_SLACK = 0.03

_TAPS = Parameter("taps", "how many taps around the centre are kept", LENGTHS, False)


@dataclass(frozen=True)
class _Infinite:
    """One symmetric filter."""

    title: str
    taps_from_centre: Callable[[int, int, int], list[arb]]
    degree: int  # of the spline, or of the ramp
    usual_length: int

    def cut(self, length: int, bits: int) -> FilterBank:
        """Where this many taps cannot lie evenly about the centre, the odd one comes last."""
        count = length // 2 + 1

        def attempt(working_bits: int) -> list[arb] | None:
            half = self.taps_from_centre(self.degree, count, working_bits)
            return half if all(is_accurate(tap, bits) for tap in half) else None

        half = raising_precision(attempt, bits + 64, f"enclose {self.title}")
        has_one_centre = self.degree % 2
        before = (length - has_one_centre) // 2
        taps = [*half[has_one_centre:][:before][::-1], *half[: length - before]]
        statement = f"{self.title} by quadrature with a proved error, cut to {length} of its taps"
        holds = frozenset({"symmetry"} if length % 2 == has_one_centre else ())
        lowpass = Laurent.from_list(Balls(bits + 64), taps)
        return two_channel.complete(lowpass).witnessed(Witness("quadrature", statement, holds))

    @cached_property
    def ratios(self) -> list[float]:
        with precision(64):
            return _log_ratios([float(tap) for tap in self.taps_from_centre(self.degree, CENTRAL_TAPS, 24)])


@lru_cache(maxsize=32)
def _meyer(ramp: int = RAMPS[0]) -> _Infinite:
    return _Infinite(f"Meyer's filter with a ramp of degree {ramp}", meyer.taps_from_centre, ramp, 61)


@lru_cache(maxsize=32)
def _battle_lemarie(degree: int) -> _Infinite:
    title = f"the Battle-Lemarie filter of degree {degree}"
    return _Infinite(title, battle_lemarie.taps_from_centre, degree, 9 * degree + 14)


def _log_ratios(taps: Sequence[float]) -> list[float]:
    return [math.log(abs(a / b)) for a, b in pairwise(taps) if a and b and 1e-9 < abs(a / b) < 1e9]


def _flaws(taps: Sequence[float], noise: float) -> list[int]:
    """The taps of the first half that differ from their mirror images."""
    half = range(len(taps) // 2)
    return [i for i in half if not math.isclose(taps[i], taps[-1 - i], rel_tol=1e-3, abs_tol=noise)]


def _lengths(taps: Sequence[float]) -> list[int]:
    """What a table was cut to: its own length, unless a lost or added tap has upset its symmetry."""
    size = len(taps)
    for noise in (0, 1e-5):
        fewest = min(len(_flaws(part, noise)) for part in (taps, taps[1:], taps[:-1]))
        places = [i for first in _flaws(taps, noise)[:1] for i in (first, size - 1 - first)]
        if (
            fewest
            and len(_flaws(taps, noise)) > 1
            and any(not _flaws([*taps[:i], *taps[i + 1 :]], noise) for i in places)
        ):
            return [size + 1, size - 1]
        if fewest <= 2:
            return [size]
    peak = max(range(size), key=lambda i: abs(taps[i]))
    return list(dict.fromkeys([size, size + 1, size - 1, 2 * max(peak, size - 1 - peak) + 1]))


def _family(
    name: str,
    summary: str,
    parameter: Parameter,
    examples: tuple[str, ...],
    members: Sequence[dict[str, Any]],
    filter_of: Callable[..., _Infinite],
    check: Callable[[dict[str, Any]], dict[str, Any]] = dict,
) -> Family:
    def construct(spec: Spec, bits: int) -> FilterBank:
        whole = filter_of(**{key: value for key, value in spec.values if key != "taps"})
        return whole.cut(spec.get("taps", whole.usual_length), bits)

    def deduced(taps: Sequence[float]) -> list[dict[str, Any]]:
        """By the ratios of neighbouring taps. No scale or shift changes them, and a slip only two."""
        largest = sorted(map(abs, taps))[-2 * CENTRAL_TAPS :]
        if len(taps) < LENGTHS[0] or sum(math.isclose(a, b, rel_tol=1e-3) for a, b in pairwise(largest)) < 2:
            return []
        found = [sign * ratio for ratio in _log_ratios(taps) for sign in (1, -1)]

        def mismatch(member: dict[str, Any]) -> float:
            gaps = (min((abs(x - ratio) for x in found), default=1) for ratio in filter_of(**member).ratios)
            return sum(sorted(gaps)[:3])

        near = [each for each in sorted(members, key=mismatch)[:2] if mismatch(each) < RATIO_SLACK]
        return [each | {"taps": length} for each in near for length in _lengths(taps) if length in LENGTHS]

    return Family(name, summary, (parameter, _TAPS), examples, construct, check=check, deduced=deduced)


def _check_ramp(values: dict[str, Any]) -> dict[str, Any]:
    if values.get("ramp", RAMPS[0]) not in RAMPS:
        raise InputError("a ramp has an odd degree: give 1, 3, 5 or 7")
    return {key: value for key, value in values.items() if (key, value) != ("ramp", RAMPS[0])}


BATTLE_LEMARIE = _family(
    "battle-lemarie",
    "The infinite filters of orthonormalised splines, cut to 9 degree + 14 taps unless told otherwise",
    Parameter("degree", "of the spline: 1 is linear, and 3 cubic", DEGREES),
    ("battle-lemarie3", "battle-lemarie1:taps=31"),
    [{"degree": degree} for degree in DEGREES],
    _battle_lemarie,
)

MEYER = _family(
    "meyer",
    "Meyer's infinite filter, cut to 61 taps unless told otherwise",
    Parameter(
        "ramp", "the odd degree of the polynomial in its transition band, by default 7", range(1, 8), False
    ),
    ("meyer", "meyer:ramp=3,taps=101"),
    [{"ramp": ramp} for ramp in RAMPS],
    _meyer,
    _check_ramp,
)


def is_truncation(spec: Spec) -> bool:
    return spec.family in (BATTLE_LEMARIE, MEYER)


def uncut(spec: Spec) -> Spec:
    """The same infinite filter, with no length stated."""
    return spec.family.spec(**{key: value for key, value in spec.values if key != "taps"})
