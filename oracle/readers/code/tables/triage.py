"""Which lists are judged, which are damaged tables, and which are no filters."""

from collections.abc import Sequence

from ....model.bands import leakage
from ....model.decimals import is_plainly_exact
from ....model.table import MAX_TAPS, Number
from ...labels import Meaning, names_other_numbers, role_of
from ...likeness import Profile, are_filters, is_likely_a_filter, why_no_filter
from ...literals import signed
from ..running.values import ZERO, Scalar, Unknown
from .candidates import Candidate
from .evidence import LEAK_FREE, core_of, is_long

REACH = 12  # lists on either side, among which a partner is sought

NO_EVIDENCE = "neither its name nor its numbers show that it is a wavelet filter"


def is_worth_a_look(candidate: Candidate) -> bool:
    """False for what is plainly no table, and is not even listed: a few short or unknown numbers without a name."""
    scalars = [each for each in candidate.leaves if isinstance(each, Scalar)]
    unknowns = [each for each in candidate.leaves if isinstance(each, Unknown) and each.may_be_a_tap]
    if (candidate.array.problem and candidate.array.problem.decimals) or (
        candidate.change and candidate.change.is_fatal
    ):
        return True
    if sum(each is not ZERO for each in candidate.leaves) < 2 and not candidate.array.problem:
        return False
    if len(scalars) + len(unknowns) < len(candidate.leaves) / 2 and len(candidate.decimals) < 2:
        return False
    return (
        any(each.value or each.surprise for each in scalars)
        or bool(unknowns)
        or bool(candidate.meaning and scalars and scalars[0].site)
    )


def why_skipped(candidate: Candidate, is_claimed: bool) -> str | None:
    """Why a flat list, or what is known of a damaged one, is no table. None if it is one."""
    taps, meaning = signed(candidate.taps), candidate.meaning
    core, role = core_of(taps), role_of(candidate.birth.label or "")
    is_named = not candidate.birth.is_hint
    if not taps:
        return None if meaning or not candidate.rules.is_code else f"it has more than {MAX_TAPS} numbers"
    if candidate.is_known or (is_claimed and (is_named or candidate.decimals) and len(core) > 1):
        return None
    if candidate.damage and (
        _is_meant(candidate) or (meaning and candidate.change and candidate.change.is_fatal)
    ):
        return None
    is_doubtful = names_other_numbers(candidate.birth.label) or (
        not is_named and candidate.birth.label and len(core) < 3
    )
    if not candidate.rules.is_code and not is_doubtful:
        is_meant = (
            candidate.birth.label is None
            or meaning is Meaning.WAVELET
            or (meaning and (not role or role.band))
        )
        has_role = role is not None and are_filters([taps])
        return (
            None
            if (is_meant or has_role) and len(core) > 1
            else None
            if candidate.is_evident
            else why_no_filter(taps)
        )
    if len(taps) > MAX_TAPS and not meaning:
        return f"it has more than {MAX_TAPS} numbers"
    if candidate.is_evident or (meaning is Meaning.WAVELET and sum(bool(x.value) for x in core) > 1):
        return None
    if not meaning or len(core) < 2:
        return why_no_filter(taps) or NO_EVIDENCE
    if len(core) == 2:
        is_haar = abs(core[0].value) == abs(core[1].value) and 2 * abs(core[0].value) in (1, 2)
        return None if is_haar else "two numbers are Haar's filter only if they are its taps"
    has_digits = sum(is_long(tap) and not (tap.digits and is_plainly_exact(tap)) for tap in core) >= 3
    has_both_signs = min(x.value for x in core) < 0 < max(x.value for x in core)
    if role and role.band and is_likely_a_filter(core):
        return None
    # With the sum 1, sqrt 2 or 2, the squares of a wavelet filter's taps add up to about 1/2, 1 or 2.
    has_its_energy = has_both_signs and len(core) > 3 and 1 < 4 * sum(x.value**2 for x in core) < 10
    if role is None:
        is_shaped = has_its_energy and leakage([x.value for x in core]) < 10 * LEAK_FREE
    else:
        is_shaped = has_its_energy or (len(core) > 3 and all(x.formula or not x.digits for x in core))
    return why_no_filter(taps) or (None if has_digits and is_shaped else NO_EVIDENCE)


def _is_meant(candidate: Candidate) -> bool:
    """Whether a list with a bad element is meant as taps, whatever the others are."""
    assert candidate.damage
    unknowns = [each for each in candidate.leaves if not isinstance(each, Scalar)]
    is_a_formula = all(isinstance(each, Unknown) and not each.is_data for each in unknowns)
    role = role_of(candidate.birth.label or "")
    if not candidate.rules.is_code:
        return (
            candidate.damage.is_fatal
            or bool(candidate.meaning)
            or len(candidate.decimals) > 1
            or candidate.birth.label is None
        )
    if candidate.meaning is Meaning.WAVELET:
        return is_a_formula or len(candidate.decimals) > 1 or 2 * len(unknowns) < len(candidate.leaves)
    if not candidate.meaning or not is_a_formula or candidate.change:
        return False
    is_long_enough = len(candidate.leaves) >= 4 or len(candidate.decimals) > 1 or candidate.damage.is_fatal
    has_a_surprise = any(each.surprise and not each.type.is_integer for each in candidate.scalars)
    return (role is not None or len(candidate.decimals) > 1) and (
        has_a_surprise or (is_long_enough and bool(unknowns or candidate.array.problem))
    )


def mark_partners(candidates: Sequence[Candidate], reasons: dict[Candidate, str | None]) -> None:
    """Within one scope, a list that is skipped alone is judged if it belongs with another."""
    shaped: dict[Candidate, Profile | None] = {}

    def profile(candidate: Candidate) -> Profile | None:
        if candidate not in shaped:
            core = core_of(candidate.taps)
            is_telling = (
                len(core) > 4 or (len(core) > 2 and sum(map(is_long, core)) > 2) or reasons[candidate] is None
            )
            is_shaped = (
                is_telling
                and not candidate.damage
                and core
                and len(core) <= MAX_TAPS
                and is_likely_a_filter(core)
            )
            shaped[candidate] = Profile.of(core) if is_shaped else None
        return shaped[candidate]

    for place, one in enumerate(candidates):
        if reasons[one] is None and not (one.meaning and role_of(one.birth.label or "")):
            continue
        for other in candidates[max(place - REACH, 0) : place + REACH]:
            if other is one or one.is_known:
                continue
            if (
                reasons[other] is None
                and _share_a_bank(one, other)
                and (other.is_evident or other.meaning is Meaning.WAVELET)
            ):
                one.is_known = True
            elif (
                reasons[one]
                and (own := profile(one))
                and (theirs := profile(other))
                and _are_duals(one.taps, own, theirs)
            ):
                one.is_known = other.is_known = True


def _are_duals(taps: Sequence[Number], own: Profile, theirs: Profile) -> bool:
    """Short numbers are nearly dual by chance."""
    return own.pairs_with(theirs) and (sum(map(is_long, taps)) > 2 or own.is_dual_to(theirs))


def _share_a_bank(one: Candidate, other: Candidate) -> bool:
    """By their labels. A bare letter such as g must be of the length of its partner, too."""
    roles = [role_of(each.birth.label or "") if each.meaning else None for each in (one, other)]
    if not (roles[0] and roles[1]) or roles[0].stem != roles[1].stem or one.birth.label == other.birth.label:
        return False
    is_as_long = abs(len(one.leaves) - len(other.leaves)) <= (len(one.leaves) > 3)
    return one.birth.way == other.birth.way and (is_as_long or (bool(roles[0].band) and len(one.leaves) > 2))
