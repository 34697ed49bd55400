"""Checks what is said about a bank. Each claim is proved, refuted or left open."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace

from ... import properties
from ...properties import Outcome, Status
from ...properties.outcome import judge
from ...properties.refinable import one_side
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank
from ..base.figures import figure
from ..model.results import Finding
from ..model.table import Claims
from .kind import AnyBank
from .lowpass_claims import OF_A_LOWPASS, lowpass_finding, lowpass_holds

FLAGS = {"orthogonal": "orthogonality", "biorthogonal": "biorthogonality", "symmetric": "symmetry"}
# Those of the `other_claims` that an exact bank can prove, where its kind does not list them.
_CHECKS = (
    "perfect_reconstruction",
    "paraunitarity",
    "tightness",
    "interpolation",
    "semi_orthogonality",
    "riesz_stability",
)
# These are said of a lowpass that the table holds, and not of a partner from the catalogue.
_OF_EITHER_LOWPASS = ("interpolation", "riesz_stability")

# For the name of a claim: the exact banks that can prove it, and the bank that can refute it.
Banks = Callable[[str], tuple[Sequence[AnyBank], AnyBank | None]]


@dataclass(frozen=True)
class UnprovedClaim:
    claim: str
    finding: Finding | None  # if it is refuted

    @property
    def doubt(self) -> str:
        """Why it is open."""
        if self.claim == "holder_exponent":
            return (
                "the Hölder exponent that it claims is not checked, and the Sobolev exponent leaves it open"
            )
        if self.claim in {*FLAGS, *_COUNTS, *_CHECKS}:
            return f"the claim {self.claim} could be neither proved nor refuted"
        return (
            f"it claims {self.claim}, which wavecert does not check: remove the key to have the rest judged"
        )

    def with_residual(self, outcomes: Mapping[str, Outcome]) -> Finding:
        """The finding, with the size of the defect if the properties have it."""
        assert self.finding is not None
        outcome = outcomes.get(FLAGS.get(self.claim, ""))
        if outcome is None or outcome.residual is None or outcome.status is Status.PROVED:
            return self.finding
        return replace(
            self.finding, message=f"{self.finding.message}: the residual is {figure(outcome.residual)}"
        )


def checked_claims(
    claims: Claims, banks: Banks, outcomes: Callable[[], Mapping[str, Outcome]] = dict
) -> Iterator[UnprovedClaim]:
    """All claims but the name that are not proved. A field of `Claims` that has no check here is an error.

    `outcomes` gives the table's properties, which settle the `other_claims`.
    """
    refuted = set()
    for name in (each.name for each in fields(claims) if each.name != "name" and getattr(claims, each.name)):
        said = getattr(claims, name)
        if name == "other_claims":
            yield from _unproved_others(said, banks, outcomes())
            continue
        exact, subject = banks(name)
        holds, finding_of = (_has_flag, _flag_finding) if name in FLAGS else _COUNTS[name]
        if any(holds(name, said, bank) for bank in exact):
            continue
        finding = None if subject is None else finding_of(name, said, subject)
        is_one_side = isinstance(subject, FilterBank) and subject.analysis is subject.synthesis
        if not (name == "biorthogonal" and "orthogonal" in refuted and is_one_side):  # the same equations
            yield UnprovedClaim(name, finding)
        refuted |= {name} if finding else set()


def _unproved_others(
    names: Sequence[str], banks: Banks, outcomes: Mapping[str, Outcome]
) -> Iterator[UnprovedClaim]:
    for name in names:
        check = getattr(properties, name) if name in _CHECKS else None
        exact, subject = banks("approximation_order" if name in _OF_EITHER_LOWPASS else "other_claims")
        if name in _OF_EITHER_LOWPASS:
            exact = [one_side(x, n) for x in exact if isinstance(x, FilterBank) for n in range(len(x.sides))]
        if outcomes[name] if name in outcomes else check and any(map(check, exact)):
            continue
        # An imprecise table refutes every equation by its own numbers, and its claim is about the bank.
        is_refuted = name in outcomes and outcomes[name].status is Status.REFUTED
        if is_refuted and not exact and check and subject is not None and check(subject):
            is_refuted = False
        message = f"it is said to have the property {name.replace('_', ' ')}, and has not"
        yield UnprovedClaim(name, Finding(name, "true", "false", message) if is_refuted else None)


def whole_orthogonality(bank: AnyBank) -> Outcome:
    """That of the lowpass, and then that of all filters of a side to each other's shifts, in any gain."""
    outcome = properties.orthogonality(bank)
    if not isinstance(bank, FilterBank) or len(bank.synthesis) == 1 or outcome.status is Status.REFUTED:
        return outcome
    if bank.witness and "paraunitarity" in bank.witness.holds:
        return outcome
    origin = (0,) * bank.dimension
    products = [
        x
        for side in map(LaurentMatrix.stacked, bank.distinct_sides)
        for i, row in enumerate((side @ side.adjoint()).rows)
        for j, entry in enumerate(row)
        for lag, x in entry.on_coset(bank.dilation, origin).terms.items()
        if (i, lag) != (j, origin)
    ]
    mutual = judge(bank, "paraunitarity", products)
    return outcome if mutual else mutual


def _flag(name: str, bank: AnyBank) -> Outcome:
    """An orthogonal bank is its own dual."""
    if name == "biorthogonal" and len(bank.sides) == 1 and (own := whole_orthogonality(bank)):
        return own
    outcome: Outcome = (whole_orthogonality if name == "orthogonal" else getattr(properties, FLAGS[name]))(
        bank
    )
    return outcome


def _has_flag(name: str, _: bool, bank: AnyBank) -> bool:
    return bool(_flag(name, bank))


def _flag_finding(name: str, _: bool, bank: AnyBank) -> Finding | None:
    is_refuted = _flag(name, bank).status is Status.REFUTED
    return Finding(name, "true", "false", f"it is said to be {name}, and is not") if is_refuted else None


def _counted(check: Callable[..., Outcome], bank: AnyBank, counts: Sequence[int]) -> Outcome:
    """The check for so many, which stops at the first power of 2 that is refuted. Large counts are slow."""
    for cap in (8 << n for n in range(max(counts).bit_length())):
        outcome = check(bank, [min(each, cap) for each in counts])
        if cap >= max(counts) or outcome.status in (Status.REFUTED, Status.NOT_APPLICABLE):
            return outcome
    return check(bank, counts)


def _either_way(said: Sequence[int], bank: AnyBank) -> Iterator[Outcome]:
    """Libraries disagree on which wavelet of a pair is the first, so either order will do."""
    pair = [*said, 0][:2]
    return (_counted(properties.vanishing_moments, bank, each) for each in (pair, pair[::-1]))


def _moments_finding(name: str, said: Sequence[int], bank: AnyBank) -> Finding | None:
    if not isinstance(bank, FilterBank):
        return None
    # A lone lowpass that is not orthogonal knows nothing of the second wavelet.
    if len(bank.sides) == len(bank.synthesis) == 1 and not properties.orthogonality(bank):
        return None
    outcomes = list(_either_way(said, bank))
    if any(each.status is not Status.REFUTED for each in outcomes):
        return None
    # No filter has as many moments as taps, so this is refuted on both sides, and gives upper bounds.
    masks = [mask for side in bank.sides for mask in side]
    most = max(len(mask.coefficients()) for mask in masks)
    if bank.multiplicity == 1:  # nor more than the degree of its symbol
        most = min(most, max(1 + sum(mask.box()[1]) - sum(mask.box()[0]) for mask in masks))
    details = (properties.vanishing_moments(bank, most) if bank.analysis else outcomes[0]).details
    keys = ("order", "dual_order")[: len(bank.distinct_sides)]
    claimed, found = (" and ".join(map(str, counts)) for counts in (said, [details[key] for key in keys]))
    bound = "" if bank.witness or bank.field.exact else "at most "
    return Finding(
        name, claimed, found, f"it is said to have {claimed} vanishing moments, and has {bound}{found}"
    )


def _scaling_finding(name: str, said: int, bank: AnyBank) -> Finding | None:
    outcome = properties.scaling_moments(bank, said) if isinstance(bank, FilterBank) else None
    if outcome is None or outcome.status is not Status.REFUTED:
        return None
    most = str(outcome.details["order"])
    message = f"its scaling function is said to have {said} vanishing moments, and has at most {most}"
    return Finding(name, str(said), most, message)


_COUNTS: dict[str, tuple[Callable[..., bool], Callable[..., Finding | None]]] = {
    "vanishing_moments": (lambda _, said, bank: any(_either_way(said, bank)), _moments_finding),
    "scaling_moments": (lambda _, said, bank: bool(properties.scaling_moments(bank, said)), _scaling_finding),
    **dict.fromkeys(OF_A_LOWPASS, (lowpass_holds, lowpass_finding)),
}
