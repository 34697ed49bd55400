import json
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

from support import errata
from wavecert.oracle import InputError, audit
from wavecert.oracle.cli import main
from wavecert.properties.published import stored_table

TESTS = Path(__file__).parents[1]
# From an independent recomputation.
KNOWN = json.loads((TESTS / "samples/published-errors.json").read_text())


def wrong(table):
    return {fault.label: fault.expected for fault in audit(table).results[0].faults}


def copy(name, entries):
    return {"id": name, "printed": entries}


def test_seventeen_tables_are_reproduced_and_three_differ():
    report = audit("sivalingam")
    assert {each.id: {x.label: x.expected for x in each.faults} for each in report.results} == KNOWN
    assert report.render().startswith("DIFFERS: 17 reproduced, 3 differing")
    assert "scanning damage" in report.render()


@pytest.mark.parametrize("name", KNOWN)
def test_an_error_planted_in_any_entry_is_found_and_corrected(name):
    printed = stored_table(name)["printed"]
    for label in printed.keys() - KNOWN[name].keys():
        found = wrong(copy(name, printed | {label: f"{printed[label]} + 3"}))
        right = found.pop(label)
        assert found == KNOWN[name]
        assert wrong(copy(name, printed | {label: right})) == KNOWN[name]
        assert (
            right == printed[label] or sympy.expand(sympy.parse_expr(f"({right}) - ({printed[label]})")) == 0
        )


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("-1677", "sign"),
        ("1767", "transposed-digits"),
        ("167", "dropped-digit"),
        ("16677", "doubled-digit"),
        ("1577", "wrong-digit"),
        ("42", "wrong-value"),
        (None, "missing"),
    ],
)
def test_kinds_of_slip(text, kind):
    name = "sivalingam-1994-appendixA-Q"
    entries = {label: x for label, x in (stored_table(name)["printed"] | {"q[2]": text}).items() if x}
    assert [(x.label, x.kind) for x in audit(copy(name, entries)).results[0].faults] == [("q[2]", kind)]


def test_a_free_scale_is_allowed_and_a_fixed_one_is_not():
    def scaled(name, form=str):
        return copy(name, {k: form(Fraction(x) / -7) for k, x in stored_table(name)["printed"].items()})

    assert wrong(scaled("sivalingam-1994-table4.1-two-scale")) == {"q[6]": "-18482/7"}
    assert wrong(scaled("sivalingam-1994-table5.1", lambda x: f"{float(x):.5f}")) == {}
    assert len(wrong(scaled("sivalingam-bartels-linear-mask"))) == 3


def test_any_basis_of_the_bezier_wavelets_will_do():
    def table(*rows):
        entries = {f"q[{i},{j}]": x for i, row in enumerate(rows) for j, x in enumerate(row)}
        return copy("sivalingam-bartels-bezier-wavelets", entries)

    first, second, third = [-8, 19, -12, 0, 1, 0], [-13, 30, -18, 0, 0, 1], [-4, 10, -7, 1, 0, 0]
    mixed = [a + 2 * b for a, b in zip(first, third, strict=True)]
    assert wrong(table(mixed, second, third)) == {}
    assert wrong(table([*mixed[:2], 5, *mixed[3:]], second, third)) == {"q[0,2]": "-26"}
    assert [x.kind for x in audit(table(mixed, first, third)).results[0].faults] == ["dependent-row"]


def test_the_command_line(tmp_path, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["audit", *arguments])
        return stop.value.code, capsys.readouterr().out

    name = "sivalingam-1994-table4.1-two-scale"
    (tmp_path / "mine.json").write_text(
        json.dumps(copy(name, stored_table(name)["printed"] | {"q[6]": 18482}))
    )
    assert [run(*each)[0] for each in ([name], [name, "--exit-zero"], ["sivalingam-bartels"], ["x"])] == [
        1,
        0,
        0,
        2,
    ]
    code, output = run(str(tmp_path / "mine.json"), "--format", "json")
    assert (code, json.loads(output)["results"][0]["verdict"]) == (0, "reproduced")


@pytest.mark.parametrize(
    "entry", ["__import__('os').getcwd()", "9**9**9", "sqrt(z)", "1/(1-1)", "nan", "", "(" * 200, None, [1]]
)
def test_an_entry_is_never_run(entry):
    with pytest.raises(InputError, match=r"p\[0\]"):
        audit(copy("sivalingam-bartels-linear-mask", {"p[0]": entry}))


@pytest.mark.parametrize(
    "table", [{}, copy("other", {"a": 1}), copy("sivalingam-bartels-fig5", {"Q[0]": 1}), 3]
)
def test_bad_tables(table):
    with pytest.raises(InputError):
        audit(table)


def test_the_errata_page_lists_what_audit_finds():
    page = (TESTS.parent / "docs/errata.md").read_text(encoding="utf-8")
    assert page[page.index("### ") :] == errata.wrong_entries()


@pytest.mark.parametrize("places", [4, 6, 8])
def test_a_decimal_copy(places):
    name = "sivalingam-1994-appendixA-Q"
    entries = {k: f"{int(x) / 40320:.{places}f}" for k, x in stored_table(name)["printed"].items()}
    assert wrong(copy(name, entries)) == {}
    for label, text in entries.items():
        (right,) = wrong(
            copy(name, entries | {label: f"{float(text) + 10.0 ** (1 - places):.{places}f}"})
        ).values()
        assert float(right) == pytest.approx(float(text), abs=1.5 * 10**-places)


def test_a_decimal_is_no_rounding_of_a_number_one_unit_away():
    assert wrong(copy("sivalingam-bartels-linear-mask", {"p[0]": "0.6", "p[1]": "1.0", "p[2]": "0.5"})) == {
        "p[0]": "0.5"
    }


def test_a_root_may_be_the_scale():
    name = "sivalingam-bartels-linear-q"
    entries = {label: f"{x}*sqrt(2)" for label, x in stored_table(name)["printed"].items()}
    assert wrong(copy(name, entries | {"q[1]": "6*sqrt(2)"})) == {"q[1]": "-6*sqrt(2)"}


def test_a_zero_is_as_accurate_as_the_other_decimals():
    name = "sivalingam-1994-appendixA-H"
    entries = {k: f"{float(Fraction(x)):.9f}" for k, x in stored_table(name)["printed"].items()}
    small = min((k for k in entries if float(entries[k])), key=lambda k: float(entries[k]))
    assert wrong(copy(name, entries)) == {}
    assert list(wrong(copy(name, entries | {small: "0.0"}))) == [small]


def test_the_root_of_a_negative_number_is_a_wrong_entry():
    table = copy("sivalingam-bartels-linear-mask", {"p[0]": "sqrt(1-sqrt(2))", "p[1]": "z", "p[2]": "2**-1"})
    assert [(x.label, x.kind) for x in audit(table).results[0].faults] == [
        ("p[0]", "not-real"),
        ("p[1]", "wrong-value"),
    ]


def test_too_few_digits_reproduce_nothing():
    def linear(*taps):
        return copy("sivalingam-bartels-linear-q", {f"q[{k}]": tap for k, tap in enumerate(taps)})

    assert wrong(linear("0.0", "0.0", "0.1", "0.0", "0.0"))
    assert wrong(linear("0.1", "-0.6", "1.1", "-0.6", "0.1")) == {"q[2]": "1"}
    assert wrong(linear("1.0", "-6.0", "10.0", "-6.0", "1.0")) == {}


def test_too_few_digits_reproduce_nothing_at_a_fixed_scale():
    def faults(name, taps):
        entries = dict(zip(stored_table(name)["printed"], taps, strict=True))
        return [(x.expected, x.kind) for x in audit(copy(name, entries)).results[0].faults]

    coarse = "too-few-digits"
    linear, daubechies = "sivalingam-bartels-linear-mask", "sivalingam-1994-daubechies-mask"
    assert faults(linear, ["0.1e2"] * 3) == [("1/2", coarse), ("1", coarse), ("1/2", coarse)]
    assert faults(linear, ["0.5", "1.0", "0.5"]) == []
    # (1 + sqrt 3)/4 and so on. The limit is 1/1000 of the largest entry, which is 1.18.
    assert [kind for _, kind in faults(daubechies, ["0.68", "1.18", "0.32", "-0.18"])] == [coarse] * 4
    assert faults(daubechies, ["0.683", "1.183", "0.317", "-0.183"]) == []
    assert [kind for _, kind in faults(daubechies, ["0.683", "1.2", "0.317", "-0.183"])] == [coarse]
