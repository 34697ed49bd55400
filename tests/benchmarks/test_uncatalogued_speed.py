"""An uncatalogued filter of 64 taps, in a new process."""

import random
from decimal import Decimal

import pytest

from support.strangers import lattice

DAMAGE = {"certified": (0, 0), "imprecise": (1000, 0), "faulty": (0, 10**7)}  # noise, and one slip


@pytest.mark.benchmark(group="all of PyWavelets")
@pytest.mark.parametrize("verdict", DAMAGE)
def test_one_filter(process, tmp_path, verdict):
    noise, slip = DAMAGE[verdict]
    chance = random.Random(2)
    taps = [Decimal(tap) for tap in lattice([chance.uniform(-3, 3) for _ in range(31)], 12)]
    errors = [chance.randint(-noise, noise) + slip * (i == 30) for i in range(64)]
    path = tmp_path / "taps.txt"
    path.write_text(
        "\n".join(str(tap + Decimal(error).scaleb(-12)) for tap, error in zip(taps, errors, strict=True))
    )
    assert process("-m", "wavecert.oracle", "certify", path, rounds=3).startswith(verdict.upper())
