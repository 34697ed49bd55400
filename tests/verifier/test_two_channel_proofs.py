import ast
import copy
import hashlib
import json
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy
import pytest
from hypothesis import given, settings

from support.strangers import lattice, lifted
from support.tables import named, printed, specs, styles
from wavecert.oracle import InputError, build, certify, recheck, verify


def mistyped(spec, index, by):
    taps = printed(spec)
    return [*taps[:index], str(Decimal(taps[index]) + Decimal(by)), *taps[index + 1 :]]


TABLES = {
    "db4": lambda: named("db4"),
    "coif2": lambda: printed("coif2"),
    "bior2.2": lambda: named("bior2.2"),
    "bior4.4": lambda: {role: printed("bior4.4", role=role) for role in ("rec_lo", "dec_lo")},
    "haar's side": lambda: {"name": "bior1.5", "dec_hi": ["-0.7071", "0.7071"]},
    "sym5": lambda: named("sym5"),
    "single": lambda: numpy.array(named("db3")["rec_lo"], dtype="float32"),
    "lattice": lambda: lattice([0.3, 0.9, -0.4], 12),
    "lifted": lambda: lifted([Fraction(1, 3), Fraction(2, 3)], [Fraction(1, 5), Fraction(4, 5)]),
    "typo": lambda: mistyped("db4", 2, "1e-7"),
    "gross": lambda: mistyped("db4", 2, "0.1"),
    "misaligned": lambda: named("db2") | {"rec_hi": [0, 0, *named("db2")["rec_hi"]]},
    "negated": lambda: named("db2") | {"rec_hi": [-x for x in named("db2")["rec_hi"]]},
    "stranger": lambda: {"dec_lo": named("bior3.7")["dec_lo"], "dec_hi": named("bior3.1")["rec_hi"]},
    "arbitrary": lambda: [0.31415, 0.92653, 0.58979, 0.32384, 0.62643],
    "coarse": lambda: ["0.48", "0.84", "0.22", "-0.13"],
    "scaled": lambda: ["0.7017", "0.7017"],
    "inexact": lambda: ["-0.1250", "0.2500", "0.7501", "0.2500", "-0.1250"],
}


@cache
def _honest(name):
    return certify(TABLES[name]() if name in TABLES else named(name)).to_dict()


def forged(name, change):
    """What is said of a certificate that was changed by someone who keeps its bookkeeping right."""
    document = copy.deepcopy(_honest(name))
    (result,) = document["results"]
    change(result)
    filters = json.dumps(result["evidence"]["filters"], sort_keys=True)
    result["evidence"]["sha256"] = hashlib.sha256(filters.encode()).hexdigest()
    document["passed"] = result["passed"] = result["verdict"] == "certified"
    report = verify(document)
    assert not report
    return report.results[0].reason


@pytest.fixture(scope="module")
def pywavelets(tmp_path_factory):
    path = tmp_path_factory.mktemp("certificate") / "pywt.json"
    path.write_text(certify(library="pywt").render("json"))
    return path


def test_all_of_pywavelets_is_confirmed_by_the_file_alone(pywavelets):
    script = shutil.copy(recheck.__file__, pywavelets.parent)
    run = subprocess.run([sys.executable, "-I", "-S", script, pywavelets], capture_output=True, text=True)
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "VERIFIED: 105 confirmed, 1 not-rechecked")
    assert "'dmey' (imprecise): not-rechecked" in run.stdout
    assert "names" in run.stdout


def test_the_file_imports_only_the_standard_library():
    with open(recheck.__file__, encoding="utf-8") as file:
        nodes = list(ast.walk(ast.parse(file.read())))
    names = {x.module for x in nodes if isinstance(x, ast.ImportFrom)}
    names |= {alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names}
    assert {name.partition(".")[0] for name in names} <= sys.stdlib_module_names


@pytest.mark.parametrize("name", TABLES)
def test_an_honest_certificate_is_confirmed_whatever_its_verdict(name):
    assert [(x.status, x.reason) for x in verify(_honest(name)).results] == [("confirmed", "")]


@settings(max_examples=60)
@given(specs, styles)
def test_any_convention_is_confirmed(spec, style):
    report = verify(certify(style.source(style.write(spec))))
    assert {(x.status, x.reason) for x in report.results} == {("confirmed", "")}


def test_an_error_that_is_a_short_decimal_leaves_room_for_the_box():
    assert verify(certify({"rec_lo": ["0", "1", "1"], "dec_lo": ["1.8", "-1.8", "-0.8", "2.801", "0"]}))


def test_the_tolerance_of_digits_is_rechecked():
    document = certify(named("sym20"), digits=10).to_dict()
    assert verify(document)
    assert not verify(document | {"digits": 11})


def test_any_change_of_a_tap_is_rejected():
    document = copy.deepcopy(_honest("db4"))
    document["results"][0]["evidence"]["filters"][0]["taps"][3] += "1"
    assert "not those that were judged" in str(verify(document))


@pytest.mark.parametrize("name", ["coif2", "bior4.4", "lattice"])
def test_a_changed_tap_fails_the_proof_too(name):
    def change(result):
        entry = result["evidence"]["filters"][0]
        entry.pop("printed", None)
        entry["taps"][2] = str(Decimal(entry["taps"][2]) + Decimal("3e-12"))

    assert "farther from the witness" in forged(name, change)


@pytest.mark.parametrize(
    ("name", "verdict", "reason"),
    [
        ("sym5", "certified", "beyond its tolerance"),
        ("dmey", "certified", "beyond its tolerance"),
        ("typo", "certified", "beyond its tolerance"),
        ("inexact", "certified", "beyond its tolerance"),
        ("typo", "imprecise", "stand far out"),
        ("typo", "undecided", "proved to be off"),
        ("gross", "imprecise", "more than 1/1000"),
        ("misaligned", "certified", "do not fit together"),
        ("negated", "certified", "do not fit together"),
        ("coarse", "certified", "tolerance above"),
        ("arbitrary", "certified", "no witness"),
        ("arbitrary", "imprecise", "no witness"),
    ],
)
def test_a_better_verdict_is_rejected(name, verdict, reason):
    assert reason in forged(name, lambda result: result.update(verdict=verdict, faults=[]))


def test_a_fault_that_is_none_is_rejected():
    tap = repr(named("db4")["rec_lo"][1])
    fault = {"filter": "rec_lo", "index": [1], "found": tap, "expected": tap}
    assert "within its tolerance" in forged("db4", lambda x: x.update(verdict="faulty", faults=[fault]))


@pytest.mark.parametrize("name", ["db4", "bior2.2", "sym5", "typo", "lattice", "dmey"])
def test_a_bound_below_the_distance_is_rejected(name):
    def change(result):
        result["max_error"] = f"{float(result['max_error']) * 0.98:.5e}"

    assert "farther from the witness" in forged(name, change)


@pytest.mark.parametrize("name", ["sym5", "typo", "inexact"])
def test_a_wider_tolerance_is_rejected(name):
    def change(result):
        result.update(verdict="certified", faults=[])
        for entry in result["evidence"]["filters"]:
            entry["tolerances"] = " ".join([result["max_error"]] * len(entry["tolerances"].split()))

    assert "wider than the digits" in forged(name, change)


def _renamed(result):
    result["evidence"]["filters"][0]["name"] = result["worst_tap"]["filter"] = "dec_hi"


@pytest.mark.parametrize(
    ("name", "change", "reason"),
    [
        ("typo", lambda x: x["faults"][0].update(index=[3]), "misquoted"),
        ("typo", lambda x: x["faults"][0].update(found="0.63"), "misquoted"),
        ("typo", lambda x: x["faults"][0].update(expected="0.630880767931"), "not the exact tap"),
        ("sym5", lambda x: x["worst_tap"].update(expected="0.5"), "not the exact tap"),
        ("sym5", lambda x: x.update(correct_digits=14), "correct_digits"),
        ("db4", lambda x: x.update(verdict="imprecise"), "no tap is off"),
        ("scaled", lambda x: x.update(verdict="imprecise", faults=[]), "more than 1/1000"),
        ("coif2", lambda x: x["evidence"]["filters"][0].update(tolerances="0 " * 12), "narrower"),
        ("typo", lambda x: x["evidence"]["filters"][0].update(printed=printed("db4")), "that was printed"),
        ("coif2", _renamed, "another's role"),
    ],
)
def test_a_false_statement_about_the_taps_is_rejected(name, change, reason):
    assert reason in forged(name, change)


FIELD_CASES = sorted((Path(__file__).parents[1] / "samples/field/cases").iterdir())


@pytest.mark.parametrize("path", FIELD_CASES, ids=lambda path: path.name)
def test_no_real_table_is_rejected(path):
    statuses = {result.status for result in verify(certify(path)).results}
    is_out_of_scope = any(name in path.name for name in ("batt", "mey", "ghm"))
    assert statuses == {"not-rechecked" if is_out_of_scope else "confirmed"}


@pytest.mark.parametrize("digits", [None, 5])
@pytest.mark.parametrize(
    "source",
    [
        "h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)]/(4*sqrt(2));",
        "h = [(1+sqrt(3))/4, 1.1830127, (3-sqrt(3))/4, -0.1830127];",
        "h = sqrt(2)*[0.34150635, 0.59150635, 0.15849365, -0.09150635];",
        "h = [-1 2 6 2 -1]/8;",
        "float h[] = {0.4829629131445341f, 0.8365163037378079f, 0.2241438680420134f, -0.1294095225512604f};",
        "int16_t h[] = {0x3DD2, 0x6B13, 0x1CB1, 0xEF6F};",
    ],
)
def test_formulas_factors_and_declared_types_are_confirmed(source, digits, tmp_path):
    (tmp_path / "table").write_text(source)
    assert [(x.status, x.reason) for x in verify(certify(tmp_path / "table", digits=digits)).results] == [
        ("confirmed", "")
    ]


def _nudged(text, place=0):
    words = text.split()
    words[place] = str(int(words[place]) * (10**6 + 1) // 10**6 + 1)
    return " ".join(words)


@pytest.mark.parametrize("name", ["db4", "coif2", "bior2.2", "bior4.4", "lattice", "lifted"])
def test_a_witness_that_solves_nothing_is_rejected(name):
    def change(result):
        mask = result["evidence"]["witness"]["masks"][-1]
        mask["cofactor"] = _nudged(mask["cofactor"], len(mask["cofactor"].split()) // 2)

    assert any(words in forged(name, change) for words in ("Krawczyk's test fails", "does not solve"))


@pytest.mark.parametrize(
    "change",
    [
        lambda box: box.update(radius="1/2"),
        lambda box: box.update(radius=box["radius"] + "0" * 40),
        lambda box: box.update(preconditioner=box["preconditioner"][::-1]),
        lambda box: box.update(preconditioner=box["preconditioner"][:-1]),
        lambda box: box.update(preconditioner=["0 0 0 0"] * 4),
        lambda box: box.update(symmetric=True),
    ],
)
def test_a_wrong_box_is_rejected(change):
    assert "box" in forged("db4", lambda result: change(result["evidence"]["witness"]["box"]))


@pytest.mark.parametrize(
    ("name", "check", "claim"),
    [
        ("db4", "symmetry", {"status": "proved"}),
        ("db4", "vanishing_moments", {"order": 5}),
        ("db4", "orthogonality", {"status": "refuted"}),
        ("bior4.4", "approximation_order", {"dual_order": 5}),
        ("bior2.2", "paraunitarity", {"status": "proved"}),
        ("typo", "normalisation", {"status": "proved"}),
        ("misaligned", "perfect_reconstruction", {"status": "proved"}),
        ("arbitrary", "orthogonality", {"status": "proved"}),
    ],
)
def test_a_property_without_its_proof_is_rejected(name, check, claim):
    assert check in forged(name, lambda result: result["properties"][check].update(claim))


def test_a_residual_must_refute():
    assert _honest("typo")["results"][0]["evidence"]["refutations"].keys() == {
        "orthogonality",
        "vanishing_moments",
    }
    assert "does not refute" in forged(
        "typo", lambda x: x["evidence"]["refutations"]["orthogonality"].update(lag=9)
    )


def test_a_pass_without_a_witness_is_not_verified():
    assert "no witness" in forged("db4", lambda result: result["evidence"].update(witness=None))
    report = verify(certify(build("cardinal:order=2")))
    assert str(report).startswith("NOT VERIFIED: 0 confirmed, 1 not-rechecked")


@pytest.mark.parametrize("junk", [None, [], 3, "9e99999999", {"a": 1}, -(10**9)])
def test_junk_anywhere_in_the_evidence_never_crashes_or_changes_the_answer(junk):
    def places(value):
        keys = (
            value.keys()
            if isinstance(value, dict)
            else range(len(value))[:1]
            if isinstance(value, list)
            else ()
        )
        for key in list(keys):
            yield value, key
            yield from places(value[key])

    document = copy.deepcopy(_honest("typo"))
    document["results"][0].update(verdict="certified", faults=[], passed=True)
    for owner, key in places(document["results"][0]["evidence"]):
        kept, owner[key] = owner[key], junk
        assert not verify(document)
        owner[key] = kept


@pytest.mark.parametrize("content", ["", "[]", '{"format": "wavecert-bank"}', "[" * 10**5])
def test_what_is_no_certificate(content, tmp_path, capsys):
    path = tmp_path / "file.json"
    path.write_text(content)
    with pytest.raises(InputError, match=r"cannot verify .*file\.json"):
        verify(path)
    assert (recheck.main([str(path)]), capsys.readouterr().err.count("\n")) == (2, 1)
