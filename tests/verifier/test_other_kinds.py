"""Each rule for M bands, matrix taps, prewavelets and edge filters, with a certificate that breaks it."""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import comb

import pytest

from support.certificates import (
    A_FAULT,
    AS_CERTIFIED,
    BARE,
    CDV,
    PAIR_EDGE,
    as_if,
    claiming,
    edit,
    honest,
    made_up,
    placement,
    rechecked,
    row,
    says,
    words,
)
from wavecert.oracle import InputError, build, recheck

F = Fraction
MALFORMED, PROVED = "witness is malformed", "said to be proved"


def keeping(*numbers):
    """Leaves these filters in this order, each with its one placement."""
    return {
        "evidence.filters": lambda x: [x[n] for n in numbers],
        "proof.placements": lambda x: [x[n] | {"filter": i} for i, n in enumerate(numbers)],
        **BARE,
    }


def negated(number):
    return {
        f"filters.{number}.taps": lambda x: [f"-{y}".removeprefix("--") for y in x],
        f"filters.{number}": lambda x: {key: value for key, value in x.items() if key != "printed"},
        f"placed.{number}.sign": lambda x: -x,
        **BARE,
    }


def moved(number, by):
    return {f"filters.{number}.offset.0": lambda x: x + by, f"placed.{number}.shift.0": lambda x: x + by}


def mirrored(number):
    def turn(result):
        entry, placed = (
            result["evidence"]["filters"][number],
            result["evidence"]["proof"]["placements"][number],
        )
        entry.update({key: entry[key][::-1] for key in ("taps", "printed") if key in entry})
        shift = 2 * entry["offset"][0] + entry["shape"][0] - 1 - placed["shift"][0]
        tolerances = words(placed["tolerances"].split()[::-1])
        placed.update(direction=-placed["direction"], shift=[shift], tolerances=tolerances)

    return turn


def scaled(*squares):
    return {f"filters.{n}.factor_squared": str(x) for n, x in enumerate(squares)} | BARE


def repeated(items):
    return [*items, items[-1]]


def opposite(text):
    return words(-int(x) for x in text.split())


NEGATED_BOX = {
    "proof.witness.centre": opposite,
    "proof.witness.preconditioner": lambda x: [opposite(y) if n < 4 else y for n, y in enumerate(x)],
    "placed.0.sign": -1,
}
PLACEMENTS = [
    ("ghm", {"proof.bits": 63}, "out of range"),
    ("ghm", {"proof.placements": lambda x: x[:1]}, "exactly once"),
    ("ghm", {"proof.placements": repeated}, "malformed"),
    ("bezier", {"proof.placements": lambda x: x[:2]}, "exactly once"),
    ("bezier", {"placed.2.row": 0}, "exactly once"),
    ("cardinal", {"placed.0.row": 0}, "exactly once"),
    ("box", {"proof.placements": lambda x: [*(x[0] | {"row": n} for n in range(3)), *x[1:]]}, "exactly once"),
    ("a wavelet in singles", {"placed.0.tolerances": lambda x: words([x.split()[8]] * 17)}, ""),
    ("ghm", {"placed.0.filter": -2}, "out of range"),
    ("ghm", {"placed.1.first": 3}, "placement is malformed"),
    ("ghm", {"placed.1.sign": 0}, "placement is malformed"),
    ("ghm", {"placed.1.scale_squared": "0"}, "placement is malformed"),
    ("ghm", {"placed.1.shift": [0, 0]}, "placement is malformed"),
    ("ghm", {"filters.0.shape": [3, 2, 2]}, "another shape"),
    ("ghm", {"filters.0.shape": [2, 2, 4]}, "another shape"),
    ("ghm", {"filters.0.shape": [4, 4]}, "another shape"),
    ("ghm", {"filters.0.shape": [8, 2]}, "not the masks"),
    ("ghm", {"filters.0.offset": [0, 0, 0]}, "another shape"),
    ("cardinal", {"placed.0.transposed": True}, "only square matrices"),
    ("cardinal", {"proof.wavelets.0.taps": "1 2"}, "row is malformed"),
    ("cardinal", {"proof.wavelets.0": {**row([1]), "first": [0], "shape": [1]}}, "row is malformed"),
    ("noisy ghm", AS_CERTIFIED, "beyond its tolerance"),
    ("coarse ghm", AS_CERTIFIED, "tolerance above"),
    ("noisy ghm", claiming("paraunitarity", "refuted"), ""),
    ("ghm", claiming("paraunitarity", "refuted"), "said to be refuted"),
    ("wrong ghm", claiming("orthogonality"), PROVED),
    ("wrong ghm", claiming("completeness"), ""),
    ("cardinal in singles", {"placed.0.tolerances": lambda x: words([x.split()[8]] * 17)}, "wider"),
    ("lost tap of a band", AS_CERTIFIED, "beyond its tolerance"),
    ("lost tap of a band", {"placed.0.tolerances": "1 1 1 1"}, "within its tolerance"),
]
MULTIBAND = [
    ("ghm", {"match.spec": "cho-lai:order=2"}, "shape of cho-lai"),
    ("cho-lai 2", {"match.spec": "cho-lai:order=3"}, "shape of cho-lai"),
    ("cho-lai 2", {"match.spec": "cho-lai:order=1"}, ""),
    ("cho-lai 1", {"match.spec": "cho-lai:order=2"}, "shape of cho-lai"),
    ("cho-lai 1", {"match.spec": "cho-lai"}, ""),
    ("matrix lattice", {"match": {"spec": "ghm"}}, ""),
    ("matrix lattice", {"match": {"spec": "ghm"}, "proof.witness.weights": ""}, "shape of ghm"),
    ("matrix pair", {"match": {"spec": "ghm"}}, "shape of ghm"),
    ("ghm, times three", {"match": None}, "a scale is fitted"),
    ("ghm", scaled(1, "1.01"), "a scale is fitted"),
    ("three bands", scaled(2, 2, 2), "a scale is fitted"),
    ("three bands", scaled(3, 2, 3), "a scale is fitted"),
    ("three bands", scaled(1, 3, 3), ""),
    ("given twice", scaled(1, 1, 1, 2, 2, 2), ""),
    ("pair", scaled(2, 2, 2), ""),
    ("pair", scaled(*[2] * 6), "a scale is fitted"),
    ("two sum rules", scaled(2), ""),
    ("two sum rules", scaled(2) | {"match": None}, "a scale is fitted"),
    ("whole numbers", scaled(7, 7, 7), ""),
    ("whole numbers", {"proof.witness.terms.0.radicand": "0"}, "not positive"),
    ("whole numbers", {"proof.witness.terms.0.radicand": "4"}, "does not solve"),
    ("whole numbers", {"proof.witness.terms.0.rows.0": row([1, 1, 0, 1])}, "does not solve"),
    ("whole numbers", {"proof.multiplicity": 2}, MALFORMED),
    ("whole numbers", {"proof.dilation": 1}, "out of range"),
    ("ghm", {"proof.multiplicity": 1}, MALFORMED),
    ("three bands", {"proof.is_pair": True}, "no pair"),
    ("three bands", {"proof.witness.constant": repeated}, "lattice is malformed"),
    ("three bands", {"proof.witness.constant.0": "1 2"}, "lattice is malformed"),
    ("three bands", {"proof.witness.constant": lambda x: [x[0]] * 3}, "may not be positive"),
    ("three bands", {"proof.witness.weights": "1 1"}, "a weight for each"),
    ("three bands", {"proof.witness.weights": "7"}, ""),
    ("three bands", {"proof.witness.spans": lambda x: [*x, []]}, ""),
    ("pair", {"proof.is_pair": False}, "lifting is malformed"),
    ("pair", {"proof.witness.constant": repeated}, "lifting is malformed"),
    ("pair", {"proof.witness.steps.0": [1, 1, "1", 0]}, "two rows"),
    ("pair", {"proof.witness.steps.0": [-1, 2, "1", 0]}, "out of range"),
    ("pair", {"proof.witness.steps.0": [2, -1, "1", 0]}, "out of range"),
    ("part of a pair", {"proof.witness.order": 1}, "box is malformed"),
    ("part of a pair", {"proof.witness.places": lambda x: [x[1], *x[1:]]}, "box is malformed"),
    ("part of a pair", {"proof.witness.places.0": "-1 0 0"}, "box is malformed"),
    ("part of a pair", {"proof.witness.radius": "1/2"}, "Krawczyk"),
    ("three bands", keeping(0, 2, 1), "not the masks"),
    ("three bands", keeping(0, 1), "not the masks"),
    ("pair", keeping(0, 1, 2), "not the masks"),
    ("pair", keeping(*range(6), *range(6)), "not the masks"),
    ("three bands", mirrored(1), "differ in layout"),
    ("moved band", AS_CERTIFIED, "not aligned"),
    ("moved band", AS_CERTIFIED | {"proof.is_placed": False}, "not aligned"),
    ("moved band", claiming("paraunitarity"), PROVED),
    ("pair", moved(4, 3), "not aligned"),
    ("negated band", AS_CERTIFIED, "sign or gain"),
    ("negated band", claiming("biorthogonality"), PROVED),
    ("negated band", claiming("perfect_reconstruction"), PROVED),
    ("pair", scaled(1, 9), "sign or gain"),
    ("pair", scaled(1, 9, 1, 1, "1/9"), ""),
    ("pair", negated(1) | negated(4), ""),
    ("unnormalised matrix pair", AS_CERTIFIED, "refines no function"),
    ("whole numbers", claiming("paraunitarity"), PROVED),
    ("given twice", scaled(1, 9, 1, 1, "1/9") | claiming("paraunitarity"), PROVED),
    ("three bands", claiming("biorthogonality"), PROVED),
    ("three bands", claiming("perfect_reconstruction"), PROVED),
    ("pair", claiming("paraunitarity"), PROVED),
    ("pair", claiming("orthogonality"), PROVED),
    ("pair", claiming("normalisation"), PROVED),
    ("part of a pair", claiming("perfect_reconstruction"), PROVED),
    *(
        (name, claiming(check, order=order), PROVED)
        for name, order in [("three bands", 0), ("three bands", 2), ("two sum rules", 3), ("cardinal", 3)]
        for check in ("approximation_order", "vanishing_moments")
    ),
    ("three bands", claiming("vanishing_moments", order=1, dual_order=2), PROVED),
    ("three bands", claiming("vanishing_moments", order=0, dual_order=1), ""),
    ("ghm", claiming("vanishing_moments", order=9), ""),
    ("three sum rules", claiming("approximation_order", order=4), PROVED),
    ("three sum rules", {"proof.multiplicity": 2}, "box is malformed"),
    ("three sum rules", {"proof.is_pair": True}, "box is malformed"),
    ("three sum rules", {"proof.witness.places": lambda x: [f"1{y[1:]}" for y in x]}, "box is malformed"),
    ("three sum rules", {"proof.witness.radius": "1/9"}, "Krawczyk"),
    ("three sum rules", NEGATED_BOX, "normalisation is said"),
    ("part of a pair", claiming("normalisation"), PROVED),
    ("matrix pair", claiming("orthogonality"), PROVED),
    ("ghm", {"proof.witness.terms.*.rows": lambda x: x[:3]}, MALFORMED),
    (
        "ghm",
        {
            "proof.witness.terms.*.rows": lambda x: [
                y | {"first": [y["first"][0], y["first"][1] + 1]} for y in x
            ]
        },
        MALFORMED,
    ),
    ("ghm", {"filters.1.shape": [8, 1, 2], **BARE}, "not the masks"),
    ("two of three bands", moved(1, 1) | {"proof.is_placed": False}, "not aligned"),
]
PREWAVELETS = [
    ("cardinal", {"proof.dilation": 3}, "not that of the spec"),
    ("cardinal", {"match.spec": "cardinal:order=3"}, "not orthogonal"),
    ("cardinal", {"match.spec": "cardinal:order=2"}, ""),
    ("cardinal", {"match.spec": "cardinal:order=2,samples=2"}, "not orthogonal"),
    ("cardinal", {"match.spec": "box:m1=1"}, "not stable"),
    ("cardinal", {"match.spec": "box:m1=1,m2=1,m3=1,m4=1"}, "not stable"),
    ("cardinal", {"match.spec": "box:m3=1,m4=1"}, "not stable"),
    ("cardinal", [keeping(0, 0, 1)], ""),
    ("cardinal", [keeping(0, 0, 1), lambda x: x.update(json.loads(json.dumps(x))), moved(1, 2)], ""),
    ("interval-spline", [keeping(5), moved(0, -1), {"proof.is_placed": False}], ""),
    ("cardinal", {"proof.wavelets.0": row([0])}, "wavelet of the witness"),
    ("cardinal", {"proof.wavelets": lambda x: [*x, row([1, 1], size=2)]}, "wavelet of the witness"),
    ("cardinal", {"proof.wavelets.0.first": [0, -1]}, "wavelet of the witness"),
    ("interval-spline", {"proof.wavelets.0": row([1], first=7)}, "not orthogonal"),
    ("interval-spline", {"proof.wavelets.0": row([1], first=-1)}, "not orthogonal"),
    ("own mask", {"proof.mask.0.denominator": "1"}, "no scaling mask"),
    ("own mask", {"proof.gram": repeated}, "no scaling mask"),
    ("own mask", {"proof.gram.0": row([1, 1], size=2)}, "no scaling mask"),
    ("own mask", {"proof.gram.0.first": [0, -1]}, "no scaling mask"),
    ("own mask", {"proof.gram.0.taps": "1 5 1"}, "no fixed point"),
    ("own mask", {"proof.gram.0.taps": "-1 -4 -1"}, "not positive"),
    ("own mask", {"proof.mask.0": row([1, 0, 1, 0, 1]), "proof.gram.0": row([1])}, "not the only"),
    ("own mask", {"proof.mask.0": row([1, 1, *[0] * 2997, 1]), "proof.gram.0": row([1])}, "too large"),
    ("own mask", keeping(1, 2), "not the scaling mask"),
    ("own mask", {"filters.0.taps.0": "1"}, "not the scaling mask"),
    ("own mask", {"proof.gram_inverse": None}, "not shown to be stable"),
    ("own mask", keeping(0, 1) | {"proof.gram_inverse": None}, "not shown to be stable"),
    ("own mask", keeping(0), "a mask alone"),
    ("cardinal, sampled", {"proof.gram_inverse.0": row([1, 1])}, "not shown to be stable"),
    ("cardinal", {"proof.duals.0": row([1, 1, 1], first=9)}, ""),
    ("cardinal, dilation 3", {"proof.duals": lambda x: x[::-1]}, "stable basis"),
    ("cardinal, dilation 3", {"proof.duals": lambda x: x[:1]}, "stable basis"),
    ("cardinal, dilation 3", keeping(0, 1, 1), "stable basis"),
    ("hermite", {"proof.duals": None}, "stable basis"),
    ("interval-spline", keeping(4, 5, 5), "stable basis"),
    ("box", keeping(0, 1, 1, 2), "stable basis"),
    ("cardinal, dilation 3", keeping(0, 1), "more or fewer"),
    ("cardinal, dilation 3", keeping(0, 1) | {"proof.is_a_bank": False}, ""),
    ("cardinal, dilation 3", keeping(1, 2, 2), "more or fewer"),
    ("cardinal, closed form", keeping(0, 1, 1), "more or fewer"),
    ("interval-spline", keeping(0, 1, 2, 4, 5, 6), "more or fewer"),
    ("interval-spline", keeping(0, 1, 2, 2, 4, 5, 6), "more or fewer"),
    ("interval-spline", keeping(4, 5, 6), ""),
    ("cardinal, one wavelet", claiming("completeness"), PROVED),
    ("cardinal", mirrored(1), "is reversed"),
    ("cardinal, one wavelet", [mirrored(0), {"proof.is_placed": False}], ""),
    ("interval-spline", [keeping(5), mirrored(0)], "is reversed"),
    ("bezier", {"placed.2.transposed": True, "max_error": "9"}, "differ in layout"),
    ("bezier", {"placed.1.first": 0}, "neither the lowpass nor"),
    ("bezier", {"placed.0.first": 1}, "neither the lowpass nor"),
    ("bezier", {"placed.0.first": 2}, "neither the lowpass nor"),
    ("cardinal", {"filters.0.name": "Psi"}, "another's role"),
    ("cardinal", {"filters.1.name": "phi1"}, "another's role"),
    ("cardinal", {"filters.0.name": "first", "filters.1.name": "second"}, ""),
    ("moved wavelet", AS_CERTIFIED, "not aligned"),
    ("moved wavelet", claiming("semi_orthogonality"), PROVED),
    ("cardinal", moved(0, 1), "not aligned"),
    ("cardinal", moved(0, 1) | moved(1, 1), ""),
    ("interval-spline", moved(1, 1), "not aligned"),
    ("interval-spline", moved(5, -1), "not aligned"),
    ("wrong cardinal", claiming("semi_orthogonality"), PROVED),
    ("moved wavelet", claiming("riesz_stability"), ""),
    ("cardinal, sampled", keeping(0) | {"proof.gram_inverse": None} | claiming("riesz_stability"), ""),
    ("own mask", [A_FAULT, {"proof.gram_inverse": None}], "not shown to be stable"),
    (
        "own mask",
        [A_FAULT, {"proof.gram_inverse": None}, claiming("riesz_stability", "undecided")],
        "its taps are right",
    ),
    (
        "cardinal, dilation 3",
        keeping(0, 1) | {"proof.is_a_bank": False} | claiming("vanishing_moments", order=3),
        "",
    ),
    (
        "interval-spline, full rows",
        {
            "filters.5.taps": lambda x: [*x[1:], x[0]],
            "filters.5.printed": lambda x: [*x[1:], x[0]],
            "placed.5.shift.0": lambda x: x - 1,
            "proof.is_placed": False,
        },
        "not aligned",
    ),
    ("own matrix mask", {"proof.gram": lambda x: x[::-1]}, "no fixed point"),
    ("cardinal", {"proof.is_placed": False} | moved(1, 1), "not aligned"),
    ("wrong lowpass", claiming("normalisation"), PROVED),
    ("interval-spline", claiming("vanishing_moments", order=1), PROVED),
    ("cardinal, rounded", {"filters.*.float_format": {"bits": 8, "min_exponent": -9}}, ""),
]
EDGES = [
    *(
        ("cdv", {"match.spec": spec}, "construction is unknown")
        for spec in ("box:kind=cdv,base=db2", "interval:kind=new,base=db2", f"{CDV},kind=cdv,part=gram")
    ),
    ("biorthogonal", {"match.spec": f"{PAIR_EDGE},factorisation=svd"}, "construction is unknown"),
    ("cdv", {"proof.base.method": "stated"}, "no bank of the catalogue"),
    ("cdv", {"match.spec": "interval:kind=cdv,base=meyer,edge=left"}, "no bank of the catalogue"),
    ("cdv", {"match.spec": "interval:kind=cdv,base=db3,edge=left"}, "shape of db3"),
    ("biorthogonal", {"match.spec": "interval:kind=cdv,base=bior2.2,edge=left"}, "no bank of the catalogue"),
    ("biorthogonal", {"proof.base.masks.1.square": "1/4", "proof.base.masks.0.square": "4"}, "sum to 2"),
    *(
        ("whole interval", {"match.spec": f"interval:kind=cdv,base=db2,length={n}"}, "do not fit")
        for n in (6, 13)
    ),
    ("whole interval", {"proof.flipped": [0]} | negated(0), "a column has another sign"),
    ("cdv", {"proof.flipped": [2]}, "a column has another sign"),
    ("cdv", mirrored(1), "differ in direction"),
    ("whole interval", [keeping(0), mirrored(0)], "differ in direction"),
    ("cdv", moved(1, 1), "starts elsewhere"),
    ("cdv", {"placed.1.column": 1}, "starts elsewhere"),
    ("cdv", scaled(2), "scales of a band"),
    ("cdv", scaled(3, 3), "scales of a band"),
    ("cdv", scaled(2, 2), ""),
    ("cdv", scaled(2, 2) | claiming("orthogonality"), PROVED),
    ("cdv", negated(1), ""),
    ("whole interval", negated(1) | negated(4) | negated(8), ""),
    ("whole interval", negated(2) | negated(3), ""),
    ("whole interval", negated(2), "another sign"),
    ("whole interval", negated(3), "another sign"),
    ("biorthogonal", negated(0), "another sign"),
    ("biorthogonal", scaled(*[2] * 8), ""),
    ("biorthogonal", scaled(*[2] * 4), "gain of the two sides"),
    ("biorthogonal", scaled(4, 4), "gain of the two sides"),
    ("cdv", keeping(1, 0, 2, 3), ""),
    ("cdv", keeping(1, 0, 2, 3) | {"placed.0.number": None}, "out of order"),
    ("cdv", keeping(1, 0, 3, 2) | {"placed.0.number": None}, ""),
    ("cdv", keeping(0, 1, 1), "repeated"),
    ("cdv, a function negated", negated(0), "a column has another sign"),
    ("lost row", AS_CERTIFIED, "a row is missing"),
    ("cdv", keeping(0, 2), "a row is missing"),
    ("cdv, padded", keeping(0), "a row is missing"),
    ("meyer", keeping(0, 1), ""),
    ("meyer", keeping(0, 2), "a row is missing"),
    ("meyer, whole", keeping(*range(13)), "a row is missing"),
    ("cdv", claiming("biorthogonality"), PROVED),
    ("biorthogonal", claiming("orthogonality"), PROVED),
    ("biorthogonal", [keeping(0, 0), A_FAULT, claiming("biorthogonality")], PROVED),
    ("cdv, one band", claiming("completeness"), PROVED),
    ("cdv", claiming("polynomial_reproduction", order=3), PROVED),
    ("biorthogonal, even", claiming("polynomial_reproduction", order=1, dual_order=3), ""),
    ("biorthogonal, even", claiming("polynomial_reproduction", order=1, dual_order=4), PROVED),
    ("biorthogonal, even", claiming("polynomial_reproduction", order=2), PROVED),
    ("lost row", claiming("orthogonality"), PROVED),
    ("lost row", claiming("polynomial_reproduction"), PROVED),
    ("cdv", {"filters.1.offset": [1], "placed.1.column": -1, "placed.1.shift": [1]}, "starts elsewhere"),
    ("cdv", claiming("polynomial_reproduction"), ""),
    ("cdv", keeping(0, 1, 2, 3, 3) | A_FAULT | claiming("biorthogonality"), PROVED),
    ("biorthogonal", scaled(2, 2, 2, 2, *["1/2"] * 4), ""),
    ("biorthogonal", scaled(*[1] * 4, *[2] * 4), "gain of the two sides"),
    ("biorthogonal", scaled(*[1] * 6, 4, 4), "gain of the two sides"),
    ("whole interval", negated(0), ""),
    ("whole interval", negated(8), ""),
    ("whole interval", negated(4), ""),
    ("meyer", negated(2), ""),
    ("whole interval", {"match.spec": "interval:kind=cdv,base=db2,length=4"}, "do not fit"),
    ("biorthogonal, whole", negated(3) | negated(20), "another sign"),
    ("biorthogonal, whole", negated(6) | negated(23), "another sign"),
    ("biorthogonal, whole", negated(0) | negated(17), ""),
    ("biorthogonal, even", claiming("polynomial_reproduction"), ""),
    ("biorthogonal, whole", negated(12) | negated(29), ""),
    (
        "biorthogonal, whole",
        {f: x for n in (*range(2, 7), *range(19, 24)) for f, x in negated(n).items()},
        "",
    ),
    ("nine-seven", {"proof.base.box.radius": "1e-11"}, "too wide"),
    ("wrong cdv", claiming("wavelet_rows"), PROVED),
    ("wrong interval", claiming("scaling_rows"), PROVED),
]


@pytest.mark.parametrize(("name", "changes", "reason"), PLACEMENTS + MULTIBAND + PREWAVELETS + EDGES)
def test_an_edited_certificate(name, changes, reason):
    assert says(rechecked(name, *(changes if isinstance(changes, list) else [changes])), reason)


@cache
def can_be_built(spec):
    try:
        return bool(build(spec, digits=5))
    except InputError:
        return False


def bands(dilation, *lists, is_pair=False):
    """A pass for lists of integers, each of which is an exact filter in some scale."""
    duals = lists[len(lists) // 2 :] + lists[: len(lists) // 2] if is_pair else lists
    norms = [sum(a * b for a, b in zip(x, y, strict=True)) for x, y in zip(lists, duals, strict=True)]
    roots = [max(k for k in range(1, 99) if dilation * n % k**2 == 0) for n in norms]
    terms = [
        {
            "radicand": str(dilation * n // k**2),
            "rows": [row([k * y * (i == j) for y in x], 0, n) for j, x in enumerate(lists)],
        }
        for i, (n, k) in enumerate(zip(norms, roots, strict=True))
    ]
    proof = {
        **{"kind": "multiband", "bits": 64, "dilation": dilation, "multiplicity": 1},
        **{"is_pair": is_pair, "is_placed": False, "witness": {"method": "exact", "terms": terms}},
        "placements": [
            placement(i, len(lists[i]), scale_squared=f"{n}/{dilation}") for i, n in enumerate(norms)
        ],
    }
    return made_up([{"taps": x} for x in lists], proof=proof)


@pytest.mark.parametrize(
    ("dilation", "lists", "reason"),
    [
        (4, [[1, 1, 1, 1]], ""),
        (2, [[1, 1], [1, -1]], MALFORMED),
        (3, [[4, 4, 5]], "too few taps"),
        (3, [[0, 4, 4, 5, 0]], "too few taps"),
        (3, [[4, 4, 0, 0, 0, 5]], ""),
        (3, [[-4, -4, 0, 0, 0, -5]], ""),
        (3, [[4, 4, 5], [1, -1, 0]], ""),
        (3, [[2, 2, 0, 0, 0, 1]], ""),
        (3, [[5, 5, 0, 0, 0, 2]], "no lowpass"),
        (3, [[1, -1, 0], [1, 1, -2]], "no lowpass"),
        (3, [[1, 0, 0], [0, 1, 0], [0, 0, 1]], ""),
        (3, [[1, 0, 1, 0, 1]], "is stretched"),
        (3, [[4, 0, 4, 0, 5]], "is stretched"),
    ],
)
def test_orthonormal_rows_must_be_a_bank(dilation, lists, reason):
    assert says(rechecked(bands(dilation, *lists)), reason)


def test_three_lists_of_one_length_are_placed():
    lists = [1, 1, 1, 0], [1, -1, 0, 0], [1, 1, -2, 0]
    late = {"filters.1.taps": ["0", "1", "-1", "0"], "placed.1.shift": [1]}
    assert says(rechecked(bands(3, *lists), late), "not aligned")
    assert says(rechecked(bands(3, *lists[:2]), late), "")
    assert says(rechecked(bands(3, *lists[:2]), late, {"proof.is_placed": True}), "not aligned")
    assert says(rechecked(bands(3, *lists[:2], [1, 1, -2]), late), "")


@pytest.mark.parametrize(
    ("dual", "claim", "holds"),
    [
        ([1, 1, 1], claiming("orthogonality"), True),
        ([2, 0, 1], claiming("orthogonality"), False),
        ([2, 0, 1], claiming("normalisation"), True),
        ([2, 0, 1], claiming("approximation_order", order=1), True),
        ([2, 0, 1], claiming("approximation_order", order=1, dual_order=1), False),
        ([1, 1, 1], claiming("approximation_order", order=1, dual_order=1), True),
    ],
)
def test_the_properties_of_an_exact_pair(dual, claim, holds):
    assert says(rechecked(bands(3, [1, 1, 1], dual, is_pair=True), claim), "" if holds else PROVED)


@pytest.mark.parametrize(("error", "reason"), [("1/250", ""), ("1/249", "more than 1/1000")])
def test_an_imprecise_band_is_within_a_share_of_its_norm(error, reason):
    off = {"filters.0.taps.0": str(1 + F(error))}
    assert says(rechecked(bands(4, [1, 1, 1, 1]), off, as_if("imprecise")), reason)


@pytest.mark.parametrize(
    ("size", "shift", "direction", "pads", "is_allowed"),
    [
        *((6, 0, 1, pads, True) for pads in (False, True)),
        (4, -2, 1, False, True),
        (4, -2, 1, True, False),
        (5, -1, 1, False, True),
        (6, -1, 1, False, False),
        (6, 1, 1, False, False),
        (8, 7, -1, False, True),
        (8, 5, -1, False, True),
        (8, 6, -1, False, False),
    ],
)
def test_where_a_row_without_indices_may_start(size, shift, direction, pads, is_allowed):
    """The exact row has its taps in the columns 2 to 5. `pads` says that another row starts with 0."""
    result = honest("cdv, padded")["results"][0]
    bank = recheck.Edges(result["evidence"]["proof"], result["match"]["spec"])
    own, *_, other = recheck.located(result["evidence"]["filters"], bank, None)
    bank.rows[0] = {(1, 0): recheck.Ball(0, 1, 64)} | {(n, 0): 1 for n in range(2, 6)}
    own.placed.update(shift=[shift], direction=direction)
    own.given["shape"], own.taps[1].value = [size], 0
    other.placed.update(shift=[0 if direction > 0 else 4], direction=direction)
    other.taps[0].value = int(not pads)
    if is_allowed:
        assert bank.check_convention([own, other]) is None
    else:
        with pytest.raises(recheck.Rejected, match="starts elsewhere"):
            bank.check_convention([own, other])


def test_the_equations_of_a_box_are_those_of_an_orthonormal_bank():
    """The GHM bank solves them, and as many as there are lags between its rows."""
    result = honest("ghm")["results"][0]
    bank = recheck.Multiband(result["evidence"]["proof"], None)
    taps = {(i, *k): x for i, own in enumerate(bank.rows) for k, x in own.items()}
    equations, x = bank.equations(list(taps), 0), [*taps.values(), 1]
    assert not any(sum(c * x[a] * x[b] for c, a, b in terms) for terms in equations)
    used = {(a, b) for terms in equations for _, a, b in terms}
    pairs = combinations_with_replacement(enumerate(taps), 2)
    due = {(a, b) for (a, (_, k, j)), (b, (_, n, column)) in pairs if j == column and (k - n) % 2 == 0}
    assert {tuple(sorted(each)) for each in used} == due | {(-1, -1)}


@pytest.mark.parametrize(
    ("claim", "lowpass", "wavelets", "holds"),
    [
        ("vanishing_moments", [1, 0, 0], [[1, -1, 0], [0, 1, -1]], True),
        ("vanishing_moments", [1, 1, 1], [[1, -1, 0], [0, 1, 1]], False),
        ("vanishing_moments", [1, 1, 1], [[0, 1, 1]], False),
        ("vanishing_moments", [1, 1, 1], [], True),
        ("approximation_order", [1, 0, 0], [[1, -1, 0], [0, 1, -1]], False),
    ],
)
def test_moments_are_those_of_the_wavelets_if_there_are_any(claim, lowpass, wavelets, holds):
    side = [{(k, 0): x for k, x in enumerate(each)} for each in (lowpass, *wavelets)]
    assert recheck.orders_hold({claim: {"status": "proved", "order": 1}}, [side], 3) == {claim: holds}


def test_the_blur_reaches_as_far_as_the_table_and_its_tolerance():
    (result,) = bands(3, [2, 2, 2])["results"]
    edit(
        result,
        {
            "filters.0.factor_squared": "9",
            "filters.0.taps": ["2.3", "2", "2"],
            "placed.0.tolerances": "0.1 0 0",
        },
    )
    bank = recheck.Multiband(result["evidence"]["proof"], None)
    (given,), (placed,) = result["evidence"]["filters"], bank.proof["placements"]
    ((blurred,),) = bank.blurred([recheck.placed_filter(given, placed, bank, recheck.printed_taps(given))])
    assert [round(recheck.bounds(x)[1], 9) for x in blurred.values()] == [F(1, 5)] * 3


@pytest.mark.parametrize("taps", [[1, 0, 1, 0, 1], [1, 0, 0, 0, -1]])
def test_a_pair_needs_no_orthonormal_shifts_and_no_lowpass(taps):
    assert says(rechecked(bands(3, taps, taps, is_pair=True)), "")


@pytest.mark.parametrize(("sign", "gap", "reason"), [(1, 0, "not be orthonormal"), (-1, 2, "no function")])
def test_orthonormal_rows_must_refine_orthonormal_functions(sign, gap, reason):
    """One box for each of two functions, which are then the same."""
    rows = [row([*each, *[0, 0] * gap, *each], size=2) for each in ([sign, 0], [0, sign])]
    changes = {
        "filters.0.taps": list("1001" + "0000" * gap + "1001"),
        "filters.0.shape": [2 + gap, 2, 2],
        "placed.0": placement(0, 8 + 4 * gap, sign=sign),
        "proof.multiplicity": 2,
        "proof.witness.terms": [{"radicand": "1", "rows": rows}],
    }
    assert says(rechecked(bands(2, [1, 1]), changes), reason)


@pytest.mark.parametrize(
    ("kind", "base"),
    [("cdv", "db2"), ("meyer", "db2"), ("biorthogonal", "bior2.2"), ("biorthogonal", "bior1.3")],
)
def test_an_interval_has_the_lengths_that_the_catalogue_builds(kind, base):
    proof = honest({"db2": "cdv", "bior2.2": "biorthogonal", "bior1.3": "biorthogonal, even"}[base])[
        "results"
    ][0]["evidence"]["proof"]
    for length in range(5, 16):
        spec = f"interval:kind={kind},base={base},length={length}"
        if can_be_built(spec):
            assert sum(recheck.Edges(proof, spec).counts[:2]) == length
        else:
            with pytest.raises(recheck.Rejected, match="do not fit"):
                recheck.Edges(proof, spec)


def test_only_a_constant_polyphase_matrix_needs_no_inverse():
    bank = recheck.Prewavelets({"bits": 64, "dilation": 2, "wavelets": []}, "cardinal:order=1")
    assert bank.has_full_rank([{(0, 0): 1}, {(3, 0): 1}], "duals", 2)
    assert not bank.has_full_rank([{(0, 0): 1}, {(1, 0): 1, (3, 0): 1}], "duals", 2)


def test_both_sides_of_a_pair_must_be_normalised():
    certificate = bands(3, [2, 1, 0], [1, 1, 5], is_pair=True)
    assert says(rechecked(certificate), "too few taps")


@pytest.mark.parametrize(
    ("taps", "reason"),
    [("100000010000", "too few taps"), ("000010000001", "too few taps"), ("100000000001", "no lowpass")],
)
def test_the_length_of_a_matrix_mask_counts_matrices(taps, reason):
    rows = [row([int(x) for k in range(3) for x in taps[4 * k + 2 * i :][:2]], size=2) for i in (0, 1)]
    changes = {
        "filters.0.taps": list(taps),
        "filters.0.shape": [3, 2, 2],
        "placed.0": placement(0, 12, scale_squared="1/2"),
        "proof.multiplicity": 2,
        "proof.witness.terms": [{"radicand": "2", "rows": rows}],
    }
    assert says(rechecked(bands(2, [1, 1]), changes), reason)


def on_a_circle(**changes):
    """Two taps with x^2 + y^2 = 4, near 2 and 0. A tap may move by r/4, so 2 (r/4)^2 must stay below r."""
    box = {"method": "krawczyk", "order": 0, "places": ["0 0 0", "0 1 0"], "centre": "2 0"}
    box |= {"preconditioner": ["1 0"], "denominators": "1 4", "radius": "8"} | changes
    return recheck.Multiband(
        {"bits": 64, "dilation": 4, "multiplicity": 1, "is_pair": False, "witness": box}, None
    )


def test_a_box_must_leave_room_for_the_terms_of_degree_two():
    assert 2 <= recheck.bounds(on_a_circle().rows[0][1, 0])[1] < 2.001
    with pytest.raises(recheck.Rejected, match="Krawczyk"):
        on_a_circle(radius="8.1")


def test_a_gram_symbol_must_be_hermitian():
    """Every constant matrix is a fixed point for Haar's mask in two functions."""
    mask = [row([1, 0, 1, 0], size=2), row([0, 1, 0, 1], size=2)]
    proof = {"bits": 64, "dilation": 2, "mask": mask, "gram": [row([2, 1], size=2), row([0, 2], size=2)]}
    with pytest.raises(recheck.Rejected, match="no fixed point"):
        recheck.Prewavelets(proof, None)


def test_a_matrix_wavelet_may_have_fewer_rows_than_columns():
    changes = {
        "filters.1": lambda x: x | {key: x[key][:2] + x[key][4:6] for key in ("taps", "printed")},
        "filters.1.shape": [2, 1, 2],
        "proof.placements": lambda x: x[:2],
        "proof.is_a_bank": False,
    }
    assert says(rechecked("bezier", BARE, changes), "")


def test_a_matrix_mask_is_not_stretched_by_the_gaps_in_its_flat_list():
    rows = [row([0, 1, 1, 0], size=2), row([0, 1, 1, 0], first=1, size=2)]
    changes = {
        "filters.0.taps": list("010010010010"),
        "filters.0.shape": [3, 2, 2],
        "placed.0": placement(0, 12),
        "proof.multiplicity": 2,
        "proof.witness.terms": [{"radicand": "1", "rows": rows}],
    }
    assert says(rechecked(bands(2, [1, 1]), changes), "")


def test_one_side_of_a_pair_may_be_short():
    assert says(rechecked(bands(3, [1, 1, 0, 0, 1], [1, 0, 0, 0, 0], is_pair=True)), "")


@pytest.mark.parametrize(
    ("taps", "names", "reason"),
    [
        ([3, 1, 0, 0, 0, 9], ("rec_lo", "dec_lo"), "named as two channels"),
        ([3, 1, 0, 0, 0, 9], ("rec_lo", "dual"), ""),
        ([4, 4, 0, 0, 0, 5], ("rec_lo", "dec_lo"), ""),
    ],
)
def test_two_channels_cannot_pass_as_a_part_of_many(taps, names, reason):
    renamed = {f"filters.{n}.name": name for n, name in enumerate(names)}
    assert says(rechecked(bands(3, taps, taps, is_pair=True), renamed), reason)


def test_a_part_of_a_matrix_pair_may_be_named_as_two_channels():
    rows = [row([1, 0, 0, 0], size=2), row([0, 0, 0, 0, 0, 1], size=2)]
    changes = {
        "filters.*.taps": list("200000000002"),
        "filters.*.shape": [3, 2, 2],
        "proof.placements": [placement(0, 12), placement(1, 12, first=2)],
        "placed.1.scale_squared": "4",
        "proof.multiplicity": 2,
        "proof.witness.terms": [
            {"radicand": "1", "rows": [x | {"taps": x["taps"].replace("1", "2")} for x in rows] + rows}
        ],
        **{"filters.0.name": "rec_lo", "filters.1.name": "dec_lo"},
    }
    assert says(rechecked(bands(2, [1], [1], is_pair=True), changes), "refines no function")


def test_the_bound_of_an_imprecise_table_is_a_share_of_its_largest_norm():
    off = {"filters.0.taps.0": "101/100"}
    assert says(rechecked(bands(3, [1, 1, 1], [10, -10, 0]), off, as_if("imprecise")), "")


def test_taps_that_could_be_exact_have_no_tolerance():
    assert says(rechecked(bands(3, [1000] * 3), {"placed.0.tolerances": "1 1 1"}), "wider")


@pytest.mark.parametrize(("scale", "reason"), [(1, "wider"), (3, "")])
def test_those_of_a_spline_have_one_in_a_fitted_scale(scale, reason):
    proof = {"kind": "prewavelets", "bits": 64, "dilation": 2, "wavelets": [], "is_placed": False}
    placed = placement(0, 11, scale_squared=str(scale**2), tolerances=words(["1e-9"] * 11))
    taps = [f"{scale * comb(10, k) / 512:.9f}" for k in range(11)]
    certificate = made_up([{"taps": taps}], proof=proof | {"is_a_bank": False, "placements": [placed]})
    assert says(rechecked(certificate, {"match": {"spec": "cardinal:order=10"}}), reason)


def test_the_orders_of_an_exact_witness_are_exact():
    off = {"filters.0.taps": ["1001"] * 3} | as_if("imprecise") | claiming("approximation_order", order=1)
    assert says(rechecked(bands(3, [1000, 1000, 1001]), off), PROVED)


# About the taps 1, 1, 1, with their norm and the first sum rule as equations.
ONES_IN_A_BOX = {
    **{"method": "krawczyk", "order": 1, "places": ["0 0 0", "0 1 0", "0 2 0"], "centre": "1 1 1"},
    **{"preconditioner": ["1 1 1", "2 -4 2", "2 2 -4"], "denominators": "1 6", "radius": "1e-9"},
}


@pytest.mark.parametrize(("tap", "reason"), [(1024, ""), (1100, "a scale is fitted")])
def test_a_table_at_the_centre_of_a_box_is_not_exact(tap, reason):
    changes = {"proof.witness": ONES_IN_A_BOX, "placed.0.tolerances": "1 1 1"} | claiming("normalisation")
    assert says(rechecked(bands(3, [tap] * 3), changes), reason)


@pytest.mark.parametrize(
    ("changes", "is_pair"),
    [
        ({"centre": "1 1 1 1"}, False),
        ({"order": 0}, False),
        ({"places": ["0 0 0", "0 1 0", "1 0 0"]}, True),
    ],
)
def test_a_box_has_a_number_for_each_place_and_sum_rules_only_without_a_dual(changes, is_pair):
    proof = {"bits": 64, "dilation": 3, "multiplicity": 1, "is_pair": is_pair}
    with pytest.raises(recheck.Rejected, match="box is malformed"):
        recheck.Multiband(proof | {"witness": ONES_IN_A_BOX | changes}, None)


def test_a_box_must_leave_room_for_the_residual():
    """At 5/2 that is 9/4, and a tap may move by r/5."""
    off = {"centre": "5 0", "denominators": "2 5"}
    assert round(recheck.bounds(on_a_circle(radius="3", **off).rows[0][0, 0])[1], 9) == F(3, 5)
    with pytest.raises(recheck.Rejected, match="Krawczyk"):
        on_a_circle(radius="2.9", **off)


def test_the_sum_rules_of_a_box_are_those_of_its_lowpass():
    """The hat of dilation 4 has two of them."""
    taps = {(0, k, 0): 4 - abs(k) for k in range(-3, 4)} | {(1, k, 0): k for k in range(4)}
    bank, x = on_a_circle(), [*taps.values(), 1]
    rules = bank.equations(list(taps), 3)[len(bank.equations(list(taps), 0)) :]
    assert [not sum(c * x[a] * x[b] for c, a, b in terms) for terms in rules] == [True] * 6 + [False] * 3


def test_an_offset_in_one_variable_places_a_table():
    bank = recheck.Prewavelets(
        {"bits": 64, "dilation": 2, "wavelets": [], "is_placed": False}, "box:m1=1,m2=1"
    )
    filters = [recheck.Filter({"offset": offset}, {}, [], 1, 1, 1, False) for offset in ([0, 0], [1, 0])]
    assert (bank.is_placed(filters[:1]), bank.is_placed(filters)) == (False, True)


def test_a_symbol_whose_adjoint_is_mapped_to_it_is_no_fixed_point():
    mask = [row([1, 0, 1, 0], size=2), row([0, -1, 0, -1], size=2)]
    proof = {"bits": 64, "dilation": 2, "mask": mask, "gram": [row([2, 1], size=2), row([-1, 2], size=2)]}
    with pytest.raises(recheck.Rejected, match="no fixed point"):
        recheck.Prewavelets(proof, None)


@pytest.mark.parametrize("option", ["", ",wavelet=closed-form"])
def test_the_one_wavelet_of_two_channels_must_be_stable(option):
    """The wavelet of the hat, times 1 + z^2."""
    taps = [1, -6, 11, -12, 11, -6, 1]
    proof = {"kind": "prewavelets", "bits": 64, "dilation": 2, "is_placed": False, "is_a_bank": False}
    proof |= {"wavelets": [row(taps)], "placements": [placement(0, 7, first=1)]}
    named = {"match": {"spec": f"cardinal:order=2{option}"}}
    assert says(rechecked(made_up([{"taps": taps}], proof=proof), named), "stable basis")


def test_stability_is_that_of_the_gram_symbol():
    """That of the hat is 1, 4, 1. The rough inverse 0, 1, 0 shows it, and does so only at the lag 0."""
    hat = {"mask": [row([1, 2, 1], denominator=2)], "gram": [row([1, 4, 1], -1)]}
    proof = {"bits": 64, "dilation": 2, "wavelets": [], **hat}
    assert recheck.Prewavelets(proof | {"gram_inverse": [row([1])]}, None).has_stable_shifts
    with pytest.raises(recheck.Unchecked, match="not shown to be stable"):
        assert recheck.Prewavelets(proof | {"gram_inverse": [row([1], 1)]}, None).has_stable_shifts


def test_the_symbol_that_must_be_regular_is_a_multiple_of_the_gram_symbol():
    hat = {"mask": [row([1, 2, 1], denominator=2)], "gram": [row([1, 4, 1], -1)]}
    bank, asked = recheck.Prewavelets({"bits": 64, "dilation": 2, "wavelets": [], **hat}, None), []
    bank.has_full_rank = lambda rows, *_: not asked.extend(rows)
    assert bank.has_stable_shifts
    assert [{k: F(x, each[1, 0]) for k, x in each.items()} for each in asked] == bank.gram


def test_a_matrix_basis_is_not_taken_for_modulations(monkeypatch):
    """The argument for them is that of one scaling function."""
    monkeypatch.setattr(recheck.Prewavelets, "are_modulations", lambda *_: True)
    assert says(rechecked("hermite", {"proof.duals": None}), "stable basis")
