"""The functions that are evaluated, by their names in lower case and without their modules."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from .....reference.errors import InputError
from ....model.program import Length
from ....model.table import MAX_ARRAY_TAPS
from . import arrays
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
from .rules import DOUBLE, EXACT, EXTENDED, QUADRUPLE, SINGLE, NumberType, Rules, integer
from .values import ZERO, Array, Routine, Scalar, Site, Unknown, Value, unknown_from, whole_number


@dataclass
class Given:
    """The arguments of a call. The first is the receiver, if the function is a method."""

    name: str
    values: Sequence[Value]
    named: Mapping[str, Value]
    site: Site
    rules: Rules
    type: NumberType | None  # that an argument names, or the call's path as in f32::sqrt
    length: Length | None  # if the only size is a plain number
    module: str
    listed: Callable[[Sequence[Value], bool], Array]  # makes a list that is written here, joining or not
    applied: Callable[[Value, Sequence[Value]], Value]  # calls a function that is given

    @property
    def array(self) -> Array:
        if not self.values or not isinstance(self.values[0], Array):
            raise UndefinedError(f"the function {self.name!r} is not evaluated")
        return self.values[0]

    def wholes(self, values: Sequence[Value]) -> list[int]:
        leaves = [leaf for each in values for leaf in (each.leaves() if isinstance(each, Array) else [each])]
        found = [each.whole for each in leaves if isinstance(each, Scalar) and each.whole is not None]
        if len(found) < len(leaves):
            raise UndefinedError(f"the arguments of {self.name!r} are not known")
        return found

    def option(self, place: int, *names: str) -> int | None:
        """A whole number that is given by its name or its place."""
        given = [self.named[each] for each in names if each in self.named] or self.values[place : place + 1]
        return next(iter(self.wholes(given)), None)

    def each(self, change: Callable[[Scalar], Scalar]) -> Value:
        """The first argument, with each of its numbers changed."""
        if not self.values or not isinstance(self.values[0], (Array, Scalar)):
            raise UndefinedError(f"the function {self.name!r} is not evaluated")
        return arrays.mapped(self.values[0], lambda each: guarded(change, each, self.site))


def guarded(change: Callable[[Scalar], Scalar], value: Value, site: Site) -> Value:
    """The changed number, or why there is none."""
    try:
        return change(value) if isinstance(value, Scalar) and value is not ZERO else value
    except InputError as error:
        return failure(error, site, value)


def failure(error: InputError, site: Site, *operands: Value) -> Unknown:
    cause = str(error) if str(error).startswith(site.quoted) else f"{site.quoted}: {error}"
    result = unknown_from(cause, site.node.start, *operands)
    return result if isinstance(error, UndefinedError) else replace(result, cause=cause, is_fatal=True)


def in_type(value: Value, kind: NumberType | None, rules: Rules, site: Site, is_explicit: bool) -> Value:
    """With every number in this type."""
    if kind is None or (isinstance(value, Array) and value.element == kind and not value.is_new):
        return value
    changed = arrays.mapped(
        value, lambda x: guarded(lambda y: converted(y, kind, rules, is_explicit), x, site)
    )
    return replace(changed, element=kind) if isinstance(changed, Array) else changed


Function = Callable[[Given], Value]
FUNCTIONS: dict[str, Function] = {}


def _named(names: str) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        FUNCTIONS.update(dict.fromkeys(names.split(), function))
        return function

    return register


def function_called(name: str) -> Function | None:
    return FUNCTIONS.get(name) or (
        _list if re.fullmatch(r"\w*(?:array|list)of|[sm]?vec(?:tor)?[2-9x]?[df]?", name) else None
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


@_named("sqrt sqrtf sqrtl dsqrt qsqrt √")
def _sqrt(given: Given) -> Value:
    return given.each(lambda each: square_root(each, _math_type(given, each), given.site))


@_named("pow powf powl powi power")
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


@_named("recip inv reciprocal")
def _reciprocal(given: Given) -> Value:
    if not given.values or not isinstance(given.values[0], Scalar):
        raise UndefinedError("the inverse of a matrix is not evaluated")
    one = converted(whole_number(1), given.rules.real, given.rules, True)
    return given.each(
        lambda each: operate(
            "/", replace(one, type=replace(one.type, is_weak=True)), each, given.rules, given.site
        )
    )


@_named("ldexp scalbn")
def _ldexp(given: Given) -> Value:
    power = operate(
        "**",
        replace(whole_number(2), type=DOUBLE),
        whole_number(given.option(1) or 0),
        given.rules,
        given.site,
    )
    return given.each(lambda each: operate("*", each, power, given.rules, given.site))


@_named("abs fabs fabsf dabs")
def _abs(given: Given) -> Value:
    return given.each(lambda each: negative(each, given.rules, given.site) if each.value < 0 else each)


@_named("negative neg")
def _negative(given: Given) -> Value:
    return given.each(lambda each: negative(each, given.rules, given.site))


_OPERATORS = {"multiply": "*", "mul": "*", "divide": "/", "true_divide": "/", "mod": "mod", "rem": "%"}


@_named(" ".join(_OPERATORS))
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


@_named("fraction rational ratio")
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


@_named("round roundf lround llround lroundf nint anint around roundtoint " + " ".join(_ROUNDINGS))
def _round(given: Given) -> Value:
    rules = given.rules
    places = 0 if given.name == "nint" else given.option(1, "digits", "ndigits", "decimals") or 0
    value = given.each(lambda each: to_places(each, places, _ROUNDINGS.get(given.name, rules.rounding)))
    is_whole = given.name in ("lround", "llround", "lroundf", "nint", "lrint", "roundtoint") or (
        given.name == "round" and rules.round_gives_integer and not places and isinstance(value, Scalar)
    )
    return in_type(value, given.type or (rules.integer if is_whole else None), rules, given.site, True)


@_named("to_signed to_unsigned conv_signed conv_std_logic_vector resize")
def _to_bits(given: Given) -> Value:
    if not given.rules.has_roms:
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    bits = given.values[1].whole if len(given.values) == 2 and isinstance(given.values[1], Scalar) else None
    kind = integer(bits if bits and 0 < bits <= 4096 else None, given.name != "to_unsigned")
    return in_type(given.each(lambda each: each), kind, given.rules, given.site, True)


@_named("to_sfixed to_ufixed")
def _to_fixed(given: Given) -> Value:
    """The integer that holds its bits."""
    left, right = given.option(1), given.option(2)
    if left is None or right is None or not 0 <= left - right < 4096:
        raise UndefinedError(f"the arguments of {given.name!r} are not known")
    unit, kind = fmpq(2) ** right, integer(left - right + 1, given.name == "to_sfixed")
    words = given.each(lambda each: made_whole(each, ROUNDINGS["even"](each.value / unit)))
    return in_type(words, kind, given.rules, given.site, True)


@_named("kind selected_real_kind selected_int_kind")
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


@_named(
    "array asarray asanyarray ascontiguousarray asfarray tensor as_tensor from_numpy constant convert_to_tensor "
    "variable parameter astype type to cast copy deepcopy clone cloned copied detach contiguous cpu cuda numpy "
    "to_vec to_owned into into_iter iter collect unwrap expect some from from_vec from_slice from_f64 from_f32 "
    "as_slice into_boxed_slice tolist toarray totypedarray asarray stream boxed freeze unmodifiablelist squeeze "
    "unsqueeze expand_dims atleast_1d atleast_2d as.numeric as.vector as.matrix unname gpuarray convert conj real "
    "split strip str2num str2double fromstring loadtxt stringio strsplit unlist std_logic_vector signed unsigned "
    "to_integer $signed $unsigned valueof"
)
def _same(given: Given) -> Value:
    """These change at most the type."""
    if given.name == "array" and len(given.values) > 1 and all(isinstance(x, Scalar) for x in given.values):
        return _list(given)
    if any(isinstance(each, Routine) for each in given.values):
        return _map(given)
    value = given.each(lambda each: each)
    if (
        given.name in ("array", "as.matrix")
        and given.rules.is_column_major
        and (len(given.values) > 1 or "dim" in given.named)
    ):
        return _reshape(given)
    if isinstance(value, Array) and given.name not in ("copy", "deepcopy", "split"):
        value = replace(value, is_plain=given.name == "tolist")
    if isinstance(value, Array) and given.name == "asarray" and not given.type and not given.array.is_plain:
        return given.array
    is_torch = given.name in ("tensor", "as_tensor") or (given.module == "tf" and given.name != "cast")
    is_default = (
        is_torch and "dtype" not in given.named and given.array.is_plain
        if isinstance(value, Array)
        else False
    )
    has_floats = isinstance(value, Array) and any(
        isinstance(x, Scalar) and x.type.binary for x in value.leaves()
    )
    kind = SINGLE if is_default and has_floats and given.rules.is_code and not given.type else given.type
    return in_type(value, kind, given.rules, given.site, True)


@_named("c list tuple aslist of vector seq arraylist svector")
def _list(given: Given) -> Value:
    values, rules = given.values, given.rules
    if given.name == "seq" and rules.is_column_major:
        raise UndefinedError("the function 'seq' is not evaluated")
    if (
        len(values) == 1
        and isinstance(values[0], Array)
        and not (given.name == "list" and rules.is_column_major)
    ):
        return in_type(
            replace(values[0].having(values[0].items), is_plain=rules.has_plain_lists),
            given.type,
            rules,
            given.site,
            False,
        )
    if (
        given.name.startswith("vec")
        and 0 < len(values) <= 2
        and not any(isinstance(x, Scalar) and x.type.binary and x.value for x in values[:1])
    ):
        return (
            _blank(replace(given, values=values[:1]))
            if values[1:] in ([], ()) or not getattr(values[1], "value", 1)
            else unknown_from("", 0)
        )
    if given.named and given.name == "c":
        values = [*values, *given.named.values()]
    kind = given.type or given.rules.types.get(given.name.removesuffix("arrayof").title())
    return in_type(given.listed(values, given.name == "c"), kind, rules, given.site, False)


@_named("zeros empty numeric dblarr fltarr make malloc calloc ones full rep repeated fill")
def _blank(given: Given) -> Value:
    """An array that is yet to be filled, or one number many times."""
    values, name, rules = list(given.values), given.name, given.rules
    filler: Value = whole_number(1) if name == "ones" else ZERO
    if name in ("rep", "repeated", "fill", "full") and len(values) == 2:
        filler = values.pop(name == "full")
        filler = ZERO if isinstance(filler, Scalar) and not filler.value else filler
    kind = given.type or (
        SINGLE if name == "fltarr" else rules.real if rules.is_vectorised and name != "rep" else None
    )
    if name in ("malloc", "calloc") or (
        filler is ZERO and not all(isinstance(x, (Scalar, Array)) for x in values)
    ):
        return Array((), element=kind)
    sizes = given.wholes(values)
    sizes *= 2 if len(sizes) == 1 and rules.has_only_matrices else 1  # MATLAB makes a square
    count = 1
    for size in sizes:
        count *= size
    if (
        not sizes
        or not 0 < count <= MAX_ARRAY_TAPS
        or not isinstance(filler, Scalar)
        or given.named.keys() - {"dtype", "device"}
    ):
        if filler is ZERO:
            return Array((), element=kind)
        raise UndefinedError(f"the function {name!r} is not evaluated")
    flat = Array((filler,) * count, element=kind)
    if filler.decimals or (name == "repeated" and filler is not ZERO):
        flat = given.listed(flat.items, False)
    blank = arrays.reshaped(flat, sizes, rules.is_column_major)
    # Where an array grows by itself, its first length is no limit.
    return replace(
        blank,
        length=given.length if blank.is_flat else None,
        is_column=blank.is_column and rules.indexes_by_call,
    )


@_named("reverse reversed rev flip fliplr flipud flipdim wrev reversedarray toreversed")
def _reverse(given: Given) -> Value:
    array, rules = given.array, given.rules
    axis = {"fliplr": 1, "flipud": 0}.get(given.name)
    if (stated := given.option(1, "axis", "dims", "dim")) is not None:
        axis = stated % arrays.depth(array) if stated < 0 else stated - rules.first_index
    if array.is_flat:
        is_across = rules.has_only_matrices and axis is not None and axis == array.is_column
        return array.having(array.items) if is_across else arrays.flipped(array)
    if axis is None and given.name == "flip" and not rules.is_column_major:
        return arrays.flipped(arrays.flipped(array), 1)
    return arrays.flipped(array, axis or 0)


@_named("transpose t ctranspose permute permutedims")
def _transpose(given: Given) -> Value:
    if len(given.values) == 1:
        return arrays.transposed(given.array)
    order = [each - given.rules.first_index for each in given.wholes(given.values[1:])]
    return arrays.transposed(given.array) if given.array.is_flat else arrays.permuted(given.array, order)


@_named("reshape view ravel flatten vec")
def _reshape(given: Given) -> Value:
    shapes = [*given.values[1:], *(given.named[x] for x in ("shape", "dim") if x in given.named)]
    free = [whole_number(-1) if isinstance(each, Array) and not each.items else each for each in shapes]
    sizes = [None if each < 0 else each for each in given.wholes(free)] or [None]
    order = given.named.get("order")
    by_columns = given.rules.is_column_major != (order is not None and getattr(order, "text", "") != "C")
    if given.named.keys() - {"shape", "dim", "order"}:
        raise UndefinedError(f"the options of {given.name!r} are not followed")
    return arrays.reshaped(given.array, sizes, given.rules.is_column_major, by_columns)


@_named("matrix")
def _matrix(given: Given) -> Value:
    if not given.rules.is_column_major and given.rules.is_code:
        return _same(given)
    sizes = [given.option(1, "nrow", "nr"), given.option(2 - ("nrow" in given.named), "ncol", "nc")]
    if given.values and isinstance(given.values[0], Scalar):
        return _blank(
            replace(
                given,
                name="rep",
                values=[given.values[0], Array(tuple(whole_number(x or 1) for x in sizes))],
                named={},
            )
        )
    by_rows = given.option(3, "byrow")
    return arrays.reshaped(given.array, sizes if any(sizes) else [None, 1], True, not by_rows)


@_named(
    "concatenate concat hstack hcat horzcat vstack vcat vertcat rbind cbind stack column_stack cat append r_"
)
def _join(given: Given) -> Value:
    parts, name, rules = list(given.values), given.name, given.rules
    axis = given.option(len(parts), "axis", "dim", "dims")
    if name == "cat" and rules.indexes_by_call and parts:
        axis = given.wholes([parts.pop(0)])[0]
    elif (
        len(parts) in (1, 2)
        and isinstance(parts[0], Array)
        and not parts[0].is_flat
        and not rules.is_column_major
    ):
        axis, parts = given.option(1, "axis", "dim"), list(parts[0].items)
    if not all(isinstance(each, (Array, Scalar)) for each in parts) or (name == "append" and given.named):
        raise UndefinedError(f"a part of what {name!r} joins is not known")
    if name == "cat" and rules.is_column_major:
        if axis == 3:
            return replace(arrays.permuted(arrays.gathered(parts, parts), (1, 2, 0)), is_paged=True)
        name = "vcat" if axis == 1 else "hcat"
    if name in ("rbind", "vstack", "stack", "cbind", "column_stack"):
        rows = [
            row
            for each in parts
            for row in (each.items if arrays.depth(each) > 1 and name[0] in "rv" else [each])
        ]
        stacked = arrays.gathered(rows, parts)
        return arrays.transposed(stacked) if name[0] == "c" or (name == "stack" and axis) else stacked
    if name in ("vcat", "vertcat") and rules.has_only_matrices:
        return arrays.below(parts)
    if name in ("hcat", "horzcat") or (axis and not rules.is_column_major) or name == "hstack":
        return arrays.beside(parts)
    return given.listed(parts, True)


@_named("len length numel size count n_elements nrow ncol lastindex sizeof")
def _length(given: Given) -> Value:
    name = given.name
    if name == "sizeof":
        kind = (
            given.type
            or next((x.type for x in _leaves(given.values) if x is not ZERO), None)
            or given.array.element
        )
        width = (kind.bits or (kind.binary and 2 ** kind.binary.bits.bit_length()) or 64) if kind else 64
        return whole_number(width // 8 * max(len(_leaves(given.values)), 1))
    if not given.rules.is_column_major:
        return whole_number(
            len(given.array.items)
            if name != "size" or not given.rules.has_plain_lists
            else len(_leaves(given.values))
        )
    sizes = (
        arrays.matrix_shape(given.array) if given.rules.has_only_matrices else [*arrays.shape(given.array), 1]
    )
    axis = {"nrow": 1, "ncol": 2}.get(name) or given.option(1, "dim")
    if axis and axis <= len(sizes):
        return whole_number(sizes[axis - 1])
    if name == "size" and given.rules.has_only_matrices:
        return Array(tuple(map(whole_number, sizes)))
    return whole_number(
        max(sizes) if name == "length" and given.rules.has_only_matrices else len(list(given.array.leaves()))
    )


def _leaves(values: Sequence[Value]) -> list[Scalar]:
    return [
        x
        for each in values
        for x in (each.leaves() if isinstance(each, Array) else [each])
        if isinstance(x, Scalar)
    ]


def counted(first: int, last: int, step: int) -> Array:
    """The whole numbers from the first up to the last."""
    if not step or (last - first) // step >= MAX_ARRAY_TAPS:
        raise UndefinedError(f"the range is beyond the limit of {MAX_ARRAY_TAPS}")
    return Array(tuple(map(whole_number, range(first, last + (1 if step > 0 else -1), step))))


@_named("range arange xrange seq_len")
def _range(given: Given) -> Value:
    ends = given.wholes(given.values)
    if not 1 <= len(ends) <= 3 or given.named or (given.name == "range") > (not given.rules.is_column_major):
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    first, stop, step = (0, ends[0], 1) if len(ends) == 1 else (*ends, 1)[:3]
    shift = given.name == "seq_len"
    return counted(first + shift, stop + shift - (1 if step > 0 else -1), step)


@_named("eachindex seq_along indices keys enumerate zip")
def _pairs(given: Given) -> Value:
    first, items = given.rules.first_index, given.array.items
    lists = [counted(first, first + len(items) - 1, 1), given.array]
    if given.name == "zip":
        lists = [replace(given, values=[each]).array for each in given.values]
    elif given.name != "enumerate":
        return lists[0]
    rows = zip(
        *(map(arrays.as_tap, each.items) if each.sources else each.items for each in lists), strict=False
    )
    return arrays.gathered([Array(row) for row in rows], lists)


@_named("map select sapply lapply vapply arrayfun maptodouble")
def _map(given: Given) -> Value:
    lists = [each for each in given.values if isinstance(each, Array)]
    others = [each for each in given.values if not isinstance(each, Array)]
    if len(lists) != 1 or len(others) > 1:
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    if not others:  # it names a type
        return in_type(lists[0], given.type, given.rules, given.site, True)
    numbered = enumerate(map(arrays.as_tap, lists[0].items))
    return lists[0].having([given.applied(others[0], [each, whole_number(i)]) for i, each in numbered])


@_named("slice subarray")
def _slice(given: Given) -> Value:
    first, last, *_ = [*given.wholes(given.values[1:]), None, None]
    return given.array.having(given.array.items[first:last])


@_named("sum fsum norm vecnorm norm2 max min amax maxval mean dot dot_product total reduce accumulate")
def _reduction(given: Given) -> Value:
    """It is one number, which is not worked out. As a factor it is left out."""
    is_scalar = all(not isinstance(x, Array) or x.is_flat for x in given.values) and (
        given.name not in ("max", "min") or len(given.values) == 1
    )
    return unknown_from(
        f"{given.site.quoted} is not evaluated", given.site.node.start, *given.values, is_scalar=is_scalar
    )


@_named("=")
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
