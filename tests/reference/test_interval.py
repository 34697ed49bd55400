"""Edge filters against the paper's steps in mpmath, its closed forms, and integration."""

from fractions import Fraction as F
from itertools import product

import mpmath as mp
import numpy as np
import pytest
from flint import arb, fmpq, fmpq_mat

from support.edges import cdv_matrix, filter_matrix, gram_by_series, lowpass, paper_steps
from wavecert import properties
from wavecert.oracle import build
from wavecert.reference import FilterBank, InputError, construct, ideals
from wavecert.reference.algebra.balls import midpoint
from wavecert.reference.algebra.radicals import Radical, enclosure
from wavecert.reference.interval import IntervalWavelets, staggered
from wavecert.reference.interval.listing import named_matrices

CHECKS = (properties.biorthogonality, properties.completeness, properties.polynomial_reproduction)
# An orthogonal filter with rational taps and one vanishing moment.
RATIONAL = [F(3, 5), F(6, 5), F(2, 5), F(-1, 5)]


def without_its_spec(spec, digits=50):
    bank = construct(spec, digits)
    return bank.witnessed(bank.witness)


def precise(rows):
    values = [[midpoint(enclosure(x, 200)) for x in row] for row in rows.tolist()]
    return mp.matrix([[mp.mpf(int(x.p)) / int(x.q) for x in row] for row in values])


def floats(rows):
    return np.array([[float(enclosure(x, 60)) for x in row] for row in rows.tolist()])


def ends(bank, rows):
    return [max(j for j, x in enumerate(row) if not bank.field.is_zero(x)) for row in rows.tolist()]


@pytest.mark.parametrize(
    ("base", "kind", "edge"),
    [
        *product(["db2", "db3", "sym4"], ["cdv", "meyer"], ["left", "right"]),
        ("db6:roots=ioi", "cdv", "right"),
        ("sym8", "cdv", "left"),
        ("coif1", "meyer", "left"),
    ],
)
def test_the_rows_are_those_of_the_papers_ten_steps(base, kind, edge):
    bank = IntervalWavelets(base, kind).edge(edge)
    with mp.workdps(90):
        h = lowpass(base, 90)[:: 1 if edge == "left" else -1]
        expected = paper_steps(h, cdv_matrix(len(h) // 2) if kind == "cdv" else mp.eye(len(h) - 1))
        for found, rows in zip((bank.scaling, bank.wavelets), expected, strict=True):
            assert mp.mnorm(precise(found) / mp.sqrt(2) - mp.matrix(rows), 1) < 1e-45


@pytest.mark.parametrize("kind", ["cdv", "meyer"])
@pytest.mark.parametrize("base", ["haar", "db2", "db5", "db7:roots=oio", "db10", "sym10", "coif2"])
def test_both_edges_have_all_properties(base, kind):
    wavelets = IntervalWavelets(base, kind)
    for bank in (wavelets.edge("left"), wavelets.edge("right"), wavelets.bank()):
        assert all(check(bank) for check in (*CHECKS, properties.orthogonality, properties.staggered_support))
        rows = np.vstack([floats(bank.scaling), floats(bank.wavelets)])
        assert np.allclose(rows @ rows.T, 2 * np.eye(len(rows)), atol=1e-13, rtol=0)
    n, edge = len(lowpass(base, 5)) // 2, wavelets.edge()
    count = edge.scaling.nrows()  # column `count` has the label N
    assert ends(edge, edge.scaling) == [count + 2 * k for k in range(n - count, n)]
    assert ends(edge, edge.wavelets) == [count + 2 * k for k in range(n)]


def test_the_corrected_section_5_2():
    r3 = Radical(3).sqrt()
    a, b = 3969 - 2184 * r3, 242883 - 140092 * r3
    c, d = 2826138238 + 1021826769 * r3, 35089 * (80542 + 29121 * r3)
    expected = {
        "H0": [
            Radical(2).sqrt() * (1137 - 119 * r3) / 2182,
            (2 * a * b).sqrt() * (16589 + 9619 * r3) / 14283372,
            -(2 * a).sqrt() * (123 + 85 * r3) / 13092,
        ],
        "H1": [
            (2 * a * b).sqrt() * (32238331 + 17965009 * r3) / 501189240108,
            Radical(2).sqrt() * (999 + 238 * r3) / 4364,
            (2 * b).sqrt() * (2963297 + 1744500 * r3) / 153128396,
            r3 * (2 * b).sqrt() * (897 + 445 * r3) / 280712,
            -(2 * b).sqrt() * (897 + 445 * r3) / 280712,
        ],
        "G0": [
            (c * a).sqrt() * (6136686 + 2872499 * r3) / 12905163547593,
            -(c * b).sqrt() * (2102042 + 1389397 * r3) / 8603442365062,
            c.sqrt() * (80542 - 29121 * r3) / 7885831682,
        ],
        "G1": [
            (d * a).sqrt() * (605486 - 295683 * r3) / 8603442365062,
            (d * b).sqrt() * (1147827 + 503061 * r3) / 17206884730124,
            -d.sqrt() * (147657 - 115797 * r3) / 15771663364,
            -r3 * d.sqrt() / 140356,
            d.sqrt() / 140356,
        ],
    }
    matrices = named_matrices(construct("interval:kind=cdv,base=db2,edge=left"))
    for name, row in expected.items():
        found = matrices[name[0]].tolist()[int(name[1])]
        assert found == [x * Radical(2).sqrt() for x in row] + [0] * (5 - len(row))


def test_any_number_of_digits():
    long, short = (build("interval:base=db10,edge=right", digits=n).decimals() for n in (400, 40))
    with mp.workdps(410):
        assert abs(mp.fsum(mp.mpf(x) ** 2 for x in long["G9"]) - 1) < mp.mpf(10) ** -398
        assert abs(mp.mpf(long["G9"][0]) / mp.mpf(short["G9"][0]) - 1) < 1e-39


def test_entries_that_a_coiflet_makes_zero_are_exact():
    assert build("interval:base=coif2,edge=left", digits=8).decimals()["H0"][3] == "0"


def test_meyers_last_wavelet_is_an_interior_one():
    row = build("interval:kind=meyer,base=db3,edge=left", digits=20).decimals()["G2"]
    interior = build("db3", digits=20).decimals()["rec_hi"]
    assert [x.lstrip("-") for x in row] == ["0"] * 4 + [x.lstrip("-") for x in interior]


def test_the_gram_matrix():
    s = Radical(3).sqrt()
    assert [list(map(Radical, row)) for row in IntervalWavelets("db2").gram().tolist()] == [
        [fmpq(5, 12) - 5 * s / 21, -s / 84, 0],
        [-s / 84, fmpq(7, 12) - 5 * s / 21, 0],
        [0, 0, 1],
    ]
    with mp.workdps(60):
        assert (
            mp.mnorm(precise(IntervalWavelets("db4").gram()) - gram_by_series(lowpass("db4", 60)), 1) < 1e-45
        )
    assert IntervalWavelets("bior2.2", "biorthogonal").gram() == fmpq_mat([[-1, 6, 1], [0, 0, 12]]) / 12


@pytest.mark.parametrize("n", range(2, 7))
def test_h1_has_n_known_eigenvalues_and_small_others(n):
    near = np.array(filter_matrix(lowpass(f"db{n}", 20)).tolist(), dtype=float)[: 2 * n - 2, : 2 * n - 2]
    values = list(np.linalg.eigvals(near))
    for k in range(n):
        values.remove(nearest := min(values, key=lambda x: abs(x - 2 ** (-k - 0.5))))
        assert abs(nearest - 2 ** (-k - 0.5)) < 1e-6
    assert all(abs(x) < 0.27 for x in values)


def test_meyer_and_cdv_are_two_choices_of_t():
    for kind, t in (("cdv", cdv_matrix(3)), ("meyer", np.eye(5))):
        own, named = IntervalWavelets("db3", t=t).edge(), IntervalWavelets("db3", kind).edge()
        assert np.allclose(floats(own.wavelets), floats(named.wavelets), atol=1e-15, rtol=0)


def test_another_t_and_lemma_3():
    powers = [[label**j for label in range(-2, 3)] for j in range(3)]
    loose, tight = (IntervalWavelets("db3", t=t).edge() for t in (powers, staggered(powers)))
    assert all(check(bank) for check in CHECKS for bank in (loose, tight))
    assert properties.staggered_support(loose).status == "refuted"
    assert np.allclose(floats(tight.scaling), floats(IntervalWavelets("db3").edge().scaling), atol=1e-15)
    fewer = IntervalWavelets("db3", t=powers[:2])
    assert properties.polynomial_reproduction(fewer.bank(20)).details == {"order": 2}


def test_a_t_in_the_field_of_the_filter():
    bank = construct("db2")
    root = bank.field.generator
    # sum (l + c) phi_l is x for one c alone, so this T needs sqrt 3, and holds no constant.
    wavelets = IntervalWavelets(bank, t=[[label + (1 - root) / 2 for label in (-1, 0, 1)]])
    assert properties.orthogonality(wavelets.edge())
    assert properties.polynomial_reproduction(wavelets.edge()).status == "not-applicable"


def test_exact_bases_outside_the_catalogue():
    rational = IntervalWavelets(FilterBank.from_taps([RATIONAL], offsets=[7]), "meyer").bank()
    assert rational.field.exact
    assert all(check(rational) for check in CHECKS)
    exact = IntervalWavelets(ideals.solutions(3)[0].bank()).edge()
    assert all(map(arb.overlaps, exact.wavelets.entries(), IntervalWavelets("db3").edge().wavelets.entries()))


@pytest.mark.parametrize("factorisation", ["lu", "svd", "identity"])
@pytest.mark.parametrize(
    "base", ["bior1.3", "bior2.2", "bior2.4", "bior2.6", "rbio2.4", "bior3.3", "bior3.5"]
)
def test_biorthogonal_edges(base, factorisation):
    wavelets = IntervalWavelets(base, "biorthogonal", factorisation=factorisation)
    for bank in (wavelets.edge("left"), wavelets.edge("right"), wavelets.bank()):
        assert all(check(bank) for check in CHECKS)
        assert isinstance(bank.scaling, fmpq_mat) == (factorisation != "svd")
        assert bool(properties.staggered_support(bank)) == (factorisation == "lu" and base != "bior3.3")
    primal, dual = (np.vstack([floats(side.scaling), floats(side.wavelets)]) for side in bank.sides)
    assert np.allclose(dual.T @ primal, 2 * np.eye(len(dual)), atol=1e-8, rtol=0)
    orders = [int(base[4]), int(base[6])][:: 1 if base.startswith("bior") else -1]
    assert list(properties.polynomial_reproduction(bank).details.values()) == orders


def test_the_nine_seven_pair_is_exact_in_its_cubic_field():
    bank = IntervalWavelets("bior4.4", "biorthogonal").bank(29)
    assert bank.field.exact
    assert all(check(bank) for check in CHECKS)
    middle = floats(bank.scaling)[bank.scaling.nrows() // 2]
    assert np.allclose(np.trim_zeros(middle), np.trim_zeros(build("bior4.4", sum=2).arrays()["rec_lo"]))


def test_the_supports_of_biorthogonal_wavelets():
    bank = IntervalWavelets("bior2.4", "biorthogonal").edge()
    assert [ends(side, side.wavelets) for side in bank.sides] == [[5, 7, 9, 11], [2, 4, 6, 8]]


def test_a_zero_minor_only_exchanges_dual_wavelets():
    bank = IntervalWavelets("bior3.3", "biorthogonal").edge()
    primal, dual = (ends(side, side.wavelets) for side in bank.sides)
    assert primal == sorted(set(primal))
    assert dual != sorted(dual) == sorted(set(dual))


def test_the_svd_splits_the_gram_matrix_evenly():
    """Against numpy. With A = I the preconditioner is the inverse transpose of T's last columns."""
    plain, even = (IntervalWavelets("bior2.2", "biorthogonal", factorisation=x) for x in ("identity", "svd"))
    transform = (floats(plain.preconditioner()) @ np.linalg.inv(floats(even.preconditioner()))).T
    t, dual_t = np.array([[1, 0], [1, 1]]), np.array([[2, 1, 0], [1, 1, 1]])
    u, s, _ = np.linalg.svd(t @ floats(plain.gram()) @ dual_t.T)
    assert np.allclose(abs(transform), abs(u / np.sqrt(s)).T)


def test_a_pair_takes_its_own_t():
    own = IntervalWavelets(
        "bior2.2", "biorthogonal", t=[[2, 1, 0], [1, 1, 1]], dual_t=[[3, 2, 1, 0], [1] * 4]
    )
    assert own.edge().wavelets.nrows() == 3
    assert all(check(own.bank()) for check in CHECKS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: IntervalWavelets("db2", t=[[1, 0, 0], [0, 0, 1]]), r"breaks condition \(41\)"),
        (lambda: IntervalWavelets("db3", t=[[1, 2, 3, 4, 6]]), r"breaks condition \(41\)"),
        (lambda: IntervalWavelets("coif2", t=cdv_matrix(6)), r"breaks condition \(41\)"),
        (
            lambda: IntervalWavelets(
                "bior2.2", "biorthogonal", t=[[1, 0], [1, 1]], dual_t=[[1, 0, 0], [1] * 3]
            ),
            "41",
        ),
        (
            lambda: IntervalWavelets("bior2.2", "biorthogonal", t=[[1, 1]], dual_t=np.eye(3)),
            "equally many rows",
        ),
        (lambda: IntervalWavelets("bior2.2", "biorthogonal", t=[[1]], dual_t=[[1]]), "at least 2 columns"),
        (lambda: IntervalWavelets("db2", t=[[1, 1, 1], [2, 2, 2]]), "rank 1"),
        (lambda: IntervalWavelets("db2", t=[[arb(1, 0.5), 1, 1]]), "not balls"),
        (lambda: IntervalWavelets("db2", t=[[1, 1]]), "2 columns, and needs 3"),
        (lambda: IntervalWavelets("db2", t=[1, 1, 1]), "list of rows"),
        (lambda: IntervalWavelets("db2", t=[[1, "x", 1]]), "exact numbers"),
        (lambda: IntervalWavelets("db2", t={"left": np.eye(3)}).edge("right"), "not for the right"),
        (lambda: IntervalWavelets("bior2.2"), "not orthogonal.*kind=biorthogonal"),
        (lambda: build("interval:kind=meyer,base=bior4.4,edge=left"), "not orthogonal"),
        (lambda: IntervalWavelets(FilterBank.from_taps([[0.683, 1.183, 0.317, -0.183]])), "not orthogonal"),
        (lambda: IntervalWavelets(FilterBank.from_taps([[1, -1]])), "sum 2"),
        (lambda: IntervalWavelets(construct("db3").within(F(1, 10**9))), "not proved orthogonal"),
        (lambda: IntervalWavelets(construct("cardinal:order=2,dilation=3")), "two channels"),
        (lambda: IntervalWavelets(without_its_spec("bior6.8"), "biorthogonal"), "only enclosed"),
        (lambda: IntervalWavelets("ghm"), "one scaling function"),
        (lambda: IntervalWavelets("db25"), "48 real taps"),
        (lambda: IntervalWavelets("db2", "periodic"), "kind is one of"),
        (lambda: IntervalWavelets("db2", factorisation="svd"), "biorthogonal"),
        (lambda: IntervalWavelets("db2").edge("top"), "edge is one of"),
        (lambda: build("interval:kind=biorthogonal,base=bior3.1"), "no unique solution"),
        (lambda: build("interval:base=db4,length=14"), "too short.*at least 16"),
        (lambda: build("interval:base=db2,length=17"), "nearest lengths are 16 and 18"),
        (lambda: build("interval:base=db2,length=16,edge=left"), "leave out edge"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_base_in_balls_gives_the_digits_that_it_has():
    coarse, fine = (IntervalWavelets(base).edge() for base in (without_its_spec("sym4"), "sym4"))
    assert properties.orthogonality(coarse)
    for found, expected in zip(coarse.wavelets.entries(), fine.wavelets.entries(), strict=True):
        assert found.overlaps(expected)
        assert found.rad() < 1e-20
    with pytest.raises(InputError, match="too wide"):
        IntervalWavelets(without_its_spec("db20", digits=10), "meyer").edge()
