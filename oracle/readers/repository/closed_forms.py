"""Tells from a text, without parsing it, where taps may be written as formulas."""

import re
from collections.abc import Iterator

from .words import follows_a_name_for_taps

REACH = 400  # characters that the formulas of one filter may take
LONGEST_LEAD = 60  # from a name to its first formula
FEWEST_SUMS = 6
FEWEST_QUOTIENTS = 3

_ROOT = r"[\w.:√\\]+(?: ?[({][^(){}]{1,12}[)}])?"
_THREE_MINUS = re.compile(rf"3(?<![\w.]3)(?:\.0*)?\w{{0,3}} ?- ?(?=[a-zA-Z_√\\]|1\.73)({_ROOT})")
_ROOT_OF_A_CONSTANT = re.compile(r"(?i:sqrt)\w{0,3}[ ({_]*(?:7|10|15)(?:\.0*)?(?![.0-9])")
_SUM = re.compile(r"[0-9.] ?[-+] ?(?:[0-9.]+ ?\* ?)?[a-zA-Z√\\]")
_QUOTIENT = re.compile(r"/ ?(?:[(0-9]|\w*\.?(?:sqrt|pow))|2(?:\.0*)? ?(?:\*\*|\^) ?\(?-")
_ANY_QUOTIENT = re.compile(r"/(?<=[0-9.)]/) ?(?:\(?[0-9]|\w*\.?(?:sqrt|pow))")
_NEGATIVE_POWER = re.compile(r"2(?:\*\*|\^)\(-")
_LIST = re.compile(r"(?:=|<-)[^=;\n]{0,40}?[\[{(]")
_FUNCTION = re.compile(r"\w*\.?(?:sqrt|pow)\w?")


def closed_forms(text: str) -> Iterator[range]:
    """The stretches with Daubechies' four taps, sums of one root, or quotients under a name for taps."""
    for found in _THREE_MINUS.finditer(text):
        around, root = text[max(found.start() - REACH, 0) : found.end() + REACH], re.escape(found[1])
        if all(re.search(rf"(?<![\w.]){x}(?:\.0*)?\w{{0,3}} ?\+ ?{root}", around) for x in "13"):
            yield range(max(found.start() - REACH, 0), found.end() + REACH)
    for place in _places_of(text, ("sqrt", "Sqrt", "SQRT")):
        # The taps of db3 and of coif1 have the denominator 16 sqrt 2, or 32.
        near = text[max(place - REACH, 0) : place + REACH] if _ROOT_OF_A_CONSTANT.match(text, place) else ""
        if len(_SUM.findall(near)) >= FEWEST_SUMS and ("32" in near or "16" in near):
            yield range(max(place - REACH, 0), place + REACH)
    lines = {
        text.rfind("\n", 0, x.start()) + 1
        for each in (_ANY_QUOTIENT, _NEGATIVE_POWER)
        for x in each.finditer(text)
    }
    for start in sorted(lines):
        line = text[start : start + REACH].partition("\n")[0]
        if "-" in line and len(_QUOTIENT.findall(line)) >= FEWEST_QUOTIENTS and _is_a_named_list(line):
            yield range(start, start + len(line))


def _places_of(text: str, words: tuple[str, ...]) -> Iterator[int]:
    return (found.start() for word in words if word in text for found in re.finditer(word, text))


def _is_a_named_list(line: str) -> bool:
    """Whether it gives a name for taps a list that has numbers, roots and single letters in it."""
    found = _LIST.search(line)
    if found is None or not follows_a_name_for_taps(line[: found.end()][-LONGEST_LEAD:]):
        return False
    return not re.search("[a-zA-Z_]{2}", _FUNCTION.sub("", re.split(r"[#%!]|//|/\*", line[found.end() :])[0]))
