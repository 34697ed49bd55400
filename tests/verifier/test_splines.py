"""The verifier computes masks and inner products by routes of its own. They must be the catalogue's."""

import pytest

from wavecert.oracle import recheck
from wavecert.reference.algebra.balls import fraction
from wavecert.reference.catalogue import construction_of, parse_spec
from wavecert.reference.multiwavelets.hermite import hermite_symbols
from wavecert.reference.nullspace.from_specs import relation_of


def space(spec):
    return recheck.Prewavelets({"bits": 64, "dilation": spec.get("dilation", 2), "wavelets": []}, str(spec))


def rows_of(symbol):
    return [
        {(*k, j): fraction(x) for j, y in enumerate(row) for k, x in y.terms.items()} for row in symbol.rows
    ]


def unscaled(rows):
    unit = recheck.ONE / rows[0][min(rows[0])]
    return [{place: unit * x for place, x in row.items()} for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "cardinal:order=1",
            "cardinal:order=4,dilation=3",
            "cardinal:order=3,samples=2",
            "cardinal:order=12",
        ),
        *("box:m1=1,m2=1", "box:m1=1,m2=1,m3=2", "box:m1=2,m2=1,m4=1", "box:m1=0,m2=1,m3=2,dilation=3"),
        *("box:m1=1,m2=0,m4=2,samples=3", "box:m1=1,m2=2,m3=1,samples=2", "box:m1=1,m2=1,m4=1,samples=3"),
        *("trivariate-box:m1=1,m2=1,m3=1,m4=1", "trivariate-box:m1=0,m2=2,m3=1,m4=1"),
        *("bezier:degree=0", "bezier:degree=2", "bezier:degree=3,dilation=3,samples=5"),
        *(
            "hermite:n=1,r=1",
            "hermite:n=2,r=1",
            "hermite:n=3,r=2",
            "hermite:n=3,r=3",
            "hermite:n=4,r=3,dilation=3",
        ),
    ],
)
def test_the_mask_and_the_gram_symbol_follow_from_the_spec(text):
    spec = parse_spec(text)
    if spec.name == "hermite":
        mask, gram = hermite_symbols(spec.get("n"), spec.get("r"), spec.get("dilation", 2))
    else:
        mask, gram = relation_of(spec).mask, relation_of(spec).gram
    assert space(spec).lowpass == rows_of(mask)
    assert unscaled(space(spec).gram) == unscaled(rows_of(gram))


@pytest.mark.parametrize("options", ["order=3,cells=4", "order=1,cells=1,dilation=3", "order=5,cells=2"])
def test_so_do_those_on_an_interval(options):
    spec = parse_spec(f"interval-spline:{options}")
    bank = construction_of(spec, 0)
    scaling, gram = (
        [{(j,): fraction(x) for j, x in enumerate(row) if x} for row in each.tolist()]
        for each in (bank.scaling, bank.gram)
    )
    assert [{k[:1]: x for k, x in row.items()} for row in space(spec).lowpass] == scaling
    assert unscaled(space(spec).gram) == unscaled(gram)
