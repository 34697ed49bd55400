"""Importing the package, and converting banks. The peers are `import numpy`, and building those banks."""

import pytest
import sympy

import wavecert
from wavecert.reference import catalogue
from wavecert.reference.classical import halfband

SPECS = [
    *("db2", "db10", "db38", "sym8", "coif5", "bior4.4", "bior3.9"),
    *("cardinal:order=4", "box:m1=2,m2=2,m3=2", "cho-lai:order=3"),
]


def forget():
    catalogue._cached.cache_clear()
    halfband.roots.cache_clear()
    sympy.core.cache.clear_cache()


@pytest.mark.benchmark(group="imports")
def test_import_wavecert(process):
    assert process("-c", "import wavecert; print(1)").strip() == "1"


@pytest.mark.benchmark(group="imports")
def test_import_numpy(process):
    assert process("-c", "import numpy; print(1)").strip() == "1"


@pytest.mark.benchmark(group="conversions")
def test_building(benchmark):
    assert benchmark.pedantic(lambda: list(map(wavecert.build, SPECS)), setup=forget, rounds=9)


@pytest.mark.benchmark(group="conversions")
@pytest.mark.parametrize("library", ["sympy", "mpmath", "numpy"])
def test_converting(benchmark, library):
    banks, convert = list(map(wavecert.construct, SPECS)), getattr(wavecert, f"to_{library}")
    assert len(benchmark.pedantic(convert, [banks], setup=forget, rounds=9)) == len(SPECS)
