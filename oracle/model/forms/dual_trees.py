"""Two banks that are the trees of a dual-tree transform."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....reference.catalogue import known_spec
from ..proposal import OwnWitness, Proposal
from ..table import Form, Table


@dataclass(frozen=True)
class TreePair(Form):
    """The table has the filters of one tree, and then their partners in the other, in the same order."""

    kind = "dual-tree"
    title = "dual tree"

    names: tuple[str, str]
    is_first_stage: bool = False  # by its labels

    def stated(self) -> dict[str, Any]:
        return {"trees": list(self.names), "first_stage": self.is_first_stage}

    def parts(self, table: Table) -> list[Table]:
        """Each tree has the claims of the table, but for a name that only a pair can have."""
        size, spec = len(table.filters) // 2, known_spec(table.claims.name)
        claims = replace(table.claims, name=None) if spec and spec.family.kind else table.claims
        halves = table.filters[:size], table.filters[size:]
        return [
            replace(table, name=name, filters=own, claims=claims, form=None)
            for name, own in zip(self.names, halves, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class Trees(OwnWitness):
    """The two-channel proposal for each tree, with its own numbers for the filters."""

    proposals: Sequence[Proposal]
