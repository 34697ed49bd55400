"""Right implementations of every operation and scheme pass, and their convention is named."""

import json
from functools import partial

import numpy
import pytest
import pywt

from support.boundary_library import GramSchmidt, Householder
from support.integer_library import VC2, Reversible, Vc2
from support.schemas import errors_in
from support.transforms import altered
from support.undecimated_library import CentredModwt, Modwt, SameSizeConvolution, Stationary
from support.whole_library import (
    Narrow,
    NeedsLength,
    Whole,
    declining,
    no_power_of_two,
    offering,
    too_deep,
)
from wavecert.oracle import build, conform

HALF_ROOT = 0.5**0.5
LINES, LEVELS, IMAGES = ["dwt", "idwt"], ["wavedec", "waverec"], ["wavedec2", "waverec2"]
AXES, STATIONARY = ["wavedecn", "waverecn"], ["swt", "iswt"]
FURTHER = [*IMAGES, *AXES, "packets", "dwt_adjoint"]

# The library, the operations that are tested, and words of the report.
RIGHT = {
    "as PyWavelets": (Whole(), FURTHER, "as PyWavelets"),
    "a long filter": (Whole(("sym8",), ("periodization",)), FURTHER, "as PyWavelets"),
    "another phase": (Whole(("db3",), ("zero",), lag=1), FURTHER, "phase 0"),
    "longer bands": (Whole(modes=("reflect",), more=2), FURTHER, "length floor((N+F+1)/2)"),
    "reversed filters": (Whole(modes=("constant",), mirrored=True), FURTHER, "filters reversed"),
    "the gains of JPEG 2000": (
        Whole(("bior2.2",), ("periodization",), gains=(HALF_ROOT, -1 / HALF_ROOT)),
        FURTHER,
        "detail negated; approx scaled by 1/sqrt(2); detail scaled by sqrt(2)",
    ),
    "packets by frequency": (Whole(("db2", "db10"), order="frequency"), ["packets"], "frequency order"),
    "stationary": (Stationary(("db2", "sym8")), STATIONARY, "as PyWavelets' swt"),
    "stationary, keeping the energy": (Stationary(gains=(HALF_ROOT,) * 2), STATIONARY, "by 1/sqrt(2)"),
    "stationary, centred by convolve": (SameSizeConvolution(), STATIONARY, "the phase is moved"),
    "MODWT": (Modwt(("db2", "sym8")), STATIONARY, "Percival and Walden"),
    "MODWT, centred": (CentredModwt(("sym4",)), STATIONARY, "filters reversed; phase F/2-1"),
    "MODWT, the other sign": (Modwt(gains=(HALF_ROOT, -HALF_ROOT)), STATIONARY, "detail negated"),
    "JPEG 2000": (Reversible(), [*LINES, *LEVELS, *IMAGES, *AXES], "JPEG 2000"),
    "JPEG 2000, odd start": (Reversible(start=1), [*LEVELS, *IMAGES], "first sample is one of the detail"),
    "VC-2, signals": (Vc2(tuple(VC2)), LINES, "VC-2's Fidelity"),
    "VC-2, images": (Vc2(("vc2-dd97",)), [*LEVELS, *IMAGES], "each level doubles its input"),
    "Gram-Schmidt": (GramSchmidt(), [*LINES, *LEVELS, *IMAGES], "boundary"),
    "QR": (Householder(("db3", "sym8")), LINES, "boundary"),
    "half": (Narrow(precision="half", rounds_each_sum=True), [*LINES, *LEVELS, "dwt2"], "half precision"),
    "bfloat16": (Narrow(("sym8",), precision="bfloat16", format="bfloat16"), LINES, "bfloat16 precision"),
    "only wavedec": (offering(Whole(gains=(1, -1)), *LEVELS), LEVELS, "detail negated"),
    "only images": (offering(Whole(lag=1), *IMAGES), IMAGES, "phase 0"),
    "only axes": (offering(Whole(mirrored=True), *AXES), AXES, "filters reversed"),
    "only packets": (offering(Whole(), "packets"), ["packets"], "as PyWavelets"),
    "a depth limit": (
        declining(Whole(("db10",)), too_deep, "wavedec", "wavedec2", "packets"),
        ["wavedec", "wavedec2", "packets"],
        "as PyWavelets",
    ),
    "powers of two": (
        declining(Whole(modes=("periodization",)), no_power_of_two, "wavedec2", "wavedecn"),
        ["wavedec2", "wavedecn"],
        "as PyWavelets",
    ),
    "needs the length": (NeedsLength(), [*LINES, *LEVELS], "N samples for even N, and N for odd"),
}


@pytest.mark.parametrize(("library", "ops", "words"), RIGHT.values(), ids=RIGHT)
def test_each_operation_conforms_and_the_convention_is_named(library, ops, words):
    report = conform(library, op=ops, examples=0)
    assert report, str(report)
    for result in report.results:
        assert {op for op, each in result.operations.items() if each.verdict == "conforms"} == set(ops)
    assert words in str(report)
    assert errors_in(json.loads(report.render("json"))) == []


def test_a_least_length_holds_at_every_level():
    def split(right, data, wavelet, mode):
        if data.shape[-1] < 12:
            raise ValueError("too short")
        return right(data, wavelet, mode)

    tested = partial(
        conform, altered(Whole, split=split)(), op=["wavedec", "wavedec2", "packets"], examples=0
    )
    assert not tested(min_length=11)
    report = tested(min_length=12)
    assert report, str(report)
    assert all(each.deepest_level >= 3 for each in report.results[0].operations.values())


def four_taps(angle):
    """An orthogonal bank that is in no catalogue."""
    cos, sin = numpy.cos(angle), numpy.sin(angle)
    lowpass = [1 - cos + sin, 1 + cos + sin, 1 + cos - sin, 1 - cos - sin]
    return [list(taps) for taps in pywt.orthogonal_filter_bank(lowpass)]


BANKS = {
    "a Wavelet": lambda: pywt.Wavelet(filter_bank=four_taps(0.9)),
    "four lists": lambda: four_taps(0.9),
    "built": lambda: build("coif1"),
}


@pytest.mark.parametrize("bank", BANKS.values(), ids=BANKS)
def test_a_custom_bank_passes_only_where_it_is_used(bank):
    tested = partial(conform, wavelet=bank(), op=["dwt", "wavedec2"], examples=0)
    assert tested(Whole())
    assert not tested(altered(Whole, taps=lambda right, wavelet: right("db2"))(), op="dwt")
