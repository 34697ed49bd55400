"""Small faults in the functions of one source file."""

import ast
import copy
import gc
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType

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
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
NAMES = {"all": "any", "any": "all", "min": "max", "max": "min"}
PASSES = {"Status": "PROVED", "Verdict": "CERTIFIED"}


@dataclass(frozen=True)
class Mutant:
    path: Path
    function: ast.FunctionDef
    node: ast.expr
    replacement: ast.expr

    def __str__(self):
        return (
            f"{self.node.lineno}: {ast.unparse(self.node)[:100]}  ->  {ast.unparse(self.replacement)[:100]}"
        )

    def install(self, tree):
        """Changes the live function, and `tree`. For a process that ends afterwards."""
        node, replacement = self.node, ast.copy_location(self.replacement, self.node)

        class Swap(ast.NodeTransformer):
            def visit(self, each):
                return replacement if each is node else self.generic_visit(each)

        module = compile(ast.fix_missing_locations(Swap().visit(tree)), str(self.path), "exec")
        line = min(each.lineno for each in (self.function, *self.function.decorator_list))
        key = str(self.path), self.function.name, line
        code = next(each for each in _codes(module) if _key(each) == key)
        live = [x for x in gc.get_objects() if type(x) is FunctionType and _key(x.__code__) == key]
        assert live, f"{self.function.name} is not loaded"
        for function in live:
            function.__code__ = code


def mutants_of(path, tree):
    classes = (node for node in tree.body if isinstance(node, ast.ClassDef))
    for function in (node for owner in (tree, *classes) for node in owner.body):
        if isinstance(function, ast.FunctionDef):
            for node in (node for statement in function.body for node in _logic(statement)):
                yield from (Mutant(path, function, node, each) for each in _replacements(node))
                if isinstance(node, (ast.If, ast.IfExp)):
                    yield Mutant(path, function, node.test, ast.Constant(False))


def _logic(node):
    """All but messages and annotations."""
    if not isinstance(node, (ast.JoinedStr, ast.Raise, ast.Assert)):
        yield node
        for name, value in ast.iter_fields(node):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and name not in ("annotation", "returns"):
                    yield from _logic(child)


def _replacements(node):
    def changed(**fields):
        twin = copy.copy(node)
        vars(twin).update(fields)
        return twin

    match node:
        case ast.Compare(ops=operators):
            for i, operator in enumerate(operators):
                for other in OPERATORS[type(operator)]:
                    yield changed(ops=[*operators[:i], other(), *operators[i + 1 :]])
        case ast.BinOp(op=operator) | ast.BoolOp(op=operator):
            yield from (changed(op=other()) for other in OPERATORS.get(type(operator), []))
        case ast.UnaryOp(ast.Not() | ast.USub(), operand) | ast.Call(ast.Name("abs"), [operand]):
            yield operand
        case ast.Name(name, ast.Load()) if name in NAMES:
            yield changed(id=NAMES[name])
        case ast.Attribute(ast.Name(owner), member) if owner in PASSES and member != PASSES[owner]:
            yield changed(attr=PASSES[owner])
        case ast.Constant(int(value)) if not isinstance(value, bool):
            yield changed(value=value + 1)


def _codes(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _key(code):
    return code.co_filename, code.co_name, code.co_firstlineno
