"""What an operation is held to, or why it is not tried."""

from dataclasses import dataclass, field, replace

from ...model.conformance import TransformVerdict
from ..schemes.banks import Filters, exact_filters
from ..schemes.linear import Linear
from ..schemes.scheme import Scheme
from .conventions import RequiredConvention
from .probing import Probes
from .recovered_taps import RecoveredTaps
from .wavelet import StudiedWavelet


@dataclass(frozen=True)
class Yardstick:
    scheme: Scheme  # with the implementation's own taps, where they resemble the due ones
    probes: Probes = field(default_factory=Probes)
    held: RequiredConvention | None = None
    taps: RecoveredTaps | None = None
    exact: Scheme | None = None  # with the due taps
    as_found: "Yardstick | None" = None  # in the convention of the forward transform, where that is at fault
    has_filters: bool = True  # or else the scheme only serves to shape requests
    oddity: tuple[str, str] | None = (
        None  # the kind and the cause of all that is wrong, where impulses show it
    )
    remark: str = ""  # that a pass must come with

    def misfit(self, is_inverse: bool) -> str | None:
        """In words, if the filters of this direction do not even resemble those that are due."""
        return self.taps.misfit(is_inverse) if self.taps else None


@dataclass(frozen=True)
class Refusal:
    """Why an operation is not tried."""

    verdict: TransformVerdict
    reason: str
    is_declined: bool = False  # by the implementation


def unanswered(probes: Probes) -> Refusal | None:
    """Why there is nothing to test, if no impulse was answered."""
    if probes.response.analysis or probes.failures:
        return None
    if probes.abandoned:
        return Refusal(TransformVerdict.UNDECIDED, f"not tested: {probes.abandoned}")
    if not probes.declined:
        return Refusal(
            TransformVerdict.UNSUPPORTED, "it has no forward transform that could show its convention"
        )
    # The first may only say that there is no dwt.
    return Refusal(TransformVerdict.UNSUPPORTED, [*probes.declined.values()][:2][-1], is_declined=True)


def filters_of(wavelet: StudiedWavelet) -> Filters:
    """Its own. Where none are known, Haar's serve to shape the requests."""
    filters = wavelet.filters or exact_filters("haar")
    assert filters is not None
    return filters


def with_recovered_taps(
    wavelet: StudiedWavelet, probes: Probes, held: RequiredConvention, exact: Linear
) -> Yardstick:
    """The yardstick of a scheme that has the exact taps."""
    taps = RecoveredTaps(wavelet, probes.response, exact)
    own = replace(exact, filters=taps.filters)
    return Yardstick(own, probes, held, taps, exact, has_filters=wavelet.filters is not None)
