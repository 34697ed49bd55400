"""The functions of single numbers that are evaluated: roots, powers, roundings and conversions."""

from dataclasses import replace

from flint import fmpq

from .....reference.errors import InputError
from .arithmetic import UndefinedError, negative, operate, square_root
from .conversions import converted, made_whole, to_places
from .given import Given, function
from .number_types import ROUNDINGS, common_type
from .rules import DOUBLE, EXACT, EXTENDED, QUADRUPLE, SINGLE, NumberType, integer, weak
from .values import ZERO, Array, Complex, Scalar, Value, whole_number

MAX_WORD = 4096  # bits

_OF_C = ("sqrt", "pow", "fabs", "floor", "ceil", "trunc", "round", "rint", "ldexp")
_TYPE_IN_NAME = {name + letter: kind for name in _OF_C for letter, kind in (("f", SINGLE), ("l", EXTENDED))}
_TYPE_IN_NAME["qsqrt"] = QUADRUPLE


def _with_suffixes(*names: str) -> str:
    return " ".join(f"{name} {name}f {name}l ${name}" for name in names)


def _math_type(given: Given, scalar: Scalar) -> NumberType:
    """The type in which a function of the math library takes this number."""
    rules, own = given.rules, scalar.type
    in_name = None if rules.infers_types else _TYPE_IN_NAME.get(given.name)  # Rust's powf is for any float
    if stated := in_name or rules.math_modules.get(given.module) or given.type or rules.math:
        return stated
    if given.module in rules.array_modules and (own.is_integer or own.is_weak):
        return DOUBLE
    return rules.real if own.is_integer or own == weak(EXACT) else own


def _as_argument(given: Given, scalar: Scalar) -> Scalar:
    """In the type in which a function of the math library takes it."""
    return converted(scalar, _math_type(given, scalar), given.rules, False)


@function(_with_suffixes("sqrt"), "dsqrt qsqrt √")
def _sqrt(given: Given) -> Value:
    if "j" in given.rules.imaginary_units and isinstance(given.first, Scalar) and given.first.value == -1:
        return Complex.of(ZERO, whole_number(1), given.site.node.start)
    return given.each(lambda each: square_root(each, _math_type(given, each), given.site))


@function(_with_suffixes("pow"), "powi power")
def _pow(given: Given) -> Value:
    rules, exponent = given.rules, given.second

    def raised(base: Scalar) -> Scalar:
        if base.type.is_integer and rules.pow_keeps_integers and given.module not in rules.math_modules:
            return operate("**", base, exponent, rules, given.site)
        kind = _math_type(given, base)
        if rules.pow_promotes and given.name == "pow":
            kind = common_type(kind, DOUBLE if exponent.type.is_integer else exponent.type, rules)
        power = exponent if exponent.type.is_integer else converted(exponent, kind, rules, False)
        return operate("**", converted(base, kind, rules, False), power, rules, given.site)

    return given.each(raised)


@function("recip inv")
def _reciprocal(given: Given) -> Value:
    if isinstance(given.first, Array):
        raise UndefinedError("the inverse of a matrix is not evaluated")
    one = converted(whole_number(1), weak(given.rules.real), given.rules, True)
    return given.each(lambda each: operate("/", one, each, given.rules, given.site))


@function(_with_suffixes("ldexp"), "scalbn")
def _ldexp(given: Given) -> Value:
    rules, site = given.rules, given.site
    power = operate("**", replace(whole_number(2), type=weak(EXACT)), given.second, rules, site)
    return given.each(lambda each: operate("*", _as_argument(given, each), power, rules, site))


@function(_with_suffixes("fabs"), "abs dabs")
def _abs(given: Given) -> Value:
    def size(scalar: Scalar) -> Scalar:
        scalar = _as_argument(given, scalar) if given.name.startswith("fabs") else scalar
        return negative(scalar, given.rules, given.site) if scalar.value < 0 else scalar

    return given.each(size)


@function("negative neg")
def _negative(given: Given) -> Value:
    return given.each(lambda each: negative(each, given.rules, given.site))


_OPERATORS = {"multiply": "*", "mul": "*", "divide": "/", "true_divide": "/", "modulo": "mod", "rem": "%"}


@function("mod", *_OPERATORS)
def _operator(given: Given) -> Value:
    sign, other = _OPERATORS.get(given.name, given.rules.mod), given.second
    is_tap = isinstance(given.first, Array)
    return given.each(lambda x: operate(sign, replace(x, is_tap=is_tap), other, given.rules, given.site))


@function("fraction rational ratio")
def _fraction(given: Given) -> Value:
    if len(given.values) == 1:
        return given.cast(given.first, weak(EXACT))
    below = given.second
    return given.each(lambda each: operate("ratio", each, below, given.rules, given.site))


# None stands for the rounding of the language.
_ROUNDINGS = {
    name: rounding
    for names, rounding in (
        (_with_suffixes("floor"), "floor"),
        (_with_suffixes("ceil") + " ceiling", "ceil"),
        (_with_suffixes("trunc") + " truncate aint fix $rtoi", "cut"),
        (_with_suffixes("rint") + " lrint", "even"),
        (_with_suffixes("round") + " lround llround lroundf nint anint around", None),
        ("roundtoint", "up"),
    )
    for name in names.split()
}


@function(*_ROUNDINGS)
def _round(given: Given) -> Value:
    rules = given.rules
    places = 0 if rules.has_kinds else given.option(1, "digits", "ndigits", "decimals") or 0
    is_of_arrays = given.module in rules.array_modules or (
        rules.array_modules and isinstance(given.first, Array)
    )
    whole = None if places or is_of_arrays else rules.integer_roundings.get(given.name)

    def round_one(scalar: Scalar) -> Scalar:
        is_exact = rules.rounds_exactly and not is_of_arrays
        if not (scalar.type.is_integer and rules.rounding_keeps_integers) and not given.type:
            scalar = _as_argument(given, scalar)
        return to_places(scalar, places, _ROUNDINGS[given.name] or rules.rounding, is_exact)

    return given.cast(given.each(round_one), given.type or whole)


@function("to_signed to_unsigned conv_signed conv_std_logic_vector resize")
def _to_bits(given: Given) -> Value:
    if given.name == "resize" and not given.rules.has_bit_vectors:
        raise given.refusal()
    bits = given.values[1].whole if len(given.values) == 2 and isinstance(given.values[1], Scalar) else None
    is_signed = given.name != "to_unsigned"
    return given.cast(given.first, integer(bits if bits and 0 < bits <= MAX_WORD else None, is_signed))


@function("to_sfixed to_ufixed")
def _to_fixed(given: Given) -> Value:
    """The integer that holds its bits."""
    left, right = given.option(1), given.option(2)
    if left is None or right is None or not -MAX_WORD < right <= left < MAX_WORD:
        raise UndefinedError(f"the arguments of {given.name!r} are not known")
    unit, kind = fmpq(2) ** right, integer(left - right + 1, given.name == "to_sfixed")
    return given.cast(given.each(lambda each: made_whole(each, ROUNDINGS["even"](each.value / unit))), kind)


@function("kind")
def _kind(given: Given) -> Value:
    if not isinstance(scalar := given.first, Scalar):
        raise given.refusal()
    return whole_number(10 if scalar.type == EXTENDED else scalar.type.size)


@function("selected_real_kind selected_int_kind")
def _selected_kind(given: Given) -> Value:
    steps = {2: 1, 4: 2, 9: 4, 18: 8} if "int" in given.name else {6: 4, 15: 8, 18: 10, 33: 16}
    digits = given.option(0, "p") or (given.option(0, "r") if "int" in given.name else 0) or 0
    kind = next((kind for most, kind in steps.items() if digits <= most), 16)
    has_a_wide_range = "real" in given.name and (given.option(1, "r") or 0) > 37
    return whole_number(max(kind, 8) if has_a_wide_range else kind)


@function("=")
def _chain(given: Given) -> Value:
    """The last member of an equation such as (1 + sqrt(3))/4 = 0.683, if all agree to their digits."""
    members = [each for each in given.values if isinstance(each, Scalar)]
    if len(members) < len(given.values):
        return given.values[-1]
    last = members[-1]
    if any(
        abs(x.value - last.value) > x.term.slack + last.term.slack + abs(x.value) / 10**50 for x in members
    ):
        raise InputError("its sides are not equal: correct one")
    return last
