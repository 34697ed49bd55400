"""Tries an implementation on cases, and compares each reply with the one that is due."""

import math
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from flint import arb, fmpq

from ....reference.algebra.balls import midpoint, rational
from ..adapters.protocol import BREAKDOWNS, Abandoned, Failure, Implementation, Message, Unsupported
from .cases import FORWARD_OF, TransformCase
from .problems import Poser, Problem, rows_of


@dataclass(frozen=True)
class Mismatch:
    case: TransformCase
    problem: Problem
    kind: str
    message: str
    found: Message | None = None
    error: fmpq | None = None
    bound: fmpq | None = None


@dataclass
class Tally:
    compared: Counter[str] = field(default_factory=Counter)
    declined: Counter[str] = field(default_factory=Counter)
    abandoned: str | None = None
    shown: set[str] = field(default_factory=set)  # operations that were right on an irregular input


@dataclass(frozen=True)
class Outcomes:
    failed: list[Mismatch]
    passed: list[TransformCase]


@dataclass(frozen=True)
class Trial:
    """A `blind` trial does not know the convention, and so only looks for a reply."""

    implementation: Implementation
    wavelet: str
    poser: Poser
    blind: bool = False

    def request(self, op: str, problem: Problem) -> Message:
        return {"op": op, "wavelet": self.wavelet, "mode": self.poser.model.mode, **problem.inputs}

    def run(self, cases: Iterable[TransformCase], tally: Tally, until_failure: bool = False) -> Outcomes:
        """A breakdown ends the run, since each costs a new process or a timeout."""
        outcomes = Outcomes([], [])
        for case in cases:
            if (problem := self.poser.pose(case)) is None:
                continue
            try:
                mismatch = self._mismatch(case, problem)
            except Unsupported as why:
                tally.declined[str(why)] += 1
                continue
            except Abandoned as why:
                tally.abandoned = str(why)
                break
            tally.compared[case.op] += 1
            if mismatch is None:
                outcomes.passed.append(case)
                if case.is_irregular and case.size[0] > 1:
                    tally.shown.add(case.op)
                continue
            outcomes.failed.append(mismatch)
            if until_failure or mismatch.kind in BREAKDOWNS:
                break
        return outcomes

    def _mismatch(self, case: TransformCase, problem: Problem) -> Mismatch | None:
        try:
            found = self.implementation.ask(self.request(case.op, problem))
            mismatch = _not_finite(case, problem, found) if self.blind else compared(case, problem, found)
        except Failure as failure:
            mismatch = Mismatch(case, problem, failure.kind, str(failure))
        if mismatch and mismatch.kind in ("value", "length", "error") and case.op in FORWARD_OF:
            # An inverse is not told the signal's length, and so cannot decline one that its forward does.
            forward = replace(case, op=FORWARD_OF[case.op])
            if posed := self.poser.pose(forward):
                with suppress(Failure):
                    self.implementation.ask(self.request(forward.op, posed))
        return mismatch

    def first_failure(self, cases: Iterable[TransformCase]) -> Mismatch | None:
        return next(iter(self.run(cases, Tally(), until_failure=True).failed), None)


def _not_finite(case: TransformCase, problem: Problem, found: Message) -> Mismatch | None:
    if all(all(map(math.isfinite, row)) for _, row in rows_of(found)):
        return None
    return Mismatch(case, problem, "value", "its result is not finite", found)


def compared(case: TransformCase, problem: Problem, found: Message) -> Mismatch | None:
    """A reply is right if each of its numbers lies in the ball that is due."""
    if mismatch := _not_finite(case, problem, found):
        return mismatch
    outside: list[tuple[arb, float]] = []
    for (place, due), (other, row) in zip_longest(
        rows_of(problem.expected), rows_of(found), fillvalue=("", [])
    ):
        if (place, len(due)) != (other, len(row)):
            return Mismatch(case, problem, "length", "its result has the wrong length", found)
        if not all(map(arb.contains, due, map(arb, row))):
            outside += [
                (ball, value) for ball, value in zip(due, row, strict=True) if not ball.contains(arb(value))
            ]
    if not outside:
        return None
    ball, value = max(outside, key=lambda pair: abs(float(pair[0]) - pair[1]))
    error = abs(rational(value) - midpoint(ball))
    return Mismatch(case, problem, "value", "its values are wrong", found, error, midpoint(ball.rad()))
