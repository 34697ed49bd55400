"""The formats that hold a bank as source code: C, Python and MATLAB."""

import re
import zlib

from flint import fmpq, fmpz

from ...reference.algebra.rounding import decimal_text
from .listing import Listing
from .surd import Notation

# MATLAB's names and C's significant characters end at 63, and a filter's name is appended.
MAX_PREFIX = 48
# Enough for a long double of 113 bits.
ROOT_DIGITS = 40


def as_c(listing: Listing) -> str:
    """A call of sqrt is no constant expression, so closed forms get their roots from macros."""
    prefix = _prefix(listing.spec)
    kind, suffix = ("float", "f") if listing.single else ("double", "")
    notation = Notation(integer="{}.0L", root=prefix.upper() + "_SQRT{}")
    lines = [f"/* {listing.heading} */"]
    lines += [f"#define {notation.root.format(n)} {_root(n)}L" for n in listing.radicands]
    for name, taps in listing.spelled(notation, lambda text: _real(text) + suffix).items():
        cast = f"({kind})({{}})" if listing.digits is None else "{}"
        lines += ["", f"static const {kind} {prefix}_{name}[{len(taps)}] = {{"]
        lines += [*(f"    {cast.format(tap)}," for tap in taps), "};"]
    return "\n".join(lines) + "\n"


def as_python(listing: Listing) -> str:
    opening, closing = ("numpy.array([", "], dtype=numpy.float32)") if listing.single else ("[", "]")
    lines = [f"# {listing.heading}"]
    lines += ["from math import sqrt"] if listing.radicands else []
    lines += ["import numpy"] if listing.single else []
    for name, taps in listing.spelled(Notation(), _real).items():
        lines += ["", f"{_prefix(listing.spec)}_{name} = {opening}"]
        lines += [*(f"    {tap}," for tap in taps), closing]
    return "\n".join(lines) + "\n"


def as_matlab(listing: Listing) -> str:
    opening, closing = ("single([", "]);") if listing.single else ("[", "];")
    lines = [f"% {listing.heading}"]
    for name, taps in listing.spelled(Notation()).items():
        lines += ["", f"{_prefix(listing.spec)}_{name} = {opening} ..."]
        lines += [", ...\n".join(f"    {tap}" for tap in taps) + " ...", closing]
    return "\n".join(lines) + "\n"


def _prefix(spec: str) -> str:
    """An identifier in all three languages. A checksum keeps long specs apart."""
    name = re.sub(r"[^a-z0-9]+", "_", spec)
    if len(name) <= MAX_PREFIX:
        return name
    return f"{name[: MAX_PREFIX - 9]}_{zlib.crc32(spec.encode()):08x}"


def _real(text: str) -> str:
    """A decimal that no language takes for an integer."""
    return text if "." in text or "e" in text else text + ".0"


def _root(radicand: int) -> str:
    # The root lies strictly between two multiples of 1/scale, which are finer than the ties.
    scale = fmpz(10) ** (ROOT_DIGITS + 1)
    return decimal_text(fmpq(2 * (radicand * scale**2).isqrt() + 1, 2 * scale), ROOT_DIGITS)
