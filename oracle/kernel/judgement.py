"""The one rule by which a table passes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ...properties import Outcome
from ...reference.catalogue import unbuildable_name
from ..model.kinds import KINDS, module_of
from ..model.proposal import Proposal
from ..model.results import Caution, Fault, Finding
from ..model.table import Table
from .claims import UnprovedClaim, checked_claims
from .errors import Measured
from .kind import AnyBank, Doubt, Kind, Refutation, Remark, require
from .scales import root_bounds
from .tolerance import accuracy_of

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Judgement:
    """A table beside an exact bank that is proved to exist.

    Each part is worked out when it is first asked for.
    """

    kind: Kind

    @property
    def certifies(self) -> bool:
        """Whether the table is certified.

        A false claim is a finding beside that verdict, and fails the run.
        """
        are_right = self.is_whole and self.is_within and not any(each.is_coarse for each in self.filters)
        return are_right and not self.remarks(Fault) and not self.remarks(Doubt) and not self.unchecked_claims

    @property
    def filters(self) -> Sequence[Measured]:
        return self.kind.filters

    @cached_property
    def is_whole(self) -> bool:
        """Whether every number of the table has been located."""
        return sum(len(each.strip.cells) for each in self.filters) == self.kind.count

    @cached_property
    def is_within(self) -> bool:
        return all(each.is_within for each in self.filters)

    def remarks(self, sort: type[T]) -> list[T]:
        """The faults of whole filters, the doubts, or the warnings."""
        return [each for each in self._remarks if isinstance(each, sort)]

    @cached_property
    def _remarks(self) -> list[Remark]:
        remarks = [*self.kind.name_remarks(), *self.kind.conventions(), *self.kind.conditions()]
        codes = [each.code if isinstance(each, Caution) else n for n, each in enumerate(remarks)]
        return [each for n, each in enumerate(remarks) if codes.index(codes[n]) == n]  # each warning once

    def outcomes(self, is_widened: bool = False) -> dict[str, Outcome]:
        """The properties.

        `is_widened` raises the tolerance to the table's real error, and is never a pass.
        """
        return self.kind.outcomes(self.is_within or is_widened, is_widened)

    def findings(self, outcomes: dict[str, Outcome], is_sure: bool) -> list[Finding]:
        """The claims that are proved false: of the catalogue's bank, if the table `is_sure` to mean that."""
        answers = self._claims if self.is_within else self._checked(is_sure)
        return [each.with_residual(outcomes) for each in answers if each.finding]

    @property
    def unchecked_claims(self) -> list[Doubt]:
        name = self.kind.claimed_name(self.kind.table)
        why = unbuildable_name(name) if name else None
        doubts = [Doubt(f"it is called {name}, which cannot be checked: {why}")] if why else []
        return doubts + [Doubt(each.doubt) for each in self._claims if not each.finding]

    @cached_property
    def _claims(self) -> list[UnprovedClaim]:
        return self._checked(True)

    def _checked(self, is_sure: bool) -> list[UnprovedClaim]:
        def banks(claim: str) -> tuple[Sequence[AnyBank], AnyBank | None]:
            exact, subject = self.kind.banks_for(claim, is_sure)
            return exact if self.is_within else (), subject

        return list(checked_claims(self.kind.table.claims, banks, self.outcomes))


def _kind(table: Table, proposal: Proposal) -> type[Kind]:
    is_formed = proposal.kind in KINDS and proposal.dilation > 1 and proposal.multiplicity > 0
    require(is_formed and proposal.placements, "the proposal is malformed")
    covered = [(each.filter, each.row) for each in proposal.placements]
    wholes = {number for number, row in covered if row is None}
    is_distinct = len(set(covered)) == len(covered) and all(x is None or n not in wholes for n, x in covered)
    require(is_distinct, "a number is located twice")
    for each in proposal.placements:
        is_plain = {each.direction, each.sign} <= {1, -1} and each.square > 0
        require(is_plain and min(each.filter, each.mask, each.row or 0) >= 0, "a placement is malformed")
    require(not table.is_convolved or proposal.kind == "two-channel", "a pywt.Wavelet has two channels")
    # Edge filters are numbered by their rows, which depend on the layout.
    require(
        proposal.kind == "edges" or max(n for n, _ in covered) < len(table.filters), "there is no such filter"
    )
    own = table.form.kind if table.form else None
    require(
        own == (proposal.kind if KINDS[proposal.kind].has_a_form else None), "the table is of another kind"
    )
    kind: type[Kind] = module_of(proposal.kind, "kernel.kinds").KIND
    return kind


def check(table: Table, proposal: Proposal, digits: int | None = None) -> Judgement:
    """The judgement on a table as printed. A false or malformed proposal raises ProposalError, at the latest
    when `certifies` is asked for. A spec or a scaling mask that makes no bank raises InputError.

    The lenient tolerances apply only if they put every tap within its own, and the plain ones do not.
    """
    kind, accuracy = _kind(table, proposal), accuracy_of(table, digits)
    plain = Judgement(kind(table, proposal, replace(accuracy, is_lenient=False)))
    if plain.is_within or not any(accuracy.for_filter(each).has_leniency for each in table.filters):
        return plain
    lenient = Judgement(kind(table, proposal, accuracy))
    return lenient if lenient.is_within else plain


def refute(table: Table, proposal: Proposal, digits: int | None = None) -> Refutation:
    """What can be proved against a table without an exact bank to compare it with."""
    kind, accuracy = _kind(table, proposal), replace(accuracy_of(table, digits), is_lenient=False)
    refutation = kind.refutation(table, proposal, accuracy)
    answers = checked_claims(table.claims, lambda _: ((), refutation.around))
    return replace(
        refutation,
        tolerance=max(
            root_bounds(each.factor_square)[1] * max(accuracy.for_filter(each).before_matching(each.taps))
            for each in table.filters
        ),
        findings=[each.with_residual(refutation.outcomes) for each in answers if each.finding],
        misnamed=None if proposal.witness else kind.misnamed(table, None, lambda _: False),
    )
