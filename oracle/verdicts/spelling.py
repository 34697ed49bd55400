"""Names the slip between two exact numbers as they are written: integers, or fractions p/q."""

UNEXPLAINED = "wrong-value"


def misspelling(found: str, expected: str) -> str:
    found, expected = found.lstrip("+"), expected.lstrip("+")
    if found.lstrip("-") == expected.lstrip("-"):
        return "sign"
    if found == expected.partition("/")[0]:
        return "lost-denominator"
    if found.startswith("-") != expected.startswith("-") or "0" in (found, expected):
        return UNEXPLAINED
    place = next((i for i, (a, b) in enumerate(zip(found, expected, strict=False)) if a != b), None)
    place = min(len(found), len(expected)) if place is None else place
    here, there = found[place:], expected[place:]
    if not (here[:1] or "0").isdigit() and not (there[:1] or "0").isdigit():
        return UNEXPLAINED
    if here[1:] == there[1:] and here[:1].isdigit() and there[:1].isdigit():
        return "wrong-digit"
    if here[2:] == there[2:] and here[:2] == there[1::-1] and here[:2].isdigit():
        return "transposed-digits"
    if here == there[1:] and there[0].isdigit():
        return "dropped-digit"
    if here[1:] == there and here[0].isdigit():
        return "doubled-digit" if found[place - 1 : place] == here[0] else "extra-digit"
    return UNEXPLAINED
