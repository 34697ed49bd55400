"""TypeScript: JavaScript with annotations, which change no number."""

from dataclasses import replace

from ...syntax.trees import Grammar
from .javascript import JAVASCRIPT

TYPESCRIPT = replace(
    JAVASCRIPT,
    name="TypeScript",
    dialect=replace(
        JAVASCRIPT.dialect,
        postfixes=("++", "--", "!"),
        has_generics=True,
        declarers=(*JAVASCRIPT.dialect.declarers, "readonly", "public", "private", "protected"),
    ),
    grammar=Grammar(
        "tree_sitter_typescript",
        ("statement_block", "class_body", "switch_body", "interface_body"),
        "language_typescript",
    ),
)
