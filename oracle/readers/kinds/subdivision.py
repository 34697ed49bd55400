from .reader import KindReader


class _Reader(KindReader):
    kind = "mask"


READER = _Reader()
