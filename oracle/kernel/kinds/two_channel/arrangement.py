"""Whether the filters of a two-channel table fit together.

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

from flint import fmpq

from .....reference.two_channel import ROLES
from ....model.placement import Placement
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.rows import RowTable
from ....model.table import Table
from ...kind import require
from ...scales import nearest_power, rational_root, root_text, short_of_binary

# The direction that each role has in PyWavelets' layout, and whether it is made from the dual mask.
DIRECTION = {"dec_lo": -1, "dec_hi": 1, "rec_lo": 1, "rec_hi": -1}
FROM_DUAL = {"dec_lo": 1, "dec_hi": 0, "rec_lo": 0, "rec_hi": 1}
_BAND = {False: "lowpass", True: "highpass"}


@dataclass(frozen=True)
class Arrangement:
    faults: Sequence[Fault]
    delay: int | None = None  # of four filters that reconstruct
    has_opposite_phases: bool = False

    @property
    def gravity(self) -> tuple[int, int, bool]:
        """The less, the likelier it is what was meant."""
        return len(self.faults), sum(x.kind == "reversed" for x in self.faults), self.has_opposite_phases


def role_faults(table: Table, placements: Sequence[Placement], is_orthogonal: bool) -> list[Fault]:
    """The labels that are wrong; or else a fault if the roles are not those of one bank."""
    pairs = [(table.filters[each.filter], each) for each in placements]
    faults = [
        Fault(x.name, (), found, label, "role", f"it is labelled as a {label}, and is a {found}")
        for x, each in pairs
        for found, label in [(_BAND[each.alternating], _BAND[x.band == "hi"])]
        if x.band and found != label
    ]
    roles = [each.role for each in placements]
    are_apt = all(
        each.role.endswith("hi") == each.alternating and each.role.startswith(x.side or "")
        for x, each in pairs
    )
    # Labels that name the two sides the other way round still make a bank.
    are_dual = is_orthogonal or len({FROM_DUAL[each.role] ^ each.mask for each in placements}) == 1
    # A lowpass and a highpass without labels are one side.
    is_one_side = sorted(x.alternating for x in placements) == [False, True] and not any(
        x.side for x, _ in pairs
    )
    if faults or (
        are_apt
        and are_dual
        and len(set(roles)) == len(roles)
        and not (is_one_side and roles[0][:3] != roles[1][:3])
    ):
        return faults
    message = "these filters make no bank: each highpass must come from the lowpass of the other side"
    return [Fault(table.filters[-1].name, (), ", ".join(roles), "a role for each filter", "role", message)]


def arrangement_of(table: Table, placements: Sequence[Placement]) -> Arrangement:
    """Of filters that have their roles: by convolution or by correlation, whichever finds less fault."""
    ways = (False,) if table.is_convolved else (False, True)
    return min((as_applied(table, placements, each) for each in ways), key=lambda each: each.gravity)


def as_applied(table: Table, placements: Sequence[Placement], is_correlated: bool) -> Arrangement:
    """Of filters that have their roles, and are applied in this one way."""
    names, timed, excess = {}, {}, fmpq(1)
    for each in placements:
        given, turn = table.filters[each.filter], -1 if is_correlated and each.role.startswith("dec") else 1
        names[each.role], start = given.name, turn * (each.start + given.offset)
        square = each.square * given.factor_square
        # In the gain, a full scale of 2^n - 1 stands for 2^n.
        if each.role.endswith("lo"):
            excess *= short_of_binary([given], square) ** 2
        timed[each.role] = replace(each, direction=turn * each.direction, shift=(start,), square=square)
    faults = _direction_faults(names, timed)
    if faults:
        return Arrangement(faults)
    if len(timed) < 4:  # lists without indices may have lost the zeros in front of them
        sides = ([x.start for role, x in timed.items() if role.startswith(side)] for side in ("dec", "rec"))
        is_even = any(len(starts) == 2 and sum(starts) % 2 == 0 for starts in sides)
        return Arrangement((), None, is_even and any(each.offset for each in table.filters))
    # Filters centred on the index 0, as in JPEG 2000, keep even samples of one channel and odd of the other.
    is_even = (timed["dec_lo"].start - timed["dec_hi"].start) % 2 == 0
    is_aliased = is_even and not any(each.offset < 0 for each in table.filters)
    delay = timed["dec_lo"].start + timed["rec_lo"].start
    faults = list(_channel_faults(names, timed, is_aliased, excess))
    if table.is_convolved and not faults:
        faults = list(_round_trip_faults(names, timed, delay - (len(table.filters[0].taps) - 1)))
    return Arrangement(faults) if faults else Arrangement((), delay, is_even)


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
    names: Mapping[str, str], timed: Mapping[str, Placement], is_aliased: bool, excess: fmpq
) -> Iterator[Fault]:
    dec_lo, dec_hi, rec_lo, rec_hi = (timed[role] for role in ROLES)
    if lag := dec_hi.start + rec_hi.start - dec_lo.start - rec_lo.start:
        message = f"the delay of the highpass channel differs from that of the lowpass channel by {lag}"
        yield Fault(names["rec_hi"], (), str(lag), "0", "alignment", message)
    elif is_aliased:
        message = f"aliasing does not cancel: shift it by one tap, and {names['rec_hi']} the other way"
        yield Fault(names["dec_hi"], (), "an even shift", "an odd shift", "alignment", message)
    elif dec_lo.sign * rec_lo.sign != dec_hi.sign * rec_hi.sign:
        # Negating any one filter would cure it. A lowpass with a negative sum is the likeliest.
        culprit = "rec_hi" if dec_lo.sign == rec_lo.sign else "dec_lo" if dec_lo.sign < 0 else "rec_lo"
        message = "the two channels have opposite signs: negate this filter, or any one other"
        yield Fault(names[culprit], (), "opposite signs", "equal signs", "sign", message)
    squares = [4 * dec.square * rec.square for dec, rec in ((dec_lo, rec_lo), (dec_hi, rec_hi))]
    gain = rational_root(squares[0] * excess)
    if squares[0] != squares[1] or gain is None or gain != nearest_power(gain):
        found = " and ".join(root_text(each, 6) for each in squares)
        message = f"the channels have the gains {found}, and should share one that is a power of 2"
        yield Fault(names["rec_lo"], (), found, "one power of 2", "gain", message)


def _round_trip_faults(
    names: Mapping[str, str], timed: Mapping[str, Placement], late: int
) -> Iterator[Fault]:
    dec_lo, rec_lo = timed["dec_lo"], timed["rec_lo"]
    if late:
        message = f"as PyWavelets applies these filters, the signal comes back moved by {late}"
        yield Fault(names["rec_lo"], (), str(late), "0", "alignment", message)
    if dec_lo.square * rec_lo.square != fmpq(1, 4) or dec_lo.sign != rec_lo.sign:
        gain = "-" * (dec_lo.sign != rec_lo.sign) + root_text(4 * dec_lo.square * rec_lo.square, 6)
        message = f"as PyWavelets applies these filters, the signal comes back times {gain}"
        yield Fault(names["rec_lo"], (), gain, "1", "gain", message)


def require_plain_lists(table: Table, proposal: Proposal) -> None:
    require(table.geometry is None and not isinstance(table, RowTable), "the table is no two-channel bank")
    require(all(x.row is None and len(x.shift) == 1 for x in proposal.placements), "a placement is malformed")
