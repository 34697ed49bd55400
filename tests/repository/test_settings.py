"""Comments, the configuration and --fail-on."""

import json
import re
import tomllib
from pathlib import Path

import numpy
import pytest

from support.command import wavecert
from support.repositories import DB4, SYM5, TYPO, in_c, in_python, paths, verdicts, write
from wavecert.oracle import InputError, build, certify, fix, verify

MANUAL = (Path(__file__).parents[2] / "docs/repositories.md").read_text()
LISTED = ", ".join(TYPO)
COMMENTED = {
    "a.c": f"/* @ */\ndouble t[] = {{{LISTED}}};",
    "b.c": f"double t[] = {{ // @\n{LISTED}}};",
    "c.c": f"// @ -- on purpose\nstatic const double\nt[] =\n{{{LISTED}}};",
    "a.py": f"t = [{LISTED}]  # noqa: E501  # @",
    "a.m": f"% @\nt = [{LISTED}];",
    "a.f90": f"! @\nreal(8) :: t(8) = [{LISTED.replace(',', 'd0,')}d0]",
    "a.pro": f"; @\nt = [{LISTED.replace(',', 'd0,')}d0]",
    "a.vhd": f"-- @\nconstant t : taps := ({LISTED});",
    "a.R": f"#@\r\nt <- c({LISTED})\r\n",
    "a.csv": "# @\nTable 1 (2020),\n\nk,t\n" + "".join(f"{i},{x}\n" for i, x in enumerate(TYPO)),
    "a.ipynb": json.dumps(
        {"nbformat": 4, "cells": [{"cell_type": "code", "source": ["# @\n", in_python(TYPO)]}]}, indent=1
    ),
}


@pytest.mark.parametrize("name", COMMENTED)
@pytest.mark.parametrize("is_named", [False, True])
def test_a_comment_in_any_language(name, is_named):
    def under(setting):
        write({name: COMMENTED[name].replace("@", f"wavecert: {setting}")})
        return certify(name if is_named else ".")

    ignored = under("ignore")
    assert (bool(ignored), ignored.results, len(ignored.ignored), ignored.notices) == (True, (), 1, ())
    assert "1 ignored" in str(ignored)
    assert under("digits=4").verdict == "certified"
    assert under("digits=8").verdict == "faulty"
    assert under("digits=4 as='db4'").verdict == "certified"
    assert "name" in [fault.kind for fault in under("digits=4, as=sym4").results[0].faults]


def test_a_comment_reaches_only_its_own_table():
    lines = [
        in_python(TYPO, "a").strip() + "  # wavecert: ignore",
        in_python(TYPO, "b"),
        "# wavecert: ignore\nx = f()",
        in_python(TYPO, "c"),
        "# wavecert: ignore\n",
        in_python(TYPO, "d"),
        'text = "# wavecert: ignore"',
        in_python(TYPO, "e"),
    ]
    write({"a.py": "\n".join(lines)})
    certificate = certify(".")
    assert ([each.name for each in certificate.results], [each.name for each in certificate.ignored]) == (
        list("bcde"),
        ["a"],
    )
    assert [each.source.line for each in certificate.notices] == [4, 8]


def test_a_comment_holds_for_a_whole_bank_a_whole_matrix_and_a_damaged_list():
    bank = {role: list(map(str, values)) for role, values in build("db2", digits=9).decimals().items()}
    write(
        {"a.py": in_python(bank["dec_lo"], "dec_lo") + "# wavecert: ignore\n" + in_python(TYPO[:4], "dec_hi")}
    )
    write({"b.c": f"// wavecert: ignore\ndouble t[2][10] = {{\n{{{LISTED}}},\n{{{', '.join(SYM5)}}}}};"})
    write({"c.c": "// wavecert: ignore\n" + in_c(DB4).replace(", -", "\n O", 1)})
    certificate = certify(".", strict=True)
    assert (bool(certificate), certificate.results) == (True, ())
    assert {each.source.path for each in certificate.ignored} == {"a.py", "b.c", "c.c"}


def test_a_claim_makes_a_table_of_a_list_that_shows_nothing():
    write({"a.c": "int sizes[] = {3, 4, 5};\n// wavecert: as=bior2.2\nint k[] = {1, 3, 1};\n"})
    write(
        {"b.py": "k = [1, 2, 1]\n", "wavecert.toml": '[[tables]]\npath = "b.py"\nname = "k"\nas = "bior2.2"'}
    )
    certificate = certify(".")
    assert [(each.name, each.passed) for each in certificate.results] == [("k", False), ("k", True)]


def test_a_claim_says_how_to_read_matrix_taps():
    write(
        {
            "a.py": "# wavecert: as=ghm\nt = "
            + str(build("ghm", digits=12).to_dict()["filters"]["p"]["taps"]).replace("'", "")
        }
    )
    (result,) = certify(".").results
    assert (result.verdict, result.match.spec) == ("certified", "ghm")


@pytest.mark.parametrize(
    ("words", "cause", "fails"),
    [
        ("ignor", "write ignore", False),
        ("checks this in CI", "'checks' is unknown", False),
        ("digit=10", "write digits", True),
        ("digits=ten", "whole number", True),
        ("digits=0", "whole number", True),
        ("as=db4x", "db4x", True),
        ("as=", "write ignore, as=db4", True),
        ("as=db4 as=db5", "twice", True),
    ],
)
def test_a_comment_that_is_not_understood_is_named(words, cause, fails):
    write({"a.c": f"// wavecert: {words}\n{in_c(DB4)}"})
    code, output, _ = wavecert("certify", ".")
    assert (code, output.startswith("a.c:1:1: "), cause in output) == (fails, True, True)
    assert wavecert("certify", ".", "--strict")[0] == 1


def test_a_claim_without_a_table_fails():
    write({"a.c": in_c(DB4), "b.c": "// wavecert: as=db4\nint x;"})
    assert [(each.source.path, each.damaged) for each in certify(".").skipped] == [("b.c", True)]


def test_a_table_is_verified_to_its_own_digits():
    write({"a.c": in_c(DB4, "a") + "// wavecert: digits=10\n" + in_c(SYM5, "b")})
    document = certify(".").to_dict()
    assert [each["digits"] for each in document["results"]] == [None, 10]
    assert "to 10 digits, which it sets for itself" in str(verify(document))
    assert verify(document)
    document["results"][1]["digits"] = None
    assert not verify(document)


def test_the_examples_of_the_manual():
    (code,), (settings,) = (re.findall(rf"(?s)```{x}\n(.*?)```", MANUAL) for x in ("c", "toml"))
    write({"a.c": code, "src/legacy/a.c": in_c(SYM5), "src/filters.c": in_c(TYPO, "dmey_lo") + in_c(SYM5)})
    write({"tests/data/a.c": in_c(TYPO), "wavecert.toml": settings})
    due = [
        ("a.c", "old", "certified"),
        ("src/filters.c", "t", "imprecise"),
        ("src/legacy/a.c", "t", "certified"),
    ]
    certificate = certify(".")
    assert (bool(certificate), verdicts(certificate), len(certificate.ignored)) == (True, due, 2)
    Path("wavecert.toml").unlink()
    write({"pyproject.toml": "[tool.wavecert]\n" + settings.replace("[[", "[[tool.wavecert.")})
    assert tomllib.loads(Path("pyproject.toml").read_text())["tool"]["wavecert"] == tomllib.loads(settings)
    assert verdicts(certify(".")) == due


def test_the_nearest_setting_wins():
    write(
        {"a.c": in_c(DB4, "plain") + in_c(DB4, "ruled") + "// wavecert: digits=5\n" + in_c(DB4, "ruled_too")}
    )
    write({"wavecert.toml": 'digits = 8\n[[tables]]\nname = "ruled*"\ndigits = 7'})
    write(
        {
            "sub/a.c": in_c(DB4),
            "sub/wavecert.toml": "digits = 9",
            "other/a.c": in_c(DB4),
            "other/pyproject.toml": "[",
        }
    )

    def digits(*sources, **options):
        return [each.digits for each in certify(*sources, **options).results]

    assert digits(".") == digits("a.c", "other/a.c", "sub/a.c") == [8, 7, 5, 8, 9]
    assert digits(".", digits=6) == [6] * 5
    assert digits(".", config=False) == [None, None, 5, None, None]
    assert digits(".", config="sub/wavecert.toml") == [9, 9, 5, 9, 9]


def test_the_options_of_a_run_come_from_the_configuration_and_flags_win():
    write({"a.c": in_c(SYM5), "b.py": "x = 1"})
    write({"wavecert.toml": '\ufefffail-on = "faulty"\r\nformat = "json"\r\ndiscover = true\r\njobs = 1'})
    code, output, _ = wavecert("certify", "a.c", "b.py")
    assert (code, json.loads(output)["passed"], json.loads(output)["fail_on"]["passed"]) == (0, False, True)
    assert verify(json.loads(output))
    code, output, _ = wavecert(
        "certify", "a.c", "--fail-on", "imprecise", "--format", "text", "--no-discover"
    )
    assert (code, output[:9]) == (1, "IMPRECISE")
    assert wavecert("certify", ".", "--no-config")[0] == 1


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("exlude = []", "'exlude' is unknown: write exclude"),
        ('fail_on = "faulty"', "write fail-on"),
        ('fail-on = "never"', "give faulty or imprecise"),
        ('exclude = "build"', "exclude must be a list"),
        ("exclude = [1]", "list of patterns"),
        ('digits = "10"', "digits must be a whole number"),
        ("jobs = -2", "jobs must be"),
        ('[tables]\nname = "a"', "two brackets"),
        ('[[tables]]\nname = "a"\nignored = true', r"tables\[0\]: the key 'ignored'"),
        ("[[tables]]\nignore = true", "needs a path"),
        ('[[tables]]\nname = "a"', "needs ignore"),
        ('[[tables]]\nname = "a"\nas = "db4x"', "db4x"),
        ("strict = yes", "not valid TOML.*line 1"),
    ],
)
def test_a_bad_configuration_is_refused(settings, cause):
    write({"a.c": in_c(DB4), "wavecert.toml": settings})
    with pytest.raises(InputError, match=f"^wavecert.toml: .*{cause}"):
        certify(".")


def test_a_setting_that_matches_nothing_is_named_in_a_whole_run_only():
    entries = '[[tables]]\nname = "gone"\nignore = true\n[[tables]]\npath = "src/*.c"\ndigits = 8'
    write({"src/a.c": in_c(DB4), "x/b.c": "", "wavecert.toml": f'exclude = ["x", "*.old"]\n{entries}'})
    certificate = certify(".", exclude="typo/")
    assert [re.findall("'(.*?)'", each.message) for each in certificate.notices] == [
        ["*.old"],
        ["gone"],
        ["typo/"],
    ]
    assert (bool(certificate), bool(certify(".", strict=True)), "gone" in str(certificate)) == (
        True,
        False,
        True,
    )
    assert certify("src").notices == certify("src/a.c", discover=True).notices == ()
    assert paths(certificate) == ["src/a.c"]


@pytest.mark.parametrize(
    ("text", "fails"),
    [
        (in_python(SYM5), False),
        ("dec_lo = [0.48, 0.84, 0.22, -0.13]", False),
        (in_python(TYPO), True),
        (in_python(DB4).replace("0.0328", "O.0328"), True),
        (f"bank = {{'dec_lo': [{', '.join(DB4)}], 'vanishing_moments': 5}}", True),
    ],
    ids=["imprecise", "undecided", "faulty", "damaged", "false claim"],
)
def test_fail_on_faulty(text, fails):
    write({"a.py": text})
    assert wavecert("certify", ".")[0] == wavecert("certify", ".", "--fail-on", "imprecise")[0] == 1
    code, output, _ = wavecert("certify", ".", "--fail-on", "faulty", "--format", "junit")
    assert (code, "<failure" in output) == (fails, fails)


@pytest.mark.parametrize(
    ("text", "ignored"),
    [
        (f"a = [\n{LISTED}]  # wavecert: ignore", ["a"]),
        (f"a = [\n{LISTED}\n]  # wavecert: ignore", ["a"]),
        (f"a = [{', '.join(TYPO[:4])},\n# wavecert: ignore\n{', '.join(TYPO[4:])}]", ["a"]),
        ("a = load('x')  # wavecert: ignore", []),
        ("a = {\n# wavecert: ignore\n'x': HAAR,\n}", []),
    ],
)
def test_a_comment_in_or_after_a_statement_is_not_about_the_next_table(text, ignored):
    write({"a.py": f"{text}\n{in_python(TYPO, 'b')}"})
    certificate = certify(".")
    assert ([each.name for each in certificate.ignored], certificate.results[-1].name) == (ignored, "b")
    assert len(certificate.notices) == 1 - len(ignored)


@pytest.mark.parametrize(
    "comment",
    [
        "// wavecert: digits=8 (see the paper) as=sym4",
        "// wavecert: digits=8 because as=sym4",
        "// NOLINT wavecert: as=sym4",
        "/*\n wavecert: as=sym4\n*/",
        "///< Wavecert: as=sym4",
        "// wavecert: as=sym4\n// wavecert: as=db4",
    ],
)
def test_a_false_claim_never_passes(comment):
    write({"a.c": f"{comment}\n{in_c(DB4)}"})
    assert not certify(".")


def test_a_configuration_cannot_empty_an_assertion():
    entry = '[[tables]]\npath = "a.c"\nname = "k"\nas = "db4"'
    write({"a.c": "int x;", "wavecert.toml": f"discover = true\n{entry}"})
    with pytest.raises(InputError, match="no numbers"):
        certify("a.c")


def test_the_options_of_a_run_do_not_depend_on_its_files():
    write({"wavecert.toml": "", "sub/wavecert.toml": 'fail-on = "faulty"', "sub/a.c": in_c(SYM5)})
    write({"other/pyproject.toml": "[tool]\nx = = 'wavecert'"})
    assert not any([certify("sub/a.c", discover=True), certify(".")])
    assert ["fail-on counts only" in each.message for each in certify(".").notices] == [True]
    write({"pyproject.toml": '[tool."wavecert"]'})
    with pytest.raises(InputError, match="both configurations"):
        certify(".")


def test_fix_lends_the_digits_of_one_array_to_no_other():
    numpy.savez("b.npz", loose=numpy.array(DB4, float), other=numpy.array(TYPO, float))
    write({"wavecert.toml": '[[tables]]\nname = "loose"\ndigits = 4'})
    with pytest.raises(InputError, match=r"b.npz: its tables .* different digits: .*--table"):
        fix("b.npz")
    assert len(fix("b.npz", table="other").changes) == 1
    assert fix("b.npz", table="loose").certificate.digits == 4


@pytest.mark.parametrize(
    "text",
    [
        '[tool]\nwavecert = {tables = [{name = "t", as = "sym4"}]}',
        'tool = {other = 1, "wavecert" = {tables = [{name = "t", as = "sym4"}]}}',
    ],
)
def test_an_inline_table_is_a_configuration_too(text):
    write({"a.c": in_c(DB4)})
    assert certify(".")
    write({"pyproject.toml": text})
    assert not certify(".")
