"""The adapters that users copy, in C and for PyTorch."""

import json
import runpy
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from wavecert.oracle import certify, conform

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
FLAGS = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]


def compiled(folder, old="", new=""):
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    source, program = (EXAMPLES / "c_adapter.c").read_text(), folder / "adapter"
    assert not old or source.count(old) == 1
    command = ["gcc", *FLAGS, "-x", "c", "-", "-o", program, "-lm"]
    subprocess.run(command, input=source.replace(old, new), text=True, check=True)
    return [program]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("c"))


def test_the_c_adapter_conforms_in_every_operation(program):
    report = conform(command=program, examples=0)
    assert [result.verdict for result in report.results] == ["conforms"] * 4
    for result in report.results:
        assert set(result.cases) == {"dwt", "idwt", "wavedec", "waverec", "filters"}
        assert not result.unsupported


def test_the_filters_that_the_c_adapter_derives_are_certified(program):
    results = certify(command=program).to_dict()["results"]
    assert [(each["verdict"], each["match"]["spec"]) for each in results] == [
        ("certified", "haar"),
        ("certified", "db2"),
    ]


def test_the_c_adapter_reads_a_long_line_and_declines_what_it_lacks(program):
    request = {"op": "dwt", "wavelet": "haar", "mode": "zero", "signal": [1 / 3] * 100_000}
    changes = [{}, {"wavelet": "db3"}, {"mode": "smooth"}, {"op": "swt"}]
    lines = "".join(json.dumps(request | change) + "\n" for change in changes)
    output = subprocess.run(program, input=lines, text=True, capture_output=True, check=True).stdout
    first, *others = map(json.loads, output.splitlines())
    assert first["detail"] == [0] * 50_000
    assert [list(reply) for reply in others] == [["unsupported"]] * 3


def test_a_wrong_mirror_in_the_c_source_is_caught(tmp_path):
    program = compiled(tmp_path, "i < 0 ? -1 - i :", "i < 0 ? -i :")
    report = conform(command=program, wavelet="db2", op="dwt", examples=0)
    assert {result.mode: result.verdict for result in report.results} == {
        "zero": "conforms",
        "symmetric": "faulty",
    }
    assert report.results[1].counterexample.signal == ["1", "0"]


def test_a_root_in_single_precision_in_the_c_source_is_caught(tmp_path):
    certificate = certify(command=compiled(tmp_path, "sqrt(3.0)", "sqrtf(3.0f)"))
    assert [each["verdict"] for each in certificate.to_dict()["results"]] == ["certified", "imprecise"]


@pytest.fixture(scope="module")
def example():
    pytest.importorskip("torch")
    return SimpleNamespace(**runpy.run_path(str(EXAMPLES / "torch_adapter.py")))


@pytest.mark.parametrize("precision", ["double", "single", "half", "bfloat16"])
def test_the_torch_module_conforms_with_its_gradient(example, precision):
    report = conform(example.Adapter(precision=precision), convention="pywt", examples=0)
    assert [result.verdict for result in report.results] == ["conforms"] * 8
    assert all(set(result.cases) == {"dwt", "idwt", "dwt_adjoint"} for result in report.results)


def test_a_backward_pass_that_is_the_inverse_is_caught(example):
    class Inverting(example.torch.autograd.Function):
        @staticmethod
        def forward(context, signal, module):
            context.module, context.length = module, signal.shape[-1]
            return example.Dwt.forward(module, signal)

        @staticmethod
        def backward(context, bands):
            return context.module.inverse(bands)[..., : context.length], None

    class Module(example.Dwt):
        def forward(self, signal):
            return Inverting.apply(signal, self)

    report = conform(example.Adapter(Module), wavelet="db2", mode=["zero", "reflect"], examples=0)
    # With an orthogonal bank and margins of zeros, the inverse is the transpose.
    zero, reflect = report.results
    assert (zero.verdict, reflect.verdict) == ("conforms", "faulty")
    assert [each.op for each in reflect.counterexamples] == ["dwt_adjoint"]
    assert "it is the inverse" in reflect.reason
