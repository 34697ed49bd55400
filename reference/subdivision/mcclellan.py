"""Quincunx pairs from symmetric pairs in one variable, by cos w -> (cos w1 + cos w2)/2 (McClellan 1973)."""

from dataclasses import dataclass

from flint import fmpq

from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank, Guarantee
from ..spec import Composite


@dataclass(frozen=True, eq=False)
class QuincunxPair(Composite):
    """`masks` has the synthesis and the analysis lowpass, centred on 0 and with the sum 2."""

    masks: FilterBank


def transformed_pair(base: FilterBank) -> FilterBank:
    """Negating both variables negates the new cosine, so the equations and the orders carry over."""
    assert base.witness is not None
    sides = [(LaurentMatrix([[_transformed(side[0][0, 0])]]),) for side in base.sides]
    orders = {"quincunx_order": base.witness.orders["approximation_order"]}
    statement = f"McClellan's transform of {base.witness.statement}"
    facts = Guarantee("theorem", statement, frozenset({"quincunx_biorthogonality"}), orders)
    return FilterBank(sides[0], sides[1]).witnessed(facts)


def _transformed(lowpass: Laurent) -> Laurent:
    """h_0 + 2 sum h_k cos kw, with Chebyshev's recurrence for the cosines."""
    field, ((first,), (last,)) = lowpass.field, lowpass.box()
    centre = (first + last) // 2
    doubled = Laurent(field, 2, dict.fromkeys([(1, 0), (-1, 0), (0, 1), (0, -1)], field.element(fmpq(1, 2))))
    before, current = Laurent.monomial(field, (0, 0), 2), doubled  # 2 cos kw, for k = 0 and 1
    total = Laurent.monomial(field, (0, 0), lowpass[(centre,)])
    for k in range(centre + 1, last + 1):
        total += current * lowpass[(k,)]
        before, current = current, doubled * current - before
    return total
