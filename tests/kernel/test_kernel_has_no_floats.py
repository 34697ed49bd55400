"""The kernel's source holds no floating point."""

import ast
from pathlib import Path

import pytest

from wavecert.oracle import kernel

ROOT = Path(kernel.__file__).parent
WHOLE_MATH = {"comb", "factorial", "gcd", "isqrt", "lcm", "perm", "prod"}
FLOAT_MODULES = {"cmath", "mpmath", "numpy", "random", "scipy", "statistics"}
FLOAT_NAMES = {"complex", "float", "leakage", "__float__"}


def floats_in(source):
    """The line of each float literal, conversion to a float, and import of something that works in floats."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Constant(float() | complex()) | ast.BinOp(ast.Constant(), ast.Div(), ast.Constant()):
                yield node.lineno
            case ast.Name(name) | ast.Attribute(attr=name) | ast.alias(name) if name in FLOAT_NAMES:
                yield node.lineno
            case ast.Import(names) if {x.name.split(".")[0] for x in names} & {*FLOAT_MODULES, "math"}:
                yield node.lineno
            case ast.ImportFrom("math", names) if {x.name for x in names} - WHOLE_MATH:
                yield node.lineno
            case ast.ImportFrom(str(module), level=0) if module.split(".")[0] in FLOAT_MODULES:
                yield node.lineno


def test_no_file_of_the_kernel_has_a_float():
    sources = {path.relative_to(ROOT): path.read_text(encoding="utf-8") for path in ROOT.rglob("*.py")}
    assert Path("kinds/edges/kind.py") in sources
    assert [f"{path}:{line}" for path, text in sources.items() for line in floats_in(text)] == []


@pytest.mark.parametrize(
    "line",
    [
        *("x = 0.5", "x = 1e-3", "x = 2j", "x = 1 / 1000", "float(x)", "map(float, x)", "x.__float__()"),
        *("import math", "from math import gcd, sqrt", "import numpy.linalg as la", "from numpy import dot"),
        "from .bands import leakage",
    ],
)
def test_a_planted_float_is_found(line):
    assert list(floats_in(f"from math import gcd\n{line}")) == [2]
