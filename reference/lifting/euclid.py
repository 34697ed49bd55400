"""Euclid's algorithm on the polyphase matrix of a bank, one lifting step at a time.

A division may cancel terms at either end, so a bank has many ladders. A term is dropped only where it is
known to be zero, and never because its ball holds 0: so the balls of a ladder enclose an exact one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..algebra.laurent import Laurent
from ..bank import FilterBank
from ..errors import InputError
from .ladder import KINDS, Ladder, Step

Row = tuple[Laurent, Laurent]  # the parts of a filter that meet the even and the odd samples


def analysis_masks(bank: FilterBank) -> Row:
    """The lowpass and the highpass. A missing highpass is the one that the synthesis lowpass implies."""
    is_scalar = isinstance(bank, FilterBank) and (bank.dilation, bank.dimension, bank.multiplicity) == (
        2,
        1,
        1,
    )
    if not is_scalar or len(bank.sides[-1]) > 2 or not bank.field.real:
        raise InputError("only a real two-channel bank with scalar taps in one variable has a ladder")
    low, *others = (mask[0, 0] for mask in bank.sides[-1])
    return low, others[0] if others else bank.lowpass[0, 0].reflected().shifted((1,)).modulated()


def span(polynomial: Laurent) -> range:
    """From its lowest power to its highest."""
    (low,), (high,) = polynomial.box()
    return range(low, high + 1)


@dataclass(frozen=True, eq=False)
class Remainder:
    """The bank is these rows, after these steps. Their determinant is a multiple of z^power."""

    rows: tuple[Row, Row]
    power: int
    divided: int  # the row that is being divided: 0 for the lowpass
    steps: tuple[Step, ...] = ()
    tops: tuple[int, ...] = ()  # how many terms each step has cancelled at the high end

    @classmethod
    def of(cls, masks: Row, divided: int, phase: int) -> "Remainder":
        """With the masks moved by `phase` samples. Masks that do not reconstruct are an InputError."""
        (a, b), (c, d) = ([x.shifted((phase,)).downsampled(2, (e,)) for e in (0, 1)] for x in masks)
        determinant = a * d - b * c
        powers = [k for (k,), x in determinant.terms.items() if determinant.field.is_zero(x) is False]
        if len(powers) != 1:
            raise InputError(
                "the bank does not reconstruct exactly, and so has no ladder: give exact taps, or balls"
            )
        return cls(((a, b), (c, d)), powers[0], divided)

    @property
    def is_done(self) -> bool:
        """Whether one phase alone is left of the divided row."""
        return not all(part.terms for part in self.rows[self.divided])

    def quotient_span(self, kind: str) -> range:
        """The indices of the coefficients of a next step of this kind. Empty if there can be none."""
        row, part = self.rows[self.divided], KINDS.index(kind)
        dividend, divisor = span(row[part]), span(row[1 - part])
        if not dividend or not divisor:
            return range(0)
        return range(dividend[0] - divisor[0], dividend[-1] - divisor[-1] + 1)

    def after(self, kind: str, top: int) -> "Remainder | None":
        """One step on. It cancels `top` terms at the high end, and the others at the low end.

        None if there is no such division, or it takes a divisor that may be zero.
        """
        part, indices = KINDS.index(kind), self.quotient_span(kind)
        row, other = self.rows[self.divided], self.rows[1 - self.divided]
        if not indices or not 0 <= top <= len(indices):
            return None
        rest, divisor, field = row[part], row[1 - part], row[part].field
        low, high, quotient = span(divisor)[0], span(divisor)[-1], {}
        lower, upper = indices[: len(indices) - top], indices[len(indices) - top :]
        for k, end in [*((k, low) for k in lower), *((k, high) for k in reversed(upper))]:
            if field.is_zero(divisor[(end,)]) is not False:
                return None
            with field.working():
                quotient[k] = rest[(k + end,)] / divisor[(end,)]
            rest -= divisor.shifted((k,)) * quotient[k]
        kept = span(row[part])
        rest = _cut(rest, kept[len(lower) : len(kept) - top])
        step = Step(kind, indices[0], tuple(quotient[k] for k in indices))
        changed = other[part] - Laurent.from_list(field, step.coefficients, step.first) * other[1 - part]
        # divisor * changed = rest * other[1 - part] + c z^power, which bounds the powers of `changed`.
        if all(field.is_zero(divisor[(end,)]) is False for end in (low, high)):
            ends = [self.power]
            if rest.terms and other[1 - part].terms:
                ends += [span(rest)[n] + span(other[1 - part])[n] for n in (0, -1)]
            changed = _cut(changed, range(min(ends) - low, max(ends) - high + 1))
        rows = [(x, y[1]) if part == 0 else (y[0], x) for x, y in ((rest, row), (changed, other))]
        both = (rows[0], rows[1]) if self.divided == 0 else (rows[1], rows[0])
        return replace(self, rows=both, steps=(*self.steps, step), tops=(*self.tops, top))

    def successors(self, kind: str) -> Iterator["Remainder"]:
        """All divisions of this kind, with the most even one first."""
        count = len(self.quotient_span(kind))
        is_exact = len(span(self.rows[self.divided][1 - KINDS.index(kind)])) == 1
        tops = [0] if is_exact else sorted(range(count + 1), key=lambda top: abs(2 * top - count))
        return filter(None, (self.after(kind, top) for top in tops))

    def ladder(self) -> Ladder | None:
        """With the step that completes the other filter. None unless the division has ended on its phase."""
        own, field = self.divided, self.rows[0][0].field
        if self.rows[own][1 - own].terms or len(self.rows[own][own].terms) != 1:
            return None
        (((power,), gain),) = self.rows[own][own].terms.items()
        rest, other_gain = self.rows[1 - own][own], self.rows[1 - own][1 - own][(self.power - power,)]
        if field.is_zero(gain) is not False or field.is_zero(other_gain) is not False:
            return None
        with field.working():
            last = [rest[(k,)] / other_gain for k in span(rest)]
            # The masks of `Ladder.bank` have twice the lowpass.
            gains = (gain / 2, other_gain) if own == 0 else (other_gain / 2, gain)
        steps = [Step(KINDS[own], span(rest)[0] - self.power + power, tuple(last))] if last else []
        return Ladder((*self.steps, *steps), gains, field)


def followed(masks: Row, divided: int, phase: int, path: Sequence[tuple[str, int]]) -> Ladder | None:
    """The ladder that these divisions give, each a kind of step and its `top`. None if they give none."""
    state: Remainder | None = Remainder.of(masks, divided, phase)
    for kind, top in path:
        state = state and state.after(kind, top)
    return state.ladder() if state else None


def _cut(polynomial: Laurent, powers: range) -> Laurent:
    return Laurent(polynomial.field, 1, {k: x for k, x in polynomial.terms.items() if k[0] in powers})
