"""From files and Python objects to tables, with every digit kept."""

from .files import read_file as read_file
from .layouts import LAYOUTS as LAYOUTS
from .objects import read_object as read_object
from .sources import chosen as chosen, read_sources as read_sources
