"""Tables in source code of any language, and lists in brackets as programs print them."""

from .collect import constants_before as constants_before, read_code as read_code
