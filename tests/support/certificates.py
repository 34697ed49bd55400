"""Small honest certificates of every kind, and a way to forge them."""

import copy
import hashlib
import json
from fractions import Fraction
from functools import cache

import numpy
import pywt

from support import edges
from support.multiwavelets import (
    CL_G,
    CL_H,
    GHM_G,
    GHM_H,
    THREE_BAND,
    biorthogonal_bank,
    document,
    lattice_bank,
    printed,
    rotation,
)
from wavecert.oracle import build, certify, verify


def squeezed(masks):
    return masks[..., 0, 0] if masks.shape[-1] == 1 else masks


def two_sides(synthesis, analysis, dilation, decimals=9):
    """A document with both sides. Masks that sum to sqrt(dilation) are printed to so many places."""
    masks = printed(squeezed(numpy.array([*synthesis, *analysis])), decimals)
    written = document(masks, dilation)
    names = [f"{side}_{n and f'hi{n}' or 'lo'}" for side in ("rec", "dec") for n in range(len(synthesis))]
    return written | {"filters": dict(zip(names, written["filters"].values(), strict=True))}


def two_levels(spec):
    """The four-band bank that two levels of a two-channel one make."""
    pair = pywt.Wavelet(spec).filter_bank[2:]
    return [numpy.convolve(first, numpy.kron(second, [1, 0])[:-1]) for first in pair for second in pair]


def built(spec, **options):
    return json.loads(build(spec, **options).render("json"))


def without_its_name(spec):
    return {key: value for key, value in built(spec).items() if key not in ("spec", "name")}


def rounded(spec, decimals):
    written = built(spec)
    for each in written["filters"].values():
        each["taps"] = printed(numpy.vectorize(lambda x: float(Fraction(x)))(each["taps"]), decimals)
    return written


def _mixed_wavelets():
    """The two wavelets of the hat at dilation 3, combined into two others."""
    filters = built("cardinal:order=2,dilation=3")["filters"]
    rows = numpy.zeros((2, 12))
    for row, name in zip(rows, ("q1", "q2"), strict=True):
        (start,), taps = filters[name]["offset"], filters[name]["taps"]
        row[start : start + len(taps)] = [float(Fraction(x)) for x in taps]
    masks = [["1/3", "2/3", "1", "2/3", "1/3"], *printed(rotation(0.4) @ rows, 9)]
    return document(masks, 3, spec="cardinal:order=2,dilation=3")


MULTIBAND = {
    "ghm": lambda: build("ghm", digits=12),
    "ghm, turned": lambda: printed(numpy.array([GHM_H, GHM_G]).swapaxes(-1, -2)[:, ::-1], 8),
    "ghm, other wavelets": lambda: printed(numpy.array([GHM_H, rotation(0.3) @ GHM_G]), 10),
    "cho-lai 2": lambda: build("cho-lai:order=2", digits=10),
    "cho-lai 3": lambda: build("cho-lai:order=3", digits=10),
    "chui-lian": lambda: printed(numpy.array([CL_H, CL_G]), 14),
    "three bands": lambda: document(printed(squeezed(lattice_bank(3, 1, 1, 1)), 9), 3),
    "two of three bands": lambda: document(printed(squeezed(lattice_bank(3, 1, 2, 2))[:2], 9), 3),
    "matrix lattice": lambda: document(printed(lattice_bank(2, 2, 1, 3), 9), 2),
    "two sum rules": lambda: printed(THREE_BAND, 6),
    "two levels": lambda: printed(two_levels("db2"), 6),
    "whole numbers": lambda: document([[1, 1, 1], [1, 0, -1], [1, -2, 1]], 3),
    "given twice": lambda: two_sides(*[lattice_bank(3, 1, 1, 4)] * 2, 3),
    "pair": lambda: two_sides(*biorthogonal_bank(3, 1, 1, 5), 3),
    "matrix pair": lambda: two_sides(*biorthogonal_bank(2, 2, 1, 6), 2),
    "part of a pair": lambda: two_sides(*(side[:1] for side in biorthogonal_bank(3, 1, 1, 7)), 3),
}
PREWAVELETS = {
    "cardinal": lambda: build("cardinal:order=2"),
    "cardinal, dilation 3": lambda: build("cardinal:order=3,dilation=3"),
    "cardinal, sampled": lambda: build("cardinal:order=2,samples=2"),
    "cardinal, closed form": lambda: build("cardinal:order=2,dilation=4,wavelet=closed-form"),
    "cardinal, rounded": lambda: rounded("cardinal:order=3", 9),
    "cardinal, mixed": _mixed_wavelets,
    "box": lambda: build("box:m1=1,m2=1,m3=1"),
    "box, dilation 3": lambda: build("box:m1=1,m2=1,dilation=3"),
    "trivariate": lambda: build("trivariate-box:m1=1,m2=1,m3=1,m4=0"),
    "bezier": lambda: build("bezier:degree=1"),
    "hermite": lambda: build("hermite:n=2,r=2"),
    "interval-spline": lambda: build("interval-spline:order=2,cells=3"),
    "own mask": lambda: without_its_name("cardinal:order=2,dilation=3"),
}
EDGES = {
    "cdv": lambda: build("interval:base=db2,edge=left", digits=12),
    "cdv, by the paper's steps": lambda: {
        f"right_{x}": rows for x, rows in edges.printed("db3", "right").items()
    },
    "meyer": lambda: build("interval:kind=meyer,base=db2,edge=right", digits=12),
    "biorthogonal": lambda: build("interval:kind=biorthogonal,base=bior2.2,edge=left"),
    "nine-seven": lambda: build("interval:kind=biorthogonal,base=bior4.4,edge=right", digits=12),
    "whole interval": lambda: build("interval:base=db2,length=16", digits=12),
}
TABLES = MULTIBAND | PREWAVELETS | EDGES


@cache
def honest(name):
    """The certificate of one of these tables. It is shared, so it must not be changed."""
    return certify(TABLES[name]()).to_dict()


def rechecked(certificate, change=lambda result: None):
    """What is said of its one result after a change by someone who keeps the bookkeeping right."""
    forged = copy.deepcopy(certificate)
    (result,) = forged["results"]
    change(result)
    filters = json.dumps(result["evidence"]["filters"], sort_keys=True)
    result["evidence"]["sha256"] = hashlib.sha256(filters.encode()).hexdigest()
    forged["passed"] = result["passed"] = result["verdict"] == "certified" and not result["findings"]
    (answer,) = verify(forged).results
    return answer


def complaint(name, change):
    """Why the certificate of this table is not confirmed once `change` has been applied to its proof."""
    answer = rechecked(honest(name), lambda result: change(result["evidence"]["proof"]))
    assert answer.status != "confirmed"
    return answer.reason


def as_certified(result):
    result.update(verdict="certified", faults=[], findings=[])
