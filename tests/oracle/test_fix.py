import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy
import pytest

from support.tables import ROLES, exact, named, only, printed
from support.writers import WRITERS, file, lines
from wavecert.oracle import build, certify
from wavecert.oracle.jobs.fixing.repairer import corrected_taps
from wavecert.oracle.jobs.repair import fix

FIELD = Path(__file__).parents[1] / "samples/field"
EXPECTED = json.loads((FIELD / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_what_fix_prints_for_a_field_case_is_certified(name):
    content, case = (FIELD / "cases" / name).read_bytes(), EXPECTED[name]
    repair = fix(file(content))
    if case["verdict"] == ["certified"]:
        assert (bool(repair), bytes(repair)) == (True, content)
    elif case["spec"] or case["must_locate"]:
        assert repair
        assert certify(file(bytes(repair)))
        assert len(bytes(repair).splitlines()) == len(content.splitlines())
    else:
        assert bool(repair) == bool(certify(file(bytes(repair))))
        assert repair or (bytes(repair) == content and repair.unrepaired)


@pytest.mark.parametrize("name", ["smile_d8.java", "wavethresh_coiflet1.R", "paper_cdf37.txt"])
def test_the_diff_is_the_patch(name):
    text, fault = (FIELD / "cases" / name).read_text(), EXPECTED[name]["fault"]
    assert fix(file(text)).text == text.replace(fault["printed"], fault["right"])


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("wrong", ["-0.135101020010", "0.135011020010", "-0.13501020010", "-0.013501102001"])
def test_a_repair_restores_the_very_file(kind, wrong):
    taps = printed("db3", 11)
    good = WRITERS[kind](taps)
    if kind == "latex signs" and wrong[0] != "-":
        good = good.replace("$-$0.135", "-0.135")
    assert (
        fix(file(WRITERS[kind]([*taps[:3], wrong[:-1] if len(wrong) > 14 else wrong, *taps[4:]]))).text
        == good
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encoding_and_line_ends_are_kept(encoding):
    good = "Tabelle für db3\r\n\r\n" + lines("{k};{tap}\r", printed("db3")).replace(".", ",")
    assert bytes(fix(file(good.replace("806891", "806981").encode(encoding)))) == good.encode(encoding)


@pytest.mark.parametrize(
    "spell",
    [
        lambda x: f"{x:+.9f}",
        lambda x: f"{x:.9f}".replace("0.", ".", 1),
        lambda x: f"{x:.9f}0000",
        lambda x: f"{x:.6f}f",
        lambda x: f"{float(x):.9E}",
        lambda x: f"{float(x):.9e}".replace("e", "D"),
        lambda x: f"{x:.9f}".replace("-", "\N{MINUS SIGN}"),
        lambda x: f"{x / 2:.9f}*2.0",
        lambda x: f"-({-x:.9f})",
        lambda x: float(x).hex(),
        lambda x: str(round(x * 2**15)),
        lambda x: f"0x{round(x * 2**15) % 2**16:04X}",
    ],
)
@pytest.mark.parametrize("factor", [-1, 10])
def test_the_spelling_is_kept(spell, factor):
    taps = exact("db3")["rec_lo"]
    good, bad = ([*taps[:4], tap, taps[5]] for tap in (taps[4], taps[4] * factor))
    assert (
        fix(file(f"h = {{{', '.join(map(spell, bad))}}};")).text == f"h = {{{', '.join(map(spell, good))}}};"
    )


@pytest.mark.parametrize(
    ("template", "wrong", "right"),
    [
        ("h = [1+sqrt(3), 3+sqrt(3), {}, 1-sqrt(3)] / (4*sqrt(2));", "3+sqrt(3)", "3-sqrt(3)"),
        ("h = [(1+sqrt(3))/4, (3+sqrt(3))/4, (3-sqrt(3))/4, {}]", "(1-sqrt(2))/4", "(1-sqrt(3))/4"),
        ("lo = [3/128, -6/128, -16/128, 38/128, {}, 38/128, -16/128, -6/128, 3/128]", "99/128", "90/128"),
        ("lo = [-sqrt(2)/8, sqrt(2)/4, {}, sqrt(2)/4, -sqrt(2)/8]", "5*sqrt(2)/4", "3*sqrt(2)/4"),
        ("lo = [3 -6 -16 38 {} 38 -16 -6 3] * sqrt(2)/128;", "9", "90"),
        ("n h\n0 0.703125\n±1 {}\n±2 -0.125\n±3 -0.046875\n±4 0.0234375", "0.269875", "0.296875"),
    ],
)
def test_exact_tables_stay_exact(template, wrong, right):
    assert fix(file(template.format(wrong))).text == template.format(right)


@pytest.mark.parametrize("kind", ["c", "matlab", "column", "json strings"])
@pytest.mark.parametrize("index", [0, 3, 9])
def test_a_missing_tap_is_put_back_and_an_extra_one_removed(kind, index):
    taps = printed("db5")
    for wrong in (taps[:index] + taps[index + 1 :], taps[: index + 1] + taps[index:]):
        (repaired,) = only(file(fix(file(WRITERS[kind](wrong))).text)).table.filters
        assert [tap.text for tap in repaired.taps if tap.value] == taps


@pytest.mark.parametrize(
    "kind", ["c assignments", "c++ push_back", "r elements", "vhdl indices", "decimal commas", "markdown"]
)
@pytest.mark.parametrize("index", [0, 3, 9])
def test_a_row_is_added_or_removed_with_its_tap(kind, index):
    taps, write = printed("db5"), WRITERS[kind]
    for wrong in (taps[:index] + taps[index + 1 :], taps[: index + 1] + taps[index:]):
        assert fix(file(write(wrong))).text == write(taps)


def test_an_assignment_that_is_left_out_is_added():
    rows = lines("  h[{k}] = {tap};\r", printed("db4")).splitlines(keepends=True)
    assert fix(file("".join(rows[:3] + rows[4:]))).text == "".join(rows)


@pytest.mark.parametrize(
    "template",
    [
        "double h[{n}] = {{{taps}}};",
        "const H: [f64; {n}] = [{taps}];",
        "std::array<double, {n}> h = {{{taps}}};",
        "real(4) :: h({n})\nh = (/ {taps} /)",
        "constant H : real_vector(0 to {last}) := ({taps});",
    ],
)
def test_a_declared_length_follows_the_taps(template):
    def write(taps):
        return template.format(n=len(taps), last=len(taps) - 1, taps=", ".join(taps))

    taps = printed("db4")
    for wrong in (taps[:3] + taps[4:], taps[:4] + taps[3:]):
        repair = fix(file(write(wrong)))
        text = repair.text.replace("&\n    ", "")  # Fortran's line has grown beyond column 132
        assert (text, [each.index is None for each in repair.changes]) == (write(taps), [True, False])


def test_a_formula_keeps_its_constants_and_what_refers_to_it():
    template = (
        "s = sqrt(3); d = 4 * sqrt(2);\n"
        "h[0] = (1 + s)/d; h[1] = (3 + s)/d; h[2] = (3 {} s)/d; h[3] = (1 - s)/d;\n"
        "g[0] = h[3]; g[1] = -h[2]; g[2] = h[1]; g[3] = -h[0];"
    )
    repair = fix(file(template.format("+")))
    assert (repair.text, len(repair.changes)) == (template.format("-"), 1)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda bank: bank | {"rec_hi": [-tap for tap in bank["rec_hi"]]},
        lambda bank: bank | {"rec_lo": [*bank["rec_lo"][1:], 0.0]},
        lambda bank: bank | {"rec_lo": bank["rec_hi"], "rec_hi": bank["rec_lo"]},
    ],
)
def test_filters_are_made_to_fit_together(spoil):
    repair = fix(spoil(named("bior2.4")))
    assert json.loads(repair.text) == named("bior2.4")


def test_what_cannot_be_repaired_is_left_alone_and_named():
    good, noise = ", ".join(printed("db3")), "b = [0.3141, 0.5926, 0.5358, -0.0979, 0.3238, 0.0462]\n"
    repair = fix(file(f"a = [{good.replace('806891', '806981')}]\n{noise}c = [0.4829, 0.83x5, 0.2241]"))
    assert repair.text == f"a = [{good}]\n{noise}c = [0.4829, 0.83x5, 0.2241]"
    assert (bool(repair), sorted(each.name for each in repair.unrepaired)) == (False, ["b", "c"])
    assert [(x.filter, x.index, x.source.line, x.written) for x in repair.changes] == [
        ("a", 1, 1, printed("db3")[1])
    ]


def test_a_wrong_name_is_not_cured_by_other_taps():
    repair = fix(printed("db3"), spec="coif1")
    assert (bool(repair), repair.changes) == (False, ())
    assert "called coif1" in repair.unrepaired[0].reason


def test_more_digits_can_be_asked_for():
    assert json.loads(fix(printed("db4", 5), digits=20).text, parse_float=str) == printed("db4", 20)


@pytest.mark.parametrize("kind", ["float64", "float32"])
def test_an_array_comes_back_as_text_in_its_precision(kind):
    bank = numpy.array([named("db4")[role] for role in ROLES], dtype=kind)
    bank[2, 3] *= -1
    repair = fix(bank)
    assert (bool(repair), len(repair.changes)) == (True, 1)
    assert certify(file(repair.text))


@pytest.mark.parametrize("spec", ["interval:base=db2,edge=left", "ghm", "cardinal:order=5,dilation=3"])
@pytest.mark.parametrize("form", ["json", "python"])
def test_other_kinds_of_bank(spec, form):
    good = build(spec, digits=12).render(form)
    tap = re.findall(r"0\.[0-9]{12}", good)[0]
    wrong = good.replace(tap, tap[:7] + str((int(tap[7]) + 3) % 10) + tap[8:], 1)
    repair = fix(file(wrong), spec=spec)
    assert repair
    assert [float(each.written.lstrip("-")) for each in repair.changes] == [
        pytest.approx(float(tap), abs=2e-12)
    ]


def test_the_taps_of_a_result():
    taps = printed("db3")
    assert corrected_taps(only({"lo": [*taps[:5], "-" + taps[5]]}), None) == {"lo": taps}


@pytest.mark.parametrize("name", ["jwave_2014_db10.java", "paper_cdf37.txt", "jwave_bior4_4.csv"])
def test_the_taps_of_a_result_are_those_of_the_repaired_file(name):
    path = FIELD / "cases" / name
    filters = fix(path).certificate.results[0].table.filters
    found = {key: list(map(Fraction, taps)) for key, taps in corrected_taps(only(path), None).items()}
    assert found == {each.name: [Fraction(tap.text) for tap in each.taps] for each in filters}


def test_the_command(tmp_path):
    def run(*arguments, given=b""):
        command = [sys.executable, "-m", "wavecert.oracle", "fix", *map(str, arguments)]
        return subprocess.run(command, input=given, capture_output=True)

    good = lines("{tap}\r", printed("db3")).encode()
    done = run("-", given=good.replace(b"806891", b"806981"))
    assert (done.returncode, done.stdout) == (0, good)
    assert b"<stdin>:2: stdin[1]: 0.806981509311 -> 0.806891509311" in done.stderr
    (path := tmp_path / "noise").write_bytes(b"0.3141 0.5926 0.5358 -0.0979 0.3238 0.0462")
    done = run(path)
    assert (done.returncode, done.stdout, b"cannot repair" in done.stderr) == (1, path.read_bytes(), True)
    assert run(path, "--output", path).returncode == 2
