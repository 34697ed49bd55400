"""Each rule for two channels, with a certificate that breaks it."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from support.certificates import (
    A_FAULT,
    AS_CERTIFIED,
    BARE,
    as_if,
    claiming,
    honest,
    made_up,
    rechecked,
    says,
    words,
)
from support.tables import named, printed
from wavecert.oracle import recheck
from wavecert.oracle.recheck import Rejected, Witness

IMPRECISE, UNDECIDED = as_if("imprecise"), as_if("undecided")
TAP = repr(named("db4")["rec_lo"][1])
ROLE_FAULT = {"filter": "dec_lo", "index": [], "kind": "role"}
NO_FAULT = {"filter": "rec_lo", "index": [1], "found": TAP, "expected": TAP}


def times(factor):
    return lambda text: words(Fraction(x) * Fraction(factor) for x in text.split())


def further(placed):
    return placed | {"start": placed["start"] - 20 * placed["direction"]}


NEGATED = {
    "witness.masks.0.cofactor": times(-1),
    "witness": lambda x: (
        x
        | (
            {"box": x["box"] | {"preconditioner": list(map(times(-1), x["box"]["preconditioner"]))}}
            if "box" in x
            else {}
        )
    ),
    "filters.0.exact.sign": lambda x: -x,
}
FORGERIES = [
    *((x, AS_CERTIFIED, "beyond its tolerance") for x in ("sym5", "dmey", "typo", "inexact", "lost tap")),
    *((x, AS_CERTIFIED, "do not fit together") for x in ("misaligned", "negated")),
    ("typo", IMPRECISE, "stand far out"),
    ("lost tap", IMPRECISE, "a tap is missing"),
    ("scaled", IMPRECISE, "more than 1/1000"),
    ("db4", IMPRECISE, "no tap is off"),
    ("coarse", AS_CERTIFIED, "tolerance above"),
    ("three digits", AS_CERTIFIED | {"filters.0.tolerances": words(["0.0005"] * 4)}, "narrower"),
    ("db2", BARE | {"filters.2.printed": ["1", "1", "1", "-1"]}, "that was printed"),
    ("coif1", {"filters.0.shape": [3, 2]}, "another shape"),
    ("coif1", {"filters.0": lambda x: {k: y for k, y in x.items() if k != "tolerances"}}, "malformed"),
    ("eighths", A_FAULT, "its taps are right"),
    ("times 32767", BARE | {f"filters.{n}.actual.factor_squared": x for n, x in ((1, "9"), (3, "1/9"))}, ""),
    ("db2", UNDECIDED, ""),
    ("dmey", {}, "only stated"),
    ("arbitrary", AS_CERTIFIED, "needs a witness"),
    ("arbitrary", {"max_error": "1"}, "needs a witness"),
    ("arbitrary", UNDECIDED, "no refuting residual"),
    ("arbitrary", {"evidence.refutations": {}}, "no refuting residual"),
    ("arbitrary", {"faults.0.kind": "name"}, "no refuting residual"),
    ("db4", {"evidence.witness": None}, "needs a witness"),
    ("db4", {"verdict": "faulty", "faults": [NO_FAULT]}, "within its tolerance"),
    ("typo", {"faults.0.index": [3]}, "misquoted"),
    ("typo", {"faults.0.filter": "another"}, "misquoted"),
    ("typo", {"faults.0.expected": "0.630880767931"}, "not the exact tap"),
    ("typo", {"faults.0.expected": "0.631"}, ""),
    ("typo", {"faults.0.expected": "0.6308"}, "not the exact tap"),
    ("typo", {"faults.0.expected": "0.6308807679"}, ""),
    ("typo", {"faults.0.expected": "0.6308807679293"}, ""),
    ("sym5", {"worst_tap.expected": "0.5"}, "not the exact tap"),
    ("sym5", {"correct_digits": 14}, "correct_digits"),
    ("sym5", {"correct_digits": None}, "correct_digits"),
    ("coif1", {"max_error": "1e-5", "correct_digits": 5}, ""),
    ("coif1", {"max_error": "0.2", "correct_digits": 1}, "correct_digits"),
    ("eighths", {"max_error": "-1"}, "farther from the witness"),
    ("a factor", {"max_error": times("0.9")}, "farther from the witness"),
    ("one formula", {"max_error": "0"}, "farther from the witness"),
    ("typo", {"filters.0.tolerances": times(0)}, "narrower"),
    ("typo", {"filters.0.printed": printed("db4")}, "that was printed"),
    ("coif1", {"filters.0.name": "dec_hi", "worst_tap": None}, "another's role"),
    ("coif1", {"filters.0.factor_squared": "0"}, "common factor is malformed"),
    ("coif1", {"filters.0.actual": {"taps": printed("coif1")}}, "two sets of taps"),
    ("coif1", {"filters.0.exact.sign": 0}, "placement is malformed"),
    ("coif1", {"filters.0.exact.scale_squared": "0"}, "placement is malformed"),
    ("coif1", {"filters.0.exact.mask": 2}, "out of range"),
    ("coif1", {"filters.0.exact.start": 1.0}, "out of range"),
    ("typo", {"filters.0.lenient": True}, "lenient"),
    ("singles as text", {"filters.0.lenient": False}, "wider"),
    ("fixed width", {"filters.0.lenient": False}, "wider"),
    ("uneven digits", {"filters.0.lenient": False}, "wider"),
    ("coif1", {"match.spec": "db3"}, "shape of db3"),
    ("times three", {"match": None}, "a scale is fitted"),
    ("times three", {"match.spec": "unheard-of"}, "a scale is fitted"),
    ("bior5.5", {"match": None}, "neither a name nor its dual"),
    ("sym3", {"match.spec": "unheard-of"}, "said to be proved"),
    ("haar", {"match": None}, "too few taps"),
    ("coif1", {"filters.0.factor_squared": "1.018", **BARE}, "a scale is fitted"),
    ("coif1", {"filters.0.factor_squared": "1.02", **BARE}, ""),
    ("sym3", {"filters.0.factor_squared": "1.018", **BARE}, ""),
    ("coif1", {"witness.masks.0.cofactor": "1.5"}, "holds something else"),
    ("eighths", {"witness.masks.0.square": "0"}, "witness is malformed"),
    ("eighths", {"witness.denominator": times(-1)}, "witness is malformed"),
    ("eighths", {"witness.masks": lambda x: [*x, x[0]]}, "witness is malformed"),
    ("eighths", {"witness.masks.1.first": 99}, "witness is malformed"),
    ("eighths", {"witness.masks.0.square": "4"}, "does not solve"),
    ("eighths", {"witness.masks.0.cofactor": times(-1)}, "does not solve"),
    ("eighths", {"witness.masks.0.zeros": -1}, "out of range"),
    ("db4", {"witness.masks.0.square": "4"}, "box is malformed"),
    ("db4", {"witness.box.radius": "1/2"}, "Krawczyk"),
    ("db4", {"witness.box.radius": times("1e-40")}, "Krawczyk"),
    ("db4", {"witness.box.denominator": times(-1)}, "box is malformed"),
    ("db4", {"witness.box.denominator": "0"}, "box is malformed"),
    ("eighths", {"witness.denominator": "0"}, "witness is malformed"),
    ("db4", {"witness.box.radius": "0"}, "box is malformed"),
    ("db4", {"witness.box.preconditioner": lambda x: x[::-1]}, "Krawczyk"),
    ("db4", {"witness.box.preconditioner": lambda x: x[:-1]}, "box is malformed"),
    ("db4", {"witness.box.preconditioner": lambda x: [f"{y} 0" for y in x]}, "box is malformed"),
    ("db4", {"witness.box.symmetric": True}, "not symmetric"),
    ("bior4.4", {"witness.masks.0.first": lambda x: x + 2}, "not symmetric"),
    ("bior4.4", {"witness.masks.0.cofactor": lambda x: f"{x}0"}, "not symmetric"),
    ("bior4.4", {"witness.box.preconditioner.0": lambda x: f"{x}1"}, "box is malformed"),
    ("typo", {"refutations.orthogonality.lag": 9}, "does not refute"),
    ("typo", {"refutations.orthogonality.lag": 0}, "out of range"),
    ("typo", {"refutations.orthogonality.residual": times("0.9")}, "does not refute"),
    ("typo", {"refutations.vanishing_moments.residual": times("0.9")}, "does not refute"),
    ("typo", {"refutations.vanishing_moments.moment": 5}, "out of range"),
    ("typo", {"properties.orthogonality.status": "undecided"}, "does not refute"),
    *(
        (name, claiming(check, **details) | {"evidence.refutations": {}}, f"{check} is said to be")
        for name, check, details in [
            ("db4", "symmetry", {}),
            ("db4", "vanishing_moments", {"order": 5}),
            ("db4", "vanishing_moments", {"order": 0}),
            ("db4", "orthogonality", {"status": "refuted"}),
            ("haar", "approximation_order", {"status": "refuted"}),
            ("bior4.4", "approximation_order", {"order": 4, "dual_order": 5}),
            ("bior3.1", "vanishing_moments", {"order": 3, "dual_order": 3}),
            ("bior2.2", "paraunitarity", {}),
            ("bior5.5", "orthogonality", {}),
            ("eighths", "orthogonality", {}),
            ("two gains", "paraunitarity", {}),
            ("no zero at pi", "normalisation", {}),
            ("no zero at pi", "approximation_order", {}),
            ("typo", "normalisation", {}),
            ("misaligned", "perfect_reconstruction", {}),
            ("misaligned", "paraunitarity", {}),
            ("stranger", "orthogonality", {}),
            ("arbitrary", "symmetry", {}),
        ]
    ),
    ("sym3", claiming("orthogonality", "refuted"), ""),
    ("wrong formula", IMPRECISE, "stand far out"),
    ("lifted, with one zero", claiming("approximation_order", "refuted"), ""),
    ("lifted, with no zero", claiming("normalisation") | {"evidence.refutations": {}}, "said to be proved"),
    ("bior1.3", claiming("orthogonality") | {"evidence.refutations": {}}, "said to be proved"),
    (
        "db2",
        {
            "filters.0.factor_squared": "4",
            "filters.1.factor_squared": "4",
            "max_error": "1",
            "correct_digits": 0,
        },
        "",
    ),
    (
        "typo",
        {"properties.vanishing_moments.order": 0, "refutations.vanishing_moments.moment": 1},
        "out of range",
    ),
    ("eighths", {"witness.masks.0.zeros": 4097}, "out of range"),
    ("one wrong filter", claiming("normalisation"), "said to be proved"),
    ("one wrong filter", claiming("normalisation") | {"faults": lambda x: [*x, ROLE_FAULT]}, ""),
    ("exchanged highpass", claiming("biorthogonality"), "said to be proved"),
    ("sym3", {"verdict": "faulty", "faults": [ROLE_FAULT]}, ""),
    ("sym3", claiming("normalisation") | {"match": None}, "said to be proved"),
    ("haar's side", claiming("vanishing_moments", "refuted"), "said to be refuted"),
    ("arbitrary", claiming("vanishing_moments", order=1), "said to be proved"),
    ("arbitrary", claiming("vanishing_moments", order=0, dual_order=1), "said to be proved"),
    ("arbitrary", AS_CERTIFIED | {"properties": {}, "evidence.refutations": {}}, "needs a witness"),
    ("inexact", claiming("normalisation") | {"filters.0.tolerances": "0 0 0 0 0"}, ""),
    ("lattice", {"witness.masks.0.cofactor": times(-1), "filters.0.exact.sign": -1}, "Krawczyk"),
    ("lattice", NEGATED, "normalisation is said"),
    ("rational lattice", NEGATED, "normalisation is said"),
    ("eighths", {"witness.masks.1.cofactor": lambda x: f"{x} 0 0 0 0 0 1"}, "does not solve"),
    ("lifted", {"witness.masks.*.first": lambda x: x + 20, "filters.*.exact": further}, ""),
    ("coarse", {"filters.0.factor_squared": "1.01", **BARE}, ""),
    ("noisy lattice", {"filters.0.factor_squared": "3", **BARE}, ""),
    ("dmey", {"match.spec": "db2"}, "only stated"),
    (
        "coif1",
        {"filters.0.actual": {"printed": printed("coif1"), "float_format": None, "factor_squared": "1"}},
        "",
    ),
    ("haar", claiming("approximation_order"), ""),
]


@pytest.mark.parametrize(("name", "changes", "reason"), FORGERIES)
def test_an_edited_certificate(name, changes, reason):
    assert says(rechecked(name, changes), reason)


@pytest.mark.parametrize(("name", "digits"), [("sym3", 6), ("a factor", 6), ("noisy ghm", 6)])
def test_the_tolerance_is_that_of_digits(name, digits):
    assert says(rechecked(honest(name, digits=5) | {"digits": digits}), "wider than the digits")


def exact_masks(*masks, squares=None, zeros=0):
    """A witness of these integers, each scaled to the product 2 with its dual."""
    squares = squares or [Fraction(2, sum(a * b for a, b in zip(masks[0], masks[-1], strict=False)))] * 2
    pairs = zip(masks, squares, strict=False)
    entries = [{"first": 0, "square": str(x), "zeros": zeros, "cofactor": words(q)} for q, x in pairs]
    return {"method": "exact", "denominator": "1", "masks": entries}


def exact_filter(taps, square, role="rec_lo", mask=0, factor=1):
    """These numbers are that mask without the root of its square. With their factor they have the scale 1."""
    placed = {"role": role, "mask": mask, "start": 0, "direction": 1, "sign": 1, "alternating": False}
    return {
        "taps": taps,
        "factor_squared": str(square * factor),
        "tolerances": words([0] * len(taps)),
        "exact": placed | {"scale_squared": str(1 / Fraction(square))},
    }


@pytest.mark.parametrize(
    ("masks", "factors", "reason"),
    [
        ([[3, 6, 2, -1]], [1], ""),
        ([[3, 6, 2, -1]], [3], "a scale is fitted"),
        ([[3, 6, 2, -1]], [Fraction(1, 8)], ""),
        ([[3, 4]], [1], "too few taps"),
        ([[3, 0, 0, 4]], [1], "too few taps"),
        ([[3, 0, 0, 6, 0, 0, 2, 0, 0, -1]], [1], "is stretched"),
        ([[0, 3, 0, 0, 6, 0, 0, 2, 0, 0, -1]], [1], "is stretched"),
        ([[1, 1], [1, 1, 1, -1]], [1, 1], ""),
        ([[1, 1], [1, 1, 1, -1]], [3, Fraction(2, 3)], ""),
        ([[1, 1], [1, 1, 1, -1]], [Fraction(101, 100), Fraction(100, 101)], ""),
        ([[1, 1], [1, 1, 1, -1]], [3, 1], "a scale is fitted"),
        ([[1, 1], [1, 0, 1, -1]], [1, 1], ""),
        ([[1, 1], [1, 2, 1, 1]], [1, 1], "does not solve"),
        ([[1, 1, 0, 1], [1, 1]], [1, 1], "does not solve"),
        ([[1], [1, 1, 0, 1]], [1, 1], "too few taps"),
        ([[1, 1], [1, 2]], [1, 1], "too few taps"),
    ],
)
def test_a_solution_without_a_name_must_be_a_bank(masks, factors, reason):
    witness = exact_masks(*masks)
    square, roles = Fraction(witness["masks"][0]["square"]), ("rec_lo", "dec_lo")
    filters = [exact_filter(x, square, roles[n], n, factors[n]) for n, x in enumerate(masks)]
    assert says(rechecked(made_up(filters, witness=witness)), reason)


@pytest.mark.parametrize(("sign", "zeros"), [(1, 1), (1, 0), (-1, 0)])
def test_a_scaling_function_needs_orthonormal_shifts(sign, zeros):
    """The table is not stretched, but this witness is. It need not declare its zero at pi."""
    witness = Witness([dict(enumerate([sign, 0, 0, sign]))], 1, [Fraction(1)], [zeros], True)
    own = recheck.two_channel_filter(honest("coif1")["results"][0]["evidence"]["filters"][0], None)
    own = own._replace(square=Fraction(1))
    with pytest.raises(recheck.Unchecked, match="may not be orthonormal"):
        recheck.check_unnamed("certified", [own], witness)


@pytest.mark.parametrize(
    ("spec", "lengths", "zeros", "is_symmetric", "is_apt"),
    [
        ("haar", [2], [1], True, True),
        ("bior1.1", [2], [1], True, True),
        ("db3", [6], [3], False, True),
        ("db3", [8], [3], False, False),
        ("sym3", [6], [2], False, False),
        ("db3", [6, 6], [3, 3], False, False),
        ("coif2", [12], [4], False, True),
        ("coif2", [12], [3], False, False),
        ("coif2", [14], [4], False, False),
        ("bior2.4", [3, 9], [2, 4], True, True),
        ("bior0.2", [1, 3], [0, 2], True, False),
        ("rbio2.4", [9, 3], [4, 2], True, True),
        ("bior2.4", [3, 9], [2, 4], False, False),
        ("bior2.4", [3, 11], [2, 4], True, False),
        ("bior2.4", [3, 9], [2, 2], True, False),
        ("bior2.4", [5, 7], [2, 4], True, False),
        ("bior4.4", [7, 9], [4, 4], True, True),
        ("bior4.4:kind=spline", [7, 9], [4, 4], True, False),
        ("bior5.5", [11, 9], [6, 4], True, True),
        ("bior5.5:kind=spline", [6, 14], [5, 5], True, True),
    ],
)
def test_a_name_has_the_shape_that_defines_it(spec, lengths, zeros, is_symmetric, is_apt):
    witness = Witness([dict.fromkeys(range(n), 1) for n in lengths], 1, [], zeros, is_symmetric)
    if is_apt:
        assert recheck.has_its_name(spec, witness)
    else:
        with pytest.raises(Rejected, match="shape"):
            recheck.has_its_name(spec, witness)


def shifted(*offsets):
    """Of dec_lo, dec_hi, rec_lo and rec_hi."""
    return {f"filters.{n}.offset": [x] for n, x in enumerate(offsets)}


def scaled(*squares):
    return {f"filters.{n}.factor_squared": str(x) for n, x in enumerate(squares)}


@pytest.mark.parametrize(
    ("name", "changes", "fits"),
    [
        ("bior2.2", shifted(2, 0, 0, 2), True),
        ("bior2.2", shifted(1, 1, 0, 0), True),
        ("bior2.2", shifted(2, 0, 0, 0), False),
        ("bior2.2", shifted(1, 0, 0, 1), False),
        ("bior2.2", shifted(-1, 0, 0, -1), True),
        ("bior2.2", scaled(2, 2, 2, 2), True),
        ("bior2.2", scaled(3, 1, "1/3", 1), True),
        ("bior2.2", scaled(1, 3, 1, "1/3"), True),
        ("bior2.2", scaled(4, 1, 1, 1), False),
        ("bior2.2", scaled(2, 2, 1, 1), False),
        ("bior2.2", scaled(9, 9, 1, 1), False),
        ("bior2.2", {"filters": lambda x: [*x, x[0]]}, False),
        ("bior2.2", {"filters": lambda x: x[:3], "filters.0.offset": [1]}, True),
        (
            "bior2.2",
            {"filters": lambda x: x[1:3], "filters.0.name": "g", "filters.0.exact.role": "rec_hi"},
            False,
        ),
        ("coif1", {"filters.0.exact.role": "rec_hi"}, False),
        (
            "bior4.4",
            {"filters": lambda x: [x[0], x[0] | {"exact": x[0]["exact"] | {"role": "dec_lo"}}]},
            False,
        ),
        ("bior2.2", shifted(0, 1, 1, 0), False),
        ("misaligned", AS_CERTIFIED | {"filters.3.offset": [-2]}, True),
        (
            "haar",
            {"filters": lambda x: x[1:], "filters.1.exact.direction": -1, "filters.1.exact.start": 1},
            False,
        ),
        ("db2", {"filters": lambda x: x[2:], "filters.0.name": "h", "filters.0.exact.role": "dec_hi"}, False),
        ("correlated", shifted(2, 0, 2, 0), True),
        ("correlated", shifted(2, 0, 0, 2), False),
    ],
)
def test_the_filters_must_fit_together(name, changes, fits):
    changes = {("evidence.filters" if key == "filters" else key): x for key, x in changes.items()}
    assert says(rechecked(name, BARE, changes), "" if fits else "do not fit together")
    assert says(rechecked(name, BARE, changes, A_FAULT), "its taps are right" if fits else "")


def test_the_sum_of_a_mask_has_its_square():
    def is_normalised(*squares):
        witness = Witness([{0: 1, 1: 1}, {0: 2, 1: 2}], 2, squares, [1, 1], True)
        return recheck.properties_of(witness, filters)["normalisation"]

    evidence = honest("bior4.4")["results"][0]["evidence"]
    filters = [
        recheck.two_channel_filter(x, recheck.witness_of(evidence["witness"])) for x in evidence["filters"]
    ]
    assert (is_normalised(4, 1), is_normalised(4, 4), is_normalised(1, 4)) == (True, False, False)
    for radius, due in ((Fraction("0.49"), True), (Fraction("0.5"), False)):  # the first sum may then be 0
        witness = Witness([{0: 1, 1: 1}, {0: 4, 1: 4}], 2, [1, 1], [1, 1], True, radius)
        assert recheck.properties_of(witness, filters)["normalisation"] == due
    for radius in (0, Fraction(1, 99)):  # only the centre of a box is known to be its own dual
        witness = Witness([{0: 1, 1: 1}] * 2, 1, [1, 1], [1, 1], True, radius)
        assert recheck.properties_of(witness, filters[:1])["orthogonality"] == (not radius)


def test_a_tap_is_known_to_the_radius_of_the_box_and_the_root():
    witness = Witness([{0: -1}], 1, [Fraction(2)], [0], True)
    given = honest("coif1")["results"][0]["evidence"]["filters"][0] | exact_filter(["0"], 1)
    given["shape"] = [1]
    (tap,) = recheck.two_channel_filter(given, witness).taps
    assert (tap.exact + tap.radius) ** 2 < 2 < (tap.exact - tap.radius) ** 2
    (tap,) = recheck.two_channel_filter(given, witness._replace(radius=Fraction(1, 10))).taps
    assert 0.1414 < tap.radius < 0.1415


def test_with_digits_a_slip_is_looked_for_unless_there_are_formulas():
    assert says(rechecked(honest("typo", digits=11), IMPRECISE), "stand far out")
    assert says(rechecked(honest("wrong formula", digits=9), IMPRECISE), "")


def test_every_lag_at_which_two_masks_meet_has_its_sum():
    one, other = {3: 1, 4: 2, 5: 3, 6: 5, 7: 7, 8: 11, 9: 13}, {1: 1, 2: 10, 3: 100, 4: 1000, 5: 10000}
    due = Counter()
    for (k, x), (n, y) in product(one.items(), other.items()):
        due[Fraction(n - k, 2)] += x * y
    assert recheck.lag_sums(one, other, 1) == {lag: x for lag, x in due.items() if lag.denominator == 1}


def test_a_right_table_cannot_be_refuted_by_leaving_out_its_witness_and_tolerance():
    fault = {"verdict": "faulty", "faults": [{"index": [], "kind": "not-orthogonal"}], "max_error": None}
    residual = {"evidence.refutations": {"orthogonality": {"filter": 0, "lag": 1, "residual": "1"}}}
    certificate = made_up([{"taps": printed("db4"), "tolerances": words([0] * 8), "exact": {}}])
    assert says(rechecked(certificate, fault, residual, claiming("orthogonality", "refuted")), "narrower")


@pytest.mark.parametrize(("order", "dual_order", "reason"), [(1, 3, ""), (3, 1, "said to be proved")])
def test_the_orders_are_those_of_the_sides_however_the_masks_are_numbered(order, dual_order, reason):
    exchanged = {"witness.masks": lambda x: x[::-1], "filters.*.exact.mask": lambda x: 1 - x}
    claim = claiming("approximation_order", order=order, dual_order=dual_order)
    assert says(rechecked("bior1.3", BARE, exchanged, claim), reason)


def test_one_customary_scale_is_enough_for_an_orthogonal_bank():
    witness = exact_masks([3, 6, 2, -1])
    low = exact_filter([3, 6, 2, -1], Fraction(1, 25))
    high = exact_filter([3, -6, 2, 1], Fraction(1, 25), "dec_hi", factor=3)
    high["exact"]["alternating"] = True
    assert says(rechecked(made_up([low, high], witness=witness)), "")


def in_a_box(masks, zeros, columns, denominator, radius):
    centre = Witness([dict(enumerate(each)) for each in masks], 1, [1], zeros, False)
    box = {"symmetric": False, "preconditioner": columns, "denominator": denominator, "radius": radius}
    return recheck.enclosed(centre, box).radius


def test_a_box_about_a_root_is_as_wide_as_the_terms_of_degree_two_allow():
    """B is the inverse of the Jacobian, and a sum of four products is off by 4 r^2."""
    box = [[1, 1, 0, 0]], [0], ["1 0 0 0", "0 0 2 0"], "2"
    assert in_a_box(*box, "1/4") == Fraction(1, 4)
    with pytest.raises(Rejected, match="Krawczyk"):
        in_a_box(*box, "0.26")


def test_the_sum_of_a_mask_is_linear_and_does_not_depend_on_its_dual():
    """B undoes only a tenth of that equation, which leaves no room for any other term."""
    assert in_a_box([[1, 1], [1, 1]], [1, 0], ["0 20 0", "1 -2 0"], "20", "1/4") == Fraction(11, 40)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_witness_cannot_hide_that_it_fails_lawtons_condition(sign):
    """The mask has the factor 1 + z^3, so that it vanishes at pi and on a cycle (Cohen's condition)."""
    taps = [sign * x for x in (1, 1, 1, 1, 0, 0, 1, -1, -1, 1)]
    certificate = made_up([exact_filter(taps, Fraction(1, 4))], witness=exact_masks(taps))
    assert says(rechecked(certificate), "may not be orthonormal")


@pytest.mark.parametrize(("factor", "reason"), [(2, "wider"), (3, "a scale is fitted")])
def test_taps_that_could_be_exact_have_a_tolerance_only_in_a_fitted_scale(factor, reason):
    taps = [3000, 6000, 2000, -1000]
    own = exact_filter(taps, Fraction(1, 5000**2), factor=factor) | {"tolerances": "1 1 1 1"}
    assert says(rechecked(made_up([own], witness=exact_masks(taps))), reason)
