"""Right tables of every kind and witness, each with its proposal and a second route to its validity."""

from functools import cache, partial
from typing import NamedTuple

import numpy
import pywt

from support import certificates, edges, multiband, two_channel, validity
from support.banks import COURANT
from support.float_banks import as_floats
from support.handmade import DB2, box_around, exact_pair, shape_of
from support.multiwavelets import GHM_H, THREE_BAND
from support.tables import only
from wavecert.oracle.kernel.witnesses import exact_bank
from wavecert.oracle.model.proposal import Completed, Given
from wavecert.reference import construct

ROLES = two_channel.ROLES
# The inner products of B-splines with their shifts, unscaled: the hat, the Courant element, linear pieces.
HAT_GRAM, COURANT_GRAM = numpy.array([1.0, 4, 1]), numpy.array([[1.0, 1, 0], [1, 6, 1], [0, 1, 1]])
LINES_GRAM = numpy.array([[[2.0, 1], [1, 2]]])
LINES = numpy.array([[[2.0, 1], [0, 1]], [[1, 0], [1, 2]]])


class Case(NamedTuple):
    make: object  # returns the table and its proposal
    is_valid: object


def _found(source):
    result = only(source() if callable(source) else certificates.TABLES[source]())
    return result.table, result.proposal


def _two_channel(*arguments, witness=lambda: None, **more):
    return Case(lambda: two_channel.proposed(*arguments, witness=witness(), **more), validity.is_two_channel)


def _completed_box():

    box = box_around(shape_of(range(6), orders=[2]), THREE_BAND * 3**0.5, 3)
    witness = Completed(box, multiband.lattice("3 4, 1 0"))
    return multiband.proposed(witness, 3, as_floats(exact_bank(witness, 3, 64).synthesis)[..., 0, 0])


def _splines(source, mask, gram):
    return Case(
        partial(_found, source), partial(validity.are_prewavelets, mask=numpy.float64(mask), gram=gram)
    )


def _edge(base, edge):
    def rows():
        return {f"{edge}_{band}": each for band, each in edges.printed(base, edge).items()}

    return Case(partial(_found, rows), partial(validity.is_edge, base=base, edge=edge))


CASES = {
    "two channels": {
        "named, one filter": _two_channel("db2", "dec_hi"),
        "named, one side": _two_channel("db2", *ROLES[2:]),
        "named pair": _two_channel("bior2.2", *ROLES),
        "pywt.Wavelet": Case(partial(_found, lambda: pywt.Wavelet("db2")), validity.is_two_channel),
        "exact pair": _two_channel(
            "bior2.2", *ROLES, witness=lambda: exact_pair("0 1/2 1 1/2", "-1/4 1/2 3/2 1/2 -1/4")
        ),
        "own bank": _two_channel("db2", *ROLES, witness=lambda: Given(construct("db2"))),
        "box": _two_channel("db2", *ROLES, witness=lambda: box_around(shape_of(range(4), orders=[1]), DB2)),
    },
    "M bands": {
        name: Case(partial(_found, name), validity.is_multiband)
        for name in ("three bands", "whole numbers", "given twice", "pair")
    }
    | {"completed box": Case(_completed_box, validity.is_multiband)},
    "matrix taps": {
        name: Case(partial(_found, name), validity.is_multiband) for name in ("ghm", "matrix lattice")
    }
    | {
        "relabelled": Case(
            lambda: multiband.proposed(multiband.GHM, 2, [GHM_H * 2**0.5]), validity.is_multiband
        )
    },
    "prewavelets": {
        "hat": _splines("cardinal", [1, 2, 1], HAT_GRAM),
        "fitted wavelets": _splines("cardinal, mixed", [1, 2, 3, 2, 1], HAT_GRAM),
        "own mask": _splines("own mask", [1, 2, 3, 2, 1], HAT_GRAM),
        "linear pieces": _splines("bezier", LINES, LINES_GRAM),
    },
    "prewavelets in two variables": {"courant": _splines("box", COURANT, COURANT_GRAM)},
    "edges": {"left": _edge("db2", "left"), "right": _edge("db3", "right")},
}


@cache
def honest(kind, name):
    return CASES[kind][name].make()
