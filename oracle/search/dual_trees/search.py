"""The lead for a dual tree: from those for its two trees, each of which may tell what the other should be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....reference.dual_trees.families import HILBERT_PAIR, trees_of
from ....reference.spec import Spec
from ...kernel import check
from ...kernel.kind import meanings
from ...kernel.kinds.dual_trees import side_by_side
from ...model.bands import is_highpass
from ...model.forms.dual_trees import Trees
from ...model.proposal import Box, Exact, Named, Proposal
from ...model.results import Match, Verdict
from ...model.table import Table
from ..lead import Context, Lead
from ..scalar.case import Case
from ..scalar.leads import matched, proposed
from ..scalar.matching import SEARCH_BITS, Fit
from ..scalar.resemblance import Resemblance
from ..scalar.target import Target
from .common_factor import likely_pairs

KIND = "dual-tree"


def search(table: Table, context: Context) -> Lead:
    assert table.form
    cases = [Case.of(each, context) for each in table.form.parts(table)]
    leads = _as_a_hilbert_pair(table, cases) or _apart(cases, context)
    proposals, size = [each.proposal for each in leads if each.proposal], len(table.filters) // 2
    readings = [
        each.reading
        and Proposal(KIND, [replace(x, filter=x.filter + n * size) for x in each.reading.placements])
        for n, each in enumerate(leads)
    ]
    if len(proposals) < 2:
        without = [n for n, each in enumerate(leads) if each.proposal is None]
        worst = max(without, key=lambda n: cases[n].preview(leads[n]).verdict.severity)
        return replace(leads[worst], reading=readings[worst])
    proposal = Proposal(KIND, side_by_side(proposals, size), Trees(proposals))
    return Lead(
        proposal,
        next((x for x, each in zip(readings, leads, strict=True) if x and each.has_distance), None),
        explanation=next(filter(None, (each.explanation for each in leads)), None),
        match=_match(check(table, proposal, context.digits).kind.spec, leads),
        is_unique=all(each.is_unique for each in leads),
        is_sure=all(each.is_sure for each in leads),
        remarks=list(dict.fromkeys(x for each in leads for x in each.remarks)),
        warnings=[x for each in leads for x in each.warnings][:1],
    )


def _as_a_hilbert_pair(table: Table, cases: Sequence[Case]) -> list[Lead]:
    """The leads to the trees of the pair that is claimed, or that either tree points at, if both are near."""
    for pair in _pairs(table, cases):
        targets = [Target.named(each, SEARCH_BITS) for each in trees_of(pair)]
        orders = [
            [Fit.of(x, y.shapes) for x, y in zip(each, cases, strict=True)]
            for each in (targets, targets[::-1])
        ]
        fits = max(orders, key=lambda both: sum(each.score for each in both))
        if all(each.resemblance >= Resemblance.STRONG for each in fits):
            return list(map(matched, cases, fits))
    return []


def _pairs(table: Table, cases: Sequence[Case]) -> Iterator[Spec]:
    if claimed := meanings(table.claims.name):
        yield from (each for each in claimed if each.family is HILBERT_PAIR)
    for case in cases if not meanings(cases[0].table.claims.name) else ():
        for given, shape, values in zip(case.table.filters, case.shapes, case.values, strict=True):
            if not is_highpass(values):
                core = shape.values[shape.core.start : shape.core.stop]
                yield from likely_pairs(core[::-1] if given.side == "dec" else core)
                break


def _apart(cases: Sequence[Case], context: Context) -> list[Lead]:
    """Q-shift trees, and those of a first stage, have the same taps. So a right one mends the other."""
    leads = [context.search("two-channel", each.table) for each in cases]
    verdicts = [case.preview(lead).verdict for case, lead in zip(cases, leads, strict=True)]
    for right, other in (0, 1), (1, 0):
        proposal, case = leads[right].proposal, cases[other]
        if verdicts[right] is not Verdict.CERTIFIED or leads[other].match or proposal is None:
            continue
        assert isinstance(proposal.witness, (Named, Exact, Box))
        fit = Fit.of(Target.of(proposal.witness, max(case.accuracy.bits, SEARCH_BITS)), case.shapes)
        if fit.resemblance >= Resemblance.STRONG:
            lead = Lead(proposed(case, fit))
            if verdicts[other] is not Verdict.CERTIFIED or _has_a_plain_slip(case, lead):
                leads[other] = lead
    return leads


def _has_a_plain_slip(case: Case, lead: Lead) -> bool:
    """A small slip may leave a tree within the tolerance of another valid bank."""
    return any(each.index for each in case.preview(lead).faults)


def _match(pair: Spec | None, leads: Sequence[Lead]) -> Match | None:
    matches = [each.match for each in leads if each.match]
    if pair is None:
        return None
    return Match(
        str(pair),
        matches[0].aliases * pair.family.is_classical,
        matches[0].convention,
        tuple(x for each in matches for x in each.filters),
    )
