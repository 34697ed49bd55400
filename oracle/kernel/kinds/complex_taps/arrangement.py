"""Whether complex filters fit together.

With the lowpass X and its dual Y, the filters to convolve with are those of a real bank made from X and the
conjugate of Y. Correlation reverses the analysis filters, and an inner product conjugates them as well.
"""

from collections.abc import Sequence
from dataclasses import replace

from ....model.forms.complex_taps import ComplexWitness
from ....model.placement import Placement
from ....model.results import Fault
from ....model.table import Table
from ..two_channel.arrangement import FROM_DUAL, Arrangement, as_applied, role_faults

# Whether the analysis filters are reversed, and whether they are conjugated.
WAYS = ((False, False), (True, True), (True, False))


def arrangement_of(
    table: Table, placements: Sequence[Placement], witness: ComplexWitness, is_orthogonal: bool
) -> Arrangement:
    """In whichever way of applying them finds the least fault."""
    if faults := role_faults(table, placements, is_orthogonal):
        return Arrangement(faults)
    return min((_in_one_way(table, placements, witness, *way) for way in WAYS), key=lambda x: x.gravity)


def _in_one_way(
    table: Table, placements: Sequence[Placement], witness: ComplexWitness, is_reversed: bool, is_inner: bool
) -> Arrangement:
    names = {each.role: table.filters[each.filter].name for each in placements}
    turned = {each.role for each in placements if each.filter in witness.times_i}
    senses = {
        x.role: (x.filter in witness.conjugated) ^ FROM_DUAL[x.role] ^ (is_inner and x.role[:3] == "dec")
        for x in placements
    }
    twice = 2 * sum(senses.values())
    lowpass = senses.get("rec_lo", senses.get("dec_lo", senses[placements[0].role]))
    usual = lowpass if twice == len(senses) else twice > len(senses)
    message = "its taps are the conjugates of those that the other filters need: negate the imaginary parts"
    faults = [
        Fault(names[role], (), "conjugated", "not conjugated", "conjugated", message)
        for role, sense in senses.items()
        if sense != usual
    ]
    # A factor i on both filters of a channel makes -1, or in an inner product 1.
    signed = [
        replace(x, sign=-x.sign) if x.role[:3] == "dec" and x.role in turned and not is_inner else x
        for x in placements
    ]
    for band in ("lo", "hi") if len(placements) == 4 else ():
        if len(turned & {f"dec_{band}", f"rec_{band}"}) == 1:
            message = "the gain of its channel is imaginary: multiply it by i or by -i"
            faults.append(Fault(names[f"rec_{band}"], (), "an imaginary gain", "a real one", "gain", message))
    # A frame counts from the first tap, and the labels of a placement from the index 0.
    own = [replace(x, shift=(x.start - table.filters[x.filter].offset,)) for x in signed]
    real = as_applied(table, own, is_reversed)
    return Arrangement([*faults, *real.faults]) if faults else real
