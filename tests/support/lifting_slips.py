"""Right ladders to plant slips in, and the experiment that counts how many are located."""

import copy
import random
from collections import Counter
from fractions import Fraction
from functools import partial

from wavecert.oracle import InputError, build, certify

from . import slips

PLACES = (7, 9, 12)
BASES = ("bior4.4", "db2", "db4", "sym5", "coif2", "bior3.3", "bior6.8", "rbio2.4", "bior5.5")
# The ladders of VC-2 that are of no bank of the catalogue, with the denominator of each step.
VC2 = {
    "13/7": [("predict", -1, [1, -9, -9, 1], 16), ("update", -2, [-1, 9, 9, -1], 32)],
    "fidelity": [
        ("update", -4, [-8, 21, -46, 161, 161, -46, 21, -8], 256),
        ("predict", -3, [2, -10, 25, -81, -81, 25, -10, 2], 256),
    ],
}


def steps_of(base, places):
    """The records of its ladder, rounded."""
    filters = build(f"lifting:base={base}", digits=30).to_dict()["filters"]
    return [
        {
            "type": name.rstrip("0123456789"),
            "first": each["offset"][0],
            "coefficients": [f"{float(Fraction(x)):.{places}f}" for x in each["taps"]],
        }
        for name, each in filters.items()
        if name != "gains"
    ]


def _records(base, places):
    return {"direction": "analysis", "steps": steps_of(base, places)}, f"lifting:base={base}", 10.0**-places


def _constants(base, places):
    weights = [x for step in steps_of(base, places) for x in dict.fromkeys(step["coefficients"])]
    return {"steps": weights}, f"lifting:base={base}", 10.0**-places


def _fixed_point(bits):
    weights = [round(float(step["coefficients"][0]) * 2**bits) for step in steps_of("bior4.4", 15)]
    return {"steps": list(map(str, weights))}, "lifting:base=bior4.4", 1.0


def _designed(name):
    steps = [
        {"type": kind, "first": first, "divisor": below, "weights": list(map(str, weights))}
        for kind, first, weights, below in VC2[name]
    ]
    return {"direction": "analysis", "steps": steps}, None, 0.0


def right_tables():
    """Makers of a source with its weights as text, its spec if it has one, and its last place."""
    return [
        *(partial(_records, base, places) for base in BASES for places in PLACES),
        *[partial(_constants, base, places) for base in ("bior4.4", "db2") for places in PLACES] * 2,
        *(partial(_fixed_point, bits) for bits in (13, 16, 24)),
        *[partial(_designed, name) for name in VC2] * 2,
    ]


def planted(source, unit, chance):
    """The source with one weight mistyped by over ten units, and that weight. None if the slip is smaller."""
    source = copy.deepcopy(source)
    steps = source["steps"]
    lists = [steps] if isinstance(steps[0], str) else [x.get("coefficients") or x["weights"] for x in steps]
    weights, k = chance.choice([(each, k) for each in lists for k in range(len(each))])
    right, slip = weights[k], slips.OF_ONE_TAP[chance.choice(list(slips.OF_ONE_TAP))]
    weights[k] = slip(right, chance)
    is_a_slip = weights[k].strip("-.") and abs(Fraction(weights[k]) - Fraction(right)) > 10 * unit
    return (source, weights[k]) if is_a_slip else None


def experiment(seeds):
    """For each outcome, its seeds. A slip is located if it alone is blamed."""
    makers, rights, outcomes = right_tables(), {}, {}
    for seed in seeds:
        chance, found = random.Random(seed), None
        while not found:
            maker = chance.choice(makers)
            source, spec, unit = rights[maker] = rights.get(maker) or maker()
            found = planted(source, unit, chance)
        try:
            (result, *_) = certify(found[0], spec=spec if seed % 2 else None).results
            is_located = [Fraction(each.found) for each in result.faults if each.index] == [
                Fraction(found[1])
            ]
            outcome = "located" if is_located else result.verdict.value
        except InputError:
            outcome = "refused"
        outcomes.setdefault(outcome, []).append((seed, *found))
    return outcomes


def counts(outcomes):
    return Counter({outcome: len(seeds) for outcome, seeds in outcomes.items()})
