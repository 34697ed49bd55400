"""Baselines: record today's findings, then fail only when something is new, worse or gone missing."""

import os
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TypeAlias

from ..model.changes import BaselineComparison

FilePath: TypeAlias = str | os.PathLike[str]


def open_baseline(
    command: str, path: FilePath | None, update: bool
) -> Callable[..., BaselineComparison | None]:
    """A function that sets a run beside the baseline. An unusable file is refused now, before the work."""
    if path is None and not update:
        return lambda *run: None
    from .stored import Baseline

    # Only the one that is needed: that of transforms brings numpy.
    module = import_module(".certificates" if command == "certify" else ".transforms", __name__)
    compared: Callable[..., BaselineComparison] = module.compared
    return partial(compared, baseline=Baseline(path, command, update))
