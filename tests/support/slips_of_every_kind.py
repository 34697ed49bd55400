"""Plants one slip in a right table of any kind, and records whether `certify` lets it pass."""

import copy
import json
import random
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial

import numpy

from wavecert.oracle import InputError, build, certify, verify

from . import complex_slips, edges, frames_slips, lifting_slips, slips
from .multiwavelets import CL_G, CL_H, THREE_BAND, biorthogonal_bank, document, lattice_bank, printed
from .strangers import lattice, lifted

PLACES = (7, 9, 12)
# Kingsbury's Q-shift filter of 14 taps (2001).
Q_SHIFT = [
    *(0.003253142764, -0.003883211999, 0.034660346845, -0.038872801269, -0.117203887699, 0.275295384669),
    *(0.756145643893, 0.568810420712, 0.011866092034, -0.106711804687, 0.023825384795, 0.017025223882),
    *(-0.005439475937, -0.004556895628),
]


@dataclass(frozen=True)
class Right:
    """A right table, with its taps as text.

    `spec` is its name, and `unit` its last place: 0 if it is exact.
    """

    source: dict
    spec: str | None = None
    unit: float = 0.0
    dilation: int | None = None  # if its filters are orthonormal under such shifts


def _built(spec, places):
    """The document of `build` without its name: rounded, or if `places` is None in fractions."""
    written = json.loads(build(spec, digits=places and 30).render("json"))
    source = {key: written[key] for key in ("format", "version", "dilation", "dimension", "multiplicity")}
    source["filters"] = {
        name: {"offset": each["offset"], "taps": _rounded(each["taps"], places)}
        for name, each in written["filters"].items()
    }
    return Right(source, spec, 10.0**-places if places else 0.0)


def _rounded(taps, places):
    return printed(numpy.vectorize(lambda x: float(Fraction(x)))(taps), places) if places else taps


def _masks(masks, dilation, places):
    masks = masks[..., 0, 0] if masks.ndim == 4 and masks.shape[-1] == 1 else masks
    return Right(document(printed(masks, places), dilation), None, 10.0**-places, dilation)


def _lattice(dilation, size, degree, count, seed, places):
    return _masks(lattice_bank(dilation, size, degree, seed)[:count], dilation, places)


def _pair(dilation, size, seed, places):
    right = _masks(numpy.concatenate(biorthogonal_bank(dilation, size, 1, seed)), dilation, places)
    names = [f"{side}_{f'hi{n}' if n else 'lo'}" for side in ("rec", "dec") for n in range(dilation)]
    filters = dict(zip(names, right.source["filters"].values(), strict=True))
    return Right(right.source | {"filters": filters}, None, right.unit)


def _stranger(seed, places):
    chance = random.Random(seed)
    if seed % 3:
        taps = lattice([chance.uniform(-1.5, 1.5) for _ in range(2 + seed % 5)], places)
        return Right({"lowpass": [f"{Decimal(tap):f}" for tap in taps]}, None, 10.0**-places, 2)
    predict, update = ([x, 0.5 - x, 0.5 - x, x] for x in (chance.uniform(-0.2, 0), chance.uniform(-0.2, 0)))
    masks = (printed(numpy.array(each, float) / 2**0.5, places) for each in lifted(predict, update))
    return Right(dict(zip(("rec_lo", "dec_lo"), masks, strict=True)), None, 10.0**-places)


def _edge(base, edge, kind, places):
    """Those of Cohen, Daubechies and Vial come from the steps of the paper."""
    spec = f"interval:kind={kind},base={base},edge={edge}"
    bands = edges.printed(base, edge, digits=20) if kind == "cdv" else edges.matrices(spec, 20)
    source = {f"{edge}_{name}": [_rounded(row, places) for row in rows] for name, rows in bands.items()}
    return Right(source, spec, 10.0**-places)


def _trees(spec, roles, places):
    """A Hilbert pair under the labels of two trees."""
    filters = build(spec, digits=30).decimals()
    trees = {
        tree: {role: _rounded(filters[f"{tree}_{role}"], places) for role in roles}
        for tree in ("tree_a", "tree_b")
    }
    return Right(trees, spec, 10.0**-places)


def _q_shift(places):
    taps = printed(numpy.array(Q_SHIFT), places)
    return Right({"tree_a": {"lowpass": taps}, "tree_b": {"lowpass": taps[::-1]}}, None, 10.0**-places)


def _mask(points, step, places):
    """All its taps, or with the step 2 its midpoint weights."""
    spec = f"deslauriers-dubuc:points={points}"
    taps = build(spec).to_dict()["filters"]["p"]["taps"][::step]
    return Right({"mask": _rounded(taps, places)}, spec, 10.0**-places if places else 0.0)


def _quincunx(base, places):
    right = _built(f"quincunx:base={base}", places)
    return replace(right, source={name: each["taps"] for name, each in right.source["filters"].items()})


def _made(maker):
    return Right(*maker())


def _complex(seed, places):
    """Three in four are in the catalogue."""
    return Right(*complex_slips.right_document(seed, seed % 4 > 0, places), 10.0**-places)


def _family(specs, all_places):
    return [partial(_built, spec, places) for spec in specs for places in all_places]


TABLES = {
    "two channels, outside the catalogue": [partial(_stranger, n, x) for n in range(60) for x in PLACES],
    "M bands": [
        *(
            partial(_lattice, m, 1, 1, count, n, x)
            for m, count in ((3, 1), (3, 3), (4, 1), (4, 4))
            for n in range(4)
            for x in PLACES
        ),
        *(partial(_masks, THREE_BAND[None], 3, x) for x in PLACES),
        *(partial(_pair, 3, 1, 0, x) for x in PLACES),
    ],
    "matrix taps": [
        *_family(["ghm", "cho-lai:order=2", "cho-lai:order=3"], PLACES) * 3,
        *(partial(_masks, numpy.array([CL_H, CL_G]), 2, x) for x in PLACES),
        *(partial(_lattice, 2, 2, 1, count, 0, x) for count in (1, 2) for x in PLACES),
        partial(_pair, 2, 2, 0, 9),
    ],
    "prewavelets": [
        *_family(
            [f"cardinal:order={n},dilation={m}" for n in (2, 3, 4, 6) for m in (2, 3, 4)], (None, None, 12)
        ),
        *_family(
            [
                "cardinal:order=2,samples=2",
                "interval-spline:order=2,cells=4",
                "interval-spline:order=3,cells=6",
            ],
            (None,),
        ),
        *_family(["hermite:n=2,r=2", "bezier:degree=1", "bezier:degree=2"], (None, 12)),
    ],
    "prewavelets in several variables": _family(
        [
            "box:m1=1,m2=1",
            "box:m1=1,m2=1,m3=1",
            "box:m1=2,m2=1,m3=1",
            "box:m1=1,m2=1,dilation=3",
            "trivariate-box:m1=1,m2=1,m3=1,m4=0",
        ],
        (None, None, 12),
    ),
    "edges": [
        partial(_edge, base, edge, kind, places)
        for kind, bases in {
            "cdv": ("db2", "db3", "sym4"),
            "meyer": ("db2",),
            "biorthogonal": ("bior2.2", "bior2.4"),
        }.items()
        for base in bases
        for edge in ("left", "right")
        for places in PLACES
    ],
    "further orthogonal families": _family(
        [
            *("fk8", "fk14", "fk22", "han3.3", "han4.5", "han5.5", "bl7", "bl9"),
            *(f"regular:bands={m},order={k}" for m, k in ((3, 2), (3, 3), (4, 2))),
            *(f"alpert:order={k}" for k in (3, 4)),
        ],
        PLACES,
    ),
    "ladders": [partial(_made, each) for each in lifting_slips.right_tables()],
    "frames": frames_slips.right_tables(Right),
    "complex taps": [partial(_complex, seed, places) for seed in range(24) for places in PLACES[1:]],
    "dual trees": [
        *(
            partial(_trees, f"hilbert-pair:{options}", roles, places)
            for options in (
                "zeros=2,degree=1",
                "zeros=4,degree=2,roots=oio",
                "zeros=3,degree=3",
                "zeros=2,degree=5",
            )
            for roles in (["rec_lo"], ["dec_lo", "dec_hi"], ["dec_lo", "dec_hi", "rec_lo", "rec_hi"])
            for places in PLACES
        ),
        *(partial(_q_shift, places) for places in PLACES * 3),
    ],
    "subdivision masks": [
        partial(_mask, points, step, places)
        for points in (4, 6, 8, 12)
        for step in (1, 2)
        for places in (None, 9, 12)
    ],
    "quincunx pairs": [
        *(partial(_quincunx, base, x) for base in ("bior2.2", "bior2.4") for x in (None, 12)),
        *(partial(_quincunx, "bior4.4", x) for x in PLACES),
    ],
}
KINDS = ("two channels", *TABLES)


@cache
def right_table(kind, number):
    return TABLES[kind][number]()


def _lists(nest):
    """The innermost lists of taps."""
    if isinstance(nest, dict):
        return [x for key, each in nest.items() if key != "offset" for x in _lists(each)]
    if not isinstance(nest, list):
        return []
    return [nest] if isinstance(nest[0], str) else [x for each in nest for x in _lists(each)]


def _with_a_slip(right, chance):
    """None if the slip would be under ten units, or does not suit the table."""
    source, kind = copy.deepcopy(right.source), chance.choice(slips.KINDS)
    taps, i = chance.choice([(x, i) for x in _lists(source) for i, tap in enumerate(x) if Fraction(tap)])
    before = list(map(Fraction, taps))
    if kind in slips.OF_ONE_TAP:
        numerator, bar, denominator = taps[i].partition("/")
        numerator = slips.OF_ONE_TAP[kind](numerator, chance)
        if not numerator.strip("-.") or (bar and "." in numerator):
            return None
        taps[i] = numerator + bar + denominator
    elif kind == "swapped":
        taps[i : i + 2] = taps[i : i + 2][::-1]
    else:  # a matrix keeps its shape
        taps[i:] = [*taps[i + 1 :], "0"]
    size = max(abs(Fraction(tap) - x) for tap, x in zip(taps, before, strict=True))
    return source if size > 10 * right.unit else None


def plant(kind, seed):
    """The right table, the one with the slip, and the name that is claimed for it, if any."""
    chance = random.Random(seed)
    if kind == "two channels":
        planted = slips.plant(seed)
        return Right({}), planted.filters, planted.spec if seed % 2 else None
    while True:
        right = right_table(kind, chance.randrange(len(TABLES[kind])))
        if source := _with_a_slip(right, chance):
            return right, source, right.spec if seed % 2 else None


def is_orthonormal(right, source):
    """By direct sums in floats, to within what the tolerance of the manual allows."""
    masks = [each["taps"] for each in source["filters"].values()] if "filters" in source else source.values()
    masks = [numpy.array(each, float) for each in masks]
    rows = [row for x in masks for row in (x.swapaxes(0, 1) if x.ndim == 3 else [x[:, None]])]
    defects = [
        (one[lag:] * other[: len(one) - lag]).sum() - (one is other and not lag)
        for one in rows
        for other in rows
        for lag in range(0, len(one), right.dilation)
    ]
    # If the largest taps all end in 0, the table shows one digit less than it was printed to.
    taps = [Decimal(tap).normalize() for each in _lists(source) for tap in each if Decimal(tap)]
    digits = max(len(tap.as_tuple().digits) for tap in taps)
    unit = max(right.unit, 10.0 ** (max(map(Decimal.adjusted, taps)) + 1 - digits))
    return max(map(abs, defects)) <= 2 * unit * max(abs(row).sum() for row in rows)


@lru_cache(maxsize=512)
def _certified(kind, seed):
    """The certificate of a table with a slip. None if it is refused."""
    _, source, spec = plant(kind, seed)
    try:
        return certify(source, spec=spec)
    except InputError:
        return None


def outcome_of(kind, seed):
    """The verdict. For a pass: "warned", "valid" if a second route shows it to be a bank, or "missed"."""
    (right, source, _), certificate = plant(kind, seed), _certified(kind, seed)
    if certificate is None:
        return "refused"
    if not certificate:
        return "faulty" if certificate.verdict == "certified" else certificate.verdict.value
    if any(result.warnings for result in certificate.results):
        return "warned"
    is_valid = (
        kind != "two channels"
        and verify(certificate)
        and (not right.dilation or is_orthonormal(right, source))
    )
    return "valid" if is_valid else "missed"


def experiment(kind, seeds):
    """Counts by whether the table was named and by the outcome, and the seeds that were missed."""
    outcomes = {seed: outcome_of(kind, seed) for seed in seeds}
    counts = Counter((plant(kind, seed)[2] is not None, outcome) for seed, outcome in outcomes.items())
    return counts, [seed for seed, outcome in outcomes.items() if outcome == "missed"]


def location_of(kind, seed):
    """Whether just the numbers with the slip are blamed. None if it moved others, or there is no match."""
    right, source, _ = plant(kind, seed)
    pairs = [
        pair
        for both in zip(_lists(right.source), _lists(source), strict=True)
        for pair in zip(*both, strict=True)
    ]
    slipped = {Fraction(new) for old, new in pairs if Fraction(old) != Fraction(new)}
    if len(slipped) > 1 or right.spec is None:
        return None
    certificate = _certified(kind, seed)
    faults = [] if certificate is None else [x for result in certificate.results for x in result.faults]
    return {
        Fraction(each.found) if each.index and each.found != "nothing" else None for each in faults
    } == slipped


def located(kind, seeds):
    """How many single slips are located, and the seeds of those that are not."""
    answers = {seed: location_of(kind, seed) for seed in seeds}
    return sum(map(bool, answers.values())), [seed for seed, answer in answers.items() if answer is False]
