from .reader import KindReader


class _Reader(KindReader):
    kind = "lifting"


READER = _Reader()
