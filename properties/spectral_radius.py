"""Proved bounds on the spectral radius of every matrix in a matrix of balls."""

from collections.abc import Iterator
from typing import Any

from flint import acb_mat, arb, fmpq

SQUARINGS = 40
POWER_STEPS = 64


def log_radius(matrix: Any) -> Iterator[tuple[arb, arb]]:
    """Ever closer exact numbers below and above log rho, which may be infinite. At least one pair.

    For B = M^n of size m, with the Frobenius norm: rho(B) <= |B|, and |trace B| <= m rho(B). The squared
    moduli of the eigenvalues sum to at most |B|^2 (Schur), so also |trace B^4| <= rho(B)^2 |B|^2.
    """
    small, large = arb.neg_inf(), arb.pos_inf()
    power, log_norms = _balanced(matrix), []
    for squarings in range(SQUARINGS + 1):
        steps, log_trace = 2**squarings, abs(power.trace()).log()
        moduli = (entry.abs_upper() for entry in power.entries())
        log_norms.append(sum((x * x for x in moduli), arb(0)).log() / 2)
        below = [(log_trace - arb(matrix.nrows()).log()) / steps]
        below += [(2 * log_trace - 4 * log_norms[-3]) / steps] if squarings > 1 else []
        above = log_norms[-1] / steps
        if small.is_finite() and not log_trace.is_finite() and not above < large:
            return  # the balls have grown too wide
        small = max([small, *(each.lower() for each in below if each.is_finite())])
        large = min(large, above.upper()) if above.is_finite() else large
        yield small, large
        power = power * power


def _balanced(matrix: Any) -> Any:
    """S M S^-1 for an S that makes the projector on the leading eigenvector nearly orthogonal.

    The norm of a power is then close to its spectral radius, and balls grow slowly under squaring.
    For the right and left eigenvectors u and v, S = I + u w with w = v / (v u) - u* / (u* u).
    """
    centre = matrix.mid()
    right, left = _leading_vector(centre), _leading_vector(centre.transpose()).transpose()
    star = (right.conjugate() if isinstance(right, acb_mat) else right).transpose()
    tilt = (left * (1 / (left * right)[0, 0]) - star * (1 / (star * right)[0, 0])).mid()
    if not all(x.is_finite() for x in (*right.entries(), *tilt.entries(), 1 / (left * right)[0, 0])):
        return matrix
    turned = matrix + right * (tilt * matrix)
    return turned - turned * right * (tilt * (1 / (1 + (tilt * right)[0, 0])))


def _leading_vector(matrix: Any) -> Any:
    """A guess, by the power method from a start without symmetry."""
    vector = type(matrix)([[fmpq(1, 2 + n * n % 11)] for n in range(matrix.nrows())])
    for _ in range(POWER_STEPS):
        vector = (matrix * vector).mid()
    return vector
