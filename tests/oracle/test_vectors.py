import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import pywt

from support.command import wavecert
from support.schemas import errors_in
from support.tables import exact, named
from wavecert.oracle import vectors
from wavecert.oracle.transforms.testvectors.expected import TieError, expected

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"
CALLS = {
    "dwt": lambda x, *how: pywt.dwt(x["signal"], *how),
    "idwt": lambda x, *how: [pywt.idwt(x["approx"], x["detail"], *how)],
    "wavedec": lambda x, *how: [pywt.wavedec(x["signal"], *how, x["level"])],
    "waverec": lambda x, *how: [pywt.waverec(x["coeffs"], *how)],
    "dwt2": lambda x, *how: [pywt.dwt2(x["signal"], *how)],
    "idwt2": lambda x, *how: [pywt.idwt2(x["coeffs"], *how)],
}
needs_node = pytest.mark.skipif(shutil.which("node") is None, reason="Node.js is not installed")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("vectors") / "new" / "folder"
    assert wavecert("vectors", "--output", path)[::2] == (0, "")
    return path


def loaded(folder, op):
    return json.loads((folder / f"{op}.json").read_text())


def parsed(value, dtype):
    if isinstance(value, int):
        return value
    return numpy.array(value, dtype=dtype) if isinstance(value[0], str) else [parsed(x, dtype) for x in value]


def lists_in(value):
    return [x for item in value for x in lists_in(item)] if hasattr(value[0], "__len__") else [value]


def assert_pywavelets_passes(document, precision):
    assert document["count"] == len({case["id"] for case in document["cases"]}) > 0
    for case in document["cases"]:
        given = {key: parsed(value, precision) for key, value in case["input"].items()}
        found = lists_in(CALLS[document["op"]](given, case["wavelet"], case["mode"]))
        wanted = lists_in(parsed(list(case["expected"].values()), "double"))
        assert [(len(x), x.dtype) for x in found] == [(len(x), precision) for x in wanted], case["id"]
        error = abs(numpy.concatenate(found) - numpy.concatenate(wanted)).max()
        assert error <= float(case["tolerance"][precision]), case["id"]


@pytest.mark.filterwarnings("ignore:Level value")
@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize("op", CALLS)
def test_pywavelets_passes(folder, op, precision):
    assert_pywavelets_passes(loaded(folder, op), precision)


def test_the_stored_sample_still_holds():
    document = json.loads((ROOT / "tests" / "samples" / "vectors-v1.json").read_text())
    assert errors_in(document) == []
    assert_pywavelets_passes(document, "double")
    today = vectors(wavelet="db2", mode="symmetric").documents["dwt"]["cases"]
    assert {x["id"]: x["expected"] for x in document["cases"]}.items() <= {
        x["id"]: x["expected"] for x in today
    }.items()


def test_the_filters(folder):
    cases = {case["wavelet"]: case for case in loaded(folder, "filters")["cases"]}
    assert set(pywt.wavelist(kind="discrete")) - set(cases) == {"dmey"}

    def passes(name):
        pairs = ((named(name)[role], parsed(taps, float)) for role, taps in cases[name]["expected"].items())
        return all(
            numpy.allclose(*pair, rtol=float(cases[name]["tolerance"]["double"]), atol=0) for pair in pairs
        )

    assert {role: list(map(float, taps)) for role, taps in cases["db38"]["expected"].items()} == named("db38")
    assert [passes(name) for name in ("coif17", "bior3.9", "sym8", "bior4.4")] == [True, True, False, False]


def test_values_are_correctly_rounded(folder):
    taps = [Fraction(tap) for tap in exact("db3")["dec_hi"]]
    cases = [x for x in loaded(folder, "dwt")["cases"] if x["id"].startswith("dwt/db3/periodic/")]
    for case in cases:
        x = list(map(int, case["input"]["signal"]))
        sums = [
            sum(t * x[(2 * k + 1 - j) % len(x)] for j, t in enumerate(taps)) for k in range((len(x) + 5) // 2)
        ]
        assert list(map(float, case["expected"]["detail"])) == [float(round(each, 80)) for each in sums]
    assert [set(x["expected"]["detail"]) for x in cases if x["id"].endswith("constant")] == [{"0"}]


def test_a_tie_is_not_rounded():
    with pytest.raises(TieError):
        expected("dwt2", "haar", "zero", {"signal": [[2**53, 1], [0, 0]]})


def test_documents_are_valid_and_the_same_each_time(tmp_path):
    for name in ("a", "a", "b"):
        made = vectors(tmp_path / name, wavelet=["bior2.2", "sym11"], mode="smooth")
    for op, document in made.documents.items():
        assert loaded(tmp_path / "a", op) == document
        assert (tmp_path / "a" / f"{op}.json").read_bytes() == (tmp_path / "b" / f"{op}.json").read_bytes()
        assert errors_in(document) == []
    assert loaded(tmp_path / "a", "schema")["title"] == "wavecert-vectors"
    made.documents["dwt"]["cases"][0]["expected"]["approx"][0] = 0.5
    assert errors_in(made.documents["dwt"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--output", "."], "filters.json is there and holds no vectors"),
        (["--output", "filters.json"], "cannot make the folder"),
        (["--output", "-"], "must be a folder"),
        (["--output", "new", "--wavelet", "db52"], "of up to 102 taps"),
        (["--output", "new", "--wavelet", "cardinal:order=2"], "no vectors for cardinal"),
        (["--output", "new", "--wavelet", "meyer"], "no vectors for meyer"),
        (["--output", "new", "--mode", "mirror"], "unknown mode 'mirror'"),
    ],
)
def test_an_unusable_call_loses_nothing(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("filters.json").write_text("[1, 1]")
    code, _, errors = wavecert("vectors", "--wavelet", "haar", "--mode", "zero", *arguments)
    assert (code, errors.count("\n")) == (2, 1)
    assert message in errors
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("filters.json", "[1, 1]")]


def consumed(folder, module):
    done = subprocess.run(
        ["node", EXAMPLES / "check_vectors.js", folder, module], capture_output=True, text=True
    )
    return done.returncode, done.stdout


@needs_node
def test_the_consumer_passes_a_transform_written_from_the_definitions(folder):
    total = sum(loaded(folder, op)["count"] for op in CALLS)
    code, output = consumed(folder, EXAMPLES / "small_transform.js")
    assert (code, output.split(", ")[:3]) == (0, [f"{total} passed", "0 failed", "0 different"])


@needs_node
@pytest.mark.parametrize(
    ("old", "new", "failure"),
    [
        (
            "return sample(x, mirrored + half",
            "return sample(x, mirrored + half * (n !== 2)",
            "/symmetric/two-samples",
        ),
        ("[F / 2, 1]", "[1, 1]", "dwt/db2/periodization/first-impulse"),
        ("sum + tap *", "sum + Math.fround(tap) *", "dwt/haar/zero/two-samples"),
        ("sum + tap *", "sum + (1 + 1e-12) * tap *", "dwt/db4/symmetric/even-length"),
        ("+ detail[k] * rec_hi", "- detail[k] * rec_hi", "idwt/db2/zero/detail-only"),
        ("signal: approx, mode,", 'signal: approx, mode: "zero",', "wavedec/db2/symmetric/two-levels"),
        ("[approx, details]", "[approx, details.reverse()]", "dwt2/haar/zero/wide"),
        ('"zero": return 0', '"zero": return NaN', "dwt/db2/zero/ramp"),
        ("{ dwt, idwt, wavedec, waverec, dwt2, idwt2 }", "{}", "0 passed"),
    ],
)
def test_the_consumer_catches_a_broken_transform(folder, tmp_path, old, new, failure):
    (tmp_path / "broken.js").write_text((EXAMPLES / "small_transform.js").read_text().replace(old, new))
    code, output = consumed(folder, tmp_path / "broken.js")
    assert code == 1
    assert failure in output


@needs_node
def test_another_way_to_even_a_length_is_no_fault(folder, tmp_path):
    text = (EXAMPLES / "small_transform.js").read_text()
    (tmp_path / "other.js").write_text(
        text.replace("x[Math.min(mod(i, n + (n % 2)), n - 1)]", "x[mod(i, n + (n % 2))] ?? 0")
    )
    code, output = consumed(folder, tmp_path / "other.js")
    assert (code, " 0 different" in output) == (0, False)
