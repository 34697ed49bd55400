"""The formats that hold a bank as source code: C, Python and MATLAB."""

import re
import zlib
from typing import Any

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
        frame = listing.frames[name]
        sizes = "".join(f"[{size}]" for size in frame.shape)
        lines += [
            "",
            *_placement(listing, name, "/* {} */"),
            f"static const {kind} {prefix}_{name}{sizes} = {{",
        ]
        lines += [
            *(f"    {_row(row, '{}')}," for row in frame.nested([cast.format(tap) for tap in taps])),
            "};",
        ]
    return "\n".join(lines) + "\n"


def as_python(listing: Listing) -> str:
    opening, closing = ("numpy.array([", "], dtype=numpy.float32)") if listing.single else ("[", "]")
    lines = [f"# {listing.heading}"]
    lines += ["from math import sqrt"] if listing.radicands else []
    lines += ["import numpy"] if listing.single else []
    for name, taps in listing.spelled(Notation(), _real).items():
        lines += ["", *_placement(listing, name, "# {}"), f"{_prefix(listing.spec)}_{name} = {opening}"]
        lines += [*(f"    {_row(row, '[]')}," for row in listing.frames[name].nested(taps)), closing]
    return "\n".join(lines) + "\n"


def as_matlab(listing: Listing) -> str:
    opening, closing = ("single([", "]);") if listing.single else ("[", "];")
    lines = [f"% {listing.heading}"]
    for name, taps in listing.spelled(Notation()).items():
        variable, shape = f"{_prefix(listing.spec)}_{name}", listing.frames[name].shape
        lines += ["", *_placement(listing, name, "% {}"), f"{variable} = {opening} ..."]
        lines += [", ...\n".join(f"    {tap}" for tap in taps) + " ...", closing]
        if len(shape) > 1:  # MATLAB's first index runs fastest
            lines.append(
                f"{variable} = permute(reshape({variable}, {list(shape[::-1])}), {len(shape)}:-1:1);"
            )
    return "\n".join(lines) + "\n"


def _placement(listing: Listing, name: str, comment: str) -> list[str]:
    return [] if listing.is_classical else [comment.format(listing.placement(name))]


def _row(nested: str | list[Any], brackets: str) -> str:
    if isinstance(nested, str):
        return nested
    return brackets[0] + ", ".join(_row(item, brackets) for item in nested) + brackets[1]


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
