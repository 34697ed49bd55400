"""What a search hands to the kernel: where the table's numbers belong, and data that prove a bank to exist.

Masks have the scale of `FilterBank`. Nothing here is trusted.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq, fmpz

from ...reference.algebra.equations import Place
from ...reference.algebra.lattice import Lattice
from ...reference.algebra.laurent import Point
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank
from .placement import Placement


def _keep_copies(witness: object, **copies: object) -> None:
    """The kernel checks a witness once and reads it again, so a search must not be able to change it."""
    vars(witness).update(copies)


@dataclass(frozen=True)
class Named:
    """A construction of the catalogue, which the kernel builds by itself."""

    spec: str


@dataclass(frozen=True)
class Given:
    """A bank of the user's own. Its equations must hold exactly, or by the guarantee of its balls."""

    bank: FilterBank


@dataclass(frozen=True, eq=False)
class Exact:
    """Masks in an exact field, each times the root of its entry in `squares`, if there are any."""

    masks: Sequence[LaurentMatrix]
    is_pair: bool = False  # the second half is an analysis side
    squares: Sequence[fmpq] = ()

    def __post_init__(self) -> None:
        _keep_copies(self, masks=tuple(self.masks), squares=tuple(self.squares))


@dataclass(frozen=True, eq=False)
class BankShape:
    """Which taps of the stacked masks may be nonzero. Taps that share an unknown are equal."""

    unknowns: Mapping[Place, int]
    is_pair: bool = False
    orders: Sequence[int] = ()  # the sum rules of each side's lowpass, for scalar taps

    def __post_init__(self) -> None:
        _keep_copies(self, unknowns=dict(self.unknowns), orders=tuple(self.orders))


@dataclass(frozen=True, eq=False)
class Box:
    """The unknowns centre / 2^centre_bits + B u / 2^direction_bits, for all |u| <= 2^-radius_bits.

    `directions` has the columns of B, one for each equation that does not hold all over the box.
    """

    shape: BankShape
    centre: Sequence[fmpz]
    directions: Sequence[Sequence[fmpz]]
    centre_bits: int
    direction_bits: int
    radius_bits: int
    is_narrowed: bool = False  # its root is wanted to all the bits of the centre


@dataclass(frozen=True, eq=False)
class Paraunitary:
    """A polyphase matrix. With `weights`, a row u, it is turned so that u P_e(1) = u on each coset e."""

    lattice: Lattice
    weights: Sequence[fmpq] = ()


@dataclass(frozen=True, eq=False)
class Lifting:
    """A whole biorthogonal bank: constant rows, and steps that add a multiple of one row to another.

    A row holds the taps of one function by their position k r + j, and starts in one block of the dilation.
    """

    constant: Sequence[Sequence[fmpq]]
    blocks: Sequence[int]
    steps: Sequence[tuple[int, int, fmpq, int]]  # from which row, to which, the factor, the shift in blocks
    bits: int  # to multiply out with


@dataclass(frozen=True)
class Relabelled:
    """Our function i is signs[i] times the table's order[i], and our tap k is at direction * k + shift."""

    base: Named
    order: Sequence[int]
    signs: Sequence[int]
    direction: int
    shift: int


@dataclass(frozen=True, eq=False)
class Completed:
    """An orthonormal lowpass, with U(z^dilation) times its wavelets for a paraunitary `factor` U."""

    base: Relabelled | Box
    factor: LaurentMatrix | Lattice


@dataclass(frozen=True, eq=False)
class NullVectors:
    """Prewavelets for the splines of a spec or, without one, for the table's first filter."""

    spec: str | None
    vectors: Sequence[Mapping[Point, fmpq]] = ()


class OwnWitness:
    """The data of a witness that only one kind has. Its class stands beside that kind's form."""


Witness: TypeAlias = (
    Named | Given | Exact | Box | Paraunitary | Lifting | Relabelled | Completed | NullVectors | OwnWitness
)


@dataclass(frozen=True, eq=False)
class Proposal:
    """For a refutation it only says how the table is to be read, and needs no exact bank."""

    kind: str
    placements: Sequence[Placement]
    witness: Witness | None = None
    dilation: int = 2
    multiplicity: int = 1
    # Of edge filters: how the numbers are cut into rows, if not as stored; and the edge functions that are
    # negated.
    layout: str = ""
    flipped: frozenset[int] = frozenset()
