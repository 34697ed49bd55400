"""Cuts tokens into statements, and finds what an assignment assigns to."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..expressions import OPERATORS, OVER, TIMES
from ..tokens import Gap, Token, split

ASSIGNMENTS = ("=", "<-", "<<-", ":=", "=>")

_DECLARING = re.compile(
    r"const|constant|let|mut|static|var|val|signal|variable|readonly|public|private|export"
)
CONTROL = re.compile(
    r"if|elif|else|case|default|for|while|def|class|try|except|with|lambda|switch|catch|constexpr|function"
)
_APPENDING = re.compile(r"(.+)(?:\.|->)(?:append|add|push|push_back|emplace_back)")


class Assignee(NamedTuple):
    name: str
    indices: tuple[int, ...] = ()  # of an element, as opposed to the sizes in a declaration
    start: int | None = None  # of a slice

    def __str__(self) -> str:
        return self.name + "".join(f"[{index}]" for index in self.indices)


def statements(tokens: Sequence[Token], may_be_bare: bool) -> Iterator[list[Token]]:
    """`may_be_bare` lets numbers with commas between them make a list without brackets."""
    statement: list[Token] = []
    for token in _with_brackets(tokens, may_be_bare):
        is_new_line = token.gap is Gap.LINE and token.text not in (*TIMES, *OVER, *ASSIGNMENTS)
        is_open = bool(statement) and statement[-1].text in (*OPERATORS, *ASSIGNMENTS)
        is_open = is_open or (bool(statement) and statement[-1].text == ":" and token.kind == "group")
        if statement and (token.text in (",", ";") or (is_new_line and not is_open)):
            yield statement
            statement = []
        if token.text not in (",", ";"):
            statement.append(token)
    if statement:
        yield statement


def sides(statement: list[Token]) -> list[list[Token]]:
    """What stands before, between and after its signs of assignment."""
    if re.fullmatch(r"#\s*define", statement[0].text) and len(statement) > 2 and statement[2].gap:
        return [statement[1:2], statement[2:]]
    if len(statement) > 3 and statement[1].is_group("(") and statement[2].text == "<=":  # VHDL's signal
        return [statement[:2], statement[3:]]
    parts = split(statement, *ASSIGNMENTS)
    if len(parts) == 1 and len(statement) == 3 and statement[1].text == "<<":  # Eigen's initialiser
        return [statement[:1], statement[2:]]
    if (
        len(parts) == 1
        and not CONTROL.fullmatch(statement[0].word)
        and len(keyed := split(statement, ":")) == 2
    ):
        return keyed
    return parts


def factor_applied(statement: list[Token], name: str) -> tuple[list[Token], list[Token]] | None:
    """What stands before and after this name, in a statement such as h /= 2 or h = 2 * h."""
    if len(statement) < 3 or statement[0].text != name:
        return None
    operator, rest = statement[1], statement[2:]
    if operator.text in ("*=", "/="):
        value = Token("group", "(", rest[0].start, rest[-1].end, Gap.SPACE, rest)
        return [], [Token("sign", operator.text[0], operator.start, operator.end), value]
    if operator.text not in ASSIGNMENTS or len(rest) < 3:
        return None
    if rest[0].text == name and rest[1].text in (*TIMES, *OVER):
        return [], rest[1:]
    return (rest[:-1], []) if rest[-1].text == name and rest[-2].text in TIMES else None


def appended_to(statement: list[Token]) -> str | None:
    """The name of the list that this statement appends to, or None."""
    found = len(statement) == 2 and statement[1].is_group("(") and _APPENDING.fullmatch(statement[0].text)
    return found[1] if found else None


def word_of_a_rom(statement: list[Token]) -> tuple[Assignee, list[Token]] | None:
    """Of VHDL's `when "01" => data <= value`."""
    texts = [each.text.lower() for each in statement[:5]]
    if len(statement) < 6 or texts[::2] != ["when", "=>", "<="]:
        return None
    found = re.fullmatch(r'"([01]{1,12})"|x"([0-9a-f]{1,3})"|([0-9]{1,4})', texts[1])
    if found is None or found.lastindex is None:
        return None
    address = int(found[found.lastindex], (2, 16, 10)[found.lastindex - 1])
    return Assignee(statement[3].text, (address,)), statement[5:]


def target_of(tokens: Sequence[Token]) -> Assignee | None:
    """What the tokens before an equals sign assign to, or None if that is no name."""
    tokens = _without_annotation(tokens[-20:])
    groups: list[Token] = []
    while tokens and (tokens[-1].kind == "group" or (len(tokens) > 2 and _is_attribute(tokens))):
        groups = [tokens[-1], *groups] if tokens[-1].kind == "group" else []
        tokens = tokens[:-1]
    if not tokens or tokens[-1].kind not in ("name", "string"):
        return None
    name, before = tokens[-1].text.strip("\"'"), tokens[-2] if len(tokens) > 1 else None
    keys = [[each.text for each in part] for group in groups for part in split(_unwrapped(group), ",")]
    if name.lower() == "data" and keys and keys[0][1:] == ["("]:  # DATA (h(i), i = 1, 4)
        return Assignee(keys[0][0], start=_start_of(keys[1][2:]) if len(keys) > 2 else None)
    if (
        groups
        and groups[0].text == "("
        and name.isupper()
        and len(name) > 2
        and keys[0]
        and keys[0][0].isidentifier()
    ):
        return Assignee(keys[0][0].rstrip("_"))  # a macro that pastes a name together
    if keys and len(keys[-1]) == 1 and keys[-1][0][0] in "\"'":
        return Assignee(keys[-1][0].strip("\"'"))
    if tokens[-1].kind == "name":
        # Julia has the type after the name, and Fortran before it.
        pieces = name.split("::")
        name = (
            pieces[0]
            if len(pieces) > 1 and re.match("Vector|Array|Matrix|N?Tuple", pieces[1])
            else pieces[-1]
        )
        name = re.sub(r"^(?:self|this|obj)(?:\.|->)", "", name)
    is_typed = before and before.kind == "name" and before.word != "assign"
    if before and (before.text in ("::", "*", ">") or (is_typed and not CONTROL.fullmatch(before.word))):
        return Assignee(name)
    indices = [index for key in keys if (index := "".join(key)) != ":"]
    if not all(re.fullmatch(r"-?[0-9]{1,6}", index) for index in indices):
        return Assignee(f"{name}[]", start=_start_of(keys[0][:-2]) if keys[0][-2:-1] == [":"] else None)
    return Assignee(name, tuple(map(int, indices)))


def _start_of(texts: Sequence[str]) -> int | None:
    return int(text) if re.fullmatch(r"-?[0-9]{1,6}", text := "".join(texts)) else None


def _unwrapped(group: Token) -> Sequence[Token]:
    """R doubles its brackets."""
    return group.items[0].items if len(group.items) == 1 and group.items[0].is_group("[") else group.items


def _is_attribute(tokens: Sequence[Token]) -> bool:
    """As in h[8] PROGMEM."""
    return (
        tokens[-1].kind == "name"
        and tokens[-2].is_group("[")
        and re.match("[A-Z]{4}|__", tokens[-1].text) is not None
    )


def _without_annotation(tokens: Sequence[Token]) -> Sequence[Token]:
    place = next((i for i, each in enumerate(tokens) if each.text == ":"), 0)
    if place == 0 or CONTROL.fullmatch(tokens[0].word):
        return tokens
    return tokens[:place] if place == 1 or _DECLARING.fullmatch(tokens[place - 2].word) else tokens


def _with_brackets(tokens: Sequence[Token], may_be_bare: bool) -> Iterator[Token]:
    """Gives brackets to the lists of Fortran's DATA, of #define, and of h = 1, 2."""
    index, is_data = 0, False
    while index < len(tokens):
        token, before = tokens[index], tokens[max(index - 2, 0) : index]
        is_data = token.word == "data" or (
            is_data and token.gap is not Gap.LINE and token.text not in ASSIGNMENTS
        )
        is_value = bool(before) and (
            before[-1].text in (*ASSIGNMENTS, "<<") or before[0].text.endswith("define")
        )
        if is_data and token.text == "/":
            end = _end_of_numbers(tokens, index + 1)
            if end < len(tokens) and tokens[end].text == "/" and end > index + 1:
                yield Token("sign", "=", token.start, token.start, token.gap)
                yield _bracketed(tokens[index + 1 : end])
                index = end + 1
                continue
        elif may_be_bare and is_value:
            end = _end_of_numbers(tokens, index)
            if any(each.text == "," for each in tokens[index : end - 1]):
                yield _bracketed(tokens[index:end])
                index = end
                continue
        yield token
        index += 1


def _end_of_numbers(tokens: Sequence[Token], start: int) -> int:
    end = start
    while end < len(tokens) and (tokens[end].kind == "number" or tokens[end].text in (",", "+", "-")):
        if end > start and tokens[end].gap is Gap.LINE and tokens[end - 1].text != ",":
            break
        end += 1
    return end


def _bracketed(items: Sequence[Token]) -> Token:
    decimals = sum(each.decimals for each in items)
    return Token("group", "(/", items[0].start, items[-1].end, Gap.SPACE, items, decimals)
