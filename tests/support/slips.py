"""Plants one slip in a table of the catalogue, and records what `certify` makes of it.

The slips are made in the text of a table, with no help from the code under test.
"""

import random
from collections import Counter
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext

from .tables import OTHER_SPECS, PYWT_SPECS, ROLES, WIDE, exact, only

CUT_SPECS = ["meyer", "meyer:ramp=3,taps=41", *(f"battle-lemarie{degree}" for degree in (1, 2, 3, 5))]
SPECS = PYWT_SPECS + OTHER_SPECS + CUT_SPECS
SETTINGS = ("plain", "plain", "plain", "rescaled", "mirrored", "noisy")
# A slip must move a tap by so many units of the table's last place. In the other settings it has to
# stand out from more than rounding.
LEAST_UNITS = {"plain": 10, "mirrored": 10, "rescaled": 10**5, "noisy": 10**5}
NOISE_UNITS = 50


def _in_digits(change):
    """A slip at a random one of the significant digits."""

    def slip(text, chance):
        mantissa, mark, exponent = text.partition("e")
        places = [i for i, c in enumerate(mantissa) if c.isdigit() and mantissa[: i + 1].strip("-0.")]
        i = chance.choice(places)
        return mantissa[:i] + change(mantissa[i:], chance) + mark + exponent

    return slip


OF_ONE_TAP = {
    "sign": lambda text, chance: text[1:] if text.startswith("-") else f"-{text}",
    "power-of-ten": lambda text, chance: f"{Decimal(text).scaleb(chance.choice((-1, 1)), WIDE):f}",
    "wrong-digit": _in_digits(lambda rest, chance: chance.choice("0123456789") + rest[1:]),
    "dropped-digit": _in_digits(lambda rest, chance: rest[1:]),
    "doubled-digit": _in_digits(lambda rest, chance: rest[0] + rest[: len(rest) - chance.randrange(2)]),
    "transposed-digits": _in_digits(
        lambda rest, chance: rest[1::-1] + rest[2:] if rest[:2].isdigit() else rest
    ),
}
KINDS = (*OF_ONE_TAP, "swapped", "missing")


@dataclass(frozen=True)
class Planted:
    spec: str
    kind: str
    setting: str
    filters: dict
    role: str
    answers: list  # the sets of indices that count as the place of the slip
    length: int


def plant(seed, specs=SPECS):
    chance = random.Random(seed)
    while not (planted := _attempt(chance, chance.choice(specs))):
        pass
    return planted


def _attempt(chance, spec):
    """None if the slip would not show in the table, or does not suit it."""
    kind, setting = chance.choice(KINDS), chance.choice(SETTINGS)
    roles = chance.choice([("rec_lo",), ("dec_lo",), ("rec_lo",), ROLES[:2], ROLES[::2], ROLES])
    roles = roles[:1] if setting == "rescaled" else roles
    digits, is_significant = chance.choice((7, 8, 10, 12, 14, 16, 20, 30)), chance.random() < 0.3
    with localcontext(WIDE):
        scale = Decimal(2).sqrt() ** chance.choice((-1, 0, 0, 1))
        values = {role: [tap * scale for tap in exact(spec)[role]] for role in roles}
        role = chance.choice(roles)
        largest = max(map(abs, values[role]))

        def unit(tap):
            own = Decimal(1).scaleb(tap.adjusted() + 1 - digits if is_significant else -digits)
            return max(own, largest * Decimal(2) ** -50) if digits == 16 else own

        def text(tap):
            if is_significant and tap:
                return f"{Context(prec=digits).plus(tap):.{digits - 1}e}"
            return f"{tap:.{digits}f}"

        noise = NOISE_UNITS * unit(largest) * (setting == "noisy")
        filters = {
            name: [text(tap and tap + noise * Decimal(chance.uniform(-1, 1))) for tap in taps]
            for name, taps in values.items()
        }
        taps, true = filters[role], values[role]
        used = [i for i, tap in enumerate(taps) if Decimal(tap)]
        i = chance.choice(used)
        least = LEAST_UNITS[setting] * unit(true[i] if LEAST_UNITS[setting] == 10 else largest)
        if kind in OF_ONE_TAP:
            answers, size = _mistype(taps, i, used, OF_ONE_TAP[kind](taps[i], chance), setting)
        elif setting in ("mirrored", "rescaled"):
            return None
        else:
            answers, size = (_swap if kind == "swapped" else _remove)(taps, i, used)
        # A cut filter that lacks an end tap is a shorter cut.
        if size < least or (spec in CUT_SPECS and kind == "missing" and i in (used[0], used[-1])):
            return None
        if _pass_for_doubles(filters) and size < LEAST_UNITS["plain"] * largest * Decimal(2) ** -50:
            return None
        if len(roles) == 1 and _is_a_short_filter(taps):
            return None
        if setting == "rescaled":
            factor = sum(true) / sum(map(Decimal, taps)) if sum(map(Decimal, taps)) else 0
            if not 0.5 < factor < 2:
                return None
            filters[role] = [text(Decimal(tap) * factor) for tap in taps]
    return Planted(spec, kind, setting, filters, role, answers, len(used))


def _pass_for_doubles(filters):
    """Such a table is allowed 4 ulp, however many zeros pad its digits."""
    digits = (len(Decimal(tap).normalize().as_tuple().digits) for taps in filters.values() for tap in taps)
    return 15 <= max(digits) <= 17


def _is_a_short_filter(taps):
    """Some slips turn one right filter into another: 1, 2, 1 without its middle is Haar's."""
    values = [float(tap) for tap in taps if float(tap)]
    ratios = [round(value / values[0], 3) for value in values]
    return ratios in ([1, 1], [1, 2, 1], [1, 3, 3, 1], [1, -3, -3, 1])


def _mistype(taps, i, used, text, setting):
    places = {i, used[0] + used[-1] - i} if setting == "mirrored" else {i}
    if setting == "mirrored" and (not 1 < len(places) < len(used) or len({taps[k] for k in places}) > 1):
        return [], 0
    size = abs(Decimal(text) - Decimal(taps[i]))
    for k in places:
        taps[k] = text
    return [places], size


def _swap(taps, i, used):
    """Swapping the two taps of Haar's highpass only negates it."""
    if i == used[-1] or len(used) == 2:
        return [], 0
    taps[i], taps[i + 1] = taps[i + 1], taps[i]
    return [{i, i + 1}], abs(Decimal(taps[i]) - Decimal(taps[i + 1]))


def _remove(taps, i, used):
    """Either of two equal neighbours may be the lost one, and an end tap may belong in the padding."""
    places = {k for k in (i - 1, i, i + 1) if taps[k : k + 1] == [taps[i]]}
    places |= set(range(i)) if i == used[0] else set(range(i, len(taps))) if i == used[-1] else set()
    return [{k} for k in places], abs(Decimal(taps.pop(i)))


def is_located(planted, result):
    """The faults name the place of the slip and nothing else."""
    places = {
        fault.index[0] if fault.index and fault.filter == planted.role else None for fault in result.faults
    }
    return result.verdict == "faulty" and places in planted.answers


def experiment(seeds, specs=SPECS):
    """Counts by (what, group), and the seeds missed. The rates are for filters of six taps or more."""
    counts, missed = Counter(), []
    for seed in seeds:
        planted = plant(seed, specs)
        result = only(planted.filters)
        counts["planted", "any length"] += 1
        counts["certified", "any length"] += result.verdict == "certified"
        is_found = is_located(planted, result)
        for group in ("all", planted.kind, planted.setting) if planted.length >= 6 else ("short",):
            counts["planted", group] += 1
            counts["located", group] += is_found
            counts["named", group] += is_found and result.faults[0].kind == planted.kind
        missed += [seed] * (planted.length >= 6 and not is_found)
    return counts, missed
