"""The shapes and levels that each kind of operation is tried on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import prod
from random import Random
from typing import NamedTuple

SHORT_FILTER = 12
MEDIUM_FILTER = 32
LONGEST_SIGNAL = 5003  # unless the third level needs more
DEEPEST_LEVEL = 10
PAST_A_TILE = 260  # code that works in tiles has them of 16 to 256 samples

Shape = tuple[int, ...]


class Size(NamedTuple):
    shape: Shape
    level: int = 1
    axes: tuple[int, ...] = ()  # if the request names them; the others are a batch

    @property
    def transformed(self) -> Sequence[int]:
        return self.axes or range(len(self.shape))

    @property
    def length(self) -> int | Shape:
        """As a request has it."""
        return self.shape if len(self.shape) > 1 or self.axes else self.shape[0]

    @property
    def longest(self) -> int:
        """The most samples along an axis that is transformed."""
        return max(self.shape[axis] for axis in self.transformed)

    @property
    def rank(self) -> tuple[int, int, Shape]:
        """The order in which sizes count as smaller."""
        return prod(self.shape), self.level, self.shape

    @property
    def label(self) -> str:
        """Such as 7, or 3x4 for an image, or 16/3 for three levels, or 3x4@1,0 with axes."""
        axes = f"@{','.join(map(str, self.axes))}" * bool(self.axes)
        return "x".join(map(str, self.shape)) + f"/{self.level}" * (self.level > 1) + axes


@dataclass(frozen=True)
class Sizes:
    suite: Callable[[int], Iterable[Size]]  # for filters of this length: always tried, and counted
    sweep: Sequence[Size]  # the wavelets take turns, so that each mode meets each
    roomy: Callable[[int], Iterable[Size]]  # with so many samples at the last level; the modes take turns
    random: Callable[[Random], Size]
    has_special_values: bool = False
    of_line: Callable[[int], Size] = lambda length: Size((length,))  # that shows one level of such a line


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()


def _random_length(generator: Random) -> int:
    return generator.choice([generator.randint(1, 80), 2 << generator.randint(0, 5)])


def _lines(length: int) -> Iterable[Size]:
    lengths = {*range(1, 10), 16, 32, 33, length - 1, length, length + 1, 2 * length + 3}
    lengths.add(1 << length.bit_length())
    if length <= SHORT_FILTER:
        lengths |= {*range(1, 41), 63, 64, 65, 100, 129, 256, 257, 1025}
    return (Size((size,)) for size in lengths)


_SWEPT = (*range(1, 131), 200, 255, 256, 257, 511, 512, 513, 1000, 1024, 1025, 2049, 4096, LONGEST_SIGNAL)
LINES = Sizes(
    _lines,
    [Size((size,)) for size in _SWEPT],
    lambda room: (Size((size,)) for size in (room, room + 1, _power_of_two(4 * room), 16 * room + 1)),
    lambda generator: Size((_random_length(generator),)),
    has_special_values=True,
)


def _pyramids(length: int) -> Iterable[Size]:
    sizes = {(2, 1), (4, 2), (5, 2), (6, 2), (8, 3), (11, 3), (4 * length + 1, 2)}
    if length <= SHORT_FILTER:
        sizes |= {(size, level) for size in range(1, 17) for level in (1, 2, 3)}
        sizes |= {(16, 4), (32, 5), (64, 3), (100, 4), (128, 7), (8 * length, 3)}
    return (Size((size,), level) for size, level in sizes)


def _each_level(room: int, deepest: int = DEEPEST_LEVEL) -> Iterable[Size]:
    """Libraries decline a level that leaves fewer coefficients than taps, and some all but powers of 2."""
    for level in range(1, deepest + 1):
        sizes = (room << level) + 2 * level + 1, _power_of_two(room << level)
        yield from (Size((size,), level) for size in sizes if size <= LONGEST_SIGNAL or level <= 3)


_DEEP = (64, 6), (201, 5), (256, 8), (1024, 10), (64, 5), (512, 8), (64, 4), (256, 6)
PYRAMIDS = Sizes(
    _pyramids,
    [Size((size,), level) for size, level in (*((n, 2 + n % 3) for n in range(1, 41)), *_DEEP)],
    _each_level,
    lambda generator: Size((_random_length(generator),), generator.randint(1, 4)),
)


def _whole_blocks(length: int) -> Iterable[Size]:
    sizes = {(2, 1), (3, 1), (4, 2), (6, 1), (7, 2), (8, 3), (24, 3), (4 * length, 2)}
    if length <= SHORT_FILTER:
        sizes |= {(blocks << level, level) for blocks in range(1, 6) for level in (1, 2, 3, 4)}
        sizes |= {(1, 1), (5, 1), (6, 2), (21, 3), (128, 7)}
    return (Size((size,), level) for size, level in sizes)


STATIONARY = Sizes(
    _whole_blocks,
    [*(Size((n << 1 + n % 4,), 1 + n % 4) for n in range(1, 41)), *PYRAMIDS.sweep],
    lambda room: {*_each_level(room), *(Size((room + 1 << level,), level) for level in (1, 2, 3))},
    lambda generator: Size((8 * generator.randint(1, 10),), generator.randint(1, 3)),
    has_special_values=True,
)


def _trees(length: int) -> Iterable[Size]:
    sizes = {(2, 1), (4, 2), (5, 2), (8, 3), (4 * length + 1, 2)}
    if length <= SHORT_FILTER:
        sizes |= {(1, 1), (3, 1), (1, 2), (2, 2), (7, 2), (11, 3), (16, 4)}
    return (Size((size,), level) for size, level in sizes)


TREES = Sizes(
    _trees,
    [*(Size((n,), 1 + n % 3) for n in range(1, 41)), Size((64,), 6), Size((201,), 5), Size((1024,), 4)],
    lambda room: _each_level(room, deepest=5),
    lambda generator: Size((_random_length(generator),), generator.randint(1, 3)),
)


def _square(side: int) -> Size:
    return Size((side, side))


def _images(length: int) -> Iterable[Size]:
    shapes = [(2, 3)] * (length <= MEDIUM_FILTER)
    if length <= SHORT_FILTER:
        shapes += [(1, 1), (1, 2), (2, 1), (2, 2), (3, 2), (3, 3), (4, 4), (5, 8), (8, 5), (16, 16)]
    return map(Size, shapes)


def _roomy_images(room: int, level: int = 1) -> Iterable[Size]:
    side = room << level
    shapes = [(side + 1, side + 4), (_power_of_two(side),) * 2, (side + (1 << level), side)]
    return (Size(shape, level) for shape in shapes)


def _past_tiles(room: int, level: int = 1) -> list[Size]:
    side = room << level
    return [Size(shape, level) for shape in ((PAST_A_TILE, side), (side + 1, PAST_A_TILE + 1))]


_SMALL_IMAGES = (1, 4), (3, 2), (4, 4), (5, 8), (7, 7), (17, 33)
IMAGES = Sizes(
    _images,
    [
        Size(shape)
        for shape in (*_SMALL_IMAGES, (64, 64), (67, 35), (130, 132), (256, 256), (520, 6), (6, 520))
    ],
    lambda room: [*_roomy_images(room), *_past_tiles(room)],
    lambda generator: Size((generator.randint(1, 9), generator.randint(1, 9))),
    of_line=_square,
)


def _image_pyramids(length: int) -> Iterable[Size]:
    sizes = [((2, 3), 1), ((5, 4), 2)] * (length <= MEDIUM_FILTER)
    if length <= SHORT_FILTER:
        sizes += [((1, 1), 2), ((2, 2), 1), ((4, 4), 2), ((3, 7), 2), ((8, 8), 3), ((11, 6), 3), ((8, 12), 2)]
    return (Size(*each) for each in sizes)


IMAGE_PYRAMIDS = Sizes(
    _image_pyramids,
    [
        *(Size(shape, 2 + shape[0] % 2) for shape in _SMALL_IMAGES),
        *(Size((32, 32), 5), Size((67, 35), 4), Size((64, 96), 4), Size((130, 132), 3)),
    ],
    lambda room: [*(x for level in (1, 2, 3, 4) for x in _roomy_images(room, level)), *_past_tiles(room, 2)],
    lambda generator: Size((generator.randint(1, 12), generator.randint(1, 12)), generator.randint(1, 3)),
    of_line=_square,
)


def _volumes(length: int) -> Iterable[Size]:
    sizes = [Size((5,), 2, (0,)), Size((4, 3), 2, (0,))]
    if length <= MEDIUM_FILTER:
        sizes += [Size((2, 3), 1, (1, 0))]
    if length <= SHORT_FILTER:
        sizes += [
            Size((2,), 1, (0,)),
            Size((2, 2), 1, (0, 1)),
            Size((2, 4), 1, (1,)),
            Size((4, 8), 2, (1, 0)),
        ]
        sizes += [Size((2, 3, 4), 1, (0, 1, 2)), Size((4, 2, 2), 1, (2, 0)), Size((5, 2, 3), 2, (2, 0))]
        sizes += [Size((4, 2, 6), 1, (1, 2, 0)), Size((3, 8, 2), 3, (1,))]
    return sizes


def _roomy_volumes(room: int) -> Iterable[Size]:
    side = _power_of_two(2 * room)
    yield from (
        Size((2, 2, 2), 1, (1, 2, 0)),
        Size((3, 2, 5), 1, (0, 1, 2)),
    )  # all that a long filter affords
    yield from (Size((3, 8 * room + 1), 3, (1,)), Size((4 * side, 2), 3, (0,)))
    yield from (Size((2 * room + 1, 2, 2 * room + 4), 1, (2, 0)), Size((2, 2 * side, 2 * side), 2, (1, 2)))
    yield from (Size((2 * room + 2, 2 * room, 2 * room + 4), 1, (1, 2, 0)), Size((side,) * 3, 1, (0, 1, 2)))
    yield Size((4 * room, 4 * room + 1, 4 * room + 4), 2, (2, 0, 1))


def _random_volume(generator: Random) -> Size:
    shape = tuple(generator.randint(1, 6) for _ in range(generator.randint(1, 3)))
    axes = generator.sample(range(len(shape)), generator.randint(1, len(shape)))
    return Size(shape, generator.randint(1, 2), tuple(axes))


VOLUMES = Sizes(
    _volumes,
    [
        *(Size((3, 5, 4), 2, (0, 1, 2)), Size((8, 4, 4), 2, (2, 1, 0)), Size((7, 3, 6), 3, (0, 2))),
        *(Size((2, 3, 4, 6), 1, (3, 2)), Size((2, 4, 2, 2), 1, (1, 3, 0, 2)), Size((33, 40), 4, (1, 0))),
        *(Size((70, 16), 2, (1,)), Size((PAST_A_TILE, 3), 5, (0,))),
    ],
    _roomy_volumes,
    _random_volume,
    of_line=lambda length: Size((length,), 1, (0,)),
)
