"""The tables of Lawton, Lee and Shen, and of Cho and Lai, against an independent recomputation."""

import json
from pathlib import Path

import numpy
import pytest
import sympy

from wavecert.oracle import audit
from wavecert.properties.published import stored_table

EXPECTED = json.loads((Path(__file__).parents[1] / "samples/published-multiwavelet-errors.json").read_text())


def faults_of(table):
    return {fault.label: fault for fault in audit(table).results[0].faults}


def changed(name, entries):
    return {"id": name, "printed": stored_table(name)["printed"] | entries}


def test_ten_tables_are_reproduced_and_thirteen_differ():
    verdicts = [each.verdict for each in audit("lawton-1996", "cho-lai-2005").results]
    assert (verdicts.count("reproduced"), verdicts.count("differs")) == (10, 13)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_wrong_entries_and_their_right_values(name):
    faults = faults_of(name)
    assert faults.keys() == EXPECTED[name].keys()
    for label, right in EXPECTED[name].items():
        difference = sympy.expand(sympy.S(faults[label].expected) - sympy.S(right))
        assert difference == 0 if name.startswith("lawton") else abs(difference) < 1e-8
    assert not faults_of(changed(name, {label: fault.expected for label, fault in faults.items()}))


@pytest.mark.parametrize("name", [name for name, wrong in EXPECTED.items() if not wrong])
def test_a_slip_in_a_right_table_is_named(name):
    label = max(stored_table(name)["printed"].items(), key=lambda pair: len(pair[1]))[0]
    assert list(faults_of(changed(name, {label: "0.123456789"}))) == [label]


@pytest.mark.parametrize("seed", range(5))
def test_the_free_factor_is_fitted_past_wrong_entries(seed):
    random, name = numpy.random.default_rng(seed), "cho-lai-2005-m3-wavelets"
    right = changed(name, EXPECTED[name])["printed"]
    labels = [
        [f"h{i}.{part}[{k}]" for part in ("alpha", "beta", "gamma") for k in range(8)] for i in (1, 2, 3)
    ]
    turned = numpy.linalg.qr(random.normal(size=(3, 3)))[0] @ [
        [float(right[x]) for x in row] for row in labels
    ]
    entries = {
        x: f"{y:.9f}"
        for row, values in zip(labels, turned, strict=True)
        for x, y in zip(row, values, strict=True)
    }
    wrong = {
        str(x): f"{float(entries[x]) + random.uniform(0.01, 1):.9f}"
        for x in random.choice(list(entries), 8, False)
    }
    assert faults_of({"id": name, "printed": entries | wrong}).keys() == wrong.keys()


def test_a_row_that_is_not_of_unit_length_is_not_fitted_away():
    name = "cho-lai-2005-m2-q"
    longer = {k: f"{1.001 * float(x):.9f}" for k, x in stored_table(name)["printed"].items() if k[3] == "1"}
    assert len(faults_of(changed(name, longer))) >= 10


def test_a_right_prewavelet_in_another_scale():
    taps = {"q11": [17, 32, -98, 32, 17], "q12": [89, 572, 0, -572, -89]}
    whole = {f"{name}[{k}]": x for name, row in taps.items() for k, x in enumerate(row)}
    assert not faults_of(changed("lawton-1996-table-1", whole))
    faults = faults_of(changed("lawton-1996-table-1", whole | {"q11[1]": 23}))
    assert {label: fault.expected for label, fault in faults.items()} == {"q11[1]": "32"}
