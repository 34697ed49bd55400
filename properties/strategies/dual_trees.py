"""Pairs of banks that are half a sample apart."""

from functools import partial

from hypothesis import strategies as st

from ...reference.algebra.balls import bits_for
from ...reference.bank import FilterBank
from ...reference.catalogue import bank_for
from ...reference.dual_trees.common_factor import count_of_roots
from ...reference.dual_trees.families import HILBERT_PAIR, ORDERS, trees_of
from ...reference.errors import whole_number


def dual_trees(max_order: int = 4) -> st.SearchStrategy[tuple[FilterBank, FilterBank]]:
    """The two trees of a Hilbert pair, enclosed to 50 digits, with any choice of roots.

    Its zeros at pi and the degree of its allpass are at most `max_order`. Shrinks to the pair of four taps.
    """
    orders = st.integers(1, whole_number("max_order", max_order, 1, ORDERS[-1]))

    def trees(zeros: int, degree: int, roots: str) -> tuple[FilterBank, FilterBank]:
        one, other = trees_of(HILBERT_PAIR.spec(zeros=zeros, degree=degree, roots=roots))
        return bank_for(one, bits_for(50)), bank_for(other, bits_for(50))

    def with_roots(both: tuple[int, int]) -> st.SearchStrategy[tuple[FilterBank, FilterBank]]:
        count = count_of_roots(*both)
        return st.text("io", min_size=count, max_size=count).map(partial(trees, *both))

    return st.tuples(orders, orders).flatmap(with_roots)
