"""Filters in columns beside their indices: in blocks under their orders, and in panels side by side."""

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, groupby, islice, pairwise

from ...model.table import LayoutDoubt
from .captions import Caption, caption_of, is_index_heading, labels_in, text_of
from .ragged import Ruler, chosen, in_columns, orders_of
from .sections import Block, Reading, Section, are_keys_of_columns, has_only_keys
from .series import Series, are_indices, is_long
from .tokens import Kind, Line, Token, subscript_of

MOST_PANELS = 8
LONGEST_STEP = 3  # from one index to the next, where a table leaves out its zeros

_PANELS = LayoutDoubt(
    "integers stand between its taps", "the indices of tables side by side", "Give each alone", may_blame=True
)


@dataclass
class _Item:
    """What one panel has on one line."""

    names: list[Token]
    index: Token
    taps: list[Token] = field(default_factory=list)

    @property
    def time(self) -> int:
        return max(self.index.times)

    @property
    def cells(self) -> list[int]:
        """Those of its taps, counted from its index."""
        return [tap.cell - self.index.cell for tap in self.taps]


@dataclass
class _Run:
    """The items of one block."""

    names: list[Token]
    items: list[_Item]
    panel: int

    def step_to(self, item: _Item) -> int | None:
        """How far the index moves on, if the item may be the next one."""
        first, last = self.items[0], self.items[-1]
        step = item.time - last.time
        if not 0 < abs(step) <= LONGEST_STEP or step * (last.time - first.time) < 0:
            return None
        if len({sum(x.index.times) for x in (first, last, item) if len(x.index.times) > 1}) > 1:
            return None
        is_renamed = item.names and text_of(item.names) != text_of(first.names)
        return None if is_renamed and (abs(step) > 1 or item.names[0].kind is Kind.WHOLE) else abs(step)


def read_indexed(section: Section) -> Reading | None:
    """None unless every token of the section is a name, an index or a tap."""
    body = _with_subscripts_as_indices(section)
    if body[0][0].kind is Kind.WORD and not any(each.kind is Kind.TAP for each in body[0]):
        return None  # a row of units, or of indices
    readings = [x for width in _widths(body) if (x := _with_width(section, body, width))]
    return max(readings, key=lambda each: each.merit) if len(readings) > 1 else next(iter(readings), None)


def _with_width(section: Section, body: Sequence[Line], width: int) -> Reading | None:
    lines = [[] if has_only_keys(line) else _items(line, width) for line in body]
    items = [line for line in lines if line is not None]
    if len(items) < len(lines) or not 0 < (panels := max(map(len, items))) <= MOST_PANELS:
        return None
    full = [[each.index for each in line] for line in items if len(line) == panels]
    shown = section.ruler.places([[each.index for each in line] for line in items], full)
    ways = [
        runs
        for order in [
            *[None] * bool(shown),
            *([] if shown and section.ruler.is_certain else orders_of(panels)),
        ]
        if (runs := _runs(section, items, shown if order is None else None, order or range(panels)))
    ]
    ways = list({tuple(tuple(id(x) for x in run.items) for run in runs): runs for runs in ways}.values())
    flat = [each for line in items for each in line]
    if panels > 1 and all(y.time == x.time + 1 for x, y in pairwise(flat)):  # they count along the lines
        ways = [[_Run(flat[0].names or list(section.keys), flat, 0)]] * any(each.taps for each in flat)
    if not ways:
        return None
    captions, has_long_labels = _captions(section, ways[0], panels)
    readings = [[_columns(section, run, captions[run.panel]) for run in runs] for runs in ways]
    place, doubt = chosen([[x for lists, _ in each for x in lists] for each in readings], shown is not None)
    is_labelled = bool(captions[0])
    doubt = doubt or _doubt_about(ways[place], width, is_labelled, section.ruler)
    doubt = doubt or (_PANELS if panels > 1 else None)
    blocks = [
        Block(text_of(run.names), [replace(each, doubt=each.doubt or doubt) for each in lists])
        for run, (lists, _) in zip(ways[place], readings[place], strict=True)
    ]
    tokens = [token for line in section.body for token in line]
    is_special = (
        panels > 1
        or has_long_labels
        or body != section.body
        or any(each.kind in (Kind.KEY, Kind.PAIR) for each in tokens)
        or any(is_uneven for _, is_uneven in readings[place])
        or any(_has_a_bare_order(run) for run in ways[place])
        or are_special([each for own in captions for each in own], section)
    )
    return Reading(blocks, is_special)


def _doubt_about(runs: Sequence[_Run], width: int, is_labelled: bool, ruler: Ruler) -> LayoutDoubt | None:
    """A cell too many or too few may have made an index of a tap, or a block of a few rows."""
    items = [item for run in runs for item in run.items]
    odd = [
        run.items[0]
        for before, run in pairwise(runs)
        if before.panel == run.panel and run.items[0].time == before.items[-1].time != before.items[0].time
    ]
    widest = [item for item in items if len(item.taps) == width]
    odd += widest * (len(widest) == 1 < width and len(items) > 2 and not is_labelled)
    if ruler.is_certain:
        odd += [y for x, y in pairwise(widest) if x.cells != y.cells and not runs[-1].panel]
    if runs[-1].panel:
        odd += [y for run in runs for x, y in pairwise(run.items) if abs(y.time - x.time) > 1]
        if width == 1 and any(is_long(tap) for item in items for tap in item.taps):
            odd += [item for item in items if any(tap.kind is Kind.WHOLE for tap in item.taps)]
    if not odd:
        return None
    cause = f"line {odd[0].index.row.source.line} does not fit the indices and columns of the others"
    return LayoutDoubt(cause, "blocks that start where an index falls back", "Check that line")


def _has_a_bare_order(run: _Run) -> bool:
    """The ordinary reader knows one only as the first of three columns."""
    return any(x.kind is Kind.WHOLE for x in run.names) and len(run.names) + len(run.items[0].taps) > 2


def are_special(captions: Sequence[Caption], section: Section) -> bool:
    """Whether the labels or the headings of a section say more than a plain header can."""
    has_keys = any(x.kind is Kind.KEY and not x.row.comment for line in section.headings for x in line)
    return has_keys or any(each.factor or (each.is_dual and each.name != "dual") for each in captions)


def _with_subscripts_as_indices(section: Section) -> list[Line]:
    """Under a header of orders, rows such as "h[0] 0.48 0.33" have their index in their label."""
    found = [subscript_of(line[0]) for line in section.body]
    stems = {each[0] if each else None for each in found}
    if len(stems) > 1 or None in stems or not are_keys_of_columns(section.keys):
        return section.body
    pairs = zip(section.body, filter(None, found), strict=True)
    return [[index, *line[1:]] for line, (_, index) in pairs]


def _widths(body: Sequence[Line]) -> list[int]:
    """How many taps an index may have: as many as stand together without an integer, or all on its line."""
    runs = (groupby(line, key=lambda each: each.kind is Kind.TAP) for line in body)
    most = max((len(list(run)) for each in runs for are_taps, run in each if are_taps), default=0)
    whole_line = max(sum(each.is_number or each.is_index for each in line) for line in body) - 1
    tokens = [each for line in body for each in line]
    if any(re.search(r"\.[0-9]{5}", each.text) for each in tokens):
        return [most]
    return [whole_line] + [most] * (most < whole_line and any(map(is_long, tokens)))


def _items(line: Line, width: int) -> list[_Item] | None:
    items: list[_Item] = []
    rest = deque(line)
    while rest:
        names = []
        while rest and rest[0].kind in (Kind.KEY, Kind.WORD, Kind.EQUALS):
            names.append(rest.popleft())
        while _starts_with_an_order(rest, width):
            names.append(rest.popleft())
        if not rest and items and has_only_keys(names):
            items[-1].names += names
            break
        if not rest or not rest[0].is_index:
            return None
        items.append(item := _Item(names, rest.popleft()))
        while rest and rest[0].kind is Kind.KEY and any(x.is_number for x in islice(rest, 1, 2)):
            item.names.append(rest.popleft())
        while rest and len(item.taps) < width and _is_a_tap(rest, len(item.taps), width):
            item.taps.append(rest.popleft())
        if not item.taps and rest:
            return None
    return items


def _taps_after(rest: deque[Token], start: int) -> int:
    return next(
        (i for i, x in enumerate(islice(rest, start, None)) if x.kind is not Kind.TAP), len(rest) - start
    )


def _starts_with_an_order(rest: deque[Token], width: int) -> bool:
    """An order is above 0, and an index and a full row of taps follow it."""
    if len(rest) < 3 or not (rest[0].is_index and rest[1].is_index) or min(rest[0].times) < 1:
        return False
    if rest[1].kind is Kind.PAIR or _taps_after(rest, 2) >= width:
        return True
    return len(rest) == width + 2 and all(x.is_number for x in islice(rest, 2, None))


def _is_a_tap(rest: deque[Token], taken: int, width: int) -> bool:
    """An integer is the index of the next panel if more taps follow it than this one has room for."""
    if rest[0].kind is not Kind.WHOLE:
        return rest[0].kind is Kind.TAP
    return not taken or taken + 1 + _taps_after(rest, 1) <= width


def _runs(
    section: Section,
    lines: Sequence[list[_Item]],
    shown: Sequence[tuple[int, ...]] | None,
    order: Sequence[int],
) -> list[_Run] | None:
    """The blocks, panel by panel. A short line goes where its indices count on, and else by `order`."""
    panels: list[list[_Run]] = [[] for _ in order]
    keys = section.keys if len(order) > 1 or not are_keys_of_columns(section.keys) else []
    waiting = deque([[each] for each in keys] if are_keys_of_columns(keys) else filter(None, [list(keys)]))
    for number, (line, items) in enumerate(zip(section.body, lines, strict=True)):
        if not items:
            waiting.append(list(line))
            continue
        for item, place in zip(items, shown[number] if shown else _places(items, panels, order), strict=True):
            runs = panels[place]
            if not (runs and runs[-1].step_to(item)):
                runs.append(_Run(list(item.names) or (waiting.popleft() if waiting else []), [item], place))
                continue
            runs[-1].items.append(item)
            if item.names and len(items) < len(panels) and has_only_keys(item.names):
                waiting.append(item.names)
            elif text_of(item.names) not in text_of(runs[-1].names):
                runs[-1].names += item.names
    return _carried_over(panels)


def _places(items: Sequence[_Item], panels: Sequence[list[_Run]], order: Sequence[int]) -> tuple[int, ...]:
    def fit(places: tuple[int, ...]) -> tuple[int, int]:
        pairs = zip(items, places, strict=True)
        counting = sum(bool(panels[i]) and panels[i][-1].step_to(item) == 1 for item, i in pairs)
        return counting, -sum(map(order.index, places))

    return max(combinations(range(len(panels)), len(items)), key=fit)


def _carried_over(panels: Sequence[list[_Run]]) -> list[_Run] | None:
    """A block may go on at the top of the next panel. None if the indices make no blocks."""
    runs: list[_Run] = []
    for run in (run for panel in panels for run in panel):
        if runs and runs[-1].panel < run.panel and runs[-1].step_to(run.items[0]) == 1:
            runs[-1].items += run.items
        else:
            runs.append(run)
    for run in runs:
        times = [item.index.times for item in run.items]
        is_stray = run is not runs[0] and min(map(min, times)) > 1
        if not are_indices(times) or is_stray or not any(item.taps for item in run.items):
            return None
    return runs


def _captions(section: Section, runs: Sequence[_Run], panels: int) -> tuple[list[list[Caption]], bool]:
    """Those of each panel, and whether spaces stand both within and between them."""
    width = max(len(item.taps) for run in runs for item in run.items)
    labels: Sequence[Line] | None = None
    if are_keys_of_columns(section.keys) and panels == 1:
        labels = [[each] for each in section.keys]
    elif section.header:
        labels = labels_in(section.header, width * panels, True)
    is_spaced = width > 1 and not any(each.cell for each in section.header)
    if not labels or len(labels) != width * panels:
        is_wordy = len(section.header) > width + 1 and is_index_heading(section.header[0].text)
        return [[]] * panels, is_spaced and is_wordy
    captions = [caption_of(text_of(each)) for each in labels]
    has_words = is_spaced and any(len(each) > 1 for each in labels)
    return [captions[i * width : (i + 1) * width] for i in range(panels)], has_words


def _columns(section: Section, run: _Run, captions: Sequence[Caption]) -> tuple[list[Series], bool]:
    times = [item.index.times for item in run.items]
    if any(x.text.startswith(("|", "±")) for x in section.header) and min(map(min, times)) == 0:
        times = [tuple(dict.fromkeys((each[0], -each[0]))) for each in times]
    return in_columns(times, [item.taps for item in run.items], captions, section.ruler)
