"""Rechecks a wavecert certificate in exact arithmetic: python recheck.py CERTIFICATE

This file stands alone, on Python's standard library. For each scalar two-channel bank it checks that
  1. an exact bank exists: the witness;
  2. every tap is within `max_error` of it, and is quoted and corrected rightly;
  3. the tolerances are those that the printed digits promise;
  4. the verdict and the properties follow.
"""

import hashlib
import json
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from operator import add, mul
from typing import Any, NamedTuple

NOT_RECHECKED = (
    "that the taps, their format and `digits` are those of the source, and that no table is left out",
    "names and conventions: which bank of the catalogue a witness is",
    "diagnoses: the kind of a fault, the fine line from imprecise to faulty, and all prose",
    "labels and other claims, and the findings on them",
    "the figures `min_distance`, `rounding`, `tolerance` and `residual`, and the tolerances of formulas",
    "support, orthonormal shifts, smoothness, sharpness, and refutations that come without an equation",
    "the properties of a table that has no tolerance and is no exact bank",
)
ZERO, TWO, TEN = Fraction(0), Fraction(2), Fraction(10)
COARSEST = TEN**-3  # of the largest tap: a coarser table decides nothing, a larger error is no imprecision
ROUNDED_UP = 1 + TEN**-6  # tolerances are stated to 8 digits
CLOSED_FORM = TEN**-50  # formulas come as their values, which are rounded far below this share
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,5})?(/\d*[1-9]\d*)?")
ROLES = {"rec_lo": (1, 0), "dec_lo": (-1, 1), "dec_hi": (1, 0), "rec_hi": (-1, 1)}  # direction, mask

Json = Mapping[str, Any]


class Rejected(Exception):
    """The evidence does not support a statement."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def number(text: str) -> Fraction:
    require(NUMBER.fullmatch(text), f"{text[:40]!a} is no number")
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / int(Decimal(bottom or 1))  # int() alone refuses long texts


def integers(text: str) -> list[int]:
    require(re.fullmatch(r"[-0-9 ]+", text), "a list of integers holds something else")
    return [int(word) if len(word) < 4000 else int(Decimal(word)) for word in text.split()]


def small(value: int, least: int = -20_000, most: int = 20_000) -> int:
    require(type(value) is int and least <= value <= most, "an index or a count is out of range")
    return value


def root(square: Fraction, bits: int = 0) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound, which are equal if the root is rational."""
    scaled = square.numerator * square.denominator << 2 * bits
    low, unit = isqrt(scaled), Fraction(1, square.denominator << bits)
    return low * unit, (low + (low * low < scaled)) * unit


def binade(value: Fraction) -> Fraction:
    """The largest power of 2 up to |value|, if that is not 0."""
    power = TWO ** (value.numerator.bit_length() - value.denominator.bit_length())
    return power if power <= abs(value) else power / 2


# 1. The witness. A mask is h = sqrt(square) (1 + z)^zeros q(z). With its dual g, which is h if there is only
# one mask, it makes a bank if F_l = sum_k h_k g_(k+2l) - 2 [l = 0] is 0 for all lags l.


class Witness(NamedTuple):
    """Tap k of mask i is sqrt(squares[i]) times a number within `radius` of masks[i][k] / denominator."""

    masks: list[dict[int, int]]
    denominator: int
    squares: list[Fraction]
    zeros: list[int]
    symmetric: bool
    radius: Fraction = ZERO


def with_zeros(cofactor: list[int], zeros: int) -> list[int]:
    for _ in range(zeros):
        cofactor = list(map(add, [0, *cofactor], [*cofactor, 0]))
    return cofactor


def witness_of(given: Json) -> Witness:
    cofactors = [integers(mask["cofactor"]) for mask in given["masks"]]
    zeros = [small(mask["zeros"], 0, 4096) for mask in given["masks"]]
    squares = [number(mask["square"]) for mask in given["masks"]]
    firsts = [small(mask["first"]) for mask in given["masks"]]
    masks = [dict(enumerate(with_zeros(q, n), k)) for q, n, k in zip(cofactors, zeros, firsts, strict=True)]
    (denominator,) = integers(given["denominator"])
    require(len(masks) in (1, 2) and min(squares) > 0 and denominator > 0, "the witness is malformed")
    witness = Witness(masks, denominator, squares, zeros, all(q == q[::-1] for q in cofactors))
    if given["method"] == "stated":  # proves nothing, and never leads to "confirmed"
        return witness._replace(radius=TWO / denominator)
    if given["method"] != "exact":
        return enclosed(witness, given["box"])
    require(are_dual(witness, 0, -1), "the witness does not solve the equations")
    return witness


def lag_sums(h: dict[int, int], g: dict[int, int], denominator: int) -> dict[int, Fraction]:
    lags = {0, *range(-((max(h) - min(g)) // 2), (max(g) - min(h)) // 2 + 1)}
    return {n: Fraction(sum(x * g.get(k + 2 * n, 0) for k, x in h.items()), denominator**2) for n in lags}


def are_dual(exact: Witness, i: int, j: int) -> bool:
    sums = lag_sums(exact.masks[i], exact.masks[j], exact.denominator)
    at_zero = sums.pop(0)
    return at_zero > 0 and at_zero**2 * exact.squares[i] * exact.squares[j] == 4 and not any(sums.values())


def enclosed(centre: Witness, box: Json) -> Witness:
    """Krawczyk's test. With the cofactors q + B u, u - F(u) = -F(0) + (I - J B) u - (terms of degree 2).

    If that maps the cube |u| <= r into itself, it has a fixed point (Brouwer), and there F = 0.
    """
    h, g, symmetric = centre.masks[0], centre.masks[-1], bool(box["symmetric"])
    is_centred = centre.symmetric and min(h) + max(h) == min(g) + max(g)
    require(set(centre.squares) == {1} and (is_centred or not symmetric), "the box is malformed")
    equations = []  # each is its value, and its gradient in the taps times the denominator
    for lag, total in sorted(lag_sums(h, g, centre.denominator).items()):
        if lag >= 0 or not (symmetric or h is g):  # or else F_-l is F_l, all over the box
            by_h, by_g = [g.get(k + 2 * lag, 0) for k in h], [h.get(k - 2 * lag, 0) for k in g]
            gradient = list(map(add, by_h, by_g)) if h is g else by_h + by_g
            equations.append((total - 2 * (lag == 0), gradient))
    if h is not g and any(centre.zeros):  # one more equation: h sums to 2
        total = Fraction(sum(h.values()), centre.denominator)
        equations.append((total - 2, [centre.denominator] * len(h) + [0] * len(g)))
    sizes = [len(mask) - zeros for mask, zeros in zip(centre.masks, centre.zeros, strict=True)]
    moves = []  # the columns of B, as changes of the taps, times `unit`
    for column in map(integers, box["preconditioner"]):
        parts = column[: sizes[0]], column[sizes[0] :]
        is_kept = not symmetric or all(part == part[::-1] for part in parts)
        require(len(column) == sum(sizes) and is_kept, "the box is malformed")
        moves.append([x for part, n in zip(parts, centre.zeros, strict=False) for x in with_zeros(part, n)])
    r, (unit,) = number(box["radius"]), integers(box["denominator"])
    require(len(moves) == len(equations) and r > 0 and unit > 0, "the box is malformed")
    reach = r * max(sum(map(abs, row)) for row in zip(*moves, strict=True)) / unit  # no tap moves farther
    one = centre.denominator * unit
    for i, (value, gradient) in enumerate(equations):
        defect = sum(abs(one * (i == j) - sum(map(mul, gradient, move))) for j, move in enumerate(moves))
        require(abs(value) + r * defect / one + len(h) * reach**2 <= r, "Krawczyk's test fails on the box")
    return centre._replace(symmetric=symmetric, radius=reach)


# 2. The taps beside the witness.


class Tap(NamedTuple):
    """The exact tap is within `radius` of `exact`, and so from `least` to `most` away from `value`."""

    text: str
    value: Fraction
    tolerance: Fraction
    exact: Fraction
    radius: Fraction
    least: Fraction
    most: Fraction


class Filter(NamedTuple):
    given: Json
    taps: dict[int, Tap]  # with those that only the exact filter has, which the table is taken to hold as 0
    largest: Fraction  # exact tap, if there is a witness
    factor: Fraction  # the square of the common factor that the table states
    square: Fraction  # of the exact filter's scale, with that factor; 0 if there is no witness


def filter_of(given: Json, witness: Witness | None) -> Filter:
    values = dict(enumerate(map(number, given["taps"])))
    texts = dict(enumerate(given.get("printed", given["taps"])))
    balls, scale = {}, ZERO
    if witness:
        placed = given["exact"]
        mask, scale = small(placed["mask"], 0, 1), number(placed["scale_squared"])
        direction, sign, start = small(placed["direction"]), small(placed["sign"]), small(placed["start"])
        require({direction, sign} <= {1, -1} and scale > 0, "a filter's placement is malformed")
        low, high = root(scale * witness.squares[mask], 4 * max(map(len, given["taps"])) + 256)
        for k, whole in witness.masks[mask].items():
            tap = Fraction(whole, witness.denominator) * (-sign if placed["alternating"] and k % 2 else sign)
            balls[start + direction * k] = low * tap, abs(tap) * (high - low) + high * witness.radius
    span, taps = range(min([0, *balls]), max([*values, *balls]) + 1), {}
    for i, tolerance in zip(span, map(number, given["tolerances"].split()), strict=True):
        value, (exact, radius) = values.get(i, ZERO), balls.get(i, (ZERO, ZERO))
        gap = abs(value - exact)
        taps[i] = Tap(texts.get(i, "0"), value, tolerance, exact, radius, gap - radius, gap + radius)
    largest = max(abs(x.exact) + x.radius if witness else abs(x.value) for x in taps.values())
    factor = number(given["factor_squared"])
    require(factor > 0, "a common factor is malformed")
    return Filter(given, taps, largest, factor, scale * factor)


def taps_of(*filters: Filter) -> list[Tap]:
    return [tap for each in filters for tap in each.taps.values()]


def has_formulas(*filters: Filter) -> bool:
    return not all(NUMBER.fullmatch(tap.text) for tap in taps_of(*filters))


def last_place(text: str) -> tuple[Fraction, int]:
    """Of a nonzero decimal: one unit of its last digit that counts, and its significant digits. Else 0, 0."""
    mantissa, _, exponent = text.partition("e")
    whole, _, decimals = mantissa.lstrip("+-").partition(".")
    figures = (whole + decimals.rstrip("0")).lstrip("0")
    if "/" in text or not figures or not NUMBER.fullmatch(text):
        return ZERO, 0
    return TEN ** (int(exponent or 0) - len(decimals.rstrip("0"))), len(figures)


def check_errors(result: Json, filters: list[Filter]) -> None:
    bound, places = number(result["max_error"]), result["correct_digits"]
    blur = CLOSED_FORM * has_formulas(*filters)
    for each in filters:
        farthest = max((x.most for x in taps_of(each) if x.most > blur * abs(x.value)), default=ZERO)
        is_bound = bound >= 0 and farthest**2 * each.factor <= bound**2
        require(is_bound, "a tap is farther from the witness than max_error")
    most = ZERO if places is None else TEN ** -small(places)
    require(places == 0 or bound <= most, "correct_digits is too high")


def check_quoted(quote: Json, filters: list[Filter], is_fault: bool) -> None:
    """A fault or the worst tap. A lost or added tap moves the others, so it has no place of its own."""
    named = [each for each in filters if each.given["name"] == quote["filter"]]
    (index,), found, expected = quote["index"], quote["found"], quote["expected"]
    taps = [x for each in named for i, x in each.taps.items() if (i, x.text) == (index, found)]
    require(taps or found == "nothing", "a tap is misquoted")
    if "nothing" in (found, expected):
        taps = taps_of(*named)
    require(not is_fault or any(x.least > x.tolerance for x in taps), "a wrong tap is within its tolerance")
    if expected != "nothing":
        value, unit = number(expected), last_place(expected)[0]
        is_right = any(abs(value - x.exact) <= max(unit / 2, x.tolerance) + x.radius for x in taps)
        require(is_right, "an expected value is not the exact tap")


# 3. The tolerances.


def ulp(value: Fraction, floats: Json | None) -> Fraction:
    if not floats or not value:
        return ZERO
    smallest = TWO ** small(floats["min_exponent"], -(10**6))
    return max(binade(value), smallest) / TWO ** (small(floats["bits"], 8, 10**5) - 1)


def promised(own: Filter, filters: list[Filter]) -> list[Fraction]:
    """One unit in the table's finest place, or in a tap's S-th digit if that is coarser.

    S is the most digits that any tap prints. Fractions, and integers among them, are meant exactly, and so is
    a filter whose exact taps could have been printed.
    """
    table = taps_of(own) if own.given["stands_alone"] else taps_of(*filters)
    places = {text: last_place(text) for text in {"0", *(x.text for x in table)}}
    finest = min((unit for unit, _ in places.values() if unit), default=ZERO)
    most = max(digits for _, digits in places.values())
    has_fractions = any("/" in text and NUMBER.fullmatch(text) for text in places)
    units, could_be_exact = [], own.square == binade(own.square)
    for tap in taps_of(own):
        unit, digits = places[tap.text]
        is_exact = "/" in tap.text or (has_fractions and tap.value.denominator == 1)
        units.append(ZERO if is_exact else max(finest, unit / 10 ** (most - digits)))
        could_be_exact = could_be_exact and not tap.radius and not (units[-1] and tap.exact % units[-1])
    return [ZERO] * len(units) if could_be_exact else units


def check_tolerances(own: Filter, filters: list[Filter], is_matched: bool, digits: int | None) -> None:
    """A wider tolerance would hide a fault, and a narrower one would invent one."""
    floats = own.given["float_format"]
    floor, blur = 4 * ulp(own.largest, floats), own.largest * CLOSED_FORM * has_formulas(*filters)
    for tap, unit in zip(taps_of(own), promised(own, filters), strict=True):
        if not NUMBER.fullmatch(tap.text):
            continue
        shown = max(ulp(tap.value, floats), last_place(tap.text)[0]) if floats else 0  # floats print rounded
        require(abs(number(tap.text) - tap.value) <= shown, "a tap is not the number that was printed")
        capped = min(floor, abs(tap.exact) * COARSEST) if tap.exact else floor  # or a tiny tap is free
        least, most = max(unit, capped), max(unit, capped if is_matched else floor, blur)
        if digits is not None:
            least = most = TEN**-digits / root(own.factor, 64)[0]
        require(0 <= tap.tolerance <= most * ROUNDED_UP, "a tolerance is wider than the digits allow")
        is_fair = 2 * tap.tolerance >= least or tap.most <= tap.tolerance or blur  # an ulp may halve
        require(is_fair, "a tolerance is narrower than the digits promise")


# 4. The verdict and the properties.


def fit_together(filters: list[Filter], witness: Witness) -> bool:
    """Whether the exact filters are those of one bank; and, if there are four, reconstruct as they stand.

    The four are h(z), g(1/z), h(-z) and g(-1/z), in the order of ROLES, each shifted and scaled. They
    reconstruct if both channels have one delay and one gain, and dec_lo and dec_hi start an odd number apart.
    """
    by_role = {each.given["exact"]["role"]: each for each in filters}
    placed = {role: each.given["exact"] for role, each in by_role.items()}
    if len(placed) < len(filters) or any(x["alternating"] != ("hi" in role) for role, x in placed.items()):
        return False
    if len(witness.masks) == 2 and len({x["mask"] ^ ROLES[role][1] for role, x in placed.items()}) > 1:
        return False
    offsets = {role: small(each.given["offset"][0]) for role, each in by_role.items()}
    for turn in (1, -1):  # correlation is convolution with the analysis filters reversed
        turns = {role: turn if role.startswith("dec") else 1 for role in placed}
        if len({turns[role] * x["direction"] * ROLES[role][0] for role, x in placed.items()}) > 1:
            continue
        if len(placed) < 4:
            return True
        starts = {role: turns[role] * (x["start"] + offsets[role]) for role, x in placed.items()}
        channels = ("dec_lo", "rec_lo"), ("dec_hi", "rec_hi")
        delays = {starts[a] + starts[b] for a, b in channels}
        signs = {placed[a]["sign"] * placed[b]["sign"] for a, b in channels}
        gains = {gain for a, b in channels for gain in root(by_role[a].square * by_role[b].square)}
        # Filters with indices below 0 may be sampled at opposite phases, as in JPEG 2000.
        cancels = (starts["dec_lo"] - starts["dec_hi"]) % 2 or min(offsets.values()) < 0
        if len(delays) == len(signs) == len(gains) == 1 and cancels and max(gains) == binade(max(gains)):
            return True
    return False


def check_verdict(result: Json, filters: list[Filter], witness: Witness) -> None:
    """Of a table that is not faulty."""
    verdict, is_matched, taps = result["verdict"], bool(result["match"]), taps_of(*filters)
    require(fit_together(filters, witness), f"it is {verdict}, and its filters do not fit together")
    coarseness = max(x.tolerance / each.largest for each in filters for x in taps_of(each))
    if verdict == "undecided":
        is_open = coarseness * ROUNDED_UP > COARSEST or all(x.least <= x.tolerance for x in taps)
        require(is_open, "it is undecided, and a tap is proved to be off")
        return
    if verdict == "imprecise":
        require(any(x.most * ROUNDED_UP > x.tolerance for x in taps), "it is imprecise, and no tap is off")
    else:
        require(all(x.most <= x.tolerance for x in taps), "it is certified, with a tap beyond its tolerance")
    require(coarseness <= COARSEST * ROUNDED_UP, f"it is {verdict}, with a tolerance above 1/1000")
    for each in filters:
        name, ratio = each.given["name"], each.square / binade(each.square)
        require(name not in ROLES or name == each.given["exact"]["role"], "a filter has another's role")
        is_far = is_matched and Fraction("1.019") < ratio < Fraction("1.962")  # 1% from the powers of sqrt 2
        require(ratio == 1 or is_far or verdict == "imprecise", "a scale is fitted, and may not be")
    if not is_matched:  # almost any list has some dual, and 1, 0, 0, 1 solves the equations
        sides = {each.given["exact"]["mask"] for each in filters}
        require(len(sides) == len(witness.masks), f"it is {verdict}, with neither a name nor its dual")
        shifts = result["properties"]["orthonormal_shifts"]["status"]
        is_stretched = verdict == "certified" and len(sides) == 1 and witness.zeros[0] and shifts == "refuted"
        require(not is_stretched, "it is certified, and its shifts are not orthonormal")


def check_no_slip(filters: list[Filter], is_matched: bool) -> None:
    """An imprecise table has no gross error, no missing tap, and no few taps that stand far out."""
    errors = {}  # of each distinct number: an upper bound; a lower one if it is plainly wrong; if it is right
    for each in filters:
        norm = root(sum((x.exact**2 for x in taps_of(each)), ZERO))[1] * Fraction("1.02")
        gross = COARSEST * (each.largest if is_matched else norm)
        floor = 4 * ulp(each.largest, each.given["float_format"])
        for (i, x), unit in zip(each.taps.items(), promised(each, filters), strict=True):
            own = last_place(x.text)[0]  # a tap may be cut short
            slack = max(x.tolerance, unit, floor, own if own <= gross else ZERO)
            may_be_off = not is_matched or i in range(len(each.given["taps"]))
            require(x.least <= slack or may_be_off, "it is imprecise, and a tap is missing")
            require(x.least <= max(slack, gross), "it is imprecise, and off by more than 1/1000")
            plainly = x.least if x.least > 16 * slack else ZERO
            errors[abs(x.value), abs(x.exact)] = max(x.most, x.tolerance), plainly, x.most <= x.tolerance
    upper, lower, is_right = zip(*sorted(errors.values(), reverse=True), strict=True)
    is_alone = any(lower) and is_right.count(False) == 1
    has_gap = any(lower[k] > 100 * upper[k + 1] for k in range(min(len(errors) - 1, len(errors) // 5 or 1)))
    singles = ((x, ulp(x.exact, {"bits": 24, "min_exponent": -126})) for x in taps_of(*filters) if x.exact)
    if is_matched and len(errors) > 2 and (is_alone or has_gap):
        is_single = all(abs(x.value - round(x.exact / unit) * unit) <= x.tolerance for x, unit in singles)
        require(is_single, "it is imprecise, and a few taps stand far out from the rest")


def properties_of(witness: Witness, filters: list[Filter]) -> dict[str, bool]:
    sides = {each.given["exact"]["mask"] for each in filters}
    sums = {i: Fraction(sum(witness.masks[i].values()), witness.denominator) for i in sides}
    if witness.radius:  # with a zero at pi, the equations say h(1) g(1) = 4: only the signs are open
        is_normal = any(witness.zeros) and all(sums[i] > len(witness.masks[i]) * witness.radius for i in sums)
    else:
        is_normal = all(x > 0 and x * x * witness.squares[i] == 4 for i, x in sums.items())
    fits, side = fit_together(filters, witness), min(sides)
    is_own_dual = len(sides) == 1 and not witness.radius and are_dual(witness, side, side)  # as in bior1.3
    is_orthogonal = len(witness.masks) == 1 or is_own_dual
    return {
        "normalisation": is_normal,
        "orthogonality": is_orthogonal,
        "biorthogonality": fits,
        "perfect_reconstruction": fits,
        "paraunitarity": fits and is_orthogonal,
        "symmetry": witness.symmetric,
    }


def check_properties(result: Json, filters: list[Filter], witness: Witness | None) -> None:
    """A property is proved only if a witness near the taps has it, and then it is not refuted."""
    taps, has, zeros = taps_of(*filters), {}, [0, 0]
    is_within = witness and all(x.most <= x.tolerance for x in taps)
    # The properties of an imprecise match are stated at its real accuracy, also beside a fault of the whole.
    is_imprecise = result["match"] and not any(fault["index"] for fault in result["faults"])
    if not is_within and not any(x.tolerance for x in taps):
        return
    near = filters if is_within or is_imprecise else []
    if not near and any(fault["kind"] == "role" for fault in result["faults"]):  # a stranger is left out
        near = [each for each in filters if all(x.most <= x.tolerance for x in taps_of(each))]
    if witness and near:
        has, sides = properties_of(witness, near), sorted({x.given["exact"]["mask"] for x in near})
        zeros = [witness.zeros[sides[0]], witness.zeros[sides[-1]]]
    for name, outcome in result["properties"].items():
        if name in ("vanishing_moments", "approximation_order"):
            orders = outcome.get("order", 1), outcome.get("dual_order", 0)
            is_shown = max(orders) > 0 and orders[0] <= zeros[0] and orders[1] <= zeros[1]
            has[name] = is_shown if outcome["status"] == "proved" else min(zeros) > 0
        elif name in ("support", "orthonormal_shifts", "sobolev_exponent", "dual_sobolev_exponent"):
            continue
        require(outcome["status"] != "proved" or has.get(name), f"{name} is said to be proved, and is not")
        is_false = outcome["status"] == "refuted" and is_within and has.get(name)
        require(not is_false, f"{name} is said to be refuted, and the witness has it")


def check_refutation(name: str, outcome: Json, equation: Json, own: Filter) -> None:
    """The residual must exceed all that the tolerances can change it by."""
    taps = taps_of(own)
    if name == "orthogonality":
        pairs = list(zip(taps, taps[2 * small(equation["lag"], 1) :], strict=False))
        terms = [a.value * b.value for a, b in pairs]
        rooms = [abs(a.value) * b.tolerance + a.tolerance * (abs(b.value) + b.tolerance) for a, b in pairs]
    else:
        order = max(outcome["order"], outcome.get("dual_order", 0))
        power = small(equation["moment"], 0, min(len(taps), order))
        sign = 1 if own.given["exact"]["alternating"] else -1
        weights = [(2 * k - len(taps) + 1) ** power * sign**k for k in range(len(taps))]
        terms = [w * x.value for w, x in zip(weights, taps, strict=True)]
        rooms = [abs(w) * x.tolerance for w, x in zip(weights, taps, strict=True)]
    refutes = sum(rooms, ZERO) < abs(sum(terms, ZERO)) <= number(equation["residual"])
    require(refutes and outcome["status"] == "refuted", f"the residual does not refute {name}")


def recheck(result: Json, digits: int | None) -> str:
    """Raises if the result is not supported. Otherwise, what keeps it from being confirmed, if anything."""
    verdict, faults, evidence = result["verdict"], result["faults"], result.get("evidence") or {}
    require(verdict in ("certified", "imprecise", "undecided", "faulty"), "the verdict is unknown")
    require((verdict == "faulty") == bool(faults), f"the faults do not suit the verdict {verdict}")
    require(result["passed"] == (verdict == "certified" and not result["findings"]), "`passed` is wrong")
    require(evidence, "it carries no evidence")
    digest = hashlib.sha256(json.dumps(evidence["filters"], sort_keys=True).encode()).hexdigest()
    require(digest == evidence["sha256"], "the filters are not those that were judged")
    if not evidence["witness"] and not any("tolerances" in each for each in evidence["filters"]):
        return "it is no scalar two-channel bank"
    witness = witness_of(evidence["witness"]) if evidence["witness"] else None
    filters = [filter_of(each, witness) for each in evidence["filters"]]
    for each in filters:
        check_tolerances(each, filters, bool(result["match"]), digits)
    for name, equation in evidence["refutations"].items():
        check_refutation(name, result["properties"][name], equation, filters[small(equation["filter"], 0)])
    if not witness:
        require(verdict in ("undecided", "faulty") and result["max_error"] is None, "it has no witness")
        check_properties(result, filters, None)
        is_shown = verdict == "faulty" and {fault["kind"] for fault in faults} == {"not-orthogonal"}
        return "" if is_shown and evidence["refutations"] else "it has no witness, and no refuting residual"
    check_errors(result, filters)
    for quote in (*faults, result["worst_tap"]):
        if quote and quote["index"]:
            check_quoted(quote, filters, is_fault=quote is not result["worst_tap"])
    if verdict != "faulty":
        check_verdict(result, filters, witness)
    if evidence["witness"]["method"] == "stated":
        return "its error and verdict follow from exact taps that are only stated"
    if verdict == "imprecise" and not (has_formulas(*filters) and digits is not None):
        check_no_slip(filters, bool(result["match"]))
    check_properties(result, filters, witness)
    if faults and all(x.least <= x.tolerance for x in taps_of(*filters)) and fit_together(filters, witness):
        return "its taps are right, and its fault is of a kind that is never rechecked"
    return ""


class Rechecked(NamedTuple):
    name: str
    verdict: str
    status: str  # "confirmed", "rejected" or "not-rechecked"
    reason: str


def results_of(certificate: Json) -> Iterator[Rechecked]:
    for result in certificate["results"]:
        try:
            reason = recheck(result, certificate["digits"] and small(certificate["digits"]))
            status = "not-rechecked" if reason else "confirmed"
        except Rejected as complaint:
            status, reason = "rejected", str(complaint)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            status, reason = "rejected", "its evidence is malformed"
        yield Rechecked(str(result.get("name")), str(result.get("verdict")), status, reason)
    unread = [str(each.get("name")) for each in certificate["skipped"] if each.get("damaged")]
    yield from (Rechecked(name, "skipped", "not-rechecked", "it could not be read") for name in unread)
    if certificate["passed"] != (all(x.get("passed") for x in certificate["results"]) and not unread):
        yield Rechecked("the certificate", "passed", "rejected", "this does not follow from its results")


@dataclass(frozen=True)
class Verification:
    """True unless a result is rejected, or is `certified` and could not be rechecked."""

    results: tuple[Rechecked, ...]

    @classmethod
    def of(cls, document: Any) -> "Verification":
        """Raises ValueError for anything but a certificate."""
        kind = (document.get("format"), document.get("version")) if isinstance(document, Mapping) else None
        if kind != ("wavecert-certificate", 1) or not {"digits", "passed"} <= document.keys():
            raise ValueError("it is no wavecert-certificate of version 1, as certify --format json writes")
        lists = document.get("results") or None, document.get("skipped")
        if not all(isinstance(each, list) and all(isinstance(x, Mapping) for x in each) for each in lists):
            raise ValueError("the certificate lacks its list of results, or that of skipped tables")
        return cls(tuple(results_of(document)))

    @property
    def passed(self) -> bool:
        unconfirmed = [x for x in self.results if x.status != "confirmed"]
        return not any(x.status == "rejected" or x.verdict == "certified" for x in unconfirmed)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        statuses = [each.status for each in self.results]
        word = "VERIFIED" if self.passed else "REJECTED" if "rejected" in statuses else "NOT VERIFIED"
        counts = ", ".join(f"{statuses.count(each)} {each}" for each in sorted({"confirmed", *statuses}))
        notes = [f"  {a!a} ({ascii(b)[1:-1]}): {status}: {why}" for a, b, status, why in self.results if why]
        never = [f"  {each}" for each in NOT_RECHECKED]
        return "\n".join([f"{word}: {counts}", *notes, "", "Never rechecked:", *never, ""])


def main(arguments: Sequence[str]) -> int:
    try:
        if len(arguments) != 1:
            raise ValueError("give one certificate, or - for standard input")
        with open(0 if arguments[0] == "-" else arguments[0], "rb") as file:
            verification = Verification.of(json.load(file))
    except (OSError, ValueError, RecursionError) as error:
        print(f"cannot verify {' '.join(arguments)!a}: {error}", file=sys.stderr)
        return 2
    print(verification, end="")
    return 0 if verification else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
