"""Decomposition sequences, duals and the pyramid of every kind of bank."""

import pickle
from fractions import Fraction
from itertools import product

import mpmath
import numpy
import pytest
import pywt
import sympy
from flint import fmpq, fmpq_mat

from wavecert import construct, to_numpy, to_sympy
from wavecert.oracle import build
from wavecert.reference import FilterBank, InputError, transform
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.nullspace import complete_bank

TINY = Fraction(1, 10**13)
ROOT = sympy.sqrt(3)
z = sympy.Symbol("z")


def alone(spec, sides=1):
    bank = construct(spec)
    return FilterBank(*(side[:1] for side in bank.sides[:sides]), dilation=bank.dilation)


def taps_of(symbol):
    """Each power's matrix, in complex floats."""
    matrix = symbol if isinstance(symbol, LaurentMatrix) else LaurentMatrix([[symbol]])
    powers = {k for entry in matrix.entries() for k in entry.terms}
    return {k: numpy.array([[to_numpy(x[k]) for x in row] for row in matrix.rows], complex) for k in powers}


def defect_of(bank, sequences):
    """Putting the two-scale relations into the decomposition relation must give phi(dilation x - l) back."""
    total = {}
    for sequence, mask in zip(sequences, bank.synthesis, strict=True):
        for (j, a), (k, p) in product(taps_of(sequence).items(), taps_of(mask).items()):
            key = tuple(n % bank.dilation for n in j), tuple(numpy.subtract(k, j))
            total[key] = total.get(key, 0) + a @ p
    for coset in product(range(bank.dilation), repeat=bank.dimension):
        key = coset, (0,) * bank.dimension
        total[key] = total.get(key, 0) - numpy.eye(bank.multiplicity)
    return max(abs(each).max() for each in total.values())


BANKS = {
    "radicals, no dual": lambda: FilterBank(
        [(1 + z) ** 2 / 2, (1 - 6 * z + 10 * z**2 - 6 * z**3 + z**4) * ROOT]
    ),
    "complex, no dual": lambda: FilterBank([1 + z, 1 - z + sympy.I * z**2 / 3]),
    "balls, no dual": lambda: construct("cardinal:order=3").within(Fraction(1, 10**40)),
    "balls, no witness": lambda: FilterBank(construct("db3").synthesis),
    "rounded": lambda: pywt.Wavelet("mine", numpy.round(pywt.Wavelet("db2").filter_bank, 5)),
    "a frame that is not tight": lambda: FilterBank.from_taps([[0.5, 1, 0.5], [1, -1], [1, -2, 1]]),
    "a lone orthonormal mask": lambda: alone("db2"),
    "a lone mask of three bands": lambda: alone("regular:bands=3,order=2"),
    "a lone matrix mask": lambda: alone("ghm"),
    "a lone mask in balls": lambda: alone("bior4.4"),
    "a lone irrational mask": lambda: FilterBank([(1 + z) ** 2 * (ROOT + z) / (2 + 2 * ROOT)]),
    "a lone irrational mask of three bands": lambda: FilterBank(
        [(1 + z + z**2) * (ROOT + z) / (1 + ROOT)], dilation=3
    ),
    "a lone pair": lambda: alone("bior2.4", 2),
    "a lone pair of three bands": lambda: FilterBank([(1 + z + z**2) ** 2 / 3], [3 * z**2], 3),
}
SPECS = (
    "db2 db4 bior4.4 rbio3.3 complex-db:order=3 complex-db:order=5 ghm alpert:order=3 bezier:degree=2 "
    "bezier:degree=5,dilation=3 hermite:n=2,r=2 hermite:n=3,r=3,dilation=4 regular:bands=3,order=2 "
    "cardinal:order=2,dilation=10 box:m1=1,m2=1,dilation=4 ron-shen:order=2 deslauriers-dubuc:points=4 "
    "lifting:base=db2 battle-lemarie1"
)


@pytest.mark.parametrize("name", [*SPECS.split(), *BANKS])
def test_the_relation_holds_for_every_kind_of_bank(name):
    bank = BANKS[name]() if name in BANKS else name
    sequences = [each.truncated(TINY)[0] for each in transform.decomposition_sequences(bank)]
    whole = transform.completed(bank)
    # The taps multiply the error of the truncation, and the terms that of floats.
    tap, term = (
        max(abs(x).max() for each in part for x in taps_of(each).values())
        for part in (whole.synthesis, sequences)
    )
    assert defect_of(whole, sequences) < tap * (len(sequences) * float(TINY) + 1e-14 * term)


def test_a_wrong_analysis_side_is_not_believed():
    right = construct("bior2.2")
    wrong = FilterBank([mask * ROOT for mask in to_sympy(right)["synthesis"]], to_sympy(right)["analysis"])
    assert defect_of(wrong, [x.truncated(TINY)[0] for x in transform.decomposition_sequences(wrong)]) < 1e-14


def test_orthonormal_sequences_are_half_the_masks():
    # Equation 2.34, with the mask that section 2.3 prints.
    p = (1 + ROOT + (3 + ROOT) * z + (3 - ROOT) * z**2 + (1 - ROOT) * z**3) / 4
    for bank in ("db2", build("db2"), pywt.Wavelet("db2"), FilterBank([p])):
        a, b = transform.decomposition_sequences(bank)
        assert a.is_finite
        assert sympy.expand(to_sympy(a) - p / 2) == 0
        assert sympy.expand(to_sympy(b) + z**3 * p.subs(z, -1 / z) / 2) == 0


@pytest.mark.parametrize("factor", [ROOT, sympy.I])
def test_the_truncation_error_is_a_bound_in_any_field(factor):
    # 1 / (1 - z / 2c) has the terms (2c)^-k.
    top, bottom = (mask[0, 0] for mask in FilterBank([sympy.S.One, 1 - z / (2 * factor)]).synthesis)
    terms, bound = transform.Quotient(top, bottom).truncated(Fraction(1, 10**6))
    error = sum(abs(to_numpy(terms[(k,)]) - (k >= 0) * complex(2 * factor) ** -k) for k in range(-40, 80))
    assert error <= float(bound) <= 1e-6


def test_wide_balls_are_not_truncated():
    a, _ = transform.decomposition_sequences(construct("cardinal:order=2").within(Fraction(1, 10**4)))
    with pytest.raises(InputError, match="too wide"):
        a.truncated(TINY)


def test_a_quotient_is_a_symbol():
    a, _ = transform.decomposition_sequences("cardinal:order=2")
    # Equation 2.38: 2 G(1/z) is P(z) A(z) / A(z^2), in this scale.
    due = (1 + z) ** 2 / 4 * (1 / z + 4 + z) / (1 / z**2 + 4 + z**2)
    assert sympy.cancel(sympy.sympify(a) - due) == 0
    assert to_sympy(a(numpy.array([1, 2]))) == [due.subs(z, 1), due.subs(z, 2)]
    assert str(pickle.loads(pickle.dumps(a))) == str(a)


def test_autocorrelations():
    hat = numpy.array([1, 4, 1]) / 6
    assert to_numpy(transform.autocorrelation("box:m1=2,m2=2")) == pytest.approx(numpy.outer(hat, hat))
    assert to_sympy(transform.autocorrelation("ghm")) == sympy.eye(2)
    assert to_sympy(transform.autocorrelation("bezier:degree=1")) * 6 == sympy.Matrix([[2, 1], [1, 2]])
    phi = pywt.Wavelet("bior4.4").wavefun(10)[2]
    due = [phi[1024 * k :] @ phi[: len(phi) - 1024 * k] / 1024 for k in range(4)]
    assert to_numpy(transform.autocorrelation("bior4.4").to_list(0, 3)) == pytest.approx(due, abs=1e-5)


def test_matrix_duals_by_direct_integration():
    bank = construct("bezier:degree=2")
    duals = FilterBank([each.truncated(TINY)[0] for each in transform.dual_functions(bank)])
    functions = transform.spline_functions(bank)
    others = transform.spline_functions(FilterBank((bank.lowpass, *duals.synthesis)))[3:]
    assert [[f.inner(g) for f in functions] for g in others] == numpy.eye(6, dtype=int).tolist()


@pytest.mark.parametrize("name", ["hermite:n=2,r=2", "bior4.4", "complex-db:order=3", "complex, no dual"])
def test_duals_are_biorthogonal(name):
    bank = BANKS[name]() if name in BANKS else construct(name)
    gram = taps_of(transform.autocorrelation(bank))
    for i, dual in enumerate(transform.dual_functions(bank)):
        terms = taps_of(dual.truncated(TINY)[0])
        for (j, mask), shift in product(enumerate(bank.synthesis), (0, 1)):
            pairs = product(taps_of(mask).items(), gram.items())
            found = sum(
                p @ a @ terms[n].conj().T
                for ((k,), p), ((m,), a) in pairs
                if (n := (k + m + 2 * shift,)) in terms
            )
            assert found / 2 == pytest.approx(numpy.eye(bank.multiplicity) * (i == j and not shift), abs=1e-9)


def test_a_lone_mask_gets_the_wavelets_of_its_family():
    for spec in ("cardinal:order=3,dilation=3", "box:m1=1,m2=1,m3=1", "bior2.4"):
        whole = transform.completed(alone(spec, 2))
        assert to_sympy(whole) == to_sympy(construct(spec))
    assert to_sympy(complete_bank(FilterBank([(1 + z) ** 2 / 2]))) == to_sympy(construct("cardinal:order=2"))


@pytest.mark.parametrize(
    "spec",
    [
        "interval-spline:order=3,cells=4",
        "interval:base=db3",
        "interval:kind=biorthogonal,base=bior2.2,length=17",
    ],
)
def test_on_an_interval_the_sequences_are_matrices(spec):
    bank, (a, b) = construct(spec), transform.decomposition_sequences(spec)
    assert to_numpy(a * bank.scaling + b * bank.wavelets) == pytest.approx(numpy.eye(a.nrows()))


@pytest.mark.parametrize(
    "spec", ["interval:base=db2,edge=left", "interval:kind=biorthogonal,base=bior2.4,edge=right"]
)
def test_an_edge_has_a_third_matrix_for_its_neighbours(spec):
    bank, (a, b, c) = construct(spec), to_numpy(transform.decomposition_sequences(spec))
    total = a @ to_numpy(bank.scaling) + b @ to_numpy(bank.wavelets) + c @ to_numpy(bank.neighbours)
    assert total == pytest.approx(numpy.eye(len(a)))


def test_duals_on_an_interval():
    bank = construct("interval-spline:order=2,cells=2")
    rows = fmpq_mat(bank.scaling.tolist() + bank.wavelets.tolist())
    duals = fmpq_mat([row for each in transform.dual_functions(bank) for row in each.tolist()])
    assert to_sympy(duals * bank.gram * rows.transpose()) == sympy.eye(5)


@pytest.mark.parametrize("name", ["db2", "ghm", "hermite:n=2,r=2", "ron-shen:order=2", "radicals, no dual"])
def test_the_pyramid_is_exact_for_exact_banks(name):
    bank = BANKS[name]() if name in BANKS else construct(name)
    data = numpy.array([3, 1, 4, ROOT, 5, 9, sympy.Rational(2, 7), mpmath.mpf(6)] * bank.multiplicity)
    data = data.reshape(8, -1).squeeze()
    back = transform.reconstruct(bank, *transform.decompose(bank, data, 2))
    assert to_sympy(back.ravel()) == [sympy.nsimplify(x) for x in data.flat]


@pytest.mark.parametrize("name", ["db3", "bior4.4", "balls, no dual", "a lone mask in balls"])
def test_the_pyramid_encloses_the_data_for_balls(name):
    bank, data = BANKS[name]() if name in BANKS else name, [3, 1, 4, 1, 5, 9, 2, 6]
    back = transform.reconstruct(bank, *transform.decompose(bank, numpy.array(data), 2))
    assert all(ball.contains(x) and ball.rad() < 1e-20 for ball, x in zip(back, data, strict=True))


def test_the_pyramid_agrees_with_pywavelets():
    data = numpy.array([3, 1, 4, 1, 5, 9, 2, 6])
    coarse, ((detail,),) = transform.decompose(pywt.Wavelet("db3"), data)
    due = pywt.dwt(numpy.roll(data, -2), "db3", "periodization")
    assert numpy.array(to_numpy([coarse, detail])) * 2**0.5 == pytest.approx(numpy.array(due))


@pytest.mark.parametrize("wavelet", [build("db2"), pywt.Wavelet("db2")])
def test_every_transform_takes_any_kind_of_bank(wavelet):
    signal = numpy.arange(8.0) ** 2
    for call in (
        lambda w: transform.dwt(signal, w, "boundary"),
        lambda w: transform.wavedecn(signal, w, level=1)[0],
        lambda w: transform.swt(signal, w, 1),
        lambda w: transform.packets(signal, w, level=1),
        lambda w: transform.dwt_adjoint([signal[:5]] * 2, w, "zero", 8),
        lambda w: transform.dyadic_values(w, 1)[0].values,
    ):
        assert numpy.array(to_numpy(call(wavelet))) == pytest.approx(numpy.array(to_numpy(call("db2"))))


def test_signals_from_sympy_and_mpmath():
    signal = [sympy.sqrt(2), sympy.Rational(1, 3), mpmath.mpf("0.25"), 1 + ROOT]
    due = numpy.array(pywt.dwt([float(x) for x in signal], "db2"))
    for given in (signal, sympy.Matrix([*signal[:2], sympy.Rational(1, 4), signal[3]])):
        assert numpy.array(to_numpy(transform.dwt(given, "db2"))) == pytest.approx(due)
    bands = transform.wavedec(signal, "haar", normalise=False)
    assert to_sympy(bands[-1][0]) == sympy.sqrt(2) / 2 - sympy.Rational(1, 6)
    assert to_sympy(transform.waverec(bands, "haar", normalise=False))[::3] == signal[::3]
    edges = "interval:kind=biorthogonal,base=bior2.2"
    back = transform.reconstruct(edges, *transform.decompose(edges, [ROOT] * 17))
    assert to_numpy(back) == pytest.approx([3**0.5] * 17)
    assert transform.dwt(mpmath.matrix([1, 2]), "haar", normalise=False)[0][0] == fmpq(3, 2)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: transform.decomposition_sequences(FilterBank.from_taps([[1, 1], [2, 2]])), "dependent"),
        (lambda: transform.decomposition_sequences(FilterBank.from_taps([[1, 2, 1]])), "must sum to 2"),
        (
            lambda: transform.decomposition_sequences(FilterBank([1 + z], [(1 + z) ** 2 / 2])),
            "not biorthogonal",
        ),
        (lambda: transform.decomposition_sequences([1, 1]), "FilterBank.from_taps"),
        (lambda: transform.autocorrelation(FilterBank.from_taps([[1, 0, 0, 1]])), "must be stable"),
        (lambda: transform.dual_functions("rbio3.1"), "square-integrable"),
        (lambda: transform.decompose("ghm", [1, 2, 3, 4]), "last one of length 2"),
        (lambda: transform.decompose("db2", [1, z]), "free symbol"),
        (lambda: transform.dwt([1, z], "db2"), "free symbol"),
        (lambda: transform.dwt([1, sympy.I, 0, 0], "db2", "boundary"), "not a finite real"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
