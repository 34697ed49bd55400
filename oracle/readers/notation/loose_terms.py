"""Tells a garbled filter from a general formula, and lists the terms outside the equations that were read."""

import re

from ....reference.errors import InputError
from ..location import Location
from ..text import Text
from .markup import BREAK, SPACE
from .statements import COSINE, HALF_COSINE, HALF_WAVE, RELATION, WAVE
from .symbols import ANGLE, VARIABLE

MOST_STRAY_WORDS = 2  # one slip may cut a command in two
MOST_STRAY_LETTERS = 5
LONGEST_NAME = 30  # characters, with the spaces that its commands leave
ORDERS = frozenset("NMKLnmkp")

_CAUSE = "these terms are in no equation such as H(z) = ..."
_ENDS = f"\n{BREAK}{SPACE}"
_FORMULA = re.compile(rf"[^\s{_ENDS}](?:[^{_ENDS}]|(?<==)\n)*")
_Z = r"(?<![A-Za-z\\])[zZ](?![a-y])"
_TERM = re.compile(
    rf"(?:(?P<decimal>\.[0-9]{{3,20}})|[0-9)}}]|[0-9] ?[-+])[ *]{{0,4}}(?:{_Z}|{WAVE}|{COSINE})"
    rf"|[-+] {{0,4}}(?:{_Z}|{WAVE})|{_Z} ?[-+] ?[0-9]|{HALF_COSINE}"
)
_ARGUMENT = rf"\(\s{{0,9}}-?(?:[0-9]/?)?(?:{VARIABLE}|{ANGLE}|{WAVE})(?:[-+^/, ][^()]{{0,40}})?\)"
_CALL = re.compile(rf"(?<=[\w}}~*'])(?<!cos)(?<!cos\^.)(?<!sin\^.)\s{{0,9}}{_ARGUMENT}")
_FUNCTION = re.compile(
    rf"(?<![A-Za-z\\])(?:[A-Za-z]|\\[a-z]+(?<!cos))(?:_?\w|_\{{\w+\}})?(?<!cos)\s{{0,9}}{_ARGUMENT}"
)
# A product, a sum or a power of functions or polynomials, or a function at another point.
_COMPOUND = re.compile(
    rf"{_ARGUMENT}\s*(?:\|\s*\^|\^\S|[-+*/]\s*[^\s=]|\\cdot|~?\\?[A-Za-z]\S{{0,9}}\()"
    r"|\((?:-|[2-9]|1/)[z\\]|\(z\^|\+\s*\\pi|\(1\s*[-+]\s*z"
)
_KNOWN = re.compile(
    rf"{WAVE}|{HALF_WAVE}|\\[dt]?frac|\\?(?:sqrt|cos|sin)|\\cdot|\\times|{ANGLE}|[zZ](?![a-y])"
)
_GENERAL = re.compile(r"\\(?:sum|prod|int|[lc]?dots|binom|choose|exp|log|det|pi|pm|mp|infty)|\.\.\.|[…⋯Σ∑∏]")


def are_numbers(formula: str) -> bool:
    """Whether it has numbers, and no more letters than one slip leaves. An order or a function is no slip."""
    words = re.findall(r"[^\W\d_]+", _KNOWN.sub(" ", formula))
    if len(words) > MOST_STRAY_WORDS or sum(map(len, words)) > MOST_STRAY_LETTERS:
        return False
    are_names = len(words) > 1 and max(map(len, words)) == 1
    is_general = are_names or ORDERS & set(words) or _GENERAL.search(formula) or _FUNCTION.search(formula)
    return not is_general and len(re.findall("[0-9]|cos", formula)) > 1


def rest_of_formula(plain: str, start: int) -> str:
    """From this offset to the end of its line, or to the next equation or the prose in it."""
    found = _FORMULA.search(plain, start)
    return re.split(r"[,;]\s|\\\\| [a-z]{3,} ", found[0])[0] if found else ""


def list_loose_terms(plain: str, unread: str, text: Text, place: Location) -> None:
    """Those that are meant as taps are damaged, so that no partner passes. `unread` lacks the equations."""
    for formula in _FORMULA.finditer(unread):
        if not (terms := list(_TERM.finditer(_CALL.sub("", formula[0])))):
            continue
        start, line = formula.start(), text.line_at(formula.start())
        first = max(start - LONGEST_NAME, 0)
        is_a_tail = plain[first:start].rstrip(" ") != unread[first:start].rstrip(" ") and not re.search(
            rf"[{_ENDS}] *\Z", plain[first:start]
        )
        if any(each["decimal"] for each in terms) or _is_garbled(formula[0], is_a_tail):
            place.refuse("z", line, InputError(f"{_CAUSE}: correct what stands before them"))
        else:
            place.pass_over("z", line, _CAUSE)


def _is_garbled(formula: str, is_a_tail: bool) -> bool:
    """Whether numbers follow one name, or an equation that broke off. An identity has more on its left."""
    *sides, right = re.split(RELATION, formula)
    if sides:
        left = re.split(r"[,.;:]\s|[a-z]{2} ", sides[-1])[-1]
        if re.fullmatch(r"\s*[r-z]\s*", left):  # a change of the variable
            return False
        if all(left.count(x) == left.count(y) for x, y in ("()", "{}")) and _COMPOUND.search(left):
            return False
    elif call := _CALL.search(formula, 0, LONGEST_NAME):  # the sign of equality is lost
        right = formula[call.end() :].lstrip(" ,;")
    elif not is_a_tail:
        return False
    own = rest_of_formula(right, 0)
    return bool(_TERM.search(own)) and are_numbers(own)
