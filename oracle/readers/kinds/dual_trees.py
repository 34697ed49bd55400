from .reader import KindReader


class _Reader(KindReader):
    kind = "dual-tree"


READER = _Reader()
