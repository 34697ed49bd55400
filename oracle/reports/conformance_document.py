"""The `wavecert-conformance` document."""

import json
from dataclasses import asdict
from typing import Any

from ..base.figures import figure
from ..model.conformance import (
    Counterexample,
    OperationResult,
    TransformConvention,
    TransformResult,
    TransformRun,
)
from ..model.results import Result
from ..transforms.schemes.convention_text import described, scale_text, standard
from .conformance_coverage import deepest_level, longest_signal


def as_document(run: TransformRun) -> dict[str, Any]:
    """The `wavecert-conformance` document of the run."""
    from importlib import metadata  # slow to import

    return {
        "format": "wavecert-conformance",
        "version": 1,
        "wavecert": metadata.version("wavecert"),
        "library": run.library and asdict(run.library),
        "precision": run.precision,
        "convention": run.convention,
        "digits": run.digits,
        "examples": run.examples,
        "min_length": run.min_length,
        "strict": run.strict,
        "passed": run.passed,
        "baseline": None if run.baseline is None else run.baseline.to_dict(),
        "findings": list(run.findings),
        "untested": dict(run.untested),
        "longest_signal": longest_signal(run.results),
        "deepest_level": deepest_level(run.results),
        "results": [_result(result) for result in run.results],
    }


def as_json(run: TransformRun) -> str:
    """The document as text."""
    return json.dumps(as_document(run), indent=2) + "\n"


def _result(result: TransformResult) -> dict[str, Any]:
    counterexamples = [_counterexample(each) for each in result.counterexamples]
    return {
        "wavelet": result.wavelet,
        "mode": result.mode,
        "verdict": result.verdict.value,
        "reason": result.reason,
        "passed": result.passed,
        "convention": result.convention and _convention(result.convention, result.mode),
        "found_convention": result.found_convention and _convention(result.found_convention, result.mode),
        "taps": None if result.taps is None else _taps(result.taps),
        "counterexample": counterexamples[0] if counterexamples else None,
        "other_counterexamples": counterexamples[1:],
        "cases": dict(result.cases),
        "unsupported": dict(result.unsupported),
        "operations": {op: _operation(each) for op, each in result.operations.items()},
        "warnings": [asdict(each) for each in result.warnings],
    }


def _operation(result: OperationResult) -> dict[str, Any]:
    lists = {"largest_shape": list(result.largest_shape), "failed_later": list(result.failed_later)}
    return vars(result) | lists | {"verdict": result.verdict.value}


def _convention(convention: TransformConvention, mode: str) -> dict[str, Any]:
    approx, detail = (asdict(band) | {"scale": scale_text(band.scale)} for band in convention.bands)
    return {
        "description": described(convention, mode),
        "as_pywavelets": convention == standard(convention.filter_length, mode),
        "filter_length": convention.filter_length,
        "reversed": convention.reversed,
        "approx": approx,
        "detail": detail,
        "extra_samples": list(convention.extra_samples),
        "doubled": convention.doubled,
    }


def _taps(taps: Result) -> dict[str, Any]:
    return {
        "verdict": taps.verdict.value,
        "reason": taps.reason,
        "match": taps.match and taps.match.spec,
        "max_error": None if taps.max_error is None else figure(taps.max_error),
        "correct_digits": taps.correct_digits,
    }


def _counterexample(example: Counterexample) -> dict[str, Any]:
    bounds = {"max_error": example.max_error, "bound": example.bound}
    figures = {key: None if value is None else figure(value) for key, value in bounds.items()}
    return asdict(example) | figures | {"failed_sizes": list(example.failed_sizes)}
