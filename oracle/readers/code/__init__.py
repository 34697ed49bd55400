"""Tables in source code of any language, and lists in brackets as programs print them."""

from .collect import read_code

__all__ = ["read_code"]
