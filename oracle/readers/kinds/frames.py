from .reader import KindReader


class _Reader(KindReader):
    kind = "frame"


READER = _Reader()
