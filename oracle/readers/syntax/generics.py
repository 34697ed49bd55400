"""Tells the angle brackets of a type from comparisons."""

from collections.abc import Sequence
from dataclasses import replace

from .tokens import Token

LONGEST = 40  # tokens

_WITHIN = (",", "::", ".", "*", "&", "[", "?", ":", "+", "'", "(")


def with_generics(tokens: Sequence[Token]) -> list[Token]:
    """The tokens, where each name<...> is one that has the arguments as its items. Groups change in place."""
    merged: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        index += 1
        if token.kind == "group":
            token.items = with_generics(token.items)
        elif token.text == "<" and merged and (end := _end_of_arguments(tokens, index)):
            if merged[-1].text == "::" and len(merged) > 1:  # Rust's f::<T>()
                merged.pop()
            if merged[-1].kind == "name":
                closer = tokens[end - 1]
                inner = [*tokens[index : end - 1], *[replace(closer, text=">")] * (len(closer.text) - 1)]
                merged[-1] = replace(merged[-1], end=closer.end, items=with_generics(inner) or [closer])
                index = end
                if merged[-1].text == "template":  # its parameters are no part of the type that follows
                    merged.pop()
                continue
        merged.append(token)
    return merged


def _end_of_arguments(tokens: Sequence[Token], start: int) -> int | None:
    depth = 1
    for index in range(start, min(start + LONGEST, len(tokens))):
        token = tokens[index]
        if token.text in ("<", ">", ">>", ">>>"):
            depth += 1 if token.text == "<" else -len(token.text)
        elif token.kind not in ("name", "number") and token.text not in _WITHIN:
            return None
        if depth <= 0:
            is_compared = index + 1 < len(tokens) and tokens[index + 1].kind == "number"
            return None if depth or is_compared else index + 1
    return None
