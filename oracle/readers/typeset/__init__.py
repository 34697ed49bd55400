"""Tables as books and papers set them: blocks under their orders, panels, halves, and factors in labels."""

from .reading import Typeset as Typeset, parts_of as parts_of
