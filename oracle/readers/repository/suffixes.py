"""What the name of a file says of its content."""

import os

from ..code.languages import SUFFIXES

_ARRAYS = ".npy .npz .mat .h5 .hdf5 .xlsx"
_GRIDS = ".csv .tsv .json"
_NUMBERS_OR_PROSE = ".txt .dat .tex"
# Prose, pictures and records of runs may quote a filter, and are none of a program's tables.
_DOCUMENTS = """.md .markdown .rst .adoc .org .rd .rmd .qmd .texi .html .htm .xhtml .xml .svg .ps .eps
    .pdf .fig .rtf .bib .log .out .diff .patch .orig .rej .bak .lock .map .sarif .css"""

CODE, ARRAYS, GRID, NUMBERS_OR_PROSE, DOCUMENT, OTHER = "code", "arrays", "grid", "text", "document", "other"
_KINDS = {
    **dict.fromkeys([*SUFFIXES, ".ipynb"], CODE),
    **dict.fromkeys(_ARRAYS.split(), ARRAYS),
    **dict.fromkeys(_GRIDS.split(), GRID),
    **dict.fromkeys(_NUMBERS_OR_PROSE.split(), NUMBERS_OR_PROSE),
    **dict.fromkeys(_DOCUMENTS.split(), DOCUMENT),
}


def kind_of_file(path: str) -> str:
    """One of the kinds above. OTHER may be code in a language that wavecert does not know."""
    return DOCUMENT if path.endswith("~") else _KINDS.get(os.path.splitext(path)[1].lower(), OTHER)
