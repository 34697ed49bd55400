"""Notices that a valid bank is one slip away from one of the catalogue."""

from ....reference.catalogue import FAMILIES
from ....reference.classical.infinite.families import is_truncation
from ...model.results import Caution
from .case import Case
from .matching import SEARCH_BITS, Fit
from .overlay import snapped
from .target import Target

AGREEING = 1e-9


def near_catalogue(case: Case) -> Caution | None:
    """The warning, if a known bank of these lengths differs in just one number, be it in all its copies."""
    for length in sorted({len(shape.core) for shape in case.shapes}, reverse=True):
        for spec in (family.spec(**x) for family in FAMILIES.values() for x in family.of_length(length)):
            if not is_truncation(spec) and _differs_in_one(
                case, Fit.of(Target.named(spec, SEARCH_BITS), case.shapes)
            ):
                return Caution(
                    "near-catalogue", f"it is valid, but it would be {spec} if one number were another"
                )
    return None


def _differs_in_one(case: Case, fit: Fit) -> bool:
    wrong, right = set[tuple[float, float]](), set[tuple[float, float]]()
    for overlay, shape in zip(fit.overlays, case.shapes, strict=True):
        if snapped(overlay.pose.log_scale) is None:  # a fitted scale would make a tap agree
            return False
        unit = 2 ** (shape.log_size - overlay.pose.log_scale)
        for found, expected, slack in zip(overlay.found, overlay.expected, overlay.slack, strict=True):
            is_right = abs(found - expected) <= max(4 * slack, AGREEING)
            (right if is_right else wrong).add((round(abs(expected) * unit, 4), round(abs(found) * unit, 4)))
    return len(wrong) == 1 and all(x for x, _ in wrong) and any(x for x, _ in right)
