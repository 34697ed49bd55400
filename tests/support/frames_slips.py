"""Right frames to plant slips in, and whether `certify` locates such a slip."""

import copy
import random
from collections import Counter
from fractions import Fraction
from functools import cache, partial

import mpmath

from wavecert.oracle import InputError, build, certify

from . import frames, slips

PLACES = (7, 9, 12)


def _named(rows, places, **beside):
    return {f"h{n}": row for n, row in enumerate(frames.printed(rows, places))} | beside


def _spline(order, scale, places):
    rows = [[x * mpmath.sqrt(scale) for x in row] for row in frames.ron_shen(order)]
    return _named(rows, places), f"ron-shen:order={order}", places


def _double_density(zeros, moments, places):
    spec = f"double-density:zeros={zeros},moments={moments}"
    return _named(build(spec).arrays().values(), places), spec, places


def _lattice(channels, decimation, degree, seed, places):
    return _named(frames.lattice_frame(channels, decimation, degree, seed), places), None, places


def _pair(channels, seed, places):
    sides = zip(("rec", "dec"), frames.dual_frames(channels, 2, seed), strict=True)
    rows = {f"{side}{n}": row for side, each in sides for n, row in enumerate(frames.printed(each, places))}
    return rows, None, places


# Each maker gives a mapping of lists, its spec if it has one, and its decimal places.
MAKERS = {
    "ron-shen": [partial(_spline, n, scale, x) for n in (2, 3, 4, 5, 8) for scale in (1, 2) for x in PLACES],
    "double-density": [
        partial(_double_density, *each, x)
        for each in ((3, 2), (4, 2), (5, 2), (6, 3), (7, 4))
        for x in PLACES
    ],
    "tight": [
        partial(_lattice, *shape, seed, x)
        for shape in ((3, 2, 2), (3, 2, 4), (4, 2, 3), (4, 3, 2), (5, 4, 1))
        for seed in range(3)
        for x in PLACES
    ],
    "dual": [partial(_pair, channels, seed, x) for channels in (3, 4) for seed in range(3) for x in PLACES],
}


@cache
def right_frame(group, number):
    return MAKERS[group][number]()


def right_tables(right):
    """Makers of `right(source, spec, unit)`, for the experiment on all kinds."""

    def made(group, number):
        source, spec, places = right_frame(group, number)
        return right(source, spec, 10.0**-places)

    return [partial(made, group, n) for group, makers in MAKERS.items() for n in range(len(makers))]


def planted(group, seed):
    """A table with one slip of over 100 units, the list that has it, and the places that it may be put at."""
    chance = random.Random(seed)
    while True:
        right, _, places = right_frame(group, chance.randrange(len(MAKERS[group])))
        source, kind = copy.deepcopy(right), chance.choice(slips.KINDS)
        name, i = chance.choice([(k, i) for k, x in source.items() for i, tap in enumerate(x) if float(tap)])
        taps, before = source[name], right[name]
        if kind in slips.OF_ONE_TAP:
            taps[i] = slips.OF_ONE_TAP[kind](taps[i], chance)
        elif kind == "swapped":
            taps[i : i + 2] = taps[i : i + 2][::-1]
        else:
            del taps[i]
        if not all(tap.strip("-.") for tap in taps):
            continue
        pairs = zip([*taps, "0"], before, strict=False)
        if max(abs(Fraction(x) - Fraction(y)) for x, y in pairs) > 100 * Fraction(10) ** -places:
            alike = {j for j, tap in enumerate(before) if tap == before[i] and abs(j - i) < 2}
            return source, name, {i, i + 1} if kind == "swapped" else alike


def outcome_of(group, seed):
    """ "located" if just that tap is blamed, "misplaced" if another one is, and else the verdict."""
    source, name, places = planted(group, seed)
    try:
        certificate = certify(source)
    except InputError:
        return "refused"
    blamed = [(x.filter, *x.index) for result in certificate.results for x in result.faults if x.index]
    if blamed:
        return "located" if all(x == name and i in places for x, i in blamed) else "misplaced"
    return certificate.verdict.value


def experiment(group, seeds):
    return Counter(outcome_of(group, seed) for seed in seeds)
