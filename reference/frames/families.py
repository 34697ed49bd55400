"""The catalogue rows of the tight frames. Their constructions are imported only when needed."""

from typing import Any

from ..bank import FilterBank
from ..errors import InputError
from ..spec import Block, Family, Parameter, Spec

MAX_ORDER = 24
MAX_ZEROS = 20


def _ron_shen(spec: Spec, bits: int) -> FilterBank:
    from .ron_shen import ron_shen

    return ron_shen(spec.get("order"))


def _double_density(spec: Spec, bits: int) -> FilterBank:
    from .double_density import double_density

    return double_density(spec.get("zeros"), spec.get("moments"), bits)


def _double_density_blocks(spec: Spec, bits: int) -> dict[str, Block]:
    """Of one length, so that the lists are aligned in a format that has no offsets, too."""
    masks = [mask[0, 0] for mask in _double_density(spec, bits).synthesis]
    last = max(mask.box()[1][0] for mask in masks)
    return {
        name: Block((0,), (last + 1,), mask.to_list(0, last))
        for name, mask in zip(("p", "q1", "q2"), masks, strict=True)
    }


def _check_double_density(values: dict[str, Any]) -> dict[str, Any]:
    if values["moments"] >= values["zeros"]:
        raise InputError(
            f"moments must be fewer than zeros, which is {values['zeros']}: "
            f"with as many, the lowpass is db{values['zeros']}, and needs only one highpass"
        )
    return values


RON_SHEN = Family(
    "ron-shen",
    "The tight frames of Ron and Shen: a B-spline, and as many framelets as its order",
    (Parameter("order", "the degree plus 1", range(1, MAX_ORDER + 1)),),
    ("ron-shen:order=2", "ron-shen:order=4"),
    _ron_shen,
    is_classical=False,
    kind="frame",
    usual_sum="1",
)
DOUBLE_DENSITY = Family(
    "double-density",
    "Selesnick's tight frames with one lowpass of least length and two highpasses, all decimated by 2",
    (
        Parameter("zeros", "of the lowpass at pi", range(2, MAX_ZEROS + 1)),
        Parameter("moments", "the vanishing moments of the wavelets, fewer than zeros", range(1, MAX_ZEROS)),
    ),
    ("double-density:zeros=4,moments=2", "double-density:zeros=6,moments=3"),
    _double_density,
    _check_double_density,
    is_classical=False,
    is_enclosed=True,
    blocks=_double_density_blocks,
    kind="frame",
    usual_sum="sqrt2",
)
FAMILIES = (RON_SHEN, DOUBLE_DENSITY)
