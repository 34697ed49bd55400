"""Small faults in the functions and the constants of one source file."""

import ast
import copy
from collections import Counter
from dataclasses import dataclass

OPERATORS = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
}
NAMES = {"all": "any", "any": "all", "min": "max", "max": "min"}
ENDS = {"lower": "upper", "upper": "lower", "abs_lower": "abs_upper", "abs_upper": "abs_lower"}
PASSES = {"Status": "PROVED", "Verdict": "CERTIFIED"}
TRUE, FALSE = ast.Constant(True), ast.Constant(False)


@dataclass(frozen=True)
class Mutant:
    owner: ast.FunctionDef | ast.Assign
    node: ast.AST
    replacement: ast.AST
    lines: frozenset[int]  # a test that reaches none of these cannot notice it
    name: str  # free of line numbers, so that it outlasts edits elsewhere in the file


def mutants_of(tree, chosen=()):
    """Those of the functions and constants with the chosen names, or of all."""
    classes = (node for node in tree.body if isinstance(node, ast.ClassDef))
    seen, unknown = Counter(), set(chosen)
    for owner in (node for scope in (tree, *classes) for node in scope.body):
        match owner:
            case ast.FunctionDef(name=label, body=body):
                places, uses = [place for each in body for place in _logic(each, each)], None
            case ast.Assign([ast.Name(label)], value) if owner in tree.body and _is_number(value):
                places = _logic(value, owner)
                uses = {x.lineno for x in ast.walk(tree) if isinstance(x, ast.Name) and x.id == label}
            case _:
                continue
        if chosen and label not in chosen:
            continue
        unknown.discard(label)
        for place, statement in places:
            for node, replacement in _faults(place, owner):
                name = f"{label}: {_brief(node)}  ->  {_brief(replacement)}"
                seen[name] += 1
                lines = frozenset(uses or range(statement.lineno, node.end_lineno + 1))
                repeat = f"  (#{seen[name]})" if seen[name] > 1 else ""
                yield Mutant(owner, node, replacement, lines, name + repeat)
    assert not unknown, f"deciding.py names {unknown}, which the file does not define"


def _is_number(value):
    constants = [node.value for node in ast.walk(value) if isinstance(node, ast.Constant)]
    return constants and all(type(each) in (int, float) for each in constants)


def _brief(node):
    text = " ".join(ast.unparse(node).split())
    return text if len(text) <= 90 else f"{text[:50]} ... {text[-35:]}"


def _logic(node, statement):
    """All but messages, annotations and zip's check of lengths, each with the statement that it is in."""
    is_strict = isinstance(node, ast.keyword) and node.arg == "strict"
    if is_strict or isinstance(node, (ast.JoinedStr, ast.Raise, ast.Assert, ast.pattern)):
        return
    statement = node if isinstance(node, ast.stmt) else statement
    yield node, statement
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in ("annotation", "returns"):
                yield from _logic(child, statement)


def _faults(node, owner):
    """Each node with what takes its place. What is dropped stays as dead code, to keep closures whole."""
    yield from ((node, each) for each in _replacements(node))
    match node:
        case ast.If(test) | ast.IfExp(test):
            yield test, ast.BoolOp(ast.And(), [test, FALSE])
        case ast.comprehension(ifs=tests):
            yield from ((test, ast.BoolOp(ast.Or(), [test, TRUE])) for test in tests)
        case ast.BoolOp(ast.And(), terms):
            yield from ((term, ast.BoolOp(ast.Or(), [term, TRUE])) for term in terms)
        case ast.BoolOp(ast.Or(), terms):
            yield from ((term, ast.BoolOp(ast.And(), [term, FALSE])) for term in terms)
    # In three-valued logic, a doubt becomes a certainty.
    if isinstance(owner, ast.FunctionDef) and "bool | None" in ast.unparse(owner):
        for field in {ast.IfExp: ("body", "orelse"), ast.Return: ("value",)}.get(type(node), ()):
            if isinstance(answer := getattr(node, field), ast.Constant) and answer.value is None:
                yield from ((answer, TRUE), (answer, FALSE))


def _replacements(node):
    def changed(**fields):
        twin = copy.copy(node)
        vars(twin).update(fields)
        return twin

    match node:
        case ast.Compare(ops=[operator], comparators=[ast.Constant(bool(truth))]):
            # "is False" becomes "is not True", which differs only for a doubt.
            other = OPERATORS[type(operator)][0]
            yield changed(ops=[other()], comparators=[ast.Constant(not truth)])
        case ast.Compare(ops=operators):
            for i, operator in enumerate(operators):
                for other in OPERATORS[type(operator)]:
                    yield changed(ops=[*operators[:i], other(), *operators[i + 1 :]])
        case ast.BinOp(op=operator):
            yield from (changed(op=other()) for other in OPERATORS.get(type(operator), []))
        case ast.UnaryOp(ast.Not() | ast.USub(), operand) | ast.Call(ast.Name("abs"), [operand]):
            yield operand
        case ast.Name(name, ast.Load()) if name in NAMES:
            yield changed(id=NAMES[name])
        case ast.Attribute(ast.Name(owner), member) if owner in PASSES and member != PASSES[owner]:
            yield changed(attr=PASSES[owner])
        case ast.Attribute(attr=end) if end in ENDS:
            yield changed(attr=ENDS[end])
        case ast.Constant(bool(truth)):
            yield changed(value=not truth)
        case ast.Constant(int(value) | float(value)):
            yield changed(value=value + 1)
        case ast.AugAssign() | ast.Expr(ast.Call() | ast.Yield() | ast.YieldFrom()):
            yield ast.If(FALSE, [node], [])
