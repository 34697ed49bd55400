"""Entries as polynomials in named variables. A number is a polynomial in none."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import product
from typing import TypeAlias

from ...properties.published.recipe import Polynomial
from ...reference.algebra.radicals import Radical

Powers: TypeAlias = tuple[tuple[str, int], ...]
Terms: TypeAlias = Mapping[Powers, Radical]


def collected(terms: Iterable[tuple[Powers, Radical]]) -> Terms:
    sums: dict[Powers, Radical] = {}
    for powers, coefficient in terms:
        key = tuple(sorted(each for each in powers if each[1]))
        sums[key] = coefficient + sums.get(key, 0)
    return {powers: coefficient for powers, coefficient in sums.items() if coefficient}


def constant(value: Radical) -> Terms:
    return collected([((), value)])


def as_number(terms: Terms) -> Radical | None:
    return terms.get((), Radical()) if terms.keys() <= {()} else None


def terms_of(polynomial: Polynomial) -> Terms:
    return collected(
        (tuple(zip(polynomial.variables, powers, strict=True)), Radical(coefficient))
        for powers, coefficient in polynomial.value.terms.items()
    )


def negated(terms: Terms) -> Terms:
    return {powers: -coefficient for powers, coefficient in terms.items()}


def times(one: Terms, other: Terms) -> Terms:
    def joined(left: Powers, right: Powers) -> Powers:
        powers = Counter(dict(left))
        powers.update(dict(right))
        return tuple(powers.items())

    return collected((joined(p, q), a * b) for (p, a), (q, b) in product(one.items(), other.items()))


def spelled(terms: Terms) -> str:
    """In the notation that entries are read in, by rising powers."""
    if (number := as_number(terms)) is not None:
        return str(number)
    text = ""
    for powers in sorted(terms, key=lambda each: (sum(power for _, power in each), each)):
        size = abs(terms[powers])
        factors = [
            name if power == 1 else f"{name}**{power}" if power > 0 else f"{name}**({power})"
            for name, power in powers
        ]
        leading = [] if size == 1 and factors else [f"({size})" if len(size.terms) > 1 else str(size)]
        text += (" - " if terms[powers] < 0 else " + ") + "*".join([*leading, *factors])
    return text[3:] if text.startswith(" +") else "-" + text[3:]
