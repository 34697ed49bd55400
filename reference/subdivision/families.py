"""The catalogue rows of the interpolating masks and of the quincunx pairs."""

from typing import Any

from flint import fmpq

from ..bank import FilterBank
from ..classical.families import BIOR, RBIO
from ..errors import InputError
from ..spec import Block, Composite, Family, Parameter, Spec

POINTS = range(2, 257)
MOST_ZEROS = 16  # of the two filters of a base together


def _check_points(values: dict[str, Any]) -> dict[str, Any]:
    if values["points"] % 2:
        raise InputError("the number of points must be even, so that as many lie on either side")
    return values


def _deslauriers_dubuc(spec: Spec, bits: int) -> FilterBank:
    from .lagrange import deslauriers_dubuc

    return deslauriers_dubuc(spec.get("points"))


def base_of(values: dict[str, Any]) -> Spec:
    """The pair in one variable that a quincunx pair with these parameters is made from."""
    return (BIOR if values["base"].startswith("bior") else RBIO).parse(values["base"][4:], "")


def _check_base(values: dict[str, Any]) -> dict[str, Any]:
    base = base_of(values)
    if base.get("order") % 2 and str(base)[4:] != "5.5":
        raise InputError("the base needs filters of odd length, such as those of bior2.2 or bior4.4")
    if base.get("order") + base.get("dual_order") > MOST_ZEROS:
        raise InputError(f"the orders of the base are beyond the limit of {MOST_ZEROS} together")
    return {"base": str(base)}


def quincunx_masks(spec: Spec, bits: int) -> FilterBank:
    """The two lowpasses of a quincunx spec."""
    from .mcclellan import transformed_pair

    base = base_of(dict(spec.values))
    bank = base.family.construct(base, max(bits, 128) + 4 * MOST_ZEROS)
    assert isinstance(bank, FilterBank)
    return transformed_pair(bank)


def _quincunx(spec: Spec, bits: int) -> Composite:
    from .mcclellan import QuincunxPair

    return QuincunxPair(quincunx_masks(spec, bits))


def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
    """With the sum 1."""
    blocks = {}
    for name, (mask,) in zip(("rec_lo", "dec_lo"), quincunx_masks(spec, bits).sides, strict=True):
        axis = range(mask.box()[0][0], mask.box()[1][0] + 1)
        half = mask[0, 0] * fmpq(1, 2)
        blocks[name] = Block((axis[0],) * 2, (len(axis),) * 2, [half[i, j] for i in axis for j in axis])
    return blocks


DESLAURIERS_DUBUC = Family(
    "deslauriers-dubuc",
    "The interpolating subdivision mask that reproduces polynomials below the degree `points`",
    (Parameter("points", "the even number of neighbours of a new value", POINTS),),
    ("deslauriers-dubuc:points=4",),
    _deslauriers_dubuc,
    _check_points,
    is_classical=False,
    kind="mask",
)
QUINCUNX = Family(
    "quincunx",
    "The two lowpasses of a biorthogonal pair on the quincunx lattice, by McClellan's transform",
    (
        Parameter(
            "base", "a bior or rbio pair with filters of odd length", r"(bior|rbio)[0-9]{1,2}\.[0-9]{1,2}"
        ),
    ),
    ("quincunx:base=bior2.2", "quincunx:base=bior4.4"),
    _quincunx,
    _check_base,
    is_classical=False,
    is_enclosed=True,
    blocks=_blocks,
    nesting=lambda spec: (2, 2),
    kind="quincunx",
)
FAMILIES = (DESLAURIERS_DUBUC, QUINCUNX)
