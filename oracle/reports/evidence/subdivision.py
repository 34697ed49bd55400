"""The proof for an interpolating mask: the mask itself, in rationals."""

from typing import Any

from ...kernel.kinds.subdivision import Subdivision
from ...model.results import Result
from .filters import with_its_offset
from .rows import function_rows, written_row


def proof(kind: Subdivision, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The mask, and how the list stores it."""
    mask = [written_row(each, 1) for each in function_rows(kind.bank.lowpass)]
    return {"bits": goal + 64, "mask": mask, "storage": kind.form.storage}, [
        {"first": 0, **with_its_offset(kind.filters[0])}
    ]
