"""`plot`, and the pictures that it shares with the pages. They are drawn in floating point."""

from .plotting import PLOT_FORMATS as PLOT_FORMATS, Plot as Plot, format_of as format_of, plot as plot
