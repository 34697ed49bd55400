"""Changing the code of a running process, which must end afterwards."""

import ast
import gc
import sys
from collections import defaultdict
from types import CodeType, FunctionType
from weakref import WeakKeyDictionary


class LiveCode:
    """The functions and the caches of wavecert, as they are loaded now."""

    def __init__(self):
        self.modules = [module for name, module in sys.modules.items() if name.startswith("wavecert.")]
        self.functions = defaultdict(list)
        for each in gc.get_objects():
            if type(each) is FunctionType:
                self.functions[_key(each.__code__)].append(each)
        values = [value for module in self.modules for value in vars(module).values()]
        self.clearers = {value.cache_clear for value in values if hasattr(value, "cache_clear")}
        self.clearers = [*self.clearers, *(x.clear for x in values if isinstance(x, WeakKeyDictionary))]

    def forget(self):
        """A remembered answer would hide both the lines that a test needs and a fault in them."""
        for clear in self.clearers:
            clear()

    def install(self, mutant, tree, path):
        class Swap(ast.NodeTransformer):
            def visit(self, each):
                if each is mutant.node:
                    return ast.copy_location(mutant.replacement, each)
                return self.generic_visit(each)

        ast.fix_missing_locations(Swap().visit(mutant.owner))
        if isinstance(mutant.owner, ast.Assign):
            self._assign(mutant.owner, path)
        else:
            # The rest of a long file would take more time to compile than most mutants take to be killed.
            outer = next(each for each in tree.body if each.end_lineno >= mutant.owner.lineno)
            self._redefine(mutant.owner, compile(ast.Module([outer], []), str(path), "exec"))
        self.forget()

    def _assign(self, statement, path):
        home = next(vars(each) for each in self.modules if getattr(each, "__file__", "") == str(path))
        name = statement.targets[0].id
        old = home[name]
        exec(compile(ast.Module([statement], []), str(path), "exec"), home)
        for module in self.modules:
            if vars(module).get(name) is old:
                setattr(module, name, home[name])

    def _redefine(self, function, module):
        line = min(each.lineno for each in (function, *function.decorator_list))
        outer = next(x for x in _codes(module) if _key(x) == (module.co_filename, function.name, line))
        assert self.functions[_key(outer)], f"{function.name} is not loaded"
        # A decorator has made its inner functions already.
        for code in (each for each in _codes(outer) if each.co_name.isidentifier()):
            for live in self.functions[_key(code)]:
                live.__code__ = code


def _codes(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _key(code):
    return code.co_filename, code.co_name, code.co_firstlineno
