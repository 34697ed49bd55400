"""Baselines: record today's findings, then fail only when something is new, worse or gone missing."""

import os
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from ..model.changes import BaselineComparison

FilePath: TypeAlias = str | os.PathLike[str]


def open_baseline(
    command: str, path: FilePath | None, update: bool
) -> Callable[..., BaselineComparison | None]:
    """A function that sets a run beside the baseline. An unusable file is refused now, before the work."""
    if path is None and not update:
        return lambda *run: None
    from . import certificates, transforms
    from .stored import Baseline

    compared: Callable[..., BaselineComparison] = (
        certificates.compared if command == "certify" else transforms.compared
    )
    return partial(compared, baseline=Baseline(path, command, update))
