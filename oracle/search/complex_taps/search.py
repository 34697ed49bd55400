"""The order of the search: a close match, a proof of existence, a repair, a bank nearby, a loose match."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy
from flint import fmpq

from ....reference.algebra.radicals import enclosure
from ....reference.algebra.rounding import TWO, floor_log
from ....reference.complex_taps.daubechies import variants
from ....reference.complex_taps.families import roots_of
from ....reference.spec import Spec
from ...kernel import ProposalError, check
from ...kernel.kind import meanings
from ...kernel.kinds.complex_taps.equations import MAX_TAPS
from ...kernel.kinds.complex_taps.kind import lost_units
from ...kernel.kinds.complex_taps.masks import witnessed
from ...kernel.kinds.two_channel.arrangement import DIRECTION
from ...kernel.scales import are_integers, full_scale, nearest_power, root_text
from ...kernel.tolerance import COARSEST, accuracy_of
from ...model.forms.complex_taps import ComplexWitness, Solution
from ...model.placement import Placement
from ...model.proposal import Box, Named, Proposal
from ...model.results import Convention, Match
from ...model.table import Filter, Table
from ..lead import TOO_COARSE, Context, Lead
from ..scales import fitted_ratio
from .catalogued import Fit, candidates, equivalents, fit_of, mask_of
from .duality import Duality, defects_of, drafts_of
from .existence import Draft, witnesses_near
from .lengths import length_fault
from .lists import ComplexList, alternated
from .phases import OWN_PHASE, has_own_phase
from .poses import SNAPPED, Mask, Pose, arranged, best_poses
from .repairs import Repair, orthogonality_defects, repairs_of, size_of, with_a_zero_at_pi

MAY_HAVE_A_DUAL = (
    "it is not orthogonal; it is symmetric and has a zero at pi, so it may have a dual: give both"
)
# A repair must lower the residual so many times, and so many times more than any other.
GAIN, LEAD = 100, 10
NEARLY_VALID = 0.03


def search(table: Table, context: Context) -> Lead:
    accuracy = accuracy_of(table, context.digits)
    lists = [ComplexList.of(number, each, accuracy) for number, each in enumerate(table.filters)]
    if max(len(each.lowpass) for each in lists) > MAX_TAPS:
        return Lead(reason=f"a complex filter has at most {MAX_TAPS} taps")
    with numpy.errstate(all="ignore"):
        if has_own_phase(lists):
            return Lead(reason=OWN_PHASE)
        return _Search(table, lists, context).lead()


@dataclass(frozen=True)
class _Search:
    table: Table
    lists: Sequence[ComplexList]
    context: Context

    def lead(self) -> Lead:
        claimed = [x for x in meanings(self.table.claims.name) if x.family.kind == "complex"]
        fit = self._best_fit([*claimed, *candidates([each.lowpass for each in self.lists])], claimed)
        if fit and (_holds(fit, "is_close") or (fit.spec in claimed and _holds(fit, "is_similar"))):
            return self._matched(fit)
        if lead := self._proved():
            return lead
        repaired = self._best_fit(
            candidates([x.taps for each in self.lists for x in self._repairs[each][:2]]), claimed
        )
        if repaired and ((matched := self._matched(repaired)).explanation or _holds(repaired, "is_close")):
            return matched
        if lead := self._repaired() or self._nearby():
            return lead
        if fit and _holds(fit, "is_similar"):
            return replace(self._matched(fit), is_sure=False)
        return self._refuted()

    def _best_fit(self, specs: Sequence[Spec], claimed: Sequence[Spec]) -> Fit | None:
        """Of a filter, its conjugate and its reverse, the one that is claimed."""
        same = {other: each for each in claimed for other in equivalents(each)}
        fits = (fit_of(spec, self.lists) for spec in dict.fromkeys(same.get(each, each) for each in specs))
        return min(fits, key=lambda each: each.score, default=None)

    def _matched(self, fit: Fit, is_renamed: bool = False) -> Lead:
        proposal = self._with_scales(arranged(self.table, fit.poses, Named(str(fit.spec)), 1), fit.poses)
        last, witness = 2 * fit.spec.get("order") - 1, proposal.witness
        assert isinstance(witness, ComplexWitness)
        conventions = [_convention(self.table.filters[x.filter], x, last) for x in proposal.placements]
        first = min(proposal.placements, key=lambda each: (each.role != "rec_lo", each.alternating))
        is_conjugated = (first.filter in witness.conjugated) != (first.role in ("dec_lo", "rec_hi"))
        if fit.spec.get("roots") and fit.spec not in meanings(self.table.claims.name) and not is_renamed:
            # The member that the table is as it stands names it best.
            is_reversed = conventions[first.filter].reversed
            roots = variants(roots_of(fit.spec))[is_conjugated ^ 3 * is_reversed]
            own = fit.spec.family.spec(order=fit.spec.get("order"), roots=roots)
            return self._matched(fit_of(own, self.lists), True)
        remarks = [f"it is the conjugate of {fit.spec}"] * is_conjugated
        remarks += [f"{self.table.filters[n].name} has the factor i" for n in sorted(witness.times_i)]
        match = Match(str(fit.spec), (), conventions[first.filter], tuple(conventions))
        return self._explained(Lead(proposal, match=match, remarks=remarks), [mask_of(fit.spec)])

    def _with_scales(self, proposal: Proposal, poses: Sequence[Sequence[Pose]]) -> Proposal:
        """With a fitted scale where no power of sqrt 2 will do, and a full scale for integers."""
        if not any(own[0].is_fitted or are_integers([own[0].source.given]) for own in poses):
            return proposal
        placements = []
        for own, each in zip(poses, check(self.table, proposal, self.context.digits).filters, strict=True):
            taps, square = [x for x in each.taps if not x.is_absent], each.placement.square
            rows = [(x.found.value, room, x.exact) for x, room in zip(taps, own[0].source.rooms, strict=True)]
            ratio, low, high = fitted_ratio(rows)
            fulls = (
                _full_scales(square * ratio**2)
                if are_integers([each.strip.filter]) and not each.is_within
                else ()
            )
            square = next(
                (x for x in fulls if low**2 <= x / square <= high**2),
                square * ratio ** (2 * own[0].is_fitted),
            )
            placements.append(replace(each.placement, square=square))
        return replace(proposal, placements=placements)

    # Outside the catalogue.

    @cached_property
    def _sources(self) -> list[tuple[ComplexList, ...]]:
        """The lists that may give the masks: one that is nearest to orthogonal, or two that are dual."""
        ordered = sorted(self.lists, key=lambda each: size_of(orthogonality_defects(each.lowpass)))
        pairs = [x for x in combinations(self.lists, 2) if not _are_alike(*x)]
        if len(pairs) <= len(self.lists) - 1 and (
            not pairs
            or (len(self.lists) > 2 and size_of(orthogonality_defects(ordered[0].lowpass)) < NEARLY_VALID)
        ):
            return [(each,) for each in ordered]
        pairs.sort(key=lambda pair: (_duality(*pair), pair[0].is_high + pair[1].is_high))
        is_orthogonal = size_of(orthogonality_defects(ordered[0].lowpass)) < _duality(*pairs[0])
        is_orthogonal &= abs(len(pairs[0][0].lowpass) - len(pairs[0][1].lowpass)) < 2
        return [(each,) for each in ordered] if is_orthogonal else list(pairs[:2])

    def _lead_of(self, base: Box | Solution) -> Lead | None:
        try:
            masks = [
                Mask(
                    numpy.array([complex(*(float(enclosure(x, 64)) for x in tap)) for tap in mask.values()]),
                    min(mask),
                )
                for mask in witnessed(base, 128).masks
            ]
            poses = [best_poses(each, masks) for each in self.lists]
            proposal = self._with_scales(arranged(self.table, poses, base, len(masks)), poses)
            check(self.table, proposal, self.context.digits).certifies  # noqa: B018 (it raises)
        except ProposalError:
            return None
        return self._explained(Lead(proposal, self._reading), masks)

    def _leads(self, drafts: Sequence[Draft]) -> Iterator[Lead]:
        return filter(None, map(self._lead_of, witnesses_near(drafts)))

    def _fits(self, lead: Lead, sources: Sequence[ComplexList]) -> bool:
        assert lead.proposal
        filters = check(self.table, lead.proposal, self.context.digits).filters
        return all(filters[each.number].is_within for each in sources)

    def _is_out_of_scale(self, lead: Lead) -> bool:
        return {each.kind for each in self.context.preview(self.table, lead).faults} == {"scale"}

    def _residual(self, sources: Sequence[ComplexList]) -> float:
        return size_of(defects_of(sources, sources[0])(sources[0].lowpass))

    def _is_valid(self, sources: Sequence[ComplexList], residual: float) -> bool:
        return bool(residual <= 4 * max(x.slack * len(x.lowpass) ** 0.5 for x in sources))

    def _proved(self) -> Lead | None:
        for sources in self._sources:
            if self._is_valid(sources, self._residual(sources)):
                for lead in self._leads(drafts_of(sources)):
                    if self._fits(lead, sources) or self._is_out_of_scale(lead):
                        return replace(lead, reading=None)
        return None

    @cached_property
    def _repairs(self) -> dict[ComplexList, list[Repair]]:
        """Of each list that is meant to be orthogonal, on the assumption that it has a zero at pi."""
        defects, is_alone = with_a_zero_at_pi(orthogonality_defects), len(self._sources[0]) == 1
        return {x: repairs_of(x, defects) if is_alone and len(x.lowpass) > 3 else [] for x in self.lists}

    def _sure_repair(self) -> tuple[ComplexList, Repair] | None:
        """The one repair that makes the masks valid, or far more nearly so than any other does."""
        sources = self._sources[0]
        for needs_a_zero in (False, True):
            found = []
            for each in sources:
                defects = defects_of(sources, each)
                defects = with_a_zero_at_pi(defects) if needs_a_zero else defects
                if len(defects(each.lowpass)) > 1:  # the equations must outnumber the unknowns
                    found += [(each, x) for x in repairs_of(each, defects, len(sources) == 1)]
            found.sort(key=lambda each: each[1].residual)
            if len(found) > 1:
                best = max(found[0][1].residual, min(x.slack for x in sources) / 10)
                is_telling = self._is_valid(sources, best) or GAIN * best < self._residual(sources)
                if is_telling and best < float(COARSEST) and LEAD * best < found[1][1].residual:
                    return found[0]
        return None

    def _repaired(self) -> Lead | None:
        sources = self._sources[0]
        if self._is_valid(sources, self._residual(sources)) or not (found := self._sure_repair()):
            return None
        source, repair = found
        drafts = drafts_of(sources, (source, repair.taps))
        leads = [(self.context.preview(self.table, each), each) for each in self._leads(drafts)]
        located = [each for each in leads if any(fault.index for fault in each[0].faults)]
        return min(located, key=lambda each: len(each[0].faults))[1] if located else None

    def _explained(self, lead: Lead, masks: Sequence[Mask]) -> Lead:
        """With the tap that a list has lost or gained, if one has."""
        fault = next(filter(None, (length_fault(each, masks) for each in self.lists)), None)
        return replace(lead, explanation=(fault, "the length is wrong")) if fault else lead

    def _nearby(self) -> Lead | None:
        sources = self._sources[0]
        if self._residual(sources) > NEARLY_VALID:
            return None
        drafts = drafts_of(sources)
        drafts = [replace(x, rooms=[max(max(x.rooms), fmpq(1, 10**15))] * len(x.rooms)) for x in drafts]
        results = (
            (x, self.context.preview(self.table, x))
            for lead in self._leads(drafts)
            for x in [replace(lead, is_unique=False)]
        )
        names = {each.given.name for each in sources}  # the other filters may be anywhere
        return next(
            (
                lead
                for lead, result in results
                if not any(x.index and x.filter in names for x in result.faults)
            ),
            None,
        )

    @cached_property
    def _reading(self) -> Proposal:
        sources = self._sources[0]
        drafts, placements, conjugated, turns = drafts_of(sources, room=SNAPPED), [], set(), set()
        for number, (source, draft) in enumerate(zip(sources, drafts, strict=True)):
            pose = best_poses(source, [Mask(draft.floats, draft.first)])[0]
            placements.append(replace(pose.placement, mask=number, square=1 / draft.square))
            conjugated |= {source.number} if pose.is_conjugated else set()
            turns |= {source.number} if pose.is_times_i else set()
        return Proposal("complex", placements, ComplexWitness(None, frozenset(conjugated), frozenset(turns)))

    def _refuted(self) -> Lead:
        if lost := next(lost_units(self.table), None):
            return Lead(reading=self._reading, explanation=(lost, lost.message), reason=lost.message)
        first, (source, *dual) = self.lists[0], self._sources[0]
        if first.slack >= float(COARSEST):
            return Lead(reading=self._reading, reason=TOO_COARSE)
        has_a_zero = abs(alternated(source.lowpass).sum()) <= source.slack * 2 * len(source.lowpass)
        if not dual and has_a_zero and (source.lowpass == source.lowpass[::-1]).all():
            return Lead(reading=self._reading, reason=MAY_HAVE_A_DUAL, may_blame=False, has_distance=False)
        return Lead(reading=self._reading)


def _holds(fit: Fit, quality: str) -> bool:
    """Of most filters; or of one, if the others are similar or may have lost or gained a tap."""
    poses = [own[0] for own in fit.poses]
    good = sum(getattr(each, quality) for each in poses)
    return 2 * good > len(poses) or (
        good > 0 and all(x.is_similar or len(x.source.lowpass) % 2 for x in poses)
    )


def _convention(given: Filter, placement: Placement, last: int) -> Convention:
    """How the filter differs from that of `build`, whose last tap has this index."""
    square = placement.square * given.factor_square
    return Convention(
        given.name,
        placement.role,
        reversed=placement.direction != DIRECTION[placement.role],
        negated=(placement.sign < 0) != placement.alternating,
        shift=placement.start - (last if placement.direction < 0 else 0),
        sum={fmpq(1, 2): "sqrt(2)", fmpq(1, 8): "1/sqrt(2)"}.get(square) or root_text(4 * square, 10),
        fitted=square != nearest_power(square),
    )


def _full_scales(square: fmpq) -> list[fmpq]:
    """The squares of the fixed-point scales 2^n - 1 and 10^n, times powers of sqrt 2, that are near."""
    bits, digits = floor_log(square, 2) // 2, floor_log(square, 10) // 2
    fulls = [
        *(TWO**n - 1 for n in range(bits, bits + 4)),
        *(fmpq(10) ** n for n in range(digits, digits + 2)),
    ]
    return [x for full in fulls if full > 1 for n in range(-3, 2) if full_scale(x := full**2 * TWO**n)]


def _duality(one: ComplexList, other: ComplexList) -> float:
    return Duality.between(one.lowpass, other.lowpass).residual


def _are_alike(one: ComplexList, other: ComplexList) -> bool:
    pose = best_poses(other, [Mask(one.lowpass)])[0]
    return pose.is_close or (pose.is_similar and abs(len(one.lowpass) - len(other.lowpass)) < 2)
