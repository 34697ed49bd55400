"""Tables with the numbers of real libraries. The answers are model-labelled, and name their origins."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from wavecert.oracle import certify

FIELD = Path(__file__).parents[1] / "samples/field"
EXPECTED = json.loads((FIELD / "expected.json").read_text())
KINDS = {
    "digit doubled": "doubled-digit",
    "one wrong digit": "wrong-digit",
    "typo, then renormalised": "wrong-digit",
    "digit dropped": "dropped-digit",
    "digits transposed": "transposed-digits",
    "sign flipped": "sign",
    "highpass in place of lowpass": "role",
    "filters misaligned": "sign",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_table_from_another_library(name, tmp_path):
    expected = EXPECTED[name]
    neutral = tmp_path / f"table{Path(name).suffix}"
    neutral.write_bytes((FIELD / "cases" / name).read_bytes())
    results = certify(neutral).results
    assert len(results) == 1
    assert ("tree_delay" in results[0].properties) == ("trees a and b" in expected["is"])
    for result in results:
        assert result.verdict in expected["verdict"]
        assert result.passed == (result.verdict == "certified")
        assert bool(result.faults) == (result.verdict == "faulty")
        if expected["spec"]:
            assert expected["spec"] in (result.match.spec, *result.match.aliases)
        fault = expected["fault"] or {}
        # The error of a mislabelled highpass is that of its taps, which are right.
        if expected["max_error"] is not None and KINDS.get(fault.get("kind")) != "role":
            assert float(result.max_error) == pytest.approx(expected["max_error"], rel=0.1, abs=0)
        if fault.get("kind") in KINDS:
            assert {each.kind for each in result.faults} == {KINDS[fault["kind"]]}
        if expected["must_locate"]:
            found = {each.index[0]: each for each in result.faults}
            assert set(found) == {fault["tap"], *fault.get("also_taps", ())}
            right = Decimal(fault["right"])
            assert abs(Decimal(found[fault["tap"]].expected) - right) <= Decimal(1).scaleb(
                right.as_tuple().exponent
            )
