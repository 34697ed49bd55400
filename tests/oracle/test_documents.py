"""The samples are what users have stored. They never change; a new format version adds one."""

import json
from pathlib import Path

import pytest

from support.schemas import errors_in
from support.strangers import lattice
from support.tables import named, only
from wavecert.oracle import audit, build, certify, families, verify

SAMPLES = Path(__file__).parents[1] / "samples"


def keys_of(value, path=()):
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    items = value.items() if isinstance(value, dict) else ()
    return {path} | {key for name, item in items for key in keys_of(item, (*path, name))}


@pytest.mark.parametrize("name", ["audit-v1", "bank-v1", "bank-v1-box", "certificate-v1", "families-v1"])
def test_stored_samples_are_valid(name):
    assert errors_in(json.loads((SAMPLES / f"{name}.json").read_text())) == []


def test_new_documents_are_valid():
    sources = named("bior2.2"), lattice([0.3, 0.9], 9), [0.31, 0.4159], [1], named("db3") | {"name": "db4"}
    documents = [
        certify(*sources, sobolev=True),
        build("bior2.2", sum=2, closed_form=True),
        build("db9"),
        families(),
    ]
    assert [errors_in(each.to_dict()) for each in documents] == [[]] * 4


def test_the_schema_rejects_a_real_that_is_no_string():
    document = certify(named("db2")).to_dict()
    document["results"][0]["max_error"] = 1e-17
    assert errors_in(document)


def test_a_stored_bank_opens_whole():
    result = only(SAMPLES / "bank-v1.json")
    assert (result.verdict, result.match.spec, len(result.match.filters)) == ("certified", "db2", 4)


def test_a_certificate_keeps_every_key_of_the_stored_one():
    stored = json.loads((SAMPLES / "certificate-v1.json").read_text())
    taps = [0.482963, 0.836516, 0.224744, -0.129410]
    assert keys_of(stored) <= keys_of(certify(named("db2"), {"lowpass": taps, "symmetric": True}).to_dict())


def test_a_stored_certificate_is_still_verified():
    report = verify(SAMPLES / "certificate-v1.json")
    assert [(each.verdict, each.status) for each in report.results] == [
        ("certified", "confirmed"),
        ("faulty", "confirmed"),
    ]


def test_documents_of_prewavelets_and_audits_are_valid():
    specs = "box:m1=1,m2=1,m3=1", "bezier:degree=1", "interval-spline:order=2,cells=3", "cardinal:order=2"
    banks = [build(spec) for spec in specs]
    assert [errors_in(each.to_dict()) for each in (*banks, certify(*banks), audit())] == [[]] * 6


def test_a_stored_bank_in_two_variables_opens_whole():
    result = only(SAMPLES / "bank-v1-box.json")
    assert (result.verdict, len(result.match.filters)) == ("certified", 4)


STORED_KINDS = {
    "complex": ("complex-db:order=3", 4),
    "dual-tree": ("hilbert-pair:zeros=2,degree=1", 8),
    "frame": ("double-density:zeros=4,moments=2", 3),
    "lifting": ("lifting:base=bior4.4", 5),
    "mask": ("deslauriers-dubuc:points=6", 1),
    "quincunx": ("quincunx:base=bior2.2", 2),
}


@pytest.mark.parametrize("kind", STORED_KINDS)
def test_a_stored_bank_of_each_kind_opens_whole(kind):
    path = SAMPLES / "stored-kinds" / f"bank-v1-{kind}.json"
    document = certify(path).to_dict()
    (result,) = document["results"]
    assert errors_in(json.loads(path.read_text())) == errors_in(document) == []
    assert (result["kind"], result["verdict"]) == (kind, "certified")
    assert (result["match"]["spec"], len(result["evidence"]["filters"])) == STORED_KINDS[kind]


def test_a_stored_certificate_of_each_kind_is_still_verified():
    report = verify(SAMPLES / "stored-kinds" / "certificate-v1.json")
    assert [each.status for each in report.results] == ["confirmed"] * len(STORED_KINDS)
