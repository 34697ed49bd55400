"""Decides what the table of a frame is compared with: the catalogue, a frame nearby, or one slip away."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from flint import fmpq

from ....reference.algebra.radicals import Radical
from ....reference.catalogue import known_spec
from ...kernel import ProposalError, check
from ...kernel.kinds.frames.arrangement import form_of
from ...kernel.scales import nearest_power, root_text
from ...kernel.tolerance import COARSEST, Accuracy, accuracy_of
from ...model.forms.frames import WithLowpass
from ...model.frames.readings import CLEARLY, NEAR, ROUNDING, Lists, Reading, readings_of, with_one_turned
from ...model.frames.slips import repairs_of
from ...model.proposal import Proposal
from ...model.results import Caution, Convention, Fault, Match, Result, Verdict
from ...model.table import Table
from ..lead import Context, Lead
from .draft import Cell, Draft, cells_of, lists_of
from .existence import Near, near
from .lowpasses import NamedLowpass, named_lowpass, own_completion
from .mending import gross_slips, only_one, small_slips
from .splines import SplineFit, spline_fit, spline_proposal

NOT_TIGHT = "it is no tight frame, and may be one side of a dual pair: give both sides"
NO_PROOF = "a valid frame nearby could be neither proved nor refuted"
NOISE = 1000  # leeways
ONLY_UNDECIMATED = Caution(
    "only-undecimated", "it is a frame only undecimated: to be decimated, a filter must be moved or reversed"
)


def search(table: Table, context: Context) -> Lead:
    """The lead for a frame."""
    accuracy = accuracy_of(table, context.digits)
    case = _Case(table, context, accuracy, cells_of(table, accuracy))
    fit = spline_fit(case.lists, case.cells)
    if fit and not fit.wrong:
        return case.as_splines(fit)
    lead = case.as_it_stands()
    # Some slips in the framelets leave another frame, if its filters may be moved.
    is_plain = fit and (fit.wrong > 1 or any(x.is_as_given and x.misfit < NEAR / 100 for x in case.readings))
    if fit and not (is_plain and lead and context.preview(table, lead).verdict is Verdict.CERTIFIED):
        return case.as_splines(fit)
    return lead or case.with_a_gross_slip() or case.beyond_its_tolerance()


@dataclass(frozen=True, eq=False)
class _Case:
    table: Table
    context: Context
    accuracy: Accuracy
    cells: Sequence[Sequence[Cell]]

    @cached_property
    def lists(self) -> Lists:
        return lists_of(self.table, self.cells)

    @cached_property
    def readings(self) -> list[Reading]:
        return readings_of(self.lists)

    @cached_property
    def _tried(self) -> list[Near]:
        """The solutions that were found near the table as it stands."""
        return []

    def draft(self, reading: Reading) -> Draft:
        return Draft(self.table, self.accuracy, self.cells, reading)

    def as_splines(self, fit: SplineFit) -> Lead:
        stated = form_of(self.table).decimations
        proposal, warnings = spline_proposal(self.table, fit, self.cells, stated[0] if stated else 2), []
        lowpass = next(x for x in proposal.placements if x.role == "p")
        is_at_sum_one = 4 * lowpass.square * self.table.filters[lowpass.filter].factor_square == 1
        if not stated and is_at_sum_one and self._is_misplaced(proposal):
            undecimated = spline_proposal(self.table, fit, self.cells, 1)
            if not self._is_misplaced(undecimated):
                proposal, warnings = undecimated, [ONLY_UNDECIMATED]
        conventions = [
            _convention(given.name, x.role, x.direction, x.sign, x.start, x.square * given.factor_square)
            for given, x in zip(self.table.filters, proposal.placements, strict=True)
        ]
        match = Match(f"ron-shen:order={fit.order}", (), conventions[lowpass.filter], tuple(conventions))
        return Lead(proposal, match=match, warnings=warnings, remarks=[_described(self.table, proposal)])

    def _is_misplaced(self, proposal: Proposal) -> bool:
        return any(
            x.kind == "alignment" for x in check(self.table, proposal, self.context.digits).remarks(Fault)
        )

    def _near_readings(self) -> Iterator[Reading]:
        """From the strongest claim to the weakest. A slip under one outweighs a fit under a later one."""
        readings = [each for each in self.readings if each.misfit < NEAR]
        best = min((each.misfit for each in readings), default=inf)
        is_plain = readings and readings[0].misfit <= 10 * max(best, ROUNDING) and best < NEAR / 100
        if not (is_plain and (max(readings[0].decimations) > 1 or self.lists.form.decimations)):
            unturned = {each.decimations: each.misfit for each in self.readings}
            readings += [
                each
                for each in with_one_turned(self.lists)
                if each.misfit < 10 * max(best, ROUNDING)
                and CLEARLY * max(each.misfit, ROUNDING) < unturned[each.decimations]
            ]
        yield from sorted(readings, key=lambda each: (each.redundancy, each.misfit))

    def as_it_stands(self) -> Lead | None:
        """Within its tolerance, or with one small slip."""
        for reading in self._near_readings():
            reading, warnings = self._or_undecimated(reading)
            draft = self.draft(reading)
            found = near(draft)
            self._tried.extend(filter(None, [found]))
            named = named_lowpass(draft)
            if found and found.worst < 1:
                # The name leaves the highpasses free, so it cannot blame a tap of a right frame.
                lead = self._named(named, True)
                if not lead or _is_far(self.context.preview(self.table, lead)):
                    lead = self._lead(found, False)
            else:
                lead = self._named(named, False)
                lead = lead or self._mended(list(small_slips(draft)), found.worst if found else inf)
            if lead:
                return replace(lead, warnings=warnings)
            if found and found.worst < NOISE:  # it is meant so, though fewer equations might hold
                return None
        return None

    def _or_undecimated(self, reading: Reading) -> tuple[Reading, list[Caution]]:
        """Lists that make a decimated frame only when moved are right undecimated, unless scaled for it."""
        is_turned = len(set(reading.directions[: self.lists.count])) > 1
        is_changed = is_turned or (self.lists.form.is_aligned and not reading.is_as_given)
        last = self.readings[-1]
        is_right = last.is_as_given and last.misfit <= 2 * max(reading.misfit, ROUNDING)
        if (
            is_changed
            and is_right
            and last.decimations != reading.decimations
            and abs(reading.gain - 1) > NEAR
        ):
            return last, [ONLY_UNDECIMATED]
        return reading, []

    def _mended(self, found: Sequence[Near], before: float) -> Lead | None:
        mended = only_one(found, before)
        if mended is None or not (mended.worst < 1 or _is_close(mended)):
            return None
        return self._named(named_lowpass(mended.draft), True) or self._lead(mended, True)

    def with_a_gross_slip(self) -> Lead | None:
        before = min((each.worst for each in self._tried), default=inf)
        draft = self.draft(self.readings[0])
        return self._mended(list(gross_slips(draft, repairs_of(self.lists))), before)

    def beyond_its_tolerance(self) -> Lead:
        """A frame within 1/1000, or else the reading under which the kernel may refute one."""
        best = min(self.readings, key=lambda each: each.misfit)
        best = (
            next(x for x in self.readings if x.misfit <= 30 * best.misfit)
            if best.misfit < NEAR / 30
            else best
        )
        reading = self.draft(best).proposal(None)
        for each in self._tried:
            if _is_close(each):
                named = self._named(named_lowpass(each.draft), True)
                if lead := named or self._lead(each, False):
                    return lead if named else replace(lead, reading=each.draft.proposal(None))
        is_meant = (
            best.misfit < NEAR / 2 or self.lists.form.has_two_sides or known_spec(self.table.claims.name)
        )
        reason = NO_PROOF if is_meant else NOT_TIGHT
        return Lead(reading=reading, reason=reason, may_blame=bool(is_meant), has_distance=bool(is_meant))

    def _named(self, named: NamedLowpass | None, may_be_noisy: bool) -> Lead | None:
        """The lead to a frame with the catalogue's lowpass, and with highpasses near the table's."""
        found = own_completion(named) or near(named.draft) if named else None
        if named is None or found is None or not (found.worst < 1 or (may_be_noisy and _is_close(found))):
            return None
        return self._lead(found, True, named)

    def _lead(self, found: Near, is_unique: bool, named: NamedLowpass | None = None) -> Lead | None:
        """With the first witness that holds up, and whose proof has not taken it away from the table."""
        draft, leads = found.draft, []
        for base in found.witnesses():
            proposal = draft.proposal(WithLowpass(base, str(named.spec), named.poses) if named else base)
            try:
                judgement = check(self.table, proposal, self.context.digits)
                beyond = sum(not tap.is_within for each in judgement.filters for tap in each.taps)
            except ProposalError:
                continue
            leads.append((beyond, proposal))
            if beyond <= (is_unique and not named) or found.worst >= 1:
                break
        if not leads:
            return None
        proposal = min(leads, key=lambda each: each[0])[1]
        remarks = [_described(self.table, proposal), *_moves(draft)]
        return Lead(proposal, match=_match(named) if named else None, is_unique=is_unique, remarks=remarks)


def _is_far(result: Result) -> bool:
    """Whether a tap is off, and that is no mere imprecision."""
    return result.verdict is not Verdict.IMPRECISE and any(
        x.is_off for each in result.taps for x in each.taps
    )


def _is_close(found: Near) -> bool:
    largest = max(abs(x.value) for x in found.draft.placed.values())
    return found.worst * float(max(x.leeway for x in found.draft.placed.values()) / largest) < float(COARSEST)


def _described(table: Table, proposal: Proposal) -> str:
    steps = proposal.layout.split()
    by = (
        "undecimated"
        if set(steps) == {"1"}
        else f"decimated by {', '.join(steps if len(set(steps)) > 1 else steps[:1])}"
    )
    return f"as {'dual frames' if form_of(table).has_two_sides else 'a tight frame'}, {by}"


def _moves(draft: Draft) -> list[str]:
    is_free = not form_of(draft.table).is_aligned and not draft.reading.is_as_given
    return ["the lists have no offsets, and fit together only if some are moved"] * is_free


def _match(named: NamedLowpass) -> Match:
    draft, (start, direction, sign) = named.draft, named.poses[0]
    given, turn = draft.table.filters[draft.lowpass], draft.reading.directions[draft.lowpass]
    first = given.offset + turn * (start - draft.reading.starts[draft.lowpass])
    last = named.spec.get("zeros") + named.spec.get("moments") - 1
    square = abs(draft.gain) * draft.reading.decimations[0] / 4
    own = _convention(given.name, "p", turn * direction, sign, first - last * (turn * direction < 0), square)
    return Match(str(named.spec), (), own, (own,))


def _convention(name: str, role: str, direction: int, sign: int, shift: int, square: fmpq) -> Convention:
    is_fitted = square != nearest_power(square)
    total = root_text(4 * square, 10) if is_fitted else str(Radical(4 * square).sqrt())
    return Convention(
        name, role, direction < 0, sign < 0, shift, total.replace("sqrt(2)/2", "1/sqrt(2)"), is_fitted
    )
