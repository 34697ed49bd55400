"""Operations on single numbers, each done twice: bit for bit as the program does, and exactly as written."""

import operator
from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from .....reference.algebra.radicals import Radical
from .....reference.algebra.rounding import BinaryFormat, floor_log, to_multiple
from .....reference.errors import InputError
from ....model.decimals import power_of_ten
from ....model.table import Number
from ...literals import MAX_EXPONENT, parse_literal
from ...terms import Term, negated, times
from .rules import DOUBLE, EXACT, INT32, SINGLE, NumberType, Rules, integer
from .values import Scalar, Site, whole_number

ROOT_BITS = 400  # far more than it takes to round the root of any float correctly
MAX_INTEGER_BITS = 70_000

_Operation = Callable[[fmpq, fmpq], fmpq]

_COMPARISONS: dict[str, Callable[[fmpq, fmpq], object]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge,
    "&&": lambda x, y: x and y, "||": lambda x, y: x or y,
}  # fmt: skip
_OF_BITS = {
    "&": operator.and_,
    "|": operator.or_,
    "xor": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
}
_TWO = Term(Radical(2), fmpq())
# What a reader takes each operator for. 1/4 is a quarter, and 2^3 is 8.
_AS_WRITTEN: dict[str, Callable[[Term, Term], Term]] = {
    "+": operator.add,
    "-": lambda x, y: x + -y,
    "*": operator.mul,
    **dict.fromkeys(("/", "//", "quot", "ratio"), lambda x, y: x * y.inverse()),
    **dict.fromkeys(("**", "xor"), operator.pow),
    "<<": lambda x, y: x * _TWO**y,
}


class UndefinedError(InputError):
    """The operation is not followed. This is no sign that the numbers are meant as taps."""


def cut(value: fmpq) -> fmpq:
    return fmpq(value.floor() if value >= 0 else value.ceil())


def nearest(value: fmpq) -> fmpq:
    """A half goes away from zero."""
    return cut(value + fmpq(1 if value >= 0 else -1, 2))


ROUNDINGS: dict[str, Callable[[fmpq], fmpq]] = {
    "cut": cut,
    "round": nearest,
    "even": lambda value: to_multiple(value, fmpq(1)),
    "up": lambda value: fmpq((value + fmpq(1, 2)).floor()),
    "floor": lambda value: fmpq(value.floor()),
    "ceil": lambda value: fmpq(value.ceil()),
}


def rounded(value: fmpq, kind: NumberType) -> fmpq:
    """The nearest number of a float type."""
    if kind.binary is None or not value:
        return value
    value = kind.binary.nearest(value)
    if value and floor_log(value, 2) > 1 - kind.binary.min_exponent:
        raise InputError(f"it is beyond the range of {kind}")
    return value


def wrapped(value: fmpq, kind: NumberType) -> fmpq:
    """The whole number that has the same low bits."""
    if not kind.bits:
        return value
    return fmpq((int(value.p) - kind.limits.start) % 2**kind.bits + kind.limits.start)


def narrower(*formats: BinaryFormat | None) -> BinaryFormat | None:
    return min(filter(None, formats), key=lambda each: each.bits, default=None)


def common_type(one: NumberType, other: NumberType, rules: Rules) -> NumberType:
    """The type in which an operation on these two is done."""
    if one.is_integer and other.is_integer:
        kind = max(one, other, key=lambda x: (not x.is_weak, x.bits or MAX_INTEGER_BITS, not x.is_signed))
        return integer(rules.least_bits) if kind.bits and kind.bits < rules.least_bits else kind
    if one.is_integer or other.is_integer:
        whole, real = (one, other) if one.is_integer else (other, one)
        return whole if rules.integers_win and not whole.is_weak else real
    return max(
        one, other, key=lambda x: (not x.is_weak, x.binary.bits if x.binary else 999 * (not x.is_weak))
    )


def value_in(scalar: Scalar, kind: NumberType) -> fmpq:
    """Its value as an operand of this type."""
    if scalar.type is kind:
        return scalar.value
    if kind.is_integer:
        return wrapped(scalar.value, kind) if scalar.type.is_integer else scalar.value
    is_inferred = scalar.as_single is not None and kind.binary is SINGLE.binary
    return rounded(scalar.as_single if is_inferred and scalar.as_single is not None else scalar.value, kind)


def root(value: fmpq) -> fmpq:
    """The square root: exact if it is rational, and else to `ROOT_BITS` bits."""
    if value < 0:
        raise InputError("it takes the square root of a negative number")
    return fmpq((value.p * value.q << 2 * ROOT_BITS).isqrt(), value.q << ROOT_BITS)


def _power(base: fmpq, exponent: fmpq) -> fmpq:
    if exponent.q not in (1, 2, 4):
        raise UndefinedError("an exponent must be a whole number, a half or a quarter")
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"an exponent is beyond the limit of {MAX_EXPONENT}")
    if base.height_bits() * abs(exponent.p) > 20 * MAX_INTEGER_BITS:
        raise InputError("its exact value is beyond the limit of 20000 digits")
    value = base ** int(exponent.p)
    for _ in range(int(exponent.q) // 2):
        value = root(value)
    return value


_OF_NUMBERS: dict[str, _Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "ratio": operator.truediv,
    "**": _power,
    "//": lambda x, y: fmpq((x / y).floor()),
    "quot": lambda x, y: cut(x / y),
    "mod": lambda x, y: x - y * (x / y).floor(),
    "%": lambda x, y: x - y * cut(x / y),
}


def operate(sign: str, left: Scalar, right: Scalar, rules: Rules, site: Site) -> Scalar:
    """`left sign right`. What the language or a limit refuses is an InputError."""
    if (left.pending or right.pending) and (
        sign not in "*/" or (right.pending and (left.pending or sign == "/"))
    ):
        raise UndefinedError(f"{(left.pending or right.pending)[0].name} is not known here")
    if sign in _COMPARISONS:
        return whole_number(bool(_COMPARISONS[sign](left.value, right.value)))
    try:
        value, kind, surprise, as_single = _in_the_program(sign, left, right, rules, site)
    except ZeroDivisionError:
        raise InputError(right.surprise or "it divides by zero") from None
    except InputError:
        _as_written(sign, left, right, fmpq())  # its limits are the ones to name
        raise
    is_plain = not surprise and kind.is_integer and _is_plain(left) and _is_plain(right)
    written = (
        None if is_plain and not (left.is_tap or right.is_tap) else _as_written(sign, left, right, value)
    )
    has_rounded = kind.binary and (written is None or not isinstance(written, Term) or written.exact != value)
    is_tap = left.is_tap or right.is_tap
    return Scalar(
        value,
        kind,
        written,
        None
        if is_tap and isinstance(written, Term)
        else (left if left.is_tap else right).site
        if is_tap
        else site,
        narrower(left.narrowest, right.narrowest, kind.binary if has_rounded else None),
        left.decimals | right.decimals,
        left.surprise or right.surprise or surprise,
        left.pending or right.pending,
        is_tap,
        as_single,
    )


def _is_plain(scalar: Scalar) -> bool:
    written = scalar.written
    return written is None or (isinstance(written, Number) and written.value == scalar.value)


def _in_the_program(
    sign: str, left: Scalar, right: Scalar, rules: Rules, site: Site
) -> tuple[fmpq, NumberType, str | None, fmpq | None]:
    """The value, its type, what is surprising in it, and the value in single precision if that may count."""
    kind = common_type(left.type, right.type, rules)
    if sign in _OF_BITS:
        return (*_on_bits(sign, left, right, kind, rules, site), None)
    if sign not in _OF_NUMBERS:
        raise UndefinedError(f"the operator {sign} is not evaluated")
    is_inverse = sign == "/" or (sign == "**" and right.value < 0)
    are_whole = left.type.is_integer and right.type.is_integer
    if sign == "ratio":
        kind = replace(EXACT, is_weak=True)
    elif is_inverse and are_whole and not rules.divides_integers and (kind.is_weak or not rules.integers_win):
        kind = rules.real
        if rules.has_plain_lists:  # Python divides its integers exactly, and rounds once
            return rounded(_OF_NUMBERS[sign](left.value, right.value), kind), kind, None, None
    exact = _OF_NUMBERS[sign](value_in(left, kind), right.value if sign == "**" else value_in(right, kind))
    if exact.height_bits() > 20 * MAX_INTEGER_BITS:
        raise InputError("its exact value is beyond the limit of 20000 digits")
    is_cut = sign in ("//", "quot") and exact * right.value != left.value
    if kind.is_integer:
        value = nearest(exact) if rules.integers_win else cut(exact)
        is_cut, limited = (
            is_cut or (value != exact and not rules.integers_win),
            _limited(value, kind, rules.integers_win),
        )
        surprise = f"{site.quoted} divides integers, so the program gets {value}" if is_cut else None
        if limited != value:
            surprise = f"{site.quoted} does not fit {kind}, so the program gets {limited}"
        return limited, kind, surprise, None
    as_single = None
    if rules.infers_types and kind.is_weak:
        as_single = rounded(_OF_NUMBERS[sign](value_in(left, SINGLE), value_in(right, SINGLE)), SINGLE)
    surprise = (
        f"{site.quoted} drops the rest of the division, so the program gets {exact}" if is_cut else None
    )
    return rounded(exact, kind), kind, surprise, as_single


def _on_bits(
    sign: str, left: Scalar, right: Scalar, kind: NumberType, rules: Rules, site: Site
) -> tuple[fmpq, NumberType, str | None]:
    has_integers = rules.integer.is_integer  # JavaScript has none, and makes them for this
    if has_integers and not (left.type.is_integer and right.type.is_integer):
        hint = ": ^ is no power in this language" * (sign == "xor")
        raise InputError(f"{site.quoted} works on the bits of integers only{hint}")
    is_shift = sign in ("<<", ">>")
    kind = INT32 if not has_integers else common_type(left.type, left.type, rules) if is_shift else kind
    one, other = (
        int(wrapped(cut(left.value), kind).p),
        int((cut(right.value) if is_shift else wrapped(cut(right.value), kind)).p),
    )
    if is_shift and not 0 <= other < (kind.bits or MAX_EXPONENT):
        raise UndefinedError(f"{site.quoted} shifts by more than the width of its type")
    exact = fmpq(_OF_BITS[sign](one, other))
    value = wrapped(exact, kind)
    surprise = None
    if sign == "xor" or value != exact:
        cause = "is an exclusive or, and no power" if sign == "xor" else f"does not fit {kind}"
        surprise = f"{site.quoted} {cause}, so the program gets {value}"
    return value, kind if has_integers else rules.integer, surprise


def _limited(value: fmpq, kind: NumberType, saturates: bool) -> fmpq:
    if saturates and kind.bits:
        return max(fmpq(kind.limits[0]), min(value, fmpq(kind.limits[-1])))
    return wrapped(value, kind)


def _as_written(sign: str, left: Scalar, right: Scalar, value: fmpq) -> Number | Term:
    """A tap under a factor stays the number that is printed in its list."""
    if sign not in _AS_WRITTEN or (sign == "xor" and not 0 <= right.value <= 64):
        return Term(Radical(value), fmpq())
    if left.is_tap != right.is_tap and (sign == "*" or (sign == "/" and left.is_tap)):
        tap, factor = (left, right) if left.is_tap else (right, left)
        number = factor.number
        if sign == "/":
            number = factor.term.inverse().as_number(
                f"1/({number.text})" if number.formula else f"1/{number.text}", None
            )
        return times(tap.number, number)
    try:
        return _AS_WRITTEN[sign](left.term, right.term)
    except InputError:
        if left.surprise or right.surprise:  # as written it may have no value, though it has in the program
            return Term(Radical(value), fmpq())
        raise


def negative(scalar: Scalar, rules: Rules, site: Site) -> Scalar:
    kind = common_type(scalar.type, scalar.type, rules)
    written = scalar.written
    written = negated(written) if isinstance(written, Number) else written and -written
    if isinstance(written, Term) and scalar.site:
        # Under a name it is written where the name is defined. Else the sign is a part of its formula.
        is_own = site.node.start <= scalar.site.node.start <= site.node.end and not scalar.is_tap
        written, site = (written, site) if is_own else (negated(scalar.number), scalar.site)
    value = _limited(-scalar.value, kind, rules.integers_win) if kind.is_integer else -scalar.value
    if written is None and value != -scalar.value:
        written = Term(Radical(-scalar.value), fmpq())
    as_single = None if scalar.as_single is None else -scalar.as_single
    own = scalar.site if isinstance(written, Number) or scalar.is_tap else site
    return replace(scalar, value=value, type=kind, written=written, site=own, as_single=as_single)


def square_root(scalar: Scalar, kind: NumberType, site: Site) -> Scalar:
    if scalar.pending:
        raise UndefinedError(f"{scalar.pending[0].name} is not known here")
    exact = root(value_in(scalar, kind))
    value = rounded(exact, kind)
    as_single = None if scalar.as_single is None else rounded(root(scalar.as_single), SINGLE)
    narrowest = narrower(scalar.narrowest, kind.binary if value != exact else None)
    return Scalar(
        value,
        kind,
        scalar.term.sqrt(),
        site,
        narrowest,
        scalar.decimals,
        scalar.surprise,
        as_single=as_single,
    )


def converted(scalar: Scalar, kind: NumberType, rules: Rules, is_explicit: bool) -> Scalar:
    """The number in another type. Only a conversion that the code does not ask for can surprise."""
    if scalar.type == kind:
        return scalar
    if not kind.is_integer:
        value = value_in(scalar, kind)
        narrowest = narrower(scalar.narrowest, kind.binary if value != scalar.value else None)
        if (
            kind.binary
            and scalar.as_single is not None
            and kind.binary is not DOUBLE.binary
            and scalar.narrowest
        ):
            narrowest = kind.binary
        return replace(scalar, value=value, type=kind, narrowest=narrowest, as_single=None)
    whole = ROUNDINGS[rules.to_integer](scalar.value)
    value = _limited(whole, kind, rules.saturates and (rules.integers_win or not scalar.type.is_integer))
    if value == scalar.value:
        return replace(scalar, type=kind, as_single=None)
    is_a_pattern = (
        scalar.number.pattern_bits and kind.bits and abs(whole) < 2**kind.bits and not rules.integers_win
    )
    if (
        not kind.is_signed
        and kind.bits
        and whole == scalar.value
        and -kind.limits.stop <= 2 * whole < 0 < value
    ):
        return replace(
            scalar, value=value, type=kind, written=scalar.number
        )  # it has the bits that are meant
    if is_a_pattern:
        number = replace(parse_literal(str(value)), spot=scalar.number.spot, pattern_bits=kind.bits or 0)
        return replace(scalar, value=value, type=kind, written=number)
    if value == whole and (is_explicit or abs(whole) > 16):
        return replace(made_whole(scalar, whole), type=kind)
    name = scalar.site.quoted if scalar.site else scalar.number.text
    surprise = scalar.surprise or f"{name} does not fit {kind}, so the program gets {value}"
    return replace(scalar, value=value, type=kind, written=scalar.written or scalar.number, surprise=surprise)


def made_whole(scalar: Scalar, value: fmpq) -> Scalar:
    """The whole number that the code makes of it on purpose. That is written nowhere."""
    if scalar.pending:
        raise UndefinedError(f"{scalar.pending[0].name} is not known here")
    if value == scalar.value and _is_plain(scalar):
        return scalar
    written = parse_literal(str(value))
    return replace(scalar, value=value, written=written, narrowest=None, as_single=None, site=None)


def to_places(scalar: Scalar, places: int, rounding: str) -> Scalar:
    """Rounded to so many decimal places."""
    if not places:
        return made_whole(scalar, ROUNDINGS[rounding](scalar.value))
    if abs(places) > 400:
        raise UndefinedError("it is rounded to more than 400 places")
    steps = ROUNDINGS[rounding](scalar.value * power_of_ten(places))
    written = parse_literal(f"{steps}e{-places}")
    if isinstance(scalar.written, Number) and written.value == scalar.written.value:
        return scalar
    return replace(
        made_whole(scalar, written.value * 0), value=rounded(written.value, scalar.type), written=written
    )
