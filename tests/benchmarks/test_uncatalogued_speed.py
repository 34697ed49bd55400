"""An uncatalogued filter of 64 taps beside all of PyWavelets, each in a new process."""

import random
import subprocess
import sys
from decimal import Decimal

import pytest

from support.strangers import lattice

GROUP = "64 uncatalogued taps"


def first_word(*arguments):
    command = [sys.executable, "-m", "wavecert.oracle", "certify", *arguments]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()[0]


@pytest.mark.benchmark(group=GROUP)
def test_all_of_pywavelets(benchmark):
    assert benchmark.pedantic(first_word, ["--library", "pywt"], rounds=3) == "NOT"


@pytest.mark.benchmark(group=GROUP)
@pytest.mark.parametrize(
    ("noise", "slip", "verdict"), [(0, 0, "CERTIFIED:"), (1000, 0, "IMPRECISE:"), (0, 10**7, "FAULTY:")]
)
def test_one_filter(benchmark, tmp_path, noise, slip, verdict):
    chance = random.Random(2)
    taps = [Decimal(tap) for tap in lattice([chance.uniform(-3, 3) for _ in range(31)], 12)]
    errors = [chance.randint(-noise, noise) + slip * (i == 30) for i in range(64)]
    path = tmp_path / "taps.txt"
    path.write_text(
        "\n".join(str(tap + Decimal(error).scaleb(-12)) for tap, error in zip(taps, errors, strict=True))
    )
    assert benchmark.pedantic(first_word, [path], rounds=3) == verdict
