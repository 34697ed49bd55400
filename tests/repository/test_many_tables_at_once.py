"""Processes, copies of one table, and baselines of a repository."""

import json
import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.repositories import DB4, SYM5, TYPO, in_c, in_python, taps, write
from wavecert.oracle import InputError, build, certify, fix_files, verify
from wavecert.oracle.base.workers import in_parallel
from wavecert.oracle.jobs import many_results

SAMPLES = Path(__file__).parents[1] / "samples"
FORMS = ("text", "json", "junit", "sarif", "github")
KINDS = [
    "ghm",
    "cho-lai:order=2",
    "cardinal:order=3",
    "box:m1=1,m2=1,m3=2",
    "interval:kind=cdv,base=db2",
    "bior4.4",
]


@pytest.fixture
def samples():
    for folder in ("sources", "field/cases"):
        shutil.copytree(
            SAMPLES / folder,
            "samples",
            dirs_exist_ok=True,
            ignore=shutil.ignore_patterns("expected.json", "__pycache__"),
        )
    write({f"samples/kind{i}.json": build(spec, digits=12).render("json") for i, spec in enumerate(KINDS)})
    return sorted(map(str, Path("samples").iterdir()))


@pytest.mark.usefixtures("eager_processes")
def test_no_report_depends_on_the_jobs(samples):
    one, three = (certify(".", *samples[::9], jobs=jobs) for jobs in (1, 3))
    assert len(one.results) > len(samples) - 40
    assert [one.render(form) for form in FORMS] == [three.render(form) for form in FORMS]
    assert (
        fix_files(*samples[::4], discover=True).diff()
        == fix_files(*samples[::4], discover=True, jobs=3).diff()
    )


@pytest.mark.usefixtures("eager_processes")
def test_neither_does_the_page():
    write({"a.c": in_c(TYPO), "b.c": in_c(DB4[:-1]), "c.py": in_python(TYPO, "copy")})
    assert certify(".", jobs=2).render("html") == certify(".").render("html")


def test_a_copy_gets_the_result_that_it_gets_alone(samples):
    os.mkdir("copies")
    copies = [shutil.copy(each, f"copies/sym3_{i}{Path(each).suffix}") for i, each in enumerate(samples)]
    together = certify(".").to_dict()["results"]
    alone = [
        x for path in (*sorted(copies), *samples) for x in certify(path, discover=True).to_dict()["results"]
    ]
    assert together == alone


def test_copies_are_judged_once_whatever_they_are_called(monkeypatch):
    judged = []
    monkeypatch.setattr(
        many_results,
        "result_of",
        lambda *given, real=many_results.result_of: judged.append(1) or real(*given),
    )
    write({f"{i}.c": "\n" * i + in_c(TYPO, f"list{i}") for i in range(10)})
    certificate = certify(".")
    assert [(x.faults[0].filter, x.faults[0].line) for x in certificate.results] == [
        (f"list{i}", i + 1) for i in range(10)
    ]
    assert (len(judged), bool(verify(certificate))) == (1, True)


def test_the_same_digits_are_no_copy_under_another_type_or_setting():
    values = taps("db4", 14)
    write({"a.f90": f"real(8) :: t(8) = [{', '.join(values)}]", "b.c": in_c(values)})
    write({"c.c": "// wavecert: as=sym4\n" + in_c(values), "d.c": "// wavecert: digits=18\n" + in_c(values)})
    assert [each.verdict for each in certify(".").results] == [
        "imprecise",
        "certified",
        "faulty",
        "imprecise",
    ]


def squared_or_killed(number):
    return os._exit(9) if number in (7, 60) else number**2


@pytest.mark.usefixtures("eager_processes")
def test_a_process_that_dies_loses_only_its_own_item():
    # The workers of a fork know this module, which has no name to be imported by.
    done = in_parallel(squared_or_killed, range(100), 2, str, batch_size=3)
    assert list(done) == [str(i) if i in (7, 60) else i**2 for i in range(100)]


@pytest.mark.usefixtures("eager_processes")
def test_an_error_of_a_named_file_is_the_same_in_a_process():
    write({"a.c": in_c(DB4)})
    with pytest.raises(InputError, match="cannot read absent"):
        certify("a.c", "absent.c", jobs=2)


def test_a_terminal_shows_progress_and_the_report_has_none():
    write({"a.c": in_c(DB4), "b.c": in_c(SYM5)})
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "wavecert.oracle", "certify", "."]
    output = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ).stdout
    shown = os.read(screen, 2**16)
    os.close(screen), os.close(terminal)
    assert (b"Searching" in shown, b"Certifying" in shown, output.decode()) == (True, True, str(certify(".")))


def switch(*lists):
    return "def f(n):\n" + "".join(
        f"    if n == {i}:\n        {in_python(x, 'h')}        return h\n" for i, x in enumerate(lists)
    )


def test_a_baseline_survives_moved_lines_and_new_files_and_keeps_its_bytes():
    write({"a.py": switch(TYPO, SYM5, taps("db3")), "b.c": in_c(TYPO), "c.c": in_c(DB4).replace(",", "", 1)})
    certify("c.c", "b.c", "a.py", baseline="b.json", update_baseline=True)
    recorded = Path("b.json").read_bytes()
    write(
        {
            "a.py": "\n\n" + switch(taps("db3"), TYPO, SYM5),
            "helper.py": "sizes = [1, 2]",
            "logo.png": b"\0\0\0",
        }
    )
    write({"c.c": "\n\n" + Path("c.c").read_text()})
    assert certify(".", baseline="b.json").baseline.changes == ()
    certify(".", baseline="b.json", update_baseline=True)
    assert Path("b.json").read_bytes() == recorded
    write({"a.py": switch(taps("db5"), taps("db3"), TYPO, SYM5)})
    assert [each.kind for each in certify(".", baseline="b.json").baseline.changes] == ["better"]
    write({"a.py": switch(TYPO, TYPO, SYM5)})
    assert not certify(".", baseline="b.json")


def test_a_run_on_some_files_answers_only_for_those():
    write({"a.c": in_c(TYPO, "a"), "src/b.c": in_c(TYPO, "b"), "wavecert.toml": 'baseline = "b.json"'})
    certify(".", update_baseline=True)
    assert all([certify("a.c", discover=True), certify("src"), certify("a.c")])
    assert not certify("a.c", baseline="b.json")
    certify("src", update_baseline=True)
    assert [each["name"] for each in json.loads(Path("b.json").read_text())["results"]] == ["a", "b"]
    write({"a.c": "int x;"})
    assert not certify("a.c", discover=True)
    os.remove("a.c")
    assert [each.kind for each in certify("src").baseline.changes] == ["missing"]


def test_fail_on_decides_whether_a_new_table_is_a_regression():
    write({"a.c": in_c(DB4)})
    certify(".", baseline="b.json", update_baseline=True)
    write({"b.c": in_c(SYM5, "new")})
    assert (
        bool(certify(".", baseline="b.json")),
        bool(certify(".", baseline="b.json", fail_on="faulty")),
    ) == (False, True)


def test_a_table_on_which_wavecert_fails_never_passes(monkeypatch):
    def failing(table, *given, real=many_results.result_of):
        return 1 / 0 if table.name == "b" else real(table, *given)

    monkeypatch.setattr(many_results, "result_of", failing)
    write({"a.c": in_c(DB4, "a") + in_c(SYM5, "b")})
    certificate = certify(".", fail_on="faulty")
    assert (bool(certificate), [each.verdict for each in certificate.results]) == (
        False,
        ["certified", "undecided"],
    )
