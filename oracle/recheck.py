"""Rechecks a wavecert certificate in exact arithmetic: python recheck.py CERTIFICATE

This file stands alone, on Python's standard library. For each scalar two-channel bank it proves that an
exact bank with the stated properties lies within `max_error` of the taps, and that the verdict follows.

A mask is h = sqrt(square) (1 + z)^zeros q(z). A mask h and its dual g, which is h if there is only one, make
a bank if F_l = sum_k h_k g_(k+2l) - 2 [l = 0] is 0 for all l. Either the given q solve this exactly, or a box
does. With a preconditioner B and q + B u in place of q, u - F(u) = -F(0) + (I - J B) u - (terms of degree 2).
If that maps the cube |u| <= r into itself, it has a fixed point (Brouwer), and there F = 0: Krawczyk's test.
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
    "names: which bank of the catalogue a witness is",
    "diagnoses: the kind of a fault, faults of whole filters, and the fine line from imprecise to faulty",
    "labels and other claims, the findings on them, and `rounding`",
    "that the taps and their float type are those of the source, and the tolerances of formulas",
    "support, orthonormal shifts, smoothness, and refutations that come without an equation",
    "the properties of a faulty table that has no tolerance, which are those of its own taps",
)
COARSEST = Fraction(1, 1000)
ROUNDED_UP = 1 + Fraction(1, 10**6)  # tolerances are stated to 8 digits
CLOSED_FORM = Fraction(1, 10**50)  # formulas come as their values, which are rounded far below this share
MAX_TAPS = 4096
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,5})?(/\d*[1-9]\d*)?")
EQUATIONS = ("biorthogonality", "perfect_reconstruction")

Json = Mapping[str, Any]


class Rejected(Exception):
    """The evidence does not support a statement."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def number(text: str) -> Fraction:
    require(NUMBER.fullmatch(text), f"{text[:40]!a} is no number")
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / int(Decimal(bottom or 1))


def integers(text: str) -> list[int]:
    require(re.fullmatch(r"[-0-9 ]+", text), "a list of integers holds something else")
    return [int(word) if len(word) < 4000 else int(Decimal(word)) for word in text.split()]


def small(value: int, least: int = -4 * MAX_TAPS, most: int = 4 * MAX_TAPS) -> int:
    require(type(value) is int and least <= value <= most, "an index or a count is out of range")
    return value


def root(square: Fraction, bits: int = 0) -> tuple[Fraction, Fraction]:
    """A lower and an upper bound, which are equal if the root is rational."""
    scaled = square.numerator * square.denominator << 2 * bits
    low, unit = isqrt(scaled), Fraction(1, square.denominator << bits)
    return low * unit, (low + (low * low < scaled)) * unit


def with_zeros(cofactor: list[int], zeros: int) -> list[int]:
    for _ in range(zeros):
        cofactor = list(map(add, [0, *cofactor], [*cofactor, 0]))
    return cofactor


@dataclass
class Witness:
    """Tap k of mask i is sqrt(squares[i]) times a number within `radius` of masks[i][k] / denominator."""

    masks: list[dict[int, int]]
    squares: list[Fraction]
    zeros: list[int]
    denominator: int
    radius: Fraction = Fraction()
    symmetric: bool = False
    is_proved: bool = True


def proved_witness(given: Json) -> Witness:
    cofactors = [integers(mask["cofactor"]) for mask in given["masks"]]
    zeros = [small(mask["zeros"], 0, MAX_TAPS) for mask in given["masks"]]
    masks = [
        dict(enumerate(with_zeros(q, n), small(mask["first"])))
        for q, n, mask in zip(cofactors, zeros, given["masks"], strict=True)
    ]
    squares, (denominator,) = (
        [number(mask["square"]) for mask in given["masks"]],
        integers(given["denominator"]),
    )
    require(len(masks) in (1, 2) and min(squares) > 0 < denominator, "the witness is malformed")
    h, g = masks[0], masks[-1]
    witness = Witness(masks, squares, zeros, denominator, symmetric=all(q == q[::-1] for q in cofactors))
    if given["method"] == "stated":
        return Witness(masks, squares, zeros, denominator, Fraction(2, denominator), is_proved=False)
    lags = range(min(0, -((max(h) - min(g)) // 2)), max(0, (max(g) - min(h)) // 2) + 1)
    sums = {
        lag: Fraction(sum(x * g.get(k + 2 * lag, 0) for k, x in h.items()), denominator**2) for lag in lags
    }
    if given["method"] == "exact":
        is_solved = (
            sums[0] > 0 and sums.pop(0) ** 2 * squares[0] * squares[-1] == 4 and not any(sums.values())
        )
        require(is_solved, "the witness does not solve the equations")
        return witness
    box = given["box"]
    require(set(squares) == {1} and box["symmetric"] in (False, witness.symmetric), "the box is malformed")
    witness.symmetric = box["symmetric"]
    require(not witness.symmetric or min(h) + max(h) == min(g) + max(g), "the masks have different centres")
    equations = []  # the value, and the gradient in the taps times the denominator
    for lag in lags:
        if lag >= 0 or not (witness.symmetric or h is g):  # or else F_-l is F_l
            by_h, by_g = [g.get(k + 2 * lag, 0) for k in h], [h.get(k - 2 * lag, 0) for k in g]
            equations.append(
                (sums[lag] - 2 * (lag == 0), list(map(add, by_h, by_g)) if h is g else by_h + by_g)
            )
    if h is not g and any(zeros):
        equations.append((Fraction(sum(h.values()), denominator) - 2, [denominator] * len(h) + [0] * len(g)))
    moves = []  # the columns of B, as changes of the taps
    for entries in map(integers, box["preconditioner"]):
        require(len(entries) == sum(map(len, cofactors)), "a column of the preconditioner has a wrong length")
        parts = entries[: len(cofactors[0])], entries[len(cofactors[0]) :]
        require(not witness.symmetric or all(x == x[::-1] for x in parts), "the box is not symmetric")
        moves.append([x for part, n in zip(parts, zeros, strict=False) for x in with_zeros(part, n)])
    radius, (unit,) = number(box["radius"]), integers(box["denominator"])
    require(len(moves) == len(equations) and radius > 0 and unit > 0, "the box is malformed")
    witness.radius = radius * max(sum(map(abs, row)) for row in zip(*moves, strict=True)) / unit
    one = denominator * unit
    for i, (value, gradient) in enumerate(equations):
        defect = sum(abs(one * (i == j) - sum(map(mul, gradient, move))) for j, move in enumerate(moves))
        image = abs(value) + radius * Fraction(defect, one) + len(h) * witness.radius**2
        require(image <= radius, "Krawczyk's test fails on the box")
    return witness


class Tap(NamedTuple):
    """The exact tap is at least `least` and at most `most` away from `value`, and is about `exact`."""

    position: int
    text: str
    value: Fraction
    tolerance: Fraction
    exact: Fraction = Fraction()
    least: Fraction = Fraction()
    most: Fraction = Fraction()


def taps_of(given: Json, witness: Witness | None) -> list[Tap]:
    """With the taps that only the exact filter has, which the table is taken to hold as 0."""
    values = dict(enumerate(map(number, given["taps"])))
    texts = dict(enumerate(given.get("printed", given["taps"])))
    exact: dict[int, tuple[Fraction, Fraction]] = {}
    if witness:
        placed = given["exact"]
        which, direction, sign = small(placed["mask"], 0, 1), placed["direction"], placed["sign"]
        square = number(placed["scale_squared"]) * witness.squares[which]
        require(
            {small(direction), small(sign)} <= {1, -1} and square > 0, "a filter's placement is malformed"
        )
        low, high = root(square, 4 * max(map(len, given["taps"])) + 256)
        for k, whole in witness.masks[which].items():
            tap = Fraction(
                -sign * whole if placed["alternating"] and k % 2 else sign * whole, witness.denominator
            )
            radius = abs(tap) * (high - low) + high * witness.radius
            exact[small(placed["start"]) + direction * k] = low * tap, radius
    span = range(min([0, *exact]), max([*values, *exact]) + 1)
    taps = []
    for i, tolerance in zip(span, map(number, given["tolerances"].split()), strict=True):
        value, (centre, radius) = values.get(i, Fraction()), exact.get(i, (Fraction(), Fraction()))
        distance = abs(value - centre)
        taps.append(Tap(i, texts.get(i, "0"), value, tolerance, centre, distance - radius, distance + radius))
    return taps


def last_place(text: str) -> tuple[int, int] | None:
    """Of a nonzero decimal: the power of ten of its last digit that counts, and its significant digits."""
    mantissa, _, exponent = text.partition("e")
    whole, _, decimals = mantissa.lstrip("+-").partition(".")
    figures = (whole + decimals.rstrip("0")).lstrip("0")
    if "/" in text or not figures or not NUMBER.fullmatch(text):
        return None
    return int(exponent or 0) - len(decimals.rstrip("0")), len(figures)


def ulp(value: Fraction, floats: Json) -> Fraction:
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    exponent -= abs(value) < Fraction(2) ** exponent
    return Fraction(2) ** (max(exponent, int(floats["min_exponent"])) - small(floats["bits"], 11, 10**5) + 1)


def has_formulas(filters: list[list[Tap]]) -> bool:
    return not all(NUMBER.fullmatch(tap.text) for taps in filters for tap in taps)


def check_tolerances(filters: list[list[Tap]], result: Json, digits: int | None) -> None:
    """None may exceed what the printed digits promise."""
    floats, everything = result["evidence"]["float_format"], [tap for taps in filters for tap in taps]
    places = {tap.text: place for tap in everything if (place := last_place(tap.text))}
    finest, most = min(places.values(), default=(0, 0))[0], max((n for _, n in places.values()), default=0)
    has_fractions = any("/" in tap.text and NUMBER.fullmatch(tap.text) for tap in everything)
    closed = CLOSED_FORM * has_formulas(filters)

    def unit(tap: Tap) -> Fraction:
        if not places or "/" in tap.text or (has_fractions and tap.value.denominator == 1):
            return Fraction()
        return Fraction(10) ** max(finest, sum(places.get(tap.text, (finest, 0))) - most)

    for taps, entry in zip(filters, result["evidence"]["filters"], strict=True):
        largest = max(abs(x.exact if "exact" in entry else x.value) + x.most - x.least for x in taps)
        floor = 4 * ulp(largest, floats) if floats else Fraction()
        could_be_exact = "exact" in entry and is_power_of_two(whole_square(entry))
        could_be_exact &= all(x.least == x.most and (not unit(x) or x.exact % unit(x) == 0) for x in taps)
        for tap in (tap for tap in taps if NUMBER.fullmatch(tap.text)):
            require(
                abs(number(tap.text) - tap.value) <= 4 * floor, "a tap is not the number that was printed"
            )
            cap = min(floor, abs(tap.exact) * COARSEST) if result["match"] and tap.exact else floor
            allowed = max(cap, 0 if could_be_exact else unit(tap), largest * closed)
            if digits is not None:
                allowed = Fraction(10) ** -digits / root(number(entry["factor_squared"]), 64)[0]
            require(0 <= tap.tolerance <= allowed * ROUNDED_UP, "a tolerance is wider than the digits allow")


def whole_square(entry: Json) -> Fraction:
    """Of the scale of a filter, with the common factor that the table states."""
    return number(entry["exact"]["scale_squared"]) * number(entry["factor_squared"])


def is_power_of_two(value: Fraction) -> bool:
    return (value.numerator * value.denominator).bit_count() == 1


def fit_together(filters: Sequence[Json], witness: Witness) -> bool:
    """Whether the exact filters are those of one bank; and, if there are four, reconstruct as they stand."""
    roles = {
        each["exact"]["role"]: each["exact"]
        | {"offset": small(each["offset"][0]), "square": whole_square(each)}
        for each in filters
    }
    layout = {"dec_lo": (-1, 1), "dec_hi": (1, 0), "rec_lo": (1, 0), "rec_hi": (-1, 1)}  # direction, mask
    if len(roles) < len(filters) or any(x["alternating"] != role.endswith("hi") for role, x in roles.items()):
        return False
    if len(witness.masks) == 2 and len({x["mask"] ^ layout[role][1] for role, x in roles.items()}) > 1:
        return False
    for turn in (1, -1):  # correlation is convolution with the analysis filters reversed
        turns = {role: turn if role.startswith("dec") else 1 for role in roles}
        if len({turns[role] * x["direction"] * layout[role][0] for role, x in roles.items()}) > 1:
            continue
        if len(roles) < 4:
            return True
        starts = {role: turns[role] * (x["start"] + x["offset"]) for role, x in roles.items()}
        low, high = (
            (
                starts[a] + starts[b],
                roles[a]["sign"] * roles[b]["sign"],
                roles[a]["square"] * roles[b]["square"],
            )
            for a, b in (("dec_lo", "rec_lo"), ("dec_hi", "rec_hi"))
        )
        # Filters with indices below 0 may be sampled at opposite phases, as in JPEG 2000.
        cancels = (starts["dec_lo"] - starts["dec_hi"]) % 2 or any(x["offset"] < 0 for x in roles.values())
        if low == high and cancels and is_power_of_two(low[2]) and len(set(root(low[2]))) == 1:
            return True
    return False


def check_verdict(result: Json, filters: list[list[Tap]], witness: Witness) -> None:
    verdict, given = result["verdict"], result["evidence"]["filters"]
    taps, bound = [tap for each in filters for tap in each], number(result["max_error"])
    closed = CLOSED_FORM * has_formulas(filters)
    for each, entry in zip(filters, given, strict=True):
        farthest = max(x.most * (x.most > closed * abs(x.value)) for x in each)
        square = farthest**2 * number(entry["factor_squared"])
        require(0 <= square <= bound * abs(bound), "a tap is farther from the witness than max_error")
    places = result["correct_digits"]
    require(
        not bound if places is None else places == 0 or bound <= Fraction(10) ** -small(places),
        "correct_digits is too high",
    )
    largest = [max(abs(tap.exact) for tap in each) for each in filters]
    is_coarse = any(
        x.tolerance > COARSEST * size * ROUNDED_UP
        for each, size in zip(filters, largest, strict=True)
        for x in each
    )
    off = [tap for tap in taps if tap.least > tap.tolerance]
    for fault in result["faults"]:
        blamed = (
            each for each, entry in zip(filters, given, strict=True) if entry["name"] == fault["filter"]
        )
        is_shown = not fault["index"] or any(x.least > x.tolerance for each in blamed for x in each)
        require(is_shown, "a filter with a wrong tap is within its tolerance")
    if verdict == "certified":
        require(
            all(tap.most <= tap.tolerance for tap in taps),
            "it is certified, and a tap is beyond its tolerance",
        )
        require(not is_coarse, "it is certified, with a tolerance above 1/1000 of the largest tap")
        for square in map(whole_square, given):
            ratio = square / ulp(square, {"bits": 11, "min_exponent": -(10**9)}) / 1024  # from 1 to 2
            require(
                ratio == 1 or (result["match"] and 1.019 < ratio < 1.962), "a scale is fitted, and may not be"
            )
    if verdict in ("certified", "imprecise"):
        require(fit_together(given, witness), f"it is {verdict}, and its filters do not fit together")
    if verdict == "undecided":
        require(
            is_coarse or not off or any(x.tolerance >= COARSEST * min(largest) for x in taps),
            "it is undecided, and a tap is proved to be off",
        )
    if verdict == "imprecise":
        require(
            off or any(x.most * ROUNDED_UP > x.tolerance for x in taps),
            "it is imprecise, and all taps are right",
        )
        if witness.is_proved:
            check_no_slip(filters, largest, bool(result["match"]))


def check_no_slip(filters: list[list[Tap]], largest: list[Fraction], is_matched: bool) -> None:
    """No imprecision is a gross error, or a few wrong digits among taps that are 1000 times better."""
    for taps, size in zip(filters, largest, strict=True):
        norm = (
            size if is_matched else root(sum((x.exact**2 for x in taps), Fraction()))[1] * Fraction(102, 100)
        )
        slack = [
            max(x.tolerance, Fraction(10) ** place[0] if (place := last_place(x.text)) else 0) for x in taps
        ]
        wrong = sorted((x.least for x, room in zip(taps, slack, strict=True) if x.least > room), reverse=True)
        require(not wrong or wrong[0] <= COARSEST * norm, "it is imprecise, and off by more than 1/1000")
        rest = sorted((max(x.most, x.tolerance) for each in filters for x in each), reverse=True)
        count = sum(1000 * error > wrong[0] for error in rest) if wrong and is_matched else len(rest)
        is_single = all(
            x.value % ulp(x.value, {"bits": 24, "min_exponent": -126}) <= x.tolerance for x in taps
        )
        stands_out = count <= len(filters) and 4 * count < len(rest) and not is_single
        require(not stands_out, "it is imprecise, and one tap is 1000 times as far off as all others")


def check_properties(result: Json, witness: Witness | None, is_close: bool) -> None:
    """A property is proved only if the witness has it, and refuted only if it may not."""
    has: dict[str, bool] = {}
    zeros = [0, 0]
    if witness:
        given = sorted({entry["exact"]["mask"] for entry in result["evidence"]["filters"]})
        zeros = [witness.zeros[given[0]], witness.zeros[given[-1]]]
        totals = [Fraction(sum(witness.masks[i].values()), witness.denominator) for i in given]
        if witness.radius:  # with a zero at pi, the equations leave only the sign of the sums open
            is_normalised = any(witness.zeros) and min(totals) > MAX_TAPS * 4 * witness.radius
        else:
            is_normalised = all(
                x > 0 and x * x * witness.squares[i] == 4 for i, x in zip(given, totals, strict=True)
            )
        has = dict.fromkeys(("orthogonality", "paraunitarity"), len(witness.masks) == 1)
        has |= dict.fromkeys(EQUATIONS, True) | {
            "normalisation": is_normalised,
            "symmetry": witness.symmetric,
        }
    fits = witness and fit_together(result["evidence"]["filters"], witness)
    for name, outcome in result["properties"].items():
        if name in ("vanishing_moments", "approximation_order"):
            orders = outcome.get("order", 1), outcome.get("dual_order", 0)
            has[name] = any(
                max(orders) > 0 and orders[0] <= x and orders[1] <= y for x, y in (zeros, zeros[::-1])
            )
        elif name not in ("orthogonality", "paraunitarity", "normalisation", "symmetry", *EQUATIONS):
            continue
        holds = is_close and has.get(name) and (fits or name not in ("paraunitarity", *EQUATIONS))
        require(outcome["status"] != "proved" or holds, f"{name} is said to be proved, and is not")
        is_false = (
            outcome["status"] == "refuted" and holds and not result["faults"] and "order" not in outcome
        )
        require(not is_false, f"{name} is said to be refuted, and the witness has it")


def check_refutation(equation: Json, taps: list[Tap], is_lowpass: bool) -> None:
    """The residual must exceed all that the tolerances can change it by."""
    if "lag" in equation:
        pairs = list(zip(taps, taps[2 * small(equation["lag"], 1) :], strict=False))
        residual: Any = sum(a.value * b.value for a, b in pairs)
        room: Any = sum(
            (abs(a.value) + a.tolerance) * (abs(b.value) + b.tolerance) - abs(a.value * b.value)
            for a, b in pairs
        )
    else:
        power, sign = small(equation["moment"], 0, len(taps)), -1 if is_lowpass else 1
        weights = [(2 * k - len(taps) + 1) ** power * sign**k for k in range(len(taps))]
        residual = sum(w * tap.value for w, tap in zip(weights, taps, strict=True))
        room = sum(abs(w) * tap.tolerance for w, tap in zip(weights, taps, strict=True))
    require(room < abs(residual) <= number(equation["residual"]), "a residual does not refute its property")


def recheck(result: Json, digits: int | None) -> str:
    """Raises if the result is not supported. Otherwise, what keeps it from being confirmed, if anything."""
    verdict, evidence = result["verdict"], result.get("evidence")
    require(verdict in ("certified", "imprecise", "undecided", "faulty"), "the verdict is unknown")
    require((verdict == "faulty") == bool(result["faults"]), f"the faults do not suit the verdict {verdict}")
    require(
        result["passed"] == (verdict == "certified" and not result["findings"]), "`passed` does not follow"
    )
    if not evidence:
        return "it carries no evidence"
    given = evidence["filters"]
    digest = hashlib.sha256(json.dumps([each["taps"] for each in given]).encode()).hexdigest()
    require(digest == evidence["sha256"], "the taps are not those that were judged")
    if "tolerances" not in given[0]:
        return "it is no scalar two-channel bank"
    witness = proved_witness(evidence["witness"]) if evidence["witness"] else None
    claims_a_bank = verdict in ("certified", "imprecise") or result["max_error"] is not None
    require(witness or not claims_a_bank, "it has no witness")
    filters = [taps_of(each, witness) for each in given]
    check_tolerances(filters, result, digits)
    for name, equation in evidence["refutations"].items():
        require(
            result["properties"][name]["status"] == "refuted", f"{name} is refuted, and is not said to be"
        )
        i = small(equation["filter"], 0)
        check_refutation(equation, filters[i], not given[i].get("exact", {}).get("alternating"))
    if witness:
        check_verdict(result, filters, witness)
    if witness and not witness.is_proved:
        return "its error and verdict follow from exact taps that are only stated"
    is_within = all(tap.most <= tap.tolerance for each in filters for tap in each)
    # The properties of an imprecise match are stated at its real accuracy, also beside a fault of the whole.
    is_imprecise = result["match"] and not any(fault["index"] for fault in result["faults"])
    if verdict != "faulty" or any(tap.tolerance for each in filters for tap in each):
        check_properties(result, witness, bool(witness and (is_within or is_imprecise)))
    return "" if witness or evidence["refutations"] else "it has neither a witness nor a refuting residual"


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
    if certificate["passed"] and not all(result.get("passed") for result in certificate["results"]):
        yield Rechecked("the certificate", "passed", "rejected", "not all of its results passed")


@dataclass(frozen=True)
class Verification:
    """True unless a result is rejected, or is `certified` and could not be rechecked."""

    results: tuple[Rechecked, ...]

    @classmethod
    def of(cls, certificate: Any) -> "Verification":
        """Raises ValueError for anything but a certificate."""
        is_one = isinstance(certificate, Mapping) and certificate.get("format") == "wavecert-certificate"
        if not (is_one and certificate.get("version") == 1 and {"digits", "passed"} <= certificate.keys()):
            raise ValueError(
                "this is no wavecert-certificate of version 1: make one with certify --format json"
            )
        results = certificate.get("results")
        if not (results and isinstance(results, list) and all(isinstance(x, Mapping) for x in results)):
            raise ValueError("the certificate has no list of results")
        return cls(tuple(results_of(certificate)))

    @property
    def passed(self) -> bool:
        return all(
            x.status == "confirmed" or (x.status != "rejected" and x.verdict != "certified")
            for x in self.results
        )

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        statuses = [each.status for each in self.results]
        word = "VERIFIED" if self.passed else "REJECTED" if "rejected" in statuses else "NOT VERIFIED"
        lines = [f"{word}: " + ", ".join(f"{statuses.count(each)} {each}" for each in sorted(set(statuses)))]
        lines += [
            f"  {x.name!a} ({ascii(x.verdict)[1:-1]}): {x.status}: {x.reason}"
            for x in self.results
            if x.reason
        ]
        return "\n".join([*lines, "", "Never rechecked:", *(f"  {each}" for each in NOT_RECHECKED), ""])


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
