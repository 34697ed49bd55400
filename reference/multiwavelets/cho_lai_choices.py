"""The orders of Cho and Lai's wavelets that are offered, and the roots that their paper takes."""

MAX_CHO_LAI_ORDER = 12
# The one choice that is not "all outside": at order 4, the paper takes the complex pair inside.
PAPER_ROOTS = {4: "iooo"}
