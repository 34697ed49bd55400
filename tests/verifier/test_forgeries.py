"""For every kind, no false witness, forged placement or wrong bound is confirmed."""

from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from support.certificates import (
    AS_CERTIFIED,
    BARE,
    IMPRECISE,
    PASSES,
    WRONG_TAPS,
    as_if,
    claiming,
    edit,
    honest,
    rechecked,
    says,
)
from wavecert.oracle import verify

# These take a tenth of a second or more; and the tolerance of a formula is not rechecked.
LEFT_OUT = {"cho-lai 3", "trivariate", "nine-seven", "formulas", "one formula"}
names = st.sampled_from(sorted(PASSES.keys() - LEFT_OUT))


def with_tolerances(result):
    """The entries of the evidence that state tolerances."""
    evidence = result["evidence"]
    return evidence["proof"]["placements"] if "proof" in evidence else evidence["filters"]


@given(names, st.sampled_from([3, -3, 1000]), st.data())
def test_a_changed_tap_is_never_confirmed(name, units, data):
    def change(result):
        entry = data.draw(st.sampled_from(result["evidence"]["filters"]))
        room = max(Fraction(x) for each in with_tolerances(result) for x in each["tolerances"].split())
        index = data.draw(st.integers(0, len(entry["taps"]) - 1))
        entry["taps"][index] = str(Fraction(entry["taps"][index]) + units * (room or Fraction(1, 10**9)))
        for each in (entry, entry.get("actual", {})):
            each.pop("printed", None)

    assert rechecked(name, change, BARE).status == "rejected"


@given(names | st.sampled_from([*IMPRECISE, *WRONG_TAPS]), st.integers(0, 98))
def test_a_bound_below_the_distance_is_never_confirmed(name, percent):
    error = Fraction(honest(name)["results"][0]["max_error"])
    assume(error)
    answer = rechecked(name, {"max_error": str(error * percent / 100)})
    assert answer[2:] == ("rejected", "a tap is farther from the witness than max_error")


@given(names, st.data())
def test_a_wider_tolerance_is_never_confirmed(name, data):
    def change(result):
        entry = data.draw(st.sampled_from(with_tolerances(result)))
        rooms = list(map(Fraction, entry["tolerances"].split()))
        rooms[data.draw(st.integers(0, len(rooms) - 1))] = 2 * max(rooms) or 2
        entry["tolerances"] = " ".join(map(str, rooms))

    assert rechecked(name, change)[2:] == ("rejected", "a tolerance is wider than the digits allow")


FORGED_PLACEMENTS = {
    "moved": {"shift": lambda x: [n + 1 for n in x], "start": lambda x: x + 1},
    "negated": {"sign": lambda x: -x},
    "without a sign": {"sign": 0},
    "stretched": {"direction": 2},
    "scaled": {"scale_squared": lambda x: str(Fraction(x) * 4)},
    "without a scale": {"scale_squared": "0"},
    "of no row": {"first": 999, "mask": 2},
    "before the first row": {"first": -1, "mask": -1},
}


@settings(max_examples=300)
@given(names, st.sampled_from(sorted(FORGED_PLACEMENTS)), st.data())
def test_a_forged_placement_is_never_confirmed(name, how, data):
    def change(result):
        entry = data.draw(st.sampled_from(with_tolerances(result)))
        placed = entry.get("exact", entry)
        edit(placed, {key: value for key, value in FORGED_PLACEMENTS[how].items() if key in placed})

    assert rechecked(name, change, BARE).status == "rejected"


def numbers_of_the_witness(evidence):
    """Each list of numbers that all of the exact bank depends on, as its owner and its key."""
    proof = evidence.get("proof", {})
    witness = evidence["witness"] or proof.get("witness") or proof.get("base", {})
    rows = [row for key in ("wavelets", "mask") for row in proof.get(key, ())]
    rows += [row for row in proof.get("gram", ()) if " " in row["taps"]]  # its scale is free
    rows += [row for term in witness.get("terms", ()) for row in term["rows"]]
    # Of several rows that are orthonormalised in turn, the last has no say.
    lists = [*witness.get("spans", ()), *[witness.get("constant")] * ("steps" in witness)]
    return [
        *((row, "taps") for row in rows),
        *((each, 0) for each in lists if len(each) == 1 or "steps" in witness),
        *((mask, "cofactor") for mask in witness.get("masks", ())),
        *[(witness, "centre")] * ("centre" in witness),
    ]


@settings(max_examples=300)
@given(names, st.sampled_from([1, -3, 7]), st.data())
def test_a_false_witness_is_never_confirmed(name, factor, data):
    def change(result):
        assume(places := numbers_of_the_witness(result["evidence"]))
        owner, key = data.draw(st.sampled_from(places))
        values = [Fraction(x) for x in owner[key].split()]
        largest = max(values, key=abs)
        index = data.draw(st.sampled_from([n for n, x in enumerate(values) if x is not largest] or [0]))
        values[index] += factor * (largest or 1)
        owner[key] = " ".join(map(str, values))

    assert rechecked(name, change, BARE).status == "rejected"


EDITED_AWAY = {
    "beyond its tolerance": AS_CERTIFIED,
    "more than 1/1000": as_if("imprecise"),
    "proved to be off": as_if("undecided"),
    "misquoted": {"faults.0.found": "7"},
    "not the exact tap": {"faults.0.expected": "7.001"},
    "said to be proved": claiming("biorthogonality"),
}


@pytest.mark.parametrize("words", EDITED_AWAY)
@pytest.mark.parametrize("name", WRONG_TAPS)
def test_a_wrong_tap_cannot_be_edited_away(name, words):
    assert says(rechecked(name, EDITED_AWAY[words]), words)


def places_in(value):
    """Every key of every mapping, and the first item of every list."""
    keys = list(value) if isinstance(value, dict) else [0] if isinstance(value, list) and value else []
    for key in keys:
        yield value, key
        yield from places_in(value[key])


@pytest.mark.parametrize(
    "name", ["coif1", "whole numbers", "three bands", "pair", "cardinal", "cdv, one row"]
)
def test_junk_anywhere_in_a_proof_never_crashes_or_hides_a_false_bound(name):
    certificate = honest(name)
    certificate["results"][0].update(max_error="-1")
    for owner, key in places_in(certificate["results"][0]["evidence"]):
        kept = owner[key]
        for owner[key] in (None, [], 19_999, "9e99999", {"a": 1}, -(10**9)):
            assert not verify(certificate)
        owner[key] = kept
