"""JSON and arrays as pandas, R's jsonlite and numpy save them. The taps are PyWavelets'."""

import io
import json

import numpy
import pytest

from support.tables import located, named, only
from support.writers import file
from wavecert.oracle import InputError, certify, fix
from wavecert.oracle.model.table import Claims
from wavecert.oracle.readers import read_file

LO, HI = ([round(tap, 8) for tap in named("db2")[role]] for role in ("rec_lo", "rec_hi"))
WRONG = [*LO[:2], 0.22441387, LO[3]]
OTHER = named("db3")["rec_lo"]


def keyed(form, taps, start=0):
    return {form.format(k): tap for k, tap in enumerate(taps, start)}


SHAPES = {
    "h0": lambda taps: keyed("h{}", taps),
    "from 1": lambda taps: keyed("{}", taps, 1),
    "from -1": lambda taps: keyed("c[{}]", taps, -1),
    "out of order": lambda taps: dict(reversed(keyed("{}", taps).items())),
    "nested": lambda taps: {"a": {"b": keyed("tap_{}", taps)}},
    "under a band": lambda taps: {"rec_lo": keyed("h{}", taps), "rec_hi": keyed("g{}", HI)},
    "two series": lambda taps: keyed("h{}", taps) | keyed("g{}", HI),
    "with metadata": lambda taps: {"name": "db2", "length": 4, **keyed("h({})", taps)},
    "boxed": lambda taps: keyed("h{}", [[tap] for tap in taps]),
    "strings": lambda taps: keyed("h{}", map(str, taps)),
    "a record": lambda taps: [keyed("h{}", taps)],
    "a record a tap": lambda taps: [{"k": k, "value": tap} for k, tap in enumerate(taps)],
    "records of pandas": lambda taps: [{"0": a, "1": b} for a, b in zip(taps, HI, strict=True)],
    "columns of pandas": lambda taps: {"0": keyed("{}", taps), "1": keyed("{}", HI)},
    "split by pandas": lambda taps: {
        "columns": ["rec_lo", "rec_hi"],
        "index": [0, 1, 2, 3],
        "data": [list(row) for row in zip(taps, HI, strict=True)],
    },
}


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize(
    "wrap", [lambda x: x, lambda x: {"right": OTHER, "mine": x}], ids=["alone", "beside"]
)
def test_numbered_taps_are_judged(kind, wrap):
    right, wrong = (json.dumps(wrap(SHAPES[kind](taps))) for taps in (LO, WRONG))
    assert certify(file(right))
    for source in (file(wrong), json.loads(wrong)):
        assert [fault.index for each in certify(source).results for fault in each.faults] == [(2,)]
    assert fix(file(wrong)).text == right


def test_the_keys_give_the_taps_their_place():
    (table,) = read_file(file(json.dumps({"lo": keyed("{}", LO, -1), "hi": keyed("g{}", HI, 1)})))
    assert [each.offset for each in table.filters] == [-1, 1]


@pytest.mark.parametrize(
    "mine",
    [
        dict(zip("abcd", WRONG, strict=True)),
        keyed("h{}", [*LO[:3], None]),
        keyed("h{}", [*LO[:3], "O.129"]),
        keyed("h{}", LO) | {"h_1": 0.5},
    ],
)
def test_single_numbers_that_may_be_taps_do_not_pass(mine):
    assert not certify(file(json.dumps({"right": OTHER, "mine": mine})))


@pytest.mark.parametrize(
    "other",
    [{"mean": 0.55001, "peak": 1.08783}, {"level1": 64, "level2": 32}, {"1992": 3, "2001": 4}, {"tol": 1e-9}],
)
def test_settings_are_no_taps(other):
    assert certify({"right": OTHER, "other": other})


def test_boxed_claims_arrive():
    boxed = {
        "name": ["db2"],
        "orthogonal": [True],
        "biorthogonal": {},
        "symmetric": [False],
        "vanishing_moments": [2],
        "scaling_moments": [1],
        "dilation": [2],
        "filter": ["d4"],
        "taps": [4],
        "rec_lo": LO,
    }
    for source in (boxed, {"bank": boxed}, [boxed]):
        (table,) = read_file(file(json.dumps(source)))
        assert table.claims == Claims("db2", True, None, False, (2,), 1)


@pytest.mark.parametrize("key", ["name", "Name"])
@pytest.mark.parametrize("name", [["db3"], ["db3"] * 4, numpy.array(["db3"])], ids=str)
def test_a_boxed_name_is_a_claim(key, name):
    assert located(only({key: name, "rec_lo": LO}))[0][-1] == "name"


def test_several_names_are_refused():
    with pytest.raises(InputError, match="name has 2 values"):
        certify({"name": ["db3", "db2"], "taps": [LO, OTHER]})


@pytest.mark.parametrize(
    "shape",
    [
        lambda rows: rows[0],
        lambda rows: rows,
        lambda rows: rows.T,
        lambda rows: {"lo": rows[0], "hi": rows[1]},
        lambda rows: {"mine": rows[0]},
        lambda rows: list(rows[0]),
        lambda rows: {"mine": keyed("h{}", rows[0])},
    ],
)
def test_a_masked_tap_is_named(shape):
    assert certify(shape(numpy.ma.array([LO, HI], mask=False)))
    try:
        reasons = [
            x.reason for x in certify(shape(numpy.ma.masked_equal([LO, HI], LO[2]))).skipped if x.damaged
        ]
    except InputError as error:
        reasons = [str(error)]
    assert [("tap" in each, "'masked'" in each) for each in reasons] == [(True, True)]


def npy(*arrays):
    out = io.BytesIO()
    for array in arrays:
        numpy.save(out, array)
    return out.getvalue()


def test_every_array_of_a_npy_file_is_judged():
    assert [each.match.spec for each in certify(file(npy(LO, 4, OTHER))).results] == ["db2", "db3"]
    assert not certify(file(npy(OTHER, WRONG)))


@pytest.mark.parametrize("rest", [b"\n", bytes(32), npy(LO)[:-5], npy(numpy.array([0.5, None]))], ids=len)
def test_other_bytes_after_an_array_are_damage(rest):
    certificate = certify(file(npy(LO) + rest))
    assert [each.verdict for each in certificate.results] == ["certified"]
    assert [each.damaged for each in certificate.skipped] == [True]
