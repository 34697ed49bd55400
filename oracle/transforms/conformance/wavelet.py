"""Learns what one wavelet of an implementation is, and which convention each mode is held to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ....reference.catalogue import known_spec, unbuildable_name
from ....reference.classical.aliases import meanings_of
from ....reference.transform.boundary_rows import BOUNDARY
from ...model.conformance import TransformConvention
from ..adapters.protocol import Implementation
from ..operations import TRANSFORMS
from ..schemes.banks import Filters, exact_filters
from ..schemes.convention_text import described, standard
from ..schemes.decimated import Decimated
from ..schemes.precision import Precision
from .conventions import FORWARD, INVERSE, RequiredConvention, agreed, check_convention, observed
from .filters import as_rows, certified, claimed_name, implied_filters, standardised
from .fitting import adopted
from .probing import PERIODIC_MODES, Probes, Response, probed
from .subject import Plan, Subject

MEYER_DIGITS = 3  # the discrete Meyer filter is approximate by design


@dataclass(frozen=True)
class StudiedWavelet:
    name: str
    claim: str | None  # its name, if that is a classical bank's
    filters: Filters | None  # in PyWavelets' convention
    is_exact: bool  # or else the filters are derived from the implementation's own
    is_given: bool  # the filters are the user's, and come with each request
    probes: dict[str, Probes]  # by mode
    stationary: Probes  # of `swt` and `iswt`
    conventions: dict[str, RequiredConvention]
    digits: int
    unchecked_name: str | None  # why its name, which is a claim, cannot be checked


def stationary_mode(plan: Plan) -> str | None:
    """The one mode in which stationary operations are tested."""
    return next((mode for mode in PERIODIC_MODES if mode in plan.probed_modes), None)


def studied(implementation: Implementation, plan: Plan, name: str) -> StudiedWavelet:
    """What impulses show of one wavelet, in all modes, so that no verdict depends on which were picked."""
    given = plan.banks.get(name)
    claim = "" if given else claimed_name(name)
    meanings = [spec for specs in meanings_of(claim) for spec in specs]
    named = exact_filters(claim) if len(meanings) < 2 else None  # else the taps say which is meant
    known = Filters.from_rows(given) if given else named

    def is_sound(response: Response) -> bool:
        return response.rounds or bool(observed(response, known) if known else implied_filters(response))

    def probes_of(mode: str, is_stationary: bool = False) -> Probes:
        return probed(
            Subject(implementation, plan, name, mode),
            known.length if known else None,
            is_sound,
            is_stationary,
        )

    is_integer = plan.precision.binary is None  # impulses cannot probe a transform that rounds
    probes = {mode: Probes() if is_integer else probes_of(mode) for mode in plan.probed_modes}
    mode = stationary_mode(plan)
    stationary = probes_of(mode, True) if mode in plan.modes and mode and not is_integer else Probes()
    responses = [each.response for each in (*probes.values(), stationary)]
    filters, is_exact = (known, True) if known else _identified(responses, plan.precision)
    conventions = _conventions(plan, probes, filters) if filters else {}
    digits = plan.digits or min(MEYER_DIGITS if meanings == ["meyer"] else 99, plan.precision.digits)
    spec, unchecked = known_spec(claim), unbuildable_name(claim)
    if spec and not spec.family.is_classical:
        unchecked = f"{spec} is no scalar two-channel bank with finite filters"
    is_claim = named is not None or any(map(known_spec, meanings)) or bool(spec and spec.family.is_classical)
    return StudiedWavelet(
        name,
        claim if is_claim else None,
        filters,
        is_exact,
        bool(given),
        probes,
        stationary,
        conventions,
        digits,
        unchecked,
    )


def _identified(responses: Iterable[Response], precision: Precision) -> tuple[Filters | None, bool]:
    """The catalogue's filters if `certify` finds a match, or else those that the first response implies."""
    for response in responses:
        if response.paddings and (own := implied_filters(response)):
            result = None if response.rounds else certified(as_rows(own.analysis), None, precision)
            match = None if result is None else result.match
            for name in (match.spec, *match.aliases) if match else ():
                if (exact := exact_filters(name)) and observed(response, exact):
                    return exact, True
            return standardised(own), False
    return None, False


def _conventions(plan: Plan, probes: dict[str, Probes], filters: Filters) -> dict[str, RequiredConvention]:
    conventions, plain = {}, []

    def scheme_of(convention: TransformConvention, mode: str) -> Decimated:
        return Decimated(convention, mode, filters.applied(convention), plan.precision)

    for mode, each in probes.items():
        response, usual = each.response, standard(filters.length, mode)
        own = None if response.is_undecimated or response.rounds else observed(response, filters)
        if plan.offer.needs_length and not (own and own.extra_samples == usual.extra_samples):
            usual = replace(usual, extra_samples=(0, 0))
        if own is None:
            conventions[mode] = RequiredConvention(usual, {}, None)
        elif plan.is_strict:
            side = INVERSE if (own.bands, own.reversed) == (usual.bands, False) else FORWARD
            objection = f"its convention is not PyWavelets' ({described(own, mode)})"
            conventions[mode] = RequiredConvention(own, {}, own).amended(side, objection, usual)
        else:
            has_inverse = bool(response.synthesis) or any(TRANSFORMS[op].is_inverse for op in each.failures)
            # Half of an even period is all that there is. Otherwise only an inverse shows that it is enough.
            is_whole_period = mode == "periodic" and not response.takes_odd_lengths
            schemes = [scheme_of(convention, mode) for convention in (own, usual)]
            held = check_convention(schemes[0], has_inverse or is_whole_period, plan.offer.needs_length)
            undone = (adopted(response.synthesis, x, x.filters.synthesis) for x in schemes)
            if not next(undone) and next(undone):
                objection = (
                    f"its inverse has PyWavelets' convention, and it has another ({described(own, mode)})"
                )
                held = RequiredConvention(usual, {FORWARD: objection}, own)
            conventions[mode] = held
            is_open = not schemes[0].wraps and mode != BOUNDARY
            if is_open and scheme_of(held.convention, "constant").is_complete:
                plain.append(mode)
    return agreed(conventions, plain)
