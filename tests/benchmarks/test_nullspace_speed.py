"""The exact null space of one matrix, by wavecert and by sympy on Python's own integers."""

import os

import pytest

from wavecert.reference.nullspace import ScaleRelation
from wavecert.reference.splines import BoxSpline

os.environ["SYMPY_GROUND_TYPES"] = "python"

CASES = {
    "order 20": (BoxSpline.cardinal(20), 2),
    "box (2,2,2) at dilation 4": (BoxSpline.standard(2, 2, 2), 4),
}


@pytest.mark.parametrize("solver", ["wavecert", "sympy"])
@pytest.mark.parametrize("case", CASES)
def test_nullspace(benchmark, case, solver):
    import sympy
    from sympy.external.gmpy import GROUND_TYPES

    assert GROUND_TYPES == "python"
    spline, dilation = CASES[case]
    system = ScaleRelation.of_spline(spline, dilation).system()
    matrix = sympy.Matrix(
        [[sympy.Rational(int(x.p), int(x.q)) for x in row] for row in system.matrix.tolist()]
    )
    benchmark.group = f"null space, {case}"
    basis = (
        benchmark.pedantic(system.nullspace, rounds=10)
        if solver == "wavecert"
        else benchmark.pedantic(matrix.nullspace)
    )
    assert len(basis) == system.shape[1] - system.rank
