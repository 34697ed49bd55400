"""The largest orders for which the ideals are computed."""

MAX_ORDER = 10
MAX_BASIS_ORDER = 9
# Beyond this the basis has megabytes of digits, so it comes only on request.
MAX_USUAL_BASIS_ORDER = 8
