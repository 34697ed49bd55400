from .reader import KindReader


class _Reader(KindReader):
    kind = "complex"


READER = _Reader()
