"""The largest filters and intervals for which wavelets are constructed."""

MAX_TAPS = 48
MAX_LENGTH = 512  # of a bank, whose matrices are dense
