"""Large files: many tables beside a tenth of them, and much code beside its compiler."""

import json
import shutil
import subprocess

import pytest

from support.tables import printed

SPECS = ("db4", "db10", "sym8", "coif3", "db20")
WRITERS = {
    "c": lambda lists: "".join(f"double {name}[] = {{{', '.join(taps)}}};\n" for name, taps in lists.items()),
    "json": json.dumps,
    "csv": lambda lists: "".join(f"{name},{','.join(taps)}\n" for name, taps in lists.items()),
}


@pytest.mark.parametrize("count", [200, 2000])
@pytest.mark.parametrize("kind", WRITERS)
def test_many_tables(benchmark, process, tmp_path, kind, count):
    lists = {f"t{i}": printed(SPECS[i % len(SPECS)], 18 + i % 13) for i in range(count)}
    (tmp_path / "tables").write_text(WRITERS[kind](lists))
    benchmark.group = f"many tables in {kind}"
    assert f"{count} certified" in process("-m", "wavecert.oracle", "certify", tmp_path / "tables", rounds=1)


FUNCTION = """/* Smooths a row in place. */
static int step_%d(double *x, int n, double limit)
{
    double sum = 0.0, gain = 0.5;
    for (int i = 1; i < n - 1; i++) {
        if (x[i] > limit && i %% 2 == 0) {
            sum += gain * (x[i - 1] + x[i + 1]);
        } else {
            x[i] = helper(x[i], sum, "row");
        }
    }
    return sum > 1e-9 ? 1 : 0;
}
"""


@pytest.fixture
def megabyte(tmp_path):
    head = f"double helper(double, double, const char *);\ndouble h[] = {{{', '.join(printed('db4'))}}};\n"
    (tmp_path / "large.c").write_text(head + "".join(FUNCTION % i for i in range(10**6 // len(FUNCTION))))
    return tmp_path / "large.c"


@pytest.mark.benchmark(group="a megabyte of C")
def test_a_megabyte_of_c(process, megabyte):
    assert process("-m", "wavecert.oracle", "certify", megabyte).startswith("CERTIFIED")


@pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
@pytest.mark.benchmark(group="a megabyte of C")
def test_the_same_by_gcc(benchmark, megabyte):
    run = benchmark.pedantic(subprocess.run, [["gcc", "-fsyntax-only", megabyte]], rounds=5)
    assert run.returncode == 0
