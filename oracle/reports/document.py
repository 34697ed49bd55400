"""The `wavecert-certificate` document."""

import json
import platform
from collections.abc import Sequence
from dataclasses import asdict, fields
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint

from ...properties import Outcome
from ...reference.algebra.balls import rational
from ...reference.algebra.rounding import decimal_text
from ..base.figures import figure
from ..model.results import Convention, Deviation, Fault, Match, Result, Run
from ..model.survey import Notice, Survey
from ..model.table import Skipped, Table

ENCLOSURE_DIGITS = 10


def as_document(run: Run) -> dict[str, Any]:
    from importlib import metadata  # slow to import

    from .evidence.evidence import evidence_of

    return {
        "format": "wavecert-certificate",
        "version": 1,
        "wavecert": metadata.version("wavecert"),
        "versions": {"python": platform.python_version(), "python-flint": flint.__version__},
        "library": run.library and asdict(run.library),
        "digits": run.digits,
        "passed": run.passed_but_for_warnings,
        "strict": {"passed": run.passed} if run.strict else None,
        "fail_on": run.fail_on and {"verdict": run.fail_on.value, "passed": run.is_accepted},
        "baseline": None if run.baseline is None else run.baseline.to_dict(),
        **beside_the_tables(run.skipped, run.ignored, run.notices, run.survey),
        "results": [
            _result(result, run.digits) | {"evidence": evidence_of(result, result.digits)}
            for result in run.results
        ],
    }


def beside_the_tables(
    skipped: Sequence[Skipped], ignored: Sequence[Skipped], notices: Sequence[Notice], survey: Survey | None
) -> dict[str, Any]:
    """The keys for what was read or searched, and is not judged."""
    return {
        "skipped": [
            {"name": x.name, "source": asdict(x.source), "reason": x.reason, "damaged": x.damaged}
            for x in skipped
        ],
        "ignored": [{"name": each.name, "source": asdict(each.source)} for each in ignored],
        "notices": list(map(asdict, notices)),
        "survey": survey and asdict(survey) | {"unread": list(map(asdict, survey.unread))},
    }


def kind_key(table: Table | None) -> dict[str, str]:
    """The key that names the kind of a table which is no ordinary bank."""
    return {"kind": table.form.kind} if table and table.form else {}


def as_json(run: Run) -> str:
    return json.dumps(as_document(run), indent=2) + "\n"


def details_of(outcome: Outcome) -> dict[str, Any]:
    """The ends of an enclosure are rounded outwards."""
    return {
        key: decimal_text(rational(value), ENCLOSURE_DIGITS, "down" if key == "lower" else "up")
        if isinstance(value, Fraction)
        else value
        for key, value in outcome.details.items()
    }


def _result(result: Result, digits: int | None) -> dict[str, Any]:
    rounding = result.rounding
    return {
        "name": result.name,
        "source": asdict(result.source),
        **kind_key(result.table),
        "verdict": result.verdict.value,
        "reason": result.reason,
        "passed": result.passed,
        "match": result.match and _match(result.match),
        "witness": result.witness,
        "max_error": _bound(result.max_error),
        "min_distance": result.min_distance and figure(result.min_distance),
        "correct_digits": result.correct_digits,
        "digits": None if result.digits == digits else result.digits,
        "tolerance": _bound(result.tolerance),
        "rounding": rounding and asdict(rounding) | {"max_ulp": figure(rounding.max_ulp)},
        "worst_tap": result.worst_tap and _tap(result.worst_tap),
        "faults": [_tap(fault) for fault in result.faults],
        "findings": [asdict(finding) for finding in result.findings],
        "warnings": [asdict(warning) for warning in result.warnings],
        "gain": result.gain,
        "unseen": result.unseen,
        "unchecked": {name: list(places) for name, places in result.unchecked.items()},
        "properties": {
            name: {
                "status": outcome.status.value,
                "residual": _bound(outcome.residual),
                **details_of(outcome),
            }
            for name, outcome in result.properties.items()
        },
    }


def _match(match: Match) -> dict[str, Any]:
    return {
        "spec": match.spec,
        "aliases": list(match.aliases),
        "convention": {
            key: value
            for key, value in _convention(match.convention).items()
            if key not in ("filter", "role")
        },
        "filters": list(map(_convention, match.filters)),
    }


def _convention(convention: Convention) -> dict[str, Any]:
    shift = convention.shift
    return asdict(convention) | {"shift": shift if isinstance(shift, int) else list(shift)}


def _tap(tap: Fault | Deviation) -> dict[str, Any]:
    own = {each.name: getattr(tap, each.name) for each in fields(tap) if each.compare}
    return own | {"index": list(tap.index), "line": tap.line, "column": tap.column}


def _bound(value: Decimal | Fraction | None) -> str | None:
    return None if value is None else figure(value)
