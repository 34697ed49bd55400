"""The definitions of a valid bank in numpy, as a second route. Masks run over filter, tap, row and column."""

import numpy


def as_floats(masks):
    """Exact masks in one variable, on the indices that they span together."""
    first, last = min(x.box()[0][0] for x in masks), max(x.box()[1][0] for x in masks)
    return numpy.array(
        [
            [
                [[float(x.field.enclose(e[k,], 80)) for e in row] for row in x.rows]
                for k in range(first, last + 1)
            ]
            for x in masks
        ]
    )


def inner_products(one, other, dilation):
    """By the lag in steps of the dilation, those of all rows of some masks with all rows of others."""
    length = one.shape[1]
    rows, duals = (x.transpose(0, 2, 1, 3).reshape(-1, length, x.shape[-1]) for x in (one, other))
    padded = numpy.pad(duals, ((0, 0), (length, length), (0, 0)))
    return {
        lag: numpy.einsum("akj,bkj->ab", rows, padded[:, length + lag * dilation :][:, :length])
        for lag in range(-(length // dilation), length // dilation + 1)
    }


def duality_defect(one, other, dilation):
    """The largest defect of the equations, for masks whose lowpass sums to the dilation."""
    products = inner_products(one, other, dilation)
    products[0] -= dilation * numpy.eye(len(products[0]))
    return max(abs(x).max() for x in products.values())
