"""Whether a table is a valid bank, from its numbers alone and in floats: a second route beside the kernel.

Each answer allows every convention of the manual, so a table that is refused here must never be certified.
"""

from functools import cache
from itertools import product

import numpy
import pywt

from support import edges
from support.float_banks import inner_products

ROOM = 1e-6


def array_of(given):
    taps = numpy.array([float(tap.value) for tap in given.taps])
    return taps.reshape(given.frame.shape) if given.frame else taps


def _start(given):
    return given.frame.offset if given.frame else (given.offset,)


def _is_zero(values):
    return bool((abs(values) < ROOM).all())


def _unit(taps):
    return taps / numpy.linalg.norm(taps)


def _together(filters, directions):
    """Masks in one variable, on common indices. Those with the direction -1 are mirrored about 0."""
    parts = []
    for each, direction in zip(filters, directions, strict=True):
        taps = array_of(each) if array_of(each).ndim == 3 else array_of(each)[:, None, None]
        parts.append(
            (_start(each)[0] if direction > 0 else 1 - _start(each)[0] - len(taps), taps[::direction])
        )
    low, high = min(n for n, _ in parts), max(n + len(x) for n, x in parts)
    return numpy.array([numpy.pad(x, ((n - low, high - n - len(x)), (0, 0), (0, 0))) for n, x in parts])


def _layouts(masks):
    return masks, masks.swapaxes(-1, -2)


def _is_orthogonal(masks, dilation):
    """With any gain for each filter."""
    products = inner_products(*[numpy.array(list(map(_unit, masks)))] * 2, dilation)
    products[0] -= numpy.eye(len(products[0])) / masks.shape[-1]
    return all(map(_is_zero, products.values()))


def _gains(synthesis, analysis, dilation):
    """That of each delay at which all channels are dual to each other, with one gain."""
    for delay in range(dilation):
        pads = (((0, 0), x, (0, 0), (0, 0)) for x in ((delay, 0), (0, delay)))
        products = inner_products(*map(numpy.pad, (synthesis, analysis), pads), dilation)
        peak = max(products.values(), key=lambda x: abs(x[0, 0]))
        gain = peak[0, 0]
        peak -= gain * numpy.eye(len(peak))
        if gain and all(_is_zero(x / gain) for x in products.values()):
            yield gain


def reconstructs(synthesis, analysis, dilation):
    """By convolution or by correlation, and in any layout of the matrices. The gains are returned."""
    count = len(synthesis)
    for direction in (1, -1):
        masks = _together([*synthesis, *analysis], [1] * count + [direction] * count)
        for one, other in product(_layouts(masks[:count]), _layouts(masks[count:])):
            yield from _gains(one, other, dilation)


def is_two_channel(table):
    """One orthogonal filter, an orthogonal side, or four labelled filters."""
    if len(table.filters) < 4:
        (first, *others), bands = table.filters, [x.band for x in table.filters]
        responses = [abs(numpy.polyval(array_of(x), [1, -1])) for x in table.filters]
        masks = [_together([first, *others], [1] * len(bands))]
        masks += [numpy.array([numpy.pad(x, ((n, 1 - n), (0, 0), (0, 0))) for n, x in enumerate(masks[0])])]
        are_labelled_right = bands == ["lo" if at_zero > at_pi else "hi" for at_zero, at_pi in responses]
        return are_labelled_right and any(_is_orthogonal(each, 2) for each in masks)
    dec_lo, dec_hi, rec_lo, rec_hi = table.filters
    if table.is_convolved:
        wavelet = pywt.Wavelet(filter_bank=list(map(array_of, table.filters)))
        signal = numpy.sin(numpy.arange(16.0) ** 2)
        return _is_zero(pywt.idwt(*pywt.dwt(signal, wavelet, "zero"), wavelet, "zero")[:16] - signal)
    gains = reconstructs([rec_lo, rec_hi], [dec_lo, dec_hi], 2)
    return any(_is_zero(numpy.log2(abs(x)) - numpy.log2(abs(x)).round()) for x in gains)


def is_multiband(table):
    """An orthogonal side with its indices, or the two sides of a pair."""
    dilation, sides = (
        table.geometry.dilation,
        [[x for x in table.filters if x.side == s] for s in ("rec", "dec")],
    )
    if all(sides):
        return any(reconstructs(*sides, dilation))
    masks = _together(table.filters, [1] * len(table.filters))
    return any(_is_orthogonal(each, dilation) for each in _layouts(masks))


def are_prewavelets(table, mask, gram):
    """Whether the first filter is this mask, and the others are orthogonal to its shifts, where they stand.

    `gram` has the inner products of the fine functions, centred, with the matrix of each lag last.
    """
    dilation, count = table.geometry.dilation, table.geometry.dimension
    return any(_are_prewavelets(table, mask, gram, dilation, count, turned) for turned in (False, True))


def _are_prewavelets(table, mask, gram, dilation, count, turned):
    def terms(taps, start):
        taps = taps if taps.ndim > count else taps[..., None, None]
        return [(numpy.add(k, start), taps[k]) for k in numpy.ndindex(taps.shape[:count]) if taps[k].any()]

    lowpass, *wavelets = (
        [(k, x.T if turned else x) for k, x in terms(_unit(array_of(each)), _start(each))]
        for each in table.filters
    )
    due = terms(_unit(mask), 0)
    if len(lowpass) != len(due) or not any(
        all(
            _is_zero(k - lowpass[0][0] - n + due[0][0]) and _is_zero(sign * x - y)
            for (k, x), (n, y) in zip(lowpass, due, strict=True)
        )
        for sign in (1, -1)
    ):
        return False
    for wavelet in wavelets:
        sums = {}
        for (k, q), (n, p), (lag, g) in product(wavelet, lowpass, terms(gram, -(len(gram) // 2))):
            if not ((k + lag - n) % dilation).any():
                sums[tuple(k + lag - n)] = sums.get(tuple(k + lag - n), 0) + q @ g @ p.T
        if not all(map(_is_zero, sums.values())):
            return False
    return True


@cache
def _paper_rows(base, edge):
    return [numpy.float64(row) for rows in edges.printed(base, edge).values() for row in rows]


def is_edge(table, base, edge):
    """Whether the rows H and then G are those of the paper's steps, up to the documented conventions."""
    due = _paper_rows(base, edge)
    count, width = len(due) // 2, 3 * len(due)
    for direction, back, signs in product((1, -1), (1, -1), product((1, -1), repeat=count)):
        rows = [array_of(x)[::direction] for x in table.filters]
        rows = [
            numpy.trim_zeros(x, "b" if direction > 0 else "fb")
            for x in rows[:count][::back] + rows[count:][::back]
        ]
        found, right = (
            numpy.array([numpy.pad(_unit(x), (0, width - len(x))) for x in own]) for own in (rows, due)
        )
        right[:, :count] *= signs
        row_signs = numpy.sign((found * right).sum(axis=1))
        is_tied = all(row_signs[j] < 0 for j in range(count) if signs[j] < 0)
        if is_tied and _is_zero(found - right * row_signs[:, None]):
            return True
    return False
