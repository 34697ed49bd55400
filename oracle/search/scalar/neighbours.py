"""Notices that a valid bank is one slip away from one of the catalogue."""

from ....reference.catalogue import FAMILIES
from ....reference.classical.infinite.families import is_truncation
from ...model.results import Caution
from ..shape import Shape
from .case import Case
from .matching import SEARCH_BITS, Fit
from .overlay import Overlay
from .target import Target

AGREEING = 1e-9
POWERS = (0, *range(-8, 9))  # of sqrt 2, from the scale that the wrong number may have led to

_Numbers = set[tuple[float, float]]  # exact and found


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
    readings = [
        max((_compared(overlay, shape, power) for power in POWERS), key=lambda each: len(each[0]))
        for overlay, shape in zip(fit.overlays, case.shapes, strict=True)
    ]
    right, wrong = (set().union(*sets) for sets in zip(*readings, strict=True))
    return len(wrong) == 1 and all(x for x, _ in wrong) and any(x for x, _ in right)


def _compared(overlay: Overlay, shape: Shape, offset: int) -> tuple[_Numbers, _Numbers]:
    """The numbers that are right, and the others.

    The scale is a power of sqrt 2: a fitted one makes a tap agree.
    """
    log_scale = (round(2 * overlay.pose.log_scale) + offset) / 2
    factor, unit = 2 ** (log_scale - overlay.pose.log_scale), 2 ** (shape.log_size - log_scale)
    right, wrong = _Numbers(), _Numbers()
    for found, x, slack in zip(overlay.found, overlay.expected, overlay.slack, strict=True):
        is_right = abs(found - factor * x) <= max(4 * slack, AGREEING)
        (right if is_right else wrong).add((round(abs(factor * x) * unit, 4), round(abs(found) * unit, 4)))
    return right, wrong
