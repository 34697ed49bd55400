"""Hypothesis strategies: exact banks, splines, conventions, awkward signals and planted faults."""

try:
    import hypothesis  # noqa: F401
except ImportError as error:
    raise ImportError("the strategies need Hypothesis: install the extra wavecert[testing]") from error

from .banks import biorthogonal_banks, orthogonal_banks, paraunitary_banks, paraunitary_matrices, specs
from .complex_taps import complex_banks
from .dual_trees import dual_trees
from .faults import PlantedFault, planted_faults
from .frames import tight_frames
from .ladders import ladders
from .samples import signals
from .splines import direction_sets, knots, nested_knots, spline_masks
from .styles import Convention, conventions
from .subdivision import interpolating_masks, quincunx_pairs

__all__ = [
    "Convention",
    "PlantedFault",
    "biorthogonal_banks",
    "complex_banks",
    "conventions",
    "direction_sets",
    "dual_trees",
    "interpolating_masks",
    "knots",
    "ladders",
    "nested_knots",
    "orthogonal_banks",
    "paraunitary_banks",
    "paraunitary_matrices",
    "planted_faults",
    "quincunx_pairs",
    "signals",
    "specs",
    "spline_masks",
    "tight_frames",
]
