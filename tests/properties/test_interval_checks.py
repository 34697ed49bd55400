"""Each check of a bank on an interval, with a broken bank that it must reject."""

from dataclasses import replace

import pytest
from flint import fmpq

from wavecert import properties
from wavecert.properties import Status
from wavecert.reference import InputError, construct
from wavecert.reference.algebra.dense import matrix

SPECS = [
    "interval:base=db2,edge=left",
    "interval:base=db3,edge=right",
    "interval:kind=meyer,base=db3,length=20",
    "interval:kind=biorthogonal,base=bior2.4,edge=left",
    "interval:kind=biorthogonal,base=bior2.2,length=13",
]


def changed(bank, band, change):
    with bank.field.working():
        return replace(bank, **{band: matrix(bank.field, change(getattr(bank, band).tolist()))})


def nudged(rows):
    return [[rows[0][0] + fmpq(1, 10**30), *rows[0][1:]], *rows[1:]]


def rotated(rows):
    first, second = (
        [(a * x + b * y) / 5 for x, y in zip(*rows[:2], strict=True)] for a, b in ((3, 4), (-4, 3))
    )
    return [first, second, *rows[2:]]


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("band", ["scaling", "wavelets"])
@pytest.mark.parametrize("check", [properties.biorthogonality, properties.perfect_reconstruction])
def test_one_wrong_digit_is_refuted(spec, band, check):
    assert check(construct(spec))
    assert check(changed(construct(spec), band, nudged)).status is Status.REFUTED


@pytest.mark.parametrize("spec", SPECS)
def test_orthogonality(spec):
    bank = construct(spec)
    assert (
        bool(properties.orthogonality(bank)) == bool(properties.semi_orthogonality(bank)) == (not bank.dual)
    )
    assert properties.orthogonality(changed(bank, "wavelets", nudged)).status is Status.REFUTED


def test_rows_must_be_orthogonal_to_the_interior_too():
    bank = construct("interval:base=db2,edge=left")
    moved = changed(bank, "neighbours", lambda rows: [row[::-1] for row in rows])
    assert properties.orthogonality(moved).status is Status.REFUTED


@pytest.mark.parametrize("spec", SPECS)
def test_a_missing_wavelet_is_incomplete(spec):
    bank = construct(spec)
    assert properties.completeness(bank)
    assert properties.completeness(changed(bank, "wavelets", lambda rows: rows[1:])).status is Status.REFUTED


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("change", [rotated, lambda rows: [rows[1], rows[0], *rows[2:]]])
def test_mixed_rows_are_not_staggered(spec, change):
    bank = construct(spec)
    assert properties.staggered_support(bank)
    assert properties.staggered_support(changed(bank, "wavelets", change)).status is Status.REFUTED


@pytest.mark.parametrize("spec", SPECS[:3])
def test_an_orthogonal_bank_may_fail_to_reproduce_polynomials(spec):
    bank = construct(spec)
    assert properties.polynomial_reproduction(bank).details == {"order": int(spec.split("db")[1][0])}
    for broken in (
        changed(bank, "scaling", rotated),
        replace(bank, scaling=bank.wavelets, wavelets=bank.scaling),
    ):
        assert properties.orthogonality(broken).status is not Status.REFUTED
        assert not properties.polynomial_reproduction(broken)
    assert properties.polynomial_reproduction(changed(bank, "scaling", rotated)).status is Status.REFUTED


def test_zeros_do_not_pass_for_polynomials():
    bank = construct(SPECS[0])
    known = bank.polynomials
    empty = replace(bank, polynomials=replace(known, fine=known.fine * 0, coarse=known.coarse * 0))
    assert properties.polynomial_reproduction(empty).status is Status.REFUTED


def test_balls_prove_nothing_without_the_witness():
    copy = replace(construct("interval:base=db3,edge=left"))
    checks = (properties.orthogonality, properties.completeness, properties.polynomial_reproduction)
    assert {check(copy).status for check in checks} == {Status.UNDECIDED}


def test_scope():
    assert properties.staggered_support(construct("db2")).status is Status.NOT_APPLICABLE
    assert properties.polynomial_reproduction(construct("db2")).status is Status.NOT_APPLICABLE
    with pytest.raises(InputError, match="one column for each"):
        changed(construct(SPECS[0]), "wavelets", lambda rows: [row[:-1] for row in rows])
