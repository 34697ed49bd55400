"""Checks what is said about a bank. Only a claim that is proved false is a finding."""

from collections.abc import Iterator, Mapping, Sequence

from ... import properties
from ...properties import Outcome, Status
from ...reference.bank import FilterBank
from ..base.figures import figure
from ..model.results import Finding
from ..model.table import Claims

_FLAGS = {"orthogonal": "orthogonality", "biorthogonal": "biorthogonality", "symmetric": "symmetry"}


def findings_of(claims: Claims, bank: FilterBank, outcomes: Mapping[str, Outcome]) -> Iterator[Finding]:
    """`bank` is the match if there is one, so that a wrong tap is not reported twice."""
    refuted = [
        flag
        for flag, name in _FLAGS.items()
        if getattr(claims, flag) and getattr(properties, name)(bank).status is Status.REFUTED
    ]
    for flag in refuted:
        if flag == "biorthogonal" and "orthogonal" in refuted and bank.analysis is bank.synthesis:
            continue  # the same equations
        residual = outcomes[_FLAGS[flag]].residual
        size = "" if residual is None else f": the residual is {figure(residual)}"
        yield Finding(flag, "true", "false", f"it is said to be {flag}, and is not{size}")
    if claims.vanishing_moments and (bank.analysis is not None or properties.orthogonality(bank)):
        yield from _moments(claims.vanishing_moments, bank)
    if claims.scaling_moments:
        outcome = properties.scaling_moments(bank, claims.scaling_moments)
        if outcome.status is Status.REFUTED:
            said, most = str(claims.scaling_moments), str(outcome.details["order"])
            message = f"its scaling function is said to have {said} vanishing moments, and has at most {most}"
            yield Finding("scaling_moments", said, most, message)


def _moments(claimed: Sequence[int], bank: FilterBank) -> Iterator[Finding]:
    """Libraries disagree on which wavelet of a pair is the first, so either order will do."""
    pair = [*claimed, 0][:2]
    if any(
        properties.vanishing_moments(bank, each).status is not Status.REFUTED for each in (pair, pair[::-1])
    ):
        return
    # No filter has as many moments as taps, so this is refuted on both sides, and gives upper bounds.
    details = properties.vanishing_moments(bank, max(len(side[0][0, 0].terms) for side in bank.sides)).details
    keys = ("order", "dual_order")[: len(bank.distinct_sides)]
    said, found = (" and ".join(map(str, counts)) for counts in (claimed, [details[key] for key in keys]))
    bound = "" if bank.witness or bank.field.exact else "at most "
    message = f"it is said to have {said} vanishing moments, and has {bound}{found}"
    yield Finding("vanishing_moments", said, found, message)
