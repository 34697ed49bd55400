"""From the data of a witness to the shift-invariant bank that it proves to exist.

The facts that are attached to a bank here follow from how it was checked or multiplied out.
"""

from collections.abc import Sequence
from functools import lru_cache

from flint import arb, arb_mat, fmpq

from ... import properties
from ...properties.gram import gram_defects
from ...reference.algebra.balls import precision
from ...reference.algebra.coefficients import identity_matrix, interleaved, lifted
from ...reference.algebra.equations import masks_of, matrix_of
from ...reference.algebra.fields import RATIONALS, Balls
from ...reference.algebra.lattice import Lattice, Through
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.algebra.radicals import RADICALS, Radical
from ...reference.bank import FilterBank, Guarantee
from ...reference.catalogue import bank_for, parse_spec
from ..model.proposal import Box, Completed, Exact, Lifting, Named, Paraunitary, Relabelled, Witness
from .kind import ProposalError, require
from .krawczyk import enclosed_root, size_of

_DUALITY = frozenset({"biorthogonality", "perfect_reconstruction"})


def exact_bank(witness: Witness | None, dilation: int, bits: int) -> FilterBank:
    """The bank, exact or in balls. Raises ProposalError if the witness proves none of this dilation."""
    match witness:
        case Named(spec):
            bank = bank_for(parse_spec(spec), bits)
        case Relabelled():
            bank = _relabelled(exact_bank(witness.base, dilation, bits), witness)
        case Completed(base, factor):
            bank = _completed(exact_bank(base, dilation, bits), factor)
        case Exact() | Box() | Paraunitary() | Lifting():
            bank = _from_its_data(witness, dilation)
        case _:
            raise ProposalError("this kind of bank has no such witness")
    require(bank.dilation == dilation, "the witness has another dilation")
    return bank


@lru_cache(maxsize=8)  # a search looks at its witness before it proposes it
def _from_its_data(witness: Exact | Box | Paraunitary | Lifting, dilation: int) -> FilterBank:
    match witness:
        case Exact():
            return _exact(witness, dilation)
        case Box():
            return _enclosed(witness, dilation)
        case Paraunitary():
            return _paraunitary(witness, dilation)
    return _lifted(witness, dilation)


def as_bank(masks: Sequence[LaurentMatrix], dilation: int, is_pair: bool) -> FilterBank:
    """The bank of these masks. If they are a pair, the second half is the analysis side."""
    require(not is_pair or len(masks) % 2 == 0, "the two sides of a pair have equally many masks")
    half = len(masks) // 2 if is_pair else len(masks)
    return FilterBank(tuple(masks[:half]), tuple(masks[half:]) or None, dilation)


def _orthonormal(masks: LaurentMatrix, dilation: int, order: int, method: str, why: str) -> FilterBank:
    holds = frozenset({"orthogonality", "paraunitarity", *["normalisation"] * bool(order)})
    orders = dict.fromkeys(("approximation_order", "vanishing_moments"), (order, order))
    return as_bank(masks_of(masks), dilation, False).witnessed(Guarantee(method, why, holds, orders))


def _exact(witness: Exact, dilation: int) -> FilterBank:
    masks = list(witness.masks)
    require(masks and all(x.field.exact and x.field.real for x in masks), "the taps are not exact and real")
    if squares := witness.squares:
        require(len(squares) == len(masks) and min(squares) > 0, "each mask needs a positive square")
        roots = [Radical(square).sqrt() for square in squares]
        masks = [lifted(mask, RADICALS) * root for mask, root in zip(masks, roots, strict=True)]
    if masks[0].field == RADICALS and all(x.rational() is not None for m in masks for x in m.coefficients()):
        masks = [mask.converted(RATIONALS, Radical.rational) for mask in masks]
    bank = as_bank(masks, dilation, witness.is_pair)
    defects = gram_defects(bank, bank.sides[0], bank.sides[-1])
    require(all(bank.field.certain_zeros(defects)), "the masks do not solve the equations")
    return bank.witnessed(Guarantee("exact", "exact arithmetic on taps in closed form"))


def _enclosed(box: Box, dilation: int) -> FilterBank:
    shape, root = box.shape, enclosed_root(box, dilation)
    taps = {place: root[number] for place, number in shape.unknowns.items()}
    masks = matrix_of(Balls(box.centre_bits + 64), taps, size_of(shape))
    why = "a root of the lag and moment equations, enclosed by Krawczyk's test"
    orders = list(shape.orders) or [0]
    require(min(orders) >= 0, "an order is negative")
    if shape.is_pair:
        facts = Guarantee("krawczyk", why, _DUALITY, {"approximation_order": tuple(orders)})
        return as_bank(masks_of(masks), dilation, True).witnessed(facts)
    # With a sum rule the equations make the square of the sum dilation^2, which leaves its sign open.
    require(not orders[0] or masks[0, 0].at_one() > 0, "the sum of the lowpass is not positive")
    return _orthonormal(masks, dilation, orders[0], "krawczyk", why)


def first_sum_rule(weights: Sequence[fmpq], rows: int, dilation: int) -> Through | None:
    """With unit rows, the first sum rule says that (u, 0) X(1) = (u, ..., u) / sqrt(dilation)."""
    if not weights:
        return None
    unit = [arb(x) * arb(sum(y * y for y in weights)).rsqrt() for x in weights]
    return unit + [arb(0)] * (rows - len(unit)), [x * arb(dilation).rsqrt() for x in unit] * dilation


def _paraunitary(witness: Paraunitary, dilation: int) -> FilterBank:
    rows, width = _shape_of(witness.lattice)
    size = width // dilation
    require(width % dilation == 0 == rows % size, "the lattice is no polyphase matrix")
    require(len(witness.weights) in (0, size), "the sum rule needs a weight for each function")
    with precision(witness.lattice.bits):
        polyphase = _product(witness.lattice, first_sum_rule(witness.weights, rows, dilation))
        masks = interleaved(polyphase * arb(dilation).sqrt(), dilation)
    why = "a product of paraunitary factors of degree one"
    return _orthonormal(masks, dilation, int(bool(witness.weights)), "theorem", why)


def _shape_of(lattice: Lattice) -> tuple[int, int]:
    widths = {len(row) for rows in (lattice.constant, *lattice.spans) for row in rows}
    require(lattice.constant and len(widths) == 1 and lattice.bits > 1, "the lattice is malformed")
    return len(lattice.constant), widths.pop()


def _product(lattice: Lattice, through: Through | None = None) -> LaurentMatrix:
    product = lattice.product(through)
    if product is None:
        raise ProposalError("the rows of the lattice may be dependent")
    return product


def _lifted(witness: Lifting, dilation: int) -> FilterBank:
    """Adding c times row a to row b keeps the duality if c times dual b is taken from dual a."""
    width = len(witness.constant)
    size = width // dilation
    is_square = {len(witness.blocks), *map(len, witness.constant)} == {width}
    require(is_square and width % dilation == 0 and witness.bits > 1, "the rows are no whole bank")
    with precision(witness.bits):
        constant = arb_mat(list(map(list, witness.constant)))
        try:
            sides = constant, constant.inv().transpose() * dilation
        except ZeroDivisionError:
            raise ProposalError("the constant matrix may be singular") from None
        rows, duals = (
            [
                dict(enumerate(row, block * width))
                for row, block in zip(x.tolist(), witness.blocks, strict=True)
            ]
            for x in sides
        )
        for source, target, factor, shift in witness.steps:
            require(len({source, target} & set(range(width))) == 2, "a lifting step needs two rows")
            rows[target] = _plus(rows[target], rows[source], factor, shift * width)
            duals[source] = _plus(duals[source], duals[target], -factor, -shift * width)
    taps = {(i, *divmod(n, size)): x for i, row in enumerate([*rows, *duals]) for n, x in row.items()}
    masks = masks_of(matrix_of(Balls(witness.bits), taps, (2 * width, size)))
    return as_bank(masks, dilation, True).witnessed(
        Guarantee("theorem", "a product of lifting steps", _DUALITY)
    )


def _plus(row: dict[int, arb], other: dict[int, arb], factor: fmpq, shift: int) -> dict[int, arb]:
    return row | {n + shift: row.get(n + shift, 0) + x * factor for n, x in other.items()}


def _relabelled(ours: FilterBank, labels: Relabelled) -> FilterBank:
    """The same facts hold for it."""
    order, signs = list(labels.order), labels.signs
    are_ours = sorted(order) == list(range(ours.multiplicity)) and len(signs) == len(order)
    require(are_ours, "the functions are not those of the bank")
    require({*signs, labels.direction} <= {1, -1} and ours.analysis is None, "the labels are malformed")
    own = [order.index(i) for i in range(len(order))]

    def entry(row: Sequence[Laurent], j: int, sign: int) -> Laurent:
        turned = row[j] if labels.direction > 0 else row[j].reflected()
        return turned.shifted((labels.shift,)) * (sign * signs[j])

    lowpass = LaurentMatrix([entry(ours.lowpass.rows[i], j, signs[i]) for j in own] for i in own)
    wavelets = (LaurentMatrix([entry(row, j, 1) for j in own] for row in q.rows) for q in ours.synthesis[1:])
    bank = FilterBank((lowpass, *wavelets), None, ours.dilation)
    return bank.witnessed(ours.witness) if ours.witness else bank


def wavelets_of(base: FilterBank) -> LaurentMatrix:
    """The stacked wavelets of an orthonormal bank. A lone lowpass gets those of its paraunitary extension."""
    from ...reference.extension.wavelets import with_wavelets  # slow to import

    require(base.analysis is None and properties.orthogonality(base), "the base is not orthonormal")
    whole = base if len(base.synthesis) > 1 else with_wavelets(base)
    require(properties.paraunitarity(whole), "the base is not paraunitary")
    return LaurentMatrix.stacked(whole.synthesis[1:])


def _completed(base: FilterBank, factor: LaurentMatrix | Lattice) -> FilterBank:
    from ...reference.extension.fitting import combined  # slow to import

    assert base.witness is not None
    why = base.witness.statement
    ours = wavelets_of(base)
    rows, columns = _shape_of(factor) if isinstance(factor, Lattice) else factor.shape
    require(columns == ours.shape[0] and rows % base.multiplicity == 0, "the factor does not fit the bank")
    if isinstance(factor, Lattice):
        factor, why = _product(factor), f"{why}, times paraunitary factors"
    else:
        defects = factor @ factor.adjoint() - identity_matrix(factor.field, factor.shape[0])
        require(all(factor.field.certain_zeros(defects.coefficients())), "the factor is not paraunitary")
    wavelets = combined(factor, ours, base.dilation)
    masks = LaurentMatrix.stacked([lifted(base.lowpass, wavelets.field), wavelets])
    return _orthonormal(masks, base.dilation, _sum_rules(base), "theorem", why)


def _sum_rules(bank: FilterBank) -> int:
    """How many are proved. Counting those of many functions exactly is slow, so a witness's word is taken."""
    if bank.field.exact and bank.witness and (orders := bank.witness.orders.get("approximation_order")):
        return orders[0]
    rules = properties.approximation_order(bank)
    return int(rules.details["order"]) if rules else 0
