"""Each planted fault is blamed on its own operation, with the smallest input that shows it.

The sizes follow from the faults. In the mode `zero`, one sample already fills every band at every level.
"""

import re
from dataclasses import dataclass
from functools import partial

import numpy
import pytest

from support.boundary_library import GramSchmidt
from support.integer_library import Reversible, Vc2
from support.transforms import altered
from support.undecimated_library import Modwt, Stationary
from support.whole_library import (
    Narrow,
    NeedsLength,
    Whole,
    declining,
    filters_of,
    offering,
    to_single,
    too_deep,
)
from wavecert.oracle import conform

SHORT_AND_LONG = ("db2", "db10")
PAIRS = [
    ("dwt", "idwt"),
    ("wavedec", "waverec"),
    ("dwt2", "idwt2"),
    ("wavedec2", "waverec2"),
    ("wavedecn", "waverecn"),
    ("swt", "iswt"),
    ("dwt", "dwt_adjoint"),
    ("dwt", "packets"),
]


@dataclass
class Fault:
    """`samples` and `level` are those of the smallest counterexample, or map the filter length to them."""

    library: object
    op: str
    samples: object
    level: object = 1
    cause: str = ""  # a regular expression
    mode: str | None = None
    wavelets: tuple = SHORT_AND_LONG
    spoils_partner: bool = False  # the other operation of the pair has the same fault


def planted(base, op, change, *expected, **how):
    """A fault in one operation. `change` takes the right one, and then its arguments."""
    return Fault(altered(base, **{op: change}), op, *expected, **how)


def after(change):
    return lambda right, *arguments: change(right(*arguments))


def before(change):
    return lambda right, data, *more: right(change(data), *more)


def in_mode(other):
    return lambda right, data, wavelet, mode, *more: right(data, wavelet, other, *more)


def capped(deepest):
    return lambda right, data, wavelet, mode, level, *more: right(
        data, wavelet, mode, min(level, deepest), *more
    )


def exchanged(coeffs, finest_spared=0):
    count = len(coeffs) - finest_spared
    return [coeffs[0], *((v, h, d) for h, v, d in coeffs[1:count]), *coeffs[count:]]


def finest_first(coeffs):
    return [coeffs[0], *coeffs[:0:-1]]


def approx_in_single(coeffs):
    return [to_single(coeffs[0]), *coeffs[1:]]


def first_tile(image):
    return image * (numpy.arange(len(image)) < 32)[:, None]


def trims_the_front(right, coeffs, wavelet, mode, *axes):
    library = altered(Whole, trimmed=lambda _, approx, shape: approx[tuple(slice(-n, None) for n in shape)])()
    return getattr(library, right.__name__)(coeffs, wavelet, mode, *axes)


def first_of_the_batch(right, data, wavelet, mode, level, axes):
    transformed = {axis % data.ndim for axis in axes}
    first = data[tuple(slice(None if axis in transformed else 1) for axis in range(data.ndim))]
    return right(numpy.broadcast_to(first, data.shape), wavelet, mode, level, axes)


def band_times(key, factor):
    return lambda coeffs: [
        coeffs[0],
        *(
            {name: band * (factor if name == key else 1) for name, band in each.items()}
            for each in coeffs[1:]
        ),
    ]


def reordered(source_of):
    """`source_of` maps a place, and the level, to the natural index of the node that is put there."""
    return lambda right, x, w, m, level: [
        nodes[source_of(place, level)] for nodes in [right(x, w, m, level)] for place in range(2**level)
    ]


def bit_reversed(place, level):
    return int(f"{place:0{level}b}"[::-1], 2)


def inverse_gray(place, level):
    return place and place ^ inverse_gray(place >> 1, level)


def mode_only_at_the_root(right, signal, wavelet, mode, level):
    halves = right(signal, wavelet, mode, 1)
    return [node for half in halves for node in right(half, wavelet, "symmetric", level - 1)]


def inverse_as_adjoint(right, approx, detail, wavelet, mode, length):
    return Whole().idwt(approx, detail, wavelet, mode)[:length]


def folding(fold):
    """An adjoint that brings the gradient of the continued signal back by `fold(gradient, width, length)`."""
    return lambda right, *arguments: fold(*Whole().margin_gradient(*arguments), arguments[-1])


def by_assignment(gradient, width, length):
    result = numpy.zeros(length)
    result[numpy.pad(numpy.arange(length), width, "symmetric")] += gradient
    return result


def about_the_end_sample(gradient, width, length):
    return numpy.bincount(numpy.pad(numpy.arange(length), width, "reflect"), gradient)


def only_once(gradient, width, length):
    reach = min(width, length)
    sources = numpy.pad(numpy.arange(length), reach, "symmetric")
    return numpy.bincount(sources, gradient[width - reach :][: len(sources)])


def without_the_repeated_sample(gradient, width, length):
    return numpy.bincount(numpy.pad(numpy.arange(length + length % 2), width, "wrap"), gradient)[:length]


def last_of_odd_lost(signal):
    return numpy.append(signal[:-1], 0) if len(signal) % 2 else signal


ZERO = {"mode": "zero"}
DECIMATED = {
    "images: bands exchanged": planted(Whole, "wavedec2", after(exchanged), 1, cause="exchanged", **ZERO),
    "images: bands exchanged below the first level": planted(
        Whole, "wavedec2", after(partial(exchanged, finest_spared=1)), 1, 2, **ZERO
    ),
    "images: the inverse exchanges bands": planted(
        Whole, "waverec2", before(exchanged), 1, cause="exchanged", **ZERO
    ),
    "images: finest level first": planted(Whole, "wavedec2", after(finest_first), 1, 2, **ZERO),
    "images: another mode": planted(Whole, "wavedec2", in_mode("periodic"), 1, cause="periodic", **ZERO),
    "images: two levels at most": planted(
        Whole, "wavedec2", capped(2), 1, 3, cause="levels", wavelets=("db2",), **ZERO
    ),
    "images: only the first tile is read": planted(
        Whole, "wavedec2", before(first_tile), 33, wavelets=("db2",), **ZERO
    ),
    "images: single precision": planted(
        Whole, "wavedec2", after(approx_in_single), 1, cause="--precision single", **ZERO
    ),
    # It takes a band of odd length above the last level. With four taps, 1 and 2 samples give bands of 2.
    "images: the inverse trims the front": planted(
        Whole, "waverec2", trims_the_front, 3, 2, wavelets=("db2",), **ZERO
    ),
    "axes: sorted": planted(
        Whole, "wavedecn", lambda right, x, w, m, level, axes: right(x, w, m, level, sorted(axes)), 1, **ZERO
    ),
    "axes: always the last ones": planted(
        Whole,
        "wavedecn",
        lambda right, x, w, m, level, axes: right(x, w, m, level, list(range(-len(axes), 0))),
        1,
        **ZERO,
    ),
    "axes: the first of a batch serves all": planted(Whole, "wavedecn", first_of_the_batch, 2, **ZERO),
    "axes: one band of a volume negated": planted(Whole, "wavedecn", after(band_times("dad", -1)), 1, **ZERO),
    "axes: another mode": planted(Whole, "wavedecn", in_mode("reflect"), 2, cause="reflect"),
    "axes: one level at most": planted(Whole, "wavedecn", capped(1), 1, 2, cause="level", **ZERO),
    "axes: the inverse reverses them": planted(
        Whole, "waverecn", lambda right, c, w, m, axes: right(c, w, m, axes[::-1]), 1, **ZERO
    ),
    "axes: the inverse skips a band of a volume": planted(
        Whole, "waverecn", before(band_times("ddd", 0)), 1, **ZERO
    ),
    "packets: bit-reversed order": planted(Whole, "packets", reordered(bit_reversed), 1, 2, **ZERO),
    # The Gray code is its own inverse on two bits.
    "packets: the Gray code inverted": planted(Whole, "packets", reordered(inverse_gray), 1, 3, **ZERO),
    "packets: the mode is not handed down": planted(Whole, "packets", mode_only_at_the_root, 1, 2, **ZERO),
    "packets: another mode": planted(Whole, "packets", in_mode("constant"), 1, cause="constant", **ZERO),
    "packets: three levels at most": planted(Whole, "packets", capped(3), 1, 4, cause="levels", **ZERO),
    "adjoint: the inverse, which drops the margins": planted(Whole, "dwt_adjoint", inverse_as_adjoint, 1),
    "adjoint: the synthesis filters": planted(
        Whole, "dwt_adjoint", inverse_as_adjoint, 1, wavelets=("bior2.2", "bior6.8"), **ZERO
    ),
    "adjoint: assigns where it should add": planted(Whole, "dwt_adjoint", folding(by_assignment), 1),
    "adjoint: folds about the end sample": planted(Whole, "dwt_adjoint", folding(about_the_end_sample), 2),
    "adjoint: folds only once": planted(Whole, "dwt_adjoint", folding(only_once), 1),
    "adjoint: forgets the repeated sample": planted(
        Whole, "dwt_adjoint", folding(without_the_repeated_sample), 1, mode="periodization"
    ),
    "length: the last of an odd signal is lost": planted(NeedsLength, "waverec", after(last_of_odd_lost), 1),
    # Level 3 is the deepest useful one from 8 (F - 1) samples on.
    "depth limit: wrong at the third level": Fault(
        lambda *facts: declining(
            altered(Whole, packets=lambda right, x, w, m, level: right(x * (level < 3), w, m, level))(*facts),
            too_deep,
            *("dwt", "packets"),
        ),
        *("packets", lambda taps: 8 * (taps - 1), 3),
    ),
}


def of_variant(base, **changes):
    """The operation of a variant of the library, in place of the right one."""
    variant = altered(base, **changes)()
    return lambda right, *arguments: getattr(variant, right.__name__)(*arguments)


def padded(widths, **padding):
    """A filter with holes that pads a signal by wrapping `widths(length)` samples, and then by `padding`."""

    def circular(right, signal, taps, spacing, advance):
        wrapped, more = widths(len(signal)), spacing * len(taps)
        longer = numpy.pad(numpy.pad(signal, wrapped, "wrap"), more, **padding)
        return right(longer, taps, spacing, advance)[wrapped + more :][: len(signal)]

    return circular


def scaled_once(coeffs):
    level = len(coeffs) - 1
    return [band * 2 ** ((level - max(place, 1)) / 2) for place, band in enumerate(coeffs)]


# The lowpass makes two samples equal, so a wrong spacing below the first level needs three.
UNDECIMATED = {
    "no holes": planted(Stationary, "swt", of_variant(Stationary, spacing=lambda _, depth: 1), 3, 2),
    "holes grow by one": planted(Modwt, "swt", of_variant(Modwt, spacing=lambda _, depth: depth + 1), 3, 3),
    "zeros past the ends": planted(
        Stationary, "swt", of_variant(Stationary, circular=padded(lambda length: 0, mode="constant")), 1
    ),
    "wraps only once": planted(
        Modwt, "swt", of_variant(Modwt, circular=padded(lambda length: length, mode="constant")), 1
    ),
    "scaled only at the first level": planted(Modwt, "swt", after(scaled_once), 1, 2),
    "finest level first": planted(Stationary, "swt", after(finest_first), 2, 2),
    "three levels at most": planted(Stationary, "swt", capped(3), 1, 4, cause="levels"),
    "single precision": planted(Stationary, "swt", after(approx_in_single), 1, cause="--precision single"),
    "the inverse adds where it should average": planted(
        Stationary, "iswt", lambda right, coeffs, w, m: right(coeffs, w, m) * 2, 1
    ),
    "the inverse is a sample late": planted(
        Modwt, "iswt", after(partial(numpy.roll, shift=1)), 2, wavelets=("db2", "sym8")
    ),
    "the inverse takes the levels backwards": planted(Stationary, "iswt", before(finest_first), 2, 2),
    "the inverse has no holes": planted(Modwt, "iswt", of_variant(Modwt, spacing=lambda _, depth: 1), 3, 2),
}


def towards_zero(right, total, offset, shift):
    return numpy.sign(total + offset) * (abs(total + offset) >> shift)


def doubled_once(right, signal, wavelet, mode, level):
    approx, detail = right(signal, wavelet, mode, 1)
    return [*altered(Vc2, bits=lambda _, wavelet: 0)().wavedec(approx, wavelet, mode, level - 1), detail]


def final_shift_truncates(right, approx, detail, wavelet, mode):
    return Vc2().merge(approx, detail, wavelet, mode) >> 1


JPEG2000, VC2 = {"wavelets": ("bior2.2",)}, {"wavelets": ("vc2-legall", "vc2-dd137")}
TRUNCATING = of_variant(Reversible, rounded=towards_zero)
INTEGER = {
    "divides as C does": planted(Reversible, "dwt", TRUNCATING, 2, **JPEG2000),
    "the inverse divides as C does": planted(Reversible, "idwt", TRUNCATING, 2, **JPEG2000),
    "images divide as C does": planted(Vc2, "wavedec2", of_variant(Vc2, rounded=towards_zero), 4, **VC2),
    "no offset in the update": planted(
        Reversible,
        "wavedec",
        of_variant(Reversible, rounded=lambda right, total, offset, shift: right(total, 0, shift)),
        2,
        **JPEG2000,
    ),
    "repeats the end sample": planted(
        Reversible,
        "dwt",
        of_variant(Reversible, inside=lambda _, places, length, mode: places.clip(0, length - 1)),
        2,
        **JPEG2000,
    ),
    # On two samples, wrapping and mirroring are the same. Odd lengths are left right.
    "wraps around": planted(
        Reversible,
        "dwt",
        lambda right, x, w, m: right(x, w, m if len(x) % 2 else "periodization"),
        4,
        **JPEG2000,
    ),
    "bands of an image exchanged": planted(Vc2, "wavedec2", after(exchanged), 4, cause="exchanged", **VC2),
    "another ladder than its name's": planted(
        Vc2, "dwt", lambda right, x, w, m: right(x, "vc2-dd97", m), 4, wavelets=("vc2-dd137",)
    ),
    "only the first level doubles": planted(Vc2, "wavedec", doubled_once, 4, 2, **VC2),
    "the last shift does not round": planted(Vc2, "idwt", final_shift_truncates, 2, **VC2),
    "mirrors where it should clamp": planted(
        Vc2, "dwt", in_mode("reflect"), 4, cause="reflect", wavelets=("vc2-dd97", "vc2-fidelity")
    ),
}


def normalised(right, rows):
    return rows / numpy.linalg.norm(rows, axis=1, keepdims=True)


def wraps_below_the_first_level(right, signal, wavelet, mode, level):
    right(signal, wavelet, mode, level)  # declines what the right one does
    approx, detail = right(signal, wavelet, mode, 1)
    return [*Whole().wavedec(approx, wavelet, "periodization", level - 1), detail]


def twice(taps):
    return 2 * taps


# These libraries decline a level on fewer than 2 F samples.
BOUNDARY = {
    "the cut rows are left as they are": Fault(
        altered(GramSchmidt, orthonormal=lambda _, rows: rows), "dwt", twice, spoils_partner=True
    ),
    "the cut rows are only normalised": Fault(
        altered(GramSchmidt, orthonormal=normalised), "dwt", twice, wavelets=("db2",), spoils_partner=True
    ),
    "the inverse has other signs": planted(
        GramSchmidt,
        "idwt",
        of_variant(GramSchmidt, orthonormal=lambda right, rows: -right(rows)),
        twice,
        wavelets=("db2",),
    ),
    "deeper levels wrap around": planted(
        GramSchmidt, "wavedec", wraps_below_the_first_level, lambda taps: 4 * taps, 2, wavelets=("db2",)
    ),
    "bands of an image exchanged": planted(
        GramSchmidt, "dwt2", after(exchanged), lambda taps: 4 * taps**2, cause="exchanged", wavelets=("db2",)
    ),
}


def narrow(precision, op, change, *expected, **how):
    library = partial(altered(Narrow, **{op: change}), precision=precision, format=precision)
    return Fault(library, op, *expected, **how)


NARROW = {
    "half: another mode": narrow("half", "dwt", in_mode("reflect"), 2, cause="reflect"),
    "half: bands exchanged": narrow("half", "dwt2", after(exchanged), 1, cause="exchanged", **ZERO),
    "half: the inverse loses a sample": narrow("half", "idwt", after(lambda x: numpy.append(0, x[1:])), 1),
    "bfloat16: another mode": narrow("bfloat16", "dwt", in_mode("symmetric"), 1, cause="symmetric", **ZERO),
    "bfloat16: finest level first": narrow("bfloat16", "wavedec", after(finest_first), 1, 2, **ZERO),
}

SCHEMES = {
    "decimated": DECIMATED,
    "undecimated": UNDECIMATED,
    "integer": INTEGER,
    "boundary": BOUNDARY,
    "narrow": NARROW,
}
CASES = [
    pytest.param(fault, wavelet, id=f"{scheme}: {name}: {wavelet}")
    for scheme, faults in SCHEMES.items()
    for name, fault in faults.items()
    for wavelet in fault.wavelets
]


def size_of(example):
    """Its count of samples, and its level."""
    request = example.request
    is_nested = "coeffs" in request and example.op != "idwt2"
    return numpy.size(example.signal), len(request["coeffs"]) - 1 if is_nested else request.get("level", 1)


@pytest.mark.parametrize(("fault", "wavelet"), CASES)
def test_a_fault_is_blamed_on_its_operation_with_the_smallest_input(fault, wavelet):
    library = fault.library((wavelet,), *[(fault.mode,)] * bool(fault.mode))
    pair = next(pair for pair in PAIRS if fault.op in pair)
    report = conform(library, op=[op for op in pair if hasattr(library, op)], examples=0)
    (result,) = report.results
    assert not report
    blamed = {op for op, each in result.operations.items() if each.verdict == "faulty"}
    assert blamed == (set(pair) if fault.spoils_partner else {fault.op}), str(report)
    due = [
        each(len(filters_of(wavelet)[0])) if callable(each) else each for each in (fault.samples, fault.level)
    ]
    assert (result.counterexample.op, *size_of(result.counterexample)) == (fault.op, *due)
    assert re.search(fault.cause, result.reason)


@pytest.mark.parametrize("wavelet", SHORT_AND_LONG)
def test_an_undecimated_dwt_is_called_so(wavelet):
    report = conform(
        lambda x, w, m: Modwt().swt(x, w, m, 1), wavelet=wavelet, mode="periodization", examples=0
    )
    assert "undecimated" in str(report)


def test_an_integer_ladder_that_does_not_say_so_is_called_so():
    report = conform(offering(Reversible(precision="double"), "dwt", "idwt"), examples=0)
    assert "--precision integer" in str(report)


def test_rows_that_wrap_around_are_no_boundary_rows():
    library = altered(Whole, dwt=in_mode("periodization"))(modes=("boundary",))
    (result,) = conform(offering(library, "dwt"), examples=0).results
    assert result.verdict == "faulty"
    assert "periodization" in result.reason
