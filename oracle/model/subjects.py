"""What is exported, plotted or handed back as a table: a spec of the catalogue, or a user's own bank."""

from dataclasses import dataclass
from typing import Any, Literal

from ... import properties
from ...reference import two_channel
from ...reference.algebra.balls import bits_for
from ...reference.algebra.fields import RATIONALS
from ...reference.any_bank import Exported, as_bank, as_construction, spec_behind
from ...reference.bank import FilterBank
from ...reference.catalogue import construction_of, parse_spec
from ...reference.errors import InputError
from ...reference.interval_bank import IntervalBank
from ...reference.lifting.ladder import Ladder
from ...reference.spec import Construction, Spec
from .blocks import Blocks, blocks_of, four_filters, in_frames, masks_of, rows_of, some_filters
from .table import Geometry

OWN_NAME = "custom"

# "some filters" are those of the four that a bank has.
Layout = Literal["four filters", "some filters", "masks"]


@dataclass(frozen=True)
class Subject:
    """`source` is what it is built from. The rest says how its blocks are to be read."""

    source: Spec | Construction
    geometry: Geometry
    layout: Layout
    kind: str | None = None  # if it is no ordinary bank
    usual_sum: str | None = None  # of its lowpass; None if its blocks are no masks

    @property
    def is_classical(self) -> bool:
        """Whether it has the four real filters of PyWavelets."""
        return self.layout == "four filters" and self.kind is None

    @property
    def name(self) -> str:
        return str(self.source) if isinstance(self.source, Spec) else OWN_NAME

    @property
    def stated(self) -> dict[str, Any]:
        """What its `wavecert-bank` document says of its kind."""
        is_pair = isinstance(self.source, FilterBank) and len(self.source.distinct_sides) > 1
        sides = {"sides": 2} if self.kind == "frame" and is_pair else {}
        return {"kind": self.kind, **sides} if self.kind else {}

    def construction(self, bits: int) -> Construction:
        """Exact, or enclosed to so many bits if it can be."""
        return (
            construction_of(self.source, bits)
            if isinstance(self.source, Spec)
            else as_construction(self.source, bits)
        )

    def blocks(self, bits: int) -> Blocks:
        if isinstance(self.source, Spec):
            return blocks_of(self.source, bits)
        if isinstance(self.source, Ladder):
            return in_frames(self.source.blocks())
        bank = as_bank(self.source, bits)
        if isinstance(bank, IntervalBank):
            return rows_of(bank)
        if self.layout == "masks":
            return masks_of(bank)
        if self.layout == "four filters":
            return four_filters(two_channel.from_zero(FilterBank(bank.synthesis, bank.sides[-1])))
        return some_filters(bank)


class Constructed(Exported):
    """A result of `build`, which knows what it was made from."""

    _subject: Subject

    def _construction(self, bits: int) -> Construction:
        return self._subject.construction(bits)


def subject_of(value: Any) -> Subject:
    """Of any kind of bank. One that the catalogue has built is known by its spec."""
    if isinstance(value, Constructed):
        return value._subject
    if spec := parse_spec(value) if isinstance(value, str) else spec_behind(value):
        return _of_spec(spec)
    if isinstance(value, Ladder):
        return Subject(value, Geometry(2, 1, 1), "masks", "lifting")
    bank = as_bank(value, bits_for(1))
    if isinstance(bank, IntervalBank):
        return Subject(bank, Geometry(bank.channels, 1, 1), "masks")
    kind, geometry = _kind_of(bank), Geometry(bank.dilation, bank.dimension, bank.multiplicity)
    layout = _layout_of(bank) if geometry == Geometry(2, 1, 1) and kind in (None, "complex") else "masks"
    if kind == "quincunx":
        return Subject(bank, geometry, "some filters", kind)
    return Subject(bank, geometry, layout, kind, "2" if layout == "masks" else "sqrt2")


def _kind_of(bank: FilterBank) -> str | None:
    is_scalar, is_redundant = (
        (bank.dimension, bank.multiplicity) == (1, 1),
        len(bank.synthesis) > bank.channels,
    )
    if not bank.field.real:
        if is_redundant or not is_scalar:
            raise InputError(
                "a table holds complex taps only for a scalar bank in one variable: use to_numpy"
            )
        return "complex"
    if bank.dimension == 2 and len(bank.synthesis) == 1 and properties.quincunx_biorthogonality(bank):
        return "quincunx"
    if is_scalar and is_redundant:
        return "frame"
    is_lone = is_scalar and bank.dilation == 2 and bank.analysis is None and len(bank.synthesis) == 1
    return (
        "mask" if is_lone and properties.interpolation(bank) and not properties.orthogonality(bank) else None
    )


def _layout_of(bank: FilterBank) -> Layout:
    """Of a scalar bank with two channels. Only prewavelets are no part of a bank with four finite filters."""
    if any(len(side) < 2 for side in bank.sides):
        return "some filters"
    if bank.analysis is not None or properties.paraunitarity(bank):
        return "four filters"
    return "masks" if bank.field == RATIONALS and properties.semi_orthogonality(bank) else "some filters"


def _of_spec(spec: Spec) -> Subject:
    family = spec.family
    # Classical filters all start at 0, and learning their length here would cost a second construction.
    frames = {} if family.is_classical else {name: frame for name, (frame, _) in blocks_of(spec, 0).items()}
    depth, dimension = family.nesting(spec)
    has_masks = family.is_classical or bool(family.usual_sum) or ("p" in frames and not family.blocks)
    multiplicity = frames["p"].shape[-1] if has_masks and depth == dimension + 2 else 1
    usual = family.usual_sum or ("sqrt2" if family.is_classical else "2")
    geometry = Geometry(family.dilation(spec), dimension, multiplicity)
    return Subject(
        spec,
        geometry,
        "four filters" if family.is_classical else "masks",
        family.kind,
        usual if has_masks else None,
    )
