"""Small files that a reader is easily wrong about. What is due is model-labelled; some name their origins.

Of a case, `exit` has the allowed exit codes, `has` results that must be there, `only` the verdicts that any
may have, `never` a pattern that the output must not match, and `keeps` says that `fix` changes nothing.
"""

import json
import re
from pathlib import Path

import pytest

from support.command import wavecert
from wavecert.oracle import fix

SOURCES = Path(__file__).parents[1] / "samples/sources"
EXPECTED = json.loads((SOURCES / "expected.json").read_text())
OF_FIX = [name for name, case in EXPECTED.items() if case.get("command") == "fix"]


def fits(result, wanted):
    match = result["match"] or {}
    return (
        result["verdict"] in wanted["verdict"]
        and wanted.get("spec") in (None, match.get("spec"), *match.get("aliases", ()))
        and ("tap" not in wanted or [wanted["tap"]] in [fault["index"] for fault in result["faults"]])
    )


@pytest.mark.parametrize("name", [each for each in EXPECTED if each not in OF_FIX])
def test_what_certify_says(name):
    case = EXPECTED[name]
    code, output, _ = wavecert("certify", SOURCES / name, *case.get("options", ()), "--format", "json")
    results = json.loads(output or "{}").get("results", [])
    assert code in case.get("exit", (0, 1))
    assert all(each["verdict"] in case.get("only", [each["verdict"]]) for each in results)
    assert all(any(fits(each, wanted) for each in results) for wanted in case.get("has", ()))
    assert not any(re.search(case.get("never", "(?!)"), str(each["max_error"]).lower()) for each in results)


@pytest.mark.parametrize("name", OF_FIX)
def test_what_fix_writes(name):
    case = EXPECTED[name]
    repair = fix(SOURCES / name, digits=int(case["options"][1]) if "options" in case else None)
    assert int(not repair) in case.get("exit", (0, 1))
    assert not re.search(case.get("never", "(?!)"), repair.text)
    assert not case.get("keeps") or repair.text == (SOURCES / name).read_text()
