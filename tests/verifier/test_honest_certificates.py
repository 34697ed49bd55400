"""What `certify` writes is confirmed, and a whole certificate gets the right answer."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

from support.certificates import (
    A_FAULT,
    AS_CERTIFIED,
    CDV,
    PAIR_EDGE,
    PROOFS,
    TWO_CHANNEL,
    VERDICTS,
    before_mutation as before_mutation,
    built,
    honest,
    rechecked,
    says,
    squeezed,
)
from support.multiwavelets import document, lattice_bank, printed
from support.schemas import errors_in
from support.tables import specs, styles
from wavecert.oracle import InputError, build, certify, recheck, verify

FIELD_CASES = sorted((Path(__file__).parents[1] / "samples/field/cases").iterdir())


@pytest.mark.parametrize(("verdict", "name"), [(x, name) for x, own in VERDICTS.items() for name in own])
def test_it_is_confirmed_whatever_its_verdict(verdict, name):
    assert [x[1:] for x in verify(honest(name)).results] == [(verdict, "confirmed", "")]


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_keeps_to_the_schema(name):
    assert errors_in(honest(name)) == []


@pytest.mark.parametrize(
    "name", ["formulas", "one formula", "a factor", "declared floats", "sym3", "noisy ghm"]
)
def test_so_is_a_pass_under_fewer_digits(name):
    assert rechecked(honest(name, digits=5))[1:] == ("certified", "confirmed", "")


@pytest.mark.parametrize("name", TWO_CHANNEL)
def test_a_pass_holds_without_the_keys_that_the_first_release_ignores(name):
    def strip(result):
        del result["warnings"]
        for each in result["evidence"]["filters"]:
            each.update(actual={}, lenient=False)

    assert says(rechecked(name, strip), "")


@settings(max_examples=60)
@given(specs, styles)
def test_any_convention_is_confirmed(spec, style):
    report = verify(certify(style.source(style.write(spec))))
    assert {(x.status, x.reason) for x in report.results} == {("confirmed", "")}


@settings(max_examples=12)
@given(st.sampled_from([(3, 1), (4, 1), (2, 2)]), st.integers(1, 2), st.integers(0, 999), st.integers(6, 12))
def test_any_lattice_bank_is_confirmed(shape, degree, seed, decimals):
    masks = squeezed(lattice_bank(*shape, degree, seed))
    (answer,) = verify(certify(document(printed(masks, decimals), shape[0]))).results
    assert answer[1:] == ("certified", "confirmed", "")


@pytest.mark.parametrize("path", FIELD_CASES, ids=lambda path: path.name)
def test_no_real_table_is_rejected(path):
    statuses = {result.status for result in verify(certify(path)).results}
    is_infinite = any(name in path.name for name in ("batt", "mey"))
    assert statuses == {"not-rechecked" if is_infinite else "confirmed"}


def test_an_error_that_is_a_short_decimal_leaves_room_for_the_box():
    assert verify(certify({"rec_lo": ["0", "1", "1"], "dec_lo": ["1.8", "-1.8", "-0.8", "2.801", "0"]}))


@pytest.mark.parametrize(
    ("spec", "why"),
    [
        ("daubechies-ideal:n=2", "not replayed"),
        (f"{CDV},part=preconditioner", "not replayed"),
        (f"{PAIR_EDGE},factorisation=svd", "not replayed"),
        ("battle-lemarie1:taps=21", "only stated"),
    ],
)
def test_the_documented_exceptions_are_not_verified(spec, why):
    report = verify(certify(build(spec, digits=12)))
    assert str(report).startswith("NOT VERIFIED: 0 confirmed, 1 not-rechecked")
    assert why in report.results[0].reason


@pytest.mark.parametrize("name", ["db2", "ghm", "cardinal", "cdv"])
def test_a_fault_among_right_taps_is_not_confirmed(name):
    assert rechecked(name, A_FAULT)[2:] == ("not-rechecked", recheck.RIGHT_TAPS)


def test_a_wrong_name_cannot_be_struck_out():
    certificate = certify(built(CDV, digits=12) | {"spec": "interval:base=db2,edge=right"}).to_dict()
    assert [fault["kind"] for fault in certificate["results"][0]["faults"]] == ["name"]
    assert rechecked(certificate, AS_CERTIFIED).status == "not-rechecked"


def joined(*names, **more):
    results = [honest(name)["results"][0] for name in names]
    return honest(names[0]) | {"results": results, "passed": all(x["passed"] for x in results)} | more


def run_alone(path):
    script = shutil.copy(recheck.__file__, path.parent)
    return subprocess.run([sys.executable, "-I", "-S", script, path], capture_output=True, text=True)


def test_the_file_alone_confirms_all_of_pywavelets_and_every_kind(tmp_path):
    certificate = certify(library="pywt").to_dict()
    certificate["results"] += joined("ghm", "pair", "hermite", "cdv")["results"]
    (tmp_path / "all.json").write_text(json.dumps(certificate))
    run = run_alone(tmp_path / "all.json")
    assert (run.returncode, run.stdout.splitlines()[0]) == (0, "VERIFIED: 109 confirmed, 1 not-rechecked")
    assert "'dmey' (imprecise): not-rechecked" in run.stdout


def test_the_file_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(recheck.__file__).read_text(encoding="utf-8"))))
    names = {x.module for x in nodes if isinstance(x, ast.ImportFrom)}
    names |= {alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names}
    assert {name.partition(".")[0] for name in names} <= sys.stdlib_module_names


def without_a_proof(certificate):
    certificate["results"][-1]["evidence"]["proof"] = None
    return certificate


def with_its_first(certificate, **changes):
    certificate["results"][0].update(changes)
    return certificate


DAMAGED, IGNORED = {"name": "t", "damaged": True}, {"name": "t", "damaged": False}
HEADLINES = {
    "VERIFIED: 2 confirmed": lambda: joined("haar", "scaled"),
    "VERIFIED: 1 confirmed": lambda: joined("haar", skipped=[IGNORED]),
    "VERIFIED: 1 confirmed, 1 not-rechecked": lambda: joined("haar", skipped=[DAMAGED], passed=False),
    "NOT VERIFIED: 1 confirmed, 1 not-rechecked": lambda: without_a_proof(joined("haar", "cardinal")),
    "NOT VERIFIED: 0 confirmed, 1 not-rechecked": lambda: without_a_proof(joined("wrong cardinal")),
    "REJECTED: 2 confirmed, 1 rejected": lambda: joined("haar", "scaled", passed=True),
    "REJECTED: 1 confirmed, 1 not-rechecked, 1 rejected": lambda: joined("haar", skipped=[DAMAGED]),
    "REJECTED: 1 confirmed, 1 rejected": lambda: with_its_first(joined("scaled", "haar"), max_error="0"),
}


@pytest.mark.parametrize("headline", HEADLINES)
def test_the_answer_for_a_whole_certificate(headline, tmp_path, capsys):
    (tmp_path / "file.json").write_text(json.dumps(HEADLINES[headline]()))
    assert recheck.main([str(tmp_path / "file.json")]) == int(not headline.startswith("VERIFIED"))
    head, rest = capsys.readouterr().out.split("\n\nNever rechecked:\n")
    first, *notes = head.splitlines()
    assert (first, len(notes)) == (headline, headline.count(", 1 "))
    assert [x.strip() for x in rest.splitlines()] == list(recheck.NOT_RECHECKED)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"verdict": "good"}, "the verdict is unknown"),
        ({"verdict": "faulty"}, "the faults do not suit the verdict faulty"),
        ({"faults": A_FAULT["faults"]}, "the faults do not suit the verdict certified"),
        ({"passed": False}, "`passed` is wrong"),
        ({"findings": ["a false claim"]}, "`passed` is wrong"),
        ({"evidence": None}, "it carries no evidence"),
        ({"evidence": {"filters": [], "sha256": "0"}}, "the filters are not those that were judged"),
        ({"properties": 3}, "its evidence is malformed"),
    ],
)
def test_the_bookkeeping_must_be_right(changes, reason):
    assert verify(with_its_first(honest("haar"), **changes)).results[0][2:] == ("rejected", reason)


def test_a_certificate_can_come_on_standard_input(monkeypatch, tmp_path, capsys):
    (tmp_path / "file.json").write_text(json.dumps(honest("haar")))
    monkeypatch.setattr(
        recheck, "open", lambda name, mode: {0: tmp_path / "file.json"}[name].open(mode), False
    )
    assert (recheck.main(["-"]), recheck.main([]), recheck.main(["-", "-"])) == (0, 2, 2)
    assert capsys.readouterr().err.count("give one certificate") == 2


@pytest.mark.parametrize(
    "content",
    [
        *("", "[]", '{"format": "wavecert-bank"}', '{"format": "wavecert-certificate", "version": 1}'),
        '{"format": "wavecert-certificate", "version": 1, "results": [{}], "skipped": [], "passed": true}',
        pytest.param("[" * 10**5, id="deep"),
        *({"version": 2}, {"results": []}, {"results": [1, {}]}, {"results": 1}, {"skipped": None}),
    ],
)
def test_what_is_no_certificate(content, tmp_path, capsys):
    path = tmp_path / "file.json"
    path.write_text(content if isinstance(content, str) else json.dumps(honest("haar") | content))
    with pytest.raises(InputError, match=r"cannot verify .*file\.json"):
        verify(path)
    assert (recheck.main([str(path)]), capsys.readouterr().err.count("\n")) == (2, 1)


def test_a_certificate_cannot_write_lines_of_the_report(tmp_path, capsys):
    certificate = with_its_first(honest("haar"), properties={"\nVERIFIED\x1b\ud800": {"status": "proved"}})
    (tmp_path / "file.json").write_text(json.dumps(certificate))
    assert recheck.main([str(tmp_path / "file.json")]) == 1
    assert "rejected: ?VERIFIED?? is said to be proved" in capsys.readouterr().out.splitlines()[1]
