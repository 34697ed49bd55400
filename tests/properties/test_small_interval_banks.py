"""The checks of a bank on an interval, on matrices small enough to multiply by eye."""

from fractions import Fraction as F

import pytest
from flint import arb

from support.banks import R2
from wavecert import properties
from wavecert.properties import Status
from wavecert.reference import IntervalBank
from wavecert.reference.algebra.dense import matrix
from wavecert.reference.algebra.fields import RATIONALS, Balls
from wavecert.reference.interval_bank import Polynomials

MEANS = [[1, 1, 0, 0], [0, 0, 1, 1]]
DIFFERENCES = [[1, -1, 0, 0], [0, 0, 1, -1]]
BALLS, MAYBE = Balls(64), arb(0, 0.01)
EQUATIONS = ["orthogonality", "biorthogonality", "perfect_reconstruction"]


def block(rows, field=RATIONALS, width=4):
    return matrix(field, [list(map(field.element, row)) for row in rows], len(rows[0]) if rows else width)


def bank(scaling=MEANS, wavelets=DIFFERENCES, field=RATIONALS, **others):
    """By default, Haar's on four cells."""
    blocks = {name: block(x, field) if isinstance(x, list) else x for name, x in others.items()}
    return IntervalBank(block(scaling, field), block(wavelets, field), field=field, **blocks)


def edge(scaling=MEANS[:1], wavelets=DIFFERENCES[:1], neighbours=(MEANS[1], DIFFERENCES[1]), **others):
    return bank(scaling, wavelets, neighbours=list(neighbours), **others)


@pytest.mark.parametrize("name", [*EQUATIONS, "semi_orthogonality", "completeness", "staggered_support"])
def test_haar_has_every_property(name):
    assert getattr(properties, name)(bank())
    assert getattr(properties, name)(edge())


@pytest.mark.parametrize("name", EQUATIONS)
@pytest.mark.parametrize(
    "broken",
    [
        bank(wavelets=[DIFFERENCES[0], [0, 0, 2, -2]]),
        bank(wavelets=[DIFFERENCES[0], [0, 1, -1, 0]]),
        bank(dual=bank(wavelets=[DIFFERENCES[0], [0, 0, 1, -2]])),
        edge(neighbours=[[0, 1, 1, 1], DIFFERENCES[1]], dual=edge()),
        edge(dual=edge(neighbours=[[0, 1, 1, 1], DIFFERENCES[1]])),
    ],
    ids=["length", "angle", "dual", "neighbour", "dual neighbour"],
)
def test_one_wrong_row_breaks_the_equations(name, broken):
    assert getattr(properties, name)(broken).status is Status.REFUTED


@pytest.mark.parametrize("name", ["biorthogonality", "perfect_reconstruction"])
def test_every_row_needs_a_dual(name):
    short = {"wavelets": DIFFERENCES[:1]}
    for unequal in (bank(dual=bank(**short)), bank(dual=bank(), **short)):
        assert getattr(properties, name)(unequal).status is Status.REFUTED


def test_a_biorthogonal_pair_is_not_orthogonal():
    pair = bank([[1, 0]], [[1, 1]], dual=bank([[2, -2]], [[0, 2]]))
    assert properties.biorthogonality(pair)
    assert properties.perfect_reconstruction(pair)
    assert properties.orthogonality(pair).status is Status.REFUTED
    assert properties.semi_orthogonality(pair).status is Status.NOT_APPLICABLE


def test_semi_orthogonality_is_in_the_inner_product_of_the_fine_functions():
    gram = [[2, 0], [0, 1]]
    assert properties.semi_orthogonality(bank([[1, 1]], [[1, -2]], gram=gram))
    assert properties.semi_orthogonality(bank([[1, 1]], [[1, -2]], gram=gram, dual=bank([[1, 1]], [[1, 0]])))
    assert properties.semi_orthogonality(bank([[1, 1]], [[1, -2]])).status is Status.REFUTED
    outcome = properties.semi_orthogonality(bank([[1, 1]], [[1, -2], [1, -5]], gram=gram))
    assert (outcome.status, outcome.residual) == (Status.REFUTED, 3)
    assert properties.semi_orthogonality(bank(wavelets=[])).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize("field", [RATIONALS, R2.field])
@pytest.mark.parametrize(
    ("wavelets", "status"),
    [
        ([[1, 0, 0, 0], [0, 0, 0, 3]], Status.PROVED),
        (DIFFERENCES[:1], Status.REFUTED),
        ([*DIFFERENCES, [1, 0, 0, 0]], Status.REFUTED),
        ([DIFFERENCES[0], [1, 1, 1, 1]], Status.REFUTED),
    ],
    ids=["basis", "too few", "too many", "dependent"],
)
def test_completeness_asks_for_a_basis(wavelets, status, field):
    assert properties.completeness(bank(wavelets=wavelets, field=field)).status is status


def test_balls_prove_a_basis_but_never_a_dependence():
    assert properties.completeness(bank([[1, 1]], [[1, MAYBE]], BALLS))
    assert properties.completeness(bank([[1, 1]], [[1, 1 + MAYBE]], BALLS)).status is Status.UNDECIDED


def test_an_edge_that_lacks_a_row_is_incomplete():
    assert properties.completeness(edge(wavelets=[])).status is Status.REFUTED


@pytest.mark.parametrize(
    ("rows", "on_an_edge", "on_an_interval"),
    [
        ([[1, 0, 0, 0], [1, 1, 0, 0], [0, 0, 0, 1]], "proved", "proved"),
        ([[0, 0, 0, 0], [1, 0, 0, 0]], "proved", "proved"),
        ([[1, 1, 0, 0], [1, 1, 1, 1], [0, 1, 1, 1]], "refuted", "proved"),
        ([[1, 1, 1, 1], [0, 1, 1, 1]], "refuted", "proved"),
        ([[1, 1, 0, 0], [1, 2, 0, 0]], "refuted", "refuted"),
        ([[1, 1, 1, 0], [0, 1, 1, 0], [0, 1, 1, 1]], "refuted", "refuted"),
        ([[1, MAYBE, 0, 0], [1, 1, 1, MAYBE]], "proved", "proved"),
        ([[1, MAYBE, 0, 0], [1, 1, 0, 0]], "undecided", "undecided"),
        ([[1, 1, 0, 0], [1, 1, MAYBE, 0]], "undecided", "undecided"),
    ],
)
def test_staggered_supports_in_each_band_and_on_each_side(rows, on_an_edge, on_an_interval):
    for make, expected in ((edge, on_an_edge), (bank, on_an_interval)):
        scaling, wavelets = make(scaling=rows, field=BALLS), make(wavelets=rows, field=BALLS)
        for each in (scaling, wavelets, make(field=BALLS, dual=scaling)):
            assert properties.staggered_support(each).status == expected


def constants(fine=(1, 1, 1, 1), coarse=(1, 1), interior=range(2, 4)):
    return Polynomials(block([fine]), block([coarse]), interior)


def test_haar_reproduces_constants():
    outcome = properties.polynomial_reproduction(bank(polynomials=constants()))
    assert (outcome.status, outcome.details) == (Status.PROVED, {"order": 1})


@pytest.mark.parametrize(
    "broken",
    [
        bank(polynomials=constants((1, 1, 0, 0), (1, 0))),
        bank(polynomials=constants(coarse=(1, 2))),
        bank(wavelets=[[1, -2, 0, 0]], polynomials=constants()),
        bank(polynomials=constants(), dual=bank(wavelets=[[1, -2, 0, 0]], polynomials=constants())),
        bank(polynomials=constants(), dual=bank(polynomials=constants(coarse=(1, 2)))),
    ],
    ids=["no polynomial", "coarse part", "details", "dual details", "dual coarse part"],
)
def test_a_polynomial_must_pass_into_the_coarse_band_alone(broken):
    assert properties.polynomial_reproduction(broken).status is Status.REFUTED


def test_polynomials_are_analysed_by_the_other_side():
    dual = bank([[2, 0]], [[-1, 1]], polynomials=constants((1, 0), (F(1, 2),), range(1)))
    pair = bank([[1, 1]], [[0, 2]], dual=dual, polynomials=constants((1, 1), (1,), range(2)))
    assert properties.biorthogonality(pair)
    assert properties.polynomial_reproduction(pair).details == {"order": 1, "dual_order": 1}
    assert properties.polynomial_reproduction(pair)


def test_a_line_is_told_from_other_sequences():
    for line, status in (((0, F(1, 2), 1), Status.PROVED), ((1, 1, 1), Status.REFUTED)):
        given = Polynomials(block([[1, 1, 1], line]), block([[1, 1], [line[0], line[2]]]), range(2))
        two_ends = bank([[2, 0, 0], [0, 0, 2]], [[1, -2, 1]], polynomials=given)
        assert properties.polynomial_reproduction(two_ends).status is status


@pytest.mark.parametrize(
    "given", [None, Polynomials(block([]), block([], width=2), range(2, 4)), constants(coarse=(1,))]
)
def test_without_fitting_polynomials_nothing_is_reproduced(given):
    assert properties.polynomial_reproduction(bank(polynomials=given)).status is Status.NOT_APPLICABLE
