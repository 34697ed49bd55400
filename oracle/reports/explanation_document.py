"""The `wavecert-explanation` document."""

import json
from dataclasses import asdict
from typing import Any

from ..model.explanation import ExplainedOutput, Nearest, Reading
from ..transforms.schemes.convention_text import scale_text


def as_document(explained: ExplainedOutput) -> dict[str, Any]:
    """The `wavecert-explanation` document of an output."""
    from importlib import metadata  # slow to import

    return {
        "format": "wavecert-explanation",
        "version": 1,
        "wavecert": metadata.version("wavecert"),
        "path": explained.path,
        "samples": explained.samples,
        "bands": dict(explained.bands),
        "passed": explained.passed,
        "results": [_reading(each) for each in explained.results],
        "nearest": explained.nearest and _nearest(explained.nearest),
    }


def as_json(explained: ExplainedOutput) -> str:
    """The document as text."""
    return json.dumps(as_document(explained), indent=2) + "\n"


def _reading(reading: Reading) -> dict[str, Any]:
    agreement = reading.agreement
    return {
        "wavelet": reading.wavelet,
        "mode": reading.mode,
        "convention": _convention(reading),
        "agreement": agreement and asdict(agreement) | {"causes": list(agreement.causes)},
        "call": reading.call and asdict(reading.call),
        "group": reading.group,
    }


def _convention(reading: Reading) -> dict[str, Any]:
    common = {
        key: getattr(reading, key)
        for key in ("description", "as_pywavelets", "scheme", "exchanged", "ladder")
    }
    if (own := reading.convention) is None:
        return common
    approx, detail = (asdict(band) | {"scale": scale_text(band.scale)} for band in own.bands)
    rule = {key: getattr(own, key) for key in ("filter_length", "reversed", "doubled")}
    return common | rule | {"approx": approx, "detail": detail}


def _nearest(nearest: Nearest) -> dict[str, Any]:
    return _reading(nearest.reading) | {
        "kind": nearest.kind,
        "message": nearest.message,
        "count": nearest.count,
        "differences": [asdict(each) for each in nearest.differences],
    }
