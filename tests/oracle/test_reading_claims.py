"""A claim reaches its table in every kind of bank and container, or the input is refused."""

import json

import numpy
import pytest
import scipy.io

from support.multiwavelets import GHM_G, GHM_H, document, lattice_bank
from support.tables import named, printed
from wavecert.oracle import InputError, build, fix
from wavecert.oracle.model.table import Claims
from wavecert.oracle.readers import read_sources
from wavecert.reference.catalogue import known_spec

STATED = {
    "orthogonal": True,
    "biorthogonal": False,
    "symmetric": True,
    "vanishing_moments": [9, 7],
    "scaling_moments": 5,
}
DUE = (True, False, True, (9, 7), 5)
LINEAR, BOX = "cardinal:order=2,dilation=2", "box:m1=1,m2=1,m3=1,dilation=2"
EDGES = "interval:kind=cdv,base=db2"
ROWS = {"H": [[0.6, 0.7, -0.4], [-0.8, 0.5, -0.3]], "G": [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]}
THREE_BANDS = numpy.array(lattice_bank(3, 1, 1, 0)).reshape(3, -1).tolist()
DOCUMENTS = ("db3", "bior2.2", LINEAR, BOX, "ghm", "hermite:n=2,r=2", EDGES, "daubechies-ideal:n=2")
SOURCES = {
    **{f"document of {spec}": (lambda spec=spec: build(spec).to_dict(), None) for spec in DOCUMENTS},
    "document of three bands": (lambda: document(THREE_BANDS, 3), None),
    "scalar": (lambda: named("db2"), None),
    "prewavelets": (lambda: build(LINEAR).decimals(), LINEAR),
    "named prewavelets": (lambda: {"name": BOX, **build(BOX).decimals()}, None),
    "matrices": (lambda: {"p": GHM_H.tolist(), "q1": GHM_G.tolist()}, None),
    "claimed matrices": (lambda: {"p": GHM_H.tolist(), "q1": GHM_G.tolist()}, "ghm"),
    "series of matrices": (lambda: {f"H{k}": tap.tolist() for k, tap in enumerate(GHM_H)}, "ghm"),
    "three bands": (lambda: {f"h{k}": taps for k, taps in enumerate(THREE_BANDS)}, None),
    "edge rows": (lambda: {"left": ROWS, "right": ROWS}, None),
    "claimed edge rows": (lambda: ROWS, EDGES),
    "nested banks": (lambda: {"one": named("db2"), "two": named("db3")}, None),
}


def claims_in(source, spec=None):
    tables = read_sources([source], None, known_spec(spec))
    return [tuple(getattr(table.claims, key) for key in STATED) for table in tables]


@pytest.mark.parametrize("kind", SOURCES)
def test_claims_beside_the_filters_arrive(kind, tmp_path):
    make, spec = SOURCES[kind]
    count = len(claims_in(make(), spec))
    (tmp_path / "bank.json").write_text(json.dumps(make() | STATED))
    assert claims_in(make() | STATED, spec) == claims_in(tmp_path / "bank.json", spec) == [DUE] * count != []


@pytest.mark.parametrize("kind", ["scalar", "prewavelets", "matrices", "three bands", "claimed edge rows"])
def test_claims_in_binary_files_arrive(kind, tmp_path):
    make, spec = SOURCES[kind]
    arrays = {key: numpy.array(taps, dtype=float) for key, taps in make().items()} | STATED
    numpy.savez(tmp_path / "bank.npz", **arrays)
    scipy.io.savemat(tmp_path / "bank.mat", arrays)
    assert claims_in(tmp_path / "bank.npz", spec) == claims_in(tmp_path / "bank.mat", spec) == [DUE]


@pytest.mark.parametrize(
    ("source", "spec"),
    [
        ({"rec_lo": {"taps": printed("db2"), **STATED}}, None),
        ({"lowpass": printed("db2"), "properties": STATED}, None),
        ({"bank": {"lowpass": printed("db2"), "name": "db2"}, **STATED}, None),
        ({"p": {"offset": [0], "taps": [0.5, 1, 0.5], **STATED}}, LINEAR),
        ({"left": ROWS | STATED}, None),
        ({"lowpass": printed("db2")} | {key.title().replace("_", " "): x for key, x in STATED.items()}, None),
    ],
)
def test_claims_above_or_below_the_filters_arrive(source, spec):
    assert claims_in(source, spec) == [DUE]


@pytest.mark.parametrize("kind", ["scalar", "document of db3", "named prewavelets", "edge rows"])
@pytest.mark.parametrize("heading", ["// From the paper\n", "# one\n\n# two\n"])
def test_claims_under_a_comment_arrive(kind, heading, tmp_path):
    source = SOURCES[kind][0]() | STATED
    (tmp_path / "bank.json").write_text(heading + json.dumps(source, indent=1))
    assert read_sources([tmp_path / "bank.json"], None, None)[0].filters[0].taps[0].spot.line > 1
    assert claims_in(tmp_path / "bank.json") == claims_in(source)


def test_claims_in_source_code_arrive_from_the_braces_around_the_taps(tmp_path):
    db2, db3 = (", ".join(printed(name)) for name in ("db2", "db3"))
    path = tmp_path / "banks.py"
    path.write_text(
        f"MODES = {{'symmetric': 1}}\nA = {{'lowpass': [{db2}], {repr(STATED)[1:]}\n"
        f"B = {{'lowpass': [{db3}]}}\n"
    )
    assert claims_in(path) == [DUE, (None, None, None, (), None)]
    path.write_text(
        f"const bank = {{\n  lowpass: [{db2}],\n  vanishingMoments: 9,\n  symmetric: null,\n}};\n"
    )
    assert claims_in(path) == [(None, None, None, (9,), None)]
    path.write_text(f"A = {{'lowpass': [{db2}], 'vanishing_moments': n + 1}}\n")
    with pytest.raises(InputError, match="give a whole number"):
        claims_in(path)


def test_a_claim_stays_with_its_own_bank():
    silent = (None, None, None, (), None)
    assert claims_in({"one": named("db2") | STATED, "two": named("db3")}) == [DUE, silent]
    assert claims_in({"left": ROWS, "right": ROWS | STATED}) == [silent, DUE]
    shared = {"vanishing_moments": 2, "one": named("db2"), "two": named("db3") | {"vanishing_moments": 3}}
    assert [each[3] for each in claims_in(shared)] == [(2,), (3,)]


def test_a_name_is_kept_beside_claims_further_in():
    (table,) = read_sources([{"name": "db4", "taps": {"lo": printed("db2"), "symmetric": True}}], None, None)
    assert table.claims == Claims("db4", symmetric=True)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"vanishing_moments": 9, "bank": named("db2") | {"vanishing_moments": 2}}, "claimed twice"),
        (named("db2") | {"vanishing_moments": 9, "vanishingMoments": 2}, "claimed twice"),
        ({"one": named("db2"), "two": named("db3"), "notes": STATED}, "not clear which bank"),
        (build("db2").to_dict() | {"symmetric": "nearly"}, "give true or false"),
        ({"left": ROWS, "scaling_moments": -1}, "give a whole number"),
    ],
)
def test_a_claim_that_cannot_arrive_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        claims_in(source)


def test_fix_keeps_the_claims_of_an_object():
    repair = fix({"lowpass": printed("db2"), "vanishing_moments": 3})
    assert json.loads(repair.text)["vanishing_moments"] == [3]
    assert not repair
