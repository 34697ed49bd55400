"""The functions of single numbers that are evaluated: roots, powers, roundings and conversions."""

from dataclasses import replace

from flint import fmpq

from .....reference.errors import InputError
from .arithmetic import (
    ROUNDINGS,
    UndefinedError,
    common_type,
    converted,
    made_whole,
    negative,
    operate,
    square_root,
    to_places,
)
from .given import Given, function, in_type
from .rules import DOUBLE, EXACT, EXTENDED, QUADRUPLE, SINGLE, NumberType, integer
from .values import (
    Array,
    Scalar,
    Value,
    whole_number,
)

_SUFFIXES = {"sqrtf": SINGLE, "powf": SINGLE, "sqrtl": EXTENDED, "powl": EXTENDED, "qsqrt": QUADRUPLE}
_MODULES = {"mathf": SINGLE, **dict.fromkeys(("mp", "mpmath", "sympy", "sp"), EXACT)}


def _math_type(given: Given, scalar: Scalar) -> NumberType:
    """The type in which a function of the math library takes this number."""
    rules, own = given.rules, scalar.type
    if given.name in _SUFFIXES and not rules.infers_types:
        return _SUFFIXES[given.name]
    if stated := _MODULES.get(given.module) or given.type or rules.math:
        return stated
    is_open = own.is_integer or (own.binary is None and own.is_weak)
    if rules.has_plain_lists:  # Python's math gives a float of its own, and numpy one of numpy's
        return (
            DOUBLE
            if given.module in ("np", "numpy") and (is_open or own.is_weak)
            else rules.real
            if is_open or given.module == "math"
            else own
        )
    return rules.real if is_open else own


@function("sqrt sqrtf sqrtl dsqrt qsqrt √")
def _sqrt(given: Given) -> Value:
    return given.each(lambda each: square_root(each, _math_type(given, each), given.site))


@function("pow powf powl powi power")
def _pow(given: Given) -> Value:
    if len(given.values) != 2 or not isinstance(exponent := given.values[1], Scalar):
        raise UndefinedError("the exponent is not known")
    rules = given.rules

    def raised(base: Scalar) -> Scalar:
        keeps_integers = base.type.is_integer and rules.pow_keeps_integers and given.module != "math"
        kind = base.type if keeps_integers else _math_type(given, base)
        if (
            rules.least_bits and rules.math is None and given.name == "pow"
        ):  # C++ has an overload for each type
            kind = common_type(kind, DOUBLE if exponent.type.is_integer else exponent.type, rules)
        power = (
            exponent if keeps_integers or exponent.type.is_integer else converted(exponent, kind, rules, True)
        )
        return operate("**", converted(base, kind, rules, True), power, rules, given.site)

    return given.each(raised)


@function("recip inv reciprocal")
def _reciprocal(given: Given) -> Value:
    if not given.values or not isinstance(given.values[0], Scalar):
        raise UndefinedError("the inverse of a matrix is not evaluated")
    one = converted(whole_number(1), given.rules.real, given.rules, True)
    return given.each(
        lambda each: operate(
            "/", replace(one, type=replace(one.type, is_weak=True)), each, given.rules, given.site
        )
    )


@function("ldexp scalbn")
def _ldexp(given: Given) -> Value:
    power = operate(
        "**",
        replace(whole_number(2), type=DOUBLE),
        whole_number(given.option(1) or 0),
        given.rules,
        given.site,
    )
    return given.each(lambda each: operate("*", each, power, given.rules, given.site))


@function("abs fabs fabsf dabs")
def _abs(given: Given) -> Value:
    return given.each(lambda each: negative(each, given.rules, given.site) if each.value < 0 else each)


@function("negative neg")
def _negative(given: Given) -> Value:
    return given.each(lambda each: negative(each, given.rules, given.site))


_OPERATORS = {"multiply": "*", "mul": "*", "divide": "/", "true_divide": "/", "mod": "mod", "rem": "%"}


@function(" ".join(_OPERATORS))
def _operator(given: Given) -> Value:
    if len(given.values) != 2 or not isinstance(other := given.values[1], Scalar) or given.named:
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    return given.each(
        lambda each: operate(
            _OPERATORS[given.name],
            replace(each, is_tap=isinstance(given.values[0], Array)),
            other,
            given.rules,
            given.site,
        )
    )


@function("fraction rational ratio")
def _fraction(given: Given) -> Value:
    if len(given.values) != 2 or not isinstance(below := given.values[1], Scalar):
        return in_type(
            given.each(lambda each: each), replace(EXACT, is_weak=True), given.rules, given.site, True
        )
    return given.each(lambda each: operate("ratio", each, below, given.rules, given.site))


_ROUNDINGS = {
    "floor": "floor",
    "ceil": "ceil",
    "ceiling": "ceil",
    "trunc": "cut",
    "truncate": "cut",
    "rint": "even",
    "lrint": "even",
    "$rtoi": "cut",
}


@function("round roundf lround llround lroundf nint anint around roundtoint " + " ".join(_ROUNDINGS))
def _round(given: Given) -> Value:
    rules = given.rules
    places = 0 if given.name == "nint" else given.option(1, "digits", "ndigits", "decimals") or 0
    value = given.each(lambda each: to_places(each, places, _ROUNDINGS.get(given.name, rules.rounding)))
    is_whole = given.name in ("lround", "llround", "lroundf", "nint", "lrint", "roundtoint") or (
        given.name == "round" and rules.round_gives_integer and not places and isinstance(value, Scalar)
    )
    return in_type(value, given.type or (rules.integer if is_whole else None), rules, given.site, True)


@function("to_signed to_unsigned conv_signed conv_std_logic_vector resize")
def _to_bits(given: Given) -> Value:
    if given.rules.is_code and not given.rules.has_roms:
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    bits = given.values[1].whole if len(given.values) == 2 and isinstance(given.values[1], Scalar) else None
    kind = integer(bits if bits and 0 < bits <= 4096 else None, given.name != "to_unsigned")
    return in_type(given.each(lambda each: each), kind, given.rules, given.site, True)


@function("to_sfixed to_ufixed")
def _to_fixed(given: Given) -> Value:
    """The integer that holds its bits."""
    left, right = given.option(1), given.option(2)
    if left is None or right is None or not 0 <= left - right < 4096:
        raise UndefinedError(f"the arguments of {given.name!r} are not known")
    unit, kind = fmpq(2) ** right, integer(left - right + 1, given.name == "to_sfixed")
    words = given.each(lambda each: made_whole(each, ROUNDINGS["even"](each.value / unit)))
    return in_type(words, kind, given.rules, given.site, True)


@function("kind selected_real_kind selected_int_kind")
def _kind(given: Given) -> Value:
    if given.name == "kind" and given.values and isinstance(scalar := given.values[0], Scalar):
        return whole_number(
            {24: 4, 53: 8, 64: 10, 113: 16}[scalar.type.binary.bits]
            if scalar.type.binary
            else (scalar.type.bits or 32) // 8
        )
    steps = {2: 1, 4: 2, 9: 4, 18: 8} if "int" in given.name else {6: 4, 15: 8, 18: 10, 33: 16}
    digits = given.option(0, "p", "r") or 0
    return whole_number(next((kind for most, kind in steps.items() if digits <= most), 16))


@function("=")
def _chain(given: Given) -> Value:
    """The last member of an equation such as (1 + sqrt(3))/4 = 0.683, if all agree to their digits."""
    members = [each for each in given.values if isinstance(each, Scalar)]
    if len(members) < len(given.values):
        return given.values[-1]
    if any(
        abs(x.value - members[-1].value) > x.term.slack + members[-1].term.slack + abs(x.value) / 10**50
        for x in members
    ):
        raise InputError("its sides are not equal: correct one")
    return members[-1]
