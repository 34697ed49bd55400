"""The reversible integer ladders, for signals and images. Their results are exact."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from .....reference import transform
from .....reference.transform.integer import LADDERS
from ..inputs import Arguments, Input, Shape, noise
from ..subjects import Scheme, Selection, Subject
from ..vector_set import VectorSet
from . import wavedec, wavedec2

_OF_LADDERS = (
    "The wavelets are the integer ladders of JPEG 2000 and VC-2, which `ladders` defines. A split of a line "
    "x applies the `steps` in order. A step changes each x[n] with n mod 2 = `band` by sign * floor((offset "
    "+ the sum over i of weights[i] * x[n + first + 2i]) / 2^shift). Then approx is the even samples, and "
    "detail the odd ones. JPEG 2000's own mode is reflect, and VC-2's is constant.",
    "A level multiplies its input by 2^bit_shift, and splits it. In an image it splits every row and then "
    "every column, or the other way round if `columns_first`.",
    "coeffs is the last approx, and then the details from the last level to the first. Those of an image are "
    "[horizontal, vertical, diagonal], where horizontal is the detail down the columns and the approx along "
    "the rows.",
)
_OF_FORWARD = "`level` levels are applied, each to the last approx."
_OF_INVERSE = (
    "The inverse of a level undoes the steps in reverse order, and then divides by 2^bit_shift, rounding "
    "halves up."
)
_OF_MODES = {
    "reflect": "x[-i] = x[i] and x[N-1+i] = x[N-1-i], for all i",
    "constant": "past an end, x[i] is the nearest sample whose index has the parity of i",
    "periodization": "x[i] = x[i mod N]",
}

# Name, reason, shape and levels.
_Case = tuple[str, str, Shape, int]
_SIGNALS: Sequence[_Case] = (
    ("two-samples", "The shortest signal: every step reads past both ends", (2,), 1),
    ("one-level", "Sums of both signs, which tell the floor from truncation", (24,), 1),
    ("three-levels", "Each level rounds and shifts by itself", (16,), 3),
    ("odd-levels", "The approximation gets the odd sample", (13,), 2),
)
_IMAGES: Sequence[_Case] = (
    ("wide", "With rounding, it matters whether rows or columns come first", (4, 8), 2),
    ("tall-odd", "Four bands of four shapes", (5, 3), 1),
)


class _Ladders(Scheme):
    def subjects(self, selection: Selection) -> Iterator[Subject]:
        pairs = product(selection.ladders, selection.modes)
        return (Subject(name, mode) for name, mode in pairs if mode in self.modes)

    def tables(self, subjects: Sequence[Subject]) -> dict[str, Any]:
        return super().tables(subjects) | {"ladders": {each.wavelet: _written(each) for each in subjects}}


def _written(subject: Subject) -> dict[str, Any]:
    ladder = LADDERS[subject.wavelet]
    return {
        "title": ladder.title,
        "steps": [step._asdict() | {"weights": list(step.weights)} for step in ladder.steps],
        "bit_shift": ladder.bit_shift,
        "columns_first": ladder.columns_first,
    }


def _data(cases: Sequence[_Case], subject: Subject) -> Iterator[Input]:
    ladder, mode = LADDERS[subject.wavelet], subject.mode
    for name, reason, shape, levels in cases:
        # Only a mirror has a standard behind its odd lengths.
        if all(size % 2 == 0 or (mode == "reflect" and ladder.takes(size, mode)) for size in shape):
            yield Input(name, reason, {"signal": noise(shape)[0], "level": levels})


def _bands(cases: Sequence[_Case], subject: Subject) -> Iterator[Input]:
    for case in _data(cases, subject):
        approx, *levels = _forward(subject, case.arguments)["coeffs"]  # for their shapes alone
        if approx.ndim == 1:
            coeffs = noise(*(band.shape for band in (approx, *levels)))
        else:
            first, *details = noise(approx.shape, *(band.shape for bands in levels for band in bands))
            coeffs = [first, *(details[n : n + 3] for n in range(0, len(details), 3))]
        yield replace(case, arguments={"coeffs": coeffs})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {
        "coeffs": transform.integer_wavedec(given["signal"], subject.wavelet, subject.mode, given["level"])
    }


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.integer_waverec(given["coeffs"], subject.wavelet, subject.mode)}


_SCHEME = _Ladders(_OF_MODES, _OF_LADDERS, ["A case passes if the shapes agree and every value is equal."])

FORWARD = VectorSet(wavedec.FORWARD.op, [_OF_FORWARD], partial(_data, _SIGNALS), _forward, None, _SCHEME)
INVERSE = VectorSet(wavedec.INVERSE.op, [_OF_INVERSE], partial(_bands, _SIGNALS), _inverse, None, _SCHEME)
IMAGE_FORWARD = replace(FORWARD, op=wavedec2.FORWARD.op, inputs=partial(_data, _IMAGES))
IMAGE_INVERSE = replace(INVERSE, op=wavedec2.INVERSE.op, inputs=partial(_bands, _IMAGES))
