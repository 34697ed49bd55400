"""The classical scalar dyadic families, each computed from its definition."""
