"""What people call a signal and its bands."""

import re
from typing import NamedTuple

_WORDS = {
    "approx": "a|ca|app|appr|approx|approximations?|lo|low|lowpass|lp|smooth|scaling|averages?|trend",
    "detail": "d|cd|det|details?|hi|high|highpass|hp|differences?",
    "coeffs": "c|coeffs?|coefs?|coefficients|wavedec",
    "signal": "x|s|sig|signal|data|input|samples|original",
    "lengths": "l|lengths",
    "level": "levels?",
}
# Percival and Walden's letters, which are labels only with a level, and waveslim's.
_NUMBERED = {"v": "approx", "s": "approx", "w": "detail"}
_FILLERS = re.compile(
    "the|my|of|at|pass|band|output|values?|array|vector|arr|coeffs?|coefs?|coefficients?|levels?"
)


class Label(NamedTuple):
    role: str  # a key of _WORDS
    level: int | None = None


def label_of(text: str) -> Label | None:
    """The meaning of a name such as `x`, `cD2` or "Detail coefficients (level 2)". None if it has none."""
    if len(text) > 60 or not re.fullmatch(r"[^\W\d][\w ()\[\]-]*", text := text.strip(" \t\"'$`")):
        return None
    words, digits = re.findall(r"[^\W\d_]+", text.lower()), re.findall("[0-9]+", text)
    level = int(digits[0]) if len(digits) == 1 else None
    telling = [word for word in words if not _FILLERS.fullmatch(word)] or words[-1:]
    if level is not None and len(telling) == 1 and telling[0] in _NUMBERED:
        return Label(_NUMBERED[telling[0]], level)
    roles = {next((x for x, names in _WORDS.items() if re.fullmatch(names, word)), None) for word in telling}
    role = roles.pop() if len(roles) == 1 else None
    if role is None or (digits and (level is None or role not in ("approx", "detail"))):
        return None
    return Label(role, level)
