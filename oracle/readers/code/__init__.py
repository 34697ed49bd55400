"""Tables in source code, and lists in brackets as people type and programs print them."""

from .reading import read_code as read_code, read_notebook as read_notebook, read_source as read_source
