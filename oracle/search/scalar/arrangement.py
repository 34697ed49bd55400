"""Gives each filter the role and the direction in which the kernel finds the least fault with the table."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product

from flint import fmpq

from ....reference.two_channel import ROLES
from ...kernel.kinds.two_channel.arrangement import DIRECTION, FROM_DUAL, arrangement_of, role_faults
from ...model.placement import Placement
from ...model.table import Table
from ..shape import Shape
from .overlay import Pose, orientations
from .target import Target


def arranged(table: Table, shapes: Sequence[Shape], target: Target, poses: Sequence[Pose]) -> list[Placement]:
    """The placements, each in the scale of an orthonormal filter."""

    def placed(roles: Sequence[str], chosen: Sequence[Pose]) -> list[Placement]:
        return [
            Placement(
                n, role, x.base, x.direction, (x.start,), x.sign, fmpq(1, 2) / each.factor_square, x.modulated
            )
            for n, (role, x, each) in enumerate(zip(roles, chosen, table.filters, strict=True))
        ]

    def in_padding(pose: Pose) -> int:
        """Of two starts that fit, the likelier leaves out the place where the other lists have 0."""
        places = set(map(pose.position, target.masks[pose.base].indices))
        return sum(not x for each in shapes for k, x in enumerate(each.values) if k in places)

    choices = [orientations(x, shape, target.masks[x.base]) for x, shape in zip(poses, shapes, strict=True)]
    choices = [sorted(x, key=in_padding) if x[0].other_starts else x for x in choices]
    best = None
    for roles in _assignments(poses, target):
        if role_faults(table, placed(roles, poses), target.is_orthogonal):
            continue
        usual = [
            sorted(options, key=lambda each: each.direction != DIRECTION[role])
            for options, role in zip(choices, roles, strict=True)
        ]
        for placements in (placed(roles, chosen) for chosen in product(*usual)):
            gravity = arrangement_of(table, placements).gravity
            if not any(gravity):
                return placements
            best = (gravity, placements) if best is None or gravity < best[0] else best
    roles = [("rec_lo", "dec_lo", "dec_hi", "rec_hi")[2 * each.modulated + each.base] for each in poses]
    return placed(roles, poses) if best is None else best[1]


def _assignments(poses: Sequence[Pose], target: Target) -> Iterator[Sequence[str]]:
    """The roles that suit the filters, the likeliest first. Those with the sides exchanged come last."""
    order = ROLES if len(poses) > 2 else ("rec_lo", "rec_hi", "dec_lo", "dec_hi")
    for exchanged, roles in product((0, 1), permutations(order, len(poses))):
        if all(
            role.endswith("hi") == pose.modulated
            and (not exchanged if target.is_orthogonal else FROM_DUAL[role] == pose.base ^ exchanged)
            for role, pose in zip(roles, poses, strict=True)
        ):
            yield roles
