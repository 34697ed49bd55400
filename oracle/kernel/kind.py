"""What each kind of bank tells the kernel. A kind's equations and conventions are trusted."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flint import fmpq

from ...properties import Outcome
from ...reference.bank import FilterBank
from ...reference.catalogue import specs_called
from ...reference.errors import InputError
from ...reference.interval_bank import IntervalBank
from ...reference.spec import Construction, Spec
from ..model.compared import ExactMask
from ..model.placement import Placement
from ..model.proposal import Proposal
from ..model.results import Caution, Fault, Finding
from ..model.table import Table
from .errors import ExactFilter, Measured, Strip, measure
from .exponents import exponents
from .tolerance import Accuracy

AnyBank = FilterBank | IntervalBank


class ProposalError(Exception):
    """A witness proves nothing, or a placement is none that the kind allows."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ProposalError(complaint)


@dataclass(frozen=True)
class Doubt:
    """What keeps a table from passing, though it is not shown to be wrong."""

    reason: str


Remark = Fault | Doubt | Caution


@dataclass(frozen=True, eq=False)
class Refutation:
    """What is proved of a table that has no witness."""

    wanted: str  # "orthogonal" or "biorthogonal"
    distance: fmpq = fmpq()  # noqa: RUF009 (no such bank is nearer, in the table's own scale)
    fault: Fault | None = None  # if none is within 1/1000
    reason: str = ""  # of that fault
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
    around: FilterBank | None = None  # all banks within the tolerance
    # The kernel adds these.
    tolerance: fmpq | None = None
    findings: Sequence[Finding] = ()
    misnamed: Fault | None = None


def meanings(name: str | None) -> list[Spec]:
    """All specs that go by this name. A name that is no spec claims nothing."""
    try:
        return [spec for specs in specs_called(name or "") for spec in specs]
    except InputError:
        return []


class Kind(ABC):
    """A table under one proposal. Making it checks the witness."""

    STRANGER = "some other bank"  # what a fault calls a bank outside the catalogue

    bank: AnyBank  # the exact one
    spec: Spec | None  # if the kernel built it from the catalogue

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        self.table, self.proposal, self.accuracy = table, proposal, accuracy

    @abstractmethod
    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        """For each placement, the numbers that it covers and their exact filter."""

    @abstractmethod
    def conventions(self) -> Iterator[Remark]:
        """What is wrong or odd in the roles, places and scales of the filters."""

    @abstractmethod
    def conditions(self) -> Iterator[Remark]:
        """What an exact bank lacks that solves the equations: stability, or odds against chance."""

    @abstractmethod
    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        """The properties. `is_close` says that the exact bank is within the tolerance, widened or not."""

    @abstractmethod
    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        """The exact banks that can prove a claim, and the bank that can refute it.

        The second is exact too if the table `is_sure` to be meant as the catalogue's.
        """

    @classmethod
    @abstractmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation: ...

    @cached_property
    def filters(self) -> list[Measured]:
        return [measure(*each, self.accuracy) for each in self.located()]

    @property
    def count(self) -> int:
        """How many numbers the placements must cover."""
        return sum(len(each.taps) for each in self.table.filters)

    @property
    def statement(self) -> str:
        """Why the exact bank is known to exist."""
        facts = self.bank.witness
        is_given = not self.spec and not any(tap.error for each in self.filters for tap in each.taps)
        return facts.statement if facts and not is_given else "exact arithmetic on the taps as given"

    @property
    def masks(self) -> Sequence[ExactMask]:
        """The lowpasses from which all its filters follow, if there are such."""
        return ()

    @property
    def gain(self) -> str | None:
        """Of analysis and then synthesis, if the table has both."""
        return None

    @property
    def unseen(self) -> str | None:
        """The side that the table lacks, if its properties speak of both."""
        return None

    def smoothness(self) -> dict[str, Outcome]:
        """The Sobolev exponents of the exact scaling functions."""
        exact, around = self.banks_for("sobolev_exponent", True)
        return exponents(exact[0], around) if exact else {}

    def construction(self, bits: int) -> Construction:
        """The exact bank as a user gets it. `bits` is no more than the accuracy of this judgement."""
        return self.bank

    def is_called(self, claimed: Spec) -> bool:
        return claimed == self.spec

    def name_remarks(self) -> Iterable[Remark]:
        return filter(None, [self.misnamed(self.table, self.spec, self.is_called)])

    @classmethod
    def claimed_name(cls, table: Table) -> str | None:
        return table.claims.name

    @classmethod
    def meant_by(cls, table: Table, claimed: Spec) -> list[Spec]:
        """What a table under this name is expected to be."""
        return [claimed]

    @classmethod
    def owner(cls, table: Table) -> str:
        """What a wrong name is a fault of."""
        return table.filters[0].name

    @classmethod
    def misnamed(cls, table: Table, spec: Spec | None, fits: Callable[[Spec], bool]) -> Fault | None:
        """The fault, unless some meaning of the claimed name fits."""
        name = cls.claimed_name(table)
        if not (specs := meanings(name)) or any(map(fits, specs)):
            return None
        actual = str(spec or cls.STRANGER)
        expected = " or ".join(str(each) for claimed in specs for each in cls.meant_by(table, claimed))
        called = expected if expected == str(name).strip().lower() else f"{name}, which means {expected}"
        return Fault(
            cls.owner(table), (), actual, expected, "name", f"it is called {called}, and is {actual}"
        )
