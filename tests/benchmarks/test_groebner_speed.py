"""The lexicographic basis of the reduced system: rounded and proved, against sympy's two routes.

sympy's `lex` route is its faster one up to N = 6. At N = 7 it is the slower one, and only `fglm` is run.
"""

import time

import pytest

from wavecert.reference.classical import halfband
from wavecert.reference.ideals import bases, groebner_basis, spectral

CASES = [(6, "fast"), (6, "sympy"), (6, "sympy-fglm"), (7, "fast"), (7, "sympy-fglm"), (8, "fast")]


def forget():
    for cached in (halfband.roots, spectral.quotient_form, bases._reduced_values):
        cached.cache_clear()


@pytest.mark.benchmark(timer=time.process_time)
@pytest.mark.parametrize(("n", "route"), CASES)
def test_basis(benchmark, n, route):
    groebner_basis(2, route=route)  # imports are not timed
    benchmark.group = f"Groebner basis, N = {n}"
    rounds = 5 if route == "fast" else 1
    found = benchmark.pedantic(groebner_basis, (n, "reduced", route), setup=forget, rounds=rounds)
    assert found == groebner_basis(n)
