"""The kinds of table. Each has a module or a package of one name in every layer that it needs."""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class KindRow(NamedTuple):
    package: str
    has_a_form: bool = True  # a reader of its own finds its tables, and gives each a `Form`
    joins: bool = False  # its reader makes one table of several
    revises: bool = False  # and is given a lone table too
    search: str | None = None  # its package in search/, if that has another name


# Where two readers would take the same lists, the earlier one gets them.
KINDS = {
    "two-channel": KindRow("two_channel", has_a_form=False, search="scalar"),
    "multiband": KindRow("multiband", has_a_form=False),
    "prewavelets": KindRow("prewavelets", has_a_form=False),
    "edges": KindRow("edges", has_a_form=False),
    "complex": KindRow("complex_taps"),
    "lifting": KindRow("lifting"),
    "quincunx": KindRow("quincunx"),
    "dual-tree": KindRow("dual_trees", joins=True),
    "frame": KindRow("frames"),
    "mask": KindRow("subdivision"),
    "decomposition": KindRow("decompositions", joins=True, revises=True),
}


def module_of(kind: str, layer: str) -> ModuleType:
    """The kind's part in a folder of the oracle, such as "kernel.kinds". It is imported on first use."""
    return import_module(f"..{layer}.{KINDS[kind].package}", __package__)


def search_of(kind: str) -> ModuleType:
    """The module with the kind's function `search`."""
    return import_module(f"..search.{KINDS[kind].search or KINDS[kind].package}.search", __package__)
