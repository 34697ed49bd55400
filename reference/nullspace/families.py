"""The catalogue rows of the spline prewavelets. Their constructions are imported only when needed."""

from dataclasses import replace
from typing import Any

from ..bank import FilterBank
from ..errors import InputError
from ..interval_bank import IntervalBank
from ..spec import Family, Parameter, Spec
from .directions import SPATIAL_DIRECTIONS

_WAVELET = Parameter(
    "wavelet", "closed-form, for the thesis's one wavelet at an even dilation", "closed-form", False
)
_SAMPLES = Parameter("samples", "points in each fine cell, for a discrete inner product", range(1, 65), False)


def _dilation(most: int) -> Parameter:
    return Parameter("dilation", "2 by default", range(2, most + 1), False)


def _construct(spec: Spec, bits: int) -> FilterBank:
    from .from_specs import bank_of

    return bank_of(spec)


def _construct_interval(spec: Spec, bits: int) -> IntervalBank:
    from .from_specs import interval_bank_of

    return interval_bank_of(spec)


def _with_defaults(values: dict[str, Any]) -> dict[str, Any]:
    defaults = {"dilation": 2} | ({"m3": 0} if "m1" in values else {})
    return defaults | values


def _check_box(values: dict[str, Any]) -> dict[str, Any]:
    return _with_defaults({name: value for name, value in values.items() if (name, value) != ("m4", 0)})


def _check_interval(values: dict[str, Any]) -> dict[str, Any]:
    values = _with_defaults(values)
    if values["cells"] * values["dilation"] > 512:
        raise InputError("cells times dilation is beyond the limit of 512")
    return values


def _nesting(spec: Spec) -> tuple[int, int]:
    variables = {"box": 2, "trivariate-box": 3}.get(spec.name, 1)
    return variables + 2 * bool(spec.get("degree")), variables


def _family(name: str, summary: str, parameters: tuple[Parameter, ...], *examples: str) -> Family:
    check = _check_box if name == "box" else _with_defaults
    return Family(
        name, summary, parameters, examples, _construct, check, is_classical=False, nesting=_nesting
    )


CARDINAL = _family(
    "cardinal",
    "Semi-orthogonal wavelets of the cardinal B-spline: all dilation - 1 of them",
    (Parameter("order", "the degree plus 1", range(1, 41)), _dilation(16), _WAVELET, _SAMPLES),
    "cardinal:order=4,dilation=2",
    "cardinal:order=4,dilation=4,wavelet=closed-form",
)
BOX = _family(
    "box",
    "Semi-orthogonal wavelets of a box spline in two variables: all dilation^2 - 1 of them",
    (
        Parameter("m1", "copies of the direction (1,0)", range(5)),
        Parameter("m2", "copies of (0,1)", range(5)),
        Parameter("m3", "copies of (1,1); 0 by default", range(5), False),
        Parameter("m4", "copies of (1,-1); with (1,1) too, the shifts are not stable", range(5), False),
        _dilation(8),
        _WAVELET,
        replace(_SAMPLES, values=range(1, 9)),
    ),
    "box:m1=1,m2=1,m3=2,dilation=2",
    "box:m1=1,m2=1,m3=1,dilation=3",
)
TRIVARIATE_BOX = _family(
    "trivariate-box",
    "The seven semi-orthogonal wavelets of a box spline in three variables",
    (
        *(Parameter(f"m{i + 1}", f"copies of {each}", range(3)) for i, each in enumerate(SPATIAL_DIRECTIONS)),
        _dilation(2),
        _WAVELET,
    ),
    "trivariate-box:m1=1,m2=1,m3=1,m4=1,dilation=2",
)
BEZIER = _family(
    "bezier",
    "Multiwavelets of the Bernstein polynomials on each cell",
    (Parameter("degree", "there are degree + 1 scaling functions", range(21)), _dilation(8), _SAMPLES),
    "bezier:degree=2,dilation=2",
)
INTERVAL_SPLINE = Family(
    "interval-spline",
    "Semi-orthogonal spline wavelets on [0, 1], with their boundary functions",
    (
        Parameter("order", "the degree plus 1", range(1, 11)),
        Parameter("cells", "equal coarse cells; at most 512 fine ones", range(1, 257)),
        _dilation(8),
    ),
    ("interval-spline:order=3,cells=8,dilation=2",),
    _construct_interval,
    _check_interval,
    is_classical=False,
)
