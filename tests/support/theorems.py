"""What the properties of the five papers share."""

from hypothesis import settings

from wavecert.reference.algebra.coefficients import identity_matrix

many = settings(max_examples=settings.default.max_examples // 5)
few = settings(max_examples=settings.default.max_examples // 15)


def is_identity(matrix):
    defects = matrix - identity_matrix(matrix.field, matrix.shape[0])
    return all(map(matrix.field.is_zero, defects.coefficients()))


def is_zero(matrix):
    return all(map(matrix.field.is_zero, matrix.coefficients()))
