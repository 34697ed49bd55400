"""Scope: normalised banks with a highpass, up to a limit on the size of the transition matrix."""

from ..reference.algebra.matrix import LaurentMatrix
from ..reference.algebra.sympy_matrices import as_symbol
from ..reference.bank import FilterBank
from ..reference.errors import InputError
from . import on_interval
from .autocorrelation import gram_symbol
from .lawton import orthonormal_shifts
from .normalisation import normalisation
from .outcome import Outcome, Status, judge, not_applicable
from .paraunitarity import paraunitarity
from .scope import on_an_interval


@on_an_interval(on_interval.semi_orthogonality)
def semi_orthogonality(bank: FilterBank, gram: LaurentMatrix | None = None) -> Outcome:
    """Every synthesis wavelet is orthogonal, as a function, to all shifts of phi: (Q A P*)_0 = 0.

    The Gram symbol A is derived from the mask alone, unless `gram` gives that of another inner product.
    That phi is square-integrable is assumed, unless A refutes it; `riesz_stability` proves it.
    """
    if len(bank.synthesis) < 2:
        return not_applicable("there is no highpass")
    if normalisation(bank).status is Status.REFUTED:
        return not_applicable("the lowpass is not normalised, so it has no scaling function")
    if (
        gram is None
        and not bank.field.exact
        and (unitary := paraunitarity(bank))
        and orthonormal_shifts(bank)
    ):
        return unitary
    symbol = gram_symbol(bank) if gram is None else as_symbol(gram)
    if isinstance(symbol, str):
        return Outcome(Status.UNDECIDED, details={"reason": symbol})
    origin = (0,) * bank.dimension
    if not isinstance(symbol, LaurentMatrix):
        raise InputError("gram must be a Gram symbol, such as ScaleRelation.gram")
    first = symbol[0, 0]
    if any(bank.field.enclose(x, 64).real < 0 for x in (first[origin], first.modulated().at_one())):
        return not_applicable("the scaling function is not square-integrable")
    products = LaurentMatrix.stacked(bank.synthesis[1:]) @ (symbol @ bank.lowpass.adjoint())
    defects = products.map(lambda entry: entry.on_coset(bank.dilation, origin)).coefficients()
    return judge(bank, "semi_orthogonality", defects)
