"""Tables as other people write them. All rounding here is done by the decimal module."""

from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from functools import cache

import pywt
from hypothesis import strategies as st

from wavecert.oracle import build, certify
from wavecert.oracle.kernel import check

WIDE = Context(prec=120)
ROLES = ("dec_lo", "dec_hi", "rec_lo", "rec_hi")
PYWT_SPECS = [name for name in pywt.wavelist(kind="discrete") if name != "dmey"]
OTHER_SPECS = [
    *("db45", "db60", "sym24", "coif19", "coif1:solution=2", "coif1:solution=3", "coif1:solution=4"),
    *("db5:roots=oi", "db6:roots=ioo", "db9:roots=oiio", "db14:roots=ioioooi"),
    *("bior4.4:kind=spline", "bior4.8", "rbio5.3", "bior7.9", "bior1.11", "rbio6.2"),
]


def only(*sources, **options):
    (result,) = certify(*sources, **options).results
    return result


def judged(result, digits=None):
    """The kernel's judgement behind a result."""
    return check(result.table, result.proposal, digits)


def located(result):
    return [(fault.filter, *fault.index, fault.kind) for fault in result.faults]


def named(spec):
    """PyWavelets' own doubles, by role."""
    return dict(zip(ROLES, map(list, pywt.Wavelet(spec).filter_bank), strict=True))


@cache
def exact(spec):
    filters = build(spec, digits=100).decimals()
    return {role: [Decimal(tap) for tap in taps] for role, taps in filters.items()}


def printed(spec, places=12, role="rec_lo"):
    return [f"{tap:.{places}f}" for tap in exact(spec)[role]]


@dataclass(frozen=True)
class Style:
    roles: tuple
    labelled: bool
    reverse: bool
    negate: bool
    power: int  # of sqrt 2
    factor: str  # of the analysis side, and inversely of the synthesis side
    padding: tuple
    digits: int
    significant: bool

    def write(self, spec):
        return {role: self._filter(role, exact(spec)[role]) for role in self.roles}

    def _filter(self, role, taps):
        with localcontext(WIDE):
            scale = Decimal(2).sqrt() ** self.power * Decimal(self.factor) ** (1 if "dec" in role else -1)
            taps = [tap * (-scale if self.negate else scale) for tap in taps]
            if self.significant:
                taps = [Context(prec=self.digits).plus(tap) for tap in taps]
            else:
                taps = [tap.quantize(Decimal(1).scaleb(-self.digits)) for tap in taps]
        taps = [Decimal(0)] * self.padding[0] + taps + [Decimal(0)] * self.padding[1]
        return taps[::-1] if self.reverse else taps

    def source(self, filters):
        return filters if self.labelled else list(filters.values())


def tolerance(filters, role, index):
    """One unit as the manual defines it. An exact table has none, and gets a small one here."""
    taps = [WIDE.normalize(tap) for each in filters.values() for tap in each if tap]
    place = min(min(tap.as_tuple().exponent, 0) for tap in taps)
    digits = max(tap.adjusted() - min(tap.as_tuple().exponent, 0) + 1 for tap in taps)
    tap = filters[role][index]
    unit = Decimal(1).scaleb(max(place, tap.adjusted() - digits + 1) if tap else place)
    if 15 <= digits <= 17:
        unit = max(unit, max(map(abs, filters[role])) * Decimal(2) ** -50)
    return min(unit, max(map(abs, filters[role])) / 10**4)


specs = st.sampled_from(PYWT_SPECS + OTHER_SPECS)
styles = st.builds(
    Style,
    roles=st.sampled_from(
        [ROLES, ROLES[:2], ROLES[2:], ROLES[::2], ROLES[::-1], *((role,) for role in ROLES)]
    ),
    labelled=st.booleans(),
    reverse=st.booleans(),
    negate=st.booleans(),
    power=st.integers(-1, 3),
    factor=st.sampled_from(["1", "1", "1", "1.2301741", "3", "0.77"]),
    padding=st.tuples(st.integers(0, 3), st.integers(0, 3)),
    digits=st.integers(6, 40),
    significant=st.booleans(),
)
