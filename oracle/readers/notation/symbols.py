"""The name on the left of an equation: a letter with its accent, its scripts and its argument."""

import re
from dataclasses import dataclass

from ..latex_columns import BRACES

ANGLE = r"(?:\\(?:omega|xi|theta)(?![a-z])|omega|xi|[ωξθw])"
VARIABLE = r"[zZ](?:_?[123₁₂₃]|_\{[123]\})?"

_GREEK = "alpha beta gamma delta epsilon lambda mu nu rho sigma tau phi varphi psi Phi Psi".replace(" ", "|")
WORD = rf"~?(?:\\(?:{_GREEK})|[A-Za-z]+|[\u0391-\u03c9])[~\u0303\u0302]?"
SUBSCRIPT = rf"(?:_?-?[0-9]+(?![.0-9])|₋?[₀-₉]+|_[A-Za-z]+[0-9]*|_{BRACES})"
MARK = (
    r"(?:\^\{?[(\[][-\w ]+[)\]]\}?|\^\{\s*[A-Za-z]{2,}\s*\}|\^\*|\^\{\*\}|')"  # a superscript, and no power
)
_NUMBERS = r"\s*-?[0-9]{1,4}\s*(?:,\s*-?[0-9]{1,4}\s*)*"
_ARGUMENT = (
    rf"\s{{0,8}}\(\s*(?:{VARIABLE}(?:\s*,\s*{VARIABLE})*|z\s*,\s*w|{ANGLE}"
    rf"|e\^[{{(]\s*[ij]\s*{ANGLE}\s*[}})])\s*\)"
    rf"|\({_NUMBERS}\)|(?:\[{_NUMBERS}\])+"
)
_SCRIPTS = rf"(?:(?!-){SUBSCRIPT}|{MARK}|\^\w|\^{BRACES}){{0,3}}"
SYMBOL = rf"(?P<word>{WORD})(?P<scripts>{_SCRIPTS})(?P<argument>{_ARGUMENT})?"

_SYMBOL = re.compile(SYMBOL)
_SCRIPT = re.compile(rf"(?P<above>{MARK}|\^\w|\^{BRACES})|{SUBSCRIPT}")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋", "0123456789-")
_DUAL_WORD = re.compile(r"(?<=^[A-Za-z])t$|tilde|dual")


@dataclass(frozen=True)
class Symbol:
    letter: str  # or a word
    is_dual: bool
    below: tuple[str, ...]
    above: tuple[str, ...]
    argument: str  # without its brackets and spaces

    @classmethod
    def of(cls, written: str) -> "Symbol | None":
        """None if the text is no name."""
        if (found := _SYMBOL.fullmatch(written.strip())) is None:
            return None
        below, above = list[str](), list[str]()
        for script in _SCRIPT.finditer(found["scripts"]):
            content = re.sub(r"[\s_^{}()\[\]\\]", "", script[0].translate(_LOWERED))
            (above if script["above"] else below).append(content)
        word = re.sub(r"[\\~\u0303\u0302]", "", found["word"])
        letter = _DUAL_WORD.sub("", word) or word
        kept = [each for each in below if not _DUAL_WORD.fullmatch(each)]
        is_dual = found["word"].lstrip("\\") != letter or kept != below
        argument = re.sub(r"\s", "", found["argument"] or "")[1:-1].replace("][", ",")
        return cls(letter, is_dual, tuple(kept), tuple(above), argument)

    @property
    def variables(self) -> list[str]:
        """Those of a function of z, or of an angle. None for any other name."""
        if not self.argument or re.fullmatch(_NUMBERS, self.argument):
            return []
        return [variable_name(each) for each in self.argument.split(",")]

    @property
    def is_of_an_angle(self) -> bool:
        return bool(self.variables) and not self.variables[0].startswith("z")

    @property
    def key(self) -> str:
        """What two spellings of one name share."""
        return self.label + ("" if self.variables or not self.argument else f"({self.argument})")

    @property
    def label(self) -> str:
        """As a list is called: H0, H_tilde, q1."""
        return self._labelled([*self.below, *self.above])

    def indexed(self) -> tuple[str, tuple[int, ...]]:
        """The label without the indices, and those. They are the argument, or else a script."""
        scripts = [*self.below, *self.above]
        if self.argument and not self.variables:
            return self.label, _integers(self.argument)
        numeric = [n for n, each in enumerate(scripts) if re.fullmatch(_NUMBERS, each)]
        if not numeric:
            return self.label, ()
        lowered = [n for n in numeric if n < len(self.below)]
        chosen = lowered[-1] if lowered else numeric[0]
        return self._labelled(scripts[:chosen] + scripts[chosen + 1 :]), _integers(scripts[chosen])

    def _labelled(self, scripts: list[str]) -> str:
        first = scripts[0] if scripts and scripts[0].isdecimal() else ""
        return "_".join([self.letter + first, *scripts[bool(first) :], *["tilde"] * self.is_dual])


def variable_name(written: str) -> str:
    """z, z1, z2 or z3, however it is spelled."""
    return re.sub(r"[_{}]", "", written.translate(_LOWERED)).lower()


def _integers(listed: str) -> tuple[int, ...]:
    return tuple(map(int, listed.split(",")))
