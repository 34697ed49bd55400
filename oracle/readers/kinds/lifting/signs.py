"""Where a text that is not parsed yet shows a ladder."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from .known import KNOWN, NINE_SEVEN

REACH = 1000  # characters, in which the weights must stand together
FRACTION_BITS = range(10, 32)
MOST_TOGETHER = 16
SURE = 3  # weights. One that has six right places counts half as much again

# By its first four places, cut or rounded: the rank of a weight, and its first six.
_DECIMALS = [
    {
        text[1:6]: (rank, (f"{x:.9f}"[1:8], f"{x:.6f}"[1:]))
        for rank, (role, x) in enumerate(known.weights.items())
        for text in (f"{x:.9f}", f"{x:.4f}")
        if not role.less_one
    }
    for known in KNOWN
]
_WEIGHT = re.compile(rf"\.(?:{'|'.join(key[1:] for each in _DECIMALS for key in each)})")
_ALPHA = re.compile(r"alpha\w*+[^\n,;.]{0,40}?[0-9]{4}")
_INTEGER = re.compile(r"[0-9]{3,10}")
_STEPS = re.compile(
    r"""predict(?:ion)?\w{0,12}["']?(?:\[[0-9]*\])?\s*[,:=][^\[{(\n]{0,100}[\[{(]\s*[-+]?[0-9.]""",
    re.IGNORECASE,
)
_CELL = re.compile(r"'(?:d'\s*,?\s*\[[-+ ]*[0-9.][^']{1,400}'p|p'\s*,?\s*\[[-+ ]*[0-9.][^']{1,400}'d)'")
_STAGE = re.compile(r"lift_type\W{1,4}(?:[1-4]|Lift|even|odd)")


def signs_in(text: str) -> Iterator[range]:
    """Weights of a known ladder near each other, or the words of a list of steps."""
    decimals, words = list(_WEIGHT.finditer(text)), text.lower()
    for weights in _DECIMALS:
        near = ((x.start(), *weights[x[0]]) for x in decimals if x[0] in weights)
        yield from _together(
            [(at, rank, SURE / 2 if text.startswith(six, at) else 1) for at, rank, six in near]
        )
    speaks_of_lifting = "lift" in words
    if speaks_of_lifting or "dwt" in words or "wavelet" in words or _ALPHA.search(words):
        known = _integers()
        if len(known.keys() & _INTEGER.findall(text)) > 2:
            found = [(x.start(), *known[x[0]]) for x in _INTEGER.finditer(text) if x[0] in known]
            for bits in {each[1] for each in found}:
                yield from _together([(at, step, 1) for at, own, step in found if own == bits])
    if "predict" in words and "update" in words:
        yield from (range(*x.span()) for x in _STEPS.finditer(text) if _has_an_update(text, x.start()))
    yield from (range(*each.span()) for each in (_CELL.finditer(text) if "'p'" in text else ()))
    yield from (range(*each.span()) for each in (_STAGE.finditer(text) if speaks_of_lifting else ()))


def _has_an_update(text: str, at: int) -> bool:
    return "update" in text[max(at - 400, 0) : at + 400].lower()


def _together(places: Sequence[tuple[int, int, float]]) -> Iterator[range]:
    """From the offsets of weights, in order, with their ranks and how much each counts."""
    for number, (start, _, _) in enumerate(places):
        near = [each for each in places[number : number + MOST_TOGETHER] if each[0] - start < REACH]
        if sum({rank: count for _, rank, count in near}.values()) >= SURE:
            yield range(start, near[-1][0] + 1)


@cache
def _integers() -> dict[str, tuple[int, int]]:
    """The fractional bits and the step of each weight in fixed point, rounded either way."""
    return {
        str(int(x * 2**bits) + up): (bits, role.step)
        for bits in FRACTION_BITS
        for role, x in NINE_SEVEN.weights.items()
        for up in (0, 1)
    }
