"""`vectors`: filters and transform cases as JSON, for projects that will not run Python."""

from .files import Vectors as Vectors, vectors as vectors
