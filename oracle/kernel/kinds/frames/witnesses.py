"""From the data of a witness to the frame that it proves to exist."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from flint import arb, fmpq

from .....properties.frame_operator import defects_of, frame_operator
from .....reference.algebra.balls import bounds, precision, widened
from .....reference.algebra.fields import RATIONALS, Element
from .....reference.algebra.laurent import Laurent
from .....reference.algebra.matrix import LaurentMatrix
from .....reference.algebra.radicals import RADICALS, closed_form, enclosure
from .....reference.catalogue import bank_for, parse_spec
from .....reference.frames.double_density import lowpass
from .....reference.spec import Spec
from ....model.forms.frames import Corrected, Enclosed, Place, WithLowpass
from ....model.proposal import Exact, Named, Witness
from ...kind import ProposalError, require
from ...krawczyk import root_in
from .equations import Channels, in_whole_numbers, independent, polynomials_of

Taps = dict[int, Element]
_ZERO = fmpq()


@dataclass(frozen=True)
class ExactFrame:
    """Filter i is sqrt(squares[i]) times its taps."""

    filters: Sequence[Taps]
    squares: Sequence[fmpq]
    gain: fmpq
    statement: str
    spec: Spec | None = None
    # How far the proof moves a tap: into tails beyond the lists, or from the catalogue's lowpass.
    blur: fmpq = _ZERO


def exact_frame(
    witness: Witness | None, channels: Channels, masks: Sequence[int], lowpass_channel: int, bits: int
) -> ExactFrame:
    """`masks` says which of the catalogue's masks each filter is. Raises ProposalError if it proves none."""
    match witness:
        case Named(text):
            spec = parse_spec(text)
            require(spec.name == "ron-shen", "the name fixes no whole frame")
            bank = bank_for(spec, bits)
            assert bank.witness is not None
            count = len(channels.decimations)
            are_all = sorted(masks[:count]) == list(range(len(bank.synthesis)))
            require(are_all and masks[:count] == masks[-count:], "the masks are not those of the frame")
            frame = _exact([bank.synthesis[n] for n in masks], channels)
            return replace(frame, spec=spec, statement=bank.witness.statement)
        case WithLowpass(Exact() | Enclosed() | Corrected() as base):
            frame = exact_frame(base, channels, masks, lowpass_channel, bits)
            return _with_lowpass(frame, witness, channels, lowpass_channel, bits)
    require(list(masks) == list(range(channels.filters)), "the masks are not in the order of the table")
    match witness:
        case Exact(given, _, squares) if not squares:
            return _exact(given, channels)
        case Enclosed():
            return _enclosed(witness, channels)
        case Corrected():
            return _corrected(witness, channels, bits)
    raise ProposalError("a frame has no such witness")


def _operator(masks: Sequence[LaurentMatrix], channels: Channels) -> list[Laurent]:
    count = len(channels.decimations)
    return frame_operator(tuple(masks[:count]), tuple(masks[-count:]), channels.decimations)


def _exact(masks: Sequence[LaurentMatrix], channels: Channels) -> ExactFrame:
    is_formed = all(x.shape == (1, 1) and x.dimension == 1 and x.field == masks[0].field for x in masks)
    is_formed = is_formed and len(masks) == channels.filters and masks[0].field in (RATIONALS, RADICALS)
    require(is_formed, "the masks are not exact, real and scalar")
    rows = _operator(masks, channels)
    form = closed_form(rows[0][(0,)])
    gain = form.rational() if form else None
    if not gain or any(defects_of(rows)):
        raise ProposalError("the masks do not solve the equations with a rational gain")
    filters = [{k: x for (k,), x in mask[0, 0].terms.items()} for mask in masks]
    return ExactFrame(filters, [fmpq(1)] * len(masks), gain, "exact arithmetic on taps in closed form")


def _enclosed(witness: Enclosed, channels: Channels) -> ExactFrame:
    origin, basis, squares = witness.origin, witness.basis, witness.squares
    numbers = {i for column in (origin, *basis) for i, _ in column}
    is_formed = numbers == set(range(channels.filters)) and len(squares) == channels.filters
    is_formed = is_formed and len(basis) == len(witness.box.centre) and len(witness.kept) > 0
    require(is_formed and min(squares) > 0 and witness.gain, "the witness is malformed")
    polynomials = polynomials_of(origin, basis, squares, witness.gain, channels)
    require(polynomials.keys() >= set(witness.kept), "there is no such equation")
    kept = {name: polynomials[name] for name in witness.kept}
    is_implied = len(kept) == len(polynomials) or set(independent(kept | polynomials)) <= kept.keys()
    require(is_implied, "an equation does not follow from those that are solved")
    root = root_in(witness.box, list(map(in_whole_numbers, kept.values())))
    filters: list[Taps] = [{} for _ in squares]
    with precision(witness.box.centre_bits + 64):
        for (i, k), tap in origin.items():
            filters[i][k] = tap
        for value, column in zip(root, basis, strict=True):
            for (i, k), factor in column.items():
                filters[i][k] = filters[i].get(k, 0) + value * factor
    why = "a root of the frame equations, enclosed by Krawczyk's test"
    return ExactFrame(filters, squares, witness.gain, why)


def _corrected(witness: Corrected, channels: Channels, bits: int) -> ExactFrame:
    """If no row of T - I has a sum of moduli above e < 1, none of T^-1 - I or T^(-1/2) - I has one above
    e/(1 - e), by their power series. T commutes with the shift by the decimation, so the result is a bank.
    """
    require(len(set(channels.decimations)) == 1, "a correction needs one decimation for all channels")
    is_formed = {i for i, _ in witness.taps} == set(range(channels.filters))
    require(is_formed and witness.gain, "the witness is malformed")
    filters = [{k: x for (i, k), x in witness.taps.items() if i == n} for n in range(channels.filters)]
    masks = [LaurentMatrix([[Laurent(RATIONALS, 1, {(k,): x for k, x in each.items()})]]) for each in filters]
    unit = Laurent.from_list(RATIONALS, [witness.gain])
    sums = (sum(map(abs, (row - unit).terms.values()), _ZERO) for row in _operator(masks, channels))
    excess = max(sums) / abs(witness.gain)
    require(excess < 1, "the taps are too far from a frame to be corrected")
    radius = excess / (1 - excess) * max(map(abs, witness.taps.values()))
    with precision(bits):
        balls: list[Taps] = [{k: widened(x, radius) for k, x in each.items()} for each in filters]
    why = "a near solution, corrected by Neumann's series, which adds infinite tails of a bounded size"
    return ExactFrame(balls, [fmpq(1)] * len(balls), witness.gain, why, blur=radius)


def _with_lowpass(
    frame: ExactFrame, witness: WithLowpass, channels: Channels, channel: int, bits: int
) -> ExactFrame:
    """The frame, with balls that hold the catalogue's lowpass as well as its own."""
    spec = parse_spec(witness.spec)
    is_apt = spec.name == "double-density" and channels.decimations in ((2, 2, 2), (1, 1, 1))
    require(is_apt and len(witness.poses) == 1 + channels.has_two_sides, "the name is of another frame")
    # An error e in the lowpass allows moments of sqrt(e), so they do not follow from a lowpass that is near.
    has_them = channels.has_two_sides or _has_moments(witness.base, frame, channel, spec.get("moments"))
    require(has_them, "the highpasses lack the vanishing moments of the name")
    named, filters, blur = lowpass(spec.get("zeros"), spec.get("moments"), bits), list(frame.filters), _ZERO
    for n, (start, direction, sign) in zip((channel, channels.partner(channel)), witness.poses, strict=False):
        require({direction, sign} <= {1, -1}, "a placement is malformed")
        own, filters[n] = filters[n], {}
        with precision(bits):
            # A lowpass with the sum 2 makes the gain 4 over its decimation.
            scale = sign * arb(abs(frame.gain) * channels.decimations[0] / 4 / frame.squares[n]).sqrt()
            ours = {start + direction * k: scale * enclosure(x, bits) for (k,), x in named.terms.items()}
            for k in own.keys() | ours.keys():
                tap, due = own.get(k, _ZERO), ours.get(k, arb(0))
                gap = bounds(abs(enclosure(tap, bits) - due))
                if isinstance(tap, arb):
                    filters[n][k], blur = widened(due, gap[1]), max(blur, gap[1])
                else:
                    require(gap[0] <= 0, "the lowpass is not that of the catalogue")
                    filters[n] |= {k: tap} if tap else {}
    why = f"{frame.statement}; its lowpass is {'near ' * bool(blur)}that of Selesnick (2001)"
    return replace(frame, filters=filters, spec=spec, statement=why, blur=max(blur, frame.blur))


def _has_moments(base: Exact | Enclosed | Corrected, frame: ExactFrame, channel: int, order: int) -> bool:
    """Whether the highpasses of a tight frame, which are all but this channel, have exactly so many.

    A correction keeps them if the lowpass has as many zeros at pi. T then maps the polynomials of a lower
    degree to themselves, and so does every power series in T.
    """
    columns: list[Mapping[Place, Element]]
    if isinstance(base, Exact):
        columns = [{(n, k): x for n, taps in enumerate(frame.filters) for k, x in taps.items()}]
    else:
        columns = [base.origin, *base.basis] if isinstance(base, Enclosed) else [base.taps]
    signs = dict.fromkeys(range(len(frame.filters)), 1) | {channel: -1 if isinstance(base, Corrected) else 0}
    return not any(
        sum(x * (sign ** (k % 2) * k**power) for (i, k), x in column.items() if i == n)
        for column in columns
        for n, sign in signs.items()
        for power in range(order if sign else 0)
    )
