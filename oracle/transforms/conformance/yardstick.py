"""What an operation is held to, or why it is not tried."""

from dataclasses import dataclass, field

from ...model.conformance import TransformVerdict
from ..schemes.scheme import Scheme
from .conventions import RequiredConvention
from .probing import Probes
from .recovered_taps import RecoveredTaps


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
