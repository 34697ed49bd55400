"""A dual tree: each tree beside its exact bank, and the delay between those two banks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ....properties import Outcome, Status
from ....properties.dual_trees import LARGEST_DEFECT, tree_delay
from ....properties.outcome import SEVERITY
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.bank import FilterBank
from ....reference.dual_trees.common_factor import DualTree as BothTrees
from ....reference.dual_trees.families import COMMON_FACTOR, HILBERT_PAIR, trees_of
from ....reference.spec import Spec
from ...base.figures import figure
from ...model.forms.dual_trees import TreePair, Trees
from ...model.placement import Placement
from ...model.proposal import Proposal
from ...model.results import Caution, Fault
from ...model.table import Table
from ..claims import checked_claims
from ..errors import ExactFilter, Measured, Strip
from ..kind import AnyBank, Doubt, Kind, ProposalError, Refutation, Remark, meanings, require
from ..tolerance import Accuracy
from .two_channel import TwoChannel

HALF = Fraction(1, 2)
_MOST = figure(LARGEST_DEFECT)
LONGEST_OFFSET = 3  # samples, that a program may put between the trees of a first stage


def side_by_side(proposals: Sequence[Proposal], size: int) -> list[Placement]:
    """The placements of both trees, with the numbers that their filters have in the whole table."""
    return [
        replace(x, filter=x.filter + n * size) for n, each in enumerate(proposals) for x in each.placements
    ]


class DualTree(Kind):
    STRANGER = "some other pair of banks"

    def __init__(self, table: Table, proposal: Proposal, accuracy: Accuracy) -> None:
        super().__init__(table, proposal, accuracy)
        if not isinstance(table.form, TreePair) or not isinstance(proposal.witness, Trees):
            raise ProposalError("a dual tree needs a witness for each tree")
        self.form, self.size, own = table.form, len(table.filters) // 2, proposal.witness.proposals
        are_whole = all([x.filter for x in each.placements] == list(range(self.size)) for each in own)
        require(len(own) == 2 and are_whole, "each filter of each tree needs its placement, in turn")
        require(
            list(proposal.placements) == side_by_side(own, self.size), "the placements are not the trees'"
        )
        self.trees = [TwoChannel(*each, accuracy) for each in zip(self.form.parts(table), own, strict=True)]
        self.bank, self.spec = self.trees[0].bank, _pair_of([each.spec for each in self.trees])

    def construction(self, bits: int) -> BothTrees:
        return BothTrees(*(each.bank for each in self.trees))

    def located(self) -> Iterator[tuple[Strip, ExactFilter, Placement]]:
        for number, tree in enumerate(self.trees):
            for strip, exact, each in tree.located():
                yield strip, exact, replace(each, filter=each.filter + number * self.size)

    @cached_property
    def partners(self) -> list[tuple[Measured, Measured]]:
        """The filters whose delay is judged: those that are lowpasses in both trees."""
        pairs = zip(self.filters[: self.size], self.filters[self.size :], strict=True)
        return [pair for pair in pairs if not any(each.placement.alternating for each in pair)]

    def _delay(self, samples: Fraction | int) -> Outcome:
        """The worst of all partners. Lists of two lengths without indices may stand at any offset."""
        outcomes = []
        for one, other in self.partners:
            lists = one.strip.filter, other.strip.filter
            gap = len(lists[0].taps) - len(lists[1].taps)
            shifts = [0] if any(each.offset for each in lists) else range(min(gap, 0), max(gap, 0) + 1)
            options = (tree_delay(self._lowpass(one), self._lowpass(other, n), samples) for n in shifts)
            outcomes.append(min(options, key=_defect))
        return max(outcomes, key=_defect)

    def _lowpass(self, each: Measured, shift: int = 0) -> FilterBank:
        """The exact mask, where the table has it."""
        placement = each.placement
        mask = self.trees[placement.filter // self.size].bank.distinct_sides[placement.mask][0][0, 0]
        turned = mask if placement.direction > 0 else mask.reflected()
        start = placement.start + each.strip.filter.offset + shift
        return FilterBank((LaurentMatrix([[turned.shifted((start,))]]),))

    @cached_property
    def delay(self) -> Outcome:
        """Half a sample, or one in a first stage. That is one by its labels, or else by its numbers."""
        if not self.partners:
            return Outcome(Status.UNDECIDED)
        if self.form.is_first_stage:
            return self._delay(1)
        half = self._delay(HALF)
        return half if half or self._is_made_for_half_a_sample else self._delay(1) or half

    @property
    def _is_made_for_half_a_sample(self) -> bool:
        """Whether a tree has a common factor, or is a Q-shift filter: half a sample from its own reverse."""
        if any(each.spec and each.spec.family is COMMON_FACTOR for each in self.trees):
            return True
        lowpass = self._lowpass(self.partners[0][0])
        (first,), (last,) = lowpass.lowpass.box()
        mirrors = (lowpass.lowpass[0, 0].reflected().shifted((first + last + n,)) for n in (0, -1, 1))
        return any(tree_delay(lowpass, FilterBank((LaurentMatrix([[each]]),))) for each in mirrors)

    def conventions(self) -> Iterator[Remark]:
        for tree in self.trees:
            yield from tree.conventions()
        if not self.partners:
            yield Doubt("its trees have no two lowpasses to compare")
        elif self.delay.status is Status.REFUTED:
            yield self._without_its_delay()
        elif not self.delay:
            yield Doubt(f"the defect of the delay between its trees is too near {_MOST}")

    def _without_its_delay(self) -> Remark:
        one, other = self.form.names
        offsets = (n for n in range(LONGEST_OFFSET + 1) if self.form.is_first_stage and self._delay(n))
        if (offset := next(offsets, None)) is not None:
            how = f"{offset} samples apart" if offset else "the same"
            message = f"{one} and {other} are {how}, so the program must put them one sample apart"
            return Caution("equal-trees", message)
        due = "one sample" if self.form.is_first_stage else "half a sample"
        defect = figure(self.delay.details["lower"], 2)
        how = "the same, and should be" if self._delay(0) else "not"
        message = f"the trees are {how} {due} apart: the defect is {defect}, and should be below {_MOST}"
        return Fault(self.partners[0][1].name, (), defect, f"below {_MOST}", "delay", message)

    def conditions(self) -> Iterator[Remark]:
        for tree in self.trees:
            yield from tree.conditions()

    def outcomes(self, is_close: bool, is_widened: bool) -> dict[str, Outcome]:
        """Each property as the weaker tree has it. The delay is that of the exact banks."""
        one, other = (each.outcomes(is_close, is_widened) for each in self.trees)
        both = {name: min(one[name], other[name], key=_strength) for name in one if name != "support"}
        return both | {"tree_delay": self.delay if is_close else Outcome(Status.UNDECIDED)}

    def banks_for(self, claim: str, is_sure: bool) -> tuple[Sequence[AnyBank], AnyBank | None]:
        """Those of a tree of which the claim is not proved, if there is one."""

        def is_open(tree: TwoChannel) -> bool:
            unproved = checked_claims(self.table.claims, lambda name: tree.banks_for(name, is_sure))
            return any(each.claim == claim for each in unproved)

        return next(filter(is_open, self.trees), self.trees[0]).banks_for(claim, is_sure)

    def name_remarks(self) -> Iterable[Remark]:
        """The name of an ordinary bank is claimed of each tree."""
        if any(each.family.kind for each in meanings(self.table.claims.name)):
            return super().name_remarks()
        return [remark for tree in self.trees for remark in tree.name_remarks()]

    @property
    def statement(self) -> str:
        return "; ".join(dict.fromkeys(each.statement for each in self.trees))

    @property
    def gain(self) -> str | None:
        return next((each.gain for each in self.trees if each.gain != "1"), "1")

    @property
    def unseen(self) -> str | None:
        return self.trees[0].unseen

    def smoothness(self) -> dict[str, Outcome]:
        one, other = (each.smoothness() for each in self.trees)
        return one | {f"second_{name}": each for name, each in other.items()}

    @classmethod
    def refutation(cls, table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
        """That of the one tree whose filters are placed."""
        assert table.form
        size, number = len(table.filters) // 2, 2 * proposal.placements[0].filter // len(table.filters)
        placements = [replace(each, filter=each.filter - number * size) for each in proposal.placements]
        require(all(0 <= each.filter < size for each in placements), "only one tree can be refuted")
        return TwoChannel.refutation(
            table.form.parts(table)[number], Proposal("two-channel", placements), accuracy
        )


def _pair_of(specs: Sequence[Spec | None]) -> Spec | None:
    """The Hilbert pair that has these two trees, in either order; or the bank that both of them are."""
    if specs[0] is None or specs[0].family is not COMMON_FACTOR:
        return specs[0] if specs[0] == specs[1] else None
    pair = HILBERT_PAIR.spec(**{name: value for name, value in specs[0].values if name != "tree"})
    return pair if set(trees_of(pair)) == set(specs) else None


def _defect(delay: Outcome) -> Fraction:
    upper: Fraction = delay.details["upper"]
    return upper


def _strength(outcome: Outcome) -> tuple[int, int, Fraction]:
    rank = SEVERITY.index(outcome.status) if outcome.status in SEVERITY else len(SEVERITY)
    return rank, outcome.details.get("order", 0), -(outcome.residual or Fraction())


KIND = DualTree
