"""What the names of Han's filters leave open."""

from typing import NamedTuple


class HanDesign(NamedTuple):
    taps: int
    centre: int  # of the moments; or, if that is an unknown, of the filter that the search starts from
    solution: int | None  # its place among the real ones, by rising variance. None if the centre is unknown


# By the numbers of sum rules and of linear-phase moments. These choices give MATLAB's filters.
HAN_DESIGNS = {
    (2, 3): HanDesign(6, 1, 0),
    (3, 3): HanDesign(8, 3, 1),
    (4, 5): HanDesign(10, 2, None),
    (5, 5): HanDesign(14, 5, 0),
}
