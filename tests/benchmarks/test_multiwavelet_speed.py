"""Extensions and Cho and Lai's construction: beside `import sympy`, and by size and degree."""

import random

import pytest

from wavecert.reference.algebra.coefficients import identity_matrix
from wavecert.reference.algebra.fields import RATIONALS
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.extension import general_extension, laurent_matrix, paraunitary_extension
from wavecert.reference.multiwavelets import cho_lai


def paraunitary_columns(size, degree, width):
    """Each of the factors delays half of all directions, which is the hardest case."""
    draw, unit = random.Random(size + degree), identity_matrix(RATIONALS, size)
    product = unit
    for _ in range(degree):
        vector = laurent_matrix([[[draw.randint(1, 9) * draw.choice((-1, 1))] for _ in range(size)]])
        mirror = unit - vector @ vector.adjoint() * (2 / (vector.adjoint() @ vector)[0, 0][(0,)])
        product = product @ LaurentMatrix(
            [x.shifted((i % 2,)) for x in row] for i, row in enumerate(mirror.rows)
        )
    return LaurentMatrix(row[:width] for row in product.rows)


@pytest.mark.benchmark(group="beside import sympy")
def test_import_sympy(process):
    assert process("-c", "import sympy; print(1)").startswith("1")


@pytest.mark.benchmark(group="beside import sympy")
def test_cho_lai_in_a_process(process):
    assert "50 significant" in process("-m", "wavecert.oracle", "build", "cho-lai:order=4", "--digits", "50")


@pytest.mark.benchmark(group="beside import sympy")
def test_8_by_8_extension(benchmark):
    extension = benchmark.pedantic(paraunitary_extension, [paraunitary_columns(8, 6, 7)], rounds=5)
    assert extension.completed.shape == (8, 8)


SIZES = [(4, 6), (8, 6), (16, 6), (8, 3), (8, 9), (8, 12)]


@pytest.mark.parametrize("method", ["projections", "inductive"])
@pytest.mark.parametrize(("size", "degree"), SIZES)
def test_paraunitary_extension(benchmark, size, degree, method):
    benchmark.group = f"paraunitary extension of half the columns, {method}"
    extension = benchmark.pedantic(
        paraunitary_extension, (paraunitary_columns(size, degree, size // 2), method)
    )
    assert extension.completed.shape == (size, size)


@pytest.mark.parametrize(("size", "degree"), [(4, 3), (4, 6), (4, 12), (6, 6), (8, 3), (8, 6)])
def test_general_extension(benchmark, size, degree):
    benchmark.group = "general extension of half the columns"
    draw = random.Random(0)
    blocks = [
        [[draw.randint(-9, 9) for _ in range(size // 2)] for _ in range(size)] for _ in range(degree + 1)
    ]
    assert benchmark.pedantic(general_extension, (blocks,)).b.shape == (size // 2, size // 2)


@pytest.mark.parametrize(("order", "digits"), [(3, 50), (4, 50), (6, 50), (6, 1000), (8, 50), (12, 50)])
def test_cho_lai(benchmark, order, digits):
    benchmark.group = "cho-lai"
    assert benchmark.pedantic(cho_lai, (order, None, digits)).bank.multiplicity == 3
