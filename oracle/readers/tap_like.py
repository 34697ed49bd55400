"""Whether a piece of text is written as taps are, and as counts, dates and references are not."""

import re

from .literals import is_literal
from .numbers import is_numeral

DOI = re.compile(r"10\.[0-9]{4,5}/[0-9a-zA-Z(]")  # it starts as a decimal does
# A slip may have put a letter in the place of a digit.
_LONG_DECIMAL = re.compile(r"[-+(\[~Ol ]{0,3}[0-9]*(?:[.,](?:[0-9]\w\w|\w[0-9]{3})|[0-9.][eE][+-][0-9])")


def is_tap_like(text: str) -> bool:
    """Whether the text starts as a long decimal does, or is a formula."""
    if _LONG_DECIMAL.match(text):
        return not DOI.match(text)
    return not is_literal(text.lstrip("+- ")) and is_numeral(text)
