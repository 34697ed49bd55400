"""Small repositories. The right taps are PyWavelets' Daubechies filters, rounded."""

import math
import random
import shutil
import subprocess
from pathlib import Path

import pytest
import pywt

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def taps(name, places=10):
    return [f"{tap:.{places}f}" for tap in pywt.Wavelet(name).rec_lo]


DB4 = taps("db4")
TYPO = [*DB4[:2], "0.6308870679", *DB4[3:]]
RIGHT_TAP = DB4[2]
SYM5 = taps("sym5", 16)  # right to 12 places


def in_c(values, name="t"):
    return f"static const double {name}[] = {{{', '.join(values)}}};\n"


def in_python(values, name="t"):
    return f"{name} = [{', '.join(values)}]\n"


def write(files):
    """Under the current folder."""
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


def verdicts(certificate):
    return [(each.source.path, each.name, each.verdict.value) for each in certificate.results]


def paths(certificate):
    return [each.source.path for each in certificate.results]


def git(*arguments, **options):
    settings = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "core.excludesFile="]
    return subprocess.run(["git", *settings, *arguments], check=True, capture_output=True, **options).stdout


def random_lists(count):
    """Gaussian numbers, some of them decaying, and some unit vectors."""
    draw = random.Random(2)
    for _ in range(count):
        decay = draw.choice([1, 1, 0.6])
        values = [draw.gauss(0, 1) * decay**i for i in range(draw.choice([3, 4, 4, 6, 8, 9, 12, 18]))]
        norm, places = draw.choice([1, math.hypot(*values)]), draw.choice([3, 4, 8])
        yield [f"{each / norm:.{places}f}" for each in values]


def lowpasses_with_a_slip(written):
    """Each of PyWavelets that has four sizes of taps: with a wrong sign, power of ten, order, and length."""
    draw = random.Random(1)
    for name in pywt.wavelist(kind="discrete"):
        values = list(pywt.Wavelet(name).dec_lo)
        if len({round(abs(each), 9) for each in values} - {0}) >= 4:
            i = draw.choice([k for k, each in enumerate(values[:-1]) if abs(each) > 1e-3])
            one, other = values[i : i + 2]
            for slip in ([-one, other], [10 * one, other], [other, one], [other]):
                yield name, list(map(written, [*values[:i], *slip, *values[i + 2 :]]))
