"""The `wavecert-vectors` documents: one for the filters, and one for each set of cases."""

from collections.abc import Iterator, Mapping
from importlib import metadata
from typing import Any

from ..operations.nesting import leaves
from . import definitions, tolerances
from .expected import TieError, spelled
from .sets import VECTOR_SETS
from .subjects import Filters, Selection, Subject, by_role

FORMAT = "wavecert-vectors"
LICENCE = "These values are mathematical facts. Copy them into any project, under any licence."
# The keys of a request that count and are no samples. They stay JSON's integers.
COUNTS = ("level", "axes", "length")
EXACT = ("double", "single", "integer")

Document = dict[str, Any]


def of_filters(banks: Mapping[str, Filters]) -> Document:
    """The document that lists the four filters of each bank."""
    cases = [
        {
            "id": f"filters/{name}",
            "reason": "Computed from the definition, since copied tables carry slips and lose digits",
            "required": True,
            "wavelet": name,
            "expected": by_role(filters),
            "tolerance": tolerances.of_taps(filters),
        }
        for name, filters in banks.items()
    ]
    header = [*definitions.OF_FILTERS, definitions.RELATIVE, *definitions.OF_PRECISIONS]
    return _document("filters", header, "relative", {}, cases)


def of_set(name: str, selection: Selection) -> Document:
    """The document of the set with this name, for as much of the selection as it is defined on."""
    chosen = VECTOR_SETS[name]
    scheme = chosen.scheme
    subjects = list(scheme.subjects(selection))
    header = [*scheme.preamble, *chosen.definition, *scheme.passing, *definitions.OF_CASES]
    cases = [case for subject in subjects for case in _cases(name, subject)]
    return _document(name, header, "absolute", {"protocol_op": chosen.op, **scheme.tables(subjects)}, cases)


def _cases(name: str, subject: Subject) -> Iterator[Document]:
    chosen = VECTOR_SETS[name]
    for each in chosen.inputs(subject):
        try:
            answer = spelled(chosen.reference(subject, each.arguments))
        except TieError:  # no rounding is proved, so the case is left out
            continue
        samples = {key: value for key, value in each.arguments.items() if key not in COUNTS}
        if chosen.bound is None:
            tolerance = dict.fromkeys(EXACT, "0")
        else:
            largest = max(abs(float(x)) for x in leaves(answer))
            tolerance = chosen.bound(subject, each.arguments).tolerances(set(leaves(samples)), largest)
        yield {
            "id": f"{name}/{subject.wavelet}/{subject.mode}/{each.name}",
            "reason": each.reason,
            "required": not each.is_customary,
            "wavelet": subject.wavelet,
            "mode": subject.mode,
            "input": each.arguments | spelled(samples),
            "expected": answer,
            "tolerance": tolerance,
        }


def _document(
    op: str, header: list[str], tolerance: str, shared: Document, cases: list[Document]
) -> Document:
    return {
        "format": FORMAT,
        "version": 1,
        "schema": "schema.json",
        "wavecert": metadata.version("wavecert"),
        "licence": LICENCE,
        "op": op,
        "header": [*definitions.COMMON, *header],
        "tolerance": tolerance,
        **shared,
        "count": len(cases),
        "cases": cases,
    }
