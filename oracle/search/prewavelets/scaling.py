"""The scale of one list against the exact vector that it stands for."""

from dataclasses import dataclass
from math import gcd
from operator import add

from flint import fmpq

from ....reference.algebra.rounding import decimal_text, without_trailing_zeros
from ....reference.nullspace.system import Vector
from ...kernel.kinds.prewavelets.kind import FITTED
from ...kernel.parts import Part
from ...kernel.tolerance import Accuracy
from ...model.placement import Placement
from ...model.results import Convention
from ..scales import fitted_ratio
from .fitting import Fitted, common_ratio, is_multiple

# Against rounded taps being exact multiples by chance, before the others must be exact too.
ODDS = 10_000


@dataclass(frozen=True)
class Scaled:
    """The part is near `ratio` times the placed vector."""

    part: Part
    fitted: Fitted
    ratio: fmpq
    is_estimate: bool = False

    @classmethod
    def of(cls, part: Part, fitted: Fitted, accuracy: Accuracy) -> "Scaled":
        exact = fitted.placed
        if ratio := fmpq(1) if fitted.role == FITTED else _intended_ratio(part, exact, accuracy):
            return cls(part, fitted, ratio)
        values, tolerances = part.values, part.strip.tolerances(accuracy)
        least = min(tolerances.values())
        taps = [(values.get(k, fmpq()), tolerances.get(k, least), x) for k, x in sorted(exact.items())]
        signs = sum((found * x > 0) - (found * x < 0) for found, _, x in taps)
        return cls(part, fitted, fitted_ratio(taps)[0] * (1 if signs >= 0 else -1), True)

    def placement(self, number: int, vector: int) -> Placement:
        """For the filter of this number, and the witness's vector of that."""
        part, fitted, sign = self.part, self.fitted, 1 if self.ratio > 0 else -1
        place = fitted.direction, fitted.shift, sign, self.ratio**2
        return Placement(
            number, fitted.role, vector, *place, False, part.transposed, part.row, self.is_estimate
        )

    def convention(self, is_placed: bool) -> Convention:
        """A wavelet's taps sum to zero, so its `sum` is that of their moduli."""
        taps = self.fitted.vector.values()
        total = abs(self.ratio) * sum(taps if self.fitted.role.startswith("p") else map(abs, taps), fmpq())
        # A list without indices is compared with the list that `build` gives.
        starts = [0 if is_placed else min(axis) for axis in zip(*self.fitted.vector, strict=True)]
        shift = tuple(map(add, self.fitted.shift, starts))
        return Convention(
            self.part.filter.name,
            self.fitted.role,
            reversed=self.fitted.direction < 0,
            negated=self.ratio < 0,
            shift=shift[0] if len(shift) == 1 else shift,
            sum=without_trailing_zeros(decimal_text(total, 10)),
            fitted=abs(self.ratio) != 1,
        )


def _intended_ratio(part: Part, exact: Vector, accuracy: Accuracy) -> fmpq | None:
    """The `common_ratio`, unless it may be chance: 1/9 and 1/3 keep theirs when they are rounded.

    The common step of such taps has nearly as many digits as they have.
    """
    found, ratio = part.values, common_ratio(part.values, exact)
    is_rounded = (accuracy.place or 0) < 0 and accuracy.digits >= 4 and not accuracy.has_fractions
    if ratio is None or not is_rounded or is_multiple(found, exact):
        return ratio
    agreeing = [tap for k, tap in part.taps.items() if tap.value == ratio * exact.get(k, 0)]
    step = gcd(*(int(tap.value.p) for tap in agreeing))
    is_short = step == 1 or any(step * ODDS * accuracy.unit(tap) <= abs(tap.value) for tap in agreeing)
    return ratio if is_short else None
