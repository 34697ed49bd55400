"""How a finite signal is continued past its ends, in PyWavelets' nine modes."""

from collections.abc import Callable, Sequence
from typing import Any

from ..errors import InputError

# Samples need only + and -, and products with integers: numbers will do, and so will rows of an array.
Samples = Sequence[Any]


def _symmetric(x: Samples, i: int) -> Any:
    place = i % (2 * len(x))
    return x[place] if place < len(x) else x[2 * len(x) - 1 - place]


def _antisymmetric(x: Samples, i: int) -> Any:
    return -_symmetric(x, i) if i // len(x) % 2 else _symmetric(x, i)


def _reflect(x: Samples, i: int) -> Any:
    place = i % (2 * len(x) - 2)
    return x[place] if place < len(x) else x[2 * len(x) - 2 - place]


def _antireflect(x: Samples, i: int) -> Any:
    # Two point reflections make a translation, so the signal drifts.
    turns, place = divmod(i, 2 * len(x) - 2)
    drift = (x[-1] - x[0]) * (2 * turns)
    return drift + (x[place] if place < len(x) else x[-1] * 2 - x[2 * len(x) - 2 - place])


def _smooth(x: Samples, i: int) -> Any:
    if len(x) == 1:
        return x[0]
    return x[0] + (x[1] - x[0]) * i if i < 0 else x[-1] + (x[-1] - x[-2]) * (i - len(x) + 1)


def _periodic(x: Samples, i: int) -> Any:
    return x[i % len(x)]


_OUTSIDE: dict[str, Callable[[Samples, int], Any]] = {
    "zero": lambda x, i: x[0] * 0,
    "constant": lambda x, i: x[0 if i < 0 else -1],
    "symmetric": _symmetric,
    "periodic": _periodic,
    "smooth": _smooth,
    "periodization": _periodic,
    "reflect": _reflect,
    "antisymmetric": _antisymmetric,
    "antireflect": _antireflect,
}
MODES = tuple(_OUTSIDE)


def require_mode(mode: str, known: Sequence[str] = MODES) -> str:
    if mode not in known:
        raise InputError(f"unknown mode {str(mode)[:60]!r}: choose from {', '.join(known)}")
    return mode


def shortest_signal(mode: str) -> int:
    """A mirror through the end samples needs two of them."""
    return 2 if require_mode(mode) in ("reflect", "antireflect") else 1


def extended(signal: Samples, mode: str, start: int, stop: int, dilation: int = 2) -> list[Any]:
    """The samples `start` to `stop - 1` of the continued signal.

    Periodization first repeats the last sample, until the dilation divides the length.
    """
    if len(signal) < shortest_signal(mode):
        raise InputError(
            f"mode {mode} needs at least {shortest_signal(mode)} samples, and there are {len(signal)}"
        )
    if mode == "periodization":
        signal = [*signal, *[signal[-1]] * (-len(signal) % dilation)]
    outside, size = _OUTSIDE[mode], len(signal)
    margins = range(start, min(stop, 0)), range(max(start, size), stop)
    if mode in ("zero", "constant"):
        before, after = ([outside(signal, each.start)] * len(each) for each in margins)
    else:
        before, after = ([outside(signal, i) for i in each] for each in margins)
    return [*before, *signal[max(start, 0) : max(stop, 0)], *after]
