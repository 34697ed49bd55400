"""Runs pytest as a user would, in a folder of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import pywt

from support.tables import printed
from wavecert.oracle import InputError
from wavecert.oracle.testing import assert_certified, parametrize_banks, parametrize_transforms


def outcomes(folder, source, *options):
    (folder / "test_user.py").write_text(source)
    # Only this plugin, under the name of its entry point.
    command = [sys.executable, "-m", "pytest", "-v", "-p", "wavecert", "-W", "error", *options]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    output = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True).stdout
    return dict(re.findall(r"^test_user.py::(\S+) (?:<- \S+ )?([A-Z]+)", output, re.MULTILINE)), output


def test_a_run_that_does_not_use_it_loads_nothing(tmp_path):
    source = """
import sys

def test_nothing_is_loaded(pytestconfig):
    plugin = pytestconfig.pluginmanager.get_plugin("wavecert")
    assert pytestconfig.pluginmanager.get_hookcallers(plugin) == []
    heavy = ("wavecert", "flint", "numpy", "mpmath", "click", "rich", "hypothesis")
    loaded = {name for name in sys.modules if name.split(".")[0] in heavy}
    assert loaded <= {"wavecert", "wavecert.oracle", plugin.__name__}
"""
    found, output = outcomes(tmp_path, source)
    assert found == {"test_nothing_is_loaded": "PASSED"}, output


def test_a_users_suite(tmp_path):
    source = """
import pytest
from wavecert.oracle.testing import parametrize_banks

KNOWN = {"sym?-precision": "copied from a short table", "db2-taps": "mended since", "typo-precision": "short"}
TYPO = {"typo": [0.482963, 0.836516, 0.224744, -0.129410]}

@parametrize_banks(TYPO, library="pywt", table=["db2", "sym4", "bior5.5", "typo"], known_failures=KNOWN)
def test_bank(check, tmp_path):
    check()

class TestInAClass:
    @parametrize_banks([1, 2, 1])
    def test_idle(self, check):
        pass

@parametrize_banks(TYPO, known_failures={"typo-taps": "a slip"})
def test_crash(check):
    raise KeyError

def test_right(assert_certified):
    assert_certified([1, 2, 1])

def test_wrong(assert_certified):
    assert_certified(TYPO)
"""
    found, output = outcomes(tmp_path, source)
    expected = {
        "test_bank[db2-taps]": "FAILED",
        "test_bank[db2-precision]": "PASSED",
        "test_bank[db2-orthogonal]": "PASSED",
        "test_bank[sym4-taps]": "PASSED",
        "test_bank[sym4-precision]": "XFAIL",
        "test_bank[bior5.5-precision]": "FAILED",
        "test_bank[bior5.5-symmetric]": "PASSED",
        "test_bank[bior5.5-vanishing_moments]": "FAILED",
        "test_bank[typo-taps]": "FAILED",
        "test_bank[typo-precision]": "SKIPPED",
        "TestInAClass::test_idle[filter-taps]": "FAILED",
        "test_crash[typo-taps]": "FAILED",
        "test_right": "PASSED",
        "test_wrong": "FAILED",
    }
    assert {name: found.get(name) for name in expected} == expected, output
    for text in ("[XPASS(strict)] mended since", "must call check()", "expected  0.224144"):
        assert text in output


def test_a_users_transform(tmp_path):
    source = """
import pywt
from wavecert.oracle.testing import parametrize_transforms

def dwt(signal, wavelet, mode):
    if mode == "smooth":
        raise NotImplementedError
    return pywt.dwt(signal, wavelet, {"symmetric": "reflect", "periodic": "zero"}.get(mode, mode))

MODES = ["zero", "constant", "symmetric", "periodic", "smooth"]
KNOWN = {"*-periodic": "not written yet", "db2-constant": "mended since"}

@parametrize_transforms(dwt, wavelet="db2", mode=MODES, examples=0, known_failures=KNOWN)
def test_dwt(check):
    check()

def test_right(assert_conforms):
    assert_conforms(dwt, wavelet="db2", mode="zero", examples=0)

def test_wrong(assert_conforms):
    assert_conforms(dwt, wavelet="db2", mode="periodic", examples=0)
"""
    found, output = outcomes(tmp_path, source)
    assert found == {
        "test_dwt[db2-zero]": "PASSED",
        "test_dwt[db2-constant]": "FAILED",
        "test_dwt[db2-symmetric]": "FAILED",
        "test_dwt[db2-periodic]": "XFAIL",
        "test_dwt[db2-smooth]": "SKIPPED",
        "test_right": "PASSED",
        "test_wrong": "FAILED",
    }, output


def test_the_example_in_the_manual(tmp_path):
    source = (Path(__file__).parents[2] / "docs" / "examples" / "test_pywavelets.py").read_text()
    found, output = outcomes(tmp_path, source, "-k", "haar or db2- or sym5 or 5.5 or dmey")
    assert set(found.values()) == {"PASSED", "XFAIL", "SKIPPED"}, output
    assert found["test_bank[dmey-biorthogonal]"] == "SKIPPED"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"implementation": pywt.dwt, "mode": "zero"}, "there is no wavelet to test"),
        ({"command": [sys.executable, "-c", ""]}, "no tests can be listed"),
    ],
)
def test_an_empty_parametrisation_is_an_error(options, message):
    with pytest.raises(InputError, match=message):
        parametrize_transforms(**options)


def test_assert_certified():
    assert assert_certified(pywt.Wavelet("db4")).results[0].match.spec == "db4"
    assert assert_certified(pywt.Wavelet("sym4"), digits=10)
    for source, spec, word in (
        (pywt.Wavelet("sym4"), None, "IMPRECISE"),
        (printed("db4", 2), None, "UNDECIDED"),
        (printed("db4"), "sym4", "FAULTY"),
    ):
        with pytest.raises(AssertionError, match=f"^{word}"):
            assert_certified(source, spec=spec)


def test_collecting_certifies_nothing(monkeypatch):
    def test(check):
        check()

    monkeypatch.setattr("wavecert.oracle.testing.banks.result_of", None)
    (mark,) = parametrize_banks(library="pywt")(test).pytestmark
    assert {f"{name}-taps" for name in pywt.wavelist(kind="discrete")} < {case.id for case in mark.args[1]}


def test_a_table_that_cannot_be_read_is_a_failing_test(tmp_path):
    def test(check):
        check()

    table = "double d4[] = {0.482963, 0.836516, 0.224144, -0.129410};\n"
    (tmp_path / "taps.c").write_text(table.replace("d4", "good") + table.replace("516", "5l6"))
    *_, case = parametrize_banks(tmp_path / "taps.c")(test).pytestmark[0].args[1]
    assert case.id == "d4-readable"
    with pytest.raises(AssertionError, match="8365l6"):
        case.values[0]()


@pytest.mark.parametrize(
    ("known", "message"),
    [
        ({"filter-taps": " "}, "'filter-taps' needs a reason"),
        ({"filter-taps": None}, "needs a reason"),
        (["filter-taps"], "must map the name of each test to the reason"),
        ({"filter-tap": "why"}, "names no test: remove it, or take one of filter-taps"),
    ],
)
def test_known_failures_are_checked(known, message):
    with pytest.raises(InputError, match=message):
        parametrize_banks([1, 2, 1], known_failures=known)
