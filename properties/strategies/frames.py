"""Tight frames that are exact by construction: some columns of a paraunitary matrix."""

from hypothesis import strategies as st

from ...reference.algebra.coefficients import interleaved
from ...reference.algebra.fields import RATIONALS
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank
from ...reference.errors import whole_number
from .banks import MAX_SIZE, paraunitary_banks, paraunitary_matrices


def tight_frames(
    channels: int = 3, *, decimation: int = 2, max_degree: int = 2
) -> st.SearchStrategy[FilterBank]:
    """Normalised tight frames of so many channels, each with this decimation, whose wavelets stop constants.

    The taps are rational if the decimation is a square or twice one. Else they hold its square root.
    """
    whole_number("decimation", decimation, 2, MAX_SIZE - 1)
    whole_number("channels", channels, decimation + 1, MAX_SIZE)

    def frame(basis: FilterBank, mixture: LaurentMatrix, spread: LaurentMatrix) -> FilterBank:
        field, (zero, one) = basis.field, (Laurent.from_list(RATIONALS, [x]) for x in (0, 1))
        rows = [list(row) for row in LaurentMatrix.stacked(basis.synthesis).polyphase(decimation).rows]
        # At z = 1 the factor only mixes the highpasses, so the sum rule and the vanishing moment stay.
        undone = spread.map(lambda entry: Laurent.from_list(RATIONALS, [entry.at_one()])).transpose()
        turn = LaurentMatrix([[one, *[zero] * (channels - 1)], *([zero, *row] for row in mixture.rows)])
        factor = (turn @ spread @ undone).converted(field, field.element)
        tall = LaurentMatrix([*rows, *[[rows[0][0] * 0] * decimation] * (channels - decimation)])
        masks = interleaved(factor @ tall, decimation)
        return FilterBank(tuple(LaurentMatrix([row]) for row in masks.rows), None, decimation)

    frames = st.builds(
        frame,
        paraunitary_banks(decimation, max_degree=1),
        paraunitary_matrices(channels - 1, max_degree=0),
        paraunitary_matrices(channels, max_degree=max_degree),
    )
    return frames.filter(lambda each: all(mask.coefficients() for mask in each.synthesis))
