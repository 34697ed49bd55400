"""The lead for lists that are cut from the decomposition sequences of a spline wavelet."""

import math

from flint import fmpq

from ....reference.algebra.balls import rational
from ...kernel.scales import nearest_power, root_text
from ...model.forms.decompositions import Decomposition
from ...model.placement import Placement
from ...model.proposal import Named, Proposal
from ...model.results import Convention, Match
from ...model.table import Filter, Table
from ...readers.kinds.decompositions.likeness import Overlay, best_overlay
from ...readers.kinds.decompositions.signs import values_of
from ..lead import Context, Lead

NEAR_SCALE = 0.01


def search(table: Table, context: Context) -> Lead:
    form, placements, conventions = table.form, [], []
    assert isinstance(form, Decomposition)
    for number, given in enumerate(table.filters):
        if (overlay := best_overlay(values_of(given), [form.order])) is None:
            return Lead(reason=f"{given.name} is near no decomposition sequence of {form.spec}")
        if (square := _square(given, overlay)) is None:
            return Lead(
                reason=f"{given.name} is like the sequence {overlay.role} of {form.spec}, "
                f"in the unusual scale {abs(overlay.scale):.6g}"
            )
        is_negated = overlay.scale < 0
        shift = overlay.middle - overlay.direction * form.middle(overlay.role)
        sign = -1 if is_negated else 1
        placements.append(Placement(number, overlay.role, 0, overlay.direction, (shift,), sign, square))
        scale = root_text(square * given.factor_square, 10)
        conventions.append(
            Convention(
                given.name,
                overlay.role,
                overlay.direction < 0,
                is_negated,
                shift + given.offset,
                scale,
                False,
            )
        )
    match = Match(form.spec, (), conventions[0], tuple(conventions))
    return Lead(Proposal(form.kind, placements, Named(form.spec)), match=match)


def _square(given: Filter, overlay: Overlay) -> fmpq | None:
    """Of the customary scale that the list has, for its numbers as they are printed."""
    fitted = rational(overlay.scale) ** 2 * given.factor_square
    customary = (nearest_power(fitted * n**2) / n**2 for n in overlay.form.divisors(overlay.role))
    nearest = min(customary, key=lambda each: abs(each / fitted - 1))
    return nearest / given.factor_square if math.isclose(nearest / fitted, 1, rel_tol=NEAR_SCALE) else None
