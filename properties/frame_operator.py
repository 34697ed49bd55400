"""Analysis and then synthesis with a decimation for each channel, which the checks of frames share."""

from collections.abc import Sequence
from math import lcm

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.members import as_lists
from ..reference.bank import FilterBank, Side
from ..reference.errors import InputError
from .outcome import Outcome, all_hold, all_zero, is_witnessed, largest_modulus, status_of

MAX_PERIOD = 16
SCALAR_ONLY = "it applies to scalar filters in one variable"

Decimations = int | Sequence[int] | None


def is_scalar(bank: FilterBank) -> bool:
    return bank.dimension == bank.multiplicity == 1


def decimations_of(bank: FilterBank, given: Decimations) -> tuple[int, ...]:
    """One for each channel; by default the bank's dilation."""
    count = len(bank.synthesis)
    given = bank.dilation if given is None else given
    each = as_lists(given) or [given] * count
    return checked_decimations(tuple(int(x) if hasattr(x, "__index__") else x for x in each), count)


def checked_decimations(decimations: tuple[int, ...], channels: int) -> tuple[int, ...]:
    """Raises InputError unless they suit so many channels."""
    if len(decimations) != channels:
        raise InputError(f"got {len(decimations)} decimations for {channels} channels: give one for each")
    if not all(isinstance(x, int) and x > 0 for x in decimations) or lcm(*decimations) > MAX_PERIOD:
        raise InputError(
            f"the decimations must be positive whole numbers with a common multiple of at most {MAX_PERIOD}"
        )
    return decimations


def frame_operator(synthesis: Side, analysis: Side, decimations: Sequence[int]) -> list[Laurent]:
    """For each phase p, the sum of g[n] conj h[n + d] z^d over all channels and n = p modulo its decimation.

    That is row p of the operator, from its diagonal on. Row p + lcm(decimations) is the same.
    """
    rows = [Laurent(synthesis[0].field, 1, {})] * lcm(*decimations)
    for g, h, step in zip(synthesis, analysis, decimations, strict=True):
        own = [(g[0, 0].on_coset(step, (p,)) * h[0, 0].adjoint()).reflected() for p in range(step)]
        rows = [row + own[p % step] for p, row in enumerate(rows)]
    return rows


def defects_of(rows: Sequence[Laurent]) -> list[Element]:
    """What must vanish for the operator to be a multiple of the identity."""
    first = Laurent(rows[0].field, 1, {(0,): rows[0][(0,)]})
    beside = [x for k, x in rows[0].terms.items() if k != (0,)]
    return beside + [x for row in rows[1:] for x in (row - first).terms.values()]


def judged_operator(bank: FilterBank, name: str, analysis: Side, decimations: Sequence[int]) -> Outcome:
    """Whether it is a multiple of the identity other than 0. The residual is a share of that multiple."""
    rows = frame_operator(bank.synthesis, analysis, decimations)
    defects, gain = defects_of(rows), rows[0][(0,)]
    is_lost = bank.field.is_zero(gain)
    residual = None
    if is_lost is False:
        with bank.field.working():
            residual = largest_modulus(bank, [x * inverse for inverse in [1 / gain] for x in defects])
    # A witness speaks of the dilation. Keeping more samples of every channel only multiplies the operator.
    is_covered = len(set(decimations)) == 1 and bank.dilation % decimations[0] == 0
    holds = all_hold([all_zero(bank, defects), None if is_lost is None else not is_lost])
    return Outcome(
        status_of(holds, is_covered and residual is not None and is_witnessed(bank, name)), residual
    )
