"""Right tables with complex taps, made with mpmath and numpy alone, and one slip in each."""

import random
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

import mpmath
import numpy

from wavecert.oracle import InputError, certify

from . import slips

KINDS = (*slips.OF_ONE_TAP, "swapped", "missing", "extra", "lost-i")
ROLES = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")


@cache
def daubechies(order, roots, digits=50):
    """The lowpass with the sum sqrt 2, from the zeros of the product filter in z, and not from those in y."""
    with mpmath.workdps(digits + 3 * order):
        half = [mpmath.mpf(0)] * (2 * order - 1)
        for k in range(order):  # y^k = (-1/4)^k (1 - z)^2k / z^k
            for j in range(2 * k + 1):
                weight = mpmath.binomial(order - 1 + k, k) * mpmath.binomial(2 * k, j)
                half[order - 1 - k + j] += weight * (-1) ** (k + j) / mpmath.mpf(4) ** k
        starts = list(map(mpmath.mpc, numpy.roots(numpy.array(half, float)) * (1 + 1e-6j)))
        zeros = mpmath.polyroots(half, maxsteps=2000, extraprec=20 * order + 100, roots_init=starts)
        inside = sorted((z for z in zeros if abs(z) < 1), key=mpmath.arg)
        kept = [z if letter == "i" else 1 / mpmath.conj(z) for z, letter in zip(inside, roots, strict=True)]
        taps = [mpmath.mpc(1)]
        for z in [-1] * order + kept:
            taps = [a - z * b for a, b in zip([*taps, 0], [0, *taps], strict=True)]
        return [tap * mpmath.sqrt(2) / sum(taps) for tap in taps]


def lattice(seed, length):
    """An orthonormal lowpass with one zero at pi, from unitary factors of degree one."""
    chance, row = numpy.random.default_rng(seed), numpy.full((1, 2), 0.5**0.5, complex)
    for _ in range(length // 2 - 1):
        vector = chance.normal(size=2) + 1j * chance.normal(size=2)
        moved = row @ numpy.outer(vector, vector.conj()) / numpy.vdot(vector, vector)
        row = numpy.vstack([row - moved, [0, 0]]) + numpy.vstack([[0, 0], moved])
    return row.ravel()


def lifted(seed):
    """A lowpass of 10 taps and its dual of 6, by two lifting steps from Haar's, padded to one length."""
    chance = numpy.random.default_rng(seed)
    lowpass = dual = numpy.array([0, 0, 0, 0, 1, 1, 0, 0, 0, 0], complex) * 0.5**0.5
    for _ in range(2):
        a, b = (chance.normal(size=2) + 1j * chance.normal(size=2)) / 12
        high = highpass(lowpass)
        lowpass, dual = dual + a * numpy.roll(high, 2) + b * numpy.roll(high, -2) - (a + b) * high, lowpass
    return lowpass, dual


def highpass(dual):
    return dual[::-1].conj() * (-1) ** numpy.arange(len(dual))


def bank(lowpass, dual=None):
    """The four filters to convolve with."""
    dual = lowpass if dual is None else dual
    filters = dual[::-1].conj(), highpass(lowpass)[::-1].conj(), lowpass, highpass(dual)
    return dict(zip(ROLES, filters, strict=True))


def parts(taps, places):
    return [[f"{x:.{places}f}" for x in (tap.real, tap.imag)] for tap in taps]


def texts(taps, places=10, unit="j"):
    return [f"{tap.real:.{places}f}{tap.imag:+.{places}f}{unit}" for tap in taps]


def right_filters(chance, is_known):
    """Some filters of a bank in floats, and its spec if it has one."""
    roles = chance.choice([("rec_lo",), ("dec_lo",), ("rec_lo",), ROLES[:2], ROLES[2:], ROLES[::2], ROLES])
    if is_known:
        order, roots = chance.randint(3, 10), ""
        while roots == roots[::-1]:
            roots = "".join(chance.choice("io") for _ in range(order - 1))
            if order % 2 and chance.random() < 0.6:  # a symmetric one
                roots = roots[: order // 2] + roots[order // 2 - 1 :: -1].translate(str.maketrans("io", "oi"))
        whole = bank(numpy.array(daubechies(order, roots, 20), complex))
        return {role: whole[role] for role in roles}, f"complex-db:order={order},roots={roots}"
    if chance.random() < 0.3:
        whole = bank(*lifted(chance.randrange(10**6)))
        return {role: whole[role] for role in chance.choice([ROLES[::2], ROLES])}, None
    whole = bank(lattice(chance.randrange(10**6), chance.choice((6, 8, 10, 14))))
    return {role: whole[role] for role in roles}, None


def right_document(seed, is_known, places=10):
    """A right `wavecert-bank` document whose taps are pairs of texts, and its spec if it has one."""
    filters, spec = right_filters(random.Random(seed), is_known)
    entries = {role: {"offset": [0], "taps": parts(taps, places)} for role, taps in filters.items()}
    return {"format": "wavecert-bank", "version": 1, "kind": "complex", "filters": entries}, spec


@dataclass(frozen=True)
class Planted:
    right: dict
    wrong: dict
    kind: str
    role: str
    answers: set  # the taps that count as the place of the slip
    part: int | None


def plant(seed, is_known):
    chance = random.Random(seed)
    while not (planted := _attempt(chance, is_known)):
        pass
    return planted


def _attempt(chance, is_known):
    """None if the slip would be under ten units."""
    (filters, _), places = right_filters(chance, is_known), chance.choice((7, 9, 12, 14))
    scale = chance.choice((1, 1, -1, 0.5**0.5, 2**0.5))
    right = {role: parts(taps * scale, places) for role, taps in filters.items()}
    role, kind, part = chance.choice(list(right)), chance.choice(KINDS), chance.randrange(2)
    taps = [list(each) for each in right[role]]
    k = chance.choice([k for k, tap in enumerate(taps) if min(abs(Decimal(x)) for x in tap) > 1e-3])
    answers = {k}
    if kind in slips.OF_ONE_TAP:
        old, taps[k][part] = taps[k][part], slips.OF_ONE_TAP[kind](taps[k][part], chance)
        if not taps[k][part].strip("-.") or abs(Decimal(old) - Decimal(taps[k][part])) <= 10 * 10.0**-places:
            return None
    elif kind == "swapped":
        taps[k : k + 2], answers = taps[k : k + 2][::-1], {k, k + 1}
    elif kind != "lost-i":
        answers = {n for n in (k - 1, k, k + 1) if taps[n : n + 1] == [taps[k]]} | {k + (kind == "extra")}
        answers |= {max(answers) + 1} if kind == "extra" else set()
        taps[k : k + 1] = [taps[k]] * 2 * (kind == "extra")
    written = [_joined(each) for each in taps]
    if kind == "lost-i":
        written[k] = written[k].removesuffix("j")
    right = {name: list(map(_joined, each)) for name, each in right.items()}
    part = part if kind in slips.OF_ONE_TAP else None
    return (
        Planted(right, right | {role: written}, kind, role, answers, part) if written != right[role] else None
    )


def _joined(tap):
    return f"{tap[0]}{'' if tap[1].startswith('-') else '+'}{tap[1]}j"


def outcome_of(planted):
    """ "located", "refused", or else the verdict."""
    try:
        (result,) = certify(planted.wrong).results
    except InputError:
        return "refused"
    places = [fault.index if fault.filter == planted.role else () for fault in result.faults]
    are_right = [x and x[0] in planted.answers and planted.part in (None, x[-1]) for x in places]
    return "located" if places and all(are_right) else result.verdict.value


def experiment(seeds, is_known):
    return Counter(outcome_of(plant(seed, is_known)) for seed in seeds)
