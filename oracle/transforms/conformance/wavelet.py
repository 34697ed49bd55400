"""Learns what one wavelet of an implementation is, and which convention each mode is held to."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from ....reference.algebra.rounding import DOUBLE, SINGLE, BinaryFormat
from ....reference.catalogue import known_spec, unbuildable_name
from ....reference.classical.aliases import meanings_of
from ..adapters.protocol import Implementation
from .cases import TransformCase
from ..schemes.convention_text import described, standard
from .conventions import RequiredConvention, agreed, check_convention, model_of, observed
from .exact_transform import Filters
from .filters import as_rows, certified, claimed_name, exact_filters, implied_filters, standardised
from .fitting import adopted
from .layout import is_complete
from .probing import Probe, Response
from .problems import Problem

# The decimal places that taps must have right, unless the caller says.
USUAL_DIGITS = {DOUBLE: 10, SINGLE: 5}
MEYER_DIGITS = 3  # the discrete Meyer filter is approximate by design


@dataclass(frozen=True)
class Subject:
    """An implementation, and what is asked of it."""

    implementation: Implementation
    ops: tuple[str, ...]
    binary: BinaryFormat
    is_strict: bool
    digits: int | None
    examples: int
    sweeps: bool
    wavelets: Sequence[str]  # all that it offers, whichever are picked
    modes: Sequence[str]


@dataclass(frozen=True)
class StudiedWavelet:
    name: str
    claim: str | None  # its name, if that is a classical bank's
    filters: Filters | None  # in PyWavelets' convention
    is_exact: bool  # or else the filters are derived from the implementation's own
    responses: dict[str, Response]
    conventions: dict[str, RequiredConvention]
    digits: int
    unchecked_name: str | None  # why its name, which is a claim, cannot be checked
    inverses: dict[Hashable, dict[TransformCase, Problem]] = field(default_factory=dict)  # by `inverse_rule`


def studied(subject: Subject, name: str) -> StudiedWavelet:
    """What impulses show of one wavelet, in all modes, so that no verdict depends on which were picked."""
    claim = claimed_name(name)
    meanings = [spec for specs in meanings_of(claim) for spec in specs]
    named = exact_filters(claim) if len(meanings) < 2 else None  # else the taps say which is meant
    probes = {mode: Probe(subject.implementation, name, mode) for mode in subject.modes}
    responses = {mode: probe.run(named.length if named else None) for mode, probe in probes.items()}
    filters, is_exact = (named, True) if named else _identified(list(responses.values()), subject.binary)
    conventions = _conventions(subject, responses, filters) if filters else {}
    digits = subject.digits or (MEYER_DIGITS if meanings == ["meyer"] else USUAL_DIGITS[subject.binary])
    spec, unchecked = known_spec(claim), unbuildable_name(claim)
    if spec and not spec.family.is_classical:
        unchecked = f"{spec} is no scalar two-channel bank with finite filters"
    is_claim = named is not None or any(map(known_spec, meanings)) or bool(spec and spec.family.is_classical)
    return StudiedWavelet(
        name, claim if is_claim else None, filters, is_exact, responses, conventions, digits, unchecked
    )


def _identified(responses: list[Response], binary: BinaryFormat) -> tuple[Filters | None, bool]:
    """The catalogue's filters if `certify` finds a match, or else those that the first response implies."""
    for response in responses:
        if response.paddings and (own := implied_filters(response)):
            result = certified(as_rows(own.analysis), None, binary)
            match = None if result is None else result.match
            for name in (match.spec, *match.aliases) if match else ():
                if (exact := exact_filters(name)) and observed(response, exact):
                    return exact, True
            return standardised(own), False
    return None, False


def _conventions(
    subject: Subject, responses: dict[str, Response], filters: Filters
) -> dict[str, RequiredConvention]:
    conventions, plain = {}, []
    for mode, response in responses.items():
        usual, own = standard(filters.length, mode), observed(response, filters)
        if own is None:
            conventions[mode] = RequiredConvention(usual, {}, is_known=False)
        elif subject.is_strict:
            op = "idwt" if (own.bands, own.reversed) == (usual.bands, False) else "dwt"
            objection = f"its convention is not PyWavelets' ({described(own, mode)})"
            conventions[mode] = RequiredConvention(own, {}).amended(op, objection, usual)
        else:
            has_inverse = bool(response.synthesis) or "idwt" in response.failures
            models = [model_of(each, mode, filters, subject.binary) for each in (own, usual)]
            held = check_convention(models[0], has_inverse)
            undone = (adopted(response.synthesis, each, each.filters.synthesis) for each in models)
            if not next(undone) and next(undone):
                objection = (
                    f"its inverse has PyWavelets' convention, and it has another ({described(own, mode)})"
                )
                held = RequiredConvention(usual, {"dwt": objection})
            conventions[mode] = held
            if not models[0].wraps and is_complete(
                model_of(held.convention, "constant", filters, subject.binary)
            ):
                plain.append(mode)
    return agreed(conventions, plain)
