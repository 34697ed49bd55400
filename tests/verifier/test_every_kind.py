"""Honest certificates of every kind are confirmed, and no forgery of one is."""

import copy
import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from support.certificates import TABLES, as_certified, built, honest, rechecked, squeezed
from support.multiwavelets import document, lattice_bank, printed
from support.schemas import validate
from wavecert.oracle import build, certify, recheck, verify

# The witnesses of the others take a tenth of a second or more.
SMALL = sorted(TABLES.keys() - {"cho-lai 2", "cho-lai 3", "trivariate", "box, dilation 3", "nine-seven"})
names = st.sampled_from(SMALL)


@pytest.mark.parametrize("name", TABLES)
def test_an_honest_pass_is_confirmed(name):
    (answer,) = verify(json.loads(json.dumps(honest(name)))).results
    assert answer[1:] == ("certified", "confirmed", "")
    validate(honest(name))


def test_the_file_alone_confirms_every_kind(tmp_path):
    results = [honest(name)["results"][0] for name in ("ghm", "pair", "hermite", "cdv")]
    (tmp_path / "all.json").write_text(json.dumps(honest("ghm") | {"results": results}))
    script = shutil.copy(recheck.__file__, tmp_path)
    run = subprocess.run(
        [sys.executable, "-I", "-S", script, tmp_path / "all.json"], capture_output=True, text=True
    )
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "VERIFIED: 4 confirmed")


@settings(max_examples=12)
@given(st.sampled_from([(3, 1), (4, 1), (2, 2)]), st.integers(1, 2), st.integers(0, 999), st.integers(6, 12))
def test_any_lattice_bank_is_confirmed(shape, degree, seed, decimals):
    masks = squeezed(lattice_bank(*shape, degree, seed))
    (answer,) = verify(certify(document(printed(masks, decimals), shape[0]))).results
    assert answer[1:] == ("certified", "confirmed", "")


@pytest.mark.parametrize(
    ("spec", "why"),
    [
        ("daubechies-ideal:order=2", "not replayed"),
        ("interval:base=db2,edge=left,part=preconditioner", "not replayed"),
        ("interval:kind=biorthogonal,base=bior2.2,edge=left,factorisation=svd", "not replayed"),
        ("battle-lemarie1:taps=21", "only stated"),
    ],
)
def test_the_documented_exceptions_are_not_verified(spec, why):
    report = verify(certify(build(spec, digits=12)))
    assert str(report).startswith("NOT VERIFIED: 0 confirmed, 1 not-rechecked")
    assert why in report.results[0].reason


def some_tap(result, data):
    """A filter of the evidence, the number of one of its taps, and the widest tolerance in the table."""
    entry = data.draw(st.sampled_from(result["evidence"]["filters"]))
    rooms = [
        Fraction(x) for each in result["evidence"]["proof"]["placements"] for x in each["tolerances"].split()
    ]
    return entry, data.draw(st.integers(0, len(entry["taps"]) - 1)), max(rooms)


@given(names, st.sampled_from([3, -3, 1000]), st.data())
def test_a_changed_tap_is_never_confirmed(name, units, data):
    def change(result):
        entry, index, room = some_tap(result, data)
        entry["taps"][index] = str(Fraction(entry["taps"][index]) + units * (room or Fraction(1, 10**9)))
        entry.pop("printed", None)
        result.update(max_error="1", correct_digits=0, worst_tap=None)

    assert rechecked(honest(name), change).status == "rejected"


@settings(max_examples=60)
@given(names, st.fractions(0, Fraction(49, 50), max_denominator=100))
def test_a_bound_below_the_distance_is_never_confirmed(name, share):
    error = Fraction(honest(name)["results"][0]["max_error"])
    assume(error)
    answer = rechecked(honest(name), lambda result: result.update(max_error=str(error * share)))
    assert answer[2:] == ("rejected", "a tap is farther from the witness than max_error")


@settings(max_examples=60)
@given(names, st.data())
def test_a_wider_tolerance_is_never_confirmed(name, data):
    def change(result):
        placed = data.draw(st.sampled_from(result["evidence"]["proof"]["placements"]))
        rooms = placed["tolerances"].split()
        index = data.draw(st.integers(0, len(rooms) - 1))
        rooms[index] = str(Fraction(rooms[index]) * 2 or 2)
        placed["tolerances"] = " ".join(rooms)

    assert rechecked(honest(name), change)[2:] == ("rejected", "a tolerance is wider than the digits allow")


FORGED_PLACEMENTS = {
    "moved": lambda placements, one: one.update(shift=[n + 1 for n in one["shift"]]),
    "negated": lambda placements, one: one.update(sign=-one["sign"]),
    "without a sign": lambda placements, one: one.update(sign=0),
    "stretched": lambda placements, one: one.update(direction=2),
    "scaled": lambda placements, one: one.update(scale_squared=str(Fraction(one["scale_squared"]) * 4)),
    "of no row": lambda placements, one: one.update(first=999),
    "left out": lambda placements, one: placements.remove(one),
    "repeated": lambda placements, one: placements.append(one),
}


@given(names, st.sampled_from(sorted(FORGED_PLACEMENTS)), st.data())
def test_a_forged_placement_is_never_confirmed(name, how, data):
    def change(result):
        placements = result["evidence"]["proof"]["placements"]
        FORGED_PLACEMENTS[how](placements, data.draw(st.sampled_from(placements)))

    assert rechecked(honest(name), change).status == "rejected"


def numbers_of_the_witness(proof):
    """Each list of numbers that the exact bank depends on, as its owner and its key."""
    witness = proof.get("witness", {})
    rows = [*proof.get("wavelets", ()), *(row for term in witness.get("terms", ()) for row in term["rows"])]
    lists = [witness.get("constant", ()), *witness.get("spans", ())]
    return [
        *((row, "taps") for row in rows),
        *((each, n) for each in lists for n in range(len(each))),
        *((mask, "cofactor") for mask in proof.get("base", {}).get("masks", ())),
        *[(witness, "centre")] * ("centre" in witness),
    ]


@given(names, st.data())
def test_a_false_witness_is_never_confirmed(name, data):
    def change(result):
        proof = result["evidence"]["proof"]
        places = numbers_of_the_witness(proof)
        # A row that is only orthonormalised against all the others has no say.
        witness = proof.get("witness", {})
        owner, key = data.draw(st.sampled_from(places))
        assume(witness.get("method") != "lattice" or (owner is not witness["constant"] and len(owner) == 1))
        values = [Fraction(x) for x in owner[key].split()]
        largest = max(values, key=abs)
        index = data.draw(st.sampled_from([n for n, x in enumerate(values) if x is not largest] or [0]))
        values[index] += largest or 1
        owner[key] = " ".join(map(str, values))

    assert rechecked(honest(name), change).status == "rejected"


SLIPS = {
    "ghm": ("q1", 12),
    "cardinal:order=3": ("q1", None),
    "box:m1=1,m2=1,m3=1": ("q2", None),
    "hermite:n=2,r=2": ("q1", None),
    "interval-spline:order=2,cells=3": ("q1", None),
    "interval:base=db2,edge=left": ("G1", 12),
    "interval:kind=biorthogonal,base=bior2.2,edge=left": ("dual_G0", None),
}


@pytest.mark.parametrize("spec", SLIPS)
def test_a_wrong_tap_is_confirmed_and_cannot_be_edited_away(spec):
    name, digits = SLIPS[spec]
    table = built(spec, **({"digits": digits} if digits else {}))
    taps = table["filters"][name]["taps"]
    while isinstance(taps[0], list):
        taps = taps[len(taps) // 2]
    index = max(range(len(taps)), key=lambda n: abs(Fraction(taps[n])))
    taps[index] = ("-" + taps[index]).removeprefix("--")
    certificate = certify(table).to_dict()
    assert rechecked(certificate)[1:] == ("faulty", "confirmed", "")
    assert "beyond its tolerance" in rechecked(certificate, as_certified).reason
    edits = {
        "more than 1/1000": lambda result: result.update(verdict="imprecise", faults=[]),
        "proved to be off": lambda result: result.update(verdict="undecided", faults=[]),
        "misquoted": lambda result: result["faults"][0].update(found="7"),
        "not the exact tap": lambda result: result["faults"][0].update(expected="7.001"),
        "said to be proved": lambda result: result["properties"].update(completeness={"status": "proved"}),
    }
    for words, edit in edits.items():
        assert words in rechecked(certificate, edit).reason


@pytest.mark.parametrize("name", ["ghm", "cardinal", "cdv"])
def test_a_fault_among_right_taps_is_not_confirmed(name):
    fault = {"filter": "p", "index": [], "found": "1", "expected": "2"}
    answer = rechecked(honest(name), lambda result: result.update(verdict="faulty", faults=[fault]))
    assert answer[2:] == ("not-rechecked", recheck.RIGHT_TAPS)


def test_a_wrong_name_cannot_be_struck_out():
    table = built("interval:base=db2,edge=left", digits=12) | {"spec": "interval:base=db2,edge=right"}
    certificate = certify(table).to_dict()
    assert [fault["kind"] for fault in certificate["results"][0]["faults"]] == ["name"]
    assert rechecked(certificate, as_certified).status == "not-rechecked"


def places_in(value):
    """Every key of every mapping, and the first item of every list."""
    for key in (
        list(value) if isinstance(value, dict) else range(len(value))[:1] if isinstance(value, list) else ()
    ):
        yield value, key
        yield from places_in(value[key])


@pytest.mark.parametrize("name", ["whole numbers", "three bands", "pair", "two sum rules", "own mask", "cdv"])
def test_junk_anywhere_in_a_proof_never_crashes_or_hides_a_false_bound(name):
    certificate = copy.deepcopy(honest(name))
    certificate["results"][0].update(max_error="-1")
    for owner, key in places_in(certificate["results"][0]["evidence"]["proof"]):
        kept = owner[key]
        for owner[key] in (None, [], 19_999, "9e99999", {"a": 1}, -(10**9)):  # noqa: B020
            assert not verify(certificate)
        owner[key] = kept
