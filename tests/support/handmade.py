"""Tables, witnesses and proposals written out by hand, so that the kernel is tested without a search."""

from dataclasses import replace
from fractions import Fraction

import numpy
from flint import fmpq, fmpq_mat

from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.kernel.kind import Doubt
from wavecert.oracle.kernel.krawczyk import equations_of
from wavecert.oracle.model.proposal import BankShape, Box, Exact
from wavecert.oracle.model.results import Caution, Fault
from wavecert.oracle.model.table import Claims, Filter, Formula, Frame, Source, Table
from wavecert.oracle.readers.numbers import number_from
from wavecert.reference import FilterBank
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.errors import InputError

# Daubechies (1988), with the sum 2.
DB2 = numpy.array([1 + 3**0.5, 3 + 3**0.5, 3 - 3**0.5, 1 - 3**0.5]) / 4
HALF = fmpq(1, 2)


def exactly(value):
    """The rational that a text, a float or a fraction stands for."""
    return value if isinstance(value, fmpq) else fmpq(*Fraction(value).as_integer_ratio())


def rationals(values):
    return [exactly(x) for x in (values.split() if isinstance(values, str) else values)]


def numbers(taps):
    return tuple(map(number_from, taps.split() if isinstance(taps, str) else taps))


def listed(name, taps, **more):
    """A plain list. A name such as rec_lo, dec or hi is a label."""
    words = name.split("_")
    labels = {
        key: x for key, own in (("band", ("lo", "hi")), ("side", ("dec", "rec"))) for x in own if x in words
    }
    return Filter(name, numbers(taps), **labels | more)


def framed(name, nested, offset=(0,), **more):
    """An array with indices."""
    array = numpy.array(nested.split() if isinstance(nested, str) else nested, dtype=object)
    return listed(name, list(array.flat), frame=Frame(offset, array.shape), **more)


def table_of(*filters, claims=None, **more):
    """A filter may be given by its taps alone."""
    filters = [x if isinstance(x, Filter) else listed(f"f{n}", x) for n, x in enumerate(filters)]
    return Table("bank", Source("test"), tuple(filters), Claims(**claims or {}), **more)


def masks(*filters, **options):
    taps = [rationals(each) if isinstance(each, str) else each for each in filters]
    return FilterBank.from_taps(taps, **options).synthesis


def exact_pair(*filters, **options):
    return Exact(masks(*filters, **options), True)


def shape_of(*rows, **options):
    """Each scalar mask is a list of the numbers of its unknowns, with None where it has no tap."""
    places = {(i, k, 0): n for i, row in enumerate(rows) for k, n in enumerate(row) if n is not None}
    return BankShape(places, **options)


def box_around(shape, point, dilation=2):
    """A box for a root that is known in floats. Its directions are the Jacobian's pseudo-inverse."""
    x = [*rationals(list(point)), fmpq(1)]
    equations = [each for part in equations_of(shape, dilation) for each in part]
    jacobian = fmpq_mat(
        [
            [
                sum((c * (x[j] * (i == n) + x[i] * (j == n)) for c, i, j in terms), fmpq())
                for n in range(len(point))
            ]
            for terms in equations
        ]
    )
    directions = (jacobian * jacobian.transpose()).solve(jacobian).tolist()
    centre, *directions = ([(each * 2**60).floor() for each in row] for row in (x[:-1], *directions))
    return Box(shape, centre, directions, 60, 60, 44)


def passes(table, proposal, digits=None):
    try:
        return check(table, proposal, digits).certifies
    except (ProposalError, InputError):  # the second is for a spec or a scaling mask that makes no bank
        return False


def faults(judgement):
    return [(each.filter, each.kind, each.found) for each in judgement.remarks(Fault)]


def warnings(judgement):
    return [each.code for each in judgement.remarks(Caution)]


def doubts(judgement):
    return " | ".join(each.reason for each in judgement.remarks(Doubt))


def statuses(outcomes, *names):
    """Of these properties, in one line."""
    return " ".join(outcomes[name].status.value for name in names)


def blurred(given, radius):
    """The filter with each tap as a formula, whose radius and tolerance are both this."""
    formulas = (
        Formula(Radical(x.value + exactly(radius)), exactly(radius), exactly(radius), False)
        for x in given.taps
    )
    return replace(
        given, taps=tuple(replace(x, formula=y) for x, y in zip(given.taps, formulas, strict=True))
    )
