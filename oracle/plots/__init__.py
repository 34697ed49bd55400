"""`plot`, and the pictures that it shares with the pages. They are drawn in floating point."""

from .plotting import PLOT_FORMATS, Plot, format_of, plot

__all__ = ["PLOT_FORMATS", "Plot", "format_of", "plot"]
