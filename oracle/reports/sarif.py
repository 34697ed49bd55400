"""SARIF 2.1.0, as GitHub's code scanning takes it."""

import json
import os
from importlib import metadata
from typing import Any
from urllib.parse import quote

from ..base.terminal import printable
from ..model.results import Run
from ..model.table import Source
from .diagnostics import RULES, Diagnostic, diagnostics_for_ci

SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
MAX_RESULTS = 25_000  # GitHub rejects a file with more


def as_sarif(run: Run) -> str:
    """It has no fingerprints, which the upload computes, and no suppressions, which GitHub ignores."""
    found = diagnostics_for_ci(run)
    unread = run.survey.unread if run.survey else ()
    notifications = [
        _message_at(Diagnostic("", "note", Source(x.path), f"Not read: {x.reason}")) for x in unread
    ]
    if len(found) > MAX_RESULTS:
        left_out = f"{len(found) - MAX_RESULTS} milder results are left out"
        notifications.append({"level": "warning", "message": {"text": left_out}})
    driver = {"name": "wavecert", "version": metadata.version("wavecert"), "rules": list(map(_rule, RULES))}
    own = {
        "tool": {"driver": driver},
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "results": [
            {"ruleId": each.rule, "ruleIndex": list(RULES).index(each.rule), **_message_at(each)}
            for each in found[:MAX_RESULTS]
        ],
    }
    return json.dumps({"$schema": SCHEMA, "version": "2.1.0", "runs": [own]}, indent=2) + "\n"


def _rule(name: str) -> dict[str, Any]:
    meaning, advice = RULES[name]
    return {
        "id": name,
        "shortDescription": {"text": meaning},
        "fullDescription": {"text": f"{meaning} {advice}"},
        "help": {"text": advice, "markdown": advice},
    }


def _message_at(diagnostic: Diagnostic) -> dict[str, Any]:
    path = diagnostic.path_in_its_repository
    uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
    # GitHub needs a region, so that of a whole file is its start.
    line, column, end_column = diagnostic.region or (1, 1, 2)
    region = {"startLine": line, "startColumn": column, "endLine": line, "endColumn": end_column}
    # Curly brackets would be placeholders, and [text](target) a link.
    text = printable(diagnostic.message).replace("{", "{{").replace("}", "}}").replace("](", "] (")
    return {
        "level": diagnostic.level,
        "message": {"text": text},
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
    }
