"""The functions of lists that are evaluated: those that make, arrange, join and measure them."""

from collections.abc import Sequence
from dataclasses import replace

from . import arrays
from .arithmetic import (
    UndefinedError,
)
from .given import Given, function, in_type
from .rules import SINGLE
from .values import (
    LONGEST_SIGNAL,
    ZERO,
    Array,
    Routine,
    Scalar,
    Value,
    unknown_from,
    whole_number,
)


@function(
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
        return as_a_list(given)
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


@function("c list tuple aslist of vector seq arraylist svector")
def as_a_list(given: Given) -> Value:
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


@function("zeros empty numeric dblarr fltarr make malloc calloc ones full rep repeated fill")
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
        or not 0 < count <= LONGEST_SIGNAL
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


@function("reverse reversed rev flip fliplr flipud flipdim wrev reversedarray toreversed")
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


@function("transpose t ctranspose permute permutedims")
def _transpose(given: Given) -> Value:
    if len(given.values) == 1:
        return arrays.transposed(given.array)
    order = [each - given.rules.first_index for each in given.wholes(given.values[1:])]
    return arrays.transposed(given.array) if given.array.is_flat else arrays.permuted(given.array, order)


@function("reshape view ravel flatten vec")
def _reshape(given: Given) -> Value:
    shapes = [*given.values[1:], *(given.named[x] for x in ("shape", "dim") if x in given.named)]
    free = [whole_number(-1) if isinstance(each, Array) and not each.items else each for each in shapes]
    sizes = [None if each < 0 else each for each in given.wholes(free)] or [None]
    order = given.named.get("order")
    by_columns = given.rules.is_column_major != (order is not None and getattr(order, "text", "") != "C")
    if given.named.keys() - {"shape", "dim", "order"}:
        raise UndefinedError(f"the options of {given.name!r} are not followed")
    return arrays.reshaped(given.array, sizes, given.rules.is_column_major, by_columns)


@function("matrix")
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


@function(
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
            for row in (
                each.items if isinstance(each, Array) and not each.is_flat and name[0] in "rv" else [each]
            )
        ]
        stacked = arrays.gathered(rows, parts)
        return arrays.transposed(stacked) if name[0] == "c" or (name == "stack" and axis) else stacked
    if name in ("vcat", "vertcat") and rules.has_only_matrices:
        return arrays.below(parts)
    if name in ("hcat", "horzcat") or (axis and not rules.is_column_major) or name == "hstack":
        return arrays.beside(parts)
    return given.listed(parts, True)


@function("len length numel size count n_elements nrow ncol lastindex sizeof")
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
    if not step or (last - first) // step >= LONGEST_SIGNAL:
        raise UndefinedError(f"the range is beyond the limit of {LONGEST_SIGNAL}")
    return Array(tuple(map(whole_number, range(first, last + (1 if step > 0 else -1), step))))


@function("range arange xrange seq_len")
def _range(given: Given) -> Value:
    ends = given.wholes(given.values)
    if not 1 <= len(ends) <= 3 or given.named or (given.name == "range") > (not given.rules.is_column_major):
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    first, stop, step = (0, ends[0], 1) if len(ends) == 1 else (*ends, 1)[:3]
    shift = given.name == "seq_len"
    return counted(first + shift, stop + shift - (1 if step > 0 else -1), step)


@function("eachindex seq_along indices keys enumerate zip")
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


@function("map select sapply lapply vapply arrayfun maptodouble")
def _map(given: Given) -> Value:
    lists = [each for each in given.values if isinstance(each, Array)]
    others = [each for each in given.values if not isinstance(each, Array)]
    if len(lists) != 1 or len(others) > 1:
        raise UndefinedError(f"the function {given.name!r} is not evaluated")
    if not others:  # it names a type
        return in_type(lists[0], given.type, given.rules, given.site, True)
    numbered = enumerate(map(arrays.as_tap, lists[0].items))
    return lists[0].having([given.applied(others[0], [each, whole_number(i)]) for i, each in numbered])


@function("slice subarray")
def _slice(given: Given) -> Value:
    first, last, *_ = [*given.wholes(given.values[1:]), None, None]
    return given.array.having(given.array.items[first:last])


@function("sum fsum norm vecnorm norm2 max min amax maxval mean dot dot_product total reduce accumulate")
def _reduction(given: Given) -> Value:
    """It is one number, which is not worked out. As a factor it is left out."""
    is_scalar = all(not isinstance(x, Array) or x.is_flat for x in given.values) and (
        given.name not in ("max", "min") or len(given.values) == 1
    )
    return unknown_from(
        f"{given.site.quoted} is not evaluated", given.site.node.start, *given.values, is_scalar=is_scalar
    )
