"""Right tables of the families that PyWavelets lacks, and how often a slip in one is located."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache

from wavecert.oracle import certify

from . import slips_of_every_kind as every_kind

SCALAR_SPECS = [
    "fk6",
    "fk8",
    "fk10",
    "fk14",
    "fk18",
    "fk22",
    "fk40",
    "han3.3",
    "han4.5",
    "han5.5",
    "bl7",
    "bl9",
]
REGULAR_SPECS = [f"regular:bands={m},order={k}" for m, k in ((3, 2), (3, 3), (3, 5), (4, 2), (4, 4), (5, 3))]
ALPERT_SPECS = [f"alpert:order={k}" for k in (2, 3, 4, 6)]


def right_tables(specs):
    """Makers of unnamed documents, as `TABLES` of the experiment for every kind takes them."""
    return every_kind._family(specs, every_kind.PLACES)


@cache
def _right(spec, places):
    return every_kind._built(spec, places)


def experiment(specs, seeds):
    """Counts of one slip in a whole bank, by outcome. Every other table is given its name."""
    counts = Counter()
    for seed in seeds:
        chance = random.Random(seed)
        right = _right(chance.choice(specs), chance.choice(every_kind.PLACES))
        if not (source := every_kind._with_a_slip(right, chance)):
            continue
        changed = _changed(right.source["filters"], source["filters"])
        (result,) = certify(source, spec=right.spec if seed % 2 else None).results
        blamed = {(fault.filter, *fault.index) for fault in result.faults}
        outcome = "located" if blamed and blamed <= changed else result.verdict.value
        counts[outcome] += 1
    return counts


def _changed(one, other, place=()):
    """The places of the taps that differ."""
    if isinstance(one, str):
        return {place} if Fraction(one) != Fraction(other) else set()
    if isinstance(one, dict):
        return {x for name in one for x in _changed(one[name]["taps"], other[name]["taps"], (name,))}
    return {x for k, pair in enumerate(zip(one, other, strict=True)) for x in _changed(*pair, (*place, k))}
