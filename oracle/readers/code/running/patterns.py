"""What the form of some statements shows before they are run."""

import re
from collections.abc import Hashable, Iterator, Sequence

from ...syntax import nodes
from ...syntax.nodes import (
    Assignment,
    Branch,
    Call,
    Index,
    Loop,
    Name,
    Node,
    Numeral,
    Statement,
    String,
)
from ..source import Program
from .calls import APPENDERS
from .variables import Namespace


def _element(statement: Statement) -> tuple[Node, int] | None:
    """The list and the index, if this assigns to one element by a plain number."""
    if (
        not isinstance(statement, Assignment)
        or statement.operator
        or not isinstance(statement.targets[0], (Index, Call))
    ):
        return None
    owner, *indices = nodes.parts_of(statement.targets[0])
    is_plain = (
        len(indices) == 1
        and isinstance(indices[0], Numeral)
        and re.fullmatch("-?[0-9]{1,6}", indices[0].text)
    )
    return (owner, int(is_plain[0])) if isinstance(is_plain, re.Match) else None


def fills_in(body: Sequence[Statement], program: Program) -> dict[Statement, list[int]]:
    """For the first of each run of assignments to the elements of one list, their indices."""
    fills: dict[Statement, list[int]] = {}
    runs: dict[str, list[int]] = {}
    for statement in body:
        if element := _element(statement):
            name, index = program.source.written(element[0]), element[1]
            if name not in runs or index == runs[name][0]:
                runs[name] = fills[statement] = []
            runs[name].append(index)
    return fills


def comparison_in(
    condition: Node | None, program: Program, space: Namespace
) -> tuple[Hashable, Hashable] | None:
    """What is compared with which constant, as in n == 4 and strcmp(name, "db4")."""
    if (
        isinstance(condition, nodes.Unary)
        and condition.operator == "!"
        and isinstance(condition.operand, Call)
    ):
        is_c = program.source.written(condition.operand.function) == "strcmp"
        condition = condition.operand if is_c else None
    elif isinstance(condition, Call) and not re.fullmatch(
        r"(?i)strcmpi?|\w*\.equals\w*", program.source.written(condition.function)
    ):
        return None
    if isinstance(condition, Call):
        owner = [condition.function.owner] if isinstance(condition.function, nodes.Member) else []
        sides = [*owner, *condition.arguments]
    else:
        sides = (
            [condition.left, condition.right]
            if isinstance(condition, nodes.Binary) and condition.operator == "=="
            else []
        )
    if len(sides) != 2 or not isinstance(constant := sides[1], (Numeral, String)):
        return None
    root = nodes.root_of(sides[0])
    variable = space.find(root.text) if isinstance(root, Name) else None
    return (program.source.written(sides[0]), variable.writes if variable else 0), constant.text


def may_have_effects(condition: Node) -> bool:
    return any(
        isinstance(x, (Call, nodes.Listing, nodes.Nested, nodes.Opaque, nodes.Unary))
        for x in nodes.nodes_in(condition)
    )


def _expressions(statement: Statement) -> list[Node | None]:
    match statement:
        case Assignment():
            return [*statement.targets, statement.value]
        case nodes.Evaluation() | nodes.Exit():
            return [statement.value]
        case Branch():
            return [each.condition for each in statement.arms]
        case Loop():
            return [statement.target, statement.values, statement.condition]
    return []


def changed_names(statement: Statement) -> Iterator[Name]:
    targets = statement.targets if isinstance(statement, Assignment) else []
    counted = (
        x.operand
        for x in nodes.nodes_in(*_expressions(statement))
        if isinstance(x, nodes.Unary) and x.operator[-2:] in ("++", "--")
    )
    for target in (*targets, *counted):
        is_whole = isinstance(target, (Name, nodes.Listing)) or (
            isinstance(target, nodes.Unary) and target.operator == "*"
        )
        yield from (each for each in nodes.nodes_in(target) if is_whole and isinstance(each, Name))


def works_on_a_table(loop: Loop, statements: Sequence[Statement], space: Namespace) -> bool:
    parts = list(nodes.nodes_in(*_expressions(loop), *(x for each in statements for x in _expressions(each))))
    stores = any(isinstance(x, Assignment) and not isinstance(x.targets[0], Name) for x in statements)
    appends = any(isinstance(each, nodes.Member) and each.name.lower() in APPENDERS for each in parts)
    if not (stores or appends or loop.is_by_reference):
        return False
    names = {x.text if isinstance(x, Name) else x.name for x in parts if isinstance(x, (Name, nodes.Member))}
    return any(not names.isdisjoint(each.tables) for each in space.chain())


def words_of_a_rom(branch: Branch) -> list[Statement]:
    """The assignments to elements, if each arm gives one signal the number for one address."""
    words: list[Statement] = []
    for arm in branch.arms:
        test = arm.condition
        if test is None:
            continue
        is_an_address = (
            isinstance(test, nodes.Binary) and isinstance(test.right, Numeral) and len(arm.body) == 1
        )
        if (
            not is_an_address
            or not isinstance(word := arm.body[0], Assignment)
            or not isinstance(word.targets[0], Name)
        ):
            return []
        assert isinstance(test, nodes.Binary)
        name = word.targets[0]
        words.append(Assignment([Index(name.start, name.end, name, [test.right])], word.value))
    names = {nodes.root_of(x.targets[0]).text for x in words if isinstance(x, Assignment)}  # type: ignore[attr-defined]
    return words if len(words) > 1 and len(names) == 1 else []
