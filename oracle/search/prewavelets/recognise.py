"""Decides, filter by filter, which exact vectors a table stands for."""

from dataclasses import dataclass, field

from flint import fmpq

from ....reference.algebra.laurent import Point
from ...kernel.kinds.prewavelets.layout import role_claimed
from ...kernel.kinds.prewavelets.refutation import are_whole
from ...kernel.kinds.prewavelets.spaces import ShiftInvariant, Space
from ...kernel.parts import Part
from ...kernel.tolerance import COARSEST, Accuracy
from ...model.bands import leakage
from ...model.table import Filter, Table
from ..lead import TOO_COARSE
from .fitting import Fitted, Miss, is_multiple, known_copy
from .nearby import NO_WAVELET, Nearby
from .scaling import Scaled

_NO_SCALING_MASK = Miss("is not the scaling mask", "p")
# In tolerances. A smaller slip can be made up for by the other taps, and so look like another wavelet.
FAR = 100


@dataclass
class _Search:
    table: Table
    space: Space
    accuracy: Accuracy
    taken: set[str] = field(default_factory=set)
    phase: Point | None = None  # the shift that puts the table's lowpass on the space's

    def known(self, part: Part, letter: str) -> tuple[Fitted | None, float]:
        """The mask of the same name comes first, and those that other filters have taken come last."""
        own = part.filter.name + ("" if part.row is None else f"[{part.row}]")
        names = [name for name in self.space.known if name.startswith(letter)]
        names.sort(key=lambda name: (name != own, name in self.taken))
        # Among several filters, the mirror image of one may well be the next.
        may_turn = len(self.table.filters) == 1 and self.space.may_be_reversed
        known = {name: self.space.known[name] for name in names}
        tolerances = part.strip.tolerances(self.accuracy)
        return known_copy(part.values, tolerances, known, self.space.dimension, may_turn, own)

    def scaling(self, given: Filter, part: Part) -> Fitted | Miss | None:
        """None if the filter is to be read as wavelets."""
        claimed = role_claimed(given)
        has_room = any(name.startswith("p") and name not in self.taken for name in self.space.known)
        if claimed == "q" or not (claimed or has_room):
            return None
        copy, error = self.known(part, "p") if part.width is None else (None, 1.0)
        if claimed:
            return copy or _NO_SCALING_MASK
        if self.space.multiplicity > 1 or not error:
            return copy
        if Nearby(part.values, self.space).exactly():
            return None
        taps = list(part.values.values())
        is_lowpass = self.space.dimension == 1 and min(taps) >= 0 and leakage(taps) < 0.1
        return copy or (_NO_SCALING_MASK if is_lowpass else None)

    def wavelet(self, part: Part) -> Fitted | Miss:
        values, tolerances = part.values, part.strip.tolerances(self.accuracy)
        if not any(values.values()):
            return NO_WAVELET
        copy, error = self.known(part, "q")
        is_whole = are_whole(part)
        if copy and not error and (not is_whole or is_multiple(values, copy.placed)):
            return copy
        nearby, room = (
            Nearby(values, self.space, self.phase),
            max(tolerances.values()) / max(map(abs, values.values())),
        )
        # Taps that solve the equations are no slip, however like another wavelet they are.
        fitted = nearby.exactly()
        if not fitted and room <= COARSEST and error > FAR * float(room):
            fitted = nearby.within(tolerances)
        fitted = fitted or copy
        if not fitted and is_whole:
            fitted = nearby.but_for_one_tap(dict.fromkeys(values, fmpq()))
        if room > COARSEST:
            # Small whole numbers are a primitive vector, and not a rounding.
            return fitted or (NO_WAVELET if is_whole else Miss(TOO_COARSE))
        return fitted or nearby.but_for_one_tap(tolerances) or nearby.roughly(tolerances)


def recognise(
    table: Table, space: Space, accuracy: Accuracy, transposed: bool
) -> list[Scaled] | tuple[Part, Miss]:
    """Each part beside its exact vector; or the first part that has none, and why."""
    search = _Search(table, space, accuracy)
    compared: list[Scaled] = []
    for given in table.filters:
        whole = Part.whole(given, space.multiplicity, transposed)
        scaling = search.scaling(given, whole)
        for part in [whole] if scaling else whole.rows():
            fitted = scaling or search.wavelet(part)
            if isinstance(fitted, Miss):
                return part, fitted
            search.taken.add(fitted.role)
            if scaling and isinstance(space, ShiftInvariant):
                search.phase = tuple(-k % space.relation.dilation for k in fitted.shift)
            compared.append(Scaled.of(part, fitted, accuracy))
    return compared
