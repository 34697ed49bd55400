"""A table of rows beside their construction. A pass means that they are equal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq

from .....properties import Outcome
from .....reference.algebra.fields import Element
from .....reference.algebra.laurent import Point
from .....reference.algebra.radicals import closed_form
from .....reference.catalogue import bank_for, construction_of, parse_spec
from .....reference.interval.listing import named_matrices
from .....reference.interval_bank import IntervalBank
from .....reference.spec import Spec
from ....model.blocks import blocks_of
from ....model.placement import Placement
from ....model.proposal import Named, Proposal
from ....model.results import Caution, Fault
from ....model.rows import Row, RowTable, has_rows
from ....model.table import Filter, Number, Table
from ...errors import ExactFilter, Strip
from ...kind import AnyBank, Kind, ProposalError, Refutation, Remark, meanings, require
from ...lowpass_claims import OF_A_LOWPASS
from ...outcomes import without_proof
from ...remarks import channel_gains
from ...tolerance import Accuracy
from .arrangement import require_one_convention, row_faults
from .layouts import regroupings
from .listed import listed_faults, require_listed
from .names import is_listed, meanings_on
from .outcomes import accuracy_by_band, outcomes_of


class Edges(Kind):
    """A placement's role is a band and its mask a row of that; or its role names a listed row."""

    table: RowTable
    spec: Spec

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        if not isinstance(table, RowTable) or not isinstance(proposal.witness, Named):
            raise ProposalError("edge filters are rows, and their witness is a spec")
        self.spec, self.rows = parse_spec(proposal.witness.spec), table.rows
        numbers = [each.filter for each in proposal.placements]
        require(has_rows(self.spec), f"{self.spec} has no rows")
        self.edge = None if is_listed(self.spec) else interval_bank(self.spec, accuracy.bits)
        if proposal.layout:
            layouts = dict(regroupings(table, self.edge)) if self.edge else {}
            require(proposal.layout in layouts, "the numbers cannot be cut so")
            self.rows = layouts[proposal.layout].rows
        require(numbers == list(range(len(self.rows))), "each row needs its placement, in turn")
        is_plain = (
            not x.alternating and not x.transposed and x.row is None and len(x.shift) == 1
            for x in proposal.placements
        )
        require(all(is_plain), "a placement is malformed")
        if self.edge:
            require(
                meanings(table.claims.name) or table.edge in (None, self.spec.get("edge")),
                "it is the other edge",
            )
            require_one_convention(self.rows, proposal, self.edge)
        else:
            require_listed(table, proposal, self.spec, accuracy.bits)

    @cached_property
    def _matrices(self) -> dict[str, list[list[Element]]]:
        if self.edge:
            return {band: each.tolist() for band, each in named_matrices(self.edge).items()}
        return {name: [taps] for name, (_, taps) in blocks_of(self.spec, self.accuracy.bits).items()}

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        for row, each in zip(self.rows, self.proposal.placements, strict=True):
            taps = self._matrices[each.role][each.mask]
            if self.edge:
                with self.edge.field.working():
                    taps = [-x if j in self.proposal.flipped else x for j, x in enumerate(taps)]
            forms = [(j, x if (form := closed_form(x)) is None else form, form) for j, x in enumerate(taps)]
            exact: dict[Point, Element] = {(j,): x for j, x, form in forms if form is None or form} or {
                (0,): fmpq()
            }
            yield _strip(row), ExactFilter(exact, self.accuracy.bits), replace(each, is_estimate=False)

    @property
    def statement(self) -> str:
        facts = self.edge and self.edge.witness
        return facts.statement if facts else "the construction of Chyzak et al. (1999)"

    @cached_property
    def _row_faults(self) -> list[Fault]:
        if self.edge is None:
            return listed_faults(self.table, self.proposal.placements, self.spec, list(self._matrices))
        is_meyer = self.spec.get("kind") == "meyer" and not self.spec.get("length")
        return list(row_faults(self.rows, self.proposal.placements, self.edge, is_meyer))

    @cached_property
    def _channel_gains(self) -> list[Caution]:
        return list(channel_gains(self.filters)) if self.edge and not self.edge.dual else []

    def conventions(self) -> Iterator[Remark]:
        yield from self._row_faults
        yield from self._channel_gains

    def conditions(self) -> Iterator[Remark]:
        """Our own construction needs none."""
        yield from ()

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        """Rows that do not stand together prove nothing about the table as a whole."""
        if self.edge is None:
            return {}
        bands = dict(accuracy_by_band(self.filters))
        if self._row_faults or any(self.name_remarks()):
            return bands
        outcomes = outcomes_of(self.edge, self.filters, self.proposal.flipped, is_close, self.accuracy.bits)
        return without_proof(outcomes, ["orthogonality"] if self._channel_gains else []) | bands

    def construction(self, bits: int) -> IntervalBank:
        assert self.spec
        return interval_bank(self.spec, bits)

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        """The edge functions have the moments and the smoothness of the interior filter."""
        if self.edge is None:
            return (), None
        bank = (
            bank_for(parse_spec(self.spec.get("base")), self.accuracy.bits)
            if "moments" in claim or claim in OF_A_LOWPASS
            else self.edge
        )
        return [bank], bank

    def is_called(self, claimed: Spec) -> bool:
        if claimed.family.is_classical:
            return self.spec.get("base") == str(claimed) and self.table.edge in (None, self.spec.get("edge"))
        return self.spec in meanings_on(self.table, claimed)

    @classmethod
    def meant_by(cls, table: Table, claimed: Spec) -> list[Spec]:
        assert isinstance(table, RowTable)
        return meanings_on(table, claimed)

    @classmethod
    def owner(cls, table: Table) -> str:
        assert isinstance(table, RowTable)
        return table.rows[0].owner

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        raise ProposalError("edge filters are only ever compared with a construction")


def interval_bank(spec: Spec, bits: int) -> IntervalBank:
    bank = construction_of(spec, bits)
    assert isinstance(bank, IntervalBank)
    return bank


def _strip(row: Row) -> Strip:
    cells: dict[Point, Number] = {(n,): tap for n, tap in enumerate(row.taps)}
    return Strip(Filter(row.name, tuple(row.taps)), cells, lambda label: row.index_of(label[0]), row.owner)
