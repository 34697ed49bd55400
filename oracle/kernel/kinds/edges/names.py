"""What the spec that is claimed for some rows can mean."""

from .....reference.interval.wavelets import EDGES
from .....reference.spec import Spec
from ....model.rows import RowTable


def changed(spec: Spec, **values: str) -> Spec:
    """The spec with these parameters in place of its own."""
    return spec.family.spec(**dict(spec.values) | values)


def is_listed(spec: Spec) -> bool:
    """Whether its rows have no freedom of scale: a preconditioner, a Gram matrix, an ideal."""
    return spec.name != "interval" or bool(spec.get("part"))


def meanings_on(table: RowTable, claimed: Spec) -> list[Spec]:
    """A label names the edge, where the claim cannot."""
    if claimed.name != "interval" or claimed.get("length") or (claimed.get("edge") and not table.has_sibling):
        return [claimed]
    return [changed(claimed, edge=edge) for edge in EDGES if table.edge in (None, edge)]
