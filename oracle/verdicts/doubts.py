"""A table whose layout is in doubt is never blamed, since the fault may lie in how it was read."""

from ..model.results import Result, Verdict
from ..model.table import Filter, Table

_MOST_FILTERS = 4  # that a reason shows
_MOST_TAPS = 4


def under_doubt(result: Result, table: Table) -> Result:
    """The result, or an undecided one that shows the reading. A pass confirms a reading that may pass."""
    doubt = table.doubt
    if doubt is None or (doubt.may_pass and result.verdict is Verdict.CERTIFIED):
        return result
    if doubt.may_blame and (result.verdict is Verdict.UNDECIDED or _agrees_with_a_bank(result, table)):
        return result
    lists = [_shown(each) for each in table.filters[:_MOST_FILTERS]]
    lists += ["..."] * (len(table.filters) > _MOST_FILTERS)
    reason = f"its layout is in doubt: {doubt.cause}. Read as {doubt.reading} ({'; '.join(lists)}), "
    reason += _outcome(result) + f". {doubt.advice}" * bool(doubt.advice)
    return Result(table.name, table.source, Verdict.UNDECIDED, reason, table=table)


def _agrees_with_a_bank(result: Result, table: Table) -> bool:
    """Whether a bank was found, and one number is blamed at most, or a quarter of them."""
    wrong = {each.found.lstrip("-") for each in result.faults if each.index}
    sizes = {abs(tap.value) for each in table.filters for tap in each.taps}
    return result.max_error is not None and len(wrong) <= max(len(sizes) // 4, 1)


def _shown(found: Filter) -> str:
    texts = [tap.text for tap in found.taps]
    if len(texts) > _MOST_TAPS:
        texts = [*texts[:2], "...", f"{texts[-1]}, {len(texts)} taps"]
    return f"{found.name} = {', '.join(texts)}"


def _outcome(result: Result) -> str:
    bank = result.match.spec if result.match else "a valid bank"
    if result.verdict is Verdict.CERTIFIED:
        return f"it would pass as {bank}"
    if fault := next((each for each in result.faults if each.index and each.found and each.expected), None):
        return f"it is near {bank}, but has {fault.found} for {fault.expected}"
    return f"it does not pass: {result.reason}"
