"""Daubechies' filter equations against the paper's figures, sympy and PyWavelets."""

import math
from dataclasses import replace

import numpy as np
import pytest
import pywt
from flint import acb_poly, fmpq, fmpq_poly, fmpz_poly

from wavecert import properties
from wavecert.oracle import build
from wavecert.reference import InputError, construct, ideals
from wavecert.reference.algebra.balls import precision
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.ideals import systems
from wavecert.reference.ideals.spectral import quotient_form


def test_the_full_system_is_equation_4():
    x1, x2, x3, x4 = ideals.equations(2, "full")[0].context().gens()
    assert ideals.equations(2, "full") == [
        -2 + x1 + x2 + x3 + x4,
        -2 + x1**2 + x2**2 + x3**2 + x4**2,
        x1 * x3 + x2 * x4,
        x1 - x2 + x3 - x4,
        2 * x1 - x2 + x4,
    ]


@pytest.mark.parametrize("n", range(1, 8))
def test_pywavelets_filters_solve_both_systems(n):
    h = [fmpq(*(tap * math.sqrt(2)).as_integer_ratio()) for tap in pywt.Wavelet(f"db{n}").rec_lo]
    q = ideals.reduced_from_taps(h)
    assert (len(ideals.equations(n)), len(ideals.equations(n, "full"))) == (n, 2 * n + 1)
    values = [each(*q) for each in ideals.equations(n)] + [each(*h) for each in ideals.equations(n, "full")]
    assert max(map(abs, values)) < fmpq(1, 10**9)
    assert ideals.reduced_from_taps(ideals.taps_from_reduced(q)) == q


def test_the_map_to_taps_is_equation_15():
    n, q = 4, [fmpq(3), fmpq(-1, 2), fmpq(7), fmpq(2, 5)]
    assert ideals.taps_from_reduced(q) == [
        math.comb(2 * n - 1, n - k)
        * sum(x * math.comb(n - k, j) / math.comb(2 * n - 1, j) for j, x in enumerate(q))
        for k in range(1 - n, n + 1)
    ]


@pytest.mark.parametrize(
    ("n", "system", "route"),
    [
        *((n, "reduced", "sympy") for n in range(1, 7)),
        *((n, "full", "sympy") for n in range(1, 5)),
        (4, "reduced", "sympy-fglm"),
    ],
)
def test_both_routes_give_one_basis(n, system, route):
    assert ideals.groebner_basis(n, system) == ideals.groebner_basis(n, system, route)


@pytest.mark.parametrize("n", [7, 8])
def test_the_basis_beyond_the_paper_reduces_the_equations_to_zero(n):
    basis = ideals.groebner_basis(n)
    assert basis.polynomial.degree() == 2 ** (n - 1)
    remainders = systems.reduced_equations(basis.values(), fmpq_poly([1]))
    assert not any(each % basis.polynomial for each in remainders)


def test_the_proof_rejects_a_wrong_coefficient():
    form = quotient_form(4)
    first, second, *rest = form.numerators
    assert not replace(form, polynomial=form.polynomial + 1).solves_the_system()
    assert not replace(form, numerators=(first, second + 1, *rest)).solves_the_system()
    # Right solutions, but each twice.
    assert not replace(form, polynomial=form.polynomial**2).solves_the_system()


def test_a_changed_system_is_not_equivalent(monkeypatch):
    monkeypatch.setattr(systems, "reduced_equations", lambda q, one: [x * x - one for x in q])
    assert not systems.are_equivalent(3)


@pytest.mark.parametrize("n", range(1, 11))
def test_the_conjectures_hold(n):
    assert ideals.conjectures(n) == ideals.Conjectures(True, True, True, 2 ** (n - 1), 2 ** (n // 2), True)


@pytest.mark.parametrize("n", range(2, 7))
def test_every_solution_is_a_filter_and_a_root(n):
    found, polynomial = ideals.solutions(n), ideals.univariate_polynomial(n)
    taps = np.array([[complex(x) for x in each.taps(20)] for each in found])
    assert len(set(taps[:, 0])) == 2 ** (n - 1)
    assert [each.is_real for each in found] == [not row.imag.any() for row in taps]
    assert sum(each.is_real for each in found) == sum(x.imag.is_zero() for x, _ in polynomial.complex_roots())
    assert np.allclose(taps[0], np.sqrt(2) * np.array(pywt.Wavelet(f"db{n}").rec_lo), atol=1e-14, rtol=0)
    for row in taps:
        assert np.allclose(np.convolve(row, row[::-1])[2 * n - 1 :: 2], [2] + [0] * (n - 1), atol=1e-12)
    with precision(400):
        assert all(acb_poly(polynomial)(each.taps(100)[-1]).contains(0) for each in found)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_radicals_lie_in_the_enclosures(n):
    for solution in ideals.solutions(n):
        for (real, imaginary), ball in zip(solution.radicals(), solution.taps(40), strict=True):
            assert real.enclose(200).overlaps(ball.real)
            assert imaginary.enclose(200).overlaps(ball.imag)


def test_radicals_and_minimal_polynomials_are_the_papers():
    root, first = Radical(10).sqrt(), ideals.solutions(3)[0]
    assert first.radicals()[0] == ((1 + root + (5 + 2 * root).sqrt()) / 16, 0)
    assert ideals.solutions(3)[-1].minimal_polynomial(3) == fmpz_poly([9, -96, -1536, -4096, 16384])
    assert ideals.solutions(2)[0].minimal_polynomial(0) == fmpz_poly([3, -12, 8])  # (3 + sqrt 3)/4


def test_a_real_solution_is_an_exact_bank():
    bank = ideals.solutions(4)[1].bank()
    assert bank.field.exact
    assert properties.orthogonality(bank)
    assert properties.vanishing_moments(bank).details["order"] == 4


def test_build_lists_primitive_integers_lowest_first():
    filters = build("daubechies-ideal:n=3").to_dict()["filters"]
    assert {name: " ".join(each["taps"]) for name, each in filters.items()} == {
        "p": "9 -96 -1536 -4096 16384",
        "q1": "0 21 32 -128",
        "c1": "3",
        "q2": "-3 -120 -256 1024",
        "c2": "12",
    }
    assert build("daubechies-ideal:n=6").to_dict()["filters"]["p"]["taps"][32] == str(2**288)
    assert list(build("daubechies-ideal:n=9").to_dict()["filters"]) == ["p"]


def test_build_lists_the_solutions():
    assert "(1 + sqrt(10) + sqrt(5 + 2*sqrt(10)))/16" in str(
        build("daubechies-ideal:n=3,part=solutions", closed_form=True)
    )
    assert len(build("daubechies-ideal:n=4,part=solutions").decimals()) == 4 + 2 * 4
    real = build("daubechies-ideal:n=4,part=real-solutions", digits=30).decimals()
    assert (len(real), real["h1"]) == (4, build("db4", digits=30, sum=2).decimals()["rec_lo"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ideals.groebner_basis(0), "n must be a whole number from 1 to 9"),
        (lambda: ideals.groebner_basis(8, route="sympy"), "from 1 to 7"),
        (lambda: ideals.groebner_basis(2, "half"), "'reduced' or 'full'"),
        (lambda: ideals.groebner_basis(2, route="f4"), "route is one of"),
        (lambda: ideals.conjectures(11), "from 1 to 10"),
        (lambda: ideals.solutions(4)[0].radicals(), "up to n = 3"),
        (lambda: ideals.Solution(3, (5, 1)), "2 signs, each 1 or -1"),
        (lambda: ideals.reduced_from_taps([1, 2, 1]), "even number"),
        (lambda: build("daubechies-ideal:n=10,part=basis"), "part=polynomial"),
        (lambda: construct("daubechies-ideal:n=2"), "no bank"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
