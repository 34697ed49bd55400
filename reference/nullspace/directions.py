"""The directions of the box splines in three variables that the catalogue has."""

SPATIAL_DIRECTIONS = (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)
