"""Random programs that a compiler accepts.

The generator knows each value roughly, only to keep clear of overflow and of division by zero. What a program
should give is for its compiler to say.

A power is taken only where its exact value is a float. Few libraries round other powers correctly, and which
library a program will run with is not in its text.
"""

import math
import operator
import random
import re
from dataclasses import dataclass
from typing import NamedTuple

LARGEST = 10_000
SMALLEST = 0.001
ATOM = 99  # the level of what needs no brackets


class Kind(NamedTuple):
    """A type of number. The templates of each field are parted by two spaces.

    In a literal, {i} is a whole number with the digits {h} and {l}. {d} is a decimal, {t} ten times that,
    {p} the same without a leading 0, and {x} in hexadecimal. In a call, {} is any formula, {u} one that may
    follow a cast, and {b} and {e} are a base and an exponent. In a constant, @ is its name and $ its value.
    """

    name: str  # that of a whole number starts with i, or without a sign with u
    literals: str
    calls: str = ""
    constants: str = ""

    @property
    def is_whole(self):
        return self.name[0] in "iu"


@dataclass(frozen=True)
class Target:
    """A language and its compiler.

    In a declaration, @ is the name of a list, $0 to $3 are formulas, $* is all four with commas, $_ with
    spaces, and $L is four literals. In a step, @ is a list of six, ~ a new name, $i and $j are indices and $x
    is a decimal. What stands before a ¶ goes to $head in the program, and the rest to $body.
    """

    file: str
    commands: tuple[str, ...]  # the last prints a line for each list: its name and its elements
    program: str
    show: str
    operators: tuple[str, ...]  # from the loosest to the tightest, as sign:meaning where the two differ
    kinds: tuple[Kind, ...]  # each may take operands of those before it
    declarations: dict[str, str]  # with the kinds that each takes
    traps: str = ""  # formulas that chance would not find, parted by two spaces
    trap: str = ""  # the declaration of a list with $0 as its only element
    six: str = ""  # the declaration that the steps work on
    steps: tuple[str, ...] = ()
    last_steps: tuple[str, ...] = ()  # these change its length
    first_index: int = 0
    mixes: bool = True  # operands may differ in type
    signs_operands: bool = True  # a * -b is allowed
    macro: str | None = None  # the character before a directive
    prints_exactly: bool = False  # and not just enough digits for a double
    is_fixed_form: bool = False


class Formula(NamedTuple):
    text: str
    level: float
    value: float

    def within(self, level):
        return self.text if self.level >= level else f"({self.text})"


def _templates(text):
    return re.split(r"\s{2,}", text.strip()) if text else []


def _cut(x, y):
    return math.trunc(x / y)


_OF_ALL = {"+": operator.add, "-": operator.sub, "*": operator.mul, "**": operator.pow}
_OF_REALS = _OF_ALL | {"/": operator.truediv, "div": operator.truediv}
_OF_WHOLES = _OF_ALL | {
    "/": _cut,
    "quot": _cut,
    "//": operator.floordiv,
    "%": lambda x, y: x - y * _cut(x, y),
    "mod": operator.mod,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "xor": operator.xor,
    "&": operator.and_,
    "|": operator.or_,
}
_ROUNDINGS = {"floor": math.floor, "ceil": math.ceil, "round|nint|integer": round}


class Generator:
    def __init__(self, target, seed):
        self.target, self.random = target, random.Random(seed)
        self.operators = [
            (word.partition(":")[0], word.rpartition(":")[2], level)
            for level, line in enumerate(target.operators)
            for word in line.split()
        ]
        self.unary = next(level for sign, _, level in self.operators if sign == "neg")
        self.named = {kind: [] for kind in target.kinds}
        self.head, self.body, self.cases = [], [], {}

    def program(self):
        text = self.target.program.replace("$head", "\n".join(self.head))
        text = text.replace("$body", "\n".join(self.body))
        return _in_fixed_form(text) if self.target.is_fixed_form else text

    def add_formulas(self, count):
        """So many formulas, in lists of four, and then the traps."""
        for kind in self.target.kinds:
            for template in 3 * _templates(kind.constants):
                name, formula = f"k{len(self.head)}c", self.literal(kind)
                self.head.append(template.replace("@", name).replace("$", formula.text))
                self.named[kind].append(Formula(name, ATOM, formula.value))
        for _ in range(count // 4):
            template, names = self.random.choice(list(self.target.declarations.items()))
            kind = self.random.choice([each for each in self.target.kinds if each.name in names.split()])
            texts = [self.with_macro(self.formula(kind, self.random.randint(1, 3)).text) for _ in range(4)]
            literals = [self.random.choice(("", "-")) + self.literal(kind).text for _ in range(4)]
            fields = {"*": ", ".join(texts), "_": " ".join(texts), "L": ", ".join(literals)}
            self.add(template, fields | dict(zip("0123", texts, strict=True)))
        for trap in _templates(self.target.traps):
            self.add(self.target.trap, {"0": trap})

    def add_sequences(self, count):
        """So many lists, each changed by a few statements."""
        target, choice = self.target, self.random.choice
        for _ in range(count):
            steps = [choice(target.steps) for _ in range(self.random.randint(1, 3))]
            steps += [choice(target.last_steps)] if target.last_steps and self.random.random() < 0.3 else []
            lines = [target.six.replace("$*", ", ".join(self.decimal() for _ in range(6)))]
            for place, step in enumerate(steps):
                i, j = (str(each + target.first_index) for each in self.random.sample(range(6), 2))
                step = step.replace("$i", i).replace("$j", j).replace("$x", self.decimal())
                lines.append(step.replace("~", f"g{len(self.cases)}{'abcd'[place]}"))
            self.add("\n".join(lines), {})

    def add(self, template, fields):
        name = f"h{len(self.cases)}x"
        code = re.sub(r"\$(.)", lambda found: fields.get(found[1], found[0]), template.replace("@", name))
        head, _, body = code.rpartition("¶")
        self.head += [head] if head else []
        self.body += [body, self.target.show.replace("@", name)]
        self.cases[name] = code

    def decimal(self):
        return f"{self.random.uniform(0.1, 3):.{self.random.choice((1, 2, 4, 8, 12, 17))}f}"

    def literal(self, kind):
        template, d = self.random.choice(_templates(kind.literals)), self.decimal()
        i = self.random.randint(10, 99) if "{h}" in template else self.random.randint(1, 40)
        whole, _, decimals = d.partition(".")
        t = f"{int(whole + decimals[0])}.{decimals[1:] or 0}"
        text = template.format(i=i, h=i // 10, l=i % 10, d=d, t=t, p=d.lstrip("0"), x=float(d).hex())
        return Formula(text, ATOM, i if re.search(r"\{[ih]", template) else float(d))

    def formula(self, kind, depth):
        """One that has just this type, and a value of moderate size."""
        if not depth:
            is_named = self.named[kind] and self.random.random() < 0.25
            return self.random.choice(self.named[kind]) if is_named else self.literal(kind)
        while True:
            make = self.random.choices((self.binary, self.negative, self.call), (6, 1, 2))[0]
            formula = make(kind, depth - 1)
            is_moderate = formula and SMALLEST < abs(formula.value) < LARGEST
            if is_moderate and (formula.value > 0 or kind.name[0] != "u"):
                return formula

    def negative(self, kind, depth):
        operand = self.formula(kind, depth)
        text = operand.within(self.unary + 0.1)
        return None if text[0] == "-" else Formula("-" + text, self.unary, -operand.value)

    def binary(self, kind, depth):
        sign, meaning, level = self.random.choice(self.operators)
        operation = (_OF_WHOLES if kind.is_whole else _OF_REALS).get(meaning)
        if operation is None:
            return None
        kinds = self.target.kinds[: self.target.kinds.index(kind) + 1] if self.target.mixes else [kind]
        others = [x for x in kinds if not kind.is_whole or x.name[0] == kind.name[0]]
        pair = [
            self.formula(kind, depth),
            self.formula(self.random.choice(others), self.random.randint(0, depth)),
        ]
        left, right = self.random.sample(pair, 2)
        if meaning == "**":
            left, right = self.power(kind)
        elif meaning in ("<<", ">>"):
            left, right = pair[0], Formula(str(count := self.random.randint(1, 4)), ATOM, count)
        one, other = left.within(level), right.within(level + 0.1)
        if sign == "<<" and " as " in one:  # Rust would take it for the start of a type's arguments
            one = f"({one})"
        if other[0] == "-" and not self.target.signs_operands:
            other = f"({other})"
        may_be_tight = not (sign.isalpha() or other[0] in "-." or "0x" in one or one[-1] == ".")
        gap = "" if may_be_tight and self.random.random() < 0.3 else " "
        return Formula(gap.join((one, sign, other)), level, operation(left.value, right.value))

    def power(self, kind):
        """A base and an exponent whose power is exact."""
        base = self.random.choice((2, 3, 5) if kind.is_whole else (0.5, 1.5, 2.0, 2.5))
        exponent = self.random.randint(-3 if base in (0.5, 2) and not kind.is_whole else 1, 3)
        text = _templates(kind.literals)[0].format(i=base, d=base)
        return Formula(text, ATOM, base), Formula(
            str(exponent), self.unary if exponent < 0 else ATOM, exponent
        )

    def call(self, kind, depth):
        if not kind.calls:
            return None
        template = self.random.choice(_templates(kind.calls))
        if "{b}" in template:
            base, exponent = self.power(kind)
            return Formula(template.format(b=base.text, e=exponent.text), ATOM, base.value**exponent.value)
        words = template.lower().replace("√", "sqrt")
        rounding = next((each for word, each in _ROUNDINGS.items() if re.search(word, words)), None)
        reals = [each for each in self.target.kinds if not each.is_whole]
        if rounding and kind.is_whole:
            operand = self.formula(reals[-1], depth)
        else:
            is_cast = not rounding and not re.search("sqrt|abs", words)
            operand = self.formula(self.random.choice(self.target.kinds) if is_cast else kind, depth)
        value = operand.value
        is_rounded = isinstance(value, float) and (rounding or kind.is_whole)
        is_near_a_step = abs(2 * value - round(2 * value)) < SMALLEST
        if (is_rounded and is_near_a_step) or (value < 0 and ("sqrt" in words or kind.name[0] == "u")):
            return None
        if "sqrt" in words or "abs" in words:
            value = math.sqrt(value) if "sqrt" in words else abs(value)
        value = (int if kind.is_whole else float)(rounding(value) if rounding else value)
        text = template.format(operand.text, u=operand.within(self.unary))
        return Formula(text, self.unary - 0.5 * (" as " in template) if "{u}" in template else ATOM, value)

    def with_macro(self, text):
        """The same formula, with its start in a macro. Taken as a value, that would often give another."""
        marker = self.target.macro
        cuts = [x.start() for x in re.finditer(" [-+*/] ", text) if _is_balanced(text[: x.start()])]
        if not marker or not cuts or self.random.random() < 0.6:
            return text
        cut, name = self.random.choice(cuts), f"M{len(self.head)}M"
        use = marker.strip("#") + name
        if self.random.random() < 0.5:
            self.head.append(f"{marker}define {name}(z) z{text[cut:]}")
            return f"{use}({text[:cut]})"
        arms = [f"{marker}define {name} {text[:cut]}", f"{marker}define {name} 1"]
        if marker == "#":
            condition, is_true = self.random.choice(_CONDITIONS)
            arms = [f"#if {condition}", arms[not is_true], "#else", arms[is_true], "#endif"]
        self.head += arms if marker == "#" else arms[:1]
        return use + text[cut:]


_CONDITIONS = [
    *(("1", True), ("0", False), ("7 / 2 == 3", True), ("1 + 2 * 3 > 8", False), ("010 == 8 && !0", True)),
    *(("(2 ^ 3) == 8", False), ("-1 < 0u", False), ("1 << 40 > 0", True), ("65536 * 65536", True)),
]


def _is_balanced(text):
    return text.count("(") == text.count(")")


def _in_fixed_form(text):
    """Lines are cut at column 72, be that within a number or a name."""
    lines = []
    for line in text.split("\n"):
        lines += [("     &" if i else "      ") + line[i : i + 66] for i in range(0, len(line), 66)]
    return "\n".join(lines) + "\n"
