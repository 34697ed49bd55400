"""Chooses the pictures for a spec."""

from ...reference.bank import FilterBank
from ...reference.catalogue import construction_of
from ...reference.spec import Spec
from .banks import bank_pictures, classical_pictures
from .charts import Picture
from .masks import BITS
from .splines import spline_pictures


def pictures_of(spec: Spec) -> list[Picture]:
    built = construction_of(spec, BITS)
    if isinstance(built, FilterBank):
        return list(classical_pictures(spec, built) if spec.family.is_classical else bank_pictures(built))
    return list(spline_pictures(built, spec.get("order")))
