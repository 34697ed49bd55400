"""Every spectral factor of Daubechies' product filter, real or complex (Lawton 1993; Lina and Mayrand 1995).

A choice of roots has a letter for each of the N - 1 zeros r inside the unit circle, by increasing angle in
(-pi, pi): "i" keeps r, and "o" replaces it by 1 / conj(r).
"""

from dataclasses import replace

from flint import acb, acb_poly, fmpq

from .. import two_channel
from ..algebra.balls import is_accurate, precision, raising_precision
from ..algebra.fields import Balls
from ..algebra.laurent import Laurent
from ..algebra.members import parts_of
from ..algebra.number_field import NumberField
from ..bank import FilterBank
from ..classical.daubechies import daubechies, inside_roots
from ..spec import Block

_EXCHANGED = str.maketrans("io", "oi")


def usual_roots(order: int) -> str:
    """The roots below the real axis alternate from "o", and each conjugate takes the other letter.

    An odd order then gives a symmetric filter. An even one has a real root too, which stays inside.
    """
    lower = ("oi" * order)[: (order - 1) // 2]
    return lower + "i" * (1 - order % 2) + lower[::-1].translate(_EXCHANGED)


def variants(roots: str) -> list[str]:
    """The choices that give this filter, its conjugate, its conjugate reversed, and its reverse."""
    return [roots, roots[::-1], roots.translate(_EXCHANGED), roots[::-1].translate(_EXCHANGED)]


def single_roots(order: int, bits: int) -> list[acb]:
    """All zeros inside the unit circle, in the order of the letters."""
    with precision(bits):
        upper = [z.conjugate() if z.imag < 0 else z for z in inside_roots(order, bits)]
        return [z.conjugate() for z in upper[1 - order % 2 :][::-1]] + upper


def complex_daubechies(order: int, roots: str, bits: int) -> FilterBank:
    """The factor with the sum 2. It is real if conjugate roots have equal letters."""
    if roots == roots[::-1]:
        return daubechies(order, bits, [letter == "o" for letter in roots[(order - 1) // 2 :]])
    if order == 3:
        lowpass = _of_six_taps(roots)
    else:
        lowpass = raising_precision(
            lambda working_bits: _lowpass(order, roots, bits, working_bits),
            bits + 32 + 2 * order,
            f"enclose the complex Daubechies filter of order {order}",
        )
    statement = f"a complex spectral factor of the product filter of order {order} (Lawton 1993)"
    is_symmetric = roots == variants(roots)[-1]
    facts = two_channel.witness("theorem", statement, (order, order), orthogonal=True, symmetric=is_symmetric)
    # Only the real parts of its even cumulants vanish.
    facts = replace(facts, orders={**facts.orders, "scaling_moments": (0,)})
    return two_channel.complete(lowpass).witnessed(facts)


def _lowpass(order: int, roots: str, bits: int, working_bits: int) -> Laurent | None:
    product = acb_poly([1, 1]) ** order
    for z, letter in zip(single_roots(order, working_bits), roots, strict=True):
        product *= acb_poly([1, -z] if letter == "i" else [-z.conjugate(), 1])
    scale = 2 / product(1)
    taps = [tap * scale for tap in product.coeffs()]
    if not all(is_accurate(part, bits) for tap in taps for part in (tap.real, tap.imag)):
        return None
    return Laurent.from_list(Balls(working_bits, real=False), taps)


def _of_six_taps(roots: str) -> Laurent:
    """P_3 = (1 - u y) (1 - conj(u) y), with u = (-3 + sqrt(-15)) / 2 and y = (2 - z - 1/z) / 4."""
    field = NumberField.quadratic(-15)
    u = (field.generator * (-1 if roots == "oi" else 1) - 3) / 2
    return Laurent.from_list(field, [1, 3, 3, 1]) * Laurent.from_list(field, [u, 4 - 2 * u, u]) * fmpq(1, 16)


def blocks_of(bank: FilterBank) -> dict[str, Block]:
    """The four filters to convolve with, as PyWavelets names them. Each row has the two parts of a tap."""
    return {
        name: Block((0,), (len(taps), 2), [part for tap in taps for part in parts_of(tap)])
        for name, taps in two_channel.named_filters(bank).items()
    }
