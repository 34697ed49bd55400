"""The verifier gives up before a step that would take too long, and says so."""

import sys
from fractions import Fraction
from math import log2

import pytest

from support.certificates import edit, honest, rechecked, row, says, words
from wavecert.oracle import recheck
from wavecert.oracle.recheck import Rejected, Surd, Unchecked


def ramp(size):
    return {(k, 0): k + 1 for k in range(size)}


def ones(height, width):
    return [[1] * width for _ in range(height)]


@pytest.mark.parametrize(
    ("step", "products"),
    [
        (lambda: recheck.times(ones(4, 3), ones(3, 5)), 4 * 3 * 5),
        (lambda: recheck.convolved(ramp(7), ramp(5)), 7 * 5),
        (lambda: recheck.times_adjoint([ramp(8)], [ramp(6)], 2), 8 * 3),
        (lambda: recheck.has_moments({(1, 2, 0): 1, (0, 0, 0): 1}, 3), 2 * 10),
        (lambda: recheck.convolved({(0,): 2**511}, ramp(1)), 2),
        (lambda: recheck.convolved({(0,): Fraction(2**1023, 2**1023 + 1)}, ramp(1)), 1 + 4 + 4),
    ],
)
def test_the_products_of_a_step_are_counted_and_long_numbers_count_more(step, products, monkeypatch):
    due = step()
    monkeypatch.setattr(recheck, "MOST_WORK", products)
    assert step() == due
    monkeypatch.setattr(recheck, "MOST_WORK", products - 1)
    with pytest.raises(Unchecked, match="too large"):
        step()


def test_the_limit_is_that_of_the_manual():
    assert recheck.afford(40_000_000) is None
    with pytest.raises(Unchecked, match="too large"):
        recheck.afford(40_000_001)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("ghm", {"proof.bits": 40_001}),
        ("ghm", {"proof.dilation": 65}),
        ("ghm", {"proof.multiplicity": 17}),
        ("three sum rules", {"proof.witness.order": 65}),
        ("three sum rules", {"proof.witness.places.0": "0 2001 0"}),
        ("three sum rules", {"proof.witness.places.0": "0 -2001 0"}),
        ("three bands", {"properties.vanishing_moments.order": 201}),
        ("own mask", {"proof.dilation": 65}),
        ("own mask", {"proof.gram.0.first": [0] * 5}),
        ("own mask", {"proof.mask": lambda rows: rows * 33}),
        ("bezier", {"match.spec": "bezier:degree=21"}),
        ("bezier", {"match.spec": "interval-spline:order=1,cells=171,dilation=3", "proof.dilation": 3}),
        ("cdv", {"match.spec": "interval:kind=cdv,base=db2,length=513"}),
        ("haar", {"filters.0.float_format.bits": 10**5 + 1}),
        ("haar", {"filters.0.float_format.min_exponent": -(10**6) - 1}),
    ],
)
def test_a_count_beyond_any_real_one_is_refused(name, changes):
    assert says(rechecked(name, changes), "out of range")


def edited(name, changes):
    def step():
        (result,) = honest(name)["results"]
        edit(result, changes)
        given = result["evidence"]["filters"]
        check = recheck.recheck_proof if "proof" in result["evidence"] else recheck.recheck_two_channel
        check(result, given, None)

    return step


def repeat(count):
    return lambda items: items * count


LONG = recheck.Filter({}, {}, [None] * 2000, 1, 1, 1, False)
ROOTS = Surd((n, 1) for n in (2, 3, 5, 7))
# Each takes more than the lowered limit, in the function that is named.
LARGE = [
    ("numbers", lambda: recheck.numbers(["1"] * 1100)),
    ("numbers", lambda: recheck.numbers(["1", "1e-9999"])),
    ("numbers", lambda: recheck.number("1" * 9999 + "/3")),
    ("printed_taps", lambda: recheck.printed_taps({"taps": ["1"] * 9, "printed": ["1e3000"] * 9})),
    ("printed_taps", lambda: recheck.printed_taps({"taps": ["1"] * 2, "printed": ["1", "1e9999"]})),
    ("of", lambda: recheck.Filter.of({"factor_squared": "1"}, {}, [None] * 2, Fraction(3**20_000), False)),
    ("promised", lambda: recheck.promised([recheck.Tap(None, x, 1, 0) for x in ("1", "1" * 5000)], False)),
    ("check_refutation", lambda: recheck.check_refutation("", {"order": 2000}, {"moment": 2000}, LONG)),
    ("__mul__", lambda: ROOTS * ROOTS),
    ("inverse", lambda: recheck.inverse(ones(30, 30))),
    ("is_regular", lambda: recheck.is_regular(ones(22, 22))),
    ("stein", lambda: recheck.stein(ones(12, 12), ones(12, 12), ones(12, 12))),
    ("rank_modulo_a_prime", lambda: recheck.rank_modulo_a_prime([ramp(1000)] * 60)),
    ("times_adjoint", lambda: recheck.times_adjoint([dict.fromkeys(ramp(80), ROOTS)], [ramp(80)], 1)),
    ("in_integers", lambda: recheck.in_integers([{(0,): Fraction(1, 3**9999)}])),
    ("transition_matrix", lambda: recheck.transition_matrix([ramp(250)], 2, 400)),
    ("refinement", lambda: recheck.refinement([0] * 9 + [1] * 9, [0] * 200, 9)),
    ("witness_of", edited("eighths", {"witness.masks.0.zeros": 900})),
    ("witness_of", edited("eighths", {"witness.masks.0.cofactor": words([2**9000] + [0] * 99)})),
    ("enclosed", edited("bior4.4", {"witness.box.preconditioner": repeat(1300)})),
    ("recheck_two_channel", edited("haar", {"evidence.filters": repeat(26)})),
    ("check_errors", edited("wrong ghm", {"faults": repeat(32000)})),
    ("surd_rows", edited("whole numbers", {"proof.witness.terms": repeat(2)})),
    ("lattice", edited("three bands", {"proof.witness.spans": repeat(75)})),
    ("lifted", edited("pair", {"proof.witness.steps": repeat(99)})),
    ("box", edited("part of a pair", {"proof.witness.places": repeat(8)})),
    ("located", edited("cardinal", {"proof.wavelets": lambda x: [*x, row([1, -6, 10, -6, 1, 0] * 501)]})),
    ("box", edited("part of a pair", {"proof.witness.preconditioner": repeat(999)})),
    ("located", edited("cardinal", {"proof.bits": 40_000})),
    ("__init__", edited("nine-seven", {})),
]


@pytest.mark.parametrize(("owner", "step"), LARGE, ids=[owner for owner, _ in LARGE])
def test_a_large_step_is_not_begun(owner, step, monkeypatch):
    monkeypatch.setattr(recheck, "MOST_WORK", 30_000 if owner == "__init__" else 100_000)
    with pytest.raises(Unchecked, match="too large") as caught:
        step()
    assert caught.traceback[-2].name == owner


@pytest.mark.parametrize(
    ("spec", "most"),
    [
        ("cardinal:order={}", 40),
        ("cardinal:order=1,samples={}", 64),
        ("box:m1=1,m2={}", 4),
        ("trivariate-box:m1=1,m2=1,m3={}", 2),
        ("bezier:degree=0,samples={}", 1000),
        ("hermite:n={},r=1", 8),
        ("hermite:n=2,r={}", 2),
        ("interval-spline:order={},cells=1", 10),
        ("interval-spline:order=1,cells={}", 256),
    ],
)
def test_splines_have_the_ranges_of_the_catalogue(spec, most):
    proof = {"bits": 64, "dilation": 2, "wavelets": []}
    assert recheck.Prewavelets(proof, spec.format(most)).lowpass
    for beyond in (-1, most + 1):
        with pytest.raises(Rejected, match="out of range"):
            recheck.Prewavelets(proof, spec.format(beyond))


def test_an_integer_may_be_longer_than_python_reads():
    assert recheck.integers(words(["-" + "9" * 5000, 2])) == [1 - 10**5000, 2]


def with_a_box(size):
    places = [f"0 {k} 0" for k in range(size)]
    return edited(
        "three sum rules", {"proof.witness.places": places, "proof.witness.preconditioner": ["1"]}
    )()


def in_a_box(size):
    centre = recheck.Witness([dict.fromkeys(range(size), 1)], 1, [1], [0], False)
    return recheck.enclosed(centre, {"symmetric": False, "preconditioner": ["1"] * 16})


def with_roots(size):
    return recheck.surd_rows({"terms": [{"radicand": "1", "rows": []}] * size})


def of_zeros(size):
    mask = {"cofactor": words([1] * size), "zeros": size, "square": "1", "first": 0}
    return recheck.witness_of({"masks": [mask]})


def of_surds(size):
    return recheck.times_adjoint([{(0, 0): Surd((n, 1) for n in range(size))}], [ramp(1)], 1)


def at_an_edge(size):
    mask = {"cofactor": words([1, 1] + [0] * (size - 2)), "zeros": 0, "square": "1", "first": 0}
    proof = {"bits": 64, "base": {"method": "exact", "denominator": "1", "masks": [mask]}}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recheck, "has_its_name", lambda *_: True)
        return recheck.Edges(proof, "interval:kind=cdv,base=db2")


# The work of each grows as this power of the size.
GROWTH = {
    "inverse": (3, lambda n: recheck.inverse(ones(n, n))),
    "is_regular": (3, lambda n: recheck.is_regular(ones(n, n))),
    "stein": (4, lambda n: recheck.stein(*[ones(n, n)] * 3)),
    "refinement": (2, lambda n: recheck.refinement([], [0], n)),
    "times_adjoint": (2, of_surds),
    "witness_of": (2, of_zeros),
    "enclosed": (2, in_a_box),
    "surd_rows": (2, with_roots),
    "box": (2, with_a_box),
    "lattice": (2, lambda n: edited("three bands", {"proof.witness.spans": [[]] * 99 * n})()),
    "__init__": (3, at_an_edge),
}


@pytest.mark.parametrize("owner", GROWTH)
def test_the_estimate_of_a_step_grows_as_its_work(owner, monkeypatch):
    (power, step), estimates = GROWTH[owner], []

    def afford(products, bits=0):
        if sys._getframe(1).f_code.co_name == owner:
            estimates.append(products)
            raise Unchecked

    monkeypatch.setattr(recheck, "afford", afford)
    for size in (8, 16):
        with pytest.raises(Unchecked):
            step(size)
    assert min(estimates) > 0
    assert round(log2(estimates[1] / estimates[0])) == power


def test_a_box_with_more_equations_than_columns_is_refused_before_their_gradients():
    with pytest.raises(Rejected, match="box is malformed") as caught:
        edited("three sum rules", {"proof.witness.order": 64})()
    assert caught.traceback[-2].name == "box"
