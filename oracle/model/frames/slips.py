"""The single slips after whose repair lists are nearly a frame.

Whatever its phases are, a frame has the sum of each channel's whole response over its decimation equal to an
impulse. That is cheap to solve for one number, and the full equations then choose among the few that fit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Literal

import numpy as np

from .readings import Floats, Lists, Pairing, Reading, readings_of

MOST_TAPS = 400
MENDED = 5e-3  # the largest misfit after a repair
FINALISTS = 24
MOST_GAIN = 100
MOST_COPIES = 4


@dataclass(frozen=True)
class Slip:
    """`places` has the list, the position and a sign for each number that it is about."""

    kind: Literal["value", "missing", "extra", "swapped", "gain"]
    places: tuple[tuple[int, int, int], ...]

    def undone(self, lists: Sequence[Sequence[Any]], value: Any) -> list[list[Any]]:
        """`value` is the right number, or the factor that the list lacks."""
        mended = list(map(list, lists))
        for number, at, sign in self.places:
            taps = mended[number]
            match self.kind:
                case "value":
                    taps[at] = value if sign > 0 else -value
                case "missing":
                    taps.insert(at, value)
                case "extra":
                    del taps[at]
                case "swapped":
                    taps[at : at + 2] = taps[at + 1], taps[at]
                case "gain":
                    taps[:] = (tap * value for tap in taps)
        return mended


@dataclass(frozen=True, eq=False)
class Repair:
    slip: Slip
    value: float
    lists: Lists
    reading: Reading


def repairs_of(lists: Lists) -> list[Repair]:
    """Those that leave a wavelet frame, from the best fit on."""
    if sum(map(len, lists.taps)) > MOST_TAPS:
        return []
    weightings = {tuple(min(each) / step for step in each) for each in lists.patterns()}
    trials = [x for each in sorted(weightings) for x in _trials(lists, each) if x[0] < MENDED]
    repairs: dict[tuple[float, ...], Repair] = {}
    for _, slip, value in sorted(trials, key=lambda each: each[0])[:FINALISTS]:
        mended = _mended(lists, slip, value)
        if _is_a_wavelet_frame(mended) and (fitting := [x for x in readings_of(mended) if x.misfit < MENDED]):
            key = (slip.kind == "gain", *np.concatenate(mended.taps).round(9))
            repairs.setdefault(key, Repair(slip, value, mended, fitting[0]))
    return sorted(repairs.values(), key=lambda each: (each.reading.redundancy, each.reading.misfit))


def _is_a_wavelet_frame(lists: Lists) -> bool:
    return all(each.any() for each in lists.taps) and sum(lists.constants) < 1.001 * max(lists.constants)


def _mended(lists: Lists, slip: Slip, value: float) -> Lists:
    taps, touched = lists.taps, {n for n, _, _ in slip.places}
    changed = slip.undone([x.tolist() if n in touched else () for n, x in enumerate(taps)], value)
    return replace(
        lists, taps=[np.array(new) if new else old for new, old in zip(changed, taps, strict=True)]
    )


def _slips(lists: Lists) -> Iterator[Slip]:
    copies: dict[float, list[tuple[int, int, int]]] = {}
    for n, taps in enumerate(lists.taps):
        if n >= len(lists.taps) - lists.count:  # that of a channel counts as its analysis filter's
            yield Slip("gain", ((n, 0, 1),))
        for at, tap in enumerate(taps.tolist()):
            copies.setdefault(abs(tap), []).append((n, at, 1 if tap > 0 else -1))
            yield Slip("value", ((n, at, 1),))
            if at + 1 < len(taps) and tap != taps[at + 1]:
                yield Slip("swapped", ((n, at, 1),))
    yield from (Slip("value", tuple(x)) for size, x in copies.items() if size and 1 < len(x) <= MOST_COPIES)
    for n, taps in enumerate(lists.taps if len(set(map(len, lists.taps))) > 1 else ()):
        yield from (Slip("missing", ((n, at, 1),)) for at in range(len(taps) + 1))
        yield from (Slip("extra", ((n, at, 1),)) for at in range(len(taps)) if len(taps) > 2)


def _trials(lists: Lists, weights: Sequence[float]) -> Iterator[tuple[float, Slip, float]]:
    """The misfit of each slip's best value."""
    count, reach = lists.count, lists.reach

    def whole(mended: Lists, pairing: Pairing, channels: Sequence[int]) -> Floats:
        return sum((weights[n] * mended.response(n, pairing) for n in channels), np.zeros(2 * reach + 1))

    def misfit(response: Floats) -> float:
        gain = abs(float(response[reach]))
        return float(np.linalg.norm(np.delete(response, reach))) / gain if gain else inf

    pairings = sorted(
        lists.pairings(), key=lambda x: (not x.is_as_given, misfit(whole(lists, x, range(count))))
    )
    for pairing in pairings[:4]:
        parts = [whole(lists, pairing, [n]) for n in range(count)]
        for slip in _slips(lists):
            touched = sorted({n % count for n, _, _ in slip.places})
            rest = sum(each for n, each in enumerate(parts) if n not in touched)
            if slip.kind in ("swapped", "extra"):
                yield misfit(rest + whole(_mended(lists, slip, 0), pairing, touched)), slip, 0.0
                continue
            size = float(np.abs(lists.taps[slip.places[0][0]]).max()) if slip.kind != "gain" else 1.0
            at_zero, up, down = (whole(_mended(lists, slip, x), pairing, touched) for x in (0, size, -size))
            terms = rest + at_zero, (up - down) / 2, (up + down) / 2 - at_zero
            for t in _least_at([np.delete(each, reach) for each in terms]):
                is_tight_gain = slip.kind == "gain" and not lists.form.has_two_sides
                if slip.kind != "gain" or 1 / MOST_GAIN < (t if is_tight_gain else abs(t)) < MOST_GAIN:
                    yield misfit(terms[0] + t * terms[1] + t * t * terms[2]), slip, t * size


def _least_at(terms: Sequence[Floats]) -> list[float]:
    """Where the norm of a + b t + c t^2 may be least. The centre of an odd filter has b = c = 0, and is 0."""
    a, b, c = terms
    bb, cc, noise = float(b @ b), float(c @ c), 1e-24 * float(a @ a + b @ b + c @ c)
    if cc <= noise + 1e-28:
        return [-float(a @ b) / bb if bb > noise + 1e-28 else 0.0]
    roots = np.roots([2 * cc, 3 * float(b @ c), bb + 2 * float(a @ c), float(a @ b)])
    return [float(x.real) for x in roots if abs(x.imag) < 1e-9]
