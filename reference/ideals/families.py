"""The catalogue row of the ideals."""

from typing import Any

from ..bank import FilterBank
from ..errors import InputError
from ..spec import Block, Family, Parameter, Spec
from .limits import MAX_BASIS_ORDER, MAX_ORDER, MAX_USUAL_BASIS_ORDER


def _check(values: dict[str, Any]) -> dict[str, Any]:
    if values.get("part") == "basis" and values["n"] > MAX_BASIS_ORDER:
        raise InputError(f"the limit for the whole basis is n = {MAX_BASIS_ORDER}: ask for part=polynomial")
    return {name: value for name, value in values.items() if value != "reduced"}


def _construct(spec: Spec, bits: int) -> FilterBank:
    raise InputError(f"{spec} is an ideal, and no bank: use `build`, or wavecert.reference.ideals")


def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
    from .listing import blocks_of

    return blocks_of(spec, bits)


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
