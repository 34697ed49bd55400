"""What the label of a list claims, and which lists make one bank."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...reference.errors import InputError
from ..table import MAX_FILTERS, MAX_TAPS, Band, Claims, Filter, Number, Side, Source, Table
from .numbers import shown

# People also write this over a lowpass filter, so it means a highpass only beside "scaling".
_WAVELET = re.compile("wavelet", re.IGNORECASE)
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


@dataclass(frozen=True)
class Labelled:
    """A list of numbers as it was found."""

    label: str | None
    taps: Sequence[Number]
    line: int | None = None
    offset: int = 0


@dataclass(frozen=True)
class Role:
    """A label that makes its list a member of the bank called `stem`."""

    stem: str
    band: Band | None = None
    side: Side | None = None


def role_of(label: str) -> Role | None:
    if letter := _LETTER.fullmatch(label.lower()):
        return Role(letter[1] or "")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower()
    spaced = re.sub(r"\bre con\b", "recon", re.sub(r"\bde com\b", "decomp", spaced))
    words = re.findall(r"[^\W_]+(?:\.[0-9]+)?", _JOINED.sub(_spelled_out, spaced))
    bands = {_BANDS[word] for word in words if word in _BANDS}
    sides = {_SIDES[word] for word in words if word in _SIDES}
    if not (bands or sides) or len(bands) > 1 or len(sides) > 1:
        return None
    stem = "_".join(word for word in words if not (word in _BANDS or word in _SIDES or word in _FILLERS))
    return Role(stem, next(iter(bands), None), next(iter(sides), None))


def _spelled_out(joined: re.Match[str]) -> str:
    return f"{joined[1]} {joined[2]}ec" if joined[1] else f"{joined[3]} {joined[4]}"


def tables_from(lists: Sequence[Labelled], name: str, path: str, claims: Claims | None = None) -> list[Table]:
    """Lists with roles group by stem, two or four without labels are one bank, and the rest stand alone."""
    anonymous = [each for each in lists if each.label is None]
    groups: list[tuple[str, list[tuple[Labelled, Filter]]]] = []
    open_groups: dict[str | None, list[tuple[Labelled, Filter]]] = {}
    count = 0
    has_scaling = any("scaling" in (each.label or "").lower() for each in lists)
    for each in lists:
        role = (
            None
            if each.label is None
            else role_of(_WAVELET.sub("highpass", each.label) if has_scaling else each.label)
        )
        label = each.label or (name if len(anonymous) == 1 else f"{name}[{count}]")
        count += each.label is None
        member = each, _filter(each, label, role or Role(""), Source(path, each.line))
        if role is None and not (each.label is None and len(anonymous) in (2, 4)):
            groups.append((label, [member]))
            continue
        stem = role.stem if role else None
        if stem not in open_groups or any(known.name == label for _, known in open_groups[stem]):
            open_groups[stem] = []
            groups.append((f"{name}_{stem}" if stem and len(stem) == 1 else stem or name, open_groups[stem]))
        open_groups[stem].append(member)
    return [
        _table(name if claims and claims.name and len(groups) == 1 else title, members, path, claims)
        for title, members in groups
    ]


def _filter(found: Labelled, name: str, role: Role, source: Source) -> Filter:
    if not found.taps:
        raise InputError(f"{source}: {shown(name)} is empty: give its taps")
    if len(found.taps) > MAX_TAPS:
        raise InputError(f"{source}: {shown(name)} has {len(found.taps)} taps, and the limit is {MAX_TAPS}")
    if not any(tap.value for tap in found.taps):
        raise InputError(f"{source}: all taps of {shown(name)} are zero: give a filter with a nonzero tap")
    return Filter(name, tuple(found.taps), role.band, role.side, found.offset)


def _table(name: str, members: list[tuple[Labelled, Filter]], path: str, claims: Claims | None) -> Table:
    source = Source(path, members[0][0].line)
    if len(members) > MAX_FILTERS:
        raise InputError(
            f"{source}: {shown(name)} has {len(members)} filters, and a bank has at most {MAX_FILTERS}: "
            "start the labels of each bank with a name of its own"
        )
    is_loose = len(members) > 1 and members[0][0].label is None
    return Table(name, source, tuple(each for _, each in members), claims or Claims(), int(is_loose))
