"""From files and Python objects to tables, with every digit kept."""

from .files import read_file
from .layouts import LAYOUTS
from .objects import read_object
from .sources import read_sources

__all__ = ["LAYOUTS", "read_file", "read_object", "read_sources"]
