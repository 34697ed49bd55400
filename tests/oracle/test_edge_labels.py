"""Edge rows that are each right, in a table that is wrong as a whole."""

import pytest

from support.tables import printed
from wavecert.oracle import build, certify

DB2 = "interval:kind=cdv,base=db2,edge=left"
CDF = "interval:kind=biorthogonal,base=bior2.2,edge=left"


def rows(spec):
    """By their names, with the zeros before them."""
    filters = build(spec, digits=12).to_dict()["filters"]
    return {name: ["0"] * each["offset"][0] + each["taps"] for name, each in filters.items()}


def bands(spec):
    found = {}
    for name, taps in rows(spec).items():
        found.setdefault(name.rstrip("0123456789"), []).append(taps)
    return found


def times(matrix, factor):
    return [[f"{factor * float(tap):.10e}" for tap in row] for row in matrix]


def test_the_edge_is_a_claim():
    right = bands(DB2.replace("left", "right"))
    assert certify({"right": right}, spec="interval:kind=cdv,base=db2")
    assert not certify({"left": right}, spec="interval:kind=cdv,base=db2")
    assert not certify(right, spec=DB2)


def test_the_interior_filter_must_be_the_base():
    assert certify({"left": bands(DB2), "interior": printed("db2")}, spec=DB2)
    assert not certify({"left": bands(DB2), "interior": printed("db3")}, spec=DB2)


@pytest.mark.parametrize(
    ("spec", "may_be_left_out"),
    [
        ("interval:kind=cdv,base=db3,edge=left", False),
        ("interval:kind=meyer,base=db3,edge=left", True),
        ("interval:kind=meyer,base=db2,length=12", False),
    ],
)
def test_only_an_interior_row_may_be_left_out(spec, may_be_left_out):
    table = bands(spec)
    assert certify(table, spec=spec)
    assert bool(certify(table | {"G": table["G"][:-1]}, spec=spec)) == may_be_left_out


def test_only_a_row_alone_needs_no_others():
    named = rows(DB2)
    assert certify(named["H0"], spec=DB2)
    assert not certify({name: named[name] for name in ("H0", "H1", "G0")}, spec=DB2)
    assert not certify({"H": [named["H0"]]}, spec=DB2)


def test_the_numbers_of_rows_are_claims():
    named = rows(DB2)
    assert certify(dict(reversed(named.items())), spec=DB2)
    assert not certify({"H1": named["H0"], "H0": named["H1"], "G0": named["G0"], "G1": named["G1"]}, spec=DB2)


@pytest.mark.parametrize(
    ("order", "is_right"),
    [
        (["dual_H", "dual_G", "H", "G"], True),
        (["dual_H", "G", "H", "dual_G"], False),
        (["G", "H", "dual_G", "dual_H"], False),
        (["dual_G", "dual_H", "G", "H"], False),
    ],
)
@pytest.mark.parametrize("spec", [CDF, CDF.replace("2.2", "2.4")])
def test_the_sides_may_only_be_exchanged_throughout(spec, order, is_right):
    table = bands(spec)
    given = {label: table[band] for label, band in zip(["H", "G", "dual_H", "dual_G"], order, strict=True)}
    assert bool(certify(given, spec=spec)) == is_right


@pytest.mark.parametrize(("synthesis", "analysis"), [(1, 2**0.5), (2**0.5, 1), (2**0.5, 2**0.5), (1, 2)])
def test_the_gain_of_both_sides_is_a_power_of_two(synthesis, analysis):
    table = {name: times(x, analysis if "dual" in name else synthesis) for name, x in bands(CDF).items()}
    assert bool(certify(table, spec=CDF)) == (synthesis * analysis > 1.5)


def test_no_function_of_a_whole_interval_changes_its_sign():
    spec = "interval:base=db2,length=16"
    flipped = {
        name: [[f"{(-1 if j == 0 else 1) * float(x):.10e}" for j, x in enumerate(row)] for row in matrix]
        for name, matrix in bands(spec).items()
    }
    assert not certify(flipped, spec=spec)
    flipped["H"][:1] = times(flipped["H"][:1], -1)  # as at one edge, where row and column go together
    assert not certify(flipped, spec=spec)


def test_a_preconditioner_has_one_sign():
    spec = "interval:base=db2,part=preconditioner"
    for sign in (1, -1):
        table = {name: times([taps], sign)[0] for name, taps in rows(spec).items()}
        assert bool(certify(table, spec=spec)) == (sign > 0)
