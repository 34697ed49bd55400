"""What our objects share on their way to sympy, which is imported only then."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cmp_to_key, lru_cache
from typing import Any

from flint import acb, arb, fmpq, fmpz

SHOWN_DIGITS = 10
MOST_SHOWN_CHARACTERS = 20_000


class Symbolic:
    """An object that `sympy.sympify` takes, and that a notebook renders as LaTeX."""

    __slots__ = ()

    def _sympy_(self) -> Any:
        raise NotImplementedError

    def _latex_source(self) -> str:
        return latex_of(self._sympy_())

    def _repr_latex_(self) -> str | None:
        """None, which makes a notebook show `repr`, for a formula too long to typeset."""
        source = self._latex_source()
        return rf"$\displaystyle {source}$" if len(source) <= MOST_SHOWN_CHARACTERS else None


class Record:
    """A dataclass that prints one attribute a line, each as a formula."""

    def __str__(self) -> str:
        def shown(value: Any) -> str:
            return "\n".join(map(shown, value)) if type(value) is tuple else spelled_number(value)

        named = {x.name: shown(getattr(self, x.name)) for x in fields(self) if x.repr}  # type: ignore[arg-type]
        return "\n".join(f"{x} = {y}".replace("\n", "\n" + " " * (len(x) + 3)) for x, y in named.items())


def is_sympy(value: Any) -> bool:
    """Whether it is an expression or a matrix of sympy's. The test does not import sympy."""
    return hasattr(type(value), "free_symbols")


def latex_of(expression: Any) -> str:
    """With rising powers, and decimals cut short."""
    import sympy

    short = {x: sympy.Float(x, SHOWN_DIGITS) for x in expression.atoms(sympy.Float) if x._prec > 40}
    return str(sympy.latex(expression.xreplace(short), order="rev-lex"))


def aligned(equations: Iterable[tuple[bool, str, str]]) -> str:
    """LaTeX for lines that each have a tilde or none, a name such as Q1, and a formula."""
    lines = (
        r"\tilde " * is_dual + name[0] + f"_{{{name[1:]}}}" * (len(name) > 1) + f" &= {formula}"
        for is_dual, name, formula in equations
    )
    return r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"


def spelled_number(value: Any) -> str:
    """A member of any field as text. A ball shows its leading digits."""
    if isinstance(value, arb) and value.contains(0):
        return "0"
    return value.str(SHOWN_DIGITS, radius=False) if isinstance(value, (arb, acb)) else str(value)


def variable_names(dimension: int, letter: str = "z") -> list[str]:
    """z in one variable, and z1, z2, ... in several."""
    return [letter] if dimension == 1 else [f"{letter}{number + 1}" for number in range(dimension)]


def sympy_number(value: Any) -> Any:
    """A member of any field. An exact one stays exact; a ball is a Float with its sure digits."""
    import sympy

    if isinstance(value, arb):
        return _sympy_float(value)
    if isinstance(value, acb):
        return _sympy_float(value.real) + _sympy_float(value.imag) * sympy.I
    if isinstance(value, Symbolic):
        return value._sympy_()
    exact = fmpq(value) if isinstance(value, fmpz) else value
    return sympy.Rational(int(exact.numerator), int(exact.denominator))


def sympy_polynomial(terms: Mapping[tuple[int, ...], Any], names: Sequence[str]) -> Any:
    """The sum of the coefficients times the powers of these variables."""
    import sympy

    pairs = [(sympy_number(value), _monomial(tuple(names), power)) for power, value in terms.items()]
    if not all(factor.is_Number and factor for factor, _ in pairs):
        return sympy.Add(*(factor * monomial for factor, monomial in pairs))
    # No terms can be collected, so this writes sympy's own form directly, which is six times faster.
    constant = [factor for factor, monomial in pairs if monomial is sympy.S.One]
    products = [
        monomial
        if factor is sympy.S.One
        else sympy.Mul(factor, *sympy.Mul.make_args(monomial), evaluate=False)
        for factor, monomial in pairs
        if monomial is not sympy.S.One
    ]
    return sympy.Add(*constant, *sorted(products, key=cmp_to_key(sympy.Basic.compare)), evaluate=False)


@lru_cache(maxsize=4096)
def _monomial(names: tuple[str, ...], power: tuple[int, ...]) -> Any:
    import sympy

    return sympy.Mul(*(sympy.Symbol(name) ** k for name, k in zip(names, power, strict=True)))


def _sympy_float(ball: arb) -> Any:
    import sympy

    if ball.is_zero():
        return sympy.S.Zero
    if not ball.is_finite():
        return sympy.nan
    if ball.contains(0):
        return sympy.Float(0)
    mantissa, exponent = map(int, ball.mid().man_exp())
    bits = max(mantissa.bit_length(), 53) if ball.is_exact() else max(ball.rel_accuracy_bits(), 1)
    return sympy.Float((int(mantissa < 0), abs(mantissa), exponent, mantissa.bit_length()), precision=bits)
