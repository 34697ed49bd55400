"""What the label of a list claims, and to which bank it belongs."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import takewhile
from operator import eq

from ...reference.errors import InputError
from ..model.table import Band, LayoutDoubt, Number, Side

# These hold the filters of the mapping that they are in, and so name nothing.
CONTAINERS = {"filters", "filter_bank", "filterbank", "filter", "taps", "coefficients", "coeffs", "values"}
_BANDS: dict[str, Band] = {
    **dict.fromkeys(("lo", "low", "lowpass", "lp", "lpf", "scaling"), "lo"),
    **dict.fromkeys(("hi", "high", "highpass", "hp", "hpf"), "hi"),
}
_SIDES: dict[str, Side] = {
    **dict.fromkeys(("dec", "decomp", "decomposition", "analysis"), "dec"),
    **dict.fromkeys(("rec", "recon", "reconstruction", "synthesis"), "rec"),
}
_FILLERS = {"pass", "filter", "coefficients", "coeffs", "taps", "h", "g"}
# MATLAB's Lo_D and HiR, lpd and hpr, and declo.
_JOINED = re.compile(r"(?<![a-z])(?:(lo|hi|lp|hp)[_ -]?([dr])|(dec|rec)(lo|hi))(?![a-z])")
# These join a bank, but authors disagree on which filter each one is.
_LETTER = re.compile(r"(?:[hg][012]?|f[01]|dual|primal)(?:(?<=[0-9])([a-z]))?")
_OF_A_TREE = re.compile(r"(.+)_[hg][01]([ab])")  # Kingsbury's letters, after the name of a design
_SIDE_MARKS = [{"a", "s"}, {"d", "r"}, {"an", "syn"}, *({"", mark} for mark in ("d", "t", "dual", "tilde"))]
_TAPS = re.compile(r"filters?|taps|coef[a-z]*|d?qmf|mask|haar|(?:db|sym|coif|bior|rbio|cdf|daub|la)[0-9]+")
_NOT_TAPS = re.compile(
    r"(?:len|length|size|shape|dim|order|count|num|n|id|index|idx|offset|number|level|width|moment|limit|bound)s?"
    r"|indices|range|(?:gain|norm|weight|freq|cutoff|edge|signal|result|output|input|sample|detail|step)s?"
    r"|frequenc(?:y|ies)|expect(?:ed)?|approx|actual|lift(?:ing)?|predict(?:or)?|update|tol|window|energy"
    r"|fir|iir|biquads?|sos"
)
_WAVELET = re.compile(r"d?qmf|haar|(?:db|sym|coif|bior|rbio|cdf|daub|la)[0-9]+|(?:low|high)pass|[lh]pf")
_NEUTRAL_WORDS = re.compile(
    r"[a-z]?[0-9]*|wavelets?|filters?|taps|coef[a-z]*|table|de|re|com|con|lo[dr]?|hi[dr]?"
)

# A way through the branches of a program: for each choice that it has made, the arm.
Way = frozenset[tuple[Hashable, Hashable]]


def agree(one: Way, other: Way) -> bool:
    """Whether a program can go both ways at once."""
    chosen = dict(one)
    return all(chosen.get(choice, arm) == arm for choice, arm in other)


@dataclass(eq=False)
class Scope:
    """A block of source code. Labels join lists only within one."""

    name: str | None = None  # of the function or the record
    claimed: str | None = None  # by a field called name
    is_row: bool = False  # the arguments of a call, or one row of a table: its lists belong together
    way: Way = frozenset()


@dataclass(frozen=True)
class Labelled:
    """A list of numbers as it was found."""

    label: str | None
    taps: Sequence[Number]
    line: int | None = None
    offset: int = 0
    error: InputError | None = None  # why it could not be read to its end
    scope: Scope | None = None
    is_hint: bool = False  # the label is a word from nearby, and claims nothing
    outer_line: int | None = None  # where the matrix starts that it is a part of
    doubt: LayoutDoubt | None = None
    role: "Role | None" = None  # if its place in a table tells more than its label


@dataclass(frozen=True)
class Role:
    """A label that makes its list a member of the bank called `stem`."""

    stem: str
    band: Band | None = None
    side: Side | None = None


@lru_cache(maxsize=256)
def role_of(label: str) -> Role | None:
    """The bank, the band and the side that a label gives. None if it gives none, or contradicts itself."""
    if letter := _LETTER.fullmatch(label.lower()):
        return Role(letter[1] or "")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower()
    spaced = re.sub(r"\bre con\b", "recon", re.sub(r"\bde com\b", "decomp", spaced))
    words = re.findall(r"[^\W_]+(?:\.[0-9]+)?", _JOINED.sub(_spelled_out, spaced))
    bands = {_BANDS[word] for word in words if word in _BANDS}
    sides = {_SIDES[word] for word in words if word in _SIDES}
    if not (bands or sides) and (of_a_tree := _OF_A_TREE.fullmatch("_".join(words))):
        return Role("_".join(of_a_tree.groups()))
    if not (bands or sides) or len(bands) > 1 or len(sides) > 1:
        return None
    stem = "_".join(word for word in words if not (word in _BANDS or word in _SIDES or word in _FILLERS))
    return Role(stem, next(iter(bands), None), next(iter(sides), None))


def _spelled_out(joined: re.Match[str]) -> str:
    return f"{joined[1]} {joined[2]}ec" if joined[1] else f"{joined[3]} {joined[4]}"


def are_two_sides(one: str, other: str) -> bool:
    """Whether the names differ as lo_a and lo_s, qmf and dqmf, or h and h_tilde do."""
    names = [each.lower().replace("_", "") for each in (one, other)]
    for turn in (1, -1):
        shared = len(list(takewhile(bool, map(eq, names[0][::turn], names[1][::turn]))))
        if shared and {name[::turn][shared:][::turn] for name in names} in _SIDE_MARKS:
            return True
    return False


class Meaning(IntEnum):
    """What the name of a variable says of its numbers."""

    NOTHING = 0
    TAPS = 1  # they may be those of any filter: h, lo, coeffs
    WAVELET = 2  # they are those of a wavelet filter: dec_lo, lowpass, db4


def _words(label: str) -> list[str]:
    return re.findall(r"[a-z]+[0-9]*", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower())


def names_other_numbers(label: str | None) -> bool:
    """Whether it speaks of sizes, gains, a signal or the like."""
    return any(map(_NOT_TAPS.fullmatch, _words(label or "")))


@lru_cache(maxsize=256)
def meaning_of(label: str | None) -> Meaning:
    """What the name says, with any indices at its end left out."""
    name = re.sub(r"(?:\[[^\]]*\])+$", "", label or "")
    if names_other_numbers(name):
        return Meaning.NOTHING
    words, role = _words(name), role_of(name) or Role("")
    is_called_so = any(map(_WAVELET.fullmatch, words)) and all(map(_may_name_a_wavelet, words))
    if is_called_so or (role.band and role.side):
        return Meaning.WAVELET
    has_a_role = role.band or (role.side and "wavelet" in words)
    is_a_letter = _LETTER.fullmatch(name.lower().rpartition(".")[2])
    return Meaning.TAPS if has_a_role or is_a_letter or any(map(_TAPS.fullmatch, words)) else Meaning.NOTHING


def _may_name_a_wavelet(word: str) -> bool:
    """False for a word that makes db4 or haar the name of something else, as in haar_test_image."""
    return (
        word in _BANDS or word in _SIDES or bool(_WAVELET.fullmatch(word) or _NEUTRAL_WORDS.fullmatch(word))
    )


def names_taps(label: str | None) -> bool:
    """Whether the name suggests the taps of any filter."""
    return meaning_of(label) > Meaning.NOTHING


def names_a_filter(label: str) -> bool:
    """Whether a name is meant to hold taps, whatever its numbers look like. A bare letter is not."""
    return names_taps(label) and not _LETTER.fullmatch(label.lower())
