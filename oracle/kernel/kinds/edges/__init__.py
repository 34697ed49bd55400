"""Edge filters, and the other named rows that `build` gives."""

from .kind import Edges as Edges

KIND = Edges
