"""Numbers, balls, Laurent matrices and existence proofs: the arithmetic that every family shares."""

from . import pickling as pickling
