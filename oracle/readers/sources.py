"""Tells the paths among the arguments of `certify` from the objects."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from ...reference.catalogue import known_spec
from ...reference.errors import InputError
from ...reference.spec import Spec
from ..table import Table
from .files import read_file
from .numbers import is_number
from .objects import read_object


def read_sources(sources: Sequence[Any], layout: str | None, claimed: Spec | None) -> Iterator[Table]:
    for number, source in enumerate(sources):
        value = list(source) if isinstance(source, Iterator) else source
        if isinstance(value, (str, os.PathLike)):
            yield from _read_path(os.fsdecode(value), layout, claimed)
        elif isinstance(value, (list, tuple)) and value and all(map(_is_path, value)):
            yield from read_sources(value, layout, claimed)
        else:
            yield from read_object(
                value,
                "filter" if len(sources) == 1 else f"argument {number + 1}",
                layout=layout,
                spec=claimed,
            )


def _is_path(item: Any) -> bool:
    return isinstance(item, os.PathLike) or (
        isinstance(item, str) and not is_number(item) and os.path.isfile(item)
    )


def _read_path(path: str, layout: str | None, claimed: Spec | None) -> list[Table]:
    if (spec := known_spec(path)) and not os.path.exists(path):
        raise InputError(
            f"there is no file {path}: for PyWavelets' bank give --library pywt --table {spec}, "
            f"and for the exact taps run `wavecert build {spec}`"
        )
    return read_file(path, layout, claimed)
