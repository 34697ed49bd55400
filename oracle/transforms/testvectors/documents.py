"""The `wavecert-vectors` documents: one for the filters, and one for each operation."""

from collections.abc import Iterator, Mapping, Sequence
from importlib import metadata
from itertools import product
from typing import Any

from ....reference.two_channel import ROLES
from . import definitions
from .expected import TieError, expected, spelled, tap_tolerances, tolerances
from .inputs import INPUTS

FORMAT = "wavecert-vectors"
LICENCE = "These values are mathematical facts. Copy them into any project, under any licence."

Document = dict[str, Any]
FilterBanks = Mapping[str, Sequence[Sequence[float]]]


def of_filters(banks: FilterBanks) -> Document:
    """The document that lists the four filters of each bank."""
    cases = [
        {
            "id": f"filters/{name}",
            "reason": "Computed from the definition, since copied tables carry slips and lose digits",
            "required": True,
            "wavelet": name,
            "expected": _named(filters),
            "tolerance": tap_tolerances(),
        }
        for name, filters in banks.items()
    ]
    return _document("filters", [definitions.RELATIVE], "relative", {}, cases)


def of_operation(op: str, banks: FilterBanks, modes: Sequence[str]) -> Document:
    """The document of one operation's cases, for these banks and modes."""
    shared = {
        "modes": {mode: definitions.OF_MODES[mode] for mode in modes},
        "filters": {name: _named(filters) for name, filters in banks.items()},
    }
    header = [*definitions.OF_OPERATIONS[op], *definitions.ABSOLUTE]
    return _document(op, header, "absolute", shared, list(_cases(op, banks, modes)))


def _cases(op: str, banks: FilterBanks, modes: Sequence[str]) -> Iterator[Document]:
    for (name, filters), mode in product(banks.items(), modes):
        for each in INPUTS[op](len(filters[0]), mode):
            try:
                answer = expected(op, name, mode, each.arguments)
            except TieError:  # no rounding is proved, so the case is left out
                continue
            yield {
                "id": f"{op}/{name}/{mode}/{each.name}",
                "reason": each.reason,
                "required": not each.is_customary,
                "wavelet": name,
                "mode": mode,
                "input": {key: x if key == "level" else spelled(x) for key, x in each.arguments.items()},
                "expected": answer,
                "tolerance": tolerances(op, filters, mode, each.arguments),
            }


def _named(filters: Sequence[Sequence[float]]) -> dict[str, list[str]]:
    return dict(zip(ROLES, spelled(filters), strict=True))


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
        "header": [*definitions.COMMON, *definitions.OF_FILTERS, *header],
        "tolerance": tolerance,
        **shared,
        "count": len(cases),
        "cases": cases,
    }
