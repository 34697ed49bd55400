"""Large trees with few tables, beside codespell and beside a tenth of the files."""

import shutil
import sysconfig
from pathlib import Path

import numpy
import pytest
import scipy

from support.repositories import DB4, in_c

LIBRARIES = {"stdlib": sysconfig.get_path("stdlib"), "numpy": numpy.__path__[0], "scipy": scipy.__path__[0]}


@pytest.fixture(scope="module", params=LIBRARIES)
def library(request, tmp_path_factory):
    """A copy with one table in it."""
    top = tmp_path_factory.mktemp("tree") / "library"
    shutil.copytree(
        LIBRARIES[request.param], top, ignore=shutil.ignore_patterns("site-packages", "__pycache__")
    )
    (top / "planted.c").write_text(in_c(DB4))
    return top


@pytest.mark.benchmark(group="a library")
@pytest.mark.parametrize("jobs", ["0", "1"], ids=["all cores", "one core"])
def test_search(process, library, jobs):
    output = process("-m", "wavecert.oracle", "certify", library, "--jobs", jobs, rounds=3)
    assert "PASSED: 1 table in 1 file: 1 certified" in output


@pytest.mark.benchmark(group="a library")
def test_codespell(process, library):
    assert "==>" in process("-m", "codespell_lib", "-q", "3", library, rounds=3)


@pytest.mark.benchmark(group="many files")
@pytest.mark.parametrize("count", [2000, 20_000])
def test_many_files(process, tmp_path, count):
    module = Path(shutil.__file__).read_text(encoding="utf-8")[:4000]
    for number in range(count):
        (tmp_path / str(number // 100)).mkdir(exist_ok=True)
        (tmp_path / f"{number // 100}/{number}.py").write_text(
            f"{module}\nweights = [-0.{number:05}, 0.25, 1.5]\n"
        )
    (tmp_path / "planted.c").write_text(in_c(DB4))
    assert f"{count + 1} files searched" in process("-m", "wavecert.oracle", "certify", tmp_path, rounds=3)
