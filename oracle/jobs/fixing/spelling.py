"""A new tap, written the way the old one was."""

import re
from collections.abc import Callable, Iterator, Sequence

from flint import fmpq

from ....reference.algebra.rounding import DOUBLE, SINGLE, floor_log
from ....reference.errors import InputError
from ...model.decimals import power_of_ten
from ...model.table import Number
from ...readers.formulas import read_expression
from ...readers.literals import BASED, MINUS, base_of, parse_literal
from .steps import DOUBLE_DIGITS, FORMULA_DIGITS, plain_text

# Integers up to here are tried under a square root, where no equation gives the right one.
MOST_TRIED = 40
LONGEST_FORMULA = 200

_Evaluate = Callable[[str], fmpq | None]

_DASHES = "-" + "".join(map(chr, MINUS))
_SEPARATOR = r"(?:[_' \u2009\u202f\xa0~]|\\[,;])"
# Between the sign and the digits LaTeX may close a formula or a brace.
_DECIMAL = re.compile(
    rf"(?P<before>\{{?)(?P<sign>[{_DASHES}]{{1,2}}|\+|)(?P<between>[\s$}}]*)(?=[.,&]?[0-9])(?P<whole>[0-9]*)"
    rf"(?:(?P<point>[.,]|\{{,\}}|[ $]*&[ $]*\.?)(?P<decimals>[0-9]*(?:(?P<separator>{_SEPARATOR})[0-9]+)*?))?"
    rf"(?:(?P<marker>[edq]|f(?!32|64)|[\s$]*(?:[\u00d7x*·]|\\times|\\cdot)\s*10\^?[{{(]?)"
    rf"(?P<power_sign>[{_DASHES}+]?)(?P<power>[0-9]+)(?P<closing>[}})]?))?"
    r"(?P<suffix>[a-z]{0,3}|_?[fiu][0-9]{1,3}|_(?:4|8|10|16)|_[a-z]\w*)",
    re.IGNORECASE,
)
_HEX_FLOAT = re.compile(r"[+-]?0x[0-9a-f.]*p[+-]?[0-9]+([fld]?)", re.IGNORECASE)


def spelled(new: Number, old: Number, written: str, siblings: Sequence[str]) -> str:
    """`written` is the text at the old tap's spot, and `siblings` are the texts of the other taps."""
    scale = old.spot.scale if old.spot else fmpq(1)
    value = new.value / scale
    if found := BASED.fullmatch(written):
        return _in_base(int((2 * value + 1).floor() // 2), found, old.pattern_bits)
    if found := _HEX_FLOAT.fullmatch(written):
        nearest = (SINGLE if found[1] in ("f", "F") else DOUBLE).nearest(value)
        text = re.sub(r"\.?0*p", "p", float(nearest).hex()) if nearest else "0x0p+0"
        return (text.upper() if "X" in written else text) + found[1]
    own = _DECIMAL.fullmatch(written)
    slack = old.formula.slack / abs(scale) if old.formula else fmpq()
    if (
        own is None
        and value
        and (formula := _mended(written, value, slack, old.program.value_of if old.program else _value_of))
    ):
        return formula
    if new.fraction and abs(scale) == 1:
        text = new.text if scale == 1 else str(value)
        return (
            re.sub(r"(-?)(.*)/(.*)", r"\1\\frac{\2}{\3}", text)
            if "\\frac" in written
            else _as_ratio(text, next((each for each in (written, *siblings) if "/" in each), written))
        )
    if abs(scale) == 1 and new.place is not None and not (old.formula and new.digits > FORMULA_DIGITS - 5):
        place = min(
            new.place, -len(new.text.partition("e")[0].partition(".")[2]) if "e" not in new.text else 0
        )
    elif new.fraction and value.q == 1:  # a numerator over a common denominator
        place = 0
    elif own and own["decimals"] and old.formula and old.formula.slack:
        place = floor_log(old.formula.slack / abs(scale), 10)
        place = max(place, floor_log(value, 10) - DOUBLE_DIGITS) if value else 0
    else:
        place = floor_log(value, 10) + 1 - DOUBLE_DIGITS if value else 0
    models = [model for each in siblings if (model := _DECIMAL.fullmatch(each)) and model["decimals"]]
    model = own if own and (old.value or not value) else next(iter(models), own or _DECIMAL.fullmatch("0"))
    assert model
    minus = next((each["sign"] for each in (model, *models) if each["sign"] not in ("", "+")), "-")
    return _like(model, value, place, minus)


def _like(model: re.Match[str], value: fmpq, place: int, minus: str) -> str:
    decimals = re.sub(r"[^0-9]", "", model["decimals"] or "")
    mantissa = parse_literal(f"0{model['whole']}.{decimals}").value
    power, exponent = 0, ""
    if model["marker"]:
        # 0.012d0 keeps its exponent. 1.2e-2 and .12e-1 keep the place of their first digit.
        if value and mantissa and (int(model["power"]) or (mantissa >= 1 and model["marker"] in "eE")):
            power = floor_log(value, 10) - floor_log(mantissa, 10)
        plus = "+" if model["power_sign"] == "+" or (model["power_sign"] and len(model["power"]) > 1) else ""
        power_sign = (model["power_sign"].strip("+") or minus[0]) if power < 0 else plus
        exponent = f"{model['marker']}{power_sign}{abs(power):0{len(model['power'])}}{model['closing']}"
    whole, _, figures = plain_text(abs(value) / power_of_ten(power), place - power).partition(".")
    if decimals.endswith("00") or not value:  # padding
        figures = figures.ljust(len(decimals), "0")
    elif model["point"] and not figures:
        figures = "0" * bool(decimals)
    if separator := model["separator"]:
        size = len(model["decimals"].split(separator)[0]) or 3
        figures = separator.join(figures[i : i + size] for i in range(0, len(figures), size))
    if whole == "0" and figures and not model["whole"]:
        whole = ""
    sign = minus if value < 0 else "+" * (model["sign"] == "+" or bool(model["between"].strip()))
    between = model["between"] if sign else ""
    point = model["point"] or "." * bool(figures)
    return f"{model['before']}{sign}{between}{whole}{point}{figures}{exponent}{model['suffix']}"


def _as_ratio(text: str, written: str) -> str:
    """Where the old quotient had points, dividing integers may truncate."""
    if "//" in written:
        return text.replace("/", "//")
    return re.sub(r"[0-9]+", r"\g<0>.0", text) if "." in written else text


def _in_base(value: int, old: re.Match[str], width: int) -> str:
    head, is_signed = old["head"].lstrip("+-"), old["head"][0] == "-" or not width
    size = abs(value) if is_signed else value % 2**width
    digits = format(size, {16: "x", 2: "b", 10: "d"}[base_of(old)]).zfill(len(old["digits"].replace("_", "")))
    digits = digits if re.search("[a-f]", old["digits"]) else digits.upper()
    return "-" * (is_signed and value < 0) + head + digits + old["tail"]


def _value_of(text: str) -> fmpq | None:
    try:
        return read_expression(text).value
    except InputError:
        return None


def _mended(formula: str, value: fmpq, slack: fmpq, value_of: _Evaluate) -> str | None:
    """The formula with one sign or one integer changed, if that gives the value."""
    if len(formula) > LONGEST_FORMULA:
        return None
    room = max(abs(value) * power_of_ten(5 - FORMULA_DIGITS), slack)
    variants = _variants(formula, value, value_of)
    return next((each for each in variants if (x := value_of(each)) and abs(x - value) <= room), None)


def _variants(formula: str, value: fmpq, value_of: _Evaluate) -> Iterator[str]:
    if value_of(formula) is None:
        return
    yield formula[1:].lstrip() if formula[0] in _DASHES else "-" + formula.removeprefix("+")
    for sign in re.finditer(f"[{_DASHES}+]", formula):
        yield formula[: sign.start()] + ("-" if sign[0] == "+" else "+") + formula[sign.end() :]
    for integer in re.finditer(r"(?:(?<![\w.])|(?<=sqrt))[0-9]{1,15}(?![0-9]|\.0*[1-9])", formula):

        def having(n: int, integer: re.Match[str] = integer) -> str:
            return f"{formula[: integer.start()]}{n}{formula[integer.end() :]}"

        yield from map(having, _solutions(having, value, value_of))
        yield from map(having, range(1, MOST_TRIED + 1))


def _solutions(having: Callable[[int], str], value: fmpq, value_of: _Evaluate) -> Iterator[int]:
    """Where the formula is linear in the integer, or its inverse or square is, two values give the third."""
    one, two = value_of(having(1000)), value_of(having(1001))
    if not (one and two):
        return
    for power in (1, -1, 2, -2):
        if one**power != two**power:
            solution = int((fmpq(2001, 2) + (value**power - one**power) / (two**power - one**power)).floor())
            yield from [solution] if 0 < solution < 10**15 else []
