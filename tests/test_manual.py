"""Runs the examples of the README and the manual, and follows their links."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from wavecert.oracle import build, certify

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def commands_of(page):
    """Each with what it must print. Those of `sh` blocks may print anything."""
    for language, block in re.findall(r"^```(sh|console)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "console":
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
        else:
            yield from (
                (line, "...") for line in block.splitlines() if line.startswith(("wavecert ", "node "))
            )


def readers_files():
    """The files that the examples take for granted."""
    box = build("box:m1=1,m2=1,m3=2")
    table = {"id": "sivalingam-bartels-linear-mask", "printed": {"p[0]": "1/2", "p[1]": "1", "p[2]": "1/2"}}
    return {
        "taps.csv": build("db3").render("csv"),
        "taps.txt": "\n".join(build("db3").decimals()["rec_lo"]),
        "src/filters.c": (ROOT / "docs/examples/filters.c").read_text(),
        "bank.json": box.render("json"),
        "grid.csv": "\n".join(map(",".join, box.to_dict()["filters"]["q1"]["taps"])),
        "q.txt": "\n".join(build("cardinal:order=4,dilation=4").to_dict()["filters"]["q1"]["taps"]),
        "mine.json": json.dumps(table),
    }


@every_page
def test_python_examples(page):
    text = page.read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(text.replace("```", "\n"), {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", [x for x in PAGES if any(commands_of(x))], ids=lambda page: page.name)
def test_commands(page, tmp_path):
    for folder in ("docs", "tests/samples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "src").mkdir()
    for name, text in readers_files().items():
        (tmp_path / name).write_text(text)
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    for command, expected in commands_of(page):
        if "node " in command and not shutil.which("node"):
            pytest.skip("Node.js is not installed")
        run = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert run.returncode in (0, 1), f"{command}: {run.stderr}"
        assert "Traceback" not in run.stderr, command
        assert doctest.OutputChecker().check_output(expected, run.stdout, doctest.ELLIPSIS), run.stdout


@every_page
def test_links(page):
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for target, anchor in re.findall(
        r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"(?s)`+.*?`+", "", page.read_text("utf-8"))
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


@every_page
def test_every_test_that_a_page_names_exists(page):
    tests = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    names = re.findall(r"`(test_\w+)`", page.read_text(encoding="utf-8"))
    assert [name for name in names if f"def {name}(" not in tests] == []


def test_the_findings_in_real_tables():
    page = (ROOT / "docs/findings.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `(\w+\.\w+)` \| (\S+) \| `(\w+)` \|", page)
    results = {name: certify(ROOT / "tests/samples/field/cases" / name).results[0] for name, _, _ in rows}
    assert len(rows) > 5
    assert [(name, each.match.spec, each.verdict) for name, each in results.items()] == rows
