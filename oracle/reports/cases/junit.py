"""Reports as JUnit XML, which CI services show as tests."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ...base.terminal import printable
from ...model.results import Release, Run
from ...model.table import Source
from .case import CheckResult, distinct

# Every start of `certify` imports this module, so the other jobs' parts are imported when they are needed.
if TYPE_CHECKING:
    from ...model.audits import AuditRun
    from ...model.conformance import TransformRun

_ELEMENTS = {"failed": "failure", "skipped": "skipped"}


def of_certificate(run: Run) -> str:
    """The JUnit XML of a run of `certify`, with a test for each check of each bank."""
    from .banks import certificate_cases

    return _document("certify", certificate_cases(run), run.library)


def of_conformance(run: "TransformRun") -> str:
    """The JUnit XML of a run of `conform`, with a test for each wavelet and mode."""
    from .transforms import conformance_cases

    return _document("conform", conformance_cases(run), run.library)


def of_audit(audit: "AuditRun") -> str:
    """The JUnit XML of a run of `audit`, with a test for each table."""
    from ..audit import as_text

    results = audit.results
    subjects = distinct([each.id for each in results], [each.source or "wavecert" for each in results])
    cases = [
        CheckResult(
            subject,
            "reproduced",
            "failed" if each.faults else "passed",
            f"{len(each.faults)} wrong among {each.entries} entries",
            as_text(replace(audit, results=(each,))) if each.faults else "",
            Source(each.source) if each.source else None,
        )
        for each, subject in zip(results, subjects, strict=True)
    ]
    return _document("audit", cases, None)


def _document(command: str, cases: Sequence[CheckResult], library: Release | None) -> str:
    """Without times, so that the same input gives the same bytes."""
    from importlib import metadata  # slow to import
    from xml.etree import ElementTree

    statuses = Counter(case.status for case in cases)
    totals = {"tests": len(cases), "failures": statuses["failed"], "errors": 0}
    root = ElementTree.Element("testsuites", _attributes({"name": "wavecert", **totals}))
    head = {"name": f"wavecert.{command}", **totals, "skipped": statuses["skipped"]}
    suite = ElementTree.SubElement(root, "testsuite", _attributes(head))
    properties = ElementTree.SubElement(suite, "properties")
    for release in filter(None, (Release("wavecert", metadata.version("wavecert")), library)):
        ElementTree.SubElement(
            properties, "property", _attributes({"name": release.name, "value": release.version})
        )
    for case in cases:
        names: dict[str, object] = {
            "classname": f"wavecert.{command}",
            "name": f"{case.subject}-{case.check}",
        }
        if case.source and os.path.isfile(case.source.path):
            names |= {"file": case.source.path, "line": case.source.line}
        element = ElementTree.SubElement(suite, "testcase", _attributes(names))
        if case.status in _ELEMENTS:
            child = ElementTree.SubElement(
                element, _ELEMENTS[case.status], _attributes({"message": case.message})
            )
            child.text = "\n".join(map(printable, case.details.splitlines()))
    ElementTree.indent(root)
    # ASCII with character references is valid UTF-8, whatever the encoding of standard output is.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root).decode()}\n'


def _attributes(values: Mapping[str, object]) -> dict[str, str]:
    """XML has no way to write most control characters."""
    return {key: printable(str(value)) for key, value in values.items() if value is not None}
