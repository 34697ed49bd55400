import json
from pathlib import Path

import pytest

from support.tables import only

CASES = json.loads((Path(__file__).parents[1] / "samples/field-tables.json").read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_tables_from_other_libraries(case):
    result = only({name: taps.split() for name, taps in case["filters"].items()})
    assert result.verdict == case["verdict"]
    assert (result.match and result.match.spec) == case["spec"]
    if case["max_error"]:
        assert float(result.max_error) == pytest.approx(case["max_error"], rel=0.1, abs=0)
    if case["wrong_tap"] is not None:
        assert result.faults[0].index == (case["wrong_tap"],)
