"""The audit of Chyzak et al. (1999) against an independent recomputation."""

import json
from pathlib import Path

from wavecert.oracle import audit
from wavecert.oracle.readers.printed_entries import parse_entry
from wavecert.properties.published import chyzak, stored_table

WRONG = json.loads((Path(__file__).parents[1] / "samples" / "chyzak-errors.json").read_text())


def test_eleven_tables_are_reproduced_and_two_differ():
    results = audit(*chyzak.RECIPES).to_dict()["results"]
    assert len(results) == 13
    assert {each["id"] for each in results if each["verdict"] == "differs"} == set(WRONG)
    for result in results:
        expected = WRONG.get(result["id"], {})
        assert [fault["label"] for fault in result["faults"]] == list(expected)
        for fault in result["faults"]:
            assert parse_entry(fault["expected"]).number == parse_entry(expected[fault["label"]]).number


def audited(table, tmp_path):
    (path := tmp_path / "copy.json").write_text(json.dumps(table))
    return audit(str(path)).to_dict()["results"][0]


def test_corrected_copies_are_reproduced(tmp_path):
    for name, corrections in WRONG.items():
        table = stored_table(name)
        table["printed"] |= corrections
        assert audited(table, tmp_path)["verdict"] == "reproduced"
        relabelled = json.dumps(table).replace("H[1,4]#1", "H[1,3]").replace("H[1,4]#2", "H[1,4]")
        assert audited(json.loads(relabelled), tmp_path)["verdict"] == "reproduced"


def test_a_changed_entry_is_found_in_every_table(tmp_path):
    for name in sorted(set(chyzak.RECIPES) - set(WRONG)):
        table = stored_table(name)
        label = list(table["printed"])[-1]
        table["printed"][label] += "+1"
        assert [fault["label"] for fault in audited(table, tmp_path)["faults"]] == [label]
