"""The warnings that take more than the kernel: a table's name, or a second look without `digits`."""

import re
from collections.abc import Callable, Hashable, Iterator

from ...reference.catalogue import known_spec
from ...reference.classical.infinite.families import is_truncation, uncut
from ...reference.spec import Spec
from ..kernel import check
from ..kernel.kind import meanings
from ..model.results import Caution, Result, Verdict

MOST_WORDS = 3
MOST_CHARACTERS = 200
# In the name of a list, daub97 may be the 9/7 pair, and coif6 may count taps.
_LOOSE_NAMES = ((r"^(?:daub[a-z]*|db) ?([0-9])\.?([0-9])$", r"cdf\1/\2"), (r"^coif ?(?=[0-9])", "coiflet"))


def name_hint(result: Result) -> Caution | None:
    """If the table is called after some wavelets, and is none of them under any meaning."""
    is_bank = result.match or result.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)
    if not is_bank or result.table is None or result.proposal is None:
        return None
    if meanings(result.table.claims.name):  # that is a claim, and is checked
        return None
    names = dict.fromkeys([result.name, *(each.name for each in result.table.filters)])
    own = list(
        filter(None, map(known_spec, (result.match.spec, *result.match.aliases) if result.match else ()))
    )
    if result.proposal.kind == "edges":  # they are called after their base
        own = meanings(own[0].get("base")) if own else []
    # Multiwavelets and splines are often filed under the scalar wavelet that they are made from.
    is_scalar = result.proposal.kind == "two-channel" or (result.proposal.kind == "edges" and bool(own))
    hints = [spec for name in names for spec in _hints(name) if spec.family.is_classical == is_scalar]
    if not hints or set(map(_identity, own)) & set(map(_identity, hints)):
        return None
    actual = result.match.spec if result.match else "a bank outside the catalogue"
    return Caution("name-hint", f"it is called after {hints[0]}, and is {actual}")


def _identity(spec: Spec) -> Hashable:
    """The same for db3 and sym3, and for every cut of an infinite filter."""
    spec = uncut(spec) if is_truncation(spec) else spec
    return frozenset(spec.family.identity(spec)) if spec.family.is_classical else spec


def _hints(name: str) -> Iterator[Spec]:
    """The meanings of its words, alone and in runs.

    One letter and a number is a wavelet only as the whole name, and c6 or s8 may be any variable.
    """
    words = re.findall(r"[A-Z]?[a-z]+[0-9]*|[A-Z]+(?![a-z])[0-9]*|[0-9]+", name[:MOST_CHARACTERS])
    yield from () if re.fullmatch("[cs][0-9]+", name) else meanings(name)
    for first in range(len(words)):
        for last in range(first + 1, min(first + MOST_WORDS, len(words)) + 1):
            text = re.sub(r"(?<=[0-9]) (?=[0-9])", ".", " ".join(words[first:last])).lower()
            if re.match("[a-z]{2}", text):
                spellings = dict.fromkeys([text, *(re.sub(*each, text) for each in _LOOSE_NAMES)])
                yield from (spec for each in spellings for spec in meanings(each))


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
