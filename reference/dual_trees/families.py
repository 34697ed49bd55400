"""The catalogue rows of the Hilbert pairs, and of their single trees."""

from typing import Any

from .. import two_channel
from ..bank import FilterBank
from ..errors import InputError
from ..spec import Block, Composite, Family, Parameter, Spec

ORDERS = range(1, 17)
TREES = ("a", "b")

_PARAMETERS = (
    Parameter("zeros", "K, the zeros at pi", ORDERS),
    Parameter("degree", "L, the degree of the allpass that gives the delay", ORDERS),
    Parameter(
        "roots",
        "a letter for each real root or conjugate pair, by rising angle: i inside the circle, o outside",
        "[io]+",
        False,
    ),
)


def trees_of(pair: Spec) -> list[Spec]:
    """The specs of the two trees of a Hilbert pair."""
    return [COMMON_FACTOR.spec(**dict(pair.values), tree=each) for each in TREES]


def _check(values: dict[str, Any]) -> dict[str, Any]:
    if "roots" in values:
        from .common_factor import count_of_roots

        if len(values["roots"]) != (count := count_of_roots(values["zeros"], values["degree"])):
            raise InputError(f"the common factor has {count} real roots or pairs: give roots {count} letters")
    return {
        name: x for name, x in values.items() if (name, x) != ("tree", "a") and (name != "roots" or "o" in x)
    }


def _tree(spec: Spec, bits: int) -> FilterBank:
    from .common_factor import common_factor_tree, count_of_roots

    zeros, degree = spec.get("zeros"), spec.get("degree")
    roots = spec.get("roots") or "i" * count_of_roots(zeros, degree)
    return common_factor_tree(zeros, degree, roots, spec.get("tree") == "b", bits)


def _pair(spec: Spec, bits: int) -> Composite:
    from .common_factor import DualTree

    return DualTree(*(_tree(each, bits) for each in trees_of(spec)))


def _blocks(spec: Spec, bits: int) -> dict[str, Block]:
    return {
        f"tree_{letter}_{role}": Block((0,), (len(taps),), taps)
        for letter, tree in zip(TREES, trees_of(spec), strict=True)
        for role, taps in two_channel.named_filters(_tree(tree, bits)).items()
    }


HILBERT_PAIR = Family(
    "hilbert-pair",
    "Selesnick's dual tree with a common factor: two orthogonal banks of 2(K + L) taps, half a sample apart",
    _PARAMETERS,
    ("hilbert-pair:zeros=4,degree=2", "hilbert-pair:zeros=4,degree=2,roots=oio"),
    _pair,
    _check,
    is_classical=False,
    is_enclosed=True,
    blocks=_blocks,
    kind="dual-tree",
    usual_sum="sqrt2",
)
COMMON_FACTOR = Family(
    "common-factor",
    "One tree of a hilbert-pair, as an ordinary bank",
    (*_PARAMETERS, Parameter("tree", "a, which is the default, or b", "[ab]", False)),
    ("common-factor4.2", "common-factor4.2:roots=oio,tree=b"),
    _tree,
    _check,
)
FAMILIES = (HILBERT_PAIR, COMMON_FACTOR)
