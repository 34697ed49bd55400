"""Gives each filter its role, and checks that the filters fit together.

Let X and Y be the exact lowpass and its dual, and write each placed filter as a scale c, a start s and
a direction e: rec_lo = X, dec_lo = Y, dec_hi = X modulated, rec_hi = Y modulated. By convolution the
four cancel aliasing and return the signal if and only if
  - rec_lo and dec_hi run one way, and dec_lo and rec_hi the other;
  - the starts of the two channels have equal sums, and those of dec_lo and dec_hi differ by an odd number;
  - the scales of the two channels have equal products.
Correlation is the same with the analysis filters reversed.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product

from ....reference.two_channel import ROLES
from ...model.results import Fault
from ...model.table import Filter
from ..shape import Shape
from .overlay import SNAP, Placement, orientations
from .target import Target

# The direction that each role has in PyWavelets' layout, and whether it is made from the dual mask.
DIRECTION = {"dec_lo": -1, "dec_hi": 1, "rec_lo": 1, "rec_hi": -1}
FROM_DUAL = {"dec_lo": 1, "dec_hi": 0, "rec_lo": 0, "rec_hi": 1}
_BAND = {False: "lowpass", True: "highpass"}


@dataclass(frozen=True)
class Arrangement:
    roles: Sequence[str]
    placements: Sequence[Placement]
    faults: Sequence[Fault]
    is_bank: bool = True  # every filter has a role of its own
    delay: int | None = None

    def channels(self) -> list[tuple[int, int]]:
        """The numbers of the analysis and the synthesis filter of each channel, if all four are given."""
        if not self.is_bank or len(self.roles) < 4:
            return []
        return [(self.roles.index(f"dec_{band}"), self.roles.index(f"rec_{band}")) for band in ("lo", "hi")]


def arrange(
    filters: Sequence[Filter], shapes: Sequence[Shape], target: Target, placements: Sequence[Placement]
) -> Arrangement:
    """The reading of the table that finds the least fault with it."""
    mislabelled = [
        _mislabelled(each.name, placement.modulated)
        for each, placement in zip(filters, placements, strict=True)
        if each.band and (each.band == "hi") != placement.modulated
    ]
    choices = [
        orientations(placement, shape, target.masks[placement.base])
        for placement, shape in zip(placements, shapes, strict=True)
    ]
    best: Arrangement | None = None
    for roles in () if mislabelled else _assignments(filters, placements, target):
        usual = [
            sorted(options, key=lambda each: each.direction != DIRECTION[role])
            for options, role in zip(choices, roles, strict=True)
        ]
        for chosen, correlated in product(product(*usual), (False, True)):
            reading = _reading(filters, roles, chosen, correlated)
            if not reading.faults:
                return reading
            if best is None or _gravity(reading) < _gravity(best):
                best = reading
    if best is not None:
        return best
    roles = [("rec_lo", "dec_lo", "dec_hi", "rec_hi")[2 * each.modulated + each.base] for each in placements]
    message = "these filters make no bank: each highpass must come from the lowpass of the other side"
    clash = Fault(filters[-1].name, (), ", ".join(roles), "a role for each filter", "role", message)
    return Arrangement(roles, placements, mislabelled or [clash], is_bank=False)


def _mislabelled(name: str, is_highpass: bool) -> Fault:
    found, expected = _BAND[is_highpass], _BAND[not is_highpass]
    return Fault(name, (), found, expected, "role", f"it is labelled as a {expected}, and is a {found}")


def _gravity(reading: Arrangement) -> tuple[int, int]:
    return len(reading.faults), sum(fault.kind == "reversed" for fault in reading.faults)


def _assignments(
    filters: Sequence[Filter], placements: Sequence[Placement], target: Target
) -> Iterator[Sequence[str]]:
    """The roles that suit the filters and their labels, the likeliest first."""
    order = ROLES if len(filters) > 2 else ("rec_lo", "rec_hi", "dec_lo", "dec_hi")
    is_one_side = len(filters) == 2 and placements[0].modulated != placements[1].modulated
    # Labels that name the two sides the other way round still make a bank, unless the name forbids it.
    for exchanged, roles in product((0, 1), permutations(order, len(filters))):
        if is_one_side and not any(each.side for each in filters) and roles[0][:3] != roles[1][:3]:
            continue
        if all(
            role.endswith("hi") == placement.modulated
            and role.startswith(each.side or "")
            and (not exchanged if target.is_orthogonal else FROM_DUAL[role] == placement.base ^ exchanged)
            for role, each, placement in zip(roles, filters, placements, strict=True)
        ):
            yield roles


def _reading(
    filters: Sequence[Filter], roles: Sequence[str], placements: Sequence[Placement], correlated: bool
) -> Arrangement:
    names = {role: each.name for role, each in zip(roles, filters, strict=True)}
    timed = {}
    for role, each, placement in zip(roles, filters, placements, strict=True):
        turn = -1 if correlated and role.startswith("dec") else 1
        start = turn * (placement.start + each.offset)
        timed[role] = replace(placement, direction=turn * placement.direction, start=start)
    faults = _direction_faults(names, timed)
    if faults or len(roles) < 4:
        return Arrangement(roles, placements, faults)
    faults = list(_channel_faults(names, timed, any(each.offset < 0 for each in filters)))
    delay = None if faults else timed["dec_lo"].start + timed["rec_lo"].start
    return Arrangement(roles, placements, faults, delay=delay)


def _direction_faults(names: Mapping[str, str], timed: Mapping[str, Placement]) -> list[Fault]:
    senses = {role: placement.direction * DIRECTION[role] for role, placement in timed.items()}
    total = sum(senses.values())
    usual = total // abs(total) if total else senses.get("rec_lo", senses.get("dec_lo", 1))
    message = "its taps run the wrong way for the other filters: reverse them"
    return [
        Fault(names[role], (), "reversed", "not reversed", "reversed", message)
        for role, sense in senses.items()
        if sense != usual
    ]


def _channel_faults(
    names: Mapping[str, str], timed: Mapping[str, Placement], centred: bool
) -> Iterator[Fault]:
    dec_lo, dec_hi, rec_lo, rec_hi = (timed[role] for role in ROLES)
    lag = dec_hi.start + rec_hi.start - dec_lo.start - rec_lo.start
    if lag:
        message = f"the delay of the highpass channel differs from that of the lowpass channel by {lag}"
        yield Fault(names["rec_hi"], (), str(lag), "0", "alignment", message)
    # Filters centred on the index 0, as in JPEG 2000, keep even samples of one channel and odd of the other.
    elif (dec_lo.start - dec_hi.start) % 2 == 0 and not centred:
        message = f"aliasing does not cancel: shift it by one tap, and {names['rec_hi']} the other way"
        yield Fault(names["dec_hi"], (), "an even shift", "an odd shift", "alignment", message)
    elif dec_lo.sign * rec_lo.sign != dec_hi.sign * rec_hi.sign:
        # Negating any one filter would cure it. A lowpass with a negative sum is the likeliest.
        culprit = "rec_hi" if dec_lo.sign == rec_lo.sign else "dec_lo" if dec_lo.sign < 0 else "rec_lo"
        message = "the two channels have opposite signs: negate this filter, or any one other"
        yield Fault(names[culprit], (), "opposite signs", "equal signs", "sign", message)
    gains = [1 + dec.log_scale + rec.log_scale for dec, rec in ((dec_lo, rec_lo), (dec_hi, rec_hi))]
    if round(gains[0]) != round(gains[1]) or any(abs(gain - round(gain)) > 2 * SNAP for gain in gains):
        found = " and ".join(f"{2**gain:.6g}" if abs(gain) < 1000 else f"2^{gain:.3f}" for gain in gains)
        message = f"the channels have the gains {found}, and should share one that is a power of 2"
        yield Fault(names["rec_lo"], (), found, "one power of 2", "gain", message)
