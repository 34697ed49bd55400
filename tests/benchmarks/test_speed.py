"""Each group holds wavecert and its peer, and pytest-benchmark prints their ratio. No time is asserted."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import mpmath
import pytest

from support import peers
from support.tables import printed
from wavecert.oracle import build
from wavecert.reference import catalogue
from wavecert.reference.classical import halfband

WAVECERT = Path(sysconfig.get_path("scripts")) / "wavecert"
# Runs a command and reports its peak memory, which Linux counts in kilobytes.
METER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:]);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)"
)


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout


def forget_results():
    for cached in (catalogue._cached, halfband.roots, halfband._ball_polynomial):
        cached.cache_clear()


@pytest.mark.benchmark(group="db100 to 50 digits")
def test_db100_proved(benchmark):
    bank = benchmark.pedantic(build, ["db100"], {"digits": 50}, setup=forget_results, rounds=10)
    assert len(bank.decimals()["rec_lo"]) == 200


@pytest.mark.benchmark(group="db100 to 50 digits")
def test_db100_roots_by_mpmath(benchmark):
    with mpmath.workdps(50):
        assert len(benchmark.pedantic(peers.halfband_roots, [100])) == 99


@pytest.mark.benchmark(group="all of PyWavelets")
def test_certify_pywavelets_in_a_new_process(benchmark):
    command = sys.executable, "-c", METER, WAVECERT, "certify", "--library", "pywt"
    output = benchmark.pedantic(output_of, command, rounds=5)
    benchmark.extra_info["peak_megabytes"] = int(output.split()[-1])
    assert "106 banks" in output


@pytest.mark.benchmark(group="all of PyWavelets")
def test_38_daubechies_filters_by_mpmath(benchmark):
    with mpmath.workdps(50):
        filters = benchmark.pedantic(lambda: [peers.daubechies(order) for order in range(1, 39)], rounds=2)
    assert len(filters[-1]) == 76


@pytest.mark.benchmark(group="one small file")
def test_certify_one_file(benchmark, tmp_path):
    (tmp_path / "db4.txt").write_text("\n".join(printed("db4")))
    output = benchmark.pedantic(output_of, [WAVECERT, "certify", tmp_path / "db4.txt"], rounds=20)
    assert output.startswith("CERTIFIED")


@pytest.mark.benchmark(group="one small file")
def test_import_pywt(benchmark):
    assert benchmark.pedantic(output_of, [sys.executable, "-c", "import pywt; print(1)"], rounds=20) == "1\n"
