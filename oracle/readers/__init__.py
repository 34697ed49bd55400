"""From files and Python objects to tables, with every digit kept."""

from .files import read_file
from .layouts import LAYOUTS
from .objects import read_object
from .sources import chosen, read_sources

__all__ = ["LAYOUTS", "chosen", "read_file", "read_object", "read_sources"]
