"""From an exact bank that has been laid over a table to the proposal for the kernel."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from ....reference import two_channel
from ....reference.algebra.rounding import floor_log
from ....reference.catalogue import stand_in_called
from ....reference.spec import Spec
from ...kernel import check
from ...kernel.kinds.two_channel.arrangement import DIRECTION
from ...kernel.kinds.two_channel.lowpass import Lowpass
from ...kernel.scales import are_integers, nearest_power, root_text
from ...model.placement import Placement
from ...model.proposal import Proposal
from ...model.results import Convention, Match
from ...model.table import Filter
from ..lead import Lead
from .arrangement import arranged
from .case import Case
from .matching import SEARCH_BITS, Fit
from .names import names_of
from .resemblance import Resemblance
from .scales import in_fixed_point, scaled
from .target import Target

KIND = "two-channel"
_PREFERRED_ROLES = ("rec_lo", "dec_lo", "rec_hi", "dec_hi")


def matched(case: Case, fit: Fit) -> Lead:
    """The lead to a bank of the catalogue, under its best name."""
    names = names_of(fit, case.table, case.claimed)
    if names[0] != fit.target.spec:
        fit = Fit.of(Target.named(names[0], SEARCH_BITS), case.shapes)
    if case.accuracy.bits > SEARCH_BITS:
        fit = Fit(Target.named(names[0], case.accuracy.bits), fit.overlays)
    proposal = proposed(case, fit)
    if case.accuracy.fixed is None and are_integers(case.table.filters):
        others = (
            replace(proposal, placements=each) for each in in_fixed_point(case.table, proposal.placements)
        )
        is_customary = all(x.square == nearest_power(x.square) for x in proposal.placements)
        options = [proposal, *others] if is_customary else [*others, proposal]
        proposal = (
            next((each for each in options if _fits(case, each)), proposal) if len(options) > 1 else proposal
        )
    match = _match(names, case.table.filters, proposal.placements, fit.target)
    if (stand_in := stand_in_called(case.table.claims.name)) and case.claimed == names[0]:
        match = replace(match, aliases=(*match.aliases, str(stand_in)))
    return Lead(proposal, match=match, is_sure=fit.resemblance >= Resemblance.STRONG)


def _fits(case: Case, proposal: Proposal) -> bool:
    judgement = check(case.table, proposal)
    return judgement.is_within and not any(each.is_coarse for each in judgement.filters)


def proposed(case: Case, fit: Fit) -> Proposal:
    poses = [overlay.pose for overlay in fit.overlays]
    placements = arranged(case.table, case.shapes, fit.target, poses)
    return Proposal(
        KIND, scaled(case.table, fit.target, placements, poses, case.accuracy), fit.target.witness
    )


def reading_of(masks: Sequence[Lowpass]) -> Proposal:
    """The request to refute these masks: one as orthogonal, or two as dual."""
    return Proposal(
        KIND, [Placement(x.filter, role) for x, role in zip(masks, _PREFERRED_ROLES, strict=False)]
    )


def _match(
    names: Sequence[Spec], filters: Sequence[Filter], placements: Sequence[Placement], target: Target
) -> Match:
    last = two_channel.length(target.bank) - 1
    conventions = [_convention(given, each, last) for given, each in zip(filters, placements, strict=True)]
    main = min(conventions, key=lambda each: _PREFERRED_ROLES.index(each.role))
    specs = list(map(str, names))
    return Match(specs[0], (*specs[1:], *["dmey"] * ("meyer" in specs)), main, tuple(conventions))


def _convention(given: Filter, placement: Placement, last: int) -> Convention:
    square = placement.square * given.factor_square
    is_fitted = square != nearest_power(square)
    return Convention(
        given.name,
        placement.role,
        reversed=placement.direction != DIRECTION[placement.role],
        negated=(placement.sign < 0) != placement.alternating,
        shift=placement.start - (last if placement.direction < 0 else 0),
        sum=root_text(4 * square, 10) if is_fitted else _power_of_root_two(4 * square),
        fitted=is_fitted,
    )


def _power_of_root_two(square: fmpq) -> str:
    power, is_odd = divmod(floor_log(square, 2), 2)
    factor = str(fmpq(2) ** power) if abs(power) <= 40 else f"2^{power}"
    if not is_odd:
        return factor
    return {0: "sqrt(2)", -1: "1/sqrt(2)"}.get(power, f"{factor}*sqrt(2)")
