"""Small repositories. The right taps are PyWavelets' Daubechies filters, rounded."""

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
