"""Right tables that are printed in unusual ways, and noise that is no slip."""

import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy
import pytest

from support.multiwavelets import document
from support.strangers import lattice
from support.tables import exact, located, named, only, printed
from wavecert.oracle import build

SPECS = ["db3", "db8", "coif2", "sym6"]


def in_a_column(tap, width):
    return f"{tap:.{width - 2 - (tap < 0)}f}"


PRINTERS = {
    "a fixed width": lambda taps: [in_a_column(tap, 12) for tap in taps],
    "singles, shortest": lambda taps: [str(numpy.float32(tap)) for tap in taps],
    "singles, %.9g": lambda taps: [f"{numpy.float32(tap):.9g}" for tap in taps],
    "uneven digits": lambda taps: [f"{tap:.{28 + 2 * (k % 2)}f}" for k, tap in enumerate(taps)],
    "times 32767": lambda taps: [str(round(tap * 32767)) for tap in taps],
    "times 2^23 - 1": lambda taps: [str(round(tap * (2**23 - 1))) for tap in taps],
}


@pytest.mark.parametrize(("spec", "printer"), list(product(SPECS, PRINTERS)))
def test_a_way_of_printing_is_certified_and_hides_no_slip(spec, printer):
    taps = PRINTERS[printer](exact(spec)["rec_lo"])
    result = only(taps)
    assert (result.verdict, result.match.spec, result.warnings) == ("certified", spec, ())
    k = max(range(len(taps)), key=lambda k: abs(Decimal(taps[k])))
    assert taps[k][-3].isdigit()
    taps[k] = taps[k][:-3] + str((int(taps[k][-3]) + 5) % 10) + taps[k][-2:]
    assert only(taps).verdict == "faulty"


@pytest.mark.parametrize("order", [4, 5, 6, 7, 8, 9, 10])
def test_the_noise_of_twelve_digit_symlets_is_no_slip_in_any_scale_or_format(order):
    taps = numpy.array(named(f"sym{order}")["rec_lo"])
    for scale, form in product((1, 0.5**0.5, 2**0.5), (".13f", ".14f", ".15e", ".17g")):
        assert only([f"{tap:{form}}" for tap in taps * scale]).verdict != "faulty", (scale, form)
        short = [f"{round(tap, 12):.16f}" for tap in taps * scale]
        assert only(short).verdict in ("imprecise", "certified"), scale


def test_one_large_error_among_noise_is_a_slip_only_if_it_is_far_ahead():
    def verdict(size):
        noise = [30, -20, 25, size, -40, 35, -30, 20]
        return only(
            [Decimal(x) + n * Decimal("1e-12") for x, n in zip(printed("db4"), noise, strict=True)]
        ).verdict

    assert [verdict(size) for size in (300, 900, 1100)] == ["imprecise", "imprecise", "faulty"]


def test_all_wrong_taps_are_counted_and_none_is_called_a_slip_of_one_digit():
    taps, chance = printed("coif4", 10), random.Random(0)
    for k in range(2, 14):
        taps[k] = f"{float(taps[k]) + chance.uniform(0.5, 1) * 10 ** (-2 - abs(k - 8) / 2):.10f}"
    assert sorted(located(only(taps, spec="coif4"))) == [("filter", k, "wrong-value") for k in range(2, 14)]


@pytest.mark.parametrize(("k", "sign", "order"), list(product(range(4), (1, -1), (1, -1))))
def test_a_wrong_sign_in_a_short_highpass_is_found_where_it_is(k, sign, order):
    low, high = ([sign * tap for tap in named("db2")[role]] for role in ("rec_lo", "rec_hi"))
    high[k] = -high[k]
    filters = dict(list({"h": [sign * tap for tap in low], "g": high}.items())[::order])
    assert located(only(filters)) == [("g", k, "sign")]


@pytest.mark.parametrize(
    ("name", "spec"),
    [("cdf6.2", "bior6.2"), ("cdf4.2", "bior4.2"), ("cdf5.3", "bior5.3"), ("cdf5.3", "bior2.2")],
)
def test_matlab_names_its_pairs_by_orders(name, spec):
    assert only({"name": name} | {role: printed(spec, 14, role) for role in ("dec_lo", "rec_lo")}).passed


def test_a_long_lattice_filter_in_doubles():
    chance = random.Random(1)
    taps = [float(tap) for tap in lattice([chance.uniform(-1, 1) for _ in range(39)], 60)]
    assert (len(taps), only(taps).verdict) == (80, "certified")


def test_splines_in_another_basis_are_no_damaged_copy():
    """With the functions D phi, the masks are D P / D and Q / D."""
    filters, basis = build("bezier:degree=1").to_dict()["filters"], numpy.array([1, 2])
    p, q = (numpy.vectorize(Fraction)(each["taps"]) for each in filters.values())
    masks = [(p * basis[:, None] / basis).astype(str).tolist(), (q / basis).astype(str).tolist()]
    assert only(document(masks, 2)).passed
