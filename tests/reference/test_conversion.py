"""Out to sympy, mpmath and numpy, back from them, and how results print and pickle."""

import copy
import pickle
from dataclasses import replace
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
import pywt
import sympy as sp
from flint import acb, arb, fmpq, fmpq_mat
from hypothesis import given, settings, strategies as st

from wavecert import FilterBank, build, construct, properties, to_mpmath, to_numpy, to_sympy
from wavecert.reference import InputError, IntervalBank, PrecisionError, ideals, transform
from wavecert.reference.algebra.members import ball_of
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.catalogue import FAMILIES
from wavecert.reference.extension import laurent_matrix, paraunitary_extension, with_wavelets
from wavecert.reference.interval import IntervalWavelets
from wavecert.reference.lifting import Ladder
from wavecert.reference.multiwavelets import cho_lai, hermite_splines
from wavecert.reference.nullspace import ScaleRelation
from wavecert.reference.splines import BoxSpline, PiecewisePolynomial, SplineSpace

z, x = sp.symbols("z x")
R, ROOT3 = sp.Rational, sp.sqrt(3)
DB2 = [(1 + ROOT3) / 4, (3 + ROOT3) / 4, (3 - ROOT3) / 4, (1 - ROOT3) / 4]  # Daubechies (1988)


def specs(template, *ranges):
    return st.builds(template.format, *(st.sampled_from(each) for each in ranges))


EXACT_FAMILIES = {
    "haar": st.just("haar"),
    "db": specs("db{}", [1, 2]),
    "sym": st.just("sym2"),
    "coif": specs("coif1{}", ["", ":solution=2"]),
    "bior": specs("bior{}", ["1.3", "2.2", "2.8", "3.5", "4.4:kind=spline"]),
    "rbio": specs("rbio{}", ["1.5", "2.4", "3.1"]),
    "han": specs("han{}", ["2.3", "3.3", "5.5"]),
    "cardinal": specs("cardinal:order={},dilation={}", range(1, 6), range(2, 5)),
    "box": specs("box:m1={},m2={},m3=1", [1, 2], [1, 2]),
    "trivariate-box": st.just("trivariate-box:m1=1,m2=1,m3=1,m4=1"),
    "bezier": specs("bezier:degree={}", range(1, 4)),
    "interval-spline": specs("interval-spline:order={},cells={}", [2, 3], [4, 6]),
    "ghm": st.just("ghm"),
    "hermite": specs("hermite:n={},r=2", [2, 3]),
    "cho-lai": st.just("cho-lai:order=2"),
    "alpert": specs("alpert:order={}", range(2, 5)),
    "interval": specs(
        "interval:{},edge={}", ["base=db2", "kind=biorthogonal,base=bior2.4"], ["left", "right"]
    ),
    "regular": specs("regular:bands={},order={}", [3, 4], [1, 2]),
    "ron-shen": specs("ron-shen:order={}", range(1, 6)),
    "complex-db": st.just("complex-db:order=3"),
    "deslauriers-dubuc": specs("deslauriers-dubuc:points={}", [2, 4, 6]),
}
ENCLOSED = ["db5", "sym7", "coif3", "bior4.4", "fk8", "bl7", "cho-lai:order=3", "complex-db:order=5"]


def numbers_of(bank):
    """By their places."""
    if isinstance(bank, IntervalBank):
        return dict(
            enumerate(x for side in bank.sides for m in (side.scaling, side.wavelets) for x in m.entries())
        )
    entries = (entry for side in bank.sides for mask in side for entry in mask.entries())
    return {(n, k): value for n, entry in enumerate(entries) for k, value in entry.terms.items()}


@pytest.mark.parametrize("family", EXACT_FAMILIES)
@settings(max_examples=3)
@given(data=st.data())
def test_every_exact_family_goes_to_sympy_and_back_unchanged(family, data):
    bank = construct(data.draw(EXACT_FAMILIES[family]))
    out = to_sympy(bank)
    back = type(bank)(**out)
    assert back.field.exact
    assert (back.dilation, len(back.sides)) == (bank.dilation, len(bank.sides))
    before, after = numbers_of(bank), numbers_of(back)
    assert before.keys() == after.keys()
    if family == "han":  # sympy may scale the generator, so the numbers are in two fields
        assert to_sympy(back) == out
        assert all(ball_of(before[k], 200).overlaps(ball_of(after[k], 200)) for k in before)
    else:
        assert all(after[k] == before[k] for k in before)


def test_no_family_with_an_exact_example_is_left_out_above():
    for name, family in FAMILIES.items():
        built = None if name == "daubechies-ideal" else construct(family.examples[0])
        if isinstance(built, (FilterBank, IntervalBank)) and built.field.exact:
            assert name in {*EXACT_FAMILIES, "double-density"}


@pytest.mark.parametrize("spec", ["lifting:base=db2", "lifting:base=bior2.4"])
def test_a_ladder_goes_to_sympy_and_back(spec):
    ladder, out = construct(spec), to_sympy(construct(spec))
    back = Ladder.from_steps(out["steps"], out["gains"])
    assert (back.steps, back.gains) == (ladder.steps, ladder.gains)


@given(
    st.dictionaries(st.tuples(st.integers(-4, 4), st.integers(-2, 2)), st.fractions(-3, 3, max_denominator=5))
)
def test_a_polynomial_is_in_the_form_that_sympy_itself_gives_it(terms):
    z1, z2 = sp.symbols("z1 z2")
    due = sp.Add(z1 * z2**5, *(R(c) * z1**a * z2**b for (a, b), c in terms.items()))
    assert to_sympy(laurent_matrix(due)[0, 0]) == due


def test_closed_forms_stay_closed():
    symbol = sp.sympify(construct("db2").lowpass[0, 0])
    assert sp.expand(symbol - sum(tap * z**k for k, tap in enumerate(DB2))) == 0
    assert to_sympy(build("db2"))["rec_lo"] == [sp.expand(tap / sp.sqrt(2)) for tap in DB2]
    root = sp.sqrt(10)  # (17) of Chyzak et al. (1999)
    assert sp.sympify(ideals.solutions(3)[0].radicals()[0][0]) == (1 + root + sp.sqrt(5 + 2 * root)) / 16
    assert to_sympy(ideals.univariate_polynomial(2)) == 8 * z**2 - 4 * z - 1
    assert to_sympy(ideals.equations(2)[0]) == sp.Symbol("Q0") + sp.Symbol("Q1") / 2 - R(1, 4)
    assert sp.expand(Radical(3).sqrt() * z + Radical(2)) == ROOT3 * z + 2


def test_a_ball_becomes_a_float_with_the_digits_that_it_is_sure_of():
    coarse = to_sympy(arb("0.12345678", "1e-6"))
    assert abs(coarse - 0.12345678) < 2e-6
    assert coarse._prec <= 18
    tap, root = to_sympy(construct("db3", 60).lowpass[0, 0][(0,)]), sp.sqrt(10)
    assert abs(tap - ((1 + root + sp.sqrt(5 + 2 * root)) / 16).evalf(80)) < 1e-60


def test_nests_keep_their_form_and_text_is_never_parsed():
    nest = {"a": (fmpq(1, 2), [F(1, 3), "1/0"]), "b": None, "c": np.array([fmpq(2)], object), "d": 3}
    assert to_sympy(nest) == {"a": (R(1, 2), [R(1, 3), "1/0"]), "b": None, "c": [2], "d": 3}
    assert to_sympy(fmpq_mat([[1, 2]])) == sp.Matrix([[1, 2]])
    assert to_sympy(cho_lai(2))["p"] == sp.expand(R(12, 7) * (z + 18 + 1 / z))


def test_a_spline_becomes_a_piecewise_or_a_function():
    spline = hermite_splines(2, 2)[0]  # Example 2 of Lawton, Lee and Shen (1996)
    formula = to_sympy(spline)
    assert [formula.subs(x, each) for each in (-1, R(1, 2), R(3, 2), 2)] == [0, R(1, 2), R(1, 2), 0]
    assert to_numpy(spline)(np.array([[0.5, 1.0]])).tolist() == [[0.5, 1.0]]
    assert mpmath.almosteq(mpmath.quad(to_mpmath(spline), [0, 1, 2]), 1)
    assert to_sympy(spline(sp.sqrt(2) / 2)) == R(3, 2) - sp.sqrt(2) / 2


def exact_value(number, digits):
    """By sympy for exact numbers, and by a construction with more digits for the others."""
    return sp.N(to_sympy(number), digits + 30)


@settings(max_examples=40)
@given(st.one_of(*EXACT_FAMILIES.values(), st.sampled_from(ENCLOSED)), st.integers(1, 120), st.data())
def test_every_conversion_to_mpmath_is_right_to_the_digits_asked_for(spec, digits, data):
    numbers, finer = numbers_of(construct(spec, digits)), numbers_of(construct(spec, digits + 40))
    places = data.draw(st.lists(st.sampled_from(list(numbers)), min_size=1, max_size=4))
    with mpmath.workdps(data.draw(st.sampled_from([5, 15, 200]))):
        found = to_mpmath([numbers[each] for each in places], digits)
    with mpmath.workdps(digits + 40):
        for place, value in zip(places, found, strict=True):
            due = exact_value(finer[place], digits)._to_mpmath(mpmath.mp.prec)
            assert abs(value - due) <= abs(due) * mpmath.mpf(10) ** -digits


def test_mpmath_gets_its_own_precision_by_default_and_no_digit_that_is_not_known():
    with mpmath.workdps(45):
        assert abs(to_mpmath(Radical(2).sqrt()) - mpmath.sqrt(2)) < 1e-44
    with pytest.raises(PrecisionError, match=r"construct\(spec, digits=200\)"):
        to_mpmath(construct("db4"), 200)
    assert to_mpmath(arb(0, 1e-30), 20) == 0
    with pytest.raises(PrecisionError):
        to_mpmath(arb(0, 1e-10), 20)
    with mpmath.workdps(210):
        assert (
            abs(mpmath.fsum(to_mpmath(build("db4"), 200)["rec_lo"]) - mpmath.sqrt(2)) < mpmath.mpf(10) ** -199
        )
    assert to_mpmath(construct("ghm").lowpass)[1] == mpmath.matrix(
        to_mpmath(construct("ghm").lowpass)[1].tolist()
    )


def test_numpy_gets_arrays():
    assert np.allclose(to_numpy(construct("db4").lowpass) / 2**0.5, pywt.Wavelet("db4").rec_lo, rtol=1e-15)
    assert to_numpy(construct("ghm").lowpass).shape == (4, 2, 2)
    assert to_numpy(construct("box", m1=1, m2=1, m3=1).lowpass).tolist() == [
        [0.5, 0.5, 0],
        [0.5, 1, 0.5],
        [0, 0.5, 0.5],
    ]
    assert to_numpy(construct("complex-db", order=3).lowpass).dtype == complex
    assert to_numpy(IntervalWavelets("db2").edge().scaling).shape == (2, 5)
    signal = np.arange(16.0) ** 2
    for ours, theirs in zip(
        to_numpy(transform.wavedec(signal, "db2", level=2)), pywt.wavedec(signal, "db2", level=2), strict=True
    ):
        assert ours.dtype == float
        assert np.allclose(ours, theirs)
    assert to_numpy(build("bior2.2"))["dec_lo"].tolist() == pywt.Wavelet("bior2.2").dec_lo


def test_symbols_and_spaces_are_evaluated_on_arrays():
    symbol, angles = construct("db4").lowpass[0, 0], np.linspace(0, np.pi, 5)
    due = np.polyval(pywt.Wavelet("db4").dec_lo, np.exp(1j * angles)) * 2**0.5
    assert np.allclose(to_numpy(symbol(np.exp(1j * angles))), due)
    assert construct("db2").lowpass[0, 0](-1) == 0
    assert to_sympy(construct("cardinal:order=2").lowpass[0, 0](sp.I)) == sp.I
    box = construct("box:m1=1,m2=1,m3=1").lowpass[0, 0]
    assert to_numpy(box(np.array([1, -1]), 1)).tolist() == to_numpy(box([[1, 1], [-1, 1]])).tolist() == [4, 0]
    assert construct("ghm").lowpass(np.ones(3)).shape == (3, 2, 2)
    values = to_numpy(SplineSpace.bernstein(2).values(np.array([0.5, 1])))
    assert values.tolist() == [[0.25, 0.5, 0.25], [0, 0, 1]]


@pytest.mark.parametrize(
    "taps",
    [
        DB2,
        sp.Matrix(DB2),
        sp.Matrix([DB2]),
        np.array(DB2),
        [1 / (2 * ROOT3 - 2), sp.sqrt(12 + 6 * ROOT3) / 4, *DB2[2:]],
    ],
    ids=["list", "column", "row", "array", "unsimplified"],
)
def test_sympys_radicals_are_taken_exactly(taps):
    bank = FilterBank.from_taps([taps])
    assert properties.orthogonality(bank).residual == 0
    assert bank.lowpass[0, 0].to_list(0, 3) == construct("db2").lowpass[0, 0].to_list(0, 3)


def test_masks_in_z_and_numbers_of_every_library():
    pair = FilterBank([(1 + z) ** 2 / (2 * z)], [(1 + z) ** 2 * (4 - z - 1 / z) / (4 * z)])
    assert properties.biorthogonality(pair)
    assert pair.analysis[0][0, 0].to_list(-2, 2) == [fmpq(k, 4) for k in (-1, 2, 6, 2, -1)]
    mixed = FilterBank.from_taps([[mpmath.mpf(0.5), mpmath.mpc(0, 1), np.complex64(2), R(1, 3), ROOT3]])
    assert to_sympy(mixed.lowpass[0, 0]) == R(1, 2) + sp.I * z + 2 * z**2 + z**3 / 3 + ROOT3 * z**4
    assert laurent_matrix(sp.Poly(z**2 + 1, z), offset=-1)[0, 0].to_list(-1, 1) == [1, 0, 1]
    assert FilterBank.from_taps([[acb(1, 1), ROOT3]]).field.real is False


@pytest.mark.parametrize(
    "number", [sp.cbrt(2) + sp.I, sp.exp(2 * sp.pi * sp.I / 7), sp.cos(sp.pi / 7)], ids=str
)
def test_other_algebraic_numbers_get_a_field_that_is_closed_under_conjugation(number):
    symbol = laurent_matrix([number, 1])[0, 0]
    assert abs(complex(symbol[(0,)]) - complex(number)) < 1e-14
    assert abs(complex(symbol.adjoint()[(0,)]) - complex(number).conjugate()) < 1e-14
    assert abs(complex(to_sympy(symbol[(0,)] ** 3) - number**3)) < 1e-14


@pytest.mark.parametrize("method", ["inductive", "projections", "householder"])
def test_a_complex_column_from_sympy_is_extended(method):
    column = sp.Matrix([1 + z, sp.I * (1 - z), 1 + sp.I]) / sp.sqrt(6)
    whole = to_sympy(paraunitary_extension(column, method).completed)
    mirror = whole.subs(z, 1 / z).subs(sp.I, -sp.I).T
    assert sp.expand(whole[:, 0] - column) == sp.zeros(3, 1)
    assert all(abs(complex(each.subs(z, 3))) < 1e-13 for each in mirror * whole - sp.eye(3))


def test_a_complex_mask_with_three_bands_gets_exact_wavelets():
    bank = with_wavelets(FilterBank.from_taps([[1, sp.I, -1]], dilation=3))
    assert bank.field.exact
    assert properties.paraunitarity(bank)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: FilterBank.from_taps([[sp.Symbol("a"), 1]]), r"tap \[0\]: a is a free symbol.*\.subs"),
        (lambda: FilterBank.from_taps([1 + z]), r"FilterBank\(\[lowpass"),
        (lambda: FilterBank([1 + x]), "x is a free symbol.*call it z"),
        (lambda: FilterBank([z + sp.Symbol("z1")]), "do not mix"),
        (lambda: FilterBank([[1, 2, 1]]), "from_taps"),
        (lambda: FilterBank([1 / (1 + z)]), "no polynomial in z"),
        (lambda: FilterBank([sp.sqrt(z)]), "no polynomial in z"),
        (lambda: FilterBank([z**10**9 + 1]), "limit of 20000 terms"),
        (lambda: FilterBank([sp.Array([1, z])]), "polynomial or a matrix in z"),
        (lambda: FilterBank([1 + sp.CRootOf(x**3 - x - 1, 1) * z]), "complex CRootOf"),
        (lambda: FilterBank.from_taps([[1, 1]], offsets=[1.5]), "offset of filter 0"),
        (lambda: PiecewisePolynomial([0, 1], [x * z]), "one variable"),
        (lambda: properties.vanishing_moments("db2", 1.5), "whole number"),
        (lambda: to_numpy(IntervalWavelets("db2")), "edge()"),
        (lambda: FilterBank([(1 + z) ** 10**6]), "limit of 20000 terms"),
        (lambda: FilterBank.from_taps([[0.48 * ROOT3]]), "Float.*Rational"),
        (lambda: paraunitary_extension(sp.Matrix([0.6, 0.8 * z])), "Float.*nsimplify"),
        (lambda: laurent_matrix([sp.Float(0.5)]), "Float.*nsimplify"),
        (lambda: FilterBank.from_taps([[sp.pi]]), "not made of rationals and roots"),
        (lambda: laurent_matrix([sp.root(k, 5) for k in (2, 3, 5, 7)]), "limit of 128"),
        (lambda: SplineSpace([0, ROOT3, 2], 1), "not rational"),
        (lambda: hermite_splines(2, 2)[0](x), "free symbol.*to_sympy"),
        (lambda: construct("bior2.2").analysis[0].adjoint()(0), "no value at 0"),
        (lambda: construct("box:m1=1,m2=1,m3=1").lowpass(1), "2 coordinates"),
        (lambda: construct("cardinal", ordre=3), "takes order"),
        (lambda: to_mpmath(1, 0), "digits must be"),
    ],
)
def test_what_is_not_exact_is_refused_with_the_way_on(call, message):
    with pytest.raises(InputError, match=message):
        call()


RESULTS = {
    "balls": lambda: construct("db4"),
    "a number field": lambda: construct("han5.5"),
    "complex balls": lambda: construct("complex-db:order=5"),
    "radicals": lambda: construct("cho-lai:order=2"),
    "an edge": lambda: construct("interval:base=db3,edge=left"),
    "an interval": lambda: construct("interval-spline:order=2,cells=4"),
    "a ladder": lambda: construct("lifting:base=bior4.4"),
    "a dual tree": lambda: construct("hilbert-pair:zeros=2,degree=2"),
    "built": lambda: build("db3", digits=20),
    "an extension": lambda: paraunitary_extension(sp.Matrix([R(3, 5), 4 * z / 5])),
    "a basis": lambda: ideals.groebner_basis(3),
    "equations": lambda: ideals.equations(2),
    "splines": lambda: hermite_splines(2, 2),
    "steps": lambda: cho_lai(3),
    "values": lambda: transform.dyadic_values("db2", 1),
    "a transform": lambda: transform.dwt([1, 2, 3], "db3"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_results_pickle_copy_and_print(name):
    result = RESULTS[name]()
    assert to_sympy(pickle.loads(pickle.dumps(result))) == to_sympy(copy.deepcopy(result)) == to_sympy(result)
    assert " at 0x" not in repr(result)


def test_a_pickled_bank_keeps_its_balls_its_witness_and_its_one_side():
    bank = construct("db4")
    again = pickle.loads(pickle.dumps(bank))
    pairs = zip(bank.lowpass.coefficients(), again.lowpass.coefficients(), strict=True)
    assert all(a.mid() == b.mid() and a.rad() <= b.rad() < 1.001 * a.rad() for a, b in pairs)
    assert again.analysis is again.synthesis
    assert properties.orthogonality(again)
    assert not properties.orthogonality(replace(again))


def test_text_and_latex():
    bank = construct("cardinal:order=2")
    assert str(bank).splitlines()[:2] == [
        "FilterBank: dilation 2, one side of 2 masks, a lowpass of 3 taps, exact",
        "P(z) = 1/2 + z + 1/2*z^2",
    ]
    assert str(construct("db2").lowpass[0, 0]).startswith("(1 + sqrt(3))/4 + (3 + sqrt(3))/4*z + ")
    assert str(laurent_matrix((1 + ROOT3) * z - 1 / z)) == "[-z^-1 + (1 + sqrt(3))*z]"
    assert r"P &= \frac{1}{2} + z + \frac{z^{2}}{2} \\ Q_{1} &=" in bank._repr_latex_()
    assert r"\tilde P" in construct("bior2.2")._repr_latex_()
    assert "0.3258034281 " in construct("db4")._repr_latex_()
    assert r"\begin{matrix}" in IntervalWavelets("db3").edge()._repr_latex_()
    assert r"0 & -0.1294 & -0.4830 & 0.4830 & -0.1294 \\" in build("db2", digits=4)._repr_latex_()
    assert Radical(2).sqrt()._repr_latex_() == r"$\displaystyle \sqrt{2}$"


@settings(max_examples=60)
@given(
    st.lists(
        st.sampled_from(
            [
                0,
                1,
                -1,
                R(2, 3),
                -ROOT3,
                1 - ROOT3,
                -1 - ROOT3,
                (1 + ROOT3) / 2,
                sp.I,
                1 - sp.I,
                (1 + ROOT3) * sp.I,
                (1 - ROOT3) / 2 - sp.I,
            ]
        ),
        min_size=1,
        max_size=3,
    )
)
def test_the_text_of_a_polynomial_has_its_value(taps):
    symbol = laurent_matrix(taps, -1)[0, 0]
    due = sum(tap * z**k for k, tap in enumerate(taps, -1))
    assert sp.expand(sp.sympify(str(symbol).replace("z^-1", "z**(-1)")) - due) == 0


@pytest.mark.parametrize("two", [np.int64(2), sp.Integer(2)], ids=["numpy", "sympy"])
def test_whole_numbers_of_any_library(two):
    bank = FilterBank.from_taps([[1, 1], [1, -1]], dilation=two, offsets=[two, two])
    assert (type(bank.dilation), bank.lowpass.box()) == (int, ((2,), (3,)))
    assert properties.support(bank, two)
    assert properties.tightness(bank, two)
    assert properties.vanishing_moments("db2", two)
    relation = ScaleRelation.of_spline(BoxSpline.cardinal(2), two)
    assert list(relation.system().with_symmetry(two - 1).nullspace()[0].values()) == [1, -6, 10, -6, 1]


def test_polynomials_of_sympy_where_a_spline_or_a_symbol_is_taken():
    tent = PiecewisePolynomial([0, 1, 2], [x, sp.Poly(2 - x)])
    assert tent.inner(tent) == fmpq(2, 3)
    gram = (z + 4 + 1 / z) / 6
    assert properties.semi_orthogonality("cardinal:order=2", gram)
    relation = ScaleRelation((1 + z) ** 2 / 2, 2, gram)
    assert list(relation.system().nullspace()[0].values()) == [1, -6, 10, -6, 1]
    assert abs(float(transform.Quotient(sp.S.One, gram).truncated(1e-9)[0][0]) - 3**0.5) < 1e-9


def test_a_polynomial_takes_numbers_and_whole_powers():
    symbol = construct("db2").lowpass[0, 0]
    due = sum(tap * z**k for k, tap in enumerate(DB2))
    assert sp.expand(to_sympy((2 * symbol**2 + 1) * ROOT3 / 3) - (2 * due**2 + 1) * ROOT3 / 3) == 0
    assert to_sympy(symbol[1]) == to_sympy(symbol.shifted(2)[3]) == DB2[1]
    assert mpmath.almosteq(mpmath.mpf(symbol[0]), (1 + mpmath.sqrt(3)) / 4)


def test_numbers_of_mpmath_and_wide_balls_are_converted_too():
    assert to_numpy(mpmath.matrix([[0.5, 1]])).tolist() == [[0.5, 1]]
    assert to_sympy(mpmath.mpf(0.5)) == R(1, 2)
    assert to_numpy(arb(-0.015, 0.02)) == -0.015


def test_records_and_outcomes_print_as_formulas():
    assert str(construct("lifting:base=bior2.2")).splitlines()[0] == "predict1 from 0: -1/2, -1/2"
    assert "\np = 12/7*z^-1 + 216/7 + 12/7*z\n" in str(cho_lai(2))
    assert str(properties.sobolev_exponent("db2")).startswith("proved; lower 1;")


def test_a_spline_prints_its_pieces():
    assert str(PiecewisePolynomial([0, 1, 2], [x, 2 - x])) == "[0, 1): x\n[1, 2): 2 - x"


def test_a_mask_goes_into_a_matrix_of_sympy():
    mask = sp.Matrix([[1 + z, ROOT3], [1 / z, 0]])
    assert sp.Matrix(FilterBank([mask]).lowpass) == mask
