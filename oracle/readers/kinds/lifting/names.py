"""What the names of constants say of their places in a ladder."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

GREEK = ("alpha", "beta", "gamma", "delta")
LONGEST = 80

_EITHER_WAY = (0, 3)  # step n of four is called n ^ 3 in synthesis
_LETTERS = (
    (GREEK, re.compile(f"({'|'.join(GREEK)})")),
    (tuple("abcd"), re.compile("([abcd])$")),
    (tuple("abgd"), re.compile("([abgd])$")),
)
_KIND_AND_NUMBER = re.compile(r"(.*?)(?<![a-z])(?:(p|pred|predict)|u|upd|update)_?([0-9])")
_THE_GAIN = re.compile(r"(?i)(?:(?:inv|two|low|lo|high|hi|even|odd)_?)*(?:k|zeta|gains?|scale)_?[0-9]*")


class Series(NamedTuple):
    """Four names that count the steps."""

    members: Sequence[int]  # among all names, in the order that they count
    turns: Sequence[int]  # member n may be step n ^ turn, with one turn for all
    is_greek: bool = False


def series_among(
    names: Sequence[str], are_weights: Sequence[bool], are_gains: Sequence[bool]
) -> Iterator[Series]:
    """Such as alpha to delta, ka to kd, c1 to c4, and p1, u1, p2, u2. Of equal names, the first counts.

    The rest of the names must agree, but for Greek ones whose values are weights. Gains are not counted.
    """
    groups: dict[tuple[object, ...], dict[object, int]] = {}

    def add(mark: object, at: int, *key: object) -> None:
        groups.setdefault(key, {}).setdefault(mark, at)

    for at, name in enumerate(each.lower()[-LONGEST:] for each in names):
        for letters, pattern in _LETTERS:
            if found := pattern.search(name):
                add(letters.index(found[1]), at, letters, name[: found.start()], name[found.end() :])
                if letters is GREEK and are_weights[at]:
                    add(letters.index(found[1]), at, letters)
        if found := _KIND_AND_NUMBER.fullmatch(name):
            add((found[3], not found[2]), at, "kinds", found[1])
        elif name[-1:].isdigit() and not are_gains[at]:
            add(name[-1], at, "numbers", name[:-1])
    for (scheme, *_), members in groups.items():
        if len(members) == 4:
            # Either kind of step may be called predict, and either end may be the first.
            turns = range(4) if scheme == "kinds" else _EITHER_WAY
            yield Series([at for _, at in sorted(members.items())], turns, scheme is GREEK)


def names_the_gain(label: str, others: Sequence[str]) -> bool:
    """Whether it is just a word for a gain, after what the names of the weights start with."""
    starts = (n for n in range(min(len(label), LONGEST)) if all(x.startswith(label[:n]) for x in others))
    return any(_THE_GAIN.fullmatch(label[n:][:LONGEST]) for n in starts)
