"""The pictures of decomposition sequences: those of the spline wavelet that they belong to."""

from collections.abc import Iterator

from ....reference.catalogue import bank_for, parse_spec
from ...model.forms.decompositions import Decomposition
from ...model.table import Table
from .banks import bank_pictures
from .charts import Picture
from .masks import BITS


def table_pictures(table: Table) -> Iterator[Picture]:
    assert isinstance(table.form, Decomposition)
    return bank_pictures(bank_for(parse_spec(table.form.spec), BITS))
