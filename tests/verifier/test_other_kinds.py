"""Each rule for M bands, matrix taps, prewavelets and edge filters, with a certificate that breaks it."""

from fractions import Fraction

import pytest

from support.certificates import (
    A_FAULT,
    AS_CERTIFIED,
    BARE,
    CDV,
    PAIR_EDGE,
    as_if,
    claiming,
    made_up,
    placement,
    rechecked,
    row,
    says,
    words,
)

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


PLACEMENTS = [
    ("ghm", {"proof.bits": 63}, "out of range"),
    ("ghm", {"proof.placements": lambda x: x[:1]}, "exactly once"),
    ("ghm", {"proof.placements": repeated}, "malformed"),
    ("bezier", {"proof.placements": lambda x: x[:2]}, "exactly once"),
    ("bezier", {"placed.2.row": 0}, "exactly once"),
    ("cardinal", {"placed.0.row": 0}, "exactly once"),
    ("ghm", {"placed.0.filter": -2}, "out of range"),
    ("ghm", {"placed.1.first": 3}, "placement is malformed"),
    ("ghm", {"placed.1.sign": 0}, "placement is malformed"),
    ("ghm", {"placed.1.scale_squared": "0"}, "placement is malformed"),
    ("ghm", {"placed.1.shift": [0, 0]}, "placement is malformed"),
    ("ghm", {"filters.0.shape": [3, 2, 2]}, "another shape"),
    ("ghm", {"filters.0.shape": [2, 2, 4]}, "another shape"),
    ("ghm", {"filters.0.shape": [8, 2]}, "another shape"),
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
    ("three bands", scaled(2, 2, 3), ""),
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
]
PREWAVELETS = [
    ("cardinal", {"proof.dilation": 3}, "not that of the spec"),
    ("cardinal", {"match.spec": "cardinal:order=3"}, "not orthogonal"),
    ("cardinal", {"match.spec": "cardinal:order=2"}, ""),
    ("cardinal", {"match.spec": "cardinal:order=2,samples=2"}, "not orthogonal"),
    ("cardinal", {"match.spec": "box:m1=1"}, "not stable"),
    ("cardinal", {"match.spec": "box:m1=1,m2=1,m3=1,m4=1"}, "not stable"),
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
    ("own mask", keeping(0) | {"proof.gram_inverse": None}, "not shown to be stable"),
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
    ("whole interval", {"proof.flipped": [0]}, "out of range"),
    ("cdv", {"proof.flipped": [2]}, "out of range"),
    ("cdv", {"proof.flipped": [-1]}, "out of range"),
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
    ("meyer, whole", keeping(*range(6)), "a row is missing"),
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
    ("wrong cdv", claiming("wavelet_rows"), PROVED),
    ("wrong interval", claiming("scaling_rows"), PROVED),
]


@pytest.mark.parametrize(("name", "changes", "reason"), PLACEMENTS + MULTIBAND + PREWAVELETS + EDGES)
def test_an_edited_certificate(name, changes, reason):
    assert says(rechecked(name, *(changes if isinstance(changes, list) else [changes])), reason)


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
        (3, [[4, 4, 5, 0]], ""),
        (3, [[-4, -4, -5, 0]], ""),
        (3, [[4, 4, 5], [1, -1, 0]], ""),
        (3, [[2, 2, 1, 0]], ""),
        (3, [[5, 5, 2, 0]], "no lowpass"),
        (3, [[1, -1, 0], [1, 1, -2]], "no lowpass"),
        (3, [[1, 0, 0], [0, 1, 0], [0, 0, 1]], ""),
        (3, [[1, 0, 1, 0, 1]], "may not be orthonormal"),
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
