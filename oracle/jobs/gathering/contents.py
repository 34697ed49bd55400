"""What one file holds, once its comments and its configuration have had their say."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from ....reference.catalogue import specs_called
from ...model.survey import Notice, UnreadFile
from ...model.table import Skipped, Source, Table
from ...readers.binary import is_binary
from ...readers.files import LoadedFile, read_file
from ...readers.repository.comments import Comment, comments_in
from ...readers.repository.configuration import Configuration, TableRule
from ...readers.repository.settings import Settings
from ...readers.text import Text
from ...search.scalar.grouping import banks_in

if TYPE_CHECKING:
    from ...readers.repository.relevance import Context

Item = Table | Skipped


class Flags(NamedTuple):
    """What the call says of all tables."""

    spec: str | None = None
    digits: int | None = None
    layout: str | None = None


@dataclass
class Contents:
    tables: list[Table] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    ignored: list[Item] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    unread: list[UnreadFile] = field(default_factory=list)
    rules: set[tuple[str, int]] = field(default_factory=set)  # that matched, by configuration and number

    @property
    def has_tables(self) -> bool:
        return bool(self.tables or self.ignored or any(each.damaged for each in self.skipped))


class OpenedFile(NamedTuple):
    """With a `context` the file was found and not named, and only what is meant as a filter is kept."""

    file: LoadedFile
    configuration: Configuration
    flags: Flags
    context: "Context | None" = None


def contents_of(opened: OpenedFile) -> Contents:
    file, configuration, flags, context = opened
    said = list(_said_in(file))
    owner = _Owner(
        [each for each in said if isinstance(each, Comment)],
        [each for each in configuration.rules if each.covers(file.path)],
        Settings(Source(""), None, flags.spec, flags.digits),
        configuration.digits,
    )
    contents = Contents(notices=[each for each in said if isinstance(each, Notice)])
    # In a file that was found, --as claims a name for the tables, and makes no table of any other list.
    items = owner.with_claimed_lists(file, flags.layout, None if context else flags.spec, context is not None)
    lines = _first_lines(items)
    for item in items:
        comments, rules = owner.comments_on(item, lines), owner.rules_on(item)
        if context and not (comments or any(each.settings.spec for each in rules)):
            if isinstance(sorted_out := context.sorted_out(item), UnreadFile):
                contents.unread.append(sorted_out)
                continue
            item = sorted_out
        settings = owner.settings(comments, rules)
        if isinstance(item, Skipped) and not (item.damaged or comments or any(x.name for x in rules)):
            contents.skipped.append(item)
            continue
        contents.rules |= {(configuration.path, each.number) for each in rules}
        _keep(item, settings, contents)
    for comment in owner.comments:
        if comment.line_among(lines) is None:
            _note_idle(comment, contents)
    contents.skipped += [each for each in said if isinstance(each, Skipped)]
    return contents


def with_settings(table: Table, spec: str | None, digits: int | None) -> Table:
    if spec is not None:
        table = replace(table, claims=replace(table.claims, name=spec))
    return table if digits is None else replace(table, digits=digits)


def _keep(item: Item, settings: Settings, contents: Contents) -> None:
    if settings.ignore:
        contents.ignored.append(item)
    elif isinstance(item, Table):
        contents.tables.append(with_settings(item, settings.spec, settings.digits))
    elif settings.spec and not item.damaged and settings.source.path:
        reason = f"it is said to be {settings.spec}, and cannot be judged: {item.reason}"
        contents.skipped.append(replace(item, reason=reason, damaged=True))
    else:
        contents.skipped.append(item)


def _note_idle(comment: Comment, contents: Contents) -> None:
    """A claim that cannot be checked must not pass."""
    source, message = comment.settings.source, "no table starts on the line of this comment, or below it"
    if comment.settings.spec:
        contents.skipped.append(Skipped(f"as={comment.settings.spec}", source, message, True))
    else:
        contents.notices.append(Notice(source, message))


def _said_in(file: LoadedFile) -> Iterable[Comment | Notice | Skipped]:
    # Without its zero bytes, UTF-16 has the word too.
    if b"wavecert:" not in file.content.replace(b"\0", b"") or is_binary(file.content):
        return ()
    return comments_in(Text.decoded(file.content, file.path), file.path)


def _items(file: LoadedFile, layout: str | None, spec: str | None, may_be_empty: bool) -> list[Item]:
    skipped: list[Skipped] = []
    claimed = None if spec is None else specs_called(spec)[0][0]
    tables = read_file(file, layout, claimed, skipped, may_be_empty)
    return [*(bank for each in tables for bank in banks_in(each)), *skipped]


def _first_lines(items: Iterable[Item]) -> set[int]:
    """Where they start, and where each of their filters does."""
    lines: set[int | None] = set()
    for item in items:
        if isinstance(item, Table):
            lines |= {item.source.line, *(line for each in item.filters for line in each.lines)}
        else:
            lines.add(item.first_line or item.source.line)
    return set(filter(None, lines))


@dataclass(frozen=True)
class _Owner:
    """What is said of the tables of one file. The nearer to a table it stands, the more it counts."""

    comments: Sequence[Comment]
    rules: Sequence[TableRule]
    flags: Settings
    digits: int | None  # of the whole configuration

    def comments_on(self, item: Item, lines: set[int]) -> list[Comment]:
        own = _first_lines([item]) if self.comments else set()
        return [each for each in self.comments if each.line_among(lines) in own]

    def rules_on(self, item: Item) -> list[TableRule]:
        names = [item.name, *(each.name for each in (item.filters if isinstance(item, Table) else ()))]
        return [each for each in self.rules if any(map(each.fits, names))]

    def settings(self, comments: Sequence[Comment], rules: Sequence[TableRule]) -> Settings:
        settings = Settings(Source(""), digits=self.digits)
        for each in (*(x.settings for x in rules), self.flags, *(x.settings for x in comments)):
            settings = each.over(settings)
        return settings

    def with_claimed_lists(
        self, file: LoadedFile, layout: str | None, spec: str | None, may_be_empty: bool
    ) -> list[Item]:
        """The items of the file. It is read again for a spec that makes a table of what was none."""
        said: list[Comment | TableRule] = [*self.comments, *self.rules]
        claims = [each for each in said if each.settings.spec]
        items = _items(file, layout, spec, may_be_empty or bool(claims))
        readings: dict[str, list[Item]] = {}
        for claim in claims:
            name = str(claim.settings.spec)
            own = self._claimed_by(claim, items)
            if any(isinstance(x, Table) for x in own) and specs_called(name)[0][0].family.is_classical:
                continue
            if name not in readings:
                readings[name] = _items(file, layout, name, True)
            if new := [x for x in self._claimed_by(claim, readings[name]) if isinstance(x, Table)]:
                taken = _first_lines(new) | {
                    x.spot.line for y in new for z in y.filters for x in z.taps if x.spot
                }
                rest = [x for x in items if x not in own and not _first_lines([x]) & taken]
                items = sorted([*rest, *new], key=lambda each: each.source.line or 0)
        return items

    def _claimed_by(self, claim: Comment | TableRule, items: Sequence[Item]) -> list[Item]:
        if isinstance(claim, TableRule):
            return [each for each in items if claim in self.rules_on(each)]
        line = claim.line_among(_first_lines(items))
        return [each for each in items if line in _first_lines([each])]
