"""The filters on the line that an edge starts from, labelled as in Chyzak et al. (1999)."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, repeat
from typing import Any

from flint import fmpz_mat

from ..algebra.dense import Matrix, matrix
from ..algebra.fields import RATIONALS, Element, Field
from ..algebra.laurent import Laurent
from ..any_bank import as_bank, spec_behind
from ..bank import FilterBank
from ..classical import families as classical
from ..classical.exact_splits import exact_split
from ..errors import InputError
from ..spec import Spec
from .limits import MAX_TAPS

_FAMILIES = (classical.HAAR, classical.DB, classical.SYM, classical.COIF, classical.BIOR, classical.RBIO)


@dataclass(frozen=True)
class BaseSide:
    """A lowpass on first..last with the sum 2 and `order` zeros at pi, and its highpass."""

    lowpass: Laurent
    highpass: Laurent
    order: int
    is_coiflet: bool = False  # as many moments of the lowpass vanish, about a whole number

    @property
    def first(self) -> int:
        return self.lowpass.box()[0][0]

    @property
    def last(self) -> int:
        return self.lowpass.box()[1][0]

    def surrounding_space(self) -> list[Laurent]:
        """A rational basis of the filters that meet all linear equations that the lowpass is known to."""
        labels = range(self.first, self.last + 1)
        rows = [[(-1) ** (k % 2) * k**j for k in labels] for j in range(self.order)]
        if self.is_coiflet:
            centre = round(sum(k * float(x) for (k,), x in self.lowpass.terms.items()) / 2)
            rows += [[(k - centre) ** j for k in labels] for j in range(1, self.order)]
        vectors, size = fmpz_mat(rows).nullspace()
        return [
            Laurent.from_list(RATIONALS, each, self.first) for each in vectors.transpose().tolist()[:size]
        ]


@dataclass(frozen=True)
class Base:
    """One side for an orthogonal filter, and two for a pair. The primal lowpass is centred on 0 or 1/2."""

    sides: tuple[BaseSide, ...]

    @classmethod
    def of(cls, lowpasses: Sequence[Laurent], orders: Sequence[int], is_coiflet: bool = False) -> "Base":
        highpasses = [other.reflected().shifted((1,)).modulated() for other in reversed(lowpasses)]
        return cls(tuple(map(BaseSide, lowpasses, highpasses, orders, repeat(is_coiflet))))

    @property
    def field(self) -> Field:
        return self.sides[0].lowpass.field

    @property
    def parity(self) -> int:
        """1 for an even number of taps, else 0."""
        return self.sides[0].first + self.sides[0].last

    @property
    def reach(self) -> int:
        """The last tap of all four filters."""
        return max(max(side.last, 1 - side.first) for side in self.sides)

    def mirrored(self) -> "Base":
        """A right edge is the left edge of this."""
        lowpasses = [side.lowpass.reflected().shifted((self.parity,)) for side in self.sides]
        return Base.of(lowpasses, [side.order for side in self.sides], self.sides[0].is_coiflet)


def shifts(mask: Laurent, rows: range, columns: range) -> Matrix:
    """The matrix of h[l - 2k]."""
    lists = [mask.to_list(columns.start - 2 * k, columns.stop - 1 - 2 * k) for k in rows]
    return matrix(mask.field, lists, len(columns))


def base_spec(text: str) -> Spec:
    """The classical spec that an interval's base is. Any other text is an InputError."""
    head, _, options = text.strip().lower().partition(":")
    for family in _FAMILIES:
        if found := re.fullmatch(f"{family.name}([0-9.]*)", head):
            return family.parse(found[1], options)
    raise InputError(
        f"the base {text[:40]!r} is no orthogonal filter or biorthogonal pair with one scaling function: "
        "give one such as db3, sym8, coif2 or bior2.4"
    )


def source_of(base: Any) -> Any:
    """The spelling of a classical spec, if that is what the base is or was built from. Else the base."""
    text = base if isinstance(base, str) else str(spec_behind(base))
    with suppress(InputError):
        return str(base_spec(text))
    return base


def base_of(source: Any, bits: int, orthogonal: bool) -> Base:
    """Refuses what is not proved to be an orthogonal filter, or else an exact biorthogonal pair."""
    source, spec = source_of(source), None
    with suppress(InputError):
        spec = base_spec(source) if isinstance(source, str) else None
    bank = spec.family.construct(spec, bits) if spec else as_bank(source, bits)
    name, is_coiflet = f"the base {spec or 'filter'}", spec is not None and spec.name == "coif"
    if not isinstance(bank, FilterBank) or (bank.channels, bank.multiplicity) != (2, 1):
        raise InputError(
            f"{name} must have two channels and one scaling function, as db3, coif2 or bior2.4 have"
        )
    masks = [side[0][0, 0] for side in bank.sides]
    if not orthogonal and spec and spec.name in ("bior", "rbio") and not bank.field.exact:
        first, second = (int(value) for _, value in spec.values)
        masks = list(exact_split((first, second))[:: 1 if spec.name == "bior" else -1])
    masks = masks[:1] if orthogonal else [masks[0], masks[-1]]
    if not bank.field.real or not all(0 < mask.box()[1][0] - mask.box()[0][0] < MAX_TAPS for mask in masks):
        raise InputError(f"{name} must have from 2 to {MAX_TAPS} real taps")
    (first,), (last,) = masks[0].box()
    masks = [mask.shifted((-((first + last) // 2),)) for mask in masks]
    _require_duality(bank, masks, name)
    if masks[0].field.exact:
        return Base.of(masks, list(map(_zeros_at_pi, masks)))
    known = bank.witness
    if not orthogonal:
        raise InputError(
            f"{name} has irrational taps that are only enclosed, and kind=biorthogonal needs exact ones: "
            "give them as fractions or sympy's numbers, or give a pair of the family bior"
        )
    if known is None or not {"orthogonality", "normalisation"} <= known.holds:
        raise InputError(f"{name} is not proved orthogonal, as no balls can be: give its spec, or exact taps")
    return Base.of(masks, [max(1, *known.orders.get("approximation_order", (1,))[:1])], is_coiflet)


def _require_duality(bank: FilterBank, masks: Sequence[Laurent], name: str) -> None:
    field = masks[0].field
    lags = (masks[0] * masks[-1].reflected()).on_coset(2, (0,)) - Laurent.monomial(field, (0,), 2)
    with field.working():
        sums: list[Element] = [mask.at_one() - 2 for mask in masks]
    wrong = sorted(abs(k) // 2 for (k,), x in lags.terms.items() if field.is_zero(x) is False)
    if wrong:
        what = "orthogonal" if len(masks) == 1 else "biorthogonal"
        advice = (
            "for a pair, ask for kind=biorthogonal"
            if len(bank.distinct_sides) > len(masks)
            else ("its taps must be exact, with the sum 2")
        )
        raise InputError(f"{name} is not {what}: the equation of lag {wrong[-1]} fails; {advice}")
    if False in map(field.is_zero, sums):
        raise InputError(f"the taps of {name} must have the sum 2")


def _zeros_at_pi(mask: Laurent) -> int:
    terms = mask.modulated().terms.items()
    return next(j for j in count() if not mask.field.is_zero(sum(x * k**j for (k,), x in terms)))
