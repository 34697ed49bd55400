"""Baselines: record today's findings, then fail only when something is new, worse or gone missing."""

import os
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from .comparison import Comparison

FilePath: TypeAlias = str | os.PathLike[str]

_RECORDERS = {"certify": ".certificates", "conform": ".transforms"}


def open_baseline(command: str, path: FilePath | None, update: bool) -> Callable[[Any], "Comparison | None"]:
    """A function that sets a run beside the baseline. An unusable file is refused now, before the work."""
    if path is None and not update:
        return lambda run: None
    from .comparison import Baseline

    compared = import_module(_RECORDERS[command], __package__).compared
    return partial(compared, baseline=Baseline(path, command, update))
