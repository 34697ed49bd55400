"""What the evaluator of source code takes a program's lists to be."""

from contextlib import contextmanager
from fractions import Fraction
from unittest import mock

from wavecert.oracle.readers.code.languages import by_extension
from wavecert.oracle.readers.code.running.flow import followed
from wavecert.oracle.readers.code.running.values import Array, Scalar
from wavecert.oracle.readers.code.source import Source
from wavecert.oracle.readers.syntax.trees import Grammar
from wavecert.oracle.readers.text import Text


def final_lists(suffix, code):
    """The elements of each list, by its name. A string says why a list or an element is refused."""
    language = by_extension(suffix, code)
    program = next(language.programs(Source.of(Text(code)), lambda: True))
    found = followed(program, language.rules).found
    return {each.birth.label: _plain(each.value) for each in found if not each.birth.is_hint}


def _plain(value):
    if isinstance(value, Array):
        return value.problem.cause if value.problem else [_plain(each) for each in value.leaves()]
    if isinstance(value, Scalar) and not value.pending:
        return Fraction(int(value.value.p), int(value.value.q))
    return getattr(value, "cause", "it is no known number")


@contextmanager
def without_grammars():
    """As on a platform for which tree-sitter has no wheels."""
    with mock.patch.object(Grammar, "is_installed", property(lambda _: False)):
        yield
