"""The catalogue row of the ideals."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ..algebra.balls import rational
from ..algebra.fields import Element
from ..bank import FilterBank
from ..errors import InputError
from ..spec import Block, Family, Parameter, Spec
from .bases import MAX_BASIS_ORDER, groebner_basis, univariate_polynomial
from .solutions import MAX_RADICAL_ORDER, solutions
from .systems import MAX_ORDER

# Beyond this the basis has megabytes of digits, so it comes only on request.
MAX_USUAL_BASIS_ORDER = 8


def _check(values: dict[str, Any]) -> dict[str, Any]:
    if values.get("part") == "basis" and values["n"] > MAX_BASIS_ORDER:
        raise InputError(f"the limit for the whole basis is n = {MAX_BASIS_ORDER}: ask for part=polynomial")
    return {name: value for name, value in values.items() if value != "reduced"}


def _construct(spec: Spec, bits: int) -> FilterBank:
    raise InputError(f"{spec} is an ideal, and no bank: use `build`, or wavecert.reference.ideals")


@lru_cache(maxsize=8)
def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
    n, system = spec.get("n"), spec.get("system", "reduced")
    part = spec.get("part", "basis" if n <= MAX_USUAL_BASIS_ORDER else "polynomial")
    if part.endswith("solutions"):
        return _solutions(n, bits, only_real=part == "real-solutions")
    lists: dict[str, Sequence[Any]] = {"p": univariate_polynomial(n).coeffs()}
    if part == "basis":
        basis = groebner_basis(n, system)
        for name, (c, q) in zip(basis.unknowns[1:], basis.elements, strict=True):
            lists |= {f"q{name[1:]}": q.coeffs(), f"c{name[1:]}": [c]}
    return {name: _block(0, list(map(rational, each))) for name, each in lists.items()}


def _solutions(n: int, bits: int, only_real: bool) -> dict[str, Block]:
    blocks: dict[str, Block] = {}
    for number, solution in enumerate(solutions(n), 1):
        if only_real and not solution.is_real:
            break
        pairs: Sequence[tuple[Element, Element]] = (
            solution.radicals()
            if n <= MAX_RADICAL_ORDER
            else [(tap.real, tap.imag) for tap in solution.enclosed(bits)]
        )
        names = [f"h{number}"] if solution.is_real else [f"h{number}_real", f"h{number}_imag"]
        blocks |= {name: _block(1 - n, [pair[i] for pair in pairs]) for i, name in enumerate(names)}
    return blocks


def _block(offset: int, numbers: Sequence[Element]) -> Block:
    return Block((offset,), (len(numbers),), numbers)


DAUBECHIES_IDEAL = Family(
    "daubechies-ideal",
    "The lexicographic Groebner basis of Daubechies' filter equations, or all their solutions",
    (
        Parameter("n", "N, the number of vanishing moments", range(1, MAX_ORDER + 1)),
        Parameter("system", "reduced (N unknowns, the default) or full (the 2N taps)", "reduced|full", False),
        Parameter(
            "part",
            f"basis (the default up to n = {MAX_USUAL_BASIS_ORDER}), polynomial (its univariate element), "
            "solutions or real-solutions",
            "basis|polynomial|solutions|real-solutions",
            False,
        ),
    ),
    ("daubechies-ideal:n=6", "daubechies-ideal:n=3,part=solutions"),
    _construct,
    _check,
    is_classical=False,
    is_enclosed=True,
    blocks=_blocks,
)
