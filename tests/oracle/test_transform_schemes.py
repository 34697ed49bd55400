"""The enclosures that `conform` computes in doubles must hold the reference transform's balls."""

import json
from dataclasses import replace
from importlib import resources

import numpy
import pytest
from flint import arb

from wavecert.oracle.transforms.operations import OPERATIONS, TRANSFORMS
from wavecert.oracle.transforms.operations.nesting import leaves
from wavecert.oracle.transforms.operations.operation import Filling
from wavecert.oracle.transforms.operations.pyramids import shapes_of
from wavecert.oracle.transforms.operations.sizes import Size
from wavecert.oracle.transforms.schemes.banks import BALLS, exact_filters
from wavecert.oracle.transforms.schemes.convention_text import standard
from wavecert.oracle.transforms.schemes.decimated import Decimated
from wavecert.oracle.transforms.schemes.precision import PRECISIONS, Precision
from wavecert.oracle.transforms.schemes.undecimated import Undecimated, modwt_convention
from wavecert.oracle.transforms.testvectors.sets import VECTOR_SETS
from wavecert.reference import transform

VALUES = 1000 + numpy.random.default_rng(1).normal(size=500)  # the offset makes the details cancel


class Flawless(Precision):
    """Leaves only the bound on wavecert's own rounding."""

    def relative(self, length):
        return 0.0


FLAWLESS = Flawless("double", PRECISIONS["double"].binary, 10, 1e9)

CALLS = {
    "wavedec": (Size((11,), 3), lambda x, w, m: transform.wavedec(x["signal"], w, m, 3)),
    "waverec": (Size((11,), 2), lambda x, w, m: transform.waverec(x["coeffs"], w, m)),
    "dwt2": (Size((2, 3)), lambda x, w, m: transform.dwt2(x["signal"], w, m)),
    "idwt2": (Size((3, 2)), lambda x, w, m: transform.idwt2(x["coeffs"], w, m)),
    "packets": (Size((7,), 2), lambda x, w, m: transform.packets(x["signal"], w, m, 2)),
    "dwt_adjoint": (Size((3,)), lambda x, w, m: transform.dwt_adjoint((x["approx"], x["detail"]), w, m, 3)),
}


def assert_enclosed(op, scheme, size, reference):
    problem = TRANSFORMS[op].pose(scheme, size, shapes_of(scheme, size), Filling(VALUES), None)
    with BALLS.working():
        for due, balls in zip(leaves(problem.expected), leaves(reference(problem.inputs)), strict=True):
            radii = numpy.broadcast_to(due.radius, balls.shape)
            assert all(
                arb(middle, radius).contains(ball)
                for middle, radius, ball in zip(due.middle.flat, radii.flat, balls.flat, strict=True)
            )
            assert due.tightest < 1e-6


@pytest.mark.parametrize("mode", transform.MODES)
@pytest.mark.parametrize("wavelet", ["db5", "bior3.3"])
def test_the_decimated_scheme_encloses_the_reference(wavelet, mode):
    filters = exact_filters(wavelet)
    scheme = Decimated(standard(filters.length, mode), mode, filters, FLAWLESS)
    for op, (size, call) in CALLS.items():
        assert_enclosed(op, scheme, size, lambda inputs, call=call: call(inputs, wavelet, mode))


@pytest.mark.parametrize(
    ("convention", "length", "forward", "inverse"),
    [
        (standard(8, "periodization"), 8, transform.swt, transform.iswt),
        (modwt_convention(8), 5, transform.modwt, transform.imodwt),
    ],
)
def test_the_undecimated_scheme_encloses_the_reference(convention, length, forward, inverse):
    scheme = Undecimated(convention, "periodization", exact_filters("db4").applied(convention), FLAWLESS)
    scheme = replace(scheme, takes_any_length=True)
    assert_enclosed("swt", scheme, Size((length,), 3), lambda inputs: forward(inputs["signal"], "db4", 3))
    assert_enclosed("iswt", scheme, Size((length,), 3), lambda inputs: inverse(inputs["coeffs"], "db4"))


@pytest.mark.parametrize(("name", "kind"), [("single", numpy.float32), ("half", numpy.float16)])
def test_inputs_are_rounded_as_numpy_rounds_them(name, kind):
    values = numpy.random.default_rng(2).normal(size=400) * 10.0 ** numpy.linspace(-47, 3, 400)
    assert PRECISIONS[name].stored(values).tolist() == values.astype(kind).tolist()


def test_the_schema_and_the_vectors_know_every_operation_and_precision():
    schema = json.loads(
        (resources.files("wavecert.oracle") / "schemas/wavecert-conformance.json").read_text()
    )
    assert schema["$defs"]["op"]["enum"] == list(OPERATIONS)
    assert schema["properties"]["precision"]["enum"] == list(PRECISIONS)
    assert {each.op for each in VECTOR_SETS.values()} == set(TRANSFORMS)
