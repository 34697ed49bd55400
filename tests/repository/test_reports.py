"""The report on a repository, SARIF, annotations and the list of tables."""

import json
import os
import re
import sys
from pathlib import Path
from urllib.parse import unquote

import jsonschema
import pytest

from support.command import wavecert
from support.repositories import DB4, RIGHT_TAP, SYM5, TYPO, git, in_c, in_python, needs_git, write
from support.schemas import errors_in
from wavecert.oracle import build, certify, tables

SARIF_SCHEMA = Path(sys.prefix) / "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"
SAMPLE = Path(__file__).parents[1] / "samples/tables-v1.json"
ODD_NAME = "z, 100%: é.c"


def text_at(path, line, column, end):
    return Path(path).read_text("utf-8-sig").splitlines()[line - 1][column - 1 : end - 1]


@pytest.fixture
def mixed():
    write(
        {f"a{i}.c": in_c(SYM5) for i in range(8)}
        | {"right.c": in_c(DB4), "b.c": in_c(DB4).replace(",", "", 1)}
    )
    write(
        {
            "src/x.py": "# one\n\n" + in_python(TYPO, "mine"),
            ODD_NAME: "\ufeff/* é€😀 */\t" + in_c(TYPO).replace("\n", "\r\n"),
        }
    )


@pytest.mark.usefixtures("mixed")
def test_faults_lead_copies_are_grouped_and_imprecision_is_summed_up():
    lines = wavecert("certify", ".")[1].splitlines()
    fault = f"mine[2] is {TYPO[2]}, and should be {RIGHT_TAP} (transposed-digits, in db4)"
    assert lines[0] == f"src/x.py:3:37: faulty: {fault}"
    assert lines[1] == f"  {ODD_NAME}:1:66: the same, in t"
    assert re.match(r"b.c:1:\d+: unreadable: t: a comma is missing", lines[3])
    assert sum("sym5" in line for line in lines) == 5
    assert (
        lines[-1]
        == "NOT PASSED: 11 tables in 11 files: 2 faulty, 8 imprecise, 1 certified; 1 unreadable table"
    )
    assert "    at        src/x.py:3:37\n" in wavecert("certify", "src/x.py")[1]


def test_the_place_of_a_matrix_tap_and_of_a_missing_one():
    matrices = json.dumps(build("ghm", digits=10).to_dict()["filters"]["p"]["taps"]).replace('"', "")
    wrong = matrices.replace("0.6363961031", "0.6363691031", 1).replace("]], ", "]],\n")
    write(
        {
            "a.py": f"# wavelet\nH = {wrong}",
            "b.py": f"# wavelet\n\n\nH = {wrong}",
            "c.txt": "\n".join(DB4[:4] + DB4[5:]),
        }
    )
    places = [(each.source.path, each.faults[0].line, each.faults[0].column) for each in certify(".").results]
    assert [text_at(*each, each[2] + 12) for each in places] == ["0.6363691031", "0.6363691031", DB4[5]]


@pytest.mark.usefixtures("mixed")
def test_sarif_points_at_the_tap():
    (run,) = json.loads(certify(".").render("sarif"))["runs"]
    assert [each["ruleId"] for each in run["results"]] == ["faulty"] * 2 + ["unreadable"] + ["imprecise"] * 8
    assert all(run["tool"]["driver"]["rules"][x["ruleIndex"]]["id"] == x["ruleId"] for x in run["results"])
    for result in run["results"][:2]:
        place = result["locations"][0]["physicalLocation"]
        uri, region = place["artifactLocation"]["uri"], place["region"]
        assert re.fullmatch(r"[\w%./]+", uri, re.ASCII)
        assert (
            text_at(unquote(uri), region["startLine"], region["startColumn"], region["endColumn"]) == TYPO[2]
        )
        assert (result["level"], RIGHT_TAP in result["message"]["text"]) == ("error", True)


@pytest.mark.skipif(
    not SARIF_SCHEMA.exists(), reason="the npm package @microsoft/jest-sarif is not installed"
)
@pytest.mark.usefixtures("mixed")
def test_sarif_fits_its_schema():
    write({"c.c": "// wavecert: ignor", "logo.png": b"\0\0\0"})
    certify(".", baseline="b.json", update_baseline=True)
    os.remove("right.c")
    runs = [certify("."), certify(".", baseline="b.json"), certify(TYPO), certify("logo.png", discover=True)]
    validator = jsonschema.Draft7Validator(json.loads(SARIF_SCHEMA.read_text("utf-8-sig")))
    documents = [json.loads(each.render("sarif")) for each in runs]
    assert [error.message for each in documents for error in validator.iter_errors(each)] == []
    documents[0]["runs"][0]["results"][0]["level"] = "fatal"
    assert not validator.is_valid(documents[0])


def test_names_stay_text():
    write(
        {"a.json": json.dumps({"h{2}\n::error::[x](y)": list(map(float, TYPO))}), "::warning::x": b"\0\0\0"}
    )
    certificate = certify(".")
    (result,) = json.loads(certificate.render("sarif"))["runs"][0]["results"]
    assert ("{{2}}" in result["message"]["text"], "](" in result["message"]["text"]) == (True, False)
    assert sum(line.lstrip().startswith("::") for line in certificate.render("github").splitlines()) == 1


@needs_git
@pytest.mark.usefixtures("mixed")
def test_annotations_have_paths_from_the_top_of_the_repository(monkeypatch):
    lines = wavecert("certify", ".", "--format", "github", "--fail-on", "faulty")[1].splitlines()
    assert lines[1].startswith("::error file=z%2C 100%25%3A é.c,line=1,endLine=1,col=66,endColumn=78,title=")
    assert [line.split()[0] for line in lines if line.startswith("::")] == ["::error"] * 3 + ["::notice"] * 8
    git("init")
    monkeypatch.chdir("src")
    assert certify(".").render("github").startswith("::error file=src/x.py,line=3,")


@pytest.mark.usefixtures("mixed")
def test_what_a_baseline_knows_is_no_annotation():
    certify(".", baseline="b.json", update_baseline=True)
    write({"new.c": in_c(TYPO, "other")})
    commands = re.findall(r"(?m)^::(\w+) file=([^,]+)", certify(".", baseline="b.json").render("github"))
    assert set(commands) == {("error", "new.c")}


def test_tables_shows_what_is_read_and_judges_nothing():
    write({"a.c": "int sizes[] = {3, 4, 5};\n// wavecert: as=db4 digits=8\n" + in_c(TYPO, "dec_lo")})
    write({"b.py": "# wavecert: ignore\n" + in_python(DB4)})
    code, output, _ = wavecert("tables", ".")
    assert (code, "faulty" in output) == (0, False)
    assert output.startswith(
        "a.c:3: dec_lo, as=db4, digits=8\n  dec_lo at 3:33: analysis lowpass, 8 taps: 0.2303778133, "
    )
    assert ("a.c:1: sizes: passed over" in output, "b.py:2: t: ignored" in output) == (True, True)
    document, stored = tables(".").to_dict(), json.loads(SAMPLE.read_text())
    assert (errors_in(document), errors_in(stored)) == ([], [])
    assert document["tables"][0]["filters"][0]["taps"] == stored["tables"][0]["filters"][0]["taps"] == TYPO
