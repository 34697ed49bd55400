"""The bands of a candidate, enclosed with all that an arithmetic may make of them."""

from dataclasses import replace

import numpy

from ....reference.algebra.rounding import SINGLE
from ...model.printed_output import APPROX, DETAIL, Place
from ..schemes.decimated import Decimated
from ..schemes.enclosure import Enclosure
from ..schemes.precision import PRECISIONS
from ..schemes.scheme import Scheme
from ..schemes.undecimated import Undecimated
from .candidates import Candidate
from .wavelets import filters_of

SINGLE_UNIT = 2.0**-SINGLE.bits


def _scheme_of(candidate: Candidate, further: float = 0.0) -> Scheme:
    """One level of it. A doubled signal is a period, which the caller puts together."""
    setting, convention = candidate.setting, candidate.convention
    precision = replace(PRECISIONS["double"], doubt=further)
    filters = filters_of(setting.wavelet).applied(convention)
    if setting.layout.undecimated:
        return Undecimated(convention, setting.mode, filters, precision)
    mode = "periodization" if setting.wraps else setting.mode
    return Decimated(replace(convention, doubled=False), mode, filters, precision)


def predicted(candidate: Candidate, signal: Enclosure, further: float = 0.0) -> dict[Place, Enclosure]:
    """The bands that were printed. Each sum may be off by `further` |f|_1 max|e| beyond its rounding."""
    setting, scheme, bands = candidate.setting, _scheme_of(candidate, further), dict[Place, Enclosure]()
    if setting.layout.doubled:
        size = signal.middle.shape[-1]
        signal = signal.part((..., numpy.r_[:size, size - 1 : -1 : -1]))
    for depth in range(setting.arrangement.level):
        signal, detail = scheme.split(signal, depth)
        bands |= {Place(depth + 1, APPROX): signal, Place(depth + 1, DETAIL): detail}
    return {place: bands[place] for place in setting.arrangement.bands}
