"""The keys under which people state a claim, in their many spellings."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

_COUNT = "(?:n|num|nb|number(?:of)?)?"
_BOUND = "(?:lowerbound|estimate)?"
_INDEX = "(?:exponent|index|regularity|smoothness|order|continuity)"
_HOLDER = "(?:hoe?lder|lipschitz)"

# Each key as this module returns it, with its spellings in small letters and without anything between words.
# Those of a pair may also have "dual" before or after them.
_OF_A_PAIR = {
    "vanishing_moments": f"{_COUNT}(?:wavelet)?(?:vanishing|zero|null)moments?(?:psi|order|count)?",
    "approximation_order": (
        f"approx(?:imation)?(?:order|power)|orderof(?:approximation|accuracy|(?:the)?sumrules)|accuracyorder"
        f"|{_COUNT}sumrules?(?:order)?|{_COUNT}zero(?:e?s)?at(?:pi|π|nyquist)|strangfix(?:order)?|kregularity"
        "|(?:polynomial)?reproductionorder|polynomialreproduction"
    ),
    "reproduction_degree": "(?:polynomial)?reproductiondegree|degreeof(?:polynomial)?reproduction",
    "sobolev_exponent": (
        f"(?:critical)?(?:l2)?sobolev{_INDEX}{{0,2}}{_BOUND}|(?:critical)?l2(?:smoothness|regularity)"
        f"(?:exponent)?{_BOUND}|criticalexponent"
    ),
    "holder_exponent": f"(?:critical)?{_HOLDER}{_INDEX}{{1,2}}{_BOUND}",
    # These words have other meanings too, so their value tells what is claimed.
    "holder": _HOLDER,
    "smoothness": "smoothness(?:exponent|index|order|class)?",
    "regularity": "regularity(?:exponent|index|order)?",
    "continuity": "continuity(?:order|class)?|differentiability",
}
_PLAIN = {
    "name": "name",
    "orthogonal": "(?:is)?ortho(?:gonal|normal)",
    "biorthogonal": "(?:is)?biorthogonal",
    "symmetric": "(?:is)?symmetric",
    "scaling_moments": "scaling(?:function)?(?:vanishing)?moments",
    "vanishing_moments_phi": "vanishingmomentsphi",
    "other_claims": "otherclaims",
}
# Properties that a check may prove, and then some that none does.
OTHERS = {
    "perfect_reconstruction": "(?:is|has)?perfectreconstruction",
    "paraunitarity": "(?:is)?paraunitar(?:y|ity)",
    "tightness": "(?:is)?tight(?:frame)?",
    "interpolation": "(?:is)?interpolat(?:ing|ory)",
    "semi_orthogonality": "(?:is)?semiorthogonal",
    "riesz_stability": "rieszbasis|stableshifts",
    "besov_exponent": f"besov{_INDEX}{{0,2}}",
    "balancing_order": "balanc(?:ed|ing)order|orderofbalancing",
    "linear_phase_moments": "linearphasemoments?",
    "joint_spectral_radius": "jointspectralradius",
}
_SPELLINGS = {
    **_PLAIN,
    **_OF_A_PAIR,
    **{f"dual_{key}": f"dual(?:{each})|(?:{each})(?:dual|tilde)" for key, each in _OF_A_PAIR.items()},
    **OTHERS,
}
_ANY = "|".join(f"(?P<{key}>{each})" for key, each in _SPELLINGS.items())
_ALSO_LABELS = "|".join(["orthonormal", _HOLDER, *OTHERS.values()])
_TELLING = f"sobolev|{_HOLDER}{_INDEX}|smoothness|vanishingmoment|sumrule|approximationorder"


def _letters(key: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", key.lower()))


@lru_cache(maxsize=1024)
def _spelled(key: str) -> str | None:
    found = re.fullmatch(_ANY, _letters(key))
    return found.lastgroup if found else None


def claim_key(key: Any) -> str | None:
    """The claim that a key states whatever its value is, so that no taps stand under it."""
    claim = _spelled(str(key))
    return None if claim and re.fullmatch(_ALSO_LABELS, _letters(str(key))) else claim


def claim_of(key: Any, value: Any) -> str | None:
    """The claim that a key states, in any letter case and with anything or nothing between its words.

    Some keys state one with a single value, and are a label with a list or a mapping. Two Hölder
    exponents are no taps.
    """
    is_a_pair = isinstance(value, (list, tuple)) and len(value) == 2 and _spelled(str(key)) == "holder"
    return (
        claim_key(key) if isinstance(value, (list, tuple, Mapping)) and not is_a_pair else _spelled(str(key))
    )


def speaks_of_a_claim(key: Any) -> bool:
    """Whether a key has a word for order or smoothness in it, though it may be no spelling of a claim."""
    return bool(re.search(_TELLING, _letters(str(key))))
