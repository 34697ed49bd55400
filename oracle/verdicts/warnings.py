"""The warnings that take more than the kernel: a table's name, or a second look without `digits`."""

import re
from collections.abc import Callable, Iterator

from ...reference.spec import Spec
from ..kernel import check
from ..kernel.kind import meanings
from ..model.results import Caution, Result, Verdict

MOST_WORDS = 3
MOST_CHARACTERS = 200


def name_hint(result: Result) -> Caution | None:
    """If the table is called after some wavelets, and is none of them under any meaning."""
    is_bank = result.match or result.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)
    if not is_bank or result.table is None or result.proposal is None or result.proposal.kind == "edges":
        return None
    if meanings(result.table.claims.name):  # that is a claim, and is checked
        return None
    names = dict.fromkeys([result.name, *(each.name for each in result.table.filters)])
    # Multiwavelets and splines are often filed under the scalar wavelet that they are made from.
    is_scalar = result.proposal.kind == "two-channel"
    hints = [spec for name in names for spec in _hints(name) if spec.family.is_classical == is_scalar]
    own = {result.match.spec, *result.match.aliases} if result.match else set()
    if not hints or own & set(map(str, hints)):
        return None
    actual = result.match.spec if result.match else "a bank outside the catalogue"
    return Caution("name-hint", f"it is called after {hints[0]}, and is {actual}")


def _hints(name: str) -> Iterator[Spec]:
    """The meanings of its words, alone and in runs.

    One letter and a number is a wavelet only as the whole name.
    """
    words = re.findall(r"[A-Z]?[a-z]+[0-9]*|[A-Z]+(?![a-z])[0-9]*|[0-9]+", name[:MOST_CHARACTERS])
    yield from meanings(name)
    for first in range(len(words)):
        for last in range(first + 1, min(first + MOST_WORDS, len(words)) + 1):
            text = re.sub(r"(?<=[0-9]) (?=[0-9])", ".", " ".join(words[first:last]))
            if re.match("[A-Za-z]{2}", text):
                yield from meanings(text)


def slip_below_digits(result: Result, digits: int, as_written: Callable[[], Result]) -> Caution | None:
    """If a table that passes to so many digits has a wrong tap by the digits that it prints."""
    assert result.table is not None
    assert result.proposal is not None
    if check(result.table, result.proposal).is_within:
        return None
    fault = next((each for each in as_written().faults if each.index), None)
    if fault is None:
        return None
    return Caution("slip-below-digits", f"{digits} digits hide a slip in {fault.filter}: {fault.message}")
