"""Certifies orthonormal and biorthogonal banks in one variable with matrix taps or more than two bands."""

from ...model.results import Result
from ...model.table import Table


def examine_multiwavelets(table: Table, digits: int | None) -> Result:
    from .examine import result_for  # slow to import, and few tables need it

    return result_for(table, digits)
