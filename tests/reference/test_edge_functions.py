"""The edges of the pairs with irrational taps, and the values of edge functions."""

import numpy as np
import pytest
import pywt
import sympy as sp

from wavecert import construct, properties, to_numpy
from wavecert.reference import InputError, ideals
from wavecert.reference.classical.exact_splits import exact_split
from wavecert.reference.interval import IntervalWavelets
from wavecert.reference.transform import edge_values


@pytest.mark.parametrize(("name", "degree"), [((4, 4), 3), ((5, 5), 6), ((6, 8), 15)])
def test_the_exact_pairs_are_those_of_pywavelets(name, degree):
    peer, masks = pywt.Wavelet("bior{}.{}".format(*name)), exact_split(name)
    assert masks[0].field.modulus.degree() == degree
    for mask, taps in zip(masks, (peer.rec_lo, peer.dec_lo), strict=True):
        assert np.allclose(to_numpy(mask), np.trim_zeros(np.array(taps)) * 2**0.5, rtol=0, atol=1e-11)


@pytest.mark.parametrize(("base", "orders"), [("bior5.5", (6, 4)), ("bior6.8", (6, 8))])
def test_edges_of_the_irrational_pairs_reconstruct_and_keep_polynomials(base, orders):
    edge = construct("interval", kind="biorthogonal", base=base, edge="left")
    rows, duals = (np.vstack([to_numpy(x.scaling), to_numpy(x.wavelets)]) for x in edge.sides)
    size = np.abs(rows) @ np.abs(duals).T
    assert (np.abs(rows @ duals.T - 2 * np.eye(len(rows))) <= 1e-14 * size).all()
    assert edge.field.exact
    assert tuple(x.polynomials.fine.nrows() for x in edge.sides) == orders
    if base == "bior5.5":
        assert properties.perfect_reconstruction(edge)
        assert properties.polynomial_reproduction(edge)


def integrals(one, other, level):
    """By the trapezoidal rule."""
    weights = np.full(len(one), 2.0**-level)
    weights[0] /= 2
    return (one * weights[:, None]).T @ other


@pytest.mark.parametrize("edge", ["left", "right"])
@pytest.mark.parametrize("kind", ["cdv", "meyer"])
def test_the_edge_functions_are_orthonormal(kind, edge):
    functions = edge_values(IntervalWavelets("db3" if kind == "cdv" else "db2", kind), 9, edge, digits=20)
    values = np.hstack([to_numpy(each.values) for each in functions])
    assert np.allclose(
        integrals(values, values, 9), np.eye(values.shape[1]), atol=1e-3 if kind == "cdv" else 3e-2
    )


def test_the_functions_of_cohen_daubechies_and_vial_are_polynomials_at_the_boundary():
    scaling, _ = edge_values("interval:base=db2,edge=right", 3, exact=True)
    near = scaling.values[:9]  # on [0, 1]
    assert scaling.points[0][8] == 1
    assert not any(x for x in (near[2:] - 2 * near[1:-1] + near[:-2])[:, 0])
    assert all(near[1] - near[0])


def test_dual_functions_and_the_combination():
    wavelets = IntervalWavelets("bior2.4", "biorthogonal")
    one, other = (
        np.hstack([to_numpy(x.values) for x in edge_values(wavelets, 8, dual=d)]) for d in (False, True)
    )
    size = min(len(one), len(other))
    assert np.allclose(integrals(one[:size], other[:size], 8), np.eye(one.shape[1]), atol=2e-2)
    product = wavelets.combination() * wavelets.gram() * wavelets.combination(dual=True).transpose()
    assert to_numpy(product).tolist() == np.eye(4).tolist()


def test_a_t_may_come_from_sympy():
    t = sp.Matrix([[1, 1, 1], [-1, 0, 1]])
    mixed = sp.Matrix([[sp.sqrt(3), 0], [1, 1]]) * t
    assert properties.polynomial_reproduction(IntervalWavelets("db2", t=mixed).edge()).details == {"order": 2}
    with pytest.raises(InputError, match="not in the field"):
        IntervalWavelets("db2", t=t * sp.sqrt(2))


@pytest.mark.parametrize("n", [3, 4])
def test_a_complex_solution_is_dual_to_its_conjugate(n):
    bank = ideals.solutions(n)[-1].bank()
    taps = to_numpy(bank.lowpass)
    assert np.allclose([taps[2 * k :] @ taps[: 2 * (n - k)] for k in range(n)], [2] + [0] * (n - 1))
    assert properties.perfect_reconstruction(bank)
    assert not properties.orthogonality(bank)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: edge_values("db2", 2), "give an IntervalWavelets"),
        (lambda: edge_values("interval:base=db3", 2, exact=True), "only enclosed"),
        (lambda: edge_values("interval:base=db2", 15), "from 0 to 14"),
        (lambda: edge_values("interval:base=db2", 1, "top"), "left, right"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
