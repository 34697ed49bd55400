"""The banks of a program that derives its filters at run time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy

from ....reference.errors import InputError
from ....reference.transform.boundary_rows import MODES_AND_BOUNDARY
from ...model.results import Release
from ...model.table import Skipped, Source, Table
from ...readers import read_object
from ...transforms.adapters import connect
from ...transforms.adapters.protocol import Abandoned, Failure, Unsupported
from ...transforms.conformance.choosing import yardsticks
from ...transforms.conformance.filters import as_arrays, claimed_name
from ...transforms.conformance.held_filters import held_rows
from ...transforms.conformance.probing import Probes
from ...transforms.conformance.subject import Plan, Rows, Subject
from ...transforms.conformance.wavelet import studied
from ...transforms.conformance.yardstick import Refusal
from ...transforms.operations import FILTERS, TRANSFORMS
from ...transforms.schemes.precision import PRECISIONS

SOURCE = "<command>"


def read_program(
    command: str | Sequence[str], timeout: float, wanted: Sequence[str]
) -> tuple[Release | None, list[Table], list[Skipped]]:
    """A table for each wavelet that it lists, or for the `wanted` ones, and those that gave none."""
    tables, skipped = list[Table](), list[Skipped]()
    with connect(command=command, timeout=timeout) as connected, numpy.errstate(all="ignore"):
        try:
            offer = connected.describe()
        except Failure as failure:
            raise InputError(f"the program has no tables: asked to describe itself, {failure}") from None
        if not offer.wavelets:
            raise InputError(
                'the program lists no wavelets: name them under "wavelets" in its reply to describe'
            )
        modes = [each for each in offer.modes if each in MODES_AND_BOUNDARY] or ["periodization"]
        plan = Plan(offer, PRECISIONS[offer.precision or "double"], modes=modes, probed_modes=modes)
        plan = replace(plan, min_length=offer.min_length, is_precision_stated=True)
        # Integer samples say nothing of how the taps are held.
        precision = plan.precision if plan.precision.binary else PRECISIONS["double"]
        for name in [each for each in offer.wavelets if each in wanted] or offer.wavelets:
            try:
                arrays = as_arrays(_rows(Subject(connected, plan, name, modes[0])), precision)
                found = read_object({"name": claimed_name(name), **arrays}, name, SOURCE)
                tables += [replace(each, name=name) for each in found]
            except (Failure, Abandoned, Unsupported, InputError) as why:
                skipped.append(Skipped(name, Source(SOURCE), f"it gave no filters: {why}", damaged=True))
    return offer.release, tables, skipped


def _rows(subject: Subject) -> Rows:
    """Those that it says it holds, or else those that impulses bring out."""
    if FILTERS.name in subject.plan.offer.listed:
        try:
            return held_rows(subject)
        except Unsupported:
            pass
    if subject.plan.precision.binary is None:
        raise Unsupported(
            'impulses cannot show those of an integer transform, so offer the operation "filters"'
        )
    wavelet, reasons = studied(subject.implementation, subject.plan, subject.wavelet), []
    for mode in subject.plan.modes:
        for yardstick in yardsticks(replace(subject, mode=mode), wavelet).values():
            if isinstance(yardstick, Refusal):
                reasons.append(yardstick.reason)
            elif yardstick.oddity:
                reasons.append(yardstick.oddity[1])
            elif yardstick.taps and (rows := yardstick.taps.all_rows):
                _require_inverse_answered(yardstick.probes)
                if stray := yardstick.taps.left_out(rows):
                    raise Unsupported(
                        f"an impulse response has a tap of {stray:.2g} beyond its filter's ends"
                    )
                return rows
            else:
                reasons += [each.message for each in yardstick.probes.failures.values()]
    raise Unsupported(next(iter(reasons), "its impulse responses are no filters that an inverse could undo"))


def _require_inverse_answered(probes: Probes) -> None:
    """The analysis alone must not pass for the bank of a program whose inverse broke down."""
    failures = [each.message for op, each in probes.failures.items() if TRANSFORMS[op].is_inverse]
    if not probes.response.synthesis and (why := next(iter(failures), probes.abandoned)):
        raise Unsupported(f"its inverse showed none: {why}")
