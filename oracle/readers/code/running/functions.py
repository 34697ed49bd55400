"""The functions that are evaluated, by their names in lower case and without their modules."""

import re

# These two enter their functions in the table.
from . import list_functions, number_functions as number_functions
from .given import FUNCTIONS, Function

_MAKES_A_LIST = re.compile(r"\w*(?:array|list)of|[sm]?vec(?:tor)?[2-9x]?[df]?")


def function_called(name: str) -> Function | None:
    return FUNCTIONS.get(name) or (list_functions.as_a_list if _MAKES_A_LIST.fullmatch(name) else None)
