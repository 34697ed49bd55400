from .reader import KindReader


class _Reader(KindReader):
    kind = "quincunx"


READER = _Reader()
