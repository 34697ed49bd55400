"""Ways to file right bands wrongly. Each undoes itself, so it describes an inverse as well."""

from collections.abc import Callable

from ..schemes.enclosure import Enclosure
from .operation import Rearrangement
from .pyramids import Pyramid


def _rekeyed(other_key: Callable[[str], str]) -> Rearrangement:
    def change(pyramid: Pyramid) -> Pyramid:
        levels = [{key: bands[other_key(key)] for key in bands} for bands in pyramid.levels]
        return Pyramid(pyramid.approx, levels)

    return change


def _each_detail(other_band: Callable[[Enclosure], Enclosure]) -> Rearrangement:
    def change(pyramid: Pyramid) -> Pyramid:
        levels = [{key: other_band(band) for key, band in bands.items()} for bands in pyramid.levels]
        return Pyramid(pyramid.approx, levels)

    return change


def _exchanged(pyramid: Pyramid) -> Pyramid | None:
    coarsest, *finer = pyramid.levels
    return Pyramid(coarsest["d"], [{"d": pyramid.approx}, *finer]) if "d" in coarsest else None


def _backwards(pyramid: Pyramid) -> Pyramid | None:
    if "d" not in pyramid.levels[0]:
        return None
    approx, *details = reversed([pyramid.approx, *(bands["d"] for bands in pyramid.levels)])
    return Pyramid(approx, [{"d": band} for band in details])


def _transposed(pyramid: Pyramid) -> Pyramid:
    flipped: Pyramid = _each_detail(lambda band: band.swapped(0))(pyramid)
    return Pyramid(pyramid.approx.swapped(0), flipped.levels)


def _swapping(one: str, other: str) -> Rearrangement:
    return _rekeyed(lambda key: {one: other, other: one}.get(key, key))


OF_ANY: dict[str, Rearrangement] = {
    "its approximation and detail are exchanged": _exchanged,
    "its details have the wrong sign": _each_detail(Enclosure.__neg__),
    "its details come from fine to coarse, and are due from coarse to fine": lambda pyramid: Pyramid(
        pyramid.approx, pyramid.levels[::-1]
    ),
    "its bands come in the reverse order, and the approximation is due first": _backwards,
}
OF_IMAGES: dict[str, Rearrangement] = {
    "its horizontal and vertical details are exchanged": _swapping("da", "ad"),
    "its vertical and diagonal details are exchanged": _swapping("ad", "dd"),
    "its horizontal and diagonal details are exchanged": _swapping("da", "dd"),
    "its bands are transposed": _transposed,
    "its bands are those of the transposed image": lambda pyramid: _swapping("da", "ad")(
        _transposed(pyramid)
    ),
    **OF_ANY,
}
OF_VOLUMES: dict[str, Rearrangement] = {
    "its bands are exchanged: the letters of their keys are in the reverse order of the axes": _rekeyed(
        lambda key: key[::-1]
    ),
    **OF_ANY,
}
