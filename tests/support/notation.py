"""The samples of papers' notation in samples/notation/, each right and with one slip.

A sample starts with `=== name | specs | outcome`, and `| as` if the first spec is to be named. The slip is
written as «right|wrong». With it, `certify` must not pass (`fails`), must also point at it (`blames`), and
`fix` must also correct it (`mends`).
"""

import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[1] / "samples" / "notation"
SLIP = re.compile(r"«([^|]*)\|([^»]*)»")


class Sample(NamedTuple):
    name: str
    specs: list
    outcome: str
    claimed: str | None
    text: str

    @property
    def right(self):
        return SLIP.sub(r"\1", self.text)

    @property
    def wrong(self):
        return SLIP.sub(r"\2", self.text)

    @property
    def slip(self):
        """Where it starts and ends in the wrong text."""
        found = SLIP.search(self.text)
        return found.start(), found.start() + len(found[2])


def _samples():
    for path in sorted(FOLDER.glob("*.txt")):
        for part in path.read_text(encoding="utf-8").split("\n=== ")[1:]:
            head, text = part.split("\n", 1)
            name, specs, outcome, *is_named = head.split(" | ")
            specs = [None if each == "-" else each for each in specs.split()]
            yield Sample(name, specs, outcome, specs[0] if is_named else None, text.rstrip("\n") + "\n")


SAMPLES = {each.name: each for each in _samples()}


def saved(text, folder):
    path = folder / "paper.tex"
    path.write_text(text, encoding="utf-8")
    return path
