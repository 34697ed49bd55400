"""The text and JSON reports of an audit."""

import json
from dataclasses import asdict
from typing import Any

from ..base.terminal import printable
from ..model.audits import AuditRun


def as_text(audit: AuditRun) -> str:
    """The report for people: the verdict, a line for each table, and then the wrong entries."""
    differing = [each for each in audit.results if each.faults]
    total, width = len(audit.results), max(len(each.id) for each in audit.results)
    word = "DIFFERS" if differing else "REPRODUCED"
    lines = [f"{word}: {total - len(differing)} reproduced, {len(differing)} differing", ""]
    for each in audit.results:
        count = f"{len(each.faults)} wrong among " * bool(each.faults) + f"{each.entries} entries"
        lines.append(
            f"{each.id:<{width}}  {each.verdict:<10}  {count}" + f" in {each.source}" * bool(each.source)
        )
    for each in differing:
        lines += ["", f"{each.id} ({each.source or each.where})"]
        lines += [f"  {each.remark}"] if each.remark else []
        lines += [f"  {x.label}: {x.kind}: found {x.found}, should be {x.expected}" for x in each.faults]
    if caveat := audit.caveat:
        lines += ["", *caveat.replace(". ", ".\n").splitlines()]
    return "".join(printable(line) + "\n" for line in lines)


def as_document(audit: AuditRun) -> dict[str, Any]:
    """The `wavecert-audit` document."""
    from importlib import metadata  # slow to import

    results = [
        {key: getattr(each, key) for key in ("id", "where", "source", "entries", "verdict", "remark")}
        | {"faults": list(map(asdict, each.faults))}
        for each in audit.results
    ]
    head = {"format": "wavecert-audit", "version": 1, "wavecert": metadata.version("wavecert")}
    return {**head, "passed": audit.passed, "caveat": audit.caveat, "results": results}


def as_json(audit: AuditRun) -> str:
    """The document as text."""
    return json.dumps(as_document(audit), indent=2) + "\n"
