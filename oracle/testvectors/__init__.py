"""`vectors`: filters and transform cases as JSON, for projects that will not run Python."""

from .files import Vectors, vectors

__all__ = ["Vectors", "vectors"]
